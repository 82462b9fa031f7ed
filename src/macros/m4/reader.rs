//! m4's use of the input stack: what its frames hold, and where they came from.
//!
//! A frame is popped only when something beyond it is needed. So the top frame is always the one
//! that the last byte came from, and gives the current location. Every text but an empty one
//! is padded, as `search` needs.

use std::rc::Rc;

use super::files::{FileId, Stream};
use super::search::{PADDING, count_newlines, pad};
use super::splice::Reference;
use crate::macros::input::{Frame, InputStack, SharedText};
use crate::macros::table::NameId;

/// To explain a message, this many finished expansions stay on the stack and name their macros.
const EXPLAINED_DEPTH: usize = 64;

/// A byte of a file. An expansion has the place of its macro's name. The default is nowhere.
#[derive(Clone, Copy, Debug, Default)]
pub struct Location {
    pub file: FileId,
    pub line: u32,
    pub offset: u32,
}

impl Location {
    pub fn is_nowhere(self) -> bool {
        self.line == 0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Text,
    /// The piece of a file that has been read so far. The rest is in `Reader::streams`.
    File,
    /// No text of its own: it stands for one of `Reader::references`.
    Reference,
}

#[derive(Clone, Copy)]
pub struct Tag {
    pub kind: Kind,
    /// It is an expansion, or one waits below it.
    pub is_within_expansion: bool,
    /// The macro that produced the text.
    pub caller: NameId,
    pub location: Location,
    /// Where the text ends and its padding starts.
    pub end: usize,
    /// In a file, the place in the text that `location` describes. Lines are counted on demand.
    pub counted: u32,
    /// The bytes of pending text in this frame and those below.
    held: usize,
}

impl Tag {
    /// The location of the byte before `position` in this frame's `text`.
    #[inline]
    pub fn locate(&mut self, text: &[u8], position: usize) -> Location {
        if self.kind == Kind::File {
            self.count_to(text, position.saturating_sub(1));
        }
        self.location
    }

    #[inline(never)]
    pub fn count_to(&mut self, text: &[u8], end: usize) {
        let Some(passed) = text.get(self.counted as usize..end) else { return };
        let lines = count_newlines(text, end - passed.len(), end) as u32;
        self.location.line = self.location.line.saturating_add(lines);
        self.location.offset = self.location.offset.wrapping_add(passed.len() as u32);
        self.counted = end as u32;
    }
}

impl Frame<Tag> {
    /// What is left to read, without the padding.
    #[inline]
    pub fn unread(&self) -> &[u8] {
        &self.text[self.position..self.tag.end]
    }

    #[inline]
    fn is_finished(&self) -> bool {
        self.position == self.tag.end && self.tag.kind == Kind::Text
    }

    /// Changes the text, which is this frame's alone, and pads it again.
    pub fn edit<T>(&mut self, change: impl FnOnce(&mut Vec<u8>) -> T) -> T {
        let text = Rc::make_mut(&mut self.text);
        text.truncate(self.tag.end);
        let result = change(text);
        self.tag.end = text.len();
        pad(text);
        result
    }
}

#[derive(Default)]
pub struct Reader {
    pub stack: InputStack<Tag>,
    pub streams: Vec<Stream>,
    pub references: Vec<Reference>,
}

impl Reader {
    /// The location of the last byte that was read.
    #[inline]
    pub fn locate(&mut self) -> Location {
        let locate = |top: &mut Frame<Tag>| top.tag.locate(&top.text, top.position);
        self.stack.top_mut().map(locate).unwrap_or_default()
    }

    #[inline]
    pub fn rest(&self) -> &[u8] {
        self.stack.top().map_or(b"", Frame::unread)
    }

    #[inline]
    pub fn padded_rest(&self) -> &[u8] {
        self.stack.top().map_or(b"", Frame::rest)
    }

    #[inline]
    pub fn is_top_empty(&self) -> bool {
        self.stack.top().is_none_or(|top| top.position == top.tag.end)
    }

    /// Steps over bytes of `rest`.
    #[inline]
    pub fn advance(&mut self, count: usize) {
        if let Some(top) = self.stack.top_mut() {
            top.position += count;
        }
    }

    #[inline]
    pub fn top_kind(&self) -> Option<Kind> {
        self.stack.top().map(|top| top.tag.kind)
    }

    #[inline]
    pub fn held(&self) -> usize {
        self.stack.top().map_or(0, |top| top.tag.held)
    }

    /// Whether what is being read is a file that no unfinished expansion has led to.
    #[inline]
    pub fn is_outermost(&self) -> bool {
        self.stack.top().is_some_and(|top| !top.tag.is_within_expansion)
    }

    pub fn include_depth(&self) -> usize {
        self.streams.len()
    }

    /// `size` is the memory that only this frame keeps alive.
    #[inline(always)]
    pub fn push_text(&mut self, text: SharedText, size: usize, caller: NameId, location: Location) {
        self.push(Kind::Text, text, size, caller, location);
    }

    pub fn push_stream(&mut self, stream: Stream, start: Location) {
        self.push(Kind::File, SharedText::default(), 0, NameId::default(), start);
        self.streams.push(stream);
    }

    pub fn push_reference(&mut self, reference: Reference, caller: NameId, location: Location) {
        let nothing = self.stack.build(|_| {});
        self.push(Kind::Reference, nothing, reference.text().len(), caller, location);
        self.references.push(reference);
    }

    #[inline(always)]
    fn push(&mut self, kind: Kind, text: SharedText, size: usize, caller: NameId, at: Location) {
        let held = self.held() + size;
        let is_within_expansion = kind != Kind::File || self.has_pending_expansion();
        let end = text.len().saturating_sub(PADDING);
        let tag = Tag { kind, end, is_within_expansion, caller, location: at, counted: 0, held };
        self.stack.push(text, tag);
    }

    fn has_pending_expansion(&self) -> bool {
        let next = self.stack.frames().iter().rfind(|frame| !frame.is_finished());
        next.is_some_and(|frame| frame.tag.is_within_expansion)
    }

    /// The reference that is next to be read, if the top frame is one.
    #[inline]
    pub fn top_reference(&self) -> Option<&Reference> {
        self.references.last().filter(|_| self.top_kind() == Some(Kind::Reference))
    }

    /// Takes the reference on top, and leaves its frame as a text that has been read.
    pub fn take_reference(&mut self) -> Option<Reference> {
        let top = self.stack.top_mut().filter(|top| top.tag.kind == Kind::Reference)?;
        top.tag.kind = Kind::Text;
        self.references.pop()
    }

    /// Pops the expansions that have been read, so that a macro's last call takes no stack.
    #[inline(always)]
    pub fn pop_finished(&mut self, explains: bool) {
        let kept = if explains { EXPLAINED_DEPTH } else { 0 };
        while self.stack.frames().len() > kept && self.stack.top().is_some_and(Frame::is_finished) {
            self.stack.pop();
        }
    }
}
