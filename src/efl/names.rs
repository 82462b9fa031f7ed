//! Gives each distinct spelling (a name, a string, a real constant) a small number.

use std::borrow::Cow;
use std::hash::BuildHasher;

use foldhash::fast::RandomState;

use super::token::Keyword;

const FIRST_SLOTS: usize = 512;
const RECENT_BITS: u32 = 9;

/// Names are numbered in the order in which they are met, after the keywords.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name(u32);

impl Default for Name {
    fn default() -> Self {
        Name::NONE
    }
}

impl Name {
    /// The empty spelling: the name of the main procedure, of blank common and of an unnamed structure.
    pub const NONE: Name = Name(Keyword::ALL.len() as u32);

    fn index(self) -> usize {
        self.0 as usize
    }

    pub fn keyword(self) -> Option<Keyword> {
        Keyword::ALL.get(self.index()).map(|&(keyword, _)| keyword)
    }
}

/// A short word, padded with zeros, which no word holds.
pub type PaddedWord = [u8; 16];

#[derive(Clone, Copy, Default)]
struct Slot {
    /// Odd, so that 0 marks a free slot.
    hash: u32,
    name: Name,
}

pub struct Names {
    /// All the spellings, end to end.
    texts: Vec<u8>,
    /// Where each of them starts, and where the last ends.
    starts: Vec<usize>,
    /// A hash table with linear probing: a power of two long, and at most half full.
    slots: Vec<Slot>,
    hasher: RandomState,
    /// The short words that were met lately. Few words in a procedure are not among them.
    recent: Box<[(PaddedWord, Name); 1 << RECENT_BITS]>,
}

impl Default for Names {
    fn default() -> Self {
        let mut names = Names {
            texts: Vec::new(),
            starts: vec![0],
            slots: vec![Slot::default(); FIRST_SLOTS],
            hasher: RandomState::default(),
            recent: Box::new([Default::default(); _]),
        };
        for (_, word) in Keyword::ALL {
            names.intern(word.as_bytes());
        }
        names.intern(b"");
        names
    }
}

impl Names {
    pub fn intern(&mut self, text: &[u8]) -> Name {
        let hash = self.hash(text);
        self.search(hash, |name| self.text(name) == text).unwrap_or_else(|free| {
            let name = Name(self.starts.len() as u32 - 1);
            self.texts.extend_from_slice(text);
            self.starts.push(self.texts.len());
            self.slots[free] = Slot { hash, name };
            if 2 * self.starts.len() > self.slots.len() {
                self.grow();
            }
            name
        })
    }

    #[inline]
    pub fn intern_word(&mut self, word: PaddedWord, length: usize) -> Name {
        let bits = u128::from_le_bytes(word);
        let mixed = (bits as u64 ^ (bits >> 64) as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let place = (mixed >> (u64::BITS - RECENT_BITS)) as usize;
        if self.recent[place].0 != word {
            self.recent[place] = (word, self.intern(&word[..length]));
        }
        self.recent[place].1
    }

    pub fn find(&self, text: &[u8]) -> Option<Name> {
        self.search(self.hash(text), |name| self.text(name) == text).ok()
    }

    #[inline]
    pub fn text(&self, name: Name) -> &[u8] {
        &self.texts[self.starts[name.index()]..self.starts[name.index() + 1]]
    }

    pub fn show(&self, name: Name) -> Cow<'_, str> {
        String::from_utf8_lossy(self.text(name))
    }

    fn hash(&self, text: &[u8]) -> u32 {
        self.hasher.hash_one(text) as u32 | 1
    }

    /// The wanted name among those with this hash, or else the slot for it.
    fn search(&self, hash: u32, is_wanted: impl Fn(Name) -> bool) -> Result<Name, usize> {
        let mut place = (hash >> 1) as usize;
        loop {
            place &= self.slots.len() - 1;
            match self.slots[place] {
                Slot { hash: 0, .. } => return Err(place),
                slot if slot.hash == hash && is_wanted(slot.name) => return Ok(slot.name),
                _ => place += 1,
            }
        }
    }

    #[cold]
    fn grow(&mut self) {
        let larger = vec![Slot::default(); 2 * self.slots.len()];
        for slot in std::mem::replace(&mut self.slots, larger) {
            if slot.hash != 0
                && let Err(free) = self.search(slot.hash, |_| false)
            {
                self.slots[free] = slot;
            }
        }
    }
}

/// A value for every name, found without hashing.
#[derive(Default)]
pub struct NameMap<T>(Vec<T>);

impl<T: Copy + Default> NameMap<T> {
    #[inline]
    pub fn get(&self, name: Name) -> T {
        self.0.get(name.index()).copied().unwrap_or_default()
    }

    #[inline]
    pub fn replace(&mut self, name: Name, value: T) -> T {
        if self.0.len() <= name.index() {
            self.make_room_for(name);
        }
        std::mem::replace(&mut self.0[name.index()], value)
    }

    #[cold]
    fn make_room_for(&mut self, name: Name) {
        const SPARE: usize = 256;
        self.0.resize(name.index() + SPARE, T::default());
    }
}
