//! Skips quickly to the next byte that may start a defined name, a string or a comment.

use crate::macros::expanded::Placeholder;
use crate::macros::syntax::Syntax;

const SPECIAL: u8 = 1;
const NAME: u8 = 2;
const HOLLERITH: u8 = 4;
/// The `_` that breaks a word at the end of a line.
const BREAK: u8 = 8;

const PAIRS: usize = 0x8000;

/// A byte stops the scan if one bit is set both for its pair with the next byte and for the byte before it.
pub struct NameFilter {
    pairs: Box<[u8; PAIRS]>,
    after: [u8; 256],
}

impl NameFilter {
    pub fn new(syntax: Syntax) -> Self {
        let pairs = vec![0; PAIRS].try_into().expect("the lengths are the same");
        let mut filter = NameFilter { pairs, after: [SPECIAL | NAME; 256] };
        for byte in (0..128).filter(|&byte| syntax.is_name_byte(byte)) {
            filter.after[usize::from(byte)] =
                SPECIAL | BREAK | if byte.is_ascii_digit() { HOLLERITH } else { 0 };
        }
        let specials: &[u8] = match syntax {
            Syntax::Ratfor => b"#\"'%$\0",
            Syntax::Swt => b"#\"'%{}\0",
            Syntax::Efl => b"#\"'%{}[]",
            Syntax::Text => b"$",
        };
        specials.iter().for_each(|&byte| filter.set(byte, 0..128, SPECIAL));
        if matches!(syntax, Syntax::Ratfor | Syntax::Efl) {
            b"hH".iter().for_each(|&byte| filter.set(byte, 0..128, HOLLERITH));
        }
        if syntax == Syntax::Ratfor {
            filter.set(b'_', *b"\n \t", BREAK);
        }
        if syntax == Syntax::Swt {
            // One that starts a word is no part of it.
            filter.after[usize::from(b'_')] |= NAME;
        }
        if syntax.is_program() {
            filter.after[usize::from(Placeholder::MARK)] = SPECIAL;
        }
        filter
    }

    /// Makes the scan stop at `name`, in either case and with any underscores.
    pub fn add(&mut self, name: &[u8]) {
        let cases = |byte: u8| [byte.to_ascii_lowercase(), byte.to_ascii_uppercase()];
        for first in name.first().copied().into_iter().flat_map(cases) {
            match name.get(1) {
                Some(&second) => self.set(first, cases(second).into_iter().chain([b'_']), NAME),
                None => self.set(first, 0..128, NAME),
            }
        }
    }

    fn set(&mut self, first: u8, seconds: impl IntoIterator<Item = u8>, bit: u8) {
        seconds.into_iter().for_each(|second| self.pairs[pair_index(first, second)] |= bit);
    }

    /// The first offset in `from..to` that needs a look, or `to`.
    #[inline]
    pub fn next_stop(&self, text: &[u8], from: usize, to: usize) -> usize {
        let bits = |before: u8, byte, next| {
            self.after[usize::from(before)] & self.pairs[pair_index(byte, next)]
        };
        let mut at = from;
        while at < to {
            // Eight bytes are judged without a branch, wherever they have a neighbour on both sides.
            if let Some(window) = text.get(at.wrapping_sub(1)..).and_then(<[u8]>::first_chunk::<10>)
            {
                let stops = u64::from_le_bytes(std::array::from_fn(|index| {
                    bits(window[index], window[index + 1], window[index + 2])
                }));
                if stops != 0 {
                    return to.min(at + stops.trailing_zeros() as usize / 8);
                }
                at += 8;
            } else if bits(
                if at == 0 { b' ' } else { text[at - 1] },
                text[at],
                text.get(at + 1).copied().unwrap_or(b' '),
            ) != 0
            {
                return at;
            } else {
                at += 1;
            }
        }
        to
    }
}

/// Bytes beyond ASCII share the places of those within it, and cause a needless look now and then.
#[inline]
fn pair_index(first: u8, second: u8) -> usize {
    usize::from(u16::from_le_bytes([first, second]) & 0x7F7F)
}
