//! Moves through the input: opens files, reads their pieces, leaves frames, and looks past them.

use std::io;
use std::rc::Rc;

use super::files::Stream;
use super::machine::{Flow, Machine};
use super::reader::{Kind, Location, Reader};
use super::report::{describe, message};
use super::search::pad;
use super::trace::DebugFlags;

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
        self.reader.push_stream(stream, start);
        self.output.forget_line();
        Ok(())
    }

    /// Pushes the texts that `m4wrap` has kept, the last on top. Returns whether there were any.
    pub fn push_wrapped(&mut self) -> bool {
        self.guard.is_wrapping_up = true;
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
    #[inline]
    pub fn accept(&mut self, expected: &[u8]) -> Flow<bool> {
        if let Some(next) = self.reader.rest().get(..expected.len()) {
            let is_next = !next.is_empty() && next.iter().eq(expected);
            self.reader.advance(if is_next { expected.len() } else { 0 });
            return Ok(is_next);
        }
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
