//! Searches and copies that take many bytes at a time.
//!
//! Most are over within the first look, so what they cost is their branches. To have none for the
//! end of a text, they work on *padded* texts: NULs follow the last byte, and may be read.

use wide::u8x16;

use crate::source::window::{Window, equals, within};

pub const PADDING: usize = 64;
const WIDTH: usize = Window::WIDTH;

#[inline(always)]
pub fn pad(text: &mut Vec<u8>) {
    text.extend_from_slice(&[0; PADDING]);
}

#[inline(always)]
pub fn unpadded(padded: &[u8]) -> &[u8] {
    &padded[..padded.len() - PADDING]
}

pub const fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// As C's `isspace`, which counts the vertical tab.
pub const fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

/// The end of the run of letters, digits and underscores at `position`.
#[inline(never)]
pub fn word_end(padded: &[u8], mut position: usize) -> usize {
    while let Some(&bytes) = padded.get(position..).and_then(<[u8]>::first_chunk) {
        let length = word_bytes(u8x16::new(bytes)).move_mask().trailing_ones() as usize;
        position += length;
        if length < bytes.len() {
            break;
        }
    }
    position
}

/// A pair of quotes that are single bytes, ready to be searched for.
#[derive(Clone, Copy, Default)]
pub struct QuoteFinder {
    open: u8x16,
    close: u8x16,
}

impl QuoteFinder {
    pub fn new((open, close): (u8, u8)) -> Self {
        QuoteFinder { open: u8x16::splat(open), close: u8x16::splat(close) }
    }

    /// The place of the quote that closes `depth` open ones, or else how many stay open at the end.
    #[inline(always)]
    pub fn find_close(
        &self,
        padded: &[u8],
        mut position: usize,
        mut depth: usize,
    ) -> Result<usize, usize> {
        while let Some(window) = Window::at(padded, position) {
            match self.count(&window, depth) {
                Ok(lane) => return Ok(position + lane),
                Err(deeper) => (position, depth) = (position + WIDTH, deeper),
            }
        }
        Err(depth)
    }

    #[inline(always)]
    fn count(&self, window: &Window, mut depth: usize) -> Result<usize, usize> {
        let mut opens = window.mask(|bytes| bytes.cmp_eq(self.open));
        let mut closes = window.mask(|bytes| bytes.cmp_eq(self.close));
        // Where both quotes are the same byte, it closes.
        opens &= !closes;
        // Each turn pairs the next closing quote with an opening one, earlier in the window or before it.
        while closes != 0 {
            let lane = closes.trailing_zeros();
            if opens.trailing_zeros() < lane {
                opens &= opens - 1;
            } else if depth == 1 {
                return Ok(lane as usize);
            } else {
                depth -= 1;
            }
            closes &= closes - 1;
        }
        while opens != 0 {
            (depth, opens) = (depth + 1, opens & (opens - 1));
        }
        Err(depth)
    }
}

/// Three bytes and NUL, ready to be searched for.
pub struct Stops([u8x16; 4]);

impl Stops {
    pub fn new([first, second, third]: [u8; 3]) -> Self {
        Stops([first, second, third, 0].map(u8x16::splat))
    }
}

/// Skips words that fail `is_candidate`, and whatever else is not among `stops`. It may stop sooner.
#[inline(never)]
pub fn skip_plain(
    padded: &[u8],
    mut position: usize,
    Stops(stops): &Stops,
    is_candidate: impl Fn(&[u8]) -> bool,
) -> usize {
    while let Some(window) = Window::at(padded, position) {
        let words = window.mask(word_bytes);
        let stops = window
            .mask(|it| stops.iter().fold(u8x16::splat(0), |all, &stop| all | it.cmp_eq(stop)));
        // A word that touches the window's end or the padding may go on, so it is not skipped yet.
        let stop = stops.trailing_zeros();
        let end = stop - words.checked_shl(u32::BITS - stop).unwrap_or(0).leading_ones();
        let within = ((1_u64 << end) - 1) as u32;
        let (mut starts, mut lasts) = (words & !(words << 1) & within, words & !(words >> 1));
        while starts != 0 {
            let (start, last) = (starts.trailing_zeros() as usize, lasts.trailing_zeros() as usize);
            let word = &padded[position + start..=position + last];
            if is_candidate(word) || word[0].is_ascii_digit() {
                return position + start;
            }
            (starts, lasts) = (starts & (starts - 1), lasts & (lasts - 1));
        }
        position += end as usize;
        if end == 0 || stops != 0 {
            break;
        }
    }
    position
}

/// The first place of `byte`, which is not NUL, from `position` on.
#[inline(never)]
pub fn find_byte(padded: &[u8], position: usize, byte: u8) -> Option<usize> {
    match Window::at(padded, position)?.places(byte) {
        0 => Some(position + WIDTH + memchr::memchr(byte, &padded[position + WIDTH..])?),
        found => Some(position + found.trailing_zeros() as usize),
    }
}

/// How many newlines `text[start..end]` has. It is quicker if `text` is padded.
#[inline(always)]
pub fn count_newlines(text: &[u8], start: usize, end: usize) -> usize {
    match Window::at(text, start) {
        Some(window) if end - start < WIDTH => {
            let newlines = window.places(b'\n');
            (newlines & ((1 << (end - start)) - 1)).count_ones() as usize
        }
        _ => memchr::memchr_iter(b'\n', &text[start..end]).count(),
    }
}

/// Adds `text[start..end]` to `buffer`. A short part of a padded text takes one copy of fixed size.
#[inline(always)]
pub fn append(buffer: &mut Vec<u8>, text: &[u8], start: usize, end: usize) {
    match text.get(start..).and_then(<[u8]>::first_chunk::<PADDING>) {
        Some(chunk) if end - start <= chunk.len() => {
            let length = buffer.len() + end - start;
            buffer.extend_from_slice(chunk);
            buffer.truncate(length);
        }
        _ => buffer.extend_from_slice(&text[start..end]),
    }
}

#[inline(always)]
fn word_bytes(bytes: u8x16) -> u8x16 {
    let letters = within(bytes | u8x16::splat(b'a' - b'A'), b'a', b'z');
    letters | within(bytes, b'0', b'9') | equals(bytes, b'_')
}
