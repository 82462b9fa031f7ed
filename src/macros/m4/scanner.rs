//! The fast paths: everything that can be recognised within the top frame alone.
//!
//! Text that means nothing is copied a run at a time. A token that may reach into the next frame,
//! or that starts like a long delimiter, is left for `tokens`.
//!
//! Rare paths are kept out of line. Inlined, their loads are hoisted into the start of every scan.

use std::ops::Range;

use super::call::Expander;
use super::collector::{Call, Collector};
use super::delimiters::{Class, Classes, Delimiters};
use super::files::Files;
use super::machine::{Definition, Machine};
use super::output::Output;
use super::reader::{Kind, Tag};
use super::search::{append, find_byte, is_word_byte, skip_plain, word_end};
use crate::macros::input::Frame;
use crate::macros::table::{NameId, Table};

/// Why a scan ended.
#[derive(Clone, Copy)]
pub enum Stop {
    /// It has read the name of a macro that is to be called without arguments.
    Name(NameId),
    /// It has read the name of a macro, and the parenthesis that opens its arguments is next.
    NameBeforeOpen(NameId),
    /// It has read the parenthesis that closes the innermost call.
    Close,
    /// The next token needs the whole of the rules.
    Token,
    EndOfFrame,
}

impl Expander<'_> {
    /// Copies text to the output.
    #[inline(never)]
    pub fn scan_text(&mut self) -> Stop {
        let Machine { reader, delimiters, table, output, files, .. } = &mut self.machine;
        let Some((frame, below)) = reader.stack.frames_mut().split_last_mut() else {
            return Stop::EndOfFrame;
        };
        let (mut start, mut at) = (frame.position, frame.position);
        let (stop, next) = loop {
            let text = &frame.text[..];
            let class = classify(text, at, &delimiters.in_text);
            if class == Class::Word {
                match read_word(frame, at, below, table, delimiters) {
                    // One word that is no macro suggests more of them.
                    Ok(end) => {
                        let skip = |stops| skip_plain(text, end, stops, |it| table.may_hold(it));
                        at = delimiters.text_stops.as_ref().map_or(end, skip);
                    }
                    Err(stop) => break stop,
                }
            } else if class <= Class::Space {
                at += 1;
            } else if class == Class::Quote
                && let Ok(end) = delimiters.quote_finder.find_close(text, at + 1, 1)
            {
                if start < at {
                    write(frame, start..at, start, output, files);
                }
                write(frame, at + 1..end, at, output, files);
                (start, at) = (end + 1, end + 1);
            } else if let Some(last) = last_of_line(text, at, class, delimiters) {
                at = last + 1;
                if output.is_syncing() {
                    write(frame, start..at, start, output, files);
                    start = at;
                }
            } else {
                break (stop_at(frame, at), at);
            }
        };
        if start < at {
            write(frame, start..at, start, output, files);
        }
        frame.position = next;
        stop
    }

    /// Copies text to the arguments of the innermost call.
    #[inline(always)]
    pub fn scan_arguments(&mut self) -> Stop {
        let Machine { reader, delimiters, table, .. } = &mut self.machine;
        let Collector { calls, text: gathered, arguments, is_at_start, .. } = &mut self.collector;
        let (Some((frame, below)), Some(Call { current, .. })) =
            (reader.stack.frames_mut().split_last_mut(), calls.last_mut())
        else {
            return Stop::EndOfFrame;
        };
        let (classes, mut at) = (&delimiters.in_arguments, frame.position);
        let (stop, next) = loop {
            let text = &frame.text[..];
            if *is_at_start {
                at = skip_spaces(text, at, classes);
                *is_at_start = classify(text, at, classes) == Class::Unsure;
            }
            while classify(text, at, classes) == Class::Quote
                && let Ok(end) = delimiters.quote_finder.find_close(text, at + 1, 1)
            {
                append(gathered, text, at + 1, end);
                at = end + 1;
            }
            let class = classify(text, at, classes);
            if class == Class::Comma && current.depth == 0 {
                at += 1;
                arguments.push(current.start..gathered.len());
                (current.start, current.location) = (gathered.len(), frame.tag.locate(text, at));
                *is_at_start = true;
                continue;
            } else if class == Class::Close && current.depth == 0 {
                break (Stop::Close, at + 1);
            }
            let end = match class {
                Class::Word => match read_word(frame, at, below, table, delimiters) {
                    Ok(end) => end,
                    Err(stop) => break stop,
                },
                _ if class < Class::Word => pass_punctuation(text, at, classes, &mut current.depth),
                _ => match last_of_line(text, at, class, delimiters) {
                    Some(last) => last + 1,
                    None => break (stop_at(frame, at), at),
                },
            };
            append(gathered, text, at, end);
            at = end;
        };
        frame.position = next;
        stop
    }
}

/// The padding is `Unsure`, like any NUL, so the loops need no other test for the end.
#[inline(always)]
fn classify(text: &[u8], at: usize, classes: &Classes) -> Class {
    text.get(at).map_or(Class::Unsure, |&byte| classes[usize::from(byte)])
}

#[inline(always)]
fn stop_at(frame: &Frame<Tag>, at: usize) -> Stop {
    if at == frame.tag.end { Stop::EndOfFrame } else { Stop::Token }
}

#[inline(always)]
fn skip_spaces(text: &[u8], mut at: usize, classes: &Classes) -> usize {
    // One space or none is the usual case, and takes no branch.
    at += usize::from(classify(text, at, classes) == Class::Space);
    while classify(text, at, classes) == Class::Space {
        at += 1;
    }
    at
}

/// Steps over a byte that does not end the argument, and the plain ones after it.
#[inline(always)]
fn pass_punctuation(text: &[u8], mut at: usize, classes: &Classes, depth: &mut u32) -> usize {
    let class = classify(text, at, classes);
    *depth = *depth + u32::from(class == Class::Open) - u32::from(class == Class::Close);
    at += 1;
    while classify(text, at, classes) <= Class::Space {
        at += 1;
    }
    at
}

/// The last byte of the comment or the counted newline at `at`, if it is one and ends in this text.
#[inline(always)]
fn last_of_line(text: &[u8], at: usize, class: Class, delimiters: &Delimiters) -> Option<usize> {
    match class {
        Class::Newline => Some(at),
        Class::Comment => find_byte(text, at + 1, delimiters.comment_end),
        _ => None,
    }
}

/// The end of the word at `start` if it is plain text, or else why and where the scan must stop.
#[inline(always)]
fn read_word(
    frame: &Frame<Tag>,
    start: usize,
    below: &[Frame<Tag>],
    table: &Table<Definition>,
    delimiters: &Delimiters,
) -> Result<usize, (Stop, usize)> {
    let end = word_end(&frame.text, start);
    let next = if end < frame.tag.end { Some(frame.text[end]) } else { byte_after(frame, below) };
    let Some(next) = next else { return Err((Stop::Token, start)) };
    match look_up(table, &frame.text[start..end], next == b'(') {
        None => Ok(end),
        Some(name) if next != b'(' => Err((Stop::Name(name), end)),
        Some(name) if delimiters.in_arguments[usize::from(next)] == Class::Open => {
            Err((Stop::NameBeforeOpen(name), end))
        }
        Some(_) => Err((Stop::Token, start)),
    }
}

/// The byte that follows a frame, if it is at hand and does not carry on a word.
#[inline(never)]
fn byte_after(frame: &Frame<Tag>, below: &[Frame<Tag>]) -> Option<u8> {
    let next = *below.last()?.unread().first()?;
    (frame.tag.kind == Kind::Text && !is_word_byte(next)).then_some(next)
}

#[inline(never)]
fn look_up(table: &Table<Definition>, word: &[u8], has_arguments: bool) -> Option<NameId> {
    let (name, definition) = table.find(word)?;
    (has_arguments || !definition.needs_arguments()).then_some(name)
}

/// Writes a part of the frame's text, which came from the token that starts at `token`.
#[inline(never)]
fn write(
    frame: &mut Frame<Tag>,
    part: Range<usize>,
    token: usize,
    output: &mut Output,
    files: &Files,
) {
    output.write_token(&frame.text, part, files, || frame.tag.locate(&frame.text, token + 1));
}
