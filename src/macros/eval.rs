//! Integer expressions with C's operators and `**`, for the `eval` of every syntax.
//!
//! Operators wait on a stack until a looser one arrives, so nesting costs no call stack.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    /// GNU m4's: 32 bits that wrap, a leading 0 for octal, and `-2**2` is 4.
    M4,
    /// 64 bits, where overflow is an error. As in Fortran, `010` is ten and `-2**2` is -4.
    Checked,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EvalError {
    /// The expression does not start with anything known, or an operand is missing.
    Syntax,
    /// Something further on is neither a number nor an operator.
    BadInput,
    ExcessInput,
    MissingParenthesis,
    /// One of C's operators that assign.
    InvalidOperator,
    DivideByZero,
    ModuloByZero,
    NegativeExponent,
    Overflow,
}

impl fmt::Display for EvalError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            EvalError::Syntax => "a number is missing",
            EvalError::BadInput => "only integers and operators are allowed",
            EvalError::ExcessInput => "text follows a complete expression",
            EvalError::MissingParenthesis => "a `)` is missing",
            EvalError::InvalidOperator => "an operator that assigns is not allowed",
            EvalError::DivideByZero => "division by zero",
            EvalError::ModuloByZero => "modulo by zero",
            EvalError::NegativeExponent => "the exponent is negative",
            EvalError::Overflow => "the value does not fit in 64 bits",
        })
    }
}

pub fn evaluate(expression: &[u8], arithmetic: Arithmetic) -> Result<i64, EvalError> {
    evaluate_counting(expression, arithmetic).0
}

/// Also counts the comparisons written with a single `=`, of which m4 warns.
pub fn evaluate_counting(
    expression: &[u8],
    arithmetic: Arithmetic,
) -> (Result<i64, EvalError>, usize) {
    let mut evaluator =
        Evaluator { rest: expression, arithmetic, pending: Vec::new(), single_equals: 0 };
    (evaluator.run(), evaluator.single_equals)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Operator {
    Or,
    And,
    BitOr,
    BitXor,
    BitAnd,
    Equal,
    SingleEqual,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    ShiftLeft,
    ShiftRight,
    Plus,
    Minus,
    Times,
    Divide,
    Modulo,
    Power,
}

const POWER_BINDING: u8 = 12;

impl Operator {
    fn binding(self) -> u8 {
        use Operator::*;
        match self {
            Or => 1,
            And => 2,
            BitOr => 3,
            BitXor => 4,
            BitAnd => 5,
            Equal | SingleEqual | Unequal => 6,
            Less | AtMost | Greater | AtLeast => 7,
            ShiftLeft | ShiftRight => 8,
            Plus | Minus => 9,
            Times | Divide | Modulo => 10,
            Power => POWER_BINDING,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Token {
    Number(i64),
    Binary(Operator),
    Not,
    Complement,
    Open,
    Close,
    Assignment,
    End,
}

#[derive(Clone, Copy)]
enum Pending {
    Open,
    Prefix(Token),
    Infix(i64, Operator),
}

impl Pending {
    /// The result of `&&` or `||`, if its left operand settles it.
    fn settled(self) -> Option<(i64, Operator)> {
        match self {
            Pending::Infix(0, Operator::And) => Some((0, Operator::And)),
            Pending::Infix(left, Operator::Or) if left != 0 => Some((1, Operator::Or)),
            _ => None,
        }
    }
}

struct Evaluator<'a> {
    rest: &'a [u8],
    arithmetic: Arithmetic,
    pending: Vec<Pending>,
    single_equals: usize,
}

impl Evaluator<'_> {
    fn run(&mut self) -> Result<i64, EvalError> {
        let first = self.read_token().map_err(|error| match (error, self.arithmetic) {
            (EvalError::BadInput, Arithmetic::M4) => EvalError::Syntax,
            _ => error,
        })?;
        let mut value = self.read_operand(first)?;
        loop {
            let token = self.read_token()?;
            let operator = self.reduce(&mut value, token)?;
            if let Some(operator) = operator {
                self.pending.push(Pending::Infix(value, operator));
                let next = self.read_token()?;
                value = self.read_operand(next)?;
                continue;
            }
            match (self.pending.pop(), token) {
                (Some(_), Token::Close) => {}
                (Some(_), _) => return Err(EvalError::MissingParenthesis),
                (None, Token::End) => return Ok(value),
                (None, Token::Assignment) => return Err(EvalError::InvalidOperator),
                (None, _) => return Err(EvalError::ExcessInput),
            }
        }
    }

    fn read_operand(&mut self, mut token: Token) -> Result<i64, EvalError> {
        loop {
            self.pending.push(match token {
                Token::Number(value) => return Ok(value),
                Token::Open => Pending::Open,
                Token::Not | Token::Complement => Pending::Prefix(token),
                Token::Binary(Operator::Plus | Operator::Minus) => Pending::Prefix(token),
                Token::Assignment => return Err(EvalError::InvalidOperator),
                _ => return Err(EvalError::Syntax),
            });
            token = self.read_token()?;
        }
    }

    /// Applies the operators that bind tighter than `next`, and returns `next` if it carries on.
    fn reduce(&mut self, value: &mut i64, next: Token) -> Result<Option<Operator>, EvalError> {
        let mut next = if let Token::Binary(operator) = next { Some(operator) } else { None };
        let prefix_binding = match self.arithmetic {
            Arithmetic::M4 => POWER_BINDING + 1,
            Arithmetic::Checked => POWER_BINDING - 1,
        };
        while let Some(&top) = self.pending.last() {
            let binding = next.map_or(0, Operator::binding);
            let result = match top {
                Pending::Prefix(token) if prefix_binding > binding => {
                    self.apply_prefix(token, *value)
                }
                Pending::Infix(left, operator)
                    if operator.binding() >= binding && binding != POWER_BINDING =>
                {
                    self.apply(left, operator, *value)
                }
                _ => break,
            };
            self.pending.pop();
            *value = result.or_else(|error| self.forgive(error, &mut next))?;
        }
        Ok(next)
    }

    /// Lets a fault pass in the operand that `&&` or `||` does not need.
    fn forgive(&mut self, error: EvalError, next: &mut Option<Operator>) -> Result<i64, EvalError> {
        let mut waiting = self.pending.iter().enumerate().rev();
        let found = waiting.find_map(|(depth, pending)| Some((depth, pending.settled()?)));
        let (depth, (value, operator)) = found.ok_or(error)?;
        if self.arithmetic == Arithmetic::M4 {
            // GNU m4 abandons that operand at the fault, so it cannot read what is left of it.
            self.pending.truncate(depth);
            *next = next.filter(|next| next.binding() <= operator.binding());
        }
        Ok(value)
    }

    fn apply_prefix(&self, token: Token, value: i64) -> Result<i64, EvalError> {
        match token {
            Token::Not => Ok((value == 0).into()),
            Token::Complement => Ok(!value),
            Token::Binary(Operator::Minus) => self.fit(-i128::from(value)),
            _ => Ok(value),
        }
    }

    fn apply(&mut self, left: i64, operator: Operator, right: i64) -> Result<i64, EvalError> {
        use Operator::*;
        self.single_equals += usize::from(operator == SingleEqual);
        let (a, b) = (i128::from(left), i128::from(right));
        self.fit(match operator {
            Or => (a != 0 || b != 0).into(),
            And => (a != 0 && b != 0).into(),
            BitOr => a | b,
            BitXor => a ^ b,
            BitAnd => a & b,
            Equal | SingleEqual => (a == b).into(),
            Unequal => (a != b).into(),
            Less => (a < b).into(),
            AtMost => (a <= b).into(),
            Greater => (a > b).into(),
            AtLeast => (a >= b).into(),
            ShiftLeft => a << self.shift_count(right)?,
            ShiftRight => a >> self.shift_count(right)?,
            Plus => a + b,
            Minus => a - b,
            Times => a * b,
            Divide => a.checked_div(b).ok_or(EvalError::DivideByZero)?,
            Modulo => a.checked_rem(b).ok_or(EvalError::ModuloByZero)?,
            Power => self.power(left, right)?.into(),
        })
    }

    fn shift_count(&self, count: i64) -> Result<i64, EvalError> {
        match self.arithmetic {
            Arithmetic::M4 => Ok(count & 31),
            Arithmetic::Checked if count < 0 => Err(EvalError::NegativeExponent),
            Arithmetic::Checked => Ok(count.min(64)),
        }
    }

    fn power(&self, base: i64, exponent: i64) -> Result<i64, EvalError> {
        match self.arithmetic {
            _ if exponent < 0 => Err(EvalError::NegativeExponent),
            Arithmetic::M4 if base == 0 && exponent == 0 => Err(EvalError::DivideByZero),
            Arithmetic::M4 => Ok(base.wrapping_pow(exponent as u32)),
            // Past 64, only the parity of the exponent matters to the bases that do not overflow.
            Arithmetic::Checked => {
                base.checked_pow(exponent.min(64 + exponent % 2) as u32).ok_or(EvalError::Overflow)
            }
        }
    }

    fn fit(&self, value: i128) -> Result<i64, EvalError> {
        match self.arithmetic {
            Arithmetic::M4 => Ok((value as i32).into()),
            Arithmetic::Checked => value.try_into().map_err(|_| EvalError::Overflow),
        }
    }

    fn read_token(&mut self) -> Result<Token, EvalError> {
        use {Operator::*, Token::Binary};
        while let [b' ' | b'\t'..=b'\r', rest @ ..] = self.rest {
            self.rest = rest;
        }
        let is_m4 = self.arithmetic == Arithmetic::M4;
        let (token, length) = match self.rest {
            [] => (Token::End, 0),
            [b'0'..=b'9', ..] => return self.read_number().map(Token::Number),
            [b'+', b'+', ..] | [b'-', b'-', ..] if is_m4 => (Token::Assignment, 2),
            [b'<', b'<', b'=', ..] | [b'>', b'>', b'=', ..] => (Token::Assignment, 3),
            [b'+' | b'-' | b'*' | b'/' | b'%' | b'^' | b'&' | b'|', b'=', ..] => {
                (Token::Assignment, 2)
            }
            [b'|', b'|', ..] => (Binary(Or), 2),
            [b'&', b'&', ..] => (Binary(And), 2),
            [b'=', b'=', ..] => (Binary(Equal), 2),
            [b'!', b'=', ..] => (Binary(Unequal), 2),
            [b'<', b'=', ..] => (Binary(AtMost), 2),
            [b'>', b'=', ..] => (Binary(AtLeast), 2),
            [b'<', b'<', ..] => (Binary(ShiftLeft), 2),
            [b'>', b'>', ..] => (Binary(ShiftRight), 2),
            [b'*', b'*', ..] => (Binary(Power), 2),
            [b'|', ..] => (Binary(BitOr), 1),
            [b'^', ..] => (Binary(BitXor), 1),
            [b'&', ..] => (Binary(BitAnd), 1),
            [b'=', ..] => (Binary(SingleEqual), 1),
            [b'<', ..] => (Binary(Less), 1),
            [b'>', ..] => (Binary(Greater), 1),
            [b'+', ..] => (Binary(Plus), 1),
            [b'-', ..] => (Binary(Minus), 1),
            [b'*', ..] => (Binary(Times), 1),
            [b'/', ..] => (Binary(Divide), 1),
            [b'%', ..] => (Binary(Modulo), 1),
            [b'!', ..] => (Token::Not, 1),
            [b'~', ..] => (Token::Complement, 1),
            [b'(', ..] => (Token::Open, 1),
            [b')', ..] => (Token::Close, 1),
            _ => return Err(EvalError::BadInput),
        };
        self.rest = &self.rest[length..];
        Ok(token)
    }

    fn read_number(&mut self) -> Result<i64, EvalError> {
        let radix = self.read_radix()?;
        let mut value = 0;
        while let Some(digit) = self.rest.first().and_then(|&byte| char::from(byte).to_digit(36)) {
            // Radix 1 counts ones, after any leading zeros.
            let is_tally = radix == 1 && digit == 1;
            if !is_tally && (digit >= radix || radix == 1 && value != 0) {
                break;
            }
            value = self.fit(i128::from(value) * i128::from(radix) + i128::from(digit))?;
            self.rest = &self.rest[1..];
        }
        Ok(value)
    }

    fn read_radix(&mut self) -> Result<u32, EvalError> {
        let (radix, length) = match self.rest {
            [b'0', b'x' | b'X', ..] => (16, 2),
            [b'0', b'b' | b'B', ..] => (2, 2),
            [b'0', b'r' | b'R', rest @ ..] => {
                let count = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
                match (String::from_utf8_lossy(&rest[..count]).parse(), rest.get(count)) {
                    (Ok(radix @ 1..=36), Some(b':')) => (radix, count + 3),
                    _ => return Err(EvalError::BadInput),
                }
            }
            [b'0', ..] if self.arithmetic == Arithmetic::M4 => (8, 0),
            _ => (10, 0),
        };
        self.rest = &self.rest[length..];
        Ok(radix)
    }
}

#[cfg(test)]
mod tests {
    use super::{Arithmetic, EvalError, evaluate};

    #[test]
    fn the_two_arithmetics_differ_where_they_should() {
        let cases = [
            ("1 + 2 * (3 - 5)", Ok(-3), Ok(-3)),
            ("2 ** 3 ** 2", Ok(512), Ok(512)),
            ("-2 ** 2", Ok(4), Ok(-4)),
            ("010", Ok(8), Ok(10)),
            ("0x10 + 0r36:z", Ok(51), Ok(51)),
            ("2 ** 31", Ok(-(1 << 31)), Ok(1 << 31)),
            ("2 ** 63", Ok(0), Err(EvalError::Overflow)),
            ("3--1", Err(EvalError::InvalidOperator), Ok(4)),
            ("0 && 1 / 0", Ok(0), Ok(0)),
            ("0 && (1 / 0)", Err(EvalError::ExcessInput), Ok(0)),
            ("7 % 0", Err(EvalError::ModuloByZero), Err(EvalError::ModuloByZero)),
        ];
        for (text, m4, checked) in cases {
            assert_eq!(evaluate(text.as_bytes(), Arithmetic::M4), m4, "{text}");
            assert_eq!(evaluate(text.as_bytes(), Arithmetic::Checked), checked, "{text}");
        }
    }

    #[test]
    fn deep_nesting_needs_no_call_stack() {
        let text = format!("{}7{}", "(".repeat(200_000), ")".repeat(200_000));
        assert_eq!(evaluate(text.as_bytes(), Arithmetic::Checked), Ok(7));
    }
}
