//! The macro table that every syntax uses: a stack of definitions for each name.

use foldhash::HashMap;

pub struct Table<Definition> {
    stacks: HashMap<Box<[u8]>, Vec<Definition>>,
    /// For each first byte, a bit for each length of name ever defined. Most words fail this and are never hashed.
    lengths: [u64; 256],
}

impl<Definition> Default for Table<Definition> {
    fn default() -> Self {
        Table { stacks: HashMap::default(), lengths: [0; 256] }
    }
}

impl<Definition> Table<Definition> {
    /// False if `name` is surely undefined.
    #[inline]
    pub fn may_hold(&self, name: &[u8]) -> bool {
        let (row, bit) = filter_slot(name);
        self.lengths[row] & bit != 0
    }

    #[inline]
    pub fn get(&self, name: &[u8]) -> Option<&Definition> {
        if self.may_hold(name) { self.stacks.get(name)?.last() } else { None }
    }

    /// Replaces the newest definition of `name`.
    pub fn define(&mut self, name: &[u8], definition: Definition) {
        match self.stacks.get_mut(name).and_then(|stack| stack.last_mut()) {
            Some(newest) => *newest = definition,
            None => self.push(name, definition),
        }
    }

    /// Hides the definitions of `name` behind a new one.
    pub fn push(&mut self, name: &[u8], definition: Definition) {
        if let Some(stack) = self.stacks.get_mut(name) {
            return stack.push(definition);
        }
        let (row, bit) = filter_slot(name);
        self.lengths[row] |= bit;
        self.stacks.insert(name.into(), vec![definition]);
    }

    /// Removes the newest definition of `name`.
    pub fn pop(&mut self, name: &[u8]) {
        if let Some(stack) = self.stacks.get_mut(name) {
            stack.pop();
            if stack.is_empty() {
                self.stacks.remove(name);
            }
        }
    }

    /// Removes every definition of `name`.
    pub fn remove(&mut self, name: &[u8]) {
        self.stacks.remove(name);
    }
}

#[inline]
fn filter_slot(name: &[u8]) -> (usize, u64) {
    (name.first().map_or(0, |&first| first.into()), 1 << (name.len() % 64))
}
