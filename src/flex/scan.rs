//! Turns the input files, and those they include, into batches of tokens and comments.

use memchr::{memchr, memchr2};

use super::cards::strip_sequence_fields;
use super::constant::{is_letter, is_name_part, literal, number};
use super::modes::Type;
use super::names::{ByName, Name, Names, Span};
use super::token::{Batch, Kind, Remark, RemarkKind, Token, WORDS, Word};
use crate::source::{Decoding, File, Origin, Sources, describe_stray, first_character};

/// A chain of ELSEIFs needs no semicolon. Past this many tokens it gets one, which keeps batches small.
const LONG_BATCH: usize = 1000;

const STRAY_PERIOD: &str = "a period may stand only in a number; FLEX writes Fortran's dotted words \
                            as `=`, `¬=`, `<`, `<=`, `>`, `>=`, `&`, `|`, `¬`, TRUE and FALSE";

#[derive(Clone)]
pub struct Scanner<'a> {
    sources: &'a Sources,
    is_cards: bool,
    words: ByName<Option<Word>>,
    /// The file being read is the last.
    readings: Vec<Reading>,
}

#[derive(Clone)]
struct Reading {
    file: File,
    is_library: bool,
    place: Place,
}

#[derive(Clone, Copy)]
struct Place {
    offset: usize,
    line: u32,
    line_start: usize,
    line_has_code: bool,
    line_has_comment: bool,
}

impl<'a> Scanner<'a> {
    pub fn new(files: &[File], is_cards: bool, names: &mut Names, sources: &'a Sources) -> Self {
        let mut scanner =
            Scanner { sources, is_cards, words: ByName::default(), readings: Vec::new() };
        for (spelling, word) in WORDS {
            scanner.words[names.intern(spelling.as_bytes())] = Some(word);
        }
        files.iter().rev().for_each(|file| scanner.push(file.clone()));
        scanner
    }

    fn push(&mut self, file: File) {
        let is_library = self.sources.is_library(file.context);
        let file = if is_library { file } else { strip_sequence_fields(file, self.is_cards) };
        let place = Place {
            offset: 0,
            line: 1,
            line_start: 0,
            line_has_code: false,
            line_has_comment: false,
        };
        self.readings.push(Reading { file, is_library, place });
    }

    /// Reads up to the next semicolon, or the end of a file. Returns false when there is no more.
    pub fn read(&mut self, batch: &mut Batch, names: &mut Names) -> bool {
        let Some(reading) = self.readings.last_mut().filter(|_| !self.sources.is_stopped()) else {
            return false;
        };
        batch.tokens.clear();
        batch.remarks.clear();
        batch.text.clear();
        batch.is_library = reading.is_library;
        let mut lexer = Lexer {
            text: &reading.file.text,
            start: Origin::start_of(reading.file.context),
            place: reading.place,
            words: &self.words,
            sources: self.sources,
            names,
            batch,
        };
        let has_more = lexer.read_batch();
        reading.place = lexer.place;
        if !has_more {
            self.readings.pop();
        }
        self.follow_include(batch, names);
        true
    }

    /// `INCLUDE` is not reserved: it counts only as a statement's first word, before a literal.
    fn follow_include(&mut self, batch: &mut Batch, names: &Names) {
        use Word::{Else, In, Or, Out, Then};
        let [before @ .., first, file, _] = batch.tokens.as_slice() else { return };
        let (Kind::Name(word), Kind::Constant(Type::String, name)) = (first.kind, file.kind) else {
            return;
        };
        let starts_statement = before
            .last()
            .is_none_or(|token| matches!(token.kind, Kind::Word(Then | Else | In | Or | Out)));
        if !starts_statement || !names.is(word, "INCLUDE") {
            return;
        }
        match self.sources.include(&batch.text[name.range()], file.origin, Decoding::Program) {
            Some(file) => self.push(file),
            // Without its definitions, the rest would be nothing but errors.
            None => self.sources.stop(),
        }
        let count = before.len();
        batch.tokens.drain(count..count + 2);
    }
}

/// Reads one batch from one file.
struct Lexer<'a> {
    text: &'a [u8],
    start: Origin,
    place: Place,
    words: &'a ByName<Option<Word>>,
    sources: &'a Sources,
    names: &'a mut Names,
    batch: &'a mut Batch,
}

impl<'a> Lexer<'a> {
    /// Returns false if the file ended.
    fn read_batch(&mut self) -> bool {
        loop {
            let rest = self.rest();
            let blanks = rest.iter().take_while(|&&byte| byte == b' ').count();
            self.place.offset += blanks;
            match rest[blanks..] {
                [] => break,
                [first, ..] if is_letter(first) => match self.read_name() {
                    (Kind::Word(word), length) if self.stops_at(word, length) => return true,
                    (kind, length) => self.add(kind, length),
                },
                [b';', ..] => {
                    self.add(Kind::Semicolon, 1);
                    return true;
                }
                [b'\t' | b'\x0C', ..] => self.place.offset += 1,
                [b'\n', ..] => self.end_line(),
                [b'%', ..] => self.read_card_comment(),
                _ => self.read_token(),
            }
        }
        let origin = self.batch.tokens.last().map_or(self.origin(), |token| token.origin);
        self.batch.tokens.push(Token { kind: Kind::Semicolon, origin });
        false
    }

    /// Adds the token that starts here, and steps over it.
    #[inline(always)]
    fn add(&mut self, kind: Kind, length: usize) {
        self.batch.tokens.push(Token { kind, origin: self.origin() });
        self.place.offset += length;
        self.place.line_has_code = true;
    }

    /// Ends the batch if a word does that as a semicolon would. A COMMENT does, and is read.
    #[inline]
    fn stops_at(&mut self, word: Word, length: usize) -> bool {
        if word != Word::Comment && (self.batch.tokens.len() < LONG_BATCH || !word.ends_series()) {
            return false;
        }
        let origin = self.origin();
        if word == Word::Comment {
            self.place.offset += length;
            self.read_comment_statement(origin);
        }
        self.batch.tokens.push(Token { kind: Kind::Semicolon, origin });
        true
    }

    fn origin(&self) -> Origin {
        let column = (self.place.offset - self.place.line_start + 1) as u32;
        Origin { line: self.place.line, column, ..self.start }
    }

    fn rest(&self) -> &'a [u8] {
        &self.text[self.place.offset..]
    }

    fn rest_of_line(&self) -> &'a [u8] {
        let rest = self.rest();
        &rest[..memchr(b'\n', rest).unwrap_or(rest.len())]
    }

    fn end_line(&mut self) {
        if !self.place.line_has_code && !self.place.line_has_comment {
            self.add_remark(RemarkKind::Blank);
        }
        let offset = self.place.offset + 1;
        self.place = Place {
            offset,
            line: self.place.line + 1,
            line_start: offset,
            line_has_code: false,
            line_has_comment: false,
        };
    }

    /// Reads any token but a name or a semicolon.
    #[inline]
    fn read_token(&mut self) {
        let (kind, length) = match *self.rest() {
            [b'(', ..] => return self.add(Kind::Open, 1),
            [b')', ..] => return self.add(Kind::Close, 1),
            [b',', ..] => return self.add(Kind::Comma, 1),
            [b':', b'=', ..] => return self.add(Kind::Symbol(Name::BECOMES), 2),
            [b':', ..] => return self.add(Kind::Colon, 1),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => return self.read_number(),
            [b'.', ..] => (self.fault(STRAY_PERIOD), 1),
            [b'\'' | b'"', ..] => self.read_literal(),
            [b'*', b'*', ..] | [b'/', b'/', ..] | [b'|', b'|', ..] => return self.add_symbol(2),
            [b'<' | b'>', b'=', ..] | [b'-', b'>', ..] => return self.add_symbol(2),
            [b'=' | b'+' | b'-' | b'*' | b'/' | b'<' | b'>' | b'|' | b'&' | b'!' | b'?', ..] => {
                return self.add_symbol(1);
            }
            _ => self.read_other(),
        };
        self.add(kind, length);
    }

    #[inline]
    fn add_symbol(&mut self, length: usize) {
        let name = self.names.intern_start(self.rest(), length);
        self.add(Kind::Symbol(name), length);
    }

    #[inline]
    fn read_name(&mut self) -> (Kind, usize) {
        let rest = self.rest();
        let length = rest.iter().position(|&byte| !is_name_part(byte)).unwrap_or(rest.len());
        let name = self.names.intern_start(rest, length);
        (self.words[name].map_or(Kind::Name(name), Kind::Word), length)
    }

    fn read_number(&mut self) {
        let rest = self.rest();
        let (after, (spelling, kind)) = number(rest).expect("every part of a number is optional");
        let kind = match kind {
            Ok(kind) => Kind::Constant(kind, self.batch.add_text(spelling)),
            Err(message) => self.fault(message),
        };
        self.add(kind, rest.len() - after.len());
    }

    fn read_literal(&mut self) -> (Kind, usize) {
        let start = self.batch.text.len();
        match literal(self.rest(), &mut self.batch.text) {
            (length, Some(message)) => (self.fault(message), length),
            (length, None) => {
                (Kind::Constant(Type::String, Span::new(start, self.batch.text.len())), length)
            }
        }
    }

    /// Reads an operator that has more than one encoding, or a stray character.
    fn read_other(&mut self) -> (Kind, usize) {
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
        Kind::Fault(self.batch.add_text(message.as_bytes()))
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
        let text = self.batch.add_text(text.trim_ascii_end());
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
