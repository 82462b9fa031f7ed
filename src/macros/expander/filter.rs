//! Skips quickly to the next byte that may start a defined name, a string or a comment.

use crate::macros::expanded::Placeholder;
use crate::macros::syntax::Syntax;

const SPECIAL: u8 = 1;
const NAME: u8 = 2;
const HOLLERITH: u8 = 4;
/// The `_` that breaks a word at the end of a line.
const BREAK: u8 = 8;

/// A byte stops the scan if one bit is set for it, for the byte before it, and for its pair with the next byte.
/// That is one branch per byte, and it is seldom taken.
pub struct NameFilter {
    starts: [u8; 256],
    after: [u8; 256],
    /// Boxed because each move of the expander would touch new pages of stack, which slows start-up.
    pairs: Box<[u8; 64 * 64]>,
}

impl NameFilter {
    pub fn new(syntax: Syntax) -> Self {
        let mut filter = NameFilter {
            starts: [0; 256],
            after: [SPECIAL | NAME; 256],
            pairs: Box::new([SPECIAL | HOLLERITH; 64 * 64]),
        };
        for byte in (0..128).filter(|&byte| syntax.is_name_byte(byte)) {
            filter.after[usize::from(byte)] =
                SPECIAL | BREAK | if byte.is_ascii_digit() { HOLLERITH } else { 0 };
        }
        let specials: &[u8] = match syntax {
            Syntax::Ratfor => b"#\"'%$\0",
            Syntax::Swt => b"#\"'%{}\0",
            Syntax::Efl => b"#\"'%{}",
            Syntax::Text => b"$",
        };
        specials.iter().for_each(|&byte| filter.starts[usize::from(byte)] = SPECIAL);
        if matches!(syntax, Syntax::Ratfor | Syntax::Efl) {
            b"hH".iter().for_each(|&byte| filter.starts[usize::from(byte)] = HOLLERITH);
        }
        if syntax == Syntax::Ratfor {
            filter.starts[usize::from(b'_')] = BREAK;
            b"\n \t".iter().for_each(|&next| filter.pairs[pair_index(b'_', next)] |= BREAK);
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
        let Some(&first) = name.first() else { return };
        for first in cases(first) {
            self.starts[usize::from(first)] |= NAME;
            let mut add_pair = |second| self.pairs[pair_index(first, second)] |= NAME;
            match name.get(1) {
                Some(&second) => cases(second).into_iter().chain([b'_']).for_each(add_pair),
                None => (0..64).for_each(&mut add_pair),
            }
        }
    }

    /// The first offset in `from..to` that needs a look, or `to`.
    #[inline]
    pub fn next_stop(&self, text: &[u8], from: usize, to: usize) -> usize {
        let mut before = if from == 0 { b' ' } else { text[from - 1] };
        for (index, pair) in text[from..to].windows(2).enumerate() {
            let (byte, next) = (pair[0], pair[1]);
            if self.starts[usize::from(byte)]
                & self.after[usize::from(before)]
                & self.pairs[pair_index(byte, next)]
                != 0
            {
                return from + index;
            }
            before = byte;
        }
        let is_stop = from < to
            && self.starts[usize::from(text[to - 1])] & self.after[usize::from(before)] != 0;
        to - usize::from(is_stop)
    }
}

#[inline]
fn pair_index(first: u8, second: u8) -> usize {
    usize::from(first & 63) << 6 | usize::from(second & 63)
}
