//! m4's use of the input stack: what its frames hold, where they came from, and looking past them.
//!
//! A frame is popped only when something beyond it is needed. So the top frame is always the one
//! that the last byte came from, and gives the current location. Every text but an empty one
//! is padded, as `search` needs.

use std::io;
use std::rc::Rc;

use super::files::{FileId, Stream};
use super::machine::{Flow, Machine};
use super::report::{describe, message};
use super::search::{PADDING, count_newlines, pad};
use super::splice::Reference;
use super::trace::DebugFlags;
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
    is_within_expansion: bool,
    /// The macro that produced the text.
    pub caller: NameId,
    pub location: Location,
    /// Where the text ends and its padding starts.
    pub end: usize,
    /// In a file, the place in the text that `location` describes. Lines are counted on demand.
    counted: u32,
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
    fn count_to(&mut self, text: &[u8], end: usize) {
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
    fn edit<T>(&mut self, change: impl FnOnce(&mut Vec<u8>) -> T) -> T {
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
    streams: Vec<Stream>,
    references: Vec<Reference>,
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

impl Machine<'_> {
    /// Starts to read a file that the command line names.
    pub fn push_input(&mut self, name: &[u8]) -> Flow<io::Result<()>> {
        match name {
            b"-" => match Stream::stdin() {
                Ok(stream) => self.push_stream(stream, b"stdin").map(Ok),
                Err(error) => Ok(Err(error)),
            },
            _ => self.push_file(name),
        }
    }

    pub fn push_file(&mut self, name: &[u8]) -> Flow<io::Result<()>> {
        match self.open(name)? {
            Ok((stream, path)) => self.push_stream(stream, &path).map(Ok),
            Err(error) => Ok(Err(error)),
        }
    }

    fn push_stream(&mut self, stream: Stream, name: &[u8]) -> Flow {
        self.check_include(name, stream.size.unwrap_or(0) as usize)?;
        self.debug(DebugFlags::INPUT, || message!["input read from ", name])?;
        let start = Location { file: self.files.add(name), line: 1, offset: 0 };
        self.reader.pop_finished(self.settings.explain);
        self.reader.push(Kind::File, SharedText::default(), 0, NameId::default(), start);
        self.reader.streams.push(stream);
        self.output.forget_line();
        Ok(())
    }

    /// Pushes the texts that `m4wrap` has kept, the last on top. Returns whether there were any.
    pub fn push_wrapped(&mut self) -> bool {
        for mut wrapped in self.wrapped.drain(..) {
            let size = wrapped.text.len();
            self.guard.stored -= wrapped.size();
            pad(&mut wrapped.text);
            self.reader.push_text(Rc::new(wrapped.text), size, wrapped.caller, wrapped.location);
        }
        self.reader.stack.top().is_some()
    }

    /// Moves on from a top frame with nothing left in it. Returns false at the end of input.
    #[inline(always)]
    pub fn next_frame(&mut self) -> Flow<bool> {
        match self.reader.top_kind() {
            None => return Ok(false),
            Some(Kind::Text) => drop(self.reader.stack.pop()),
            Some(Kind::Reference) => self.spell_reference(),
            Some(Kind::File) => self.continue_file()?,
        }
        Ok(true)
    }

    /// Makes the top frame one with something left in it. Returns false at the end of input.
    pub fn reach_text(&mut self) -> Flow<bool> {
        while self.reader.is_top_empty() {
            if !self.next_frame()? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Steps over bytes that `peek` has shown to be there.
    pub fn skip(&mut self, count: usize) -> Flow {
        for _ in 0..count {
            self.reach_text()?;
            self.reader.advance(1);
        }
        Ok(())
    }

    /// Steps over `expected` if that comes next.
    pub fn accept(&mut self, expected: &[u8]) -> Flow<bool> {
        let is_next = self.is_next(expected)?;
        if is_next {
            self.skip(expected.len())?;
        }
        Ok(is_next)
    }

    /// An empty text never comes next.
    pub fn is_next(&mut self, expected: &[u8]) -> Flow<bool> {
        for (ahead, &byte) in expected.iter().enumerate() {
            if self.peek(ahead)? != Some(byte) {
                return Ok(false);
            }
        }
        Ok(!expected.is_empty())
    }

    /// The byte that follows the next `ahead`, whichever frame holds it.
    #[inline]
    pub fn peek(&mut self, ahead: usize) -> Flow<Option<u8>> {
        match self.reader.rest().get(ahead) {
            Some(&byte) => Ok(Some(byte)),
            None => self.peek_below(ahead),
        }
    }

    fn peek_below(&mut self, mut ahead: usize) -> Flow<Option<u8>> {
        let (mut stream, mut reference) = (self.reader.streams.len(), self.reader.references.len());
        for index in (0..self.reader.stack.frames().len()).rev() {
            let kind = self.reader.stack.frames()[index].tag.kind;
            stream -= usize::from(kind == Kind::File);
            reference -= usize::from(kind == Kind::Reference);
            while kind == Kind::File
                && self.reader.stack.frames()[index].unread().len() <= ahead
                && self.read_more(index, stream)?
            {}
            let rest = match kind {
                Kind::Reference => self.reader.references[reference].text(),
                _ => self.reader.stack.frames()[index].unread(),
            };
            match rest.get(ahead) {
                Some(&byte) => return Ok(Some(byte)),
                None => ahead -= rest.len(),
            }
        }
        Ok(None)
    }

    /// Leaves standard input at the place reached, for a command or for whatever runs after m4.
    pub fn return_unread_input(&mut self) {
        let Reader { stack, streams, .. } = &mut self.reader;
        if let (Some(frame), Some(stream)) = (stack.frames_mut().first_mut(), streams.first_mut())
            && frame.tag.kind == Kind::File
            && stream.is_stdin
            && stream.unread(frame.unread().len())
        {
            let position = frame.position;
            frame.edit(|text| text.truncate(position));
        }
    }

    #[inline(never)]
    fn spell_reference(&mut self) {
        if let (Some(reference), Some(top)) =
            (self.reader.take_reference(), self.reader.stack.top_mut())
        {
            top.edit(|text| text.extend_from_slice(reference.text()));
            self.guard.note_copy(reference.text().len());
        }
    }

    #[inline(never)]
    fn continue_file(&mut self) -> Flow {
        let (frames, streams) = (self.reader.stack.frames().len(), self.reader.streams.len());
        if self.read_more(frames - 1, streams - 1)? {
            return Ok(());
        }
        let top = &mut self.reader.stack.frames_mut()[frames - 1];
        top.tag.count_to(&top.text, top.tag.end);
        let end = top.tag.location;
        self.reader.stack.pop();
        self.reader.streams.pop();
        self.output.forget_line();
        self.trace_end_of_file(end)
    }

    /// Adds a piece to the file in a frame, dropping what has been read. Returns false at its end.
    fn read_more(&mut self, frame: usize, stream: usize) -> Flow<bool> {
        if self.reader.streams[stream].is_at_end() {
            return Ok(false);
        }
        if self.reader.streams[stream].may_wait() {
            self.flush()?;
        }
        let (frame, stream) =
            (&mut self.reader.stack.frames_mut()[frame], &mut self.reader.streams[stream]);
        let (location, offset) = (frame.tag.locate(&frame.text, frame.position), stream.offset);
        // The last byte that was read stays, as the current location is its own.
        let dropped = frame.position.saturating_sub(1);
        (frame.position, frame.tag.counted) = (frame.position - dropped, 0);
        let read = frame.edit(|text| {
            text.drain(..dropped);
            stream.read_piece(text)
        });
        let piece = match read {
            Ok(length) => &frame.text[frame.tag.end - length..frame.tag.end],
            Err(error) => {
                self.location = location;
                return Err(self.fail(&message!["read error: ", describe(&error)]));
            }
        };
        if self.settings.explain {
            self.files.keep(location.file, offset, piece);
        }
        if frame.tag.is_within_expansion {
            self.guard.note_copy(piece.len());
        }
        if memchr::memchr(0, piece).is_some() {
            self.delimiters.expect_nul();
        }
        Ok(!piece.is_empty())
    }
}
