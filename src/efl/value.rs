//! Constants, and the arithmetic that the compiler does on them.

use std::cmp::Ordering;

use super::names::{Name, Names};
use super::token::Operator;
use super::types::Type;

const OVERFLOW: &str = "this constant is too large for its type";
pub const DIVISION_BY_ZERO: &str = "division by zero";

/// A constant, or what is wrong with it.
pub type Folded = Result<Value, &'static str>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    Logical(bool),
    Integer(i32),
    Real(f64),
    Complex(f64, f64),
    Text(Name),
}

impl Value {
    /// The real and imaginary parts of a number.
    pub fn parts(self) -> (f64, f64) {
        match self {
            Value::Integer(number) => (number.into(), 0.0),
            Value::Real(number) => (number, 0.0),
            Value::Complex(real, imaginary) => (real, imaginary),
            Value::Logical(_) | Value::Text(_) => (0.0, 0.0),
        }
    }

    /// A number as another arithmetic type holds it. Anything else is left alone.
    pub fn convert(self, ty: Type) -> Folded {
        let (real, imaginary) = self.parts();
        let round = |part: f64| match if ty.is_long() { part } else { f64::from(part as f32) } {
            rounded if rounded.is_nan() => Err("this constant has no value"),
            rounded if rounded.is_infinite() => Err(OVERFLOW),
            rounded => Ok(rounded),
        };
        match ty {
            Type::Integer => integer(Some(real as i64)),
            Type::Real | Type::LongReal => Ok(Value::Real(round(real)?)),
            Type::Complex | Type::LongComplex => {
                Ok(Value::Complex(round(real)?, round(imaginary)?))
            }
            _ => Ok(self),
        }
    }

    pub fn negate(self) -> Folded {
        match self {
            Value::Integer(number) => integer(Some(-i64::from(number))),
            Value::Real(number) => Ok(Value::Real(-number)),
            Value::Complex(real, imaginary) => Ok(Value::Complex(-real, -imaginary)),
            Value::Logical(truth) => Ok(Value::Logical(!truth)),
            Value::Text(_) => Ok(self),
        }
    }

    /// `self operator right`, where both suit the operator and are first converted to `ty`.
    pub fn apply(self, operator: Operator, right: Value, ty: Type, names: &Names) -> Folded {
        let (left, right) = (self.convert(ty)?, right.convert(ty)?);
        let is_so =
            |test: fn(Ordering) -> bool| Ok(Value::Logical(test(left.compare(right, names))));
        let yes = Value::Logical(true);
        match (operator, left, right) {
            (Operator::And | Operator::AndThen, ..) => Ok(if left == yes { right } else { left }),
            (Operator::Or | Operator::OrElse, ..) => Ok(if left == yes { left } else { right }),
            (Operator::Less, ..) => is_so(Ordering::is_lt),
            (Operator::LessOrEqual, ..) => is_so(Ordering::is_le),
            (Operator::Greater, ..) => is_so(Ordering::is_gt),
            (Operator::GreaterOrEqual, ..) => is_so(Ordering::is_ge),
            (Operator::Equal, ..) => is_so(Ordering::is_eq),
            (Operator::NotEqual, ..) => is_so(Ordering::is_ne),
            (_, Value::Integer(left), Value::Integer(right)) => {
                apply_to_integers(operator, left.into(), right.into())
            }
            (Operator::Divide, ..) if right.parts() == (0.0, 0.0) => Err(DIVISION_BY_ZERO),
            (Operator::Divide, Value::Real(left), Value::Real(right)) => {
                Value::Real(left / right).convert(ty)
            }
            (Operator::Power, Value::Real(left), Value::Real(right)) => {
                Value::Real(left.powf(right)).convert(ty)
            }
            _ => {
                let (real, imaginary) = apply_to_pairs(operator, left.parts(), right.parts());
                Value::Complex(real, imaginary).convert(ty)
            }
        }
    }

    fn compare(self, other: Value, names: &Names) -> Ordering {
        match (self, other) {
            (Value::Logical(left), Value::Logical(right)) => left.cmp(&right),
            (Value::Text(left), Value::Text(right)) => {
                let (left, right) = (names.text(left), names.text(right));
                let length = left.len().max(right.len());
                padded(left, length).cmp(&padded(right, length))
            }
            _ => self.parts().partial_cmp(&other.parts()).unwrap_or(Ordering::Less),
        }
    }
}

/// `text`, cut short or filled with blanks to `length`.
pub fn padded(text: &[u8], length: usize) -> Vec<u8> {
    let mut text = text[..length.min(text.len())].to_vec();
    text.resize(length, b' ');
    text
}

pub fn integer(number: Option<i64>) -> Folded {
    number.and_then(|number| number.try_into().ok()).map(Value::Integer).ok_or(OVERFLOW)
}

fn apply_to_integers(operator: Operator, left: i64, right: i64) -> Folded {
    integer(match operator {
        Operator::Add => Some(left + right),
        Operator::Subtract => Some(left - right),
        Operator::Multiply => Some(left * right),
        Operator::Divide => Some(left.checked_div(right).ok_or(DIVISION_BY_ZERO)?),
        _ if right >= 0 => left.checked_pow(right as u32),
        _ => {
            1i64.checked_div(left).ok_or(DIVISION_BY_ZERO)?.checked_pow(right.unsigned_abs() as u32)
        }
    })
}

fn apply_to_pairs(operator: Operator, (a, b): (f64, f64), (c, d): (f64, f64)) -> (f64, f64) {
    match operator {
        Operator::Add => (a + c, b + d),
        Operator::Subtract => (a - c, b - d),
        Operator::Multiply => (a * c - b * d, a * d + b * c),
        Operator::Divide => {
            let scale = c.abs().max(d.abs());
            let (a, b, c, d) = (a / scale, b / scale, c / scale, d / scale);
            ((a * c + b * d) / (c * c + d * d), (b * c - a * d) / (c * c + d * d))
        }
        // Small whole powers are exact when multiplied out.
        _ if d == 0.0 && c.fract() == 0.0 && (0.0..=64.0).contains(&c) => (0..c as u32)
            .fold((1.0, 0.0), |power, _| apply_to_pairs(Operator::Multiply, power, (a, b))),
        _ if (a, b) == (0.0, 0.0) && c > 0.0 => (0.0, 0.0),
        _ => {
            let logarithm = (a.hypot(b).ln(), b.atan2(a));
            let (size, angle) = apply_to_pairs(Operator::Multiply, logarithm, (c, d));
            (size.exp() * angle.cos(), size.exp() * angle.sin())
        }
    }
}
