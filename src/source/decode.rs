//! Turns a file, however it was saved, into the bytes that the scanners expect.

use memchr::{memchr, memchr_iter, memchr3};

pub const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";
const CTRL_Z: u8 = 0x1A;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Decoding {
    /// A program: every line ends in one `\n`, and no NUL is left, so later layers may use it as a marker.
    Program,
    /// Any text: only UTF-16 with a byte-order mark is converted.
    Text,
}

/// Why a file cannot be read, with the text that comes before the fault.
pub(super) struct Undecodable {
    pub message: &'static str,
    pub before: Vec<u8>,
}

pub(super) fn decode(bytes: Vec<u8>, decoding: Decoding) -> Result<Vec<u8>, Undecodable> {
    match (decoding, utf16_order(&bytes, decoding)) {
        (Decoding::Text, Some(order)) => Ok(from_utf16(&bytes, order).unwrap_or(bytes)),
        (Decoding::Text, None) => Ok(bytes),
        (Decoding::Program, Some(order)) => clean_program(from_utf16(&bytes, order)?),
        (Decoding::Program, None) => clean_program(bytes),
    }
}

/// The first character of `bytes`, which must not be empty, and its length. What is not UTF-8 is read as Latin-1.
pub fn first_character(bytes: &[u8]) -> (char, usize) {
    let head = &bytes[..bytes.len().min(4)];
    match head.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next()) {
        Some(character) => (character, character.len_utf8()),
        None => (char::from(bytes[0]), 1),
    }
}

type ByteOrder = fn([u8; 2]) -> u16;

fn utf16_order(bytes: &[u8], decoding: Decoding) -> Option<ByteOrder> {
    let guess = decoding == Decoding::Program;
    match bytes {
        [0xFF, 0xFE, ..] => Some(u16::from_le_bytes),
        [0xFE, 0xFF, ..] => Some(u16::from_be_bytes),
        [1..=127, 0, 1..=255, 0, ..] if guess => Some(u16::from_le_bytes),
        [0, 1..=127, 0, 1..=255, ..] if guess => Some(u16::from_be_bytes),
        _ => None,
    }
}

fn from_utf16(bytes: &[u8], order: ByteOrder) -> Result<Vec<u8>, Undecodable> {
    let (pairs, odd_byte) = bytes.as_chunks::<2>();
    let mut text = String::with_capacity(pairs.len());
    let broken = |text: String| Undecodable {
        message: "the UTF-16 text is damaged here",
        before: text.into_bytes(),
    };
    for character in char::decode_utf16(pairs.iter().copied().map(order)) {
        match character {
            Ok('\u{FEFF}') if text.is_empty() => {}
            Ok(character) => text.push(character),
            Err(_) => return Err(broken(text)),
        }
    }
    if matches!(odd_byte, [] | [CTRL_Z]) { Ok(text.into_bytes()) } else { Err(broken(text)) }
}

fn clean_program(mut text: Vec<u8>) -> Result<Vec<u8>, Undecodable> {
    if text.trim_ascii_end().last() == Some(&CTRL_Z) {
        text.truncate(text.trim_ascii_end().len());
        while text.pop_if(|last| *last == CTRL_Z).is_some() {}
    }
    if memchr3(b'\r', 0, BYTE_ORDER_MARK[0], &text).is_some() {
        unify_lines(&mut text);
        if let Some(nul) = memchr(0, &text) {
            text.truncate(nul);
            let message = "a NUL byte: this is not a text file in ASCII, UTF-8, UTF-16 or Latin-1";
            return Err(Undecodable { message, before: text });
        }
    }
    if text.last().is_some_and(|&last| last != b'\n') {
        text.reserve_exact(1);
        text.push(b'\n');
    }
    Ok(text)
}

/// Ends every line with `\n`, and drops byte-order marks, which `cat` leaves at the start of any line.
fn unify_lines(text: &mut Vec<u8>) {
    // A stray CR among LF lines must not turn the rest of a comment into code.
    let lone_returns = memchr_iter(b'\r', text)
        .filter(|&at| !matches!(text.get(at + 1), Some(b'\r' | b'\n')))
        .count();
    let return_ends_line = lone_returns >= memchr_iter(b'\n', text).count();
    let (mut read, mut written) = (0, 0);
    while read < text.len() {
        if text[read..].starts_with(BYTE_ORDER_MARK) {
            read += BYTE_ORDER_MARK.len();
        }
        let rest = &text[read..];
        let found = if return_ends_line {
            memchr::memchr2(b'\r', b'\n', rest)
        } else {
            memchr(b'\n', rest)
        };
        let length = found.unwrap_or(rest.len());
        let kept =
            rest[..length].iter().rposition(|&byte| byte != b'\r').map_or(0, |last| last + 1);
        let terminator = if rest[length..].starts_with(b"\r\n") { 2 } else { 1 };
        text.copy_within(read..read + kept, written);
        written += kept;
        if found.is_some() {
            text[written] = b'\n';
            written += 1;
        }
        read += length + terminator;
    }
    text.truncate(written);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn program(bytes: &[u8]) -> Vec<u8> {
        decode(bytes.to_vec(), Decoding::Program).unwrap_or_else(|fault| fault.message.into())
    }

    #[test]
    fn every_way_of_saving_gives_the_same_lines() {
        for saved in [
            &b"a\n\nb"[..],
            b"a\r\n\r\nb\r\n",
            b"a\r\rb\r",
            b"\xEF\xBB\xBFa\n\n\xEF\xBB\xBFb\n",
            b"a\r\n\r\nb\r\n\x1A",
            b"\xFF\xFEa\0\n\0\n\0b\0",
            b"\0a\0\n\0\n\0b",
        ] {
            assert_eq!(program(saved), b"a\n\nb\n", "{saved:?}");
        }
    }

    #[test]
    fn a_stray_return_does_not_end_a_line() {
        assert_eq!(program(b"# a\rb\nc\n"), b"# a\rb\nc\n");
    }
}
