//! Interns identifiers and operator symbols, so that every table is indexed by a small number.

use std::hash::{BuildHasher, Hasher};
use std::ops::{Index, IndexMut};

use foldhash::HashMap;

use super::text::{Excerpt, Span};

/// An identifier, whatever the case of its letters, or an operator's symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Name(u32);

/// The names that the compiler itself uses, in the order of the constants below.
const KNOWN: [&str; 10] = [":=", "=", "+", "-", "*", "¬", "<", ">", "<=", ">="];

impl Name {
    pub const BECOMES: Name = Name(0);
    pub const EQUAL: Name = Name(1);
    pub const PLUS: Name = Name(2);
    pub const MINUS: Name = Name(3);
    pub const STAR: Name = Name(4);
    pub const NOT: Name = Name(5);
    pub const LESS: Name = Name(6);
    pub const GREATER: Name = Name(7);
    pub const AT_MOST: Name = Name(8);
    pub const AT_LEAST: Name = Name(9);
}

pub struct Names {
    /// Each name under its hash, or under the next number that was free.
    hashed: HashMap<u32, Name>,
    /// The last two short names to have each slot. Nearly every name is found here, by comparing one number.
    recent: Box<[[(u64, Name); 2]; RECENT]>,
    /// Each name as it was first written.
    spellings: Vec<Span>,
    text: Vec<u8>,
}

const RECENT: usize = 512;
const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;
/// How many bytes a short name may have.
pub const SHORT: usize = size_of::<u64>();
/// Clearing this bit folds the letters, and merges no other two characters that names or operators have.
const FOLD: u64 = u64::from_le_bytes([!b' '; SHORT]);

impl Names {
    pub fn new() -> Self {
        let (hashed, recent) = (HashMap::default(), Box::new([[(0, Name(0)); 2]; RECENT]));
        let mut names = Names { hashed, recent, spellings: Vec::new(), text: Vec::new() };
        for known in KNOWN {
            names.intern(known.as_bytes());
        }
        names
    }

    pub fn intern(&mut self, spelling: &[u8]) -> Name {
        let next = Name(self.spellings.len() as u32);
        let mut key = self.hash(spelling);
        loop {
            let name = *self.hashed.entry(key).or_insert(next);
            if name == next {
                self.spellings.push(Span::new(self.text.len(), self.text.len() + spelling.len()));
                self.text.extend_from_slice(spelling);
                return name;
            }
            let known = self.bytes(name);
            if known == spelling || known.eq_ignore_ascii_case(spelling) {
                return name;
            }
            key = key.wrapping_add(1);
        }
    }

    /// Interns the first `length` bytes of a chunk.
    #[inline(always)]
    pub fn intern_short(&mut self, chunk: &[u8; SHORT], length: usize) -> Name {
        let key = u64::from_le_bytes(*chunk) & (FOLD >> (8 * (SHORT - length)));
        let slot = (key.wrapping_mul(GOLDEN_RATIO) >> (64 - RECENT.ilog2())) as usize;
        match self.recent[slot] {
            [(known, name), _] | [_, (known, name)] if known == key => name,
            [last, _] => {
                let name = self.intern(&chunk[..length]);
                self.recent[slot] = [(key, name), last];
                name
            }
        }
    }

    fn hash(&self, spelling: &[u8]) -> u32 {
        let mut hasher = self.hashed.hasher().build_hasher();
        let (chunks, rest) = spelling.as_chunks();
        chunks.iter().for_each(|&chunk| hasher.write_u64(u64::from_le_bytes(chunk) & FOLD));
        hasher.write_u64(rest.iter().fold(0, |last, &byte| last << 8 | u64::from(byte)) & FOLD);
        hasher.finish() as u32
    }

    #[inline]
    pub fn bytes(&self, name: Name) -> &[u8] {
        self.excerpt(name).bytes()
    }

    #[inline(always)]
    pub fn excerpt(&self, name: Name) -> Excerpt<'_> {
        Excerpt::new(&self.text, self.spellings[name.0 as usize])
    }

    /// The name, for a message.
    pub fn show(&self, name: Name) -> String {
        String::from_utf8_lossy(self.bytes(name)).into_owned()
    }

    pub fn is(&self, name: Name, spelling: &str) -> bool {
        self.bytes(name).eq_ignore_ascii_case(spelling.as_bytes())
    }
}

/// A table with an entry for every name, which is the default until it is set.
#[derive(Clone, Default)]
pub struct ByName<T> {
    entries: Vec<T>,
    unset: T,
}

impl<T> Index<Name> for ByName<T> {
    type Output = T;

    #[inline]
    fn index(&self, name: Name) -> &T {
        self.entries.get(name.0 as usize).unwrap_or(&self.unset)
    }
}

impl<T: Default> IndexMut<Name> for ByName<T> {
    #[inline]
    fn index_mut(&mut self, name: Name) -> &mut T {
        let index = name.0 as usize;
        if index >= self.entries.len() {
            self.entries.resize_with(index + 1, T::default);
        }
        &mut self.entries[index]
    }
}
