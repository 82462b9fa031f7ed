//! Stretches of text, and a quick way to copy them.
//!
//! Nearly all that the compiler copies is a name or a number of a few bytes. Copying a whole chunk and keeping only
//! its start takes a few instructions, where a copy of the exact length takes a call.

use std::ops::Range;

const CHUNK: usize = 16;
const SPARE: usize = 256;

/// A stretch of some buffer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Span { start: start as u32, end: end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn length(self) -> usize {
        (self.end - self.start) as usize
    }
}

/// Some bytes, with the text that they are part of.
#[derive(Clone, Copy)]
pub struct Excerpt<'a> {
    whole: &'a [u8],
    start: usize,
    length: usize,
}

impl<'a> Excerpt<'a> {
    #[inline(always)]
    pub fn new(whole: &'a [u8], span: Span) -> Self {
        Excerpt { whole, start: span.range().start, length: span.length() }
    }

    #[inline(always)]
    pub fn start_of(whole: &'a [u8], length: usize) -> Self {
        Excerpt { whole, start: 0, length }
    }

    #[inline(always)]
    pub fn bytes(self) -> &'a [u8] {
        &self.whole[self.start..self.start + self.length]
    }

    #[inline(always)]
    pub fn write(self, out: &mut Vec<u8>) {
        let Some(chunk) = self.chunk() else { return self.write_exactly(out) };
        let end = out.len() + self.length;
        out.extend(*chunk);
        out.truncate(end);
    }

    #[inline(never)]
    fn write_exactly(self, out: &mut Vec<u8>) {
        out.extend_from_slice(self.bytes());
    }

    /// A chunk that starts with all these bytes.
    #[inline(always)]
    fn chunk(self) -> Option<&'a [u8; CHUNK]> {
        if self.length > CHUNK {
            return None;
        }
        self.whole.get(self.start..self.start + CHUNK)?.first_chunk()
    }
}

/// A growing text with spare bytes after it, so that even its end can be copied as a chunk.
#[derive(Default)]
pub struct Buffer {
    bytes: Vec<u8>,
    end: u32,
}

impl Buffer {
    #[inline]
    pub fn end(&self) -> usize {
        self.end as usize
    }

    #[inline]
    pub fn since(&self, start: usize) -> Span {
        Span::new(start, self.end())
    }

    #[inline(always)]
    pub fn excerpt(&self, span: Span) -> Excerpt<'_> {
        Excerpt::new(&self.bytes, span)
    }

    #[inline]
    pub fn get(&self, span: Span) -> &[u8] {
        &self.bytes[span.range()]
    }

    #[inline(always)]
    pub fn add(&mut self, text: &[u8]) -> Span {
        match self.room(text.len()) {
            Some(room) => room.copy_from_slice(text),
            None => self.grow(text.len()).copy_from_slice(text),
        }
        self.advance(text.len())
    }

    #[inline(always)]
    pub fn add_excerpt(&mut self, text: Excerpt) -> Span {
        let (Some(chunk), Some(room)) = (text.chunk(), self.room(CHUNK)) else {
            return self.add_exactly(text);
        };
        room.copy_from_slice(chunk);
        self.advance(text.length)
    }

    /// Adds a copy of some of its own text.
    #[inline(always)]
    pub fn repeat(&mut self, span: Span) -> Span {
        if let (Some(chunk), Some(room)) = (self.excerpt(span).chunk().copied(), self.room(CHUNK)) {
            room.copy_from_slice(&chunk);
        } else {
            self.grow(span.length());
            self.bytes.copy_within(span.range(), self.end as usize);
        }
        self.advance(span.length())
    }

    #[inline]
    pub fn truncate(&mut self, end: usize) {
        self.end = self.end.min(end as u32);
    }

    #[inline(never)]
    fn add_exactly(&mut self, text: Excerpt) -> Span {
        self.grow(text.length).copy_from_slice(text.bytes());
        self.advance(text.length)
    }

    /// The bytes after the end, if there are so many.
    #[inline(always)]
    fn room(&mut self, length: usize) -> Option<&mut [u8]> {
        let end = self.end();
        self.bytes.get_mut(end..end + length)
    }

    /// Makes room, with some to spare.
    #[cold]
    fn grow(&mut self, length: usize) -> &mut [u8] {
        let end = self.end();
        if self.bytes.len() < end + length + CHUNK {
            self.bytes.resize(end + length + SPARE, 0);
        }
        &mut self.bytes[end..end + length]
    }

    #[inline(always)]
    fn advance(&mut self, length: usize) -> Span {
        let start = self.end;
        self.end += length as u32;
        Span { start, end: self.end }
    }
}
