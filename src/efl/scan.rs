//! Recognises the one token that a piece of a line starts with.

use wide::u8x16;

use super::names::{Name, Names, PaddedWord};
use super::token::{Keyword, Kind, Operator};
use crate::macros::syntax::line_length;
use crate::source::describe_stray;
use crate::source::window::within;

const DOT_WORDS: [(&str, Kind); 15] = [
    ("true", Kind::Keyword(Keyword::True)),
    ("false", Kind::Keyword(Keyword::False)),
    ("lt", Kind::Operator(Operator::Less)),
    ("le", Kind::Operator(Operator::LessOrEqual)),
    ("gt", Kind::Operator(Operator::Greater)),
    ("ge", Kind::Operator(Operator::GreaterOrEqual)),
    ("eq", Kind::Operator(Operator::Equal)),
    ("ne", Kind::Operator(Operator::NotEqual)),
    ("and", Kind::Operator(Operator::And)),
    ("or", Kind::Operator(Operator::Or)),
    ("andand", Kind::Operator(Operator::AndThen)),
    ("cand", Kind::Operator(Operator::AndThen)),
    ("oror", Kind::Operator(Operator::OrElse)),
    ("cor", Kind::Operator(Operator::OrElse)),
    ("not", Kind::Not),
];

pub const NEEDS_DOTS: &str = "operators between dots need `option dots=on`";

/// Whether `.word.` is an operator under the `dots` option.
pub fn is_dot_word(word: &[u8]) -> bool {
    DOT_WORDS.iter().any(|(known, _)| known.as_bytes() == word)
}

/// The token that this byte is, whatever follows it.
#[inline(always)]
pub fn punctuation(byte: u8) -> Option<Kind> {
    static KINDS: [Option<Kind>; 256] = {
        let mut kinds = [None; _];
        kinds[b'(' as usize] = Some(Kind::LeftParen);
        kinds[b')' as usize] = Some(Kind::RightParen);
        kinds[b'{' as usize] = Some(Kind::LeftBrace);
        kinds[b'[' as usize] = Some(Kind::LeftBrace);
        kinds[b'}' as usize] = Some(Kind::RightBrace);
        kinds[b']' as usize] = Some(Kind::RightBrace);
        kinds[b',' as usize] = Some(Kind::Comma);
        kinds[b':' as usize] = Some(Kind::Colon);
        kinds[b';' as usize] = Some(Kind::Semicolon);
        kinds[b'$' as usize] = Some(Kind::Dollar);
        kinds
    };
    KINDS[usize::from(byte)]
}

/// The token at the start of `text`, which is not white space, and its length.
#[inline(always)]
pub fn scan(text: &[u8], has_dots: bool, names: &mut Names) -> (Kind, usize) {
    let operator = |operator, length: usize| match text.get(length) {
        Some(b'=') => (Kind::Assign(Some(operator)), length + 1),
        _ => (Kind::Operator(operator), length),
    };
    match text {
        [b'a'..=b'z' | b'A'..=b'Z', ..] => scan_word(text, names),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => scan_number(text, has_dots, names),
        &[byte, ..] if let Some(kind) = punctuation(byte) => (kind, 1),
        [b'.', ..] => scan_dot_word(text, has_dots).unwrap_or((Kind::Dot, 1)),
        [b'"' | b'\'', ..] => scan_string(text, names),
        [b'=', b'=', ..] => (Kind::Operator(Operator::Equal), 2),
        [b'=', ..] => (Kind::Assign(None), 1),
        [b'~' | b'!', b'=', ..] => (Kind::Operator(Operator::NotEqual), 2),
        [b'~' | b'!', ..] => (Kind::Not, 1),
        [b'<', b'=', ..] => (Kind::Operator(Operator::LessOrEqual), 2),
        [b'<', ..] => (Kind::Operator(Operator::Less), 1),
        [b'>', b'=', ..] => (Kind::Operator(Operator::GreaterOrEqual), 2),
        [b'>', ..] => (Kind::Operator(Operator::Greater), 1),
        [b'+', b'+', ..] => (Kind::Increment, 2),
        [b'-', b'-', ..] => (Kind::Decrement, 2),
        [b'-', b'>', ..] => (Kind::Arrow, 2),
        [b'+', ..] => operator(Operator::Add, 1),
        [b'-', ..] => operator(Operator::Subtract, 1),
        [b'*', b'*', ..] => operator(Operator::Power, 2),
        [b'^', ..] => operator(Operator::Power, 1),
        [b'*', ..] => operator(Operator::Multiply, 1),
        [b'/', ..] => operator(Operator::Divide, 1),
        [b'&', b'&', ..] => operator(Operator::AndThen, 2),
        [b'&', ..] => operator(Operator::And, 1),
        [b'|', b'|', ..] => operator(Operator::OrElse, 2),
        [b'|', ..] => operator(Operator::Or, 1),
        _ => {
            let (message, length) = describe_stray(text);
            (invalid(&message, names), length)
        }
    }
}

fn invalid(message: &str, names: &mut Names) -> Kind {
    Kind::Invalid(names.intern(message.as_bytes()))
}

pub fn count_while(text: &[u8], is_wanted: impl Fn(&u8) -> bool) -> usize {
    text.iter().position(|byte| !is_wanted(byte)).unwrap_or(text.len())
}

#[inline(always)]
pub fn scan_word(text: &[u8], names: &mut Names) -> (Kind, usize) {
    let (name, length) = match text.first_chunk().and_then(short_word) {
        Some((word, length)) => (names.intern_word(word, length), length),
        None => scan_any_word(text, names),
    };
    (name.keyword().map_or(Kind::Name(name), Kind::Keyword), length)
}

/// The word that starts these bytes, in lower case, and its length. It must end among them.
///
/// A loop over the letters would end at a point that the processor cannot foresee.
#[inline(always)]
fn short_word(bytes: &[u8; 16]) -> Option<(PaddedWord, usize)> {
    /// Sixteen bytes from here make a mask for any length.
    const MASKS: &[u8] = [[0xFF; 16], [0; 16]].as_flattened();
    let bytes = u8x16::new(*bytes);
    let lowered = bytes | u8x16::splat(b'a' - b'A');
    let is_part = within(lowered, b'a', b'z') | within(bytes, b'0', b'9');
    let length = is_part.move_mask().trailing_ones() as usize;
    let mask = MASKS[16usize.checked_sub(length).filter(|&start| start > 0)?..].first_chunk()?;
    Some(((lowered & u8x16::new(*mask)).to_array(), length))
}

#[cold]
fn scan_any_word(text: &[u8], names: &mut Names) -> (Name, usize) {
    let length = count_while(text, u8::is_ascii_alphanumeric);
    (intern_lowered(&text[..length], names), length)
}

fn intern_lowered(text: &[u8], names: &mut Names) -> Name {
    if text.iter().any(u8::is_ascii_uppercase) {
        names.intern(&text.to_ascii_lowercase())
    } else {
        names.intern(text)
    }
}

fn scan_dot_word(text: &[u8], has_dots: bool) -> Option<(Kind, usize)> {
    let length = count_while(&text[1..], u8::is_ascii_alphabetic);
    if text.get(length + 1) != Some(&b'.') {
        return None;
    }
    DOT_WORDS
        .iter()
        .filter(|(_, kind)| has_dots || matches!(kind, Kind::Keyword(_)))
        .find(|(word, _)| text[1..=length].eq_ignore_ascii_case(word.as_bytes()))
        .map(|&(_, kind)| (kind, length + 2))
}

#[inline(always)]
pub fn scan_number(text: &[u8], has_dots: bool, names: &mut Names) -> (Kind, usize) {
    /// No number with this many digits overflows.
    const SAFE_DIGITS: usize = 9;
    let mut value = 0;
    for (length, &byte) in text.iter().enumerate() {
        match byte {
            b'0'..=b'9' if length < SAFE_DIGITS => value = 10 * value + u32::from(byte - b'0'),
            _ if byte == b'.' || byte.is_ascii_alphanumeric() => break,
            _ => return (Kind::Integer(value), length),
        }
    }
    scan_any_number(text, has_dots, names)
}

fn scan_any_number(text: &[u8], has_dots: bool, names: &mut Names) -> (Kind, usize) {
    let digits_from = |start: usize| start + count_while(&text[start..], u8::is_ascii_digit);
    let whole = digits_from(0);
    let mut end = whole;
    if text.get(end) == Some(&b'.') && scan_dot_word(&text[end..], has_dots).is_none() {
        end = digits_from(end + 1);
    }
    match text[end..] {
        [b'e' | b'E' | b'd' | b'D', b'0'..=b'9', ..] => end = digits_from(end + 1),
        [b'e' | b'E' | b'd' | b'D', b'+' | b'-', b'0'..=b'9', ..] => end = digits_from(end + 2),
        _ => {}
    }
    let mut spelling = || intern_lowered(&text[..end], names);
    match text[end..] {
        [b'i' | b'I', ..] if !text.get(end + 1).is_some_and(u8::is_ascii_alphanumeric) => {
            (Kind::Imaginary(spelling()), end + 1)
        }
        _ if end > whole => (Kind::Real(spelling()), end),
        [b'h' | b'H', ..] => scan_hollerith(text, end + 1, integer_value(&text[..end]), names),
        _ => (Kind::Integer(integer_value(&text[..end])), end),
    }
}

fn integer_value(digits: &[u8]) -> u32 {
    digits
        .iter()
        .fold(0, |value: u32, digit| value.saturating_mul(10).saturating_add((digit - b'0').into()))
}

fn scan_hollerith(text: &[u8], start: usize, count: u32, names: &mut Names) -> (Kind, usize) {
    let end = start.saturating_add(count as usize);
    match text.get(start..end).filter(|characters| !characters.contains(&b'\n')) {
        Some(characters) => (Kind::Text(names.intern(characters)), end),
        None => (invalid("the line ends inside this Hollerith constant", names), line_length(text)),
    }
}

/// As in Fortran, a doubled quote stands for one.
fn scan_string(text: &[u8], names: &mut Names) -> (Kind, usize) {
    let quote = text[0];
    let mut characters = Vec::new();
    let mut start = 1;
    while let Some(length) = memchr::memchr2(quote, b'\n', &text[start..]) {
        let end = start + length;
        if text[end] != quote {
            break;
        }
        if text.get(end + 1) != Some(&quote) {
            let mut whole = &text[start..end];
            if !characters.is_empty() {
                characters.extend_from_slice(whole);
                whole = &characters;
            }
            return (Kind::Text(names.intern(whole)), end + 1);
        }
        characters.extend_from_slice(&text[start..=end]);
        start = end + 2;
    }
    (invalid("this string is not closed on its line", names), line_length(text))
}
