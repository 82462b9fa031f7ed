//! Built-ins that calculate, in 32 bits that wrap.

use std::iter;

use super::{Arguments, Expansion, Flow, Machine, message};
use crate::macros::eval::{Arithmetic, EvalError, evaluate_counting};

pub fn incr(m4: &mut Machine, arguments: &Arguments, out: &mut Expansion) -> Flow {
    step(m4, arguments, 1, out)
}

pub fn decr(m4: &mut Machine, arguments: &Arguments, out: &mut Expansion) -> Flow {
    step(m4, arguments, -1, out)
}

pub fn eval(m4: &mut Machine, arguments: &Arguments, out: &mut Expansion) -> Flow {
    let radix =
        if arguments.get(2).is_empty() { Some(10) } else { m4.number_argument(arguments, 2)? };
    let Some(radix) = radix else { return Ok(()) };
    if !(1..=36).contains(&radix) {
        return m4.warn_about(arguments, &format!("radix {radix} in"), " out of range");
    }
    let Some(width) = m4.number_argument_or(arguments, 3, 1)? else { return Ok(()) };
    let Ok(width) = usize::try_from(width) else {
        return m4.warn_about(arguments, "negative width to", "");
    };
    let Some(value) = calculate(m4, arguments)? else { return Ok(()) };
    let (magnitude, tally) = (value.unsigned_abs(), value.unsigned_abs() as usize);
    m4.check_size(if radix == 1 { width.max(tally) } else { width })?;
    out.text.extend((value < 0).then_some(b'-'));
    match radix {
        1 => {
            let zeros = iter::repeat_n(b'0', width.saturating_sub(tally));
            out.text.extend(zeros.chain(iter::repeat_n(b'1', tally)));
        }
        10 if width == 1 => out.add_number(magnitude as i64),
        _ => out.add_digits(magnitude, radix as u64, width),
    }
    Ok(())
}

fn step(m4: &mut Machine, arguments: &Arguments, by: i32, out: &mut Expansion) -> Flow {
    if let Some(value) = m4.number_argument(arguments, 1)? {
        out.add_number(value.wrapping_add(by).into());
    }
    Ok(())
}

fn calculate(m4: &mut Machine, arguments: &Arguments) -> Flow<Option<i64>> {
    let expression = arguments.get(1);
    if expression.is_empty() {
        return Ok(m4.number_argument(arguments, 1)?.map(i64::from));
    }
    let (result, single_equals) = evaluate_counting(expression, Arithmetic::M4);
    for _ in 0..single_equals {
        m4.warn(b"Warning: recommend ==, not =, for equality operator")?;
    }
    match result {
        Ok(_) => {}
        Err(error @ EvalError::InvalidOperator) => m4.error(&complain(error, expression))?,
        Err(error) => m4.warn(&complain(error, expression))?,
    }
    Ok(result.ok())
}

fn complain(error: EvalError, expression: &[u8]) -> Vec<u8> {
    let complaint = match error {
        EvalError::Syntax | EvalError::Overflow => "bad expression in eval",
        EvalError::BadInput => "bad expression in eval (bad input)",
        EvalError::ExcessInput => "bad expression in eval (excess input)",
        EvalError::MissingParenthesis => "bad expression in eval (missing right parenthesis)",
        EvalError::InvalidOperator => "invalid operator in eval",
        EvalError::DivideByZero => "divide by zero in eval",
        EvalError::ModuloByZero => "modulo by zero in eval",
        EvalError::NegativeExponent => "negative exponent in eval",
    };
    message![complaint, ": ", expression]
}
