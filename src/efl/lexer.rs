//! Turns lines into tokens: joins continued lines, and sets comments and blank lines aside.

use super::batch::Batch;
use super::names::Names;
use super::options::{Options, Settings};
use super::scan::{count_while, punctuation, scan, scan_number, scan_word};
use super::token::{Keyword, Kind, Token};
use crate::macros::Reader;
use crate::macros::syntax::line_length;
use crate::source::Origin;

/// Underscores join no token longer than this, which keeps the joining linear.
const MAX_JOINED_LENGTH: usize = 4096;

/// What has been met on the line that is being read.
struct Line {
    /// The position of its first token.
    start: usize,
    is_blank: bool,
    /// Whether the last thing on it, apart from a comment, is an underscore.
    is_continued: bool,
}

impl Line {
    fn begin(batch: &Batch) -> Line {
        Line { start: batch.tokens.len(), is_blank: true, is_continued: false }
    }

    #[inline(always)]
    fn add(&mut self, token: Token, batch: &mut Batch) {
        batch.tokens.push(token);
        (self.is_blank, self.is_continued) = (false, false);
    }

    #[inline(always)]
    fn end(&self, batch: &mut Batch, origin: Origin) {
        if self.is_blank {
            batch.add_blank_line(origin);
        }
        let is_open = |last: &Token| last.kind != Kind::Newline && !last.kind.continues_line();
        if !self.is_continued && batch.tokens.last().is_some_and(is_open) {
            batch.tokens.push(Token { kind: Kind::Newline, origin });
        }
    }
}

pub struct Lexer<'s> {
    reader: Reader<'s>,
    /// The options as far as they have been read. Only `dots` matters here.
    settings: Settings,
    drops_comments: bool,
}

impl<'s> Lexer<'s> {
    pub fn new(reader: Reader<'s>, options: &Options) -> Self {
        Lexer { reader, settings: options.settings.clone(), drops_comments: options.drops_comments }
    }

    /// Reads up to the first `end` after `wanted` tokens. Returns false if there was nothing left.
    pub fn read_batch(&mut self, batch: &mut Batch, wanted: usize, names: &mut Names) -> bool {
        if self.reader.rest().is_empty() {
            return false;
        }
        batch.clear();
        while !(self.reader.rest().is_empty()
            || batch.tokens.len() >= wanted && batch.ends_procedure())
        {
            self.read_lines(batch, names);
        }
        batch.finish(self.reader.origin());
        true
    }

    /// Reads one line or more, but none after an `end`.
    fn read_lines(&mut self, batch: &mut Batch, names: &mut Names) {
        let mut line = Line::begin(batch);
        loop {
            self.read_plain_text(batch, &mut line, names);
            self.skip_blanks();
            let origin = self.reader.origin();
            let rest = self.reader.rest();
            let has_code = batch.tokens.len() > line.start;
            match rest.first() {
                None | Some(b'\n') => {
                    line.end(batch, origin);
                    return self.end_line();
                }
                Some(b'#') => {
                    let length = line_length(rest);
                    if !self.drops_comments {
                        batch.add_comment(rest[1..length].trim_ascii_end(), has_code, origin);
                    }
                    self.reader.advance(length);
                }
                Some(b'%') if !has_code => {
                    let length = line_length(rest);
                    let kind = Kind::Escape(names.intern(rest[1..length].trim_ascii_end()));
                    batch.tokens.push(Token { kind, origin });
                    self.reader.advance(length);
                }
                Some(b'_') => {
                    self.reader.advance(1);
                    line.is_continued = true;
                }
                Some(_) => {
                    let (kind, ends_continued) = self.read_token(names);
                    if matches!(kind, Kind::Keyword(word) if word.starts_heading()) {
                        batch.headings.push(batch.tokens.len());
                    }
                    batch.tokens.push(Token { kind, origin });
                    line.is_continued = ends_continued;
                }
            }
            line.is_blank = false;
        }
    }

    /// Reads tokens and line ends for as long as they need no special care and come from no macro.
    #[inline(never)]
    fn read_plain_text(&mut self, batch: &mut Batch, line: &mut Line, names: &mut Names) {
        let (written, start) = self.reader.lines_as_written();
        // Within this much, no line or column is too large for an origin.
        let room = u32::MAX - start.line.max(start.column);
        let (end, text) = (written.len().min(room as usize), self.reader.rest());
        let (written, has_dots) = (&text[..end], self.settings.has_dots);
        // A column is `at - margin`. The first line may have begun before `text`, so that wraps.
        let (mut origin, mut margin) = (start, start.column.wrapping_neg());
        let (mut at, mut line_start) = (0, 0);
        while let Some(&byte) = written.get(at) {
            if byte == b' ' {
                at += 1;
                continue;
            }
            origin.column = (at as u32).wrapping_sub(margin);
            if let Some(kind) = punctuation(byte) {
                line.add(Token { kind, origin }, batch);
                at += 1;
                continue;
            }
            let (kind, length) = if byte.is_ascii_alphabetic() {
                match scan_word(&text[at..], names) {
                    (Kind::Keyword(word), _)
                        if word == Keyword::Option || word.starts_heading() =>
                    {
                        break;
                    }
                    word => word,
                }
            } else if byte.is_ascii_digit() {
                scan_number(&text[at..], has_dots, names)
            } else if byte == b'\t' {
                at += 1;
                continue;
            } else if byte == b'\n' && at + 1 < end && !ends_with_end(&batch.tokens) {
                line.end(batch, origin);
                *line = Line::begin(batch);
                (margin, origin.line) = (at as u32, origin.line + 1);
                at += 1;
                line_start = at;
                continue;
            } else if matches!(byte, b'\n' | b'#' | b'%' | b'_' | b'\x0C') {
                break;
            } else {
                scan(&text[at..], has_dots, names)
            };
            if text.get(at + length) == Some(&b'_') {
                break;
            }
            line.add(Token { kind, origin }, batch);
            at += length;
        }
        if line_start > 0 {
            self.reader.advance_lines(line_start - 1, origin.line - 1);
            self.reader.next_line();
        }
        self.reader.advance(at - line_start);
    }

    fn skip_blanks(&mut self) {
        let length = count_while(self.reader.rest(), |byte| matches!(byte, b' ' | b'\t' | b'\x0C'));
        self.reader.advance(length);
    }

    fn end_line(&mut self) {
        if self.reader.rest().first() != Some(&b'\n') {
            self.reader.advance(line_length(self.reader.rest()));
        }
        if !self.reader.rest().is_empty() {
            self.reader.next_line();
        }
    }

    /// Also says whether the last thing read was an underscore.
    fn read_token(&mut self, names: &mut Names) -> (Kind, bool) {
        let rest = self.reader.rest();
        let (mut kind, length) = scan(rest, self.settings.has_dots, names);
        let mut ends_continued = false;
        let is_word =
            matches!(kind, Kind::Name(_) | Kind::Keyword(_) | Kind::Integer(_) | Kind::Real(_));
        if is_word && rest.get(length) == Some(&b'_') {
            let start = rest[..length].to_vec();
            self.reader.advance(length);
            (kind, ends_continued) = self.read_joined(start, kind, names);
        } else {
            self.reader.advance(length);
        }
        if kind == Kind::Keyword(Keyword::Option) {
            kind = self.read_options(names);
        }
        (kind, ends_continued)
    }

    /// Reads the rest of a word or number that underscores divide, perhaps between lines.
    fn read_joined(
        &mut self,
        mut text: Vec<u8>,
        mut kind: Kind,
        names: &mut Names,
    ) -> (Kind, bool) {
        let mut added = 0;
        while self.reader.rest().first() == Some(&b'_') && text.len() < MAX_JOINED_LENGTH {
            self.reader.advance(1);
            if self.is_at_line_end() {
                self.end_line();
                self.skip_blanks();
            }
            let rest = self.reader.rest();
            let known = text.len();
            let is_part = |byte: &u8| byte.is_ascii_alphanumeric() || b".+-".contains(byte);
            text.extend_from_slice(&rest[..count_while(rest, is_part)]);
            let (longer, length) = scan(&text, self.settings.has_dots, names);
            added = length.saturating_sub(known);
            if added > 0 {
                kind = longer;
            }
            text.truncate(known + added);
            self.reader.advance(added);
        }
        (kind, added == 0)
    }

    fn is_at_line_end(&mut self) -> bool {
        let rest = self.reader.rest();
        let blanks = count_while(rest, |byte| matches!(byte, b' ' | b'\t'));
        matches!(rest.get(blanks), None | Some(b'\n' | b'#'))
    }

    /// Reads the text of an `option` statement, whose values are formats and so are not made of tokens.
    fn read_options(&mut self, names: &mut Names) -> Kind {
        let mut text = Vec::new();
        loop {
            let rest = self.reader.rest();
            let length = statement_length(rest);
            text.extend_from_slice(rest[..length].trim_ascii());
            self.reader.advance(length);
            let is_continued = text.pop_if(|last| *last == b'_').is_some() || text.ends_with(b",");
            if !is_continued || !self.is_at_line_end() || self.reader.rest().is_empty() {
                break;
            }
            self.end_line();
        }
        // The checker applies the same text, and reports its faults.
        self.settings.apply_all(&text).ok();
        Kind::Options(names.intern(&text))
    }
}

fn ends_with_end(tokens: &[Token]) -> bool {
    tokens.last().is_some_and(|last| last.kind == Kind::Keyword(Keyword::End))
}

/// The length up to the end of the line, or to a comment, semicolon or closing brace outside quotes.
fn statement_length(text: &[u8]) -> usize {
    let mut quote = None;
    let is_end = |&byte: &u8| {
        match quote {
            Some(open) if byte == open => quote = None,
            None if matches!(byte, b'"' | b'\'') => quote = Some(byte),
            _ => {}
        }
        byte == b'\n' || quote.is_none() && matches!(byte, b'#' | b';' | b'}')
    };
    text.iter().position(is_end).unwrap_or(text.len())
}
