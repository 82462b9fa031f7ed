//! Hands the input files, and those they include, to the lexer, a batch at a time.

use super::cards::strip_sequence_fields;
use super::lexer::{Lexer, Place};
use super::modes::Type;
use super::names::{ByName, Names};
use super::token::{Batch, Kind, WORDS, Word};
use crate::source::{Decoding, File, Origin, Sources};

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
        let place = Place::new(Origin::start_of(file.context), 0);
        self.readings.push(Reading { file, is_library, place });
    }

    /// Reads up to the next semicolon, or the end of a file. Returns false when there is no more.
    pub fn read(&mut self, batch: &mut Batch, names: &mut Names) -> bool {
        let Some(reading) = self.readings.last_mut().filter(|_| !self.sources.is_stopped()) else {
            return false;
        };
        batch.tokens.clear();
        batch.remarks.clear();
        batch.text.truncate(0);
        batch.is_library = reading.is_library;
        let mut lexer = Lexer {
            text: &reading.file.text,
            place: &mut reading.place,
            words: &self.words,
            sources: self.sources,
            names,
            batch,
        };
        if !lexer.read_batch() {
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
        match self.sources.include(batch.text.get(name), file.origin, Decoding::Program) {
            Some(file) => self.push(file),
            // Without its definitions, the rest would be nothing but errors.
            None => self.sources.stop(),
        }
        let count = before.len();
        batch.tokens.drain(count..count + 2);
    }
}
