//! Interns identifiers and operator symbols, so that every table is indexed by a small number.

use std::ops::{Index, IndexMut, Range};

use foldhash::HashMap;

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
}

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
    /// Nearly every name fits in one number, which is much quicker to find than a string.
    short: HashMap<u128, Name>,
    /// Keyed in upper case.
    long: HashMap<Vec<u8>, Name>,
    /// The last of the shortest names to have each hash. It stays in the cache, however many names there are.
    recent: Box<[(u64, Name); RECENT]>,
    /// Each name as it was first written.
    spellings: Vec<Span>,
    text: Vec<u8>,
}

const RECENT: usize = 512;
const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;
const SHORT: usize = size_of::<u128>();
/// Clearing this bit folds the letters, and merges no other two characters that names or operators have.
const FOLD: u128 = u128::from_le_bytes([!b' '; SHORT]);

impl Names {
    pub fn new() -> Self {
        let (short, long) = (HashMap::default(), HashMap::default());
        let recent = Box::new([(0, Name(0)); RECENT]);
        let mut names = Names { short, long, recent, spellings: Vec::new(), text: Vec::new() };
        for known in KNOWN {
            names.intern(known.as_bytes());
        }
        names
    }

    pub fn intern(&mut self, spelling: &[u8]) -> Name {
        let next = Name(self.spellings.len() as u32);
        let name = if spelling.len() <= SHORT {
            let mut padded = [0; SHORT];
            padded[..spelling.len()].copy_from_slice(spelling);
            *self.short.entry(u128::from_le_bytes(padded) & FOLD).or_insert(next)
        } else {
            *self.long.entry(spelling.to_ascii_uppercase()).or_insert(next)
        };
        if name == next {
            self.spellings.push(Span::new(self.text.len(), self.text.len() + spelling.len()));
            self.text.extend_from_slice(spelling);
        }
        name
    }

    /// Interns the first `length` bytes of a text. Reading past them saves a copy.
    #[inline]
    pub fn intern_start(&mut self, text: &[u8], length: usize) -> Name {
        let Some(&chunk) = text.first_chunk().filter(|_| length <= size_of::<u64>()) else {
            return self.intern(&text[..length]);
        };
        let key = u64::from_le_bytes(chunk) & FOLD as u64 & (u64::MAX >> (64 - 8 * length));
        let slot = (key.wrapping_mul(GOLDEN_RATIO) >> (64 - RECENT.ilog2())) as usize;
        if self.recent[slot].0 != key {
            self.recent[slot] = (key, self.intern(&text[..length]));
        }
        self.recent[slot].1
    }

    #[inline]
    pub fn bytes(&self, name: Name) -> &[u8] {
        &self.text[self.spellings[name.0 as usize].range()]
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
