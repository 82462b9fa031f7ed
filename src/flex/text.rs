//! Stretches of text, and a quick way to copy them.
//!
//! Nearly all that the compiler copies is a name or a number of a few bytes. Copying a whole chunk and keeping only
//! its start takes two instructions, and a copy of the exact length takes a call.

use std::ops::Range;

const CHUNK: usize = 16;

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
        let Some(chunk) = self.chunk() else { return out.extend_from_slice(self.bytes()) };
        out.extend_from_slice(chunk);
        out.truncate(out.len() - CHUNK + self.length);
    }

    /// A chunk that starts with all these bytes.
    #[inline(always)]
    fn chunk(self) -> Option<&'a [u8; CHUNK]> {
        self.whole
            .get(self.start..self.start + CHUNK)?
            .first_chunk()
            .filter(|_| self.length <= CHUNK)
    }
}

/// A growing text with spare bytes after it, so that even its end can be copied as a chunk.
#[derive(Default)]
pub struct Buffer {
    bytes: Vec<u8>,
    end: usize,
}

impl Buffer {
    #[inline]
    pub fn end(&self) -> usize {
        self.end
    }

    #[inline]
    pub fn since(&self, start: usize) -> Span {
        Span::new(start, self.end)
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
        self.extend_by(text.len()).copy_from_slice(text);
        self.since(self.end - text.len())
    }

    #[inline(always)]
    pub fn add_excerpt(&mut self, text: Excerpt) -> Span {
        match text.chunk() {
            Some(chunk) => self.add_chunk(*chunk, text.length),
            None => self.add(text.bytes()),
        }
    }

    /// Adds a copy of some of its own text.
    #[inline]
    pub fn repeat(&mut self, span: Span) -> Span {
        if let Some(chunk) = self.excerpt(span).chunk() {
            return self.add_chunk(*chunk, span.length());
        }
        let start = self.end;
        self.extend_by(span.length());
        self.bytes.copy_within(span.range(), start);
        self.since(start)
    }

    #[inline]
    pub fn truncate(&mut self, end: usize) {
        self.end = self.end.min(end);
    }

    #[inline(always)]
    fn add_chunk(&mut self, chunk: [u8; CHUNK], length: usize) -> Span {
        let start = self.end;
        self.extend_by(CHUNK).copy_from_slice(&chunk);
        self.end = start + length;
        self.since(start)
    }

    #[inline(always)]
    fn extend_by(&mut self, length: usize) -> &mut [u8] {
        let (start, end) = (self.end, self.end + length);
        self.end = end;
        if end > self.bytes.len() {
            return self.grow(start);
        }
        &mut self.bytes[start..end]
    }

    #[cold]
    fn grow(&mut self, start: usize) -> &mut [u8] {
        self.bytes.resize(self.end + 16 * CHUNK, 0);
        &mut self.bytes[start..self.end]
    }
}
