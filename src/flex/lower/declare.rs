//! Variables, temporaries, and the declarations that Fortran needs for them and for the routines that are called.

use super::comments::Output;
use super::resolve::External;
use super::{Compiler, Done};
use crate::flex::modes::{ModeId, Type};
use crate::flex::names::Name;
use crate::flex::syntax::{At, Declared};
use crate::flex::variables::{Variable, VariableId};
use crate::flow::{Section, Statement, Text};
use crate::fortran::{Form, push_number};
use crate::source::Origin;

const MAX_RANK: usize = 15;

impl Compiler<'_> {
    pub(super) fn declare(&mut self, list: Vec<Declared>) {
        let mut declared = Vec::with_capacity(list.len());
        for variable in list {
            let name = variable.name.it;
            match self.add_declared(variable) {
                Ok(id) => declared.push(id),
                Err(_) => self.scope.doubtful[name] = true,
            }
        }
        self.write_declarations(&declared, self.origin);
        self.last_output = Output::Declarations;
    }

    fn add_declared(&mut self, Declared { name, mode, dimensions }: Declared) -> Done<VariableId> {
        let mode_id = self.find_mode(mode)?;
        self.check_storable(mode_id, dimensions.len(), mode.origin)?;
        self.check_unused(name)?;
        let is_scalar = dimensions.is_empty() && self.scope.modes.rank(mode_id) == 0;
        let fortran_name = match self.procedure.parameters.get(&name.it) {
            Some(&fortran_name) => fortran_name,
            None => self.variable_name(name.it, is_scalar),
        };
        Ok(self.add_variable(Some(name.it), fortran_name, mode_id, dimensions, name.origin))
    }

    /// Makes sure that a name is free to be a variable or a label.
    pub(super) fn check_unused(&self, At { it: name, origin }: At<Name>) -> Done {
        let already = |what: &str| format!("`{}` is already {what}", self.scope.show(name));
        if let Some(earlier) = self.scope.variables.find(name) {
            let is_result = self.procedure.result == Some(earlier);
            let message = already(if is_result { "the function's result" } else { "a variable" });
            let earlier = self.scope.variables[earlier].origin;
            return Err(self.fail_beside(origin, message, "it is declared at", earlier));
        }
        if self.scope.modes.is_family(name) {
            return Err(self.fail(origin, already("a mode")));
        }
        Ok(())
    }

    /// Makes sure that Fortran can have a variable of this mode, with these further dimensions.
    pub(super) fn check_storable(&self, mode: ModeId, own_rank: usize, at: Origin) -> Done {
        if self.scope.modes.fundamental(mode) == Type::String {
            return Err(self.fail(at, "only a literal can have the mode STRING"));
        }
        if own_rank + self.scope.modes.rank(mode) > MAX_RANK {
            return Err(self.fail(at, format!("Fortran allows no more than {MAX_RANK} dimensions")));
        }
        Ok(())
    }

    pub(super) fn add_variable(
        &mut self,
        name: Option<Name>,
        fortran_name: Name,
        mode: ModeId,
        mut dimensions: Vec<u32>,
        origin: Origin,
    ) -> VariableId {
        let own_rank = dimensions.len() as u8;
        dimensions.extend(self.scope.modes.dimensions(mode));
        let (changes, open_loops) = (0, 0);
        let variable = Variable {
            name,
            fortran_name,
            mode,
            own_rank,
            dimensions,
            origin,
            changes,
            open_loops,
        };
        self.scope.variables.add(variable)
    }

    /// A temporary that nothing is using.
    pub(super) fn take_temporary(&mut self, mode: ModeId) -> VariableId {
        self.scope.variables.take_free(mode).unwrap_or_else(|| self.new_temporary(mode))
    }

    /// A temporary that nothing has ever used.
    pub(super) fn new_temporary(&mut self, mode: ModeId) -> VariableId {
        let count = self.procedure.temporaries.len();
        let name = self.spellings.temporary(count, &mut self.scope.names);
        let temporary = self.add_variable(None, name, mode, Vec::new(), self.origin);
        self.procedure.temporaries.push(temporary);
        temporary
    }

    /// A template's declaration is wanted once, however often the template is used.
    pub(super) fn declare_from_template(&mut self, section: Section, text: Text) {
        self.procedure.has_implicit_names = true;
        let key = self.unit.text(text).iter().filter(|byte| **byte != b' ');
        if self.procedure.template_declarations.insert(key.map(u8::to_ascii_uppercase).collect()) {
            self.unit.declare(section, Statement::Other(text), self.origin);
        }
    }

    /// Adds what only the whole procedure can tell.
    pub(super) fn complete_declarations(&mut self) {
        let at = self.procedure.origin;
        if self.form == Form::F90 && !self.procedure.has_implicit_names {
            let text = self.unit.add_text("implicit none");
            self.unit.declare(Section::Prologue, Statement::Other(text), at);
        }
        let mut temporaries = std::mem::take(&mut self.procedure.temporaries);
        let scope = &self.scope;
        temporaries.sort_by_key(|&id| scope.modes.fundamental(scope.variables[id].mode) as u8);
        self.write_declarations(&temporaries, at);
        let mut externals = std::mem::take(&mut self.procedure.externals);
        externals.retain(|it| !self.procedure.declared_by_templates.contains(&it.name));
        externals.sort_by_key(|external| external.result as u8);
        for group in externals.chunk_by(|a, b| a.result == b.result) {
            self.declare_externals(group);
        }
        // FORTRAN IV kept variables from call to call, and FLEX has no other way to remember anything.
        let has_own = self.scope.variables.ids().any(|id| self.is_own(id));
        if !self.procedure.is_main() && (has_own || self.procedure.has_implicit_names) {
            let text = self.unit.add_text("save");
            self.unit.declare(Section::Declarations, Statement::Other(text), at);
        }
    }

    /// Declares functions that all have the same result.
    fn declare_externals(&mut self, group: &[External]) {
        let names = self.join_list(group.iter().map(|it| it.fortran_name));
        let kind = group[0].result.spelling(self.form);
        let openings: &[_] = match self.form {
            Form::F77 => &[(kind, " "), ("external", " ")],
            _ => &[(kind, ", external :: ")],
        };
        for &opening in openings {
            let text = self.join((opening, names));
            self.unit.declare(Section::Declarations, Statement::Other(text), self.procedure.origin);
        }
    }

    /// Whether the procedure itself has the storage for a variable.
    pub(super) fn is_own(&self, id: VariableId) -> bool {
        let name = self.scope.variables[id].name;
        self.procedure.result != Some(id)
            && name.is_none_or(|name| !self.procedure.parameters.contains_key(&name))
    }

    /// Dimensions are constants, so the first of a parameter's own can only be a guess at the argument's.
    pub(super) fn has_assumed_size(&self, id: VariableId) -> bool {
        self.scope.variables[id].own_rank > 0 && !self.is_own(id)
    }

    fn write_declarations(&mut self, list: &[VariableId], at: Origin) {
        let mut rest = list;
        while let Some(&first) = rest.first() {
            let type_of = |id| self.scope.modes.fundamental(self.scope.variables[id].mode);
            let kind = type_of(first);
            let group;
            (group, rest) =
                rest.split_at(rest.iter().take_while(|&&id| type_of(id) == kind).count());
            let start = self.unit.bytes().len();
            self.unit.add_text(kind.spelling(self.form));
            self.join(if self.form == Form::F77 { " " } else { " :: " });
            self.write_entity(first);
            for &id in &group[1..] {
                self.join(", ");
                self.write_entity(id);
            }
            let text = self.unit.text_since(start);
            self.unit.declare(Section::Declarations, Statement::Other(text), at);
        }
        list.iter().for_each(|&id| self.initialise_handles(id, at));
    }

    /// FLEX's arrays are in row order and Fortran's in column order, so the dimensions are reversed.
    fn write_entity(&mut self, id: VariableId) {
        let starts_at_zero = self.form == Form::F90 && self.owns_handles(id);
        let has_assumed_size = self.has_assumed_size(id);
        let variable = &self.scope.variables[id];
        let out = self.unit.bytes_mut();
        self.scope.names.excerpt(variable.fortran_name).write(out);
        for (index, size) in variable.dimensions.iter().rev().enumerate() {
            out.extend_from_slice(if index == 0 { b"(" } else { b", " });
            match has_assumed_size && index + 1 == variable.dimensions.len() {
                true => out.push(b'*'),
                false => push_number(out, *size),
            }
        }
        if !variable.dimensions.is_empty() {
            out.push(b')');
        }
        if starts_at_zero {
            out.extend_from_slice(b" = 0");
        }
    }
}
