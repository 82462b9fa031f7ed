//! What each name means, block by block.
//!
//! A variable declared outside any procedure is a pattern: each procedure that uses it gets a copy of the declaration.

use foldhash::HashMap;

use super::{Checked, Checker, Reported};
use crate::efl::names::{Name, NameMap};
use crate::efl::syntax::Located;
use crate::efl::typed::{Declarations, Initial, Spot, Storage, Usage, Variable, VariableId};
use crate::efl::types::{StructId, Type};
use crate::source::Origin;

#[derive(Clone, Copy, Debug, Default)]
pub(super) enum Meaning {
    #[default]
    Nothing,
    Variable(VariableId),
    Struct(StructId),
    /// Its declaration had a fault.
    Failed,
}

#[derive(Clone, Copy, Default)]
struct Binding {
    meaning: Meaning,
    level: u32,
}

/// The names in force, and what the file declares for all its procedures.
pub struct FileScope {
    pub(super) declarations: Declarations,
    pub(super) implicit: [Type; 26],
    bindings: NameMap<Binding>,
    level: u32,
    /// What the open blocks' declarations have replaced.
    hidden: Vec<(Name, Binding)>,
    /// Names that were used without a declaration, which last to the end of the procedure.
    implied: Vec<Name>,
    /// How many procedures have their own copy of each variable that is not in common.
    copies: HashMap<VariableId, u32>,
}

impl Default for FileScope {
    fn default() -> Self {
        let mut implicit = [Type::Real; 26];
        implicit[usize::from(b'i' - b'a')..=usize::from(b'n' - b'a')].fill(Type::Integer);
        FileScope {
            declarations: Declarations::default(),
            implicit,
            bindings: NameMap::default(),
            level: 0,
            hidden: Vec::new(),
            implied: Vec::new(),
            copies: HashMap::default(),
        }
    }
}

impl FileScope {
    /// Opens a block, and returns what `leave` needs.
    pub(super) fn enter(&mut self) -> usize {
        self.level += 1;
        self.hidden.len()
    }

    pub(super) fn leave(&mut self, outer: usize) {
        self.level -= 1;
        for (name, binding) in self.hidden.drain(outer..).rev() {
            self.bindings.replace(name, binding);
        }
        if self.level == 0 {
            for name in self.implied.drain(..) {
                self.bindings.replace(name, Binding::default());
            }
        }
    }

    pub(super) fn level(&self) -> u32 {
        self.level
    }

    pub(super) fn bind(&mut self, name: Name, meaning: Meaning) {
        let old = self.bindings.replace(name, Binding { meaning, level: self.level });
        if self.level > 0 {
            self.hidden.push((name, old));
        }
    }

    pub(super) fn meaning_here(&self, name: Name) -> Meaning {
        let binding = self.bindings.get(name);
        if binding.level == self.level { binding.meaning } else { Meaning::Nothing }
    }

    pub(super) fn is_bound_here(&self, name: Name) -> bool {
        !matches!(self.meaning_here(name), Meaning::Nothing)
    }

    /// The variable that a name stands for, unless it has to be imported from the file.
    #[inline(always)]
    pub(super) fn own_variable(&self, name: Name) -> Option<VariableId> {
        match self.bindings.get(name) {
            Binding { meaning: Meaning::Variable(id), level } if level > 0 || self.level == 0 => {
                Some(id)
            }
            _ => None,
        }
    }

    pub(super) fn find_struct(&self, name: Name) -> Option<StructId> {
        match self.bindings.get(name).meaning {
            Meaning::Struct(id) => Some(id),
            _ => None,
        }
    }

    pub(super) fn has_failed(&self, name: Name) -> bool {
        matches!(self.bindings.get(name).meaning, Meaning::Failed)
    }

    /// The file-level variable that a procedure's formal or own name hides.
    pub(super) fn hidden_variables(&self) -> impl Iterator<Item = (Name, &Variable)> {
        self.hidden.iter().filter_map(|&(name, binding)| match binding {
            Binding { meaning: Meaning::Variable(id), level: 0 } => {
                Some((name, &self.declarations[id]))
            }
            _ => None,
        })
    }
}

impl Checker<'_, '_> {
    pub(super) fn implicit_type(&self, name: Name) -> Type {
        self.implicit[usize::from(self.program.names.text(name)[0] - b'a')]
    }

    fn add_variable(&mut self, name: Located<Name>, storage: Storage) -> VariableId {
        let ty = self.implicit_type(name.it);
        self.procedure.declarations.add(Variable::new(name.it, ty, storage, name.origin))
    }

    pub(super) fn bind_new(&mut self, name: Located<Name>, storage: Storage) -> VariableId {
        let id = self.add_variable(name, storage);
        self.program.file.bind(name.it, Meaning::Variable(id));
        id
    }

    /// A variable with no name in the source. `stem` begins its name in Fortran.
    pub(super) fn add_temporary(&mut self, stem: &str, ty: Type, origin: Origin) -> VariableId {
        let name = self.program.names.intern(stem.as_bytes());
        self.procedure.declarations.add(Variable::new(name, ty, Storage::Temporary, origin))
    }

    /// The variable or procedure that a name stands for, if it has been declared or used.
    #[inline]
    pub(super) fn find(&mut self, name: Located<Name>) -> Checked<Option<VariableId>> {
        match self.program.file.own_variable(name.it) {
            None => self.find_elsewhere(name),
            own => Ok(own),
        }
    }

    fn find_elsewhere(&mut self, name: Located<Name>) -> Checked<Option<VariableId>> {
        match self.program.file.bindings.get(name.it).meaning {
            Meaning::Variable(id) => self.import(id, name.origin).map(Some),
            Meaning::Nothing => Ok(None),
            Meaning::Struct(_) => Err(self.fail_name(name, "is a structure type, not a variable")),
            Meaning::Failed => Err(Reported),
        }
    }

    /// Declares a name by its use, for the whole procedure.
    pub(super) fn imply(&mut self, name: Located<Name>) -> VariableId {
        let id = self.add_variable(name, Storage::Local);
        let file = &mut self.program.file;
        file.bindings
            .replace(name.it, Binding { meaning: Meaning::Variable(id), level: file.level.min(1) });
        if file.level > 0 {
            file.implied.push(name.it);
        }
        id
    }

    /// The variable that a name stands for where a value or a place is wanted.
    #[inline]
    pub(super) fn find_data(&mut self, name: Located<Name>) -> Checked<VariableId> {
        let id = match self.find(name)? {
            Some(id) => id,
            None => self.imply(name),
        };
        let variable = &self.procedure.declarations[id];
        match variable.usage {
            Usage::Data => {}
            Usage::Unused if variable.storage == Storage::Result && self.result.is_none() => {
                return Err(
                    self.fail_name(name, "is a subroutine and has no value; give it a type")
                );
            }
            Usage::Unused => self.use_as_data(id, name.origin),
            _ => return Err(self.fail_name(name, "is a procedure; to invoke it, add parentheses")),
        }
        Ok(id)
    }

    pub(super) fn use_as_data(&mut self, id: VariableId, at: Origin) {
        if std::mem::replace(&mut self.procedure.declarations[id].usage, Usage::Data)
            == Usage::Unused
        {
            self.warn_if_undeclared(id, at);
        }
    }

    pub(super) fn warn_if_undeclared(&self, id: VariableId, at: Origin) {
        let Variable { name, ty, stated, shape, storage, .. } = &self.procedure.declarations[id];
        if stated.is_empty() && shape.is_empty() && !matches!(storage, Storage::Common(_)) {
            let (name, ty) = (self.show(*name), self.describe(*ty));
            self.sources.warning(at, format!("`{name}` is not declared, and is taken to be {ty}"));
        }
    }

    /// Copies a file-level variable into the procedure, with all that shares storage with it.
    fn import(&mut self, wanted: VariableId, at: Origin) -> Checked<VariableId> {
        if let Some(&id) = self.imports.get(&wanted) {
            return Ok(id);
        }
        let file = std::mem::take(&mut self.program.file.declarations);
        let result = self.import_group(wanted, &file, at);
        self.program.file.declarations = file;
        result.map(|()| self.imports[&wanted])
    }

    fn import_group(&mut self, wanted: VariableId, file: &Declarations, at: Origin) -> Checked<()> {
        let mut pending = vec![wanted];
        let mut groups = Vec::new();
        let mut initials: Vec<Initial> = Vec::new();
        while let Some(next) = pending.pop() {
            let variable = &file[next];
            let members = match variable.storage {
                _ if self.imports.contains_key(&next) => continue,
                Storage::Common(area) => {
                    self.use_area(area, true, at)?;
                    file.area(area).to_vec()
                }
                _ => {
                    initials.extend(file.initials.iter().filter(|one| one.spot.variable == next));
                    vec![next]
                }
            };
            for member in members {
                self.copy_variable(member, &file[member]);
                let has_member = |(group, _): &&(Vec<Spot>, Origin)| {
                    group.iter().any(|spot| spot.variable == member)
                };
                for group in file
                    .equivalences
                    .iter()
                    .filter(|_| file[member].is_equivalenced)
                    .filter(has_member)
                {
                    pending.extend(group.0.iter().map(|spot| spot.variable));
                    groups.extend((group.0[0].variable == member).then_some(group));
                }
            }
        }
        let local = |spot: &Spot| Spot { variable: self.imports[&spot.variable], ..*spot };
        let own = &mut self.procedure.declarations;
        own.equivalences
            .extend(groups.iter().map(|(group, at)| (group.iter().map(local).collect(), *at)));
        own.initials.extend(initials.iter().map(|one| Initial { spot: local(&one.spot), ..*one }));
        Ok(())
    }

    fn copy_variable(&mut self, original: VariableId, variable: &Variable) {
        let id = self.procedure.declarations.add(variable.clone());
        self.imports.insert(original, id);
        if let Storage::Common(area) = variable.storage {
            self.procedure.declarations.add_to_area(area, id);
        }
    }

    /// Warns of a file-level variable that two procedures might be thought to share.
    pub(super) fn warn_of_copies(&mut self) {
        if self.imports.is_empty() {
            return;
        }
        let own = &self.procedure.declarations;
        let is_private = |id: VariableId| {
            own[id].storage == Storage::Local
                && own[id].usage == Usage::Data
                && !own[id].is_equivalenced
        };
        let mut copied: Vec<_> = self.imports.iter().filter(|(_, id)| is_private(**id)).collect();
        copied.sort();
        for (&original, &id) in copied {
            if *self
                .program
                .file
                .copies
                .entry(original)
                .and_modify(|count| *count += 1)
                .or_insert(1)
                == 2
            {
                let name = self.program.names.show(own[id].name);
                let message = format!(
                    "each procedure has its own `{name}`; to share it, put it in a common area"
                );
                self.sources.warning(own[id].origin, message);
            }
        }
    }

    pub(super) fn use_area(&mut self, area: Name, is_from_file: bool, at: Origin) -> Checked<()> {
        if *self.areas.entry(area).or_insert(is_from_file) == is_from_file {
            return Ok(());
        }
        let area = self.show(area);
        Err(self.fail(
            at,
            format!("common({area}) is declared both outside this procedure and inside it"),
        ))
    }
}
