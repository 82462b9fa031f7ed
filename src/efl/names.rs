//! Gives each distinct spelling (a name, a string, a real constant) a small number.

use std::borrow::Cow;
use std::rc::Rc;

use foldhash::HashMap;

use super::token::Keyword;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Name(u32);

impl Default for Name {
    fn default() -> Self {
        Name::NONE
    }
}

impl Name {
    /// The empty spelling: the name of the main procedure, of blank common and of an unnamed structure.
    pub const NONE: Name = Name(Keyword::ALL.len() as u32);

    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn keyword(self) -> Option<Keyword> {
        Keyword::ALL.get(self.index()).map(|&(keyword, _)| keyword)
    }
}

pub struct Names {
    numbers: HashMap<Rc<[u8]>, Name>,
    texts: Vec<Rc<[u8]>>,
    /// Short words that were met lately, each packed into a number.
    recent: Box<[(u64, Name); 256]>,
}

impl Default for Names {
    fn default() -> Self {
        let mut names = Names {
            numbers: HashMap::default(),
            texts: Vec::new(),
            recent: Box::new([(0, Name::NONE); 256]),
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
        if let Some(name) = self.find(text) {
            return name;
        }
        let name = Name(self.texts.len() as u32);
        self.texts.push(text.into());
        self.numbers.insert(self.texts[name.index()].clone(), name);
        name
    }

    /// The same for a word, which holds no zero byte. `packed` is its last eight bytes.
    #[inline]
    pub fn intern_word(&mut self, word: &[u8], packed: u64) -> Name {
        let slot = (packed.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 56) as usize;
        if word.len() > size_of::<u64>() {
            return self.intern(word);
        } else if self.recent[slot].0 != packed {
            self.recent[slot] = (packed, self.intern(word));
        }
        self.recent[slot].1
    }

    pub fn find(&self, text: &[u8]) -> Option<Name> {
        self.numbers.get(text).copied()
    }

    pub fn text(&self, name: Name) -> &[u8] {
        &self.texts[name.index()]
    }

    pub fn show(&self, name: Name) -> Cow<'_, str> {
        String::from_utf8_lossy(self.text(name))
    }
}

/// A value for every name, found without hashing.
#[derive(Default)]
pub struct NameMap<T>(Vec<T>);

impl<T: Copy + Default> NameMap<T> {
    pub fn get(&self, name: Name) -> T {
        self.0.get(name.index()).copied().unwrap_or_default()
    }

    pub fn replace(&mut self, name: Name, value: T) -> T {
        if self.0.len() <= name.index() {
            self.0.resize(name.index() + 1, T::default());
        }
        std::mem::replace(&mut self.0[name.index()], value)
    }
}
