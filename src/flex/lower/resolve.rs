//! What a name in a template means: a FLEX variable, a routine that needs declaring, or Fortran's own affair.

use super::fill::argument_filler;
use super::recursion::Call;
use super::stack::Kind;
use super::{Compiler, Done};
use crate::flex::definition::{Author, Definition};
use crate::flex::intrinsics::is_intrinsic;
use crate::flex::modes::{ModeId, Type};
use crate::flex::names::Name;
use crate::flex::recipe::{FreeName, Parameter, Recipe, Role, Usage};
use crate::flex::spelling::Bearer;
use crate::flow::Statement;
use crate::source::Origin;

/// What is known of a name as a routine's.
#[derive(Clone, Copy, Debug, Default)]
pub struct Callee {
    /// A library's templates call it, so nothing of the program's may take its Fortran name.
    pub is_reserved: bool,
    /// It is certainly a routine.
    pub is_called: bool,
    /// A template puts a parenthesis after it, so it is a routine unless it is an array.
    pub is_applied: bool,
    is_intrinsic: Option<bool>,
    /// The number of the last procedure that dealt with its declaration.
    pub declared_in: u32,
    /// The number of the procedure that it is a way into.
    pub entry_of: u32,
}

/// A function that the procedure must declare.
pub struct External {
    pub fortran_name: Name,
    pub name: Name,
    pub result: Type,
}

impl Compiler<'_> {
    /// Notes the routines that a new definition calls, so that variables keep clear of their names.
    pub(super) fn note_callees(&mut self, definition: &Definition, recipe: &Recipe) {
        for FreeName { name, usage } in recipe.names.iter().copied() {
            let is_applied = usage.is_applied() || usage == Usage::Subroutine;
            let callee = &mut self.callees[name];
            callee.is_applied |= is_applied;
            callee.is_called |= definition.is_procedure() || usage == Usage::Subroutine;
            callee.is_reserved |= is_applied && definition.author != Author::User;
        }
    }

    /// Pushes a value for each of a recipe's free names.
    #[inline]
    pub(super) fn push_names(
        &mut self,
        definition: &Definition,
        recipe: &Recipe,
        at: Origin,
    ) -> Done {
        if definition.author == Author::Prelude {
            return Ok(());
        }
        self.procedure.has_implicit_names |= recipe.has_pasted_names;
        for &FreeName { name, usage } in &recipe.names {
            let variables = &self.scope.variables;
            let variable = variables.find(name).filter(|&variable| match usage {
                _ if definition.author != Author::User || definition.is_procedure() => false,
                Usage::Plain | Usage::Declared => true,
                _ => usage.is_applied() && !variables[variable].dimensions.is_empty(),
            });
            if let Some(variable) = variable {
                self.push_variable(variable, at);
                continue;
            }
            let fortran_name = match usage {
                Usage::Plain | Usage::Declared => self.use_word(name, usage),
                _ if definition.author == Author::Library => {
                    self.use_library_routine(name, usage, definition.result)
                }
                _ => {
                    let guess = match usage {
                        Usage::Value => definition.result,
                        _ => (usage == Usage::Truth).then_some(Type::Logical4.mode()),
                    };
                    self.use_routine(name, usage, guess, at)?
                }
            };
            let text = self.stack.text.add_excerpt(self.scope.names.excerpt(fortran_name));
            self.stack.push(Type::String.mode(), Kind::Word, text, at);
        }
        Ok(())
    }

    /// Calls a subroutine with the top `count` values, whatever their modes.
    pub(super) fn call_routine(&mut self, name: Name, count: usize, at: Origin) -> Done {
        let fortran_name = self.use_routine(name, Usage::Subroutine, None, at)?;
        for (index, position) in (self.stack.values.len() - count..).take(count).enumerate() {
            let parameter = Parameter { routine: name, index };
            let kind = self.stack.values[position].kind;
            match kind {
                Kind::Place(place) if self.may_change(parameter) => {
                    self.scope.variables[place.variable].changes += 1;
                }
                Kind::Place(_) => {}
                _ => self.protect(position, Role::Argument(Some(parameter))),
            }
        }
        let start = self.unit.bytes().len();
        self.join(("call ", fortran_name));
        self.finish_call(start, count);
        Ok(())
    }

    pub(super) fn may_change(&mut self, Parameter { routine, index }: Parameter) -> bool {
        let is_function = self.scope.operators.procedure(routine).map(|it| it.result.is_some());
        let is_subroutine = is_function.map_or(self.callees[routine].is_called, |it| !it);
        !self.survey.preserves(routine, index) && (is_subroutine || !self.means_intrinsic(routine))
    }

    /// A procedure may change a parameter even if the argument is a constant, which Fortran would keep read-only.
    pub(super) fn protect(&mut self, position: usize, role: Role) {
        let (Role::Argument(Some(parameter)) | Role::IntrinsicArgument(parameter)) = role else {
            return;
        };
        let (mode, modes) = (self.stack.values[position].mode, &self.scope.modes);
        if modes.fundamental(mode) != Type::String
            && !modes.holds_handles(mode)
            && let Some(signature) = self.survey.signature(parameter.routine, &mut self.scope.names)
            && signature.changes(parameter.index)
        {
            self.store(position);
        }
    }

    /// Pops the arguments of the call whose text began at `start`.
    pub(super) fn finish_call(&mut self, start: usize, count: usize) {
        let base = self.stack.values.len() - count;
        let (out, filler) = (self.unit.bytes_mut(), argument_filler(self.form));
        if let [first, rest @ ..] = &self.stack.values[base..] {
            out.push(b'(');
            self.stack.write(first, filler, out);
            for value in rest {
                out.extend_from_slice(b", ");
                self.stack.write(value, filler, out);
            }
            out.push(b')');
        }
        self.stack.values.truncate(base);
        self.push(Statement::Action(self.unit.text_since(start)));
    }

    /// A variable's Fortran name. It gives way to any routine that the procedure might call.
    pub(super) fn variable_name(&mut self, name: Name, may_be_scalar: bool) -> Name {
        let callee = self.callees[name];
        if callee.is_reserved || callee.is_called || callee.is_applied && may_be_scalar {
            self.spellings.other(name, Bearer::Variable, &mut self.scope.names)
        } else {
            self.spellings.usual(name, &mut self.scope.names)
        }
    }

    fn use_word(&mut self, name: Name, usage: Usage) -> Name {
        self.procedure.has_implicit_names = true;
        if usage == Usage::Declared {
            self.procedure.declared_by_templates.insert(name);
        }
        self.spellings.usual(name, &mut self.scope.names)
    }

    /// A library's function has the template's result, or else its implicit type, which is integer.
    fn use_library_routine(&mut self, name: Name, usage: Usage, result: Option<ModeId>) -> Name {
        let fortran_name = self.spellings.usual(name, &mut self.scope.names);
        if usage != Usage::Subroutine && self.is_first_use(fortran_name) {
            let result = result.filter(|_| usage == Usage::Value);
            let result = result.map_or(Type::Integer4, |mode| self.scope.modes.fundamental(mode));
            self.procedure.externals.push(External { fortran_name, name, result });
        }
        fortran_name
    }

    /// Returns a routine's Fortran name. `guess` is the mode that a function's value is taken for.
    fn use_routine(
        &mut self,
        name: Name,
        usage: Usage,
        guess: Option<ModeId>,
        at: Origin,
    ) -> Done<Name> {
        if self.callees[name].entry_of == self.procedure.number {
            let name = self.scope.show(name);
            return Err(
                self.fail(at, format!("`{name}` would call itself, and FLEX has no recursion"))
            );
        }
        let fortran_name = self.routine_name(name);
        if !self.is_first_use(fortran_name) || self.means_intrinsic(name) {
            return Ok(fortran_name);
        }
        self.calls.push(Call { caller: self.procedure.number, callee: name, origin: at });
        if usage == Usage::Subroutine {
            return Ok(fortran_name);
        }
        if let Some(mode) = self.function_result(name).or(guess) {
            let result = self.scope.modes.fundamental(mode);
            self.procedure.externals.push(External { fortran_name, name, result });
        } else {
            self.procedure.has_implicit_names = true;
            // A later use may tell more.
            self.callees[fortran_name].declared_in = 0;
        }
        Ok(fortran_name)
    }

    fn function_result(&mut self, name: Name) -> Option<ModeId> {
        match self.scope.operators.procedure(name) {
            Some(declaration) => declaration.result,
            None => {
                self.scope.modes.find(self.survey.signature(name, &mut self.scope.names)?.result?)
            }
        }
    }

    /// A procedure of the program gives way to a routine of Fortran or of a library that has the same name.
    pub(super) fn routine_name(&mut self, name: Name) -> Name {
        if (self.callees[name].is_reserved || self.is_intrinsic(name)) && self.is_defined(name) {
            self.spellings.other(name, Bearer::Procedure, &mut self.scope.names)
        } else {
            self.spellings.usual(name, &mut self.scope.names)
        }
    }

    fn is_first_use(&mut self, fortran_name: Name) -> bool {
        let number = self.procedure.number;
        std::mem::replace(&mut self.callees[fortran_name].declared_in, number) != number
    }

    pub(super) fn means_intrinsic(&mut self, name: Name) -> bool {
        self.is_intrinsic(name) && !self.is_defined(name)
    }

    fn is_intrinsic(&mut self, name: Name) -> bool {
        let spelling = self.scope.names.bytes(name);
        *self.callees[name].is_intrinsic.get_or_insert_with(|| is_intrinsic(spelling))
    }

    pub(super) fn is_defined(&mut self, name: Name) -> bool {
        self.callees[name].entry_of != 0
            || self.survey.signature(name, &mut self.scope.names).is_some()
    }
}
