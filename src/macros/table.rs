//! The macro table that every syntax uses: a stack of definitions for each name.

use std::rc::Rc;

use foldhash::HashMap;

/// Stands for a name for as long as its table lives, whether or not the name stays defined.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct NameId(u32);

impl NameId {
    /// A small number that is unique to this name.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

struct Entry<Definition> {
    name: Rc<[u8]>,
    newest: Option<Definition>,
    /// The oldest first.
    hidden: Vec<Definition>,
}

pub struct Table<Definition> {
    ids: HashMap<Rc<[u8]>, NameId>,
    entries: Vec<Entry<Definition>>,
    /// For each first byte, a bit for each length of name ever defined. Most words fail this and are never hashed.
    lengths: [u64; 256],
}

impl<Definition> Default for Table<Definition> {
    fn default() -> Self {
        Table { ids: HashMap::default(), entries: Vec::new(), lengths: [0; 256] }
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
        self.find(name).map(|(_, definition)| definition)
    }

    /// The newest definition of `name`, with its id.
    #[inline]
    pub fn find(&self, name: &[u8]) -> Option<(NameId, &Definition)> {
        let id = self.id(name)?;
        Some((id, self.entries[id.index()].newest.as_ref()?))
    }

    /// Replaces the newest definition of `name`.
    pub fn define(&mut self, name: &[u8], definition: Definition) {
        self.replace(name, definition);
    }

    /// As `define`, and returns the definition that was replaced.
    pub fn replace(&mut self, name: &[u8], definition: Definition) -> Option<Definition> {
        let id = self.intern(name);
        self.entries[id.index()].newest.replace(definition)
    }

    /// Hides the definitions of `name` behind a new one.
    pub fn push(&mut self, name: &[u8], definition: Definition) {
        let id = self.intern(name);
        let entry = &mut self.entries[id.index()];
        entry.hidden.extend(entry.newest.replace(definition));
    }

    /// Removes the newest definition of `name`.
    pub fn pop(&mut self, name: &[u8]) {
        self.take(name);
    }

    /// As `pop`, and returns the definition that was removed.
    pub fn take(&mut self, name: &[u8]) -> Option<Definition> {
        let id = self.id(name)?;
        let entry = &mut self.entries[id.index()];
        std::mem::replace(&mut entry.newest, entry.hidden.pop())
    }

    /// Removes every definition of `name`.
    pub fn remove(&mut self, name: &[u8]) {
        while self.take(name).is_some() {}
    }

    /// The id of `name`, which need not be defined.
    pub fn intern(&mut self, name: &[u8]) -> NameId {
        self.id(name).unwrap_or_else(|| {
            let (id, name) = (NameId(self.entries.len() as u32), Rc::<[u8]>::from(name));
            let (row, bit) = filter_slot(&name);
            self.lengths[row] |= bit;
            self.ids.insert(name.clone(), id);
            self.entries.push(Entry { name, newest: None, hidden: Vec::new() });
            id
        })
    }

    pub fn name(&self, id: NameId) -> &Rc<[u8]> {
        &self.entries[id.index()].name
    }

    /// The names that are defined now, in the order of their first definitions.
    pub fn defined(&self) -> impl Iterator<Item = NameId> {
        (0..self.entries.len() as u32)
            .map(NameId)
            .filter(|id| self.entries[id.index()].newest.is_some())
    }

    /// Every definition of a name, the oldest first.
    pub fn definitions(&self, id: NameId) -> impl DoubleEndedIterator<Item = &Definition> {
        let entry = &self.entries[id.index()];
        entry.hidden.iter().chain(&entry.newest)
    }

    #[inline]
    fn id(&self, name: &[u8]) -> Option<NameId> {
        if self.may_hold(name) { self.ids.get(name).copied() } else { None }
    }
}

#[inline]
fn filter_slot(name: &[u8]) -> (usize, u64) {
    (name.first().map_or(0, |&first| first.into()), 1 << (name.len() % 64))
}
