//! Regular expressions in the syntax of Emacs, with back-references and leftmost-longest matching.
//!
//! No crate offers those three together. A pattern compiles to a small program, which `matcher` runs.

mod matcher;
mod parser;
mod set;

use std::rc::Rc;

use foldhash::HashMap;

pub use matcher::Matcher;
use set::Set;

/// When there are more patterns than this, they are probably made from data and used once.
const MOST_CACHED: usize = 1024;

/// Why a pattern is refused, in GNU's words.
pub type Fault = &'static str;

#[derive(Clone, Copy, Debug)]
enum Anchor {
    LineStart,
    LineEnd,
    TextStart,
    TextEnd,
    WordStart,
    WordEnd,
    WordEdge,
    NoWordEdge,
}

/// Jumps are relative, so that a piece of a program can be moved.
#[derive(Clone, Copy, Debug)]
enum Instruction {
    Byte(u8),
    /// One character of the set with this index.
    Set(usize),
    Anchor(Anchor),
    /// Notes the position: the start of group N in slot 2N, and its end in the next.
    Save(usize),
    BackReference(usize),
    Jump(isize),
    /// Tries both ways, and prefers the first. Each fork has its own number.
    Fork {
        first: isize,
        second: isize,
        number: usize,
    },
}

pub struct Regex {
    program: Vec<Instruction>,
    sets: Vec<Set>,
    groups: usize,
    forks: usize,
    has_back_references: bool,
    utf8: bool,
    /// In GNU m4, an empty match can split a UTF-8 character unless the pattern has a word anchor,
    /// or a set that is more than a list of ASCII characters.
    keeps_characters_whole: bool,
    /// The bytes that a match can start with, unless it can be empty.
    first_bytes: Option<Box<[bool; 256]>>,
}

impl Regex {
    pub fn matcher<'a>(&'a self, text: &'a [u8]) -> Matcher<'a> {
        Matcher::new(self, text)
    }

    fn find_first_bytes(&self) -> Option<Box<[bool; 256]>> {
        let mut bytes = Box::new([false; 256]);
        let (mut seen, mut waiting) = (vec![false; self.program.len()], vec![0]);
        while let Some(index) = waiting.pop() {
            if std::mem::replace(seen.get_mut(index)?, true) {
                continue;
            }
            let target = |offset| index.wrapping_add_signed(offset);
            match self.program[index] {
                Instruction::Byte(byte) => bytes[usize::from(byte)] = true,
                Instruction::Set(set) => (0..=u8::MAX).for_each(|byte| {
                    bytes[usize::from(byte)] |=
                        self.sets[set].has_byte(byte) || self.utf8 && !byte.is_ascii();
                }),
                Instruction::Anchor(_) | Instruction::Save(_) => waiting.push(index + 1),
                Instruction::BackReference(_) => return None,
                Instruction::Jump(offset) => waiting.push(target(offset)),
                Instruction::Fork { first, second, .. } => {
                    waiting.extend([first, second].map(target))
                }
            }
        }
        Some(bytes)
    }
}

/// Compiles each pattern once.
pub struct Cache {
    compiled: HashMap<Box<[u8]>, Rc<Regex>>,
    utf8: bool,
}

impl Cache {
    pub fn new(utf8: bool) -> Self {
        Cache { compiled: HashMap::default(), utf8 }
    }

    pub fn compile(&mut self, pattern: &[u8]) -> Result<Rc<Regex>, Fault> {
        if let Some(regex) = self.compiled.get(pattern) {
            return Ok(regex.clone());
        }
        let mut regex = parser::parse(pattern, self.utf8)?;
        regex.first_bytes = regex.find_first_bytes();
        if self.compiled.len() == MOST_CACHED {
            self.compiled.clear();
        }
        Ok(self.compiled.entry(pattern.into()).or_insert(Rc::new(regex)).clone())
    }
}
