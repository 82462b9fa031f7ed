//! What the multiple-precision package needs from the compiler.
//!
//! A number is a handle. A variable owns its number, and the result of an operation is loose until its first use frees
//! it. So a variable must start with no handle, a parameter must keep a loose argument alive for all its uses, and a
//! function must turn its result loose.

use super::Compiler;
use super::procedure::Entrance;
use crate::flex::definition::{Author, Definition};
use crate::flex::modes::{Routine, Type};
use crate::flex::names::Name;
use crate::flex::recipe::Recipe;
use crate::flex::variables::VariableId;
use crate::flow::{Section, Statement};
use crate::fortran::Form;
use crate::source::Origin;

impl Compiler<'_> {
    /// A mode holds the package's numbers if it is transferred by the package's routine.
    pub(super) fn is_handle_routine(&self, routine: Routine) -> bool {
        routine.library_type.is_some() && self.scope.names.is(routine.name, "IO$IM")
    }

    /// So does one that is assigned by the package's routines.
    pub(super) fn note_handles(
        &mut self,
        operator: Name,
        definition: &Definition,
        recipe: &Recipe,
    ) {
        let ([targets, _], Name::BECOMES) = (definition.operands.as_slice(), operator) else {
            return;
        };
        let names = &self.scope.names;
        let mut called = recipe.names.iter().map(|free| free.name);
        let assigner = called.find(|&name| names.is(name, "MPE") || names.is(name, "MPEW"));
        if definition.author == Author::User && assigner.is_some_and(|name| !self.is_defined(name))
        {
            let modes = &mut self.scope.modes;
            for &mode in targets {
                let is_number = modes.rank(mode) == 0 && !modes.is(mode, Type::Integer4);
                modes.get_mut(modes.identity(mode)).is_handle |= is_number;
            }
        }
    }

    pub(super) fn owns_handles(&self, id: VariableId) -> bool {
        self.scope.modes.holds_handles(self.scope.variables[id].mode) && self.is_own(id)
    }

    /// Free form does this in the declaration itself.
    pub(super) fn initialise_handles(&mut self, id: VariableId, at: Origin) {
        if self.form == Form::F77 && self.owns_handles(id) {
            let variable = &self.scope.variables[id];
            let sizes = variable.dimensions.iter();
            let count = sizes.fold(1_u64, |count, &size| count.saturating_mul(size.into()));
            let repeat = if count == 1 { String::new() } else { format!("{count}*") };
            let name = self.scope.show(variable.fortran_name);
            let text = self.unit.add_text(format!("data {name} /{repeat}0/"));
            self.unit.declare(Section::Data, Statement::Other(text), at);
        }
    }

    /// Adds the statements that must run first after a heading or an ENTRY.
    pub(super) fn receive_handles(&mut self, entrance: &Entrance) {
        let mut statements = Vec::new();
        for parameter in &entrance.parameters {
            let found = self.scope.variables.find(parameter.it);
            let Some(name) = found.and_then(|id| self.single_handle(id)) else { continue };
            let keeper = self.new_temporary(Type::Integer4.mode());
            let keeper = self.scope.variables[keeper].fortran_name;
            let text = self.join(("data ", keeper, " /0/"));
            self.unit.declare(Section::Data, Statement::Other(text), entrance.name.origin);
            let text = self.join(("call flex_keep(", (name, ", ", keeper), ")"));
            statements.push(Statement::Action(text));
        }
        if let Some(result) = self.procedure.result.and_then(|id| self.single_handle(id)) {
            statements.push(Statement::Action(self.join((result, " = 0"))));
        }
        if statements.is_empty() {
            return;
        }
        let (end, at) = (entrance.nodes.end, entrance.name.origin);
        // Control that flows past an ENTRY has none of its parameters.
        let past = entrance.is_reached.then(|| self.unit.fresh_label());
        statements.extend(past.map(Statement::Label));
        self.unit.splice(end..end, &statements, at);
        let start = entrance.nodes.start;
        self.unit.splice(start..start, past.map(Statement::Goto).as_slice(), at);
    }

    /// Adds the statement that must run last in a function.
    pub(super) fn return_handle(&mut self) {
        if let Some(result) = self.procedure.result.and_then(|id| self.single_handle(id)) {
            let text = self.join(("call flex_loosen(", result, ")"));
            self.push(Statement::Action(text));
        }
    }

    /// The variable's name, if it is one number.
    fn single_handle(&self, id: VariableId) -> Option<Name> {
        let variable = &self.scope.variables[id];
        let is_single =
            variable.dimensions.is_empty() && self.scope.modes.holds_handles(variable.mode);
        is_single.then_some(variable.fortran_name)
    }
}
