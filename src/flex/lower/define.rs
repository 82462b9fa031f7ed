//! The MODE, PRIORITY and OPERATOR statements.
//!
//! What a procedure defines ends with it. The exception is its change to a global definition that the program itself
//! introduced, which lasts.

use std::cell::OnceCell;

use super::{Compiler, Done, Reported};
use crate::flex::definition::{Author, Definition};
use crate::flex::modes::{Mode, ModeId, ModeName, Routine, Type};
use crate::flex::names::Name;
use crate::flex::operators::Rank;
use crate::flex::recipe::Recipe;
use crate::flex::spelling::library_routine;
use crate::flex::syntax::{At, ModeDefinition, OperatorDefinition, Priority};
use crate::source::Origin;

const MAX_PRIORITY: u16 = 32_767;
const MAX_OPERANDS: usize = 9;

/// How a definition stands to the one that it replaces.
#[derive(Clone, Copy)]
struct Standing {
    is_standard: bool,
    is_local: bool,
}

impl Compiler<'_> {
    fn author(&self) -> Author {
        match self.batch.is_library {
            true if self.origin.context == self.prelude.context => Author::Prelude,
            true => Author::Library,
            false => Author::User,
        }
    }

    /// Decides how long a definition lasts, and warns if it replaces an earlier one.
    fn supersede(
        &self,
        earlier: Option<Standing>,
        at: Origin,
        what: impl Fn() -> String,
    ) -> Standing {
        let is_library = self.batch.is_library;
        let lasts = earlier.is_some_and(|it| !it.is_standard && !it.is_local) && !is_library;
        let is_local = self.procedure.is_open() && !lasts;
        if earlier.is_some() && !is_library {
            let extent = if is_local { "this procedure" } else { "the rest of the program" };
            self.sources.warning(at, format!("{} is redefined for {extent}", what()));
        }
        Standing { is_standard: is_library || earlier.is_some_and(|it| it.is_standard), is_local }
    }

    pub(super) fn find_mode(&mut self, At { it: name, origin }: At<ModeName>) -> Done<ModeId> {
        if let Some(mode) = self.scope.modes.find(name) {
            return Ok(mode);
        }
        if std::mem::replace(&mut self.scope.doubtful[name.family], true) {
            return Err(Reported);
        }
        Err(self.fail(origin, format!("`{}` is not a mode", name.show(&self.scope.names))))
    }

    pub(super) fn define_mode(&mut self, definition: ModeDefinition) {
        let family = definition.new.it.family;
        if self.try_define_mode(definition).is_err() {
            self.scope.doubtful[family] = true;
        }
    }

    fn try_define_mode(&mut self, definition: ModeDefinition) -> Done {
        let ModeDefinition { new: At { it: name, origin }, old, dimensions, .. } = definition;
        let shown = name.show(&self.scope.names);
        let circular = || format!("`{shown}` would be defined by itself");
        if self.scope.variables.find(name.family).is_some() {
            return Err(self.fail(origin, format!("`{shown}` is already a variable")));
        }
        let is_prelude = self.author() == Author::Prelude;
        if name == old.it && !is_prelude {
            return Err(self.fail(old.origin, circular()));
        }
        let related = self.find_mode(old)?;
        if self.scope.modes.chain(related).count() > self.sources.limits.nesting {
            self.sources.fatal(origin, self.sources.limits.nesting_message());
            return Err(Reported);
        }
        let mut routines = [None; 4];
        for (transfer, routine) in definition.routines {
            routines[transfer as usize] = Some(self.find_routine(routine));
        }
        if name == old.it {
            // This is how the prelude gives the fundamental modes their routines.
            self.scope.modes.get_mut(related).routines = routines;
            return Ok(());
        }
        let is_equivalence = definition.is_equivalence && dimensions.is_empty();
        if !is_equivalence && self.scope.modes.fundamental(related) == Type::String {
            return Err(self.fail(old.origin, "a mode must translate to one that Fortran has"));
        }
        let modes = &self.scope.modes;
        let earlier = modes.find(name).map(|id| (id, modes.get(id)));
        let translated = earlier.filter(|(_, it)| it.related.is_some() && !it.is_equivalence);
        let replaced = translated.map(|(id, _)| id).filter(|_| !is_equivalence);
        if earlier.is_some_and(|(id, _)| modes.chain(related).any(|other| other == id)) {
            return Err(self.fail(old.origin, circular()));
        }
        if replaced.is_some_and(|id| self.is_in_use(id)) && !self.batch.is_library {
            return Err(self.fail(origin, format!("`{shown}` is in use, so it cannot change here")));
        }
        let earlier =
            earlier.map(|(_, it)| Standing { is_standard: it.is_standard, is_local: it.is_local });
        let Standing { is_standard, is_local } =
            self.supersede(earlier, origin, || format!("the mode `{shown}`"));
        let is_handle = routines.iter().flatten().any(|it| self.is_handle_routine(*it));
        let related = Some(related);
        let mode = Mode {
            name,
            related,
            is_equivalence,
            dimensions,
            routines,
            is_handle,
            is_standard,
            is_local,
        };
        match replaced {
            Some(id) => self.scope.modes.replace(id, mode),
            None => self.scope.modes.add(mode),
        }
        Ok(())
    }

    fn is_in_use(&self, mode: ModeId) -> bool {
        let (variables, modes) = (&self.scope.variables, &self.scope.modes);
        variables.ids().any(|id| modes.chain(variables[id].mode).any(|other| other == mode))
    }

    fn find_routine(&mut self, name: Name) -> Routine {
        self.callees[name].is_called = true;
        let suffix = library_routine(self.scope.names.bytes(name));
        let suffix = suffix.filter(|_| self.batch.is_library || !self.is_defined(name));
        Routine { name, library_type: suffix.map(|(_, kind)| kind) }
    }

    pub(super) fn define_priority(&mut self, (name, priority): (At<Name>, At<Priority>)) {
        let Ok(priority) = self.find_priority(name.it, priority) else { return };
        let earlier = self.scope.operators.rank(name.it);
        let earlier =
            earlier.map(|it| Standing { is_standard: it.is_standard, is_local: it.is_local });
        let what = || format!("the priority of `{}`", self.scope.show(name.it));
        let Standing { is_standard, is_local } = self.supersede(earlier, name.origin, what);
        self.scope.operators.set_rank(name.it, Rank { priority, is_standard, is_local });
    }

    fn find_priority(&self, name: Name, At { it, origin }: At<Priority>) -> Done<u16> {
        match it {
            Priority::Value(value) if value <= MAX_PRIORITY.into() => Ok(value as u16),
            Priority::Value(_) => {
                let message = format!("this priority is too large, so {MAX_PRIORITY} is used");
                self.sources.warning(origin, message);
                Ok(MAX_PRIORITY)
            }
            Priority::Like(other) => {
                let shown = self.scope.show(other);
                match self.scope.operators.rank(other) {
                    _ if other == name => Err(self.fail(
                        origin,
                        format!("the priority of `{shown}` would be defined by itself"),
                    )),
                    Some(rank) => Ok(rank.priority),
                    None => Err(self.fail(origin, format!("`{shown}` has no priority yet"))),
                }
            }
        }
    }

    pub(super) fn define_operator(&mut self, definition: OperatorDefinition) {
        let name = definition.name.it;
        if self.try_define_operator(definition).is_err() {
            self.scope.doubtful[name] = true;
        }
    }

    fn try_define_operator(&mut self, definition: OperatorDefinition) -> Done {
        let OperatorDefinition { name: At { it: name, origin }, result, template, .. } = definition;
        let operands = definition.operands.into_iter().map(|choices| {
            choices.into_iter().map(|mode| self.find_mode(mode)).collect::<Done<Vec<_>>>()
        });
        let operands = operands.collect::<Done<Vec<_>>>()?;
        let result_mode = result.map(|mode| self.find_mode(mode)).transpose()?;
        if self.scope.modes.is_family(name) || self.scope.variables.find(name).is_some() {
            let what = if self.scope.modes.is_family(name) { "a mode" } else { "a variable" };
            return Err(self.fail(origin, format!("`{}` is already {what}", self.scope.show(name))));
        }
        let recipe = match &template {
            Some(template) => self.study_template(template, operands.len(), result_mode)?,
            None => {
                self.check_declaration(name, origin, result.zip(result_mode))?;
                self.study(operands.len(), Author::User, &[]).procedure(name, result.is_some())
            }
        };
        let author = self.author();
        let earlier = match author {
            Author::User => self.scope.operators.overlapped(name, &operands, &self.scope.modes),
            _ => None,
        };
        let earlier =
            earlier.map(|it| Standing { is_standard: it.is_standard, is_local: it.is_local });
        let what = || format!("for these modes, `{}`", self.scope.show(name));
        let Standing { is_standard, is_local } = self.supersede(earlier, origin, what);
        let definition = Definition {
            operands: self.scope.operators.share(operands),
            result: result_mode,
            template: template.map(|template| template.it.into()),
            recipe: OnceCell::new(),
            author,
            origin,
            is_standard,
            is_local,
        };
        self.note_callees(&definition, &recipe);
        self.note_handles(name, &definition, &recipe);
        self.scope.operators.define(name, definition, &self.scope.modes);
        Ok(())
    }

    fn study_template(
        &mut self,
        template: &At<Vec<u8>>,
        count: usize,
        result: Option<ModeId>,
    ) -> Done<Recipe> {
        let at = template.origin;
        if count > MAX_OPERANDS {
            return Err(self.fail(at, "an operator with a template has at most nine operands"));
        }
        let studied = self.study(count, self.author(), &[]).template(&template.it);
        let recipe = studied.map_err(|fault| self.fail(at, fault))?;
        match result {
            None if recipe.value.is_some() => {
                Err(self.fail(at, "the operator has no result, so its template must end with `;`"))
            }
            None if recipe.has_temporary => {
                Err(self.fail(at, "the template uses &0, so the operator needs a resulting mode"))
            }
            Some(mode) if recipe.has_temporary => self.check_storable(mode, 0, at).map(|()| recipe),
            _ => Ok(recipe),
        }
    }

    /// A function or a subroutine is declared once. Fortran's own are generic, so they may take several sets of modes.
    fn check_declaration(
        &mut self,
        name: Name,
        at: Origin,
        result: Option<(At<ModeName>, ModeId)>,
    ) -> Done {
        if let Some((written, mode)) = result {
            self.check_function_result(mode, written.origin)?;
        }
        let Some(earlier) = self.scope.operators.procedure(name).map(|it| it.origin) else {
            return Ok(());
        };
        if self.means_intrinsic(name) {
            return Ok(());
        }
        let message = format!("`{}` is declared twice", self.scope.show(name));
        Err(self.fail_beside(at, message, "the first declaration is at", earlier))
    }
}
