//! Measures a run of code that can be copied as it is, and follows the parentheses in it.

use wide::u8x16;

use crate::fortran::is_name_byte;
use crate::source::window::{Window, equals, within};

const ORDINARY: i32 = 0;
/// Takes any depth below zero, so that one test finds these bytes, a stray `)`, and nesting past the limit.
const STOP: i32 = i32::MIN;
/// An `h`, which stops a run only after a digit.
const COUNTED: i32 = STOP + 1;
/// Stands for no open parenthesis in a byte, whose high bit then tells a `)` too many.
const LEVEL: u8 = 0x80;

/// For each byte, [`STOP`], or else what it adds to the depth of parentheses.
pub type Classes = [i32; 256];

pub const fn classes(more_stops: &[u8]) -> Classes {
    let mut classes = [STOP; 256];
    let mut byte = b' ';
    while byte <= b'~' {
        classes[byte as usize] = match byte {
            b'(' => 1,
            b')' => -1,
            b'!'..=b'\'' | b':'..=b'>' | b'['..=b'_' | b'{'..=b'~' => STOP,
            b'h' | b'H' => COUNTED,
            _ => ORDINARY,
        };
        byte += 1;
    }
    let mut index = 0;
    while index < more_stops.len() {
        classes[more_stops[index] as usize] = STOP;
        index += 1;
    }
    classes
}

static CLASSES: Classes = classes(b"");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Run {
    pub length: usize,
    /// How many parentheses are open after it.
    pub depth: usize,
    /// Whether an `=` stands outside them all.
    pub has_equals: bool,
}

impl Run {
    /// The run that `text` starts with, inside `depth` parentheses.
    #[inline(always)]
    pub fn of(text: &[u8], depth: usize, deepest: usize) -> Run {
        let mut run = Run { length: 0, depth, has_equals: false };
        while let Some(window) = Window::at(text, run.length)
            && run.depth + Window::WIDTH < deepest.min(usize::from(LEVEL))
        {
            if run.extend_over(&window) < Window::WIDTH {
                return run;
            }
        }
        run.extend_by_bytes(text, deepest, &CLASSES)
    }

    /// As [`Run::of`], where more bytes than usual need thought.
    pub fn with_classes(text: &[u8], depth: usize, deepest: usize, classes: &Classes) -> Run {
        Run { length: 0, depth, has_equals: false }.extend_by_bytes(text, deepest, classes)
    }

    /// Whether the run ends its line, with an operand and outside all parentheses.
    #[inline]
    pub fn ends_plainly(self, text: &[u8]) -> bool {
        let Some(&[last, next]) =
            text.get(self.length.wrapping_sub(1)..).and_then(<[u8]>::first_chunk)
        else {
            return false;
        };
        (next == b'\n') & (self.depth == 0) & ((last == b')') | is_name_byte(last))
    }

    #[inline(never)]
    fn extend_by_bytes(mut self, text: &[u8], deepest: usize, classes: &Classes) -> Run {
        let deepest = deepest.min(i32::MAX as usize);
        for (at, &byte) in text.iter().enumerate().skip(self.length) {
            let class = classes[usize::from(byte)];
            let next = self.depth.wrapping_add_signed(class as isize);
            if next <= deepest {
                self.depth = next;
            } else if byte == b'=' && is_plain_equals(text, at) {
                self.has_equals |= self.depth == 0;
            } else if class != COUNTED || at == 0 || text[at - 1].is_ascii_digit() {
                return Run { length: at, ..self };
            }
        }
        Run { length: text.len(), ..self }
    }

    /// Takes the ordinary bytes that `window` starts with, without a branch, and says how many they are.
    /// It stops at an `=` or an `h` whose neighbour it cannot see.
    #[inline(always)]
    fn extend_over(&mut self, window: &Window) -> usize {
        let depths = depths_after(window, self.depth as u8);
        let (signs, others) = (window.places(b'='), window.mask(needs_thought));
        let after = |low, high| window.mask(|bytes| within(bytes, low, high)) << 1 | 1;
        let joined_signs = signs & (after(b'*', b'/') | others >> 1 | 1 << (Window::WIDTH - 1));
        let counted = window.mask(|bytes| equals(lower_case(bytes), b'h')) & after(b'0', b'9');
        let stops = others & !signs | joined_signs | counted | !depths.mask(|bytes| bytes);
        let length = stops.trailing_zeros() as usize;
        self.has_equals |= ((signs & depths.places(LEVEL)).trailing_zeros() as usize) < length;
        let last = depths.bytes()[length.wrapping_sub(1) % Window::WIDTH].wrapping_sub(LEVEL);
        self.depth = if length == 0 { self.depth } else { usize::from(last) };
        self.length += length;
        length
    }
}

/// For each byte, [`LEVEL`] plus the depth of parentheses after it.
#[inline(always)]
fn depths_after(window: &Window, depth: u8) -> Window {
    // Multiplying by this adds to each byte all those before it.
    const ONES: u64 = u64::MAX / 0xFF;
    let [opens, closes] = [b'(', b')'].map(|it| window.map(|bytes| equals(bytes, it)).words());
    let mut before = u64::from(LEVEL + depth);
    Window::from_words(std::array::from_fn(|index| {
        let steps = (opens[index] & ONES).wrapping_sub(closes[index] & ONES);
        let depths = steps.wrapping_add(before).wrapping_mul(ONES);
        before = depths >> 56;
        depths
    }))
}

/// The bytes that [`classes`] marks with [`STOP`].
#[inline(always)]
fn needs_thought(bytes: u8x16) -> u8x16 {
    let is_usual = equals(bytes, b' ') | within(bytes, b'(', b'z');
    equals(is_usual, 0) | within(bytes, b':', b'>') | within(bytes, b'[', b'_')
}

#[inline(always)]
fn lower_case(bytes: u8x16) -> u8x16 {
    bytes | u8x16::splat(0x20)
}

/// Whether the `=` at `at` stands between operands, and so is part of no other operator.
fn is_plain_equals(text: &[u8], at: usize) -> bool {
    at > 0 && !matches!(text[at - 1], b'*'..=b'/') && !matches!(text.get(at + 1), Some(b'=' | b'>'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_agree_with_single_bytes() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let byte = |_| match random.u8(..40) {
                0 => random.u8(..),
                _ => random.choice(*b"abcxyz  ((()))=+,.19hH").unwrap(),
            };
            let text: Vec<u8> = (0..100).map(byte).collect();
            let (depth, deepest) =
                (random.choice([0, 0, 1, 5, 93, 99]).unwrap(), random.usize(99..140));
            let (quick, slow) = (
                Run::of(&text, depth, deepest),
                Run::with_classes(&text, depth, deepest, &CLASSES),
            );
            if quick.length < slow.length {
                assert!(b"=hH".contains(&text[quick.length]), "{text:?}");
            }
            assert!(quick.length <= slow.length, "{text:?}");
            assert_eq!(quick, Run::with_classes(&text[..quick.length], depth, deepest, &CLASSES));
        }
    }
}
