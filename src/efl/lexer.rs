//! Turns lines into tokens: joins continued lines, and sets comments and blank lines aside.

use std::ops::Range;

use super::names::Names;
use super::options::{Options, Settings};
use super::scan::{count_while, line_length, scan};
use super::token::{Keyword, Kind, Remark, Token};
use crate::macros::Reader;
use crate::source::Origin;

/// Underscores join no token longer than this, which keeps the joining linear.
const MAX_JOINED_LENGTH: usize = 4096;

/// The tokens of some whole procedures.
#[derive(Default)]
pub struct Batch {
    pub tokens: Vec<Token>,
    pub remarks: Vec<Aside>,
    /// The text of the comments.
    text: Vec<u8>,
}

/// A comment or a blank line, and where it stands among the tokens.
pub struct Aside {
    /// The index of the token that follows it.
    pub position: usize,
    pub origin: Origin,
    /// Absent for a blank line.
    comment: Option<Range<usize>>,
    follows_code: bool,
}

impl Batch {
    pub fn remark(&self, aside: &Aside) -> Remark<'_> {
        match aside.comment.clone() {
            None => Remark::Blank,
            Some(range) if aside.follows_code => Remark::Trailing(&self.text[range]),
            Some(range) => Remark::Line(&self.text[range]),
        }
    }

    fn add_comment(&mut self, text: &[u8], follows_code: bool, origin: Origin) {
        let comment = Some(self.text.len()..self.text.len() + text.len());
        self.text.extend_from_slice(text);
        self.remarks.push(Aside { position: self.tokens.len(), origin, comment, follows_code });
    }

    /// Several in a row count as one.
    fn add_blank_line(&mut self, origin: Origin) {
        let position = self.tokens.len();
        if !self
            .remarks
            .last()
            .is_some_and(|last| last.position == position && last.comment.is_none())
        {
            self.remarks.push(Aside { position, origin, comment: None, follows_code: false });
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
        batch.tokens.clear();
        batch.remarks.clear();
        batch.text.clear();
        while !(self.reader.rest().is_empty()
            || batch.tokens.len() >= wanted && ends_procedure(&batch.tokens))
        {
            self.read_line(batch, names);
        }
        // Blank lines at the very end separate nothing.
        batch.remarks.pop_if(|last| last.comment.is_none() && last.position == batch.tokens.len());
        let origin = batch.tokens.last().map_or(self.reader.origin(), |last| last.origin);
        batch.tokens.push(Token { kind: Kind::End, origin });
        true
    }

    fn read_line(&mut self, batch: &mut Batch, names: &mut Names) {
        let first = batch.tokens.len();
        let mut is_blank = true;
        let mut is_continued = false;
        loop {
            if self.read_plain_tokens(&mut batch.tokens, names) {
                (is_blank, is_continued) = (false, false);
            }
            self.skip_blanks();
            let origin = self.reader.origin();
            let rest = self.reader.rest();
            let has_code = batch.tokens.len() > first;
            match rest.first() {
                None | Some(b'\n') => break,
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
                    is_continued = true;
                }
                Some(_) => {
                    let (kind, ends_continued) = self.read_token(names);
                    batch.tokens.push(Token { kind, origin });
                    is_continued = ends_continued;
                }
            }
            is_blank = false;
        }
        let origin = self.reader.origin();
        let is_open = |last: &Token| last.kind != Kind::Newline && !last.kind.continues_line();
        if is_blank {
            batch.add_blank_line(origin);
        }
        if !is_continued && batch.tokens.last().is_some_and(is_open) {
            batch.tokens.push(Token { kind: Kind::Newline, origin });
        }
        self.end_line();
    }

    /// Reads tokens for as long as they need no special care and come from no macro. Returns false if there were none.
    #[inline]
    fn read_plain_tokens(&mut self, tokens: &mut Vec<Token>, names: &mut Names) -> bool {
        let count = tokens.len();
        let (written, start) = self.reader.lines_as_written();
        let (end, rest) = (written.len(), self.reader.rest());
        let mut at = 0;
        while at < end {
            match rest[at] {
                b' ' | b'\t' => at += 1,
                b'\n' | b'#' | b'%' | b'_' | b'\x0C' => break,
                _ => {
                    let (kind, length) = scan(&rest[at..], self.settings.has_dots, names);
                    if rest.get(at + length) == Some(&b'_')
                        || kind == Kind::Keyword(Keyword::Option)
                    {
                        break;
                    }
                    let origin = Origin { column: start.column.saturating_add(at as u32), ..start };
                    tokens.push(Token { kind, origin });
                    at += length;
                }
            }
        }
        self.reader.advance(at);
        tokens.len() > count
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

fn ends_procedure(tokens: &[Token]) -> bool {
    matches!(tokens, [.., end, last] if end.kind == Kind::Keyword(Keyword::End) && last.kind == Kind::Newline)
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
