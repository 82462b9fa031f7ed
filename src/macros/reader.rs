//! Hands expanded text to a front end line by line, and keeps track of where it came from.

use std::mem;
use std::rc::Rc;

use foldhash::HashMap;

use super::Expander;
use super::expanded::{Expanded, Hoist, Note};
use crate::source::Origin;

pub struct Reader<'a> {
    expander: Expander<'a>,
    cursor: Cursor,
    /// The places to go back to from template statements.
    suspended: Vec<Cursor>,
    end_of_string: Option<Rc<[u8]>>,
    hoists: HashMap<u32, Rc<Hoist>>,
}

#[derive(Default)]
struct Cursor {
    lines: Expanded,
    position: usize,
    next_mark: usize,
    /// An offset on the current line, and its origin.
    anchor: (usize, Origin),
}

impl<'a> Reader<'a> {
    pub fn new(expander: Expander<'a>) -> Self {
        let mut reader = Reader {
            expander,
            cursor: Cursor::default(),
            suspended: Vec::new(),
            end_of_string: None,
            hoists: HashMap::default(),
        };
        reader.refill();
        reader
    }

    /// The text from here to at least the end of this line, newline included. Empty at the end of input.
    #[inline]
    pub fn rest(&self) -> &[u8] {
        &self.cursor.lines.text[self.cursor.position..]
    }

    /// Moves on within the line.
    #[inline]
    pub fn advance(&mut self, length: usize) {
        self.cursor.position += length;
    }

    /// Steps over the newline that [`Reader::rest`] starts with.
    #[inline]
    pub fn next_line(&mut self) {
        self.catch_up();
        let cursor = &mut self.cursor;
        cursor.position += 1;
        let (_, origin) = cursor.anchor;
        if !origin.context.is_call() {
            cursor.anchor = (
                cursor.position,
                Origin { line: origin.line.saturating_add(1), column: 1, ..origin },
            );
        }
        if cursor.position == cursor.lines.text.len() && self.suspended.is_empty() {
            self.refill();
        }
    }

    #[inline]
    pub fn origin(&mut self) -> Origin {
        self.catch_up();
        let (offset, origin) = self.cursor.anchor;
        let moved = if origin.context.is_call() { 0 } else { self.cursor.position - offset };
        Origin { column: origin.column.saturating_add(moved as u32), ..origin }
    }

    /// The text from here for as long as its lines follow one another in a file, and its origin.
    #[inline]
    pub fn lines_as_written(&mut self) -> (&[u8], Origin) {
        let origin = self.origin();
        let Cursor { lines, position, next_mark, .. } = &self.cursor;
        let end = lines.marks.get(*next_mark).map_or(lines.text.len(), |mark| mark.offset);
        (&lines.text[*position..if origin.context.is_call() { *position } else { end }], origin)
    }

    /// Moves within [`Reader::lines_as_written`], to the newline that ends `line`.
    #[inline]
    pub fn advance_lines(&mut self, length: usize, line: u32) {
        self.cursor.position += length;
        self.cursor.anchor = (self.cursor.position, Origin { line, ..self.cursor.anchor.1 });
    }

    /// What `EOS` expanded to at the last string passed, if it was defined.
    pub fn end_of_string(&mut self) -> Option<Rc<[u8]>> {
        self.catch_up();
        self.end_of_string.clone()
    }

    /// The statements that a placeholder at this place stands for.
    pub fn hoist(&mut self, id: u32) -> Option<Rc<Hoist>> {
        self.catch_up();
        self.hoists.get(&id).cloned()
    }

    /// Lets go of the template statements passed so far.
    pub fn forget_hoists(&mut self) {
        self.hoists.clear();
    }

    /// Reads a template's statements, which end like a file, until [`Reader::leave`].
    pub fn enter(&mut self, hoist: &Hoist) {
        let lines = Expanded { text: hoist.statements.clone(), marks: Vec::new() };
        let inner = Cursor { lines, anchor: (0, hoist.origin), ..Cursor::default() };
        self.suspended.push(mem::replace(&mut self.cursor, inner));
    }

    pub fn leave(&mut self) {
        if let Some(outer) = self.suspended.pop() {
            self.cursor = outer;
        }
    }

    #[inline]
    fn catch_up(&mut self) {
        if self.cursor.next_mark < self.cursor.lines.marks.len() {
            self.take_marks();
        }
    }

    fn take_marks(&mut self) {
        let cursor = &mut self.cursor;
        while let Some(mark) =
            cursor.lines.marks.get(cursor.next_mark).filter(|mark| mark.offset <= cursor.position)
        {
            match &mark.note {
                Note::Origin(origin) => cursor.anchor = (mark.offset, *origin),
                Note::EndOfString(text) => self.end_of_string.clone_from(text),
                Note::Hoist(hoist) => drop(self.hoists.insert(hoist.id, hoist.clone())),
            }
            cursor.next_mark += 1;
        }
    }

    #[cold]
    fn refill(&mut self) {
        self.catch_up();
        self.expander.fill(&mut self.cursor.lines);
        (self.cursor.position, self.cursor.next_mark, self.cursor.anchor.0) = (0, 0, 0);
    }
}
