//! Strings, Hollerith constants, and numbers in other bases.

use super::text::Scan;
use super::{Dialect, Parser};
use crate::fortran::{Form, is_name_byte, strip_word};
use crate::macros::syntax::{blanks_length, hollerith_end, line_length, quoted, radix_before};
use crate::source::describe_stray;

impl Parser<'_, '_> {
    pub(super) fn read_string(&mut self, scan: &mut Scan) {
        let (at, quote, start) =
            (self.reader.origin(), self.reader.rest()[0], self.unit.bytes().len());
        self.copy(1);
        if !self.read_characters(quote) {
            self.sources.error(at, "this string is never closed");
            // Its parentheses are not at fault.
            scan.depth = 0;
        } else if self.options.dialect == Dialect::Bell {
            let characters = self.unit.bytes_mut().split_off(start + 1);
            self.unit.bytes_mut().pop();
            if characters.is_empty() {
                self.sources.error(at, "a Hollerith string cannot be empty");
            }
            self.write_bell_string(&characters, scan);
        } else {
            self.unit.bytes_mut().push(quote);
        }
        scan.literal_end = self.unit.bytes().len();
    }

    /// Copies what stands before the closing quote, and passes that. False if the line ends first.
    fn read_characters(&mut self, quote: u8) -> bool {
        let has_escapes = self.options.dialect == Dialect::Bell;
        loop {
            let rest = self.reader.rest();
            let is_plain = |byte: u8| byte != quote && !b"\n\r\0\\_".contains(&byte);
            self.copy(rest.iter().take_while(|&&byte| is_plain(byte)).count());
            match self.reader.rest() {
                [] | [b'\n', ..] => return false,
                [b'\\', next, ..] if has_escapes && !b"\n\r\0".contains(next) => {
                    self.replace(2, &[*next])
                }
                [b'_', after @ ..] if after.get(blanks_length(after)) == Some(&b'\n') => {
                    self.skip_line();
                    self.reader.next_line();
                    self.next_byte();
                }
                [b'\\' | b'_', ..] => self.copy(1),
                rest @ [b'\r' | 0, ..] => {
                    let (message, _) = describe_stray(rest);
                    self.sources.error(self.reader.origin(), message);
                    self.reader.advance(1);
                }
                _ => {
                    self.reader.advance(1);
                    return true;
                }
            }
        }
    }

    fn write_bell_string(&mut self, characters: &[u8], scan: &Scan) {
        let before = self.scanned(scan);
        let is_format = strip_word(before, "format").is_some_and(|rest| rest.starts_with(b"("))
            && scan.depth > 0
            && !scan.has_equals;
        // Two items of a format need no comma, but a count would run into the digits before it.
        let joint: &[u8] = match before.trim_ascii_end().last() {
            Some(&last) if is_format && !b"(,/".contains(&last) => b",",
            _ if before.last().is_some_and(|&last| is_name_byte(last)) => b" ",
            _ => b"",
        };
        // In a format the two forms mean the same, and only one is standard today.
        let literal = match is_format
            && self.form == Form::F90
            && !characters.iter().any(u8::is_ascii_control)
        {
            true => quoted(characters),
            false => [format!("{}h", characters.len()).as_bytes(), characters].concat(),
        };
        self.replace(0, &[joint, &literal].concat());
    }

    /// Copies an `h`, and the characters that it counts if it follows a number.
    #[inline]
    pub(super) fn read_hollerith(&mut self, scan: &mut Scan) {
        const CONTEXT: usize = 40;
        let before = self.scanned(scan);
        if !before.last().is_some_and(u8::is_ascii_digit) {
            return self.copy(1);
        }
        let before = &before[before.len().saturating_sub(CONTEXT)..];
        let rest = &self.reader.rest()[..self.reader.rest().len().min(1000)];
        // In a format the comma before an item may be left out.
        let is_format =
            strip_word(self.scanned(scan), "format").is_some_and(|rest| rest.starts_with(b"("));
        let joined = match radix_before(before).filter(|_| is_format) {
            Some(count) => [b",", count, &rest[..line_length(rest)]].concat(),
            None => [before, &rest[..line_length(rest)]].concat(),
        };
        let h = joined.len() - line_length(rest);
        let end = hollerith_end(&joined, h)
            .filter(|&end| !joined[h..end].iter().any(|byte| b"\r\0".contains(byte)));
        self.copy(end.map_or(1, |end| end - h));
        scan.literal_end = self.unit.bytes().len();
    }

    /// Copies a `%`, or turns a number such as `8%17` into decimal.
    pub(super) fn read_radix(&mut self, scan: &Scan) {
        let Some(base) = radix_before(self.scanned(scan)).map(<[u8]>::to_vec) else {
            return self.copy(1);
        };
        let rest = &self.reader.rest()[1..];
        let digits = String::from_utf8_lossy(
            &rest[..rest.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count()],
        );
        let radix =
            String::from_utf8_lossy(&base).parse().ok().filter(|radix| (2..=36).contains(radix));
        let value = match radix.map(|radix| (radix, i64::from_str_radix(&digits, radix))) {
            Some((_, Ok(value))) => Ok(value),
            Some((radix, Err(fault))) if *fault.kind() != std::num::IntErrorKind::PosOverflow => {
                Err(format!(
                    "this `%` must be followed by digits in base {radix}; for a remainder write `mod(a, b)`"
                ))
            }
            Some(_) => Err("this number is too large".into()),
            None => {
                Err("the base before a `%` must be from 2 to 36; for a remainder write `mod(a, b)`"
                    .into())
            }
        };
        let (length, start) = (1 + digits.len(), self.unit.bytes().len() - base.len());
        let value = value.unwrap_or_else(|message| {
            self.sources.error(self.reader.origin(), message);
            0
        });
        self.unit.bytes_mut().truncate(start);
        self.replace(length, value.to_string().as_bytes());
    }
}
