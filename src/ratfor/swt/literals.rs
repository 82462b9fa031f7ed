//! Constants: numbers in any base, and strings with their formats.

use super::text::dotted_word_length;
use crate::fortran::{is_name_byte, strip_word};
use crate::macros::eval::{Arithmetic, evaluate};
use crate::macros::syntax::blanks_length;
use crate::ratfor::Parser;
use crate::ratfor::shape::is_declaration;
use crate::ratfor::text::Scan;
use crate::source::{Context, Origin, describe_stray};

/// The Prime sets the top bit of every character.
const PRIME_MARK: u8 = 0x80;

/// Some strings, joined, and the letter that follows them.
pub struct Literal {
    pub characters: Vec<u8>,
    pub format: Option<u8>,
    pub at: Origin,
}

impl Parser<'_, '_> {
    pub(super) fn read_swt_string(&mut self, scan: &mut Scan) {
        let Some(literal) = self.read_literal(!self.is_format(scan)) else {
            // Its parentheses are not at fault.
            scan.depth = 0;
            return self.replace(0, b"0");
        };
        let text = match literal.format {
            None => fortran_string(&literal.characters),
            Some(b'p') => fortran_string(&period_terminated(&literal.characters)),
            Some(b'c') => self.character(&literal).to_string().into_bytes(),
            Some(_) => self.declare_literal(&literal, scan).into_bytes(),
        };
        self.replace(0, &text);
        scan.literal_end = self.unit.bytes().len();
    }

    /// Reads the strings that start here, or reports why it cannot.
    pub(super) fn read_literal(&mut self, takes_format: bool) -> Option<Literal> {
        let mut literal =
            Literal { characters: Vec::new(), format: None, at: self.reader.origin() };
        while let [quote @ (b'"' | b'\''), rest @ ..] = self.reader.rest() {
            let length = rest.iter().take_while(|byte| ![*quote, b'\n', b'\r', 0].contains(byte));
            let (characters, after) = rest.split_at(length.count());
            if after.first() != Some(quote) {
                let fault = match after.first() {
                    Some(b'\r' | 0) => describe_stray(after).0,
                    _ => "this string is never closed".into(),
                };
                self.sources.error(self.reader.origin(), fault);
                self.skip_line();
                return None;
            }
            literal.characters.extend_from_slice(characters);
            self.reader.advance(characters.len() + 2);
            self.skip_joints();
        }
        literal.format = takes_format.then(|| self.read_format()).flatten();
        Some(literal)
    }

    fn read_format(&mut self) -> Option<u8> {
        let (at, rest) = (self.reader.origin(), self.reader.rest());
        let letter = rest.first().copied().filter(u8::is_ascii_lowercase)?;
        let length = rest.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
        self.reader.advance(length);
        if length > 1 || !b"cpsv".contains(&letter) {
            self.sources.error(at, "only a format, `c`, `p`, `s` or `v`, can follow a string");
            return None;
        }
        Some(letter)
    }

    pub(super) fn character(&self, literal: &Literal) -> i64 {
        if literal.characters.len() != 1 {
            self.sources.error(literal.at, "a `c` string must hold one character, of one byte");
        }
        self.code(literal.characters.first().copied().unwrap_or_default())
    }

    fn code(&self, character: u8) -> i64 {
        (if self.options.is_for_prime { character | PRIME_MARK } else { character }).into()
    }

    /// The Prime's integers have 16 bits, of which the top one is the sign.
    fn word(&self, value: i64) -> i64 {
        u16::try_from(value)
            .ok()
            .filter(|_| self.options.is_for_prime)
            .map_or(value, |word| word.cast_signed().into())
    }

    /// The codes of a string's characters, and EOS.
    pub(super) fn unpacked(&mut self, literal: &Literal) -> Vec<i64> {
        let end = self.swt_end_of_string(literal.at);
        literal.characters.iter().map(|&character| self.code(character)).chain([end]).collect()
    }

    /// A string's length, and its characters two to a word.
    fn varying(&self, characters: &[u8]) -> Vec<i64> {
        let pack = |pair: &[u8]| self.code(pair[0]) << 8 | self.code(*pair.get(1).unwrap_or(&b' '));
        let words = characters.chunks(2).map(|pair| self.word(pack(pair)));
        [characters.len() as i64].into_iter().chain(words).collect()
    }

    /// Declares the array that an `s` or `v` string stands for, and returns its name.
    fn declare_literal(&mut self, literal: &Literal, scan: &Scan) -> String {
        let (before, is_outside) = (self.scanned(scan), scan.depth == 0);
        if !scan.has_equals && scan.until.is_statement() && starts_declaration(before, is_outside) {
            let fault = "an `s` or `v` string cannot stand in a declaration; use `string`";
            self.sources.error(literal.at, fault);
        }
        let values = match literal.format {
            Some(b'v') => self.varying(&literal.characters),
            _ => self.unpacked(literal),
        };
        let name = self.swt.names.temporary("text");
        self.swt.arrays.push((name.clone(), values, literal.at));
        name.to_string()
    }

    fn swt_end_of_string(&mut self, at: Origin) -> i64 {
        let Some(text) = self.reader.end_of_string() else { return 0 };
        let mut number = &text[..];
        while let [b'(', inner @ .., b')'] = number {
            number = inner.trim_ascii();
        }
        let value = match *number {
            [b'"' | b'\'', character, b'"' | b'\'', b'c'] => Some(self.code(character)),
            _ => self.signed_integer(number),
        };
        value.or_else(|| evaluate(&text, Arithmetic::Checked).ok()).unwrap_or_else(|| {
            self.sources.error(at, "a string ends with `EOS`, which must be an integer constant");
            0
        })
    }

    fn signed_integer(&self, text: &[u8]) -> Option<i64> {
        let (sign, text) = text.strip_prefix(b"-").map_or((1, text), |rest| (-1, rest));
        let (length, value) = self.integer_at(text.trim_ascii_start())?;
        value.ok().filter(|_| length == text.trim_ascii_start().len()).map(|value| sign * value)
    }

    /// The length and the value of the `12`, `8r14`, `:14` or `12c` that `text` starts with.
    fn integer_at(&self, text: &[u8]) -> Option<(usize, Result<i64, String>)> {
        let colon = usize::from(text.starts_with(b":"));
        let (word, length) = number_word(&text[colon..]);
        let (digits, after) = word.split_at(leading(&word, u8::is_ascii_digit).len());
        let value = match (after, parse(digits, 10)) {
            _ if colon > 0 => parse(&word, 8).map(|value| self.word(value)),
            _ if digits.is_empty() => return None,
            ([], decimal) => decimal,
            ([b'r', rest @ ..], Ok(base @ 2..=16)) => parse(rest, base as u32),
            ([b'r', ..], _) => Err("the base before an `r` must be from 2 to 16".into()),
            (b"c", Ok(code @ 0..=255)) => Ok(self.code(code as u8)),
            (b"c", _) => Err("a character's code must be from 0 to 255".into()),
            _ => return None,
        };
        Some((colon + length, value))
    }

    /// Reads an unsigned integer constant, if one comes next.
    pub(super) fn read_integer(&mut self) -> Option<i64> {
        let (at, (length, value)) = (self.reader.origin(), self.integer_at(self.reader.rest())?);
        self.reader.advance(length);
        Some(value.unwrap_or_else(|fault| {
            self.sources.error(at, fault);
            1
        }))
    }

    pub(super) fn read_swt_number(&mut self, scan: &Scan) {
        if self.is_arbitrary_size(scan) {
            return self.replace(1, b"*");
        }
        let rest = self.reader.rest();
        let (word, length) = number_word(rest);
        let digits = leading(rest, u8::is_ascii_digit).len();
        match &word[leading(&word, u8::is_ascii_digit).len()..] {
            [b'r', ..] | b"c" => {
                let value = self.read_integer().unwrap_or_default();
                self.replace(0, value.to_string().as_bytes());
            }
            [b'h' | b'H', ..] => {
                let fault = "this dialect has no Hollerith constants; write a quoted string";
                self.sources.error(self.reader.origin(), fault);
                self.copy(length);
            }
            _ => self.copy(digits + real_tail_length(&rest[digits..])),
        }
    }

    /// Whether this is the 1 that `ARB` stands for, as the last bound of an argument. Today a compiler believes it.
    fn is_arbitrary_size(&mut self, scan: &Scan) -> bool {
        let [b'1', rest @ ..] = self.reader.rest() else { return false };
        if scan.depth != 1 || scan.has_equals || !rest[blanks_length(rest)..].starts_with(b")") {
            return false;
        }
        let context = self.reader.origin().context;
        context.is_call()
            && matches!(self.sources.context(context), Context::Call { name, .. } if *name == *b"ARB")
            && self.swt.unit.types.is_bounding_argument(self.scanned(scan))
    }

    pub(super) fn read_octal(&mut self, scan: &Scan) {
        let before = self.scanned(scan).trim_ascii_end();
        let follows_operator = before.last().is_some_and(|last| b"+-*/".contains(last))
            && (scan.has_equals || strip_word(before, "data").is_none());
        let value = self.read_integer().unwrap_or_default();
        let text =
            if value < 0 && follows_operator { format!("({value})") } else { value.to_string() };
        self.replace(0, text.as_bytes());
    }
}

/// In parentheses it may yet be the subscript of a variable named `data` or `value`.
fn starts_declaration(before: &[u8], is_outside: bool) -> bool {
    let first = before.iter().take_while(|&&byte| is_name_byte(byte)).count();
    is_declaration(before) && (is_outside || !before[first..].trim_ascii_start().starts_with(b"("))
}

fn leading(text: &[u8], is_wanted: impl Fn(&u8) -> bool) -> &[u8] {
    &text[..text.iter().take_while(|byte| is_wanted(byte)).count()]
}

/// The letters and digits that `text` starts with, less the underscores between them, and their length with those.
fn number_word(text: &[u8]) -> (Vec<u8>, usize) {
    let word = leading(text, |&byte| byte.is_ascii_alphanumeric() || byte == b'_');
    let length = word.iter().rposition(|&byte| byte != b'_').map_or(0, |last| last + 1);
    (word.iter().copied().filter(|&byte| byte != b'_').collect(), length)
}

fn parse(digits: &[u8], base: u32) -> Result<i64, String> {
    let are_digits = !digits.is_empty() && digits.iter().all(|&it| char::from(it).is_digit(base));
    match i64::from_str_radix(&String::from_utf8_lossy(digits), base) {
        Ok(value) => Ok(value),
        Err(_) if are_digits => Err("this number is too large".into()),
        Err(_) => Err(format!("this number needs digits in base {base}")),
    }
}

/// The length of the `.5E3` that may follow a number's first digits.
fn real_tail_length(text: &[u8]) -> usize {
    let has_point = text.starts_with(b".") && dotted_word_length(text) == 0;
    let fraction = if has_point { 1 + leading(&text[1..], u8::is_ascii_digit).len() } else { 0 };
    match text[fraction..] {
        [b'e' | b'E' | b'd' | b'D', b'0'..=b'9', ..]
        | [b'e' | b'E' | b'd' | b'D', b'+' | b'-', b'0'..=b'9', ..] => fraction + 1,
        _ => fraction,
    }
}

pub fn fortran_string(characters: &[u8]) -> Vec<u8> {
    let parts: Vec<&[u8]> = characters.split(|&byte| byte == b'\'').collect();
    [b"'", &parts.join(&b"''"[..])[..], b"'"].concat()
}

fn period_terminated(characters: &[u8]) -> Vec<u8> {
    let parts: Vec<&[u8]> = characters.split(|&byte| byte == b'.').collect();
    [&parts.join(&b"@."[..])[..], b"."].concat()
}
