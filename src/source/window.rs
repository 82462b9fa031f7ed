//! Tests thirty-two bytes of a text at once. A loop over so few would guess wrong about where it ends.

use wide::u8x16;

/// Room for most statements.
pub const BLOCK: usize = 2 * Window::WIDTH;

pub struct Window([u8x16; 2]);

impl Window {
    pub const WIDTH: usize = 32;

    /// There is none too near the end of `text`.
    #[inline(always)]
    pub fn at(text: &[u8], position: usize) -> Option<Self> {
        let (halves, _) = text.get(position..)?.first_chunk::<{ Self::WIDTH }>()?.as_chunks();
        Some(Window([u8x16::new(halves[0]), u8x16::new(halves[1])]))
    }

    #[inline(always)]
    pub fn from_words(words: [u64; 4]) -> Self {
        let bytes = words.map(u64::to_le_bytes);
        Window::at(bytes.as_flattened(), 0).expect("four words fill a window")
    }

    #[inline(always)]
    pub fn bytes(&self) -> [u8; Self::WIDTH] {
        *self.0.map(u8x16::to_array).as_flattened().first_chunk().expect("two halves make a whole")
    }

    /// Eight bytes at a time, the first of them lowest.
    #[inline(always)]
    pub fn words(&self) -> [u64; 4] {
        let bytes = self.bytes();
        std::array::from_fn(|index| u64::from_le_bytes(bytes.as_chunks().0[index]))
    }

    #[inline(always)]
    pub fn map(&self, change: impl Fn(u8x16) -> u8x16) -> Self {
        Window(self.0.map(change))
    }

    /// A bit for each byte that passes `test`.
    #[inline(always)]
    pub fn mask(&self, test: impl Fn(u8x16) -> u8x16) -> u32 {
        test(self.0[0]).move_mask() as u32 | (test(self.0[1]).move_mask() as u32) << 16
    }

    /// A bit for each place of `byte`.
    #[inline(always)]
    pub fn places(&self, byte: u8) -> u32 {
        self.mask(|bytes| equals(bytes, byte))
    }
}

/// The first place of `byte` in a [`BLOCK`] at the start of `text`, or else the block's length.
/// There is none if `text` is shorter.
#[inline(always)]
pub fn find_in_block(text: &[u8], byte: u8) -> Option<usize> {
    let places = |at| Some(u64::from(Window::at(text, at)?.places(byte)));
    Some((places(Window::WIDTH)? << Window::WIDTH | places(0)?).trailing_zeros() as usize)
}

#[inline(always)]
pub fn equals(bytes: u8x16, byte: u8) -> u8x16 {
    bytes.cmp_eq(u8x16::splat(byte))
}

#[inline(always)]
pub fn within(bytes: u8x16, low: u8, high: u8) -> u8x16 {
    let distance = bytes - u8x16::splat(low);
    distance.min(u8x16::splat(high - low)).cmp_eq(distance)
}
