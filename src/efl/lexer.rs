//! Turns lines into tokens: joins continued lines, and sets comments and blank lines aside.

use bumpalo::Bump;

use super::names::Names;
use super::options::Settings;
use super::scan::{count_while, line_length, scan};
use super::token::{Keyword, Kind, Remark, Token};
use crate::macros::Reader;
use crate::source::Origin;

/// Underscores join no token longer than this, which keeps the joining linear.
const MAX_JOINED_LENGTH: usize = 4096;

/// The tokens of some whole procedures.
#[derive(Default)]
pub struct Batch<'a> {
    pub tokens: Vec<Token>,
    /// Each with the index of the token that follows it.
    pub remarks: Vec<(usize, Remark<'a>, Origin)>,
}

pub struct Lexer<'s> {
    reader: Reader<'s>,
    /// The options as far as they have been read. Only `dots` matters here.
    settings: Settings,
}

impl<'s> Lexer<'s> {
    pub fn new(reader: Reader<'s>, settings: Settings) -> Self {
        Lexer { reader, settings }
    }

    /// Reads up to the first `end` after `wanted` tokens. Returns false if that used up the input.
    pub fn read_batch<'a>(
        &mut self,
        batch: &mut Batch<'a>,
        wanted: usize,
        names: &mut Names,
        arena: &'a Bump,
    ) -> bool {
        let mut has_more = true;
        while has_more && !(batch.tokens.len() >= wanted && ends_procedure(&batch.tokens)) {
            has_more = self.read_line(batch, names, arena);
        }
        let origin = batch.tokens.last().map_or(self.reader.origin(), |last| last.origin);
        batch.tokens.push(Token { kind: Kind::End, origin });
        has_more
    }

    /// Returns false if there was no line left.
    fn read_line<'a>(&mut self, batch: &mut Batch<'a>, names: &mut Names, arena: &'a Bump) -> bool {
        if self.reader.rest().is_empty() {
            return false;
        }
        let first = batch.tokens.len();
        let mut is_blank = true;
        let mut is_continued = false;
        loop {
            self.skip_blanks();
            let origin = self.reader.origin();
            let rest = self.reader.rest();
            let has_code = batch.tokens.len() > first;
            match rest.first() {
                None | Some(b'\n') => break,
                Some(b'#') => {
                    let length = line_length(rest);
                    let text = arena.alloc_slice_copy(rest[1..length].trim_ascii_end());
                    let remark = if has_code { Remark::Trailing(text) } else { Remark::Line(text) };
                    batch.remarks.push((batch.tokens.len(), remark, origin));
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
        let follows_blank = matches!(batch.remarks.last(), Some(&(position, Remark::Blank, _)) if position == first);
        if is_blank && !follows_blank {
            batch.remarks.push((first, Remark::Blank, origin));
        }
        if !is_continued && batch.tokens.last().is_some_and(is_open) {
            batch.tokens.push(Token { kind: Kind::Newline, origin });
        }
        self.end_line();
        true
    }

    fn skip_blanks(&mut self) {
        let length = count_while(self.reader.rest(), |byte| matches!(byte, b' ' | b'\t' | b'\x0C'));
        self.reader.advance(length);
    }

    fn end_line(&mut self) {
        let length = line_length(self.reader.rest());
        self.reader.advance(length);
        if !self.reader.rest().is_empty() {
            self.reader.next_line();
        }
    }

    /// Also says whether the last thing read was an underscore.
    #[inline]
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
