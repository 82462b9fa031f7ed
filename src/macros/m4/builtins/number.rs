//! Reads numbers from arguments as leniently as C does.

use super::super::search::is_space;
use super::{Arguments, Flow, Machine};

/// How well a text spelled its number. Where there are several faults, the first listed counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    Empty,
    /// Something follows the number, or there is none.
    Partial,
    Indented,
    Overflow,
    Exact,
}

impl Reading {
    /// Judges the reading of a number that left `rest` of `text`.
    pub fn of(text: &[u8], rest: &[u8], has_overflowed: bool) -> Self {
        match text.first() {
            None => Reading::Empty,
            Some(_) if !rest.is_empty() => Reading::Partial,
            Some(&first) if is_space(first) => Reading::Indented,
            Some(_) if has_overflowed => Reading::Overflow,
            Some(_) => Reading::Exact,
        }
    }

    pub fn complaint(self) -> Option<&'static str> {
        match self {
            Reading::Empty => Some("empty string treated as 0"),
            Reading::Partial => Some("non-numeric argument"),
            Reading::Indented => Some("leading whitespace ignored"),
            Reading::Overflow => Some("numeric overflow detected"),
            Reading::Exact => None,
        }
    }
}

/// Steps over white space and a sign, and says whether that was a minus.
#[inline]
pub fn read_sign(text: &[u8]) -> (bool, &[u8]) {
    match &text[text.iter().take_while(|&&byte| is_space(byte)).count()..] {
        [sign @ (b'-' | b'+'), rest @ ..] => (*sign == b'-', rest),
        rest => (false, rest),
    }
}

/// The decimal integer at the start of `text`, or the nearest that fits.
#[inline]
pub fn read_integer(text: &[u8]) -> (i64, Reading) {
    let (is_negative, unsigned) = read_sign(text);
    let (digits, rest) = unsigned.split_at(count_digits(unsigned));
    let sign = if is_negative { -1 } else { 1 };
    let value = digits.iter().try_fold(0_i64, |value, digit| {
        value.checked_mul(10)?.checked_add(sign * i64::from(digit - b'0'))
    });
    let reading = Reading::of(text, if digits.is_empty() { text } else { rest }, value.is_none());
    (value.unwrap_or(if is_negative { i64::MIN } else { i64::MAX }), reading)
}

/// The integer at the start of `text`, or 0.
pub fn leading_integer(text: &[u8]) -> i64 {
    read_integer(text).0
}

#[inline]
pub fn count_digits(text: &[u8]) -> usize {
    text.iter().take_while(|byte| byte.is_ascii_digit()).count()
}

impl Machine<'_> {
    /// An argument's low 32 bits, or nothing if it is no number. Any fault earns a warning.
    #[inline]
    pub(super) fn number_argument(
        &mut self,
        arguments: &Arguments,
        index: usize,
    ) -> Flow<Option<i32>> {
        let (value, reading) = read_integer(arguments.get(index));
        if let Some(complaint) = reading.complaint() {
            let preposition = if reading == Reading::Partial { "to" } else { "in" };
            self.warn_about(arguments, &format!("{complaint} {preposition}"), "")?;
        }
        Ok((reading != Reading::Partial).then_some(value as i32))
    }

    /// The same, with a default for an argument that is missing.
    pub(super) fn number_argument_or(
        &mut self,
        arguments: &Arguments,
        index: usize,
        default: i32,
    ) -> Flow<Option<i32>> {
        if index > arguments.count() {
            Ok(Some(default))
        } else {
            self.number_argument(arguments, index)
        }
    }
}
