//! The macro table that every syntax uses: a stack of definitions for each name.

pub use super::names::NameId;
use super::names::Names;

struct Entry<Definition> {
    newest: Option<Definition>,
    /// The oldest first.
    hidden: Vec<Definition>,
}

pub struct Table<Definition> {
    names: Names,
    /// By the index of a name.
    entries: Vec<Entry<Definition>>,
}

impl<Definition> Default for Table<Definition> {
    fn default() -> Self {
        Table { names: Names::default(), entries: Vec::new() }
    }
}

impl<Definition> Table<Definition> {
    /// False if `name` is surely undefined.
    #[inline]
    pub fn may_hold(&self, name: &[u8]) -> bool {
        self.names.may_hold(name)
    }

    #[inline]
    pub fn get(&self, name: &[u8]) -> Option<&Definition> {
        self.find(name).map(|(_, definition)| definition)
    }

    /// The newest definition of `name`, with its id.
    #[inline(always)]
    pub fn find(&self, name: &[u8]) -> Option<(NameId, &Definition)> {
        let id = self.names.find(name)?;
        Some((id, self.newest(id)?))
    }

    #[inline]
    pub fn newest(&self, id: NameId) -> Option<&Definition> {
        self.entries[id.index()].newest.as_ref()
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
        let id = self.names.find(name)?;
        let entry = &mut self.entries[id.index()];
        std::mem::replace(&mut entry.newest, entry.hidden.pop())
    }

    /// Removes every definition of `name`.
    pub fn remove(&mut self, name: &[u8]) {
        while self.take(name).is_some() {}
    }

    /// The id of `name`, which need not be defined.
    pub fn intern(&mut self, name: &[u8]) -> NameId {
        self.names.find(name).unwrap_or_else(|| {
            self.entries.push(Entry { newest: None, hidden: Vec::new() });
            self.names.add(name)
        })
    }

    pub fn name(&self, id: NameId) -> &[u8] {
        self.names.text(id)
    }

    /// The names that are defined now, in the order of their first definitions.
    pub fn defined(&self) -> impl Iterator<Item = NameId> {
        self.names.ids().filter(|&id| self.newest(id).is_some())
    }

    /// Every definition of a name, the oldest first.
    pub fn definitions(&self, id: NameId) -> impl Iterator<Item = &Definition> {
        let entry = &self.entries[id.index()];
        entry.hidden.iter().chain(&entry.newest)
    }
}
