//! Recognises a deck of punched cards, and drops its sequence fields.

use std::rc::Rc;

use crate::source::{File, first_character};

const TEXT_COLUMNS: usize = 72;
const FIELD_COLUMNS: usize = 8;

/// The file without columns 73 and beyond, if it is a deck or `is_forced` says so.
pub fn strip_sequence_fields(file: File, is_forced: bool) -> File {
    if !is_forced && !is_deck(&file.text) {
        return file;
    }
    let mut text = Vec::with_capacity(file.text.len());
    for line in lines(&file.text) {
        text.extend_from_slice(split_card(line).0);
        text.push(b'\n');
    }
    File { text: Rc::new(text), ..file }
}

/// In a deck, most cards have a sequence field, and nothing else lies past column 72.
fn is_deck(text: &[u8]) -> bool {
    let (mut numbered, mut plain) = (0, 0);
    for line in lines(text).map(<[u8]>::trim_ascii_end).filter(|line| !line.is_empty()) {
        match split_card(line) {
            (_, []) => plain += 1,
            (text, field) if is_sequence_field(text, field) => numbered += 1,
            _ => return false,
        }
    }
    numbered > plain
}

/// A field fills its columns, or stands apart from the text.
fn is_sequence_field(text: &[u8], field: &[u8]) -> bool {
    let is_allowed = |byte: &u8| byte.is_ascii_alphanumeric() || b" $#@_-.".contains(byte);
    (field.len() == FIELD_COLUMNS || field.len() < FIELD_COLUMNS && text.ends_with(b" "))
        && field.iter().all(is_allowed)
        && field.iter().any(u8::is_ascii_digit)
}

/// A column holds a character, and `¬` may take two bytes.
fn split_card(line: &[u8]) -> (&[u8], &[u8]) {
    if line.len() <= TEXT_COLUMNS {
        return (line, &[]);
    }
    let mut end = 0;
    for _ in 0..TEXT_COLUMNS {
        if end < line.len() {
            end += first_character(&line[end..]).1;
        }
    }
    line.split_at(end)
}

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut start = 0;
    memchr::memchr_iter(b'\n', text).map(move |end| {
        let line = &text[start..end];
        start = end + 1;
        line
    })
}
