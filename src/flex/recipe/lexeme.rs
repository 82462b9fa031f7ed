//! The words, operators and slots in one piece of a template.

use crate::flex::constant::{is_letter, is_name_part};
use crate::macros::template::{Piece, Slot};

/// In flattened text a slot is this byte, which no source file holds, and then a digit or a letter.
pub const SLOT_MARK: u8 = 0;

/// Room for so many bytes or lexemes seldom has to grow.
const USUAL_LENGTH: usize = 40;

/// How tightly Fortran text holds together, by its loosest operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Binding {
    Equivalence,
    Or,
    And,
    Not,
    Relation,
    Concatenation,
    Sum,
    Product,
    Power,
    Primary,
}

impl Binding {
    /// What the left operand of such an operator must have, to go without parentheses.
    pub fn needed_on_left(self) -> Binding {
        if matches!(self, Binding::Power | Binding::Relation) { self.tighter() } else { self }
    }

    pub fn needed_on_right(self) -> Binding {
        if self == Binding::Power { self } else { self.tighter() }
    }

    fn tighter(self) -> Binding {
        use Binding::*;
        [Or, And, Not, Relation, Concatenation, Sum, Product, Power, Primary, Primary]
            [self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    Number,
    /// A Hollerith constant or a string, perhaps with slots inside.
    String,
    Slot(Slot),
    Operator(Binding),
    Equals,
    Open,
    Close,
    Comma,
    Blank,
    Other,
}

#[derive(Clone, Copy, Debug)]
pub struct Lexeme<'t> {
    pub kind: Kind,
    pub text: &'t [u8],
}

/// Each comparison in its two spellings. The longer symbols come first.
pub const RELATIONS: [(&str, &str); 6] =
    [("==", ".eq."), ("/=", ".ne."), ("<=", ".le."), (">=", ".ge."), ("<", ".lt."), (">", ".gt.")];

pub fn flatten(piece: &Piece) -> Vec<u8> {
    let mut text = Vec::with_capacity(USUAL_LENGTH);
    piece.expand(&mut text, |slot, out| {
        let code = match slot {
            Slot::Temporary => b'0',
            Slot::Argument(index) => b'1' + index as u8,
            Slot::Number(index) => b'a' + index as u8,
        };
        out.extend_from_slice(&[SLOT_MARK, code]);
    });
    text
}

pub fn decode_slot(code: u8) -> Slot {
    match code {
        b'0' => Slot::Temporary,
        b'1'..=b'9' => Slot::Argument(usize::from(code - b'1')),
        _ => Slot::Number(usize::from(code - b'a')),
    }
}

pub fn lexemes(text: &[u8]) -> Vec<Lexeme<'_>> {
    let mut found = Vec::with_capacity(text.len().min(USUAL_LENGTH));
    let mut at = 0;
    while at < text.len() {
        let (kind, length) = match string_length(&text[..at], &text[at..]) {
            0 => read(&text[at..]),
            length => (Kind::String, length),
        };
        found.push(Lexeme { kind, text: &text[at..at + length] });
        at += length;
    }
    found
}

fn read(text: &[u8]) -> (Kind, usize) {
    if let Some((symbol, _)) = RELATIONS.iter().find(|(it, _)| text.starts_with(it.as_bytes())) {
        return (Kind::Operator(Binding::Relation), symbol.len());
    }
    match *text {
        [SLOT_MARK, code, ..] => (Kind::Slot(decode_slot(code)), 2),
        [b' ' | b'\t', ..] => (Kind::Blank, 1),
        [b'(' | b'[', ..] => (Kind::Open, 1),
        [b')' | b']', ..] => (Kind::Close, 1),
        [b',', ..] => (Kind::Comma, 1),
        [b'=', ..] => (Kind::Equals, 1),
        [b'*', b'*', ..] => (Kind::Operator(Binding::Power), 2),
        [b'/', b'/', ..] => (Kind::Operator(Binding::Concatenation), 2),
        [b'*' | b'/', ..] => (Kind::Operator(Binding::Product), 1),
        [b'+' | b'-', ..] => (Kind::Operator(Binding::Sum), 1),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Kind::Number, number_length(text)),
        [first, ..] if is_letter(first) => (Kind::Word, run_length(text, is_name_part)),
        _ => dotted_word(text).unwrap_or((Kind::Other, 1)),
    }
}

fn dotted_word(text: &[u8]) -> Option<(Kind, usize)> {
    let rest = text.strip_prefix(b".")?;
    let word = &rest[..run_length(rest, |byte| byte.is_ascii_alphabetic())];
    let kind = match word.to_ascii_lowercase().as_slice() {
        _ if word.is_empty() || rest.get(word.len()) != Some(&b'.') => return None,
        b"true" | b"false" => Kind::Other,
        b"eq" | b"ne" | b"lt" | b"le" | b"gt" | b"ge" => Kind::Operator(Binding::Relation),
        b"not" => Kind::Operator(Binding::Not),
        b"and" => Kind::Operator(Binding::And),
        b"or" => Kind::Operator(Binding::Or),
        _ => Kind::Operator(Binding::Equivalence),
    };
    Some((kind, word.len() + 2))
}

fn number_length(text: &[u8]) -> usize {
    let mut at = 0;
    loop {
        at += match text[at..] {
            [b'.', ..] if dotted_word(&text[at..]).is_none() => 1,
            [b'E' | b'e' | b'D' | b'd', b'+' | b'-', ..] => 2,
            [byte, ..] if byte.is_ascii_alphanumeric() || byte == b'_' => 1,
            _ => return at,
        };
    }
}

/// The length of the string or Hollerith constant that starts `rest`, or 0.
pub fn string_length(before: &[u8], rest: &[u8]) -> usize {
    let first = rest[0];
    if matches!(first, b'\'' | b'"') {
        return memchr::memchr(first, &rest[1..]).map_or(rest.len(), |end| end + 2);
    }
    if !first.is_ascii_digit()
        || !matches!(before.trim_ascii_end(), [.., b'(' | b',' | b'/' | b'='])
    {
        return 0;
    }
    let digits = run_length(rest, |byte| byte.is_ascii_digit());
    match (String::from_utf8_lossy(&rest[..digits]).parse::<usize>(), rest.get(digits)) {
        (Ok(count), Some(b'H' | b'h')) => count.saturating_add(digits + 1).min(rest.len()),
        _ => 0,
    }
}

pub fn run_length(text: &[u8], belongs: impl Fn(u8) -> bool) -> usize {
    text.iter().take_while(|&&byte| belongs(byte)).count()
}
