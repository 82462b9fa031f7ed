//! Fixed-form lines, as `%` lines hold them, and how their text is joined for free form.

use super::shape::ends_with_keyword;
use crate::fortran::{is_name_byte, strip_word};

/// Columns 7 to 72.
pub const STATEMENT_FIELD: usize = 66;
const SEQUENCE_FIELD: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Card<'a> {
    Blank,
    Comment(&'a [u8]),
    /// A line for the C preprocessor.
    Directive,
    Initial {
        label: Option<u32>,
        text: &'a [u8],
    },
    Continuation(&'a [u8]),
}

impl<'a> Card<'a> {
    pub fn of(line: &'a [u8]) -> Self {
        let first = line.iter().position(|byte| !byte.is_ascii_whitespace());
        let label_end =
            line.iter().take(5).take_while(|byte| byte.is_ascii_digit() || **byte == b' ').count();
        let digits = line[..label_end].iter().filter(|byte| byte.is_ascii_digit());
        let label = Some(digits.fold(0, |label, digit| label * 10 + u32::from(digit - b'0')))
            .filter(|&label| label > 0);
        match (first.map(|first| (first, line[first])), &line[label_end..]) {
            (None, _) => Card::Blank,
            (Some((0, b'#')), _) => Card::Directive,
            (Some((0, b'c' | b'C' | b'*')), _) => Card::Comment(&line[1..]),
            (Some((column, b'!')), _) if column != 5 => Card::Comment(&line[column + 1..]),
            (_, [b'\t', b'1'..=b'9', text @ ..]) => Card::Continuation(text),
            (_, [b'\t', text @ ..]) => Card::Initial { label, text },
            (_, [b' ' | b'0', text @ ..]) if label_end == 5 => {
                Card::Initial { label, text: without_sequence(text) }
            }
            (_, [_, text @ ..]) if label_end == 5 && label.is_none() => {
                Card::Continuation(without_sequence(text))
            }
            // Not fixed form at all, so its author must be compiling as free form.
            (_, text) => Card::Initial { label, text },
        }
    }

    /// Whether this is a comment only because a statement such as `call` was not indented.
    pub fn is_misplaced_statement(self, line: &[u8]) -> bool {
        let starts = |word: &&str| {
            strip_word(line, word)
                .is_some_and(|rest| rest.is_empty() || rest.len() < line.len() - word.len())
        };
        matches!(self, Card::Comment(_))
            && ["call", "character", "common", "complex", "contains", "continue"].iter().any(starts)
    }
}

fn without_sequence(text: &[u8]) -> &[u8] {
    let text = text.trim_ascii_end();
    let is_number = |field: &[u8]| {
        field.last().is_some_and(u8::is_ascii_digit)
            && field.iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b' ')
    };
    if text.len() == STATEMENT_FIELD + SEQUENCE_FIELD && is_number(&text[STATEMENT_FIELD..]) {
        &text[..STATEMENT_FIELD]
    } else {
        text
    }
}

/// A statement being put together from its cards, in the tree's form of text.
#[derive(Default)]
pub struct Joined {
    pub text: Vec<u8>,
    /// The comment on the last card.
    pub comment: Option<Vec<u8>>,
    open_quote: Option<u8>,
    /// How many characters a Hollerith constant still counts.
    open_count: usize,
    /// How many blanks the last card stands for, beyond its text.
    padding: usize,
    /// Whether the last card ended with free form's `&`.
    pub asks_for_more: bool,
}

impl Joined {
    pub fn add(&mut self, card: &[u8]) {
        let mut rest = card;
        if std::mem::take(&mut self.asks_for_more) {
            rest = rest.trim_ascii_start();
            rest = rest.strip_prefix(b"&").unwrap_or(rest);
            self.padding = 0;
        }
        if self.open_quote.is_some() || self.open_count > 0 {
            let blanks = if self.open_quote.is_some() {
                self.padding
            } else {
                self.padding.min(self.open_count)
            };
            self.text.extend(std::iter::repeat_n(b' ', blanks));
            self.open_count = self.open_count.saturating_sub(blanks);
        } else if !self.text.is_empty() {
            self.separate(rest);
        }
        if self.open_quote.is_none() && self.open_count == 0 {
            rest = rest.trim_ascii_start();
        }
        self.padding = STATEMENT_FIELD.saturating_sub(card.len());
        self.copy(rest);
    }

    /// Blanks mean nothing in fixed form, so a token may run over from one card to the next.
    fn separate(&mut self, next: &[u8]) {
        let (last, first) = (
            self.text[self.text.len() - 1],
            next.trim_ascii_start().first().copied().unwrap_or(b' '),
        );
        let is_word = |byte: u8| is_name_byte(byte) || byte == b'.';
        let is_one_token = match (last, first) {
            _ if is_word(last) && is_word(first) => !ends_with_keyword(&self.text),
            (b'*', b'*')
            | (b'/' | b'(', b'/')
            | (b'/', b')')
            | (b':', b':')
            | (b'=' | b'<' | b'>' | b'/', b'=' | b'>') => true,
            (b'\'' | b'"', _) => first == last && self.padding == 0,
            (b'e' | b'E' | b'd' | b'D', b'+' | b'-') | (b'+' | b'-', b'0'..=b'9') => true,
            _ => false,
        };
        if !is_one_token {
            self.text.extend(
                self.comment
                    .take()
                    .into_iter()
                    .flat_map(|comment| [b'\r'].into_iter().chain(comment)),
            );
            self.text.push(b'\n');
        }
    }

    fn copy(&mut self, card: &[u8]) {
        let mut literal_end = self.text.len();
        for (at, &byte) in card.iter().enumerate() {
            let is_literal = self.open_count > 0 || self.open_quote.is_some();
            match (self.open_quote, byte) {
                _ if self.open_count > 0 => self.open_count -= 1,
                (Some(quote), _) => self.open_quote = (byte != quote).then_some(quote),
                (None, b'!') => {
                    self.comment = Some(card[at + 1..].to_vec());
                    break;
                }
                (None, b'"' | b'\'') => self.open_quote = Some(byte),
                (None, b'h' | b'H') => self.open_count = hollerith_count(&self.text),
                _ => {}
            }
            self.text.push(if matches!(byte, b'\r' | 0) || (byte == b'\t' && !is_literal) {
                b' '
            } else {
                byte
            });
            literal_end = if is_literal { self.text.len() } else { literal_end };
        }
        self.text.truncate(self.text.trim_ascii_end().len().max(literal_end));
        if self.text.len() > literal_end && self.text.pop_if(|last| *last == b'&').is_some() {
            self.text.truncate(self.text.trim_ascii_end().len().max(literal_end));
            self.asks_for_more = true;
        }
    }
}

/// The count before an `h`, if it can be one: `real*8 h` declares a variable.
fn hollerith_count(before: &[u8]) -> usize {
    let digits = crate::macros::syntax::radix_before(before).unwrap_or_default();
    let is_length = matches!(before[..before.len() - digits.len()], [.., letter, b'*'] if letter.is_ascii_alphabetic());
    str::from_utf8(digits)
        .ok()
        .and_then(|digits| digits.parse().ok())
        .filter(|_| !is_length)
        .unwrap_or(0)
}
