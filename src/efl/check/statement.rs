//! Executable statements, other than selects and jumps.

use bumpalo::collections::Vec as List;

use super::{Checked, Checker};
use crate::efl::names::Name;
use crate::efl::syntax::{self, Action as Written, Located};
use crate::efl::token::{Keyword, Remark};
use crate::efl::typed::{Action, Arm, Body, Expr, Loop, Range, Role, Statement, Term};
use crate::efl::types::Type;
use crate::efl::value::Value;
use crate::source::Origin;

pub(super) type Statements<'a> = List<'a, Statement<'a>>;

impl<'a> Checker<'_, 'a> {
    pub(super) fn body(&mut self, statements: &[syntax::Statement<'_>]) -> Body<'a> {
        let mut out = self.build.room_for(count_actions(statements));
        self.add_all(statements, &mut out);
        out.into_bump_slice()
    }

    pub(super) fn add_all<'t>(
        &mut self,
        statements: impl IntoIterator<Item = &'t syntax::Statement<'t>>,
        out: &mut Statements<'a>,
    ) {
        let mut has_declared = false;
        for statement in statements.into_iter().take_while(|_| !self.sources.is_stopped()) {
            let action = match self.statement(statement, out) {
                // Its declaration is written elsewhere.
                Ok(Some(Action::Remark(Remark::Trailing(text)))) if has_declared => {
                    Some(Action::Remark(Remark::Line(text)))
                }
                checked => checked.ok().flatten(),
            };
            if let Some(action) = action {
                out.push(Statement { action, origin: statement.origin });
            }
            has_declared = matches!(statement.it, Written::Declare(_));
        }
    }

    /// Runs `check` in the scope of a block's declarations and labels.
    pub(super) fn in_block<T>(
        &mut self,
        statements: &[syntax::Statement<'_>],
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = (self.program.file.enter(), self.flow.enter_block());
        self.apply_implicit(statements);
        self.declare_block(statements);
        let result = check(self);
        self.program.file.leave(outer.0);
        self.flow.leave_block(outer.1);
        result
    }

    /// Returns the last action of the statement, and adds any before it to `out`.
    #[inline(always)]
    fn statement(
        &mut self,
        statement: &syntax::Statement<'_>,
        out: &mut Statements<'a>,
    ) -> Checked<Option<Action<'a>>> {
        let origin = statement.origin;
        let action = match statement.it {
            Written::Null | Written::Declare(_) | Written::Heading(_) => return Ok(None),
            Written::Options(text) => return self.apply_options(text, origin).map(|()| None),
            Written::Block(inner) => {
                self.in_block(inner, |this| this.add_all(inner, out));
                return Ok(None);
            }
            Written::Debug(inner) => {
                if self.program.settings.compiles_debug {
                    self.add_all(inner, out);
                }
                return Ok(None);
            }
            Written::Remark(remark) => Action::Remark(remark.copy_to(self.build.0)),
            Written::Escape(text) => {
                self.procedure.has_escapes = true;
                Action::Escape(text)
            }
            Written::Label(label) => self.define_label(label, origin)?,
            Written::Case(_) | Written::Default => {
                return Err(self.fail(
                    origin,
                    "`case` and `default` must stand directly in the block of a `select`",
                ));
            }
            Written::Evaluate(source) => {
                Action::Evaluate(self.expression_statement(source, false)?)
            }
            Written::Call(source) => Action::Evaluate(self.expression_statement(source, true)?),
            Written::If(arms) => self.if_statement(arms),
            Written::Select(selector, block) => self.select(selector, block, origin, out)?,
            Written::Loop(whole) => {
                self.add_all(whole.start, out);
                self.plain_loop(whole)
            }
            Written::Do(range, body) => self.do_loop(range, body)?,
            Written::Break(reach) => Action::Break(self.reach(reach, Keyword::Break, origin)?),
            Written::Next(reach) => Action::Next(self.reach(reach, Keyword::Next, origin)?),
            Written::Goto(&target) => self.goto(target)?,
            Written::ComputedGoto(targets, index) => self.computed_goto(targets, index, origin)?,
            Written::Return(value) => self.return_statement(value, origin, out)?,
            Written::Stop(code) => Action::Stop(code.map(|code| self.stop_code(code)).transpose()?),
        };
        Ok(Some(action))
    }

    pub(super) fn apply_options(&mut self, text: Name, at: Origin) -> Checked<()> {
        let applied = self.program.settings.apply_all(self.program.names.text(text));
        applied.map_err(|fault| self.fail(at, fault))
    }

    fn expression_statement(
        &mut self,
        source: &syntax::Expression<'_>,
        has_call_word: bool,
    ) -> Checked<Expr<'a>> {
        let value = match source.it {
            syntax::Term::Apply(syntax::Apply { base, list }) => self.apply(base, list, true)?,
            syntax::Term::Name(it)
                if has_call_word
                    || self.names_procedure(Located { it, origin: source.origin })? =>
            {
                self.apply(source, &[], true)?
            }
            syntax::Term::Name(it) => {
                return Err(self.fail_name(
                    Located { it, origin: source.origin },
                    "is not a statement; a call needs `()`",
                ));
            }
            syntax::Term::Transfer(transfer) => self.transfer(transfer, source.origin)?,
            _ => self.expression(source)?.without_parens(),
        };
        match value.term {
            Term::Call(_) | Term::Transfer(_) => Ok(value),
            _ if has_call_word => Err(self.fail(source.origin, "`call` needs a procedure")),
            Term::Assign(..) => Ok(value),
            Term::Chain(_, [.., (last, right)])
                if last.is_sequential()
                    && (right.effects.writes() != 0 || right.effects.needs_statements()) =>
            {
                Ok(value)
            }
            _ => Err(self.fail(source.origin, "this is not a statement: its value is not used")),
        }
    }

    fn names_procedure(&mut self, name: Located<Name>) -> Checked<bool> {
        Ok(match self.find(name)? {
            Some(id) => self.procedure.declarations[id].is_procedure(),
            None => self.program.interfaces.is_defined(name.it),
        })
    }

    /// A faulty condition gives way to a constant, so that what it governs is still checked.
    fn condition(&mut self, source: &syntax::Expression<'_>) -> Expr<'a> {
        match self.of_type(source, Type::Logical, "a condition") {
            Ok(test) => test.without_parens(),
            Err(_) => self.build.constant(Value::Logical(true), Type::Logical),
        }
    }

    fn if_statement(&mut self, written: &[syntax::Arm<'_>]) -> Action<'a> {
        Action::If(self.build.0.alloc_slice_fill_iter(written.iter().map(|arm| Arm {
            test: arm.test.as_ref().map(|test| self.condition(test)),
            body: self.body(arm.body),
            origin: arm.origin,
        })))
    }

    fn plain_loop(&mut self, written: &syntax::Loop<'_>) -> Action<'a> {
        let test = written.test.map(|test| self.condition(test));
        self.flow.enter(written.keyword, None);
        self.flow.set_stepping(true);
        let step = self.body(written.step);
        self.flow.set_stepping(false);
        let body = self.body(written.body);
        self.flow.leave();
        let until = written.until.map(|until| (self.condition(until), until.origin));
        Action::Loop(self.build.0.alloc(Loop { test, body, step, until }))
    }

    fn do_loop(
        &mut self,
        range: &syntax::Range<'_>,
        body: syntax::Body<'_>,
    ) -> Checked<Action<'a>> {
        let range = self.range(range);
        self.flow.enter(Keyword::Do, None);
        let body = self.counting(range.ok(), |this| this.body(body));
        self.flow.leave();
        Ok(Action::Do(range?, self.build.0.alloc(body)))
    }

    /// Runs `check` with the variable of a loop closed to assignment.
    pub(super) fn counting<T>(
        &mut self,
        range: Option<&Range<'a>>,
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let Some(Term::Variable(id)) = range.map(|range| range.variable.term) else {
            return check(self);
        };
        self.procedure.declarations[id].is_counting = true;
        let result = check(self);
        self.procedure.declarations[id].is_counting = false;
        result
    }

    pub(super) fn range(&mut self, range: &syntax::Range<'_>) -> Checked<&'a Range<'a>> {
        let variable = match &range.variable {
            Some(source) => {
                let variable = self.scalar(source)?;
                self.check_assignable(variable, source.origin)?;
                if !variable.ty.is_arithmetic() || variable.ty.is_complex() {
                    return Err(
                        self.fail(source.origin, "a `do` counts with an integer or real variable")
                    );
                }
                variable
            }
            None => {
                let id = self.add_temporary("i", Type::Integer, range.last.origin);
                self.variable(id)
            }
        };
        let one = self.build.integer(1);
        let mut limit = |source: &syntax::Expression<'_>| {
            let value = self.scalar(source)?;
            self.convert(value.without_parens(), variable.ty, source.origin)
        };
        let first = range.first.as_ref().map_or(Ok(one), &mut limit)?;
        let (last, step) = (limit(&range.last)?, range.step.as_ref().map(limit).transpose()?);
        if let (Some(source), Some((0.0, _))) =
            (range.step, step.and_then(|step| step.value()).map(|value| value.parts()))
        {
            return Err(self.fail(source.origin, "the step of a `do` cannot be zero"));
        }
        Ok(self.build.0.alloc(Range { variable, first, last, step }))
    }

    fn return_statement(
        &mut self,
        value: Option<&syntax::Expression<'_>>,
        origin: Origin,
        out: &mut Statements<'a>,
    ) -> Checked<Action<'a>> {
        match (value, self.result) {
            (None, _) if self.procedure.role == Role::Main => return Ok(Action::Stop(None)),
            (None, _) => {}
            (Some(source), None) => {
                return Err(
                    self.fail(source.origin, "only a procedure with a type can return a value")
                );
            }
            (Some(source), Some(result)) => {
                self.use_as_data(result, origin);
                let (result, value) = (self.variable(result), self.scalar(source)?);
                let value = self.storable(value, result.ty, source.origin)?;
                out.push(Statement {
                    action: Action::Evaluate(self.assignment(result, value)),
                    origin,
                });
            }
        }
        Ok(Action::Return)
    }

    fn stop_code(&mut self, source: &syntax::Expression<'_>) -> Checked<Expr<'a>> {
        match self.scalar(source)?.without_parens() {
            code if code.ty == Type::Integer
                || code.ty.is_character() && code.value().is_some() =>
            {
                Ok(code)
            }
            _ => Err(self.fail(source.origin, "`stop` takes an integer or a string")),
        }
    }
}

/// About how many typed statements these make. A list that outgrew its room would leave it unused in the arena.
pub(super) fn count_actions(statements: &[syntax::Statement<'_>]) -> usize {
    let count = |statement: &syntax::Statement<'_>| match statement.it {
        Written::Block(inner) | Written::Debug(inner) => count_actions(inner),
        Written::Loop(whole) => count_actions(whole.start) + 1,
        Written::Return(Some(_)) => 2,
        Written::Case(_) | Written::Default => 0,
        _ => 1,
    };
    statements.iter().map(count).sum()
}
