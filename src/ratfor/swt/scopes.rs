//! Names that mean something else until a brace closes: locals, formals and internal procedures.

use foldhash::HashMap;

use super::names::Name;

#[derive(Clone)]
pub enum Meaning {
    Variable(Name),
    /// Its place among the unit's procedures.
    Procedure(usize),
}

#[derive(Default)]
pub struct Scopes {
    /// The meanings of each name, innermost last.
    meanings: HashMap<Vec<u8>, Vec<Meaning>>,
    /// The names bound in each open brace.
    braces: Vec<Vec<Vec<u8>>>,
}

impl Scopes {
    pub fn is_in_braces(&self) -> bool {
        !self.braces.is_empty()
    }

    pub fn open(&mut self) {
        self.braces.push(Vec::new());
    }

    pub fn close(&mut self) {
        for key in self.braces.pop().unwrap_or_default() {
            self.meanings.get_mut(&key).and_then(Vec::pop);
        }
    }

    pub fn bind(&mut self, key: &str, meaning: Meaning) {
        self.meanings.entry(key.into()).or_default().push(meaning);
        if let Some(brace) = self.braces.last_mut() {
            brace.push(key.into());
        }
    }

    pub fn find(&self, key: &[u8]) -> Option<&Meaning> {
        self.meanings.get(key)?.last()
    }
}
