//! Reads one batch of tokens and comments from one file.

use memchr::{memchr, memchr2};

use super::constant::{is_letter, is_name_part, literal, number, plain_integer};
use super::modes::Type;
use super::names::{ByName, Name, Names, SHORT};
use super::text::Excerpt;
use super::token::{Batch, Kind, Remark, RemarkKind, Token, Word};
use crate::macros::syntax::line_length;
use crate::source::{Origin, Sources, describe_stray, first_character};

/// A chain of ELSEIFs needs no semicolon. Past this many tokens it gets one, which keeps batches small.
const LONG_BATCH: usize = 1000;

const STRAY_PERIOD: &str = "a period may stand only in a number; FLEX writes Fortran's dotted words \
                            as `=`, `¬=`, `<`, `<=`, `>`, `>=`, `&`, `|`, `¬`, TRUE and FALSE";

/// What a byte may start.
#[derive(Clone, Copy)]
enum Start {
    Name,
    Digit,
    Open,
    Close,
    Comma,
    Colon,
    Semicolon,
    Other,
}

const STARTS: [Start; 256] = {
    let (mut table, mut byte) = ([Start::Other; 256], 0_u8);
    while byte.is_ascii() {
        table[byte as usize] = match byte {
            _ if is_letter(byte) => Start::Name,
            b'0'..=b'9' => Start::Digit,
            b'(' => Start::Open,
            b')' => Start::Close,
            b',' => Start::Comma,
            b':' => Start::Colon,
            b';' => Start::Semicolon,
            _ => Start::Other,
        };
        byte += 1;
    }
    table
};

/// How far a file has been read.
#[derive(Clone, Copy)]
pub struct Place {
    offset: usize,
    /// Where the current line starts, as an origin and as an offset.
    line: Origin,
    line_start: usize,
    line_has_code: bool,
    line_has_comment: bool,
}

impl Place {
    /// The start of a line.
    pub fn new(line: Origin, offset: usize) -> Self {
        Place { offset, line, line_start: offset, line_has_code: false, line_has_comment: false }
    }
}

pub struct Lexer<'a> {
    pub text: &'a [u8],
    pub place: &'a mut Place,
    pub words: &'a ByName<Option<Word>>,
    pub sources: &'a Sources,
    pub names: &'a mut Names,
    pub batch: &'a mut Batch,
}

impl<'a> Lexer<'a> {
    /// Returns false if the file ended.
    ///
    /// The commonest tokens are read here, with the offset in a local variable. All else goes by the place.
    pub fn read_batch(&mut self) -> bool {
        let (text, mut at) = (self.text, self.place.offset);
        while let Some(&byte) = text.get(at) {
            if byte == b' ' {
                at += 1;
                continue;
            }
            let rest = &text[at..];
            at = match STARTS[usize::from(byte)] {
                Start::Name => {
                    let (name, length) = self.read_name(rest);
                    match self.words[name] {
                        Some(word) if self.stops_at(word, at, length) => return true,
                        Some(word) => self.add(Kind::Word(word), at, length),
                        None => self.add(Kind::Name(name), at, length),
                    }
                }
                Start::Digit if let Some(length) = plain_integer(rest) => {
                    let digits = self.batch.text.add_excerpt(Excerpt::start_of(rest, length));
                    self.add(Kind::Constant(Type::Integer4, digits), at, length)
                }
                Start::Open => self.add(Kind::Open, at, 1),
                Start::Close => self.add(Kind::Close, at, 1),
                Start::Comma => self.add(Kind::Comma, at, 1),
                Start::Colon if rest.starts_with(b":=") => {
                    self.add(Kind::Symbol(Name::BECOMES), at, 2)
                }
                Start::Colon => self.add(Kind::Colon, at, 1),
                Start::Semicolon => {
                    self.place.offset = self.add(Kind::Semicolon, at, 1);
                    return true;
                }
                Start::Digit | Start::Other => {
                    self.place.offset = at;
                    self.read_other(rest);
                    self.place.offset
                }
            };
        }
        self.place.offset = at;
        let origin = self.batch.tokens.last().map_or(self.origin(), |token| token.origin);
        self.batch.tokens.push(Token { kind: Kind::Semicolon, origin });
        false
    }

    /// Adds the token that starts at an offset, and returns the offset of its end.
    #[inline(always)]
    fn add(&mut self, kind: Kind, at: usize, length: usize) -> usize {
        self.batch.tokens.push(Token { kind, origin: self.origin_of(at) });
        self.place.line_has_code = true;
        at + length
    }

    /// Ends the batch if a word does that as a semicolon would. A COMMENT does, and is read.
    #[inline]
    fn stops_at(&mut self, word: Word, at: usize, length: usize) -> bool {
        if word != Word::Comment && (self.batch.tokens.len() < LONG_BATCH || !word.ends_series()) {
            return false;
        }
        self.place.offset = at;
        let origin = self.origin();
        if word == Word::Comment {
            self.place.offset += length;
            self.read_comment_statement(origin);
        }
        self.batch.tokens.push(Token { kind: Kind::Semicolon, origin });
        true
    }

    fn origin(&self) -> Origin {
        self.origin_of(self.place.offset)
    }

    fn origin_of(&self, offset: usize) -> Origin {
        Origin { column: (offset - self.place.line_start + 1) as u32, ..self.place.line }
    }

    fn rest(&self) -> &'a [u8] {
        &self.text[self.place.offset..]
    }

    fn rest_of_line(&self) -> &'a [u8] {
        let rest = self.rest();
        &rest[..line_length(rest)]
    }

    fn end_line(&mut self) {
        if !self.place.line_has_code && !self.place.line_has_comment {
            self.add_remark(RemarkKind::Blank);
        }
        let next = Origin { line: self.place.line.line + 1, ..self.place.line };
        *self.place = Place::new(next, self.place.offset + 1);
    }

    /// Reads whatever `read_batch` does not.
    #[inline]
    fn read_other(&mut self, rest: &[u8]) {
        let (kind, length) = match *rest {
            [b'\n', ..] => return self.end_line(),
            [b'\t' | b'\x0C', ..] => return self.place.offset += 1,
            [b'%', ..] => return self.read_card_comment(),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => self.read_number(),
            [b'.', ..] => (self.fault(STRAY_PERIOD), 1),
            [b'\'' | b'"', ..] => self.read_literal(),
            [b'*', b'*', ..] | [b'/', b'/', ..] | [b'|', b'|', ..] => self.read_symbol(rest, 2),
            [b'<' | b'>', b'=', ..] | [b'-', b'>', ..] => self.read_symbol(rest, 2),
            [b'=' | b'+' | b'-' | b'*' | b'/' | b'<' | b'>' | b'|' | b'&' | b'!' | b'?', ..] => {
                self.read_symbol(rest, 1)
            }
            _ => self.read_rare(),
        };
        self.place.offset = self.add(kind, self.place.offset, length);
    }

    #[inline(always)]
    fn read_symbol(&mut self, rest: &[u8], length: usize) -> (Kind, usize) {
        let name = match rest.first_chunk() {
            Some(chunk) => self.names.intern_short(chunk, length),
            None => self.names.intern(&rest[..length]),
        };
        (Kind::Symbol(name), length)
    }

    #[inline(always)]
    fn read_name(&mut self, rest: &[u8]) -> (Name, usize) {
        if let Some([chunk @ .., after]) = rest.first_chunk::<{ SHORT + 1 }>()
            && let Some(length) = (1..SHORT)
                .find(|&at| !is_name_part(chunk[at]))
                .or_else(|| (!is_name_part(*after)).then_some(SHORT))
        {
            return (self.names.intern_short(chunk, length), length);
        }
        let length = rest.iter().take_while(|&&byte| is_name_part(byte)).count();
        (self.names.intern(&rest[..length]), length)
    }

    #[inline(never)]
    fn read_number(&mut self) -> (Kind, usize) {
        let rest = self.rest();
        let (after, (spelling, kind)) = number(rest).expect("every part of a number is optional");
        let kind = match kind {
            Ok(kind) => Kind::Constant(kind, self.batch.text.add(spelling)),
            Err(message) => self.fault(message),
        };
        (kind, rest.len() - after.len())
    }

    fn read_literal(&mut self) -> (Kind, usize) {
        let start = self.batch.text.end();
        match literal(self.rest(), &mut self.batch.text) {
            (length, Some(message)) => (self.fault(message), length),
            (length, None) => (Kind::Constant(Type::String, self.batch.text.since(start)), length),
        }
    }

    /// Reads an operator that has more than one encoding, or a stray character.
    fn read_rare(&mut self) -> (Kind, usize) {
        let rest = self.rest();
        let (first, width) = first_character(rest);
        let (spelling, length) = match (first, rest.get(width)) {
            ('¬' | '~' | '^', Some(b'=')) => ("¬=", width + 1),
            ('¬' | '~' | '^', Some(b'<')) => ("¬<", width + 1),
            ('¬' | '~' | '^', Some(b'>')) => ("¬>", width + 1),
            ('¬' | '~' | '^', _) => ("¬", width),
            ('¢', _) => ("¢", width),
            _ => {
                let (message, length) = describe_stray(rest);
                return (self.fault(&message), length);
            }
        };
        (Kind::Symbol(self.names.intern(spelling.as_bytes())), length)
    }

    fn fault(&mut self, message: &str) -> Kind {
        Kind::Fault(self.batch.text.add(message.as_bytes()))
    }

    fn read_card_comment(&mut self) {
        let line = self.rest_of_line();
        self.add_comment(&line[1..]);
        self.place.offset += line.len();
    }

    /// Reads what follows the word `COMMENT`, up to and including its semicolon.
    fn read_comment_statement(&mut self, origin: Origin) {
        let mut is_first = true;
        while !self.rest().is_empty() {
            let end = self.find_comment_end();
            let text = end.map_or_else(|| self.rest_of_line(), |end| &self.rest()[..end]);
            if !text.trim_ascii().is_empty() || !is_first && end.is_none() {
                self.add_comment(text);
            }
            self.place.line_has_comment = true;
            self.place.offset += text.len();
            if end.is_some() {
                self.place.offset += 1;
                return;
            }
            if !self.rest().is_empty() {
                self.end_line();
            }
            is_first = false;
        }
        self.sources.warning(origin, "this COMMENT has no `;`, so it runs to the end of the file");
    }

    /// A `%` hides the rest of its line, but `COMMENT 50% done;` is plainly meant to end there.
    fn find_comment_end(&self) -> Option<usize> {
        let rest = self.rest();
        let end = memchr2(b';', b'\n', rest).filter(|&end| rest[end] == b';')?;
        let Some(percent) = memchr(b'%', &rest[..end]) else { return Some(end) };
        let before = &self.text[self.place.line_start..self.place.offset + percent];
        if before.trim_ascii().is_empty() {
            return None;
        }
        if self.rest_of_line().trim_ascii_end().ends_with(b";") {
            return Some(end);
        }
        let message = "this `;` follows a `%`, so it does not end the COMMENT";
        self.sources.warning(self.origin().after(&rest[..end]), message);
        None
    }

    fn add_comment(&mut self, text: &[u8]) {
        let text = self.batch.text.add(text.trim_ascii_end());
        let is_trailing = self.place.line_has_code && !self.place.line_has_comment;
        self.add_remark(if is_trailing {
            RemarkKind::Trailing(text)
        } else {
            RemarkKind::Comment(text)
        });
        self.place.line_has_comment = true;
    }

    fn add_remark(&mut self, kind: RemarkKind) {
        if !self.batch.is_library {
            let remark = Remark { kind, origin: self.origin(), before: self.batch.tokens.len() };
            self.batch.remarks.push(remark);
        }
    }
}
