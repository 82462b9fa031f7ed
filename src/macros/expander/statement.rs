//! Tells whether the output has reached a place where a statement can start, which is where directives are live.
//!
//! Few lines ever ask, so the output is read for this only on demand, and only the last few lines of it.

use memchr::memrchr;

use crate::macros::expanded::Placeholder;
use crate::macros::syntax::{Syntax, is_blank, is_dot_word, line_length};

const LOOKBACK: usize = 600;
/// EFL's directives are reserved words, and an open parenthesis continues none of its lines.
const EFL_LOOKBACK: usize = 60;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Place {
    #[default]
    Start,
    /// Before the end of the parentheses that follow `if` or `while`.
    Condition,
    /// Before the colon of a `case`.
    Case,
    Within,
}

#[derive(Clone, Copy, Default)]
pub struct StatementTracker {
    read: usize,
    place: Place,
    depth: usize,
    /// The last byte of code on this line or a continued one.
    last: u8,
    is_print: bool,
    /// Set once the statement is seen to be no `data`, whose last `/` is no operator.
    has_operands: bool,
}

impl StatementTracker {
    pub fn starting_at(offset: usize) -> Self {
        StatementTracker { read: offset, ..Self::default() }
    }

    pub fn is_at_start(&mut self, out: &[u8], syntax: Syntax) -> bool {
        self.read = self.read.min(out.len());
        let lookback = if syntax == Syntax::Efl { EFL_LOOKBACK } else { LOOKBACK };
        let far = out.len().saturating_sub(lookback).max(self.read);
        if let Some(newline) = memrchr(b'\n', &out[self.read..far]) {
            *self = Self::starting_at(self.read + newline + 1);
        }
        while self.read < out.len() {
            self.read += self.step(&out[self.read..], syntax);
        }
        self.place == Place::Start
    }

    /// Carries the state over to the next chunk of output.
    pub fn restart_after(&mut self, out: &[u8], syntax: Syntax) {
        self.is_at_start(out, syntax);
        self.read = 0;
    }

    fn step(&mut self, text: &[u8], syntax: Syntax) -> usize {
        let (byte, at_start) = (text[0], self.place == Place::Start);
        let mut length = 1;
        match byte {
            _ if is_blank(byte) => return 1,
            b'#' => return line_length(text),
            b'%' if at_start => return line_length(text),
            Placeholder::MARK => length = Placeholder::read(text).map_or(1, |(_, length)| length),
            b'\n' if self.is_continued(syntax) => return 1,
            b';' if self.depth > 0 => {}
            b'\n' | b';' | b'{' | b'}' => self.begin(),
            b'[' | b']' | b'0'..=b'9' if at_start => {}
            b'$' if self.depth == 0 && (text.starts_with(b"$)") || text.starts_with(b"$(")) => {
                self.begin();
                length = 2;
            }
            b':' if self.place == Place::Case && self.depth == 0 => self.begin(),
            b'(' => self.depth += 1,
            b')' => {
                self.depth = self.depth.saturating_sub(1);
                if self.depth == 0 && self.place == Place::Condition {
                    self.begin();
                }
            }
            b'.' if let Some(operator) = dot_operator_length(text) => {
                self.last = b'&';
                return operator;
            }
            _ => {
                self.has_operands |= byte == b'=' && self.depth == 0
                    || at_start && ["print", "write"].iter().any(|it| starts_with_word(text, it));
                length = syntax.string_length(text).max(syntax.name_length(text)).max(1);
                if at_start {
                    self.place = place_after(&text[..length]);
                }
                self.is_print = at_start && text[..length].eq_ignore_ascii_case(b"print")
                    || self.is_print && byte == b'*';
            }
        }
        self.last = text[length - 1];
        length
    }

    fn begin(&mut self) {
        (self.place, self.depth, self.has_operands) = (Place::Start, 0, false);
    }

    fn is_continued(&self, syntax: Syntax) -> bool {
        let operators: &[u8] = if syntax == Syntax::Swt { b",_" } else { b",_=+-*|&<>!^~" };
        let divides = self.last == b'/' && self.has_operands && syntax == Syntax::Ratfor;
        self.place != Place::Start
            && (self.depth > 0 || divides || operators.contains(&self.last) && !self.is_print)
    }
}

fn starts_with_word(text: &[u8], word: &str) -> bool {
    text[..Syntax::Ratfor.name_length(text)].eq_ignore_ascii_case(word.as_bytes())
}

/// The length of the operator, such as `.and.`, that `text` starts with.
fn dot_operator_length(text: &[u8]) -> Option<usize> {
    let word = &text[1..][..Syntax::Ratfor.name_length(&text[1..])];
    let is_operator = is_dot_word(word) && !matches!(word[0] | 0x20, b't' | b'f');
    (is_operator && text.get(word.len() + 1) == Some(&b'.')).then_some(word.len() + 2)
}

fn place_after(word: &[u8]) -> Place {
    let is = |keywords: &[&str]| {
        keywords.iter().any(|keyword| word.eq_ignore_ascii_case(keyword.as_bytes()))
    };
    if is(&["else", "repeat", "ifany"]) {
        Place::Start
    } else if is(&["if", "elseif", "while", "for", "until", "when"]) {
        Place::Condition
    } else if is(&["case", "default"]) {
        Place::Case
    } else {
        Place::Within
    }
}
