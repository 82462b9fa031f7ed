//! Declares the variables of a block. A name holds throughout its block, so this comes before any statement is checked.

use super::attribute::{Adjustable, Attributes, Declared};
use super::scope::Meaning;
use super::{Checked, Checker, Reported};
use crate::efl::names::Name;
use crate::efl::syntax::{self, Action, Declaration, Declarator, Located};
use crate::efl::token::Remark;
use crate::efl::typed::{Expr, Preamble, StatedType, Storage, Term, Usage, VariableId};
use crate::efl::types::Type;
use crate::source::Origin;

/// What has to wait until every name in the block has all its attributes.
#[derive(Default)]
struct Postponed<'t> {
    bounds: Adjustable<'t>,
    initials: Vec<(VariableId, &'t Declarator<'t>)>,
}

impl<'a> Checker<'_, 'a> {
    pub(super) fn apply_implicit(&mut self, statements: &[syntax::Statement<'_>]) {
        for statement in statements {
            let Action::Declare(&Declaration::Implicit(rules)) = statement.it else { continue };
            for &(list, letters) in rules {
                let attributes = self.attributes(list, &Attributes::default());
                if let Ok(stated) =
                    attributes.and_then(|all| self.type_alone(&all, statement.origin))
                {
                    let chosen = (0..26).filter(|letter| letters >> letter & 1 == 1);
                    chosen.for_each(|letter| self.implicit[letter] = stated.or(Type::Real));
                }
            }
        }
    }

    /// Returns how many statements make up the opening declarations of a procedure, whose comments it has placed.
    pub(super) fn declare_block(&mut self, statements: &[syntax::Statement<'_>]) -> usize {
        if !statements.iter().any(|statement| matches!(statement.it, Action::Declare(_))) {
            self.inherit_from_file();
            return 0;
        }
        let opening = if self.program.file.level() == 1 { count_opening(statements) } else { 0 };
        let mut outer_settings = None;
        let mut postponed = Postponed::default();
        let mut has_begun = false;
        for (at, statement) in statements.iter().enumerate() {
            match statement.it {
                Action::Remark(&remark) if at < opening => {
                    self.add_to_preamble(remark, statement.origin)
                }
                Action::Options(text) => {
                    outer_settings.get_or_insert_with(|| self.program.settings.clone());
                    _ = self.program.settings.apply_all(self.program.names.text(text))
                }
                Action::Declare(declaration) => {
                    if std::mem::take(&mut has_begun) {
                        self.sources.warning(
                            statement.origin,
                            "this declaration follows an executable statement",
                        );
                    }
                    self.declare(declaration, &mut postponed);
                }
                Action::Remark(_) | Action::Escape(_) | Action::Null => {}
                _ => has_begun = true,
            }
        }
        self.inherit_from_file();
        self.finish_declarations(statements, postponed);
        let Some(settings) = outer_settings else { return opening };
        // The options are met again, in order, among the executable statements.
        self.program.settings = settings;
        for statement in &statements[..opening] {
            if let Action::Options(text) = statement.it {
                self.apply_options(text, statement.origin).ok();
            }
        }
        opening
    }

    fn finish_declarations(
        &mut self,
        statements: &[syntax::Statement<'_>],
        postponed: Postponed<'_>,
    ) {
        for (copy, bound) in postponed.bounds {
            if let Ok(value) = self.adjustable_bound(bound) {
                self.procedure.bounds.push((copy, value));
            }
        }
        for (id, declarator) in postponed.initials {
            let place = self.variable(id);
            declarator.initial.map(|values| self.initialize(place, declarator.name.origin, values));
        }
        for statement in statements {
            match statement.it {
                Action::Declare(Declaration::Initial(pairs)) => {
                    pairs.iter().for_each(|(place, values)| {
                        self.expression(place)
                            .and_then(|checked| self.initialize(checked, place.origin, values))
                            .ok();
                    })
                }
                Action::Declare(Declaration::Equivalence(groups)) => {
                    groups.iter().for_each(|group| _ = self.equivalence(group));
                }
                _ => {}
            }
        }
    }

    pub(super) fn add_to_preamble(&mut self, remark: Remark<'_>, origin: Origin) {
        self.preamble.push(Preamble::Remark(remark.copy_to(self.build.0), origin));
    }

    fn declare<'t>(&mut self, declaration: &Declaration<'t>, postponed: &mut Postponed<'t>) {
        self.flatten(
            declaration,
            Some(Attributes::default()),
            &mut |this, declared| match declared {
                Declared::Remark(remark, origin) => this.add_to_preamble(remark, origin),
                Declared::Name(attributes, one) => {
                    let declared = attributes
                        .ok_or(Reported)
                        .and_then(|all| this.declare_name(&all, one, postponed));
                    if declared.is_err() {
                        this.program.file.bind(one.name.it, Meaning::Failed);
                    }
                }
            },
        );
    }

    fn declare_name<'t>(
        &mut self,
        attributes: &Attributes<'t>,
        declarator: &'t Declarator<'t>,
        postponed: &mut Postponed<'t>,
    ) -> Checked<()> {
        let name = declarator.name;
        let id = match self.program.file.meaning_here(name.it) {
            Meaning::Nothing => self.bind_new(name, Storage::Local),
            Meaning::Variable(id) => id,
            Meaning::Struct(_) => return Err(self.fail_name(name, "is already a structure type")),
            Meaning::Failed => return Err(Reported),
        };
        self.preamble.push(Preamble::Variable(id));
        self.forget_use(id);
        self.state_type(id, attributes.stated, name.origin)?;
        let storage = self.procedure.declarations[id].storage;
        let adjustable = Some(&mut postponed.bounds).filter(|_| storage == Storage::Formal);
        let shape = self.declared_shape(attributes, declarator, adjustable)?;
        let variable = &mut self.procedure.declarations[id];
        variable.origin = name.origin;
        if variable.shape.is_empty() {
            variable.shape = shape;
        } else if !shape.is_empty() && shape != variable.shape {
            return Err(self.fail_name(name, "already has other bounds"));
        }
        if attributes.is_external {
            variable.usage = Usage::Procedure;
        }
        if let Some(area) = attributes.area {
            self.put_in_common(id, Located { it: area, origin: name.origin })?;
        }
        if declarator.initial.is_some() {
            postponed.initials.push((id, declarator));
        }
        self.check_attributes(id, name)
    }

    fn check_attributes(&self, id: VariableId, name: Located<Name>) -> Checked<()> {
        let variable = &self.procedure.declarations[id];
        let is_plain = variable.shape.is_empty() && !variable.ty.is_struct();
        match variable.storage {
            Storage::Result if !variable.shape.is_empty() || variable.is_procedure() => {
                Err(self.fail_name(name, "is this procedure, so it can have only a type"))
            }
            storage
                if variable.is_procedure()
                    && (!is_plain || matches!(storage, Storage::Common(_))) =>
            {
                Err(self.fail_name(name, "is external, so it can have only a basic type"))
            }
            _ => self.check_size(variable.ty, &variable.shape, name.origin),
        }
    }

    pub(super) fn state_type(
        &mut self,
        id: VariableId,
        stated: StatedType,
        at: Origin,
    ) -> Checked<()> {
        let variable = &self.procedure.declarations[id];
        let Some(both) = variable.stated.and(stated) else {
            let fault = format!("is already declared {}", self.describe(variable.ty));
            return Err(self.fail_name(Located { it: variable.name, origin: at }, &fault));
        };
        let ty = both.or(self.implicit_type(variable.name));
        let variable = &mut self.procedure.declarations[id];
        (variable.stated, variable.ty) = (both, ty);
        Ok(())
    }

    fn put_in_common(&mut self, id: VariableId, area: Located<Name>) -> Checked<()> {
        let variable = &self.procedure.declarations[id];
        let name = Located { it: variable.name, origin: area.origin };
        match variable.storage {
            Storage::Common(old) if old == area.it => return Ok(()),
            Storage::Common(_) => {
                return Err(self.fail_name(name, "is already in another common area"));
            }
            Storage::Formal => {
                return Err(self.fail_name(name, "is an argument, so it cannot be in common"));
            }
            Storage::Result => {
                return Err(self.fail_name(name, "is this procedure, so it cannot be in common"));
            }
            _ => self.use_area(area.it, false, area.origin)?,
        }
        self.procedure.declarations[id].storage = Storage::Common(area.it);
        self.procedure.declarations.add_to_area(area.it, id);
        Ok(())
    }

    /// Lets a file-level declaration describe a formal, or the function itself, that the procedure says nothing of.
    fn inherit_from_file(&mut self) {
        let file = &self.program.file;
        if file.level() != 1 {
            return;
        }
        for (name, outer) in
            file.hidden_variables().filter(|(_, outer)| outer.storage == Storage::Local)
        {
            let Meaning::Variable(id) = file.meaning_here(name) else { continue };
            let own = &mut self.procedure.declarations[id];
            let is_bare =
                own.stated.is_empty() && own.shape.is_empty() && own.usage == Usage::Unused;
            if is_bare && own.storage == Storage::Formal {
                (own.stated, own.ty, own.shape) = (outer.stated, outer.ty, outer.shape.clone());
            } else if is_bare && own.storage == Storage::Result && outer.shape.is_empty() {
                (own.stated, own.ty) = (outer.stated, outer.ty);
            }
        }
    }

    fn adjustable_bound(&mut self, bound: &syntax::Expression<'_>) -> Checked<Expr<'a>> {
        let value = self.integer(bound, "a bound")?;
        if !self.is_known_on_entry(value) {
            let fault =
                "a bound may use only constants, and scalars that are arguments or in common";
            return Err(self.fail(bound.origin, fault));
        }
        Ok(value)
    }

    fn is_known_on_entry(&self, value: Expr<'a>) -> bool {
        let is_known = |part| self.is_known_on_entry(part);
        value.ty == Type::Integer
            && match value.term {
                Term::Constant(_) => true,
                Term::Variable(id) => {
                    matches!(
                        self.procedure.declarations[id].storage,
                        Storage::Formal | Storage::Common(_)
                    )
                }
                Term::Parens(inner) | Term::Negate(inner) => is_known(inner),
                Term::Chain(first, links) => {
                    is_known(first) && links.iter().all(|(_, right)| is_known(right))
                }
                Term::Intrinsic(_, arguments) => {
                    arguments.iter().all(|argument| is_known(argument))
                }
                _ => false,
            }
    }
}

/// The statements up to the last declaration before any action, with the comment on its line.
fn count_opening(statements: &[syntax::Statement<'_>]) -> usize {
    let is_passive = |it| {
        matches!(it, Action::Declare(_) | Action::Remark(_) | Action::Options(_) | Action::Null)
    };
    let passive = statements.iter().take_while(|statement| is_passive(statement.it)).count();
    let last = statements[..passive]
        .iter()
        .rposition(|statement| matches!(statement.it, Action::Declare(_)));
    let count = last.map_or(0, |last| last + 1);
    count
        + usize::from(matches!(
            statements.get(count).map(|next| next.it),
            Some(Action::Remark(Remark::Trailing(_)))
        ))
}
