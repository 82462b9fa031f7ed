//! Finds the procedures that a unit refers to, from the look of its Fortran.
//!
//! In doubt a name counts, since a routine too many does no harm.

use foldhash::HashSet;

use super::INDEX;
use crate::flow::{Statement, Unit};
use crate::fortran::{is_name_byte, literal_length, skip_space};

/// The first words of the statements in which `name(` declares an array.
const DECLARATIONS: [&[u8]; 8] =
    [b"integer", b"real", b"double", b"complex", b"logical", b"character", b"dimension", b"common"];
const SCOPE_WORDS: [&[u8]; 4] = [b"use", b"module", b"contains", b"include"];

/// Names in small letters.
type Names = HashSet<Box<[u8]>>;

#[derive(Default)]
pub struct Usage {
    /// Called, used, or followed by a parenthesis.
    applied: Names,
    /// Named by `external`, or by a function's heading, as in an interface.
    external: Names,
    /// Arrays and statement functions, which a parenthesis follows too.
    local: Names,
    integers: Names,
    /// What stands first in the parentheses after `index`.
    index_arguments: Names,
    pub has_outer_scopes: bool,
}

impl Usage {
    pub fn of(unit: &Unit) -> Self {
        let (mut usage, mut code) = (Usage::default(), Vec::new());
        for (statement, text) in unit.statements() {
            code.clear();
            code.extend(text.iter().map(u8::to_ascii_lowercase));
            usage.read(statement, &code);
        }
        usage
    }

    /// The procedures and modules that the unit needs.
    pub fn globals(&self) -> impl Iterator<Item = &[u8]> {
        self.applied.difference(&self.local).chain(&self.external).map(|name| &**name)
    }

    pub fn is_external(&self, name: &[u8]) -> bool {
        self.external.contains(name)
    }

    pub fn is_integer(&self, name: &[u8]) -> bool {
        self.integers.contains(name)
    }

    /// Whether `index` is called on an integer, which the intrinsic cannot be.
    pub fn indexes_integers(&self) -> bool {
        !self.local.contains(INDEX) && !self.index_arguments.is_disjoint(&self.integers)
    }

    fn read(&mut self, statement: Statement, code: &[u8]) {
        use Statement::{Action, Middle, Open, Other};

        let mut words = Words { code, at: 0, depth: 0 };
        // Unless this is an expression, it starts with a keyword such as `open`, or with what is assigned to.
        let is_statement = matches!(statement, Action(_) | Other(_) | Open(_) | Middle(_));
        let mut previous = if is_statement { words.next() } else { None }.unwrap_or_default();
        if previous.name == INDEX && previous.has_parenthesis {
            add(&mut self.local, INDEX);
        }
        let keyword = if matches!(statement, Action(_)) { &[] } else { previous.name };
        self.has_outer_scopes |= SCOPE_WORDS.contains(&keyword);
        let (declares, mut is_external) = (DECLARATIONS.contains(&keyword), keyword == b"external");
        for word in words {
            if is_external || previous.name == b"function" {
                add(&mut self.external, word.name);
            } else if declares && word.has_parenthesis {
                add(&mut self.local, word.name);
            } else if word.has_parenthesis || matches!(previous.name, b"call" | b"use") {
                add(&mut self.applied, word.name);
            }
            if keyword == b"integer" && word.depth == 0 {
                add(&mut self.integers, word.name);
            }
            if previous.name == INDEX && previous.has_parenthesis {
                add(&mut self.index_arguments, word.name);
            }
            is_external |= declares && word.name == b"external";
            previous = word;
        }
    }
}

fn add(names: &mut Names, name: &[u8]) {
    if !names.contains(name) {
        names.insert(name.into());
    }
}

/// A name, a number, or a string.
#[derive(Clone, Copy, Default)]
struct Word<'a> {
    name: &'a [u8],
    /// How many parentheses are open around it.
    depth: usize,
    has_parenthesis: bool,
}

struct Words<'a> {
    code: &'a [u8],
    at: usize,
    depth: usize,
}

impl<'a> Iterator for Words<'a> {
    type Item = Word<'a>;

    fn next(&mut self) -> Option<Word<'a>> {
        loop {
            let rest = skip_space(&self.code[self.at..]);
            self.at = self.code.len() - rest.len();
            let &byte = rest.first()?;
            let length = match literal_length(self.code, self.at) {
                0 => rest.iter().take_while(|&&byte| is_name_byte(byte)).count(),
                literal => literal,
            };
            self.at += length.max(1);
            if length > 0 {
                let has_parenthesis = skip_space(&rest[length..]).starts_with(b"(");
                return Some(Word { name: &rest[..length], depth: self.depth, has_parenthesis });
            }
            self.depth += usize::from(byte == b'(');
            self.depth = self.depth.saturating_sub(usize::from(byte == b')'));
        }
    }
}
