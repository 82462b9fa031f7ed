//! Searches that look at sixteen bytes at a time. They inline, as most end within those sixteen.

use wide::u8x16;

const LANES: usize = 16;

pub const fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// As C's `isspace`, which counts the vertical tab.
pub const fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

/// The end of the run of letters, digits and underscores at `position`.
#[inline(always)]
pub fn word_end(text: &[u8], mut position: usize) -> usize {
    loop {
        let length = Window::at(text, position).mask(word_bytes).trailing_ones() as usize;
        position += length;
        if length < LANES {
            return position;
        }
    }
}

/// The place of the quote that closes `depth` open ones, or else how many stay open after `text`.
#[inline(always)]
pub fn closing_quote(
    text: &[u8],
    mut position: usize,
    (open, close): (u8, u8),
    mut depth: usize,
) -> Result<usize, usize> {
    let (open, close) = (u8x16::splat(open), u8x16::splat(close));
    while position < text.len() {
        let window = Window::at(text, position);
        let closes = window.mask(|bytes| bytes.cmp_eq(close));
        let mut quotes = closes | window.mask(|bytes| bytes.cmp_eq(open));
        while quotes != 0 {
            let lane = quotes.trailing_zeros();
            depth = depth + 1 - 2 * (closes >> lane & 1) as usize;
            if depth == 0 {
                return Ok(position + lane as usize);
            }
            quotes &= quotes - 1;
        }
        position += LANES;
    }
    Err(depth)
}

/// The first place of `byte` from `position` on.
#[inline(always)]
pub fn find_byte(text: &[u8], position: usize, byte: u8) -> Option<usize> {
    match Window::at(text, position).mask(|bytes| bytes.cmp_eq(u8x16::splat(byte))) {
        0 => Some(position + LANES + memchr::memchr(byte, text.get(position + LANES..)?)?),
        found => Some(position + found.trailing_zeros() as usize),
    }
}

/// How many newlines `text[start..end]` has.
#[inline(always)]
pub fn count_newlines(text: &[u8], start: usize, end: usize) -> usize {
    if end - start > 4 * LANES {
        return memchr::memchr_iter(b'\n', &text[start..end]).count();
    }
    let (mut count, mut position) = (0, start);
    while position < end {
        let mut newlines =
            Window::at(&text[..end], position).mask(|it| it.cmp_eq(u8x16::splat(b'\n')));
        while newlines != 0 {
            (count, newlines) = (count + 1, newlines & (newlines - 1));
        }
        position += LANES;
    }
    count
}

/// Adds `text[start..end]` to `buffer`. A short part is copied with its surplus, which saves a call.
#[inline(always)]
pub fn append(buffer: &mut Vec<u8>, text: &[u8], start: usize, end: usize) {
    match text[start..].first_chunk::<{ 2 * LANES }>() {
        Some(chunk) if end - start <= chunk.len() => {
            let length = buffer.len() + end - start;
            buffer.extend_from_slice(chunk);
            buffer.truncate(length);
        }
        _ if start == end => {}
        _ => buffer.extend_from_slice(&text[start..end]),
    }
}

#[inline(always)]
fn word_bytes(bytes: u8x16) -> u8x16 {
    let within = |bytes: u8x16, low: u8, high: u8| {
        let distance = bytes - u8x16::splat(low);
        distance.min(u8x16::splat(high - low)).cmp_eq(distance)
    };
    let letters = within(bytes | u8x16::splat(b'a' - b'A'), b'a', b'z');
    letters | within(bytes, b'0', b'9') | bytes.cmp_eq(u8x16::splat(b'_'))
}

/// Sixteen bytes of a text, or the fewer that are left, after `skipped` lanes to ignore.
struct Window {
    bytes: u8x16,
    skipped: usize,
}

impl Window {
    #[inline(always)]
    fn at(text: &[u8], position: usize) -> Self {
        let rest = &text[position..];
        match (rest.first_chunk(), text.last_chunk()) {
            (Some(&bytes), _) => Window { bytes: u8x16::new(bytes), skipped: 0 },
            (None, Some(&bytes)) => {
                Window { bytes: u8x16::new(bytes), skipped: LANES - rest.len() }
            }
            (None, None) => Window { bytes: u8x16::new(pad(rest).to_le_bytes()), skipped: 0 },
        }
    }

    /// A bit for each byte that passes `test`, which NUL must fail.
    #[inline(always)]
    fn mask(&self, test: impl Fn(u8x16) -> u8x16) -> u32 {
        test(self.bytes).move_mask() as u32 >> self.skipped
    }
}

/// Fewer than sixteen bytes, followed by NULs. Two overlapping loads cost less than a call to copy.
#[inline(always)]
fn pad(short: &[u8]) -> u128 {
    let length = short.len();
    if let (Some(&head), Some(&tail)) = (short.first_chunk(), short.last_chunk()) {
        let (head, tail) = (u64::from_le_bytes(head), u64::from_le_bytes(tail));
        u128::from(head) | u128::from(tail) << (8 * (length - 8))
    } else if let (Some(&head), Some(&tail)) = (short.first_chunk(), short.last_chunk()) {
        let (head, tail) = (u32::from_le_bytes(head), u32::from_le_bytes(tail));
        (u64::from(head) | u64::from(tail) << (8 * (length - 4))).into()
    } else if length > 0 {
        let placed = |index: usize| u32::from(short[index]) << (8 * index);
        (placed(0) | placed(length / 2) | placed(length - 1)).into()
    } else {
        0
    }
}
