//! What a name, a string and a comment look like in each language that the expander reads.

use memchr::memchr;

use crate::source::Decoding;
use crate::source::window::{BLOCK, Window, equals, find_in_block};

/// How far along a line the meaning of `\"` is looked for.
const ESCAPE_LOOKAHEAD: usize = 1000;

/// The kind of text whose macros are expanded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// Ratfor. Strings, comments and `%` lines are left alone.
    #[default]
    Ratfor,
    /// Georgia Tech Ratfor, in whose names underscores do not count.
    Swt,
    /// EFL, whose definitions end with their block.
    Efl,
    /// Any text. Quotation marks and `#` are ordinary.
    Text,
}

impl Syntax {
    /// Whether there are statements, strings and comments.
    pub(crate) fn is_program(self) -> bool {
        self != Syntax::Text
    }

    pub(crate) fn decoding(self) -> Decoding {
        if self.is_program() { Decoding::Program } else { Decoding::Text }
    }

    /// Whether `$1` and `$( $)` have a meaning.
    pub(crate) fn has_dollar_forms(self) -> bool {
        matches!(self, Syntax::Ratfor | Syntax::Text)
    }

    pub(crate) fn is_name_byte(self, byte: u8) -> bool {
        byte.is_ascii_alphanumeric()
            || byte == b'_'
            || (byte == b'$' && matches!(self, Syntax::Ratfor | Syntax::Swt))
    }

    /// The length of the name at the start of `text`, or 0.
    pub(crate) fn name_length(self, text: &[u8]) -> usize {
        match text.first() {
            Some(b'_') if !self.has_dollar_forms() => 0,
            Some(first) if first.is_ascii_digit() => 0,
            _ => text.iter().position(|&byte| !self.is_name_byte(byte)).unwrap_or(text.len()),
        }
    }

    /// Like [`Syntax::name_length`], taking in the dots of `B.FLAG`.
    pub(crate) fn dotted_name_length(self, text: &[u8]) -> usize {
        match self.name_length(text) {
            0 => 0,
            length if !self.has_dollar_forms() => length,
            _ => text
                .iter()
                .position(|&byte| byte != b'.' && !self.is_name_byte(byte))
                .unwrap_or(text.len()),
        }
    }

    /// The spelling under which a name is kept in the table.
    pub(crate) fn key<'a>(self, name: &'a [u8], buffer: &'a mut Vec<u8>) -> &'a [u8] {
        if self.has_dollar_forms() {
            return name;
        }
        buffer.clear();
        buffer.extend(name.iter().filter(|&&byte| byte != b'_'));
        if self == Syntax::Efl {
            buffer.make_ascii_lowercase();
        }
        buffer
    }

    /// Whether `rest`, which follows a name, makes that name the target of an assignment and so no keyword.
    #[inline]
    pub(crate) fn is_assigned(self, rest: &[u8]) -> bool {
        let mut after = rest;
        while after[blanks_length(after)..].starts_with(b"(") {
            after = self.after_parentheses(after);
        }
        match &after[blanks_length(after)..] {
            [b'=', b'=', ..] => false,
            // `include =incl=/defs` names a file in Georgia Tech Ratfor.
            [b'=', name @ ..] => {
                self != Syntax::Swt || !name[self.name_length(name)..].starts_with(b"=")
            }
            [b'+' | b'-' | b'*' | b'/', b'=', ..] => true,
            [b'%', next, ..] => next.is_ascii_alphabetic() && after.starts_with(b"%"),
            _ => false,
        }
    }

    /// What follows the first group of parentheses in `text`; nothing if it is never closed.
    pub(crate) fn after_parentheses(self, text: &[u8]) -> &[u8] {
        let (mut at, mut depth) = (0, 0);
        while let Some(&byte) = text.get(at) {
            match byte {
                b'(' => depth += 1,
                b')' if depth <= 1 => return &text[at + 1..],
                b')' => depth -= 1,
                b'"' | b'\'' | b'#' => at += self.opaque_length(&text[at..]).saturating_sub(1),
                _ => {}
            }
            at += 1;
        }
        b""
    }

    /// The length of the string or comment at the start of `text`, or 0. A comment stops short of its newline.
    pub(crate) fn opaque_length(self, text: &[u8]) -> usize {
        match text.first() {
            Some(b'#') if self.is_program() => line_length(text),
            _ => self.string_length(text),
        }
    }

    /// The length of the string at the start of `text`, or 0 if there is none or it is never closed.
    pub(crate) fn string_length(self, text: &[u8]) -> usize {
        if !self.is_program() || !matches!(text.first(), Some(b'"' | b'\'')) {
            return 0;
        }
        if self == Syntax::Swt {
            let end = memchr::memchr2(text[0], b'\n', &text[1..]);
            return end.filter(|&end| text[end + 1] == text[0]).map_or(0, |end| end + 2);
        }
        let plain = closed_string_length(text, false);
        let ends_in_backslash = plain.is_some_and(|length| text[length - 2] == b'\\');
        let escapes =
            self == Syntax::Ratfor && ends_in_backslash && !reads_well_without_escapes(text);
        if escapes { closed_string_length(text, true).or(plain) } else { plain }.unwrap_or(0)
    }
}

pub fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\x0C')
}

pub fn blanks_length(text: &[u8]) -> usize {
    text.iter().position(|&byte| !is_blank(byte)).unwrap_or(text.len())
}

/// As [`blanks_length`], for the start of a line, where there may be any number.
#[inline(always)]
pub fn indent_length(text: &[u8]) -> usize {
    let blanks = |bytes| equals(bytes, b' ') | equals(bytes, b'\t') | equals(bytes, b'\x0C');
    match Window::at(text, 0).map(|window| window.mask(blanks).trailing_ones() as usize) {
        Some(length) if length < Window::WIDTH => length,
        _ => blanks_length(text),
    }
}

/// The length of the first line of `text`, without its newline.
#[inline]
pub fn line_length(text: &[u8]) -> usize {
    let short = find_in_block(text, b'\n').filter(|&length| length < BLOCK);
    short.or_else(|| memchr(b'\n', text)).unwrap_or(text.len())
}

/// Whether `text` holds nothing more on this line than blanks.
pub fn is_blank_line(text: &[u8]) -> bool {
    matches!(text.get(blanks_length(text)), None | Some(b'\n'))
}

/// Whether `text` holds nothing more on this line than blanks and a comment.
pub fn is_line_end(text: &[u8]) -> bool {
    matches!(text.get(blanks_length(text)), None | Some(b'\n' | b'#'))
}

fn closed_string_length(text: &[u8], escapes: bool) -> Option<usize> {
    let mut at = 1;
    loop {
        match *text.get(at)? {
            byte if byte == text[0] => return Some(at + 1),
            b'\\' if escapes => at += 1,
            b'\n' if text[..at].iter().rfind(|&&byte| !is_blank(byte)) != Some(&b'_') => {
                return None;
            }
            b'\n' if matches!(text.get(at + 1 + blanks_length(&text[at + 1..])), Some(b'\n')) => {
                return None;
            }
            _ => {}
        }
        at += 1;
    }
}

/// One filter serves the dialect in which `\"` is a quote and the one in which it ends a string. Read the wrong way,
/// the line leaves a string open or a backslash outside one.
fn reads_well_without_escapes(text: &[u8]) -> bool {
    let mut at = 0;
    while at < ESCAPE_LOOKAHEAD {
        at += match text.get(at) {
            Some(b'#') => return !is_inside_escaped_string(text, at),
            None | Some(b'\n') => break,
            Some(b'\\') => return false,
            Some(b'"' | b'\'') => match closed_string_length(&text[at..], false) {
                Some(length) => length,
                None => return false,
            },
            Some(_) => 1,
        };
    }
    true
}

/// Whether the `#` at `at` is rather part of the string that `text` starts with, as in `"12\" pipe #2"`.
fn is_inside_escaped_string(text: &[u8], at: usize) -> bool {
    let after_plain = &text[closed_string_length(text, false).unwrap_or(at)..];
    let runs_into_word =
        after_plain.trim_ascii_start().first().is_some_and(u8::is_ascii_alphanumeric);
    text[..at].ends_with(&[b'\\', text[0]])
        || runs_into_word && closed_string_length(text, true).is_some_and(|length| length > at)
}

/// If `text[h]` is the `h` of a constant such as `5hhello`, where that constant ends.
pub fn hollerith_end(text: &[u8], h: usize) -> Option<usize> {
    let digits = text[..h].iter().rev().take(5).take_while(|byte| byte.is_ascii_digit()).count();
    let count =
        text[h - digits..h].iter().fold(0, |count, digit| count * 10 + usize::from(digit - b'0'));
    let follows_operator = match text[..h - digits].trim_ascii_end() {
        [.., b'(' | b',' | b'/' | b'=' | b'<' | b'>'] => true,
        [.., before, b'*'] => before.is_ascii_digit(),
        [.., before, b'.'] => before.is_ascii_alphabetic(),
        _ => false,
    };
    let characters = text.get(h + 1..h + 1 + count)?;
    (count > 0 && follows_operator && !characters.contains(&b'\n')).then_some(h + 1 + count)
}

/// The digits that `text` ends with, if they are a number on their own, as before the `%` of `8%17`.
pub fn radix_before(text: &[u8]) -> Option<&[u8]> {
    let (before, digits) = text
        .split_at(text.iter().rposition(|byte| !byte.is_ascii_digit()).map_or(0, |last| last + 1));
    (!digits.is_empty() && before.last().is_none_or(|&last| !Syntax::Ratfor.is_name_byte(last)))
        .then_some(digits)
}

/// Whether `word` is an operator or a constant when it stands between dots.
pub fn is_dot_word(word: &[u8]) -> bool {
    const WORDS: [&str; 14] = [
        "eq", "ne", "lt", "le", "gt", "ge", "and", "or", "not", "eqv", "neqv", "xor", "true",
        "false",
    ];
    WORDS.iter().any(|known| word.eq_ignore_ascii_case(known.as_bytes()))
}

/// `text` as a string literal.
pub fn quoted(text: &[u8]) -> Vec<u8> {
    let quote = if text.contains(&b'"') && !text.contains(&b'\'') { b'\'' } else { b'"' };
    let mut literal = vec![quote];
    for &byte in text {
        literal.push(if byte.is_ascii_control() { b' ' } else { byte });
        if byte == quote {
            literal.push(quote);
        }
    }
    literal.push(quote);
    literal
}
