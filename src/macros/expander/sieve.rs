//! Passes over whole lines of Ratfor that cannot hold a macro call, many bytes at a time.
//!
//! Most programs name their macros in capitals, or have none. A line then needs a closer look only if it has a
//! capital or a fragment of a directive, and both can be tested by comparisons that the compiler vectorises.

const BLOCK: usize = 32;
/// One of these is in the name of every built-in that is live in a program's own text, apart from the `__` ones.
const FRAGMENTS: [&[u8; 3]; 4] = [b"def", b"clu", b"pla", b"fel"];

/// What the names of the macros defined so far have in common.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sieve {
    NoMacros,
    Capitals,
    Nothing,
}

impl Sieve {
    pub fn add(&mut self, name: &[u8]) {
        let needed =
            if name.iter().any(u8::is_ascii_uppercase) { Sieve::Capitals } else { Sieve::Nothing };
        *self = needed.max(*self);
    }

    /// The first part of `text` that needs the closer look. It starts at the start of `text` or of a line.
    pub fn next_suspects(self, text: &[u8]) -> (usize, usize) {
        let capitals = if self == Sieve::NoMacros { 0 } else { 26 };
        let mut at = 0;
        while let Some(window) = text[at..].first_chunk::<{ BLOCK + 2 }>()
            && !has_hint(window, capitals)
        {
            at += BLOCK;
        }
        (
            memchr::memrchr(b'\n', &text[..at]).map_or(0, |newline| newline + 1),
            text.len().min(at + BLOCK + 2),
        )
    }
}

#[inline]
fn has_hint(window: &[u8; BLOCK + 2], capitals: u8) -> bool {
    (0..BLOCK).fold(false, |found, at| {
        let (byte, next) = (window[at], window[at + 1]);
        let lower = [byte | 0x20, next | 0x20, window[at + 2] | 0x20];
        let is_fragment = |found, &[a, b, c]: &[u8; 3]| {
            found | ((lower[0] == a) & (lower[1] == b) & (lower[2] == c))
        };
        // `__LINE__`, a word or a string broken at the end of a line, and the lines that a pipe carries.
        let is_marker = ((byte == b'_') & ((next == b'_') | (next <= b' '))) | (byte == b'@');
        FRAGMENTS
            .into_iter()
            .fold(found | is_marker | (byte.wrapping_sub(b'A') < capitals), is_fragment)
    })
}

#[cfg(test)]
mod tests {
    use super::super::builtins::Builtin;
    use super::*;
    use crate::macros::Syntax;

    #[test]
    fn no_live_builtin_is_passed_over() {
        let padding = "x = 1\n".repeat(20);
        for builtin in
            Builtin::all_of(Syntax::Ratfor).iter().filter(|builtin| !builtin.gives_plain_value())
        {
            for shift in 0..BLOCK {
                let text =
                    format!("{}{padding}{}(a)\n{padding}", " ".repeat(shift), builtin.name());
                let (start, _) = Sieve::NoMacros.next_suspects(text.as_bytes());
                assert!((1..=shift + padding.len()).contains(&start), "{builtin:?}");
            }
        }
    }
}
