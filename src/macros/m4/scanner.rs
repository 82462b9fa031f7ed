//! The fast paths: everything that can be recognised within the top frame alone.
//!
//! Text that means nothing is copied a run at a time. A token that may reach into the next frame,
//! or that starts like a long delimiter, is left for `tokens`.

use super::call::Expander;
use super::delimiters::{Class, Delimiters};
use super::machine::{Definition, Machine};
use super::reader::{Kind, Tag};
use super::search::{append, closing_quote, find_byte, is_word_byte, word_end};
use crate::macros::input::Frame;
use crate::macros::table::{NameId, Table};

/// Why a scan ended.
pub enum Stop {
    /// It has read the name of a macro that is to be called.
    Name {
        name: NameId,
        has_arguments: bool,
    },
    /// It has read the parenthesis that closes the innermost call.
    Close,
    /// The next token needs the whole of the rules.
    Token,
    EndOfFrame,
}

impl Expander<'_> {
    /// Copies text to the output.
    #[inline(always)]
    pub fn scan_text(&mut self) -> Stop {
        let Machine { reader, delimiters, table, output, files, .. } = &mut self.machine;
        let Some((Frame { text, position, tag }, below)) =
            reader.stack.frames_mut().split_last_mut()
        else {
            return Stop::EndOfFrame;
        };
        let text = &text[..];
        let below = if tag.kind == Kind::Text { &*below } else { &[] };
        let is_syncing = output.is_syncing();
        let mut write = |token: usize, bytes: &[u8]| {
            output.write_token(bytes, files, || tag.locate(text, token + 1));
        };
        let (mut start, mut at) = (*position, *position);
        let (stop, next) = loop {
            let Some(&byte) = text.get(at) else { break (Stop::EndOfFrame, at) };
            match delimiters.in_text[usize::from(byte)] {
                Class::Word => match read_word(text, at, below, table, delimiters) {
                    Ok(end) => at = end,
                    Err(stop) => break stop,
                },
                Class::Quote => {
                    let Ok(end) = closing_quote(text, at + 1, delimiters.quote_bytes, 1) else {
                        break (Stop::Token, at);
                    };
                    if start < at {
                        write(start, &text[start..at]);
                    }
                    write(at, &text[at + 1..end]);
                    (start, at) = (end + 1, end + 1);
                }
                class @ (Class::Comment | Class::Newline) => {
                    let is_newline = class == Class::Newline;
                    let end = if is_newline {
                        Some(at)
                    } else {
                        find_byte(text, at + 1, delimiters.comment_end)
                    };
                    let Some(end) = end else { break (Stop::Token, at) };
                    at = end + 1;
                    if is_syncing {
                        write(start, &text[start..at]);
                        start = at;
                    }
                }
                Class::Unsure => break (Stop::Token, at),
                _ => at += 1,
            }
        };
        if start < at {
            write(start, &text[start..at]);
        }
        *position = next;
        stop
    }

    /// Copies text to the arguments of the innermost call.
    #[inline(always)]
    pub fn scan_arguments(&mut self) -> Stop {
        let Machine { reader, delimiters, table, .. } = &mut self.machine;
        let collector = &mut self.collector;
        let Some((Frame { text, position, tag }, below)) =
            reader.stack.frames_mut().split_last_mut()
        else {
            return Stop::EndOfFrame;
        };
        let text = &text[..];
        let below = if tag.kind == Kind::Text { &*below } else { &[] };
        let mut at = *position;
        if collector.is_at_start {
            (at, collector.is_at_start) = skip_spaces(text, at, delimiters);
        }
        let mut start = at;
        let (stop, next) = loop {
            let Some(&byte) = text.get(at) else { break (Stop::EndOfFrame, at) };
            match delimiters.in_arguments[usize::from(byte)] {
                Class::Word => match read_word(text, at, below, table, delimiters) {
                    Ok(end) => at = end,
                    Err(stop) => break stop,
                },
                Class::Quote => {
                    let Ok(end) = closing_quote(text, at + 1, delimiters.quote_bytes, 1) else {
                        break (Stop::Token, at);
                    };
                    append(&mut collector.text, text, start, at);
                    append(&mut collector.text, text, at + 1, end);
                    (start, at) = (end + 1, end + 1);
                }
                Class::Comment => match find_byte(text, at + 1, delimiters.comment_end) {
                    Some(end) => at = end + 1,
                    None => break (Stop::Token, at),
                },
                Class::Comma if collector.current().depth == 0 => {
                    append(&mut collector.text, text, start, at);
                    collector.end_argument();
                    collector.begin_argument(tag.locate(text, at + 1));
                    (at, collector.is_at_start) = skip_spaces(text, at + 1, delimiters);
                    start = at;
                }
                Class::Close if collector.current().depth == 0 => break (Stop::Close, at + 1),
                Class::Close => {
                    collector.current().depth -= 1;
                    at += 1;
                }
                Class::Open => {
                    collector.current().depth += 1;
                    at += 1;
                }
                Class::Unsure => break (Stop::Token, at),
                _ => at += 1,
            }
        };
        append(&mut collector.text, text, start, at);
        *position = next;
        stop
    }
}

/// The end of the word at `start` if it is plain text, or else why and where the scan must stop.
/// `below` holds the frames that follow on from `text`.
#[inline(always)]
fn read_word(
    text: &[u8],
    start: usize,
    below: &[Frame<Tag>],
    table: &Table<Definition>,
    delimiters: &Delimiters,
) -> Result<usize, (Stop, usize)> {
    let end = word_end(text, start);
    let beyond = || below.last()?.rest().first().filter(|&&byte| !is_word_byte(byte));
    let Some(&next) = text.get(end).or_else(beyond) else { return Err((Stop::Token, start)) };
    let Some((name, definition)) = table.find(&text[start..end]) else { return Ok(end) };
    let has_arguments = next == b'(';
    if has_arguments && delimiters.in_arguments[usize::from(next)] != Class::Open {
        Err((Stop::Token, start))
    } else if has_arguments || !definition.needs_arguments() {
        Err((Stop::Name { name, has_arguments }, end))
    } else {
        Ok(end)
    }
}

/// The end of the white space at `at`, and whether more might follow.
#[inline(always)]
fn skip_spaces(text: &[u8], mut at: usize, delimiters: &Delimiters) -> (usize, bool) {
    loop {
        match text.get(at).map(|&byte| delimiters.in_arguments[usize::from(byte)]) {
            Some(Class::Space) => at += 1,
            class => return (at, matches!(class, None | Some(Class::Unsure))),
        }
    }
}
