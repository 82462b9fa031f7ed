//! Control flow.

use super::Lowering;
use crate::efl::build::is_ordered;
use crate::efl::token::{Operator, Precedence};
use crate::efl::typed::{self, Action, Arm, Body, Effects, Expr, Loop, Mask, Range, Select, Term};
use crate::efl::types::Type;
use crate::flow::{CaseValue, Construct, Label, Statement};
use crate::fortran::Form;

/// A loop or select that `break` can count.
#[derive(Clone, Copy)]
pub(super) struct Enclosing<'a> {
    construct: Construct,
    /// For a select with a `goto case`, which is a loop round a switch on this variable.
    selector: Option<Expr<'a>>,
}

impl<'a> Lowering<'_, 'a> {
    pub(super) fn choose_labels(&mut self) {
        for label in &self.procedure.labels {
            self.labels.push(
                label.number.and_then(Label::numbered).unwrap_or_else(|| self.unit.fresh_label()),
            );
        }
    }

    pub(super) fn write_body(&mut self, body: &[typed::Statement<'a>]) {
        let outer = self.origin;
        for statement in body {
            let held = self.temporaries.mark();
            self.origin = statement.origin;
            self.write_action(&statement.action);
            self.temporaries.release(held);
        }
        self.origin = outer;
    }

    fn write_action(&mut self, action: &Action<'a>) {
        let statement = match *action {
            Action::Evaluate(expression) => return self.evaluate(expression),
            Action::If(arms) => return self.write_if(arms),
            Action::Select(select) => return self.write_select(select),
            Action::Loop(whole) => {
                return self.write_loop(whole, |this| this.write_body(whole.body));
            }
            Action::Do(range, body) => return self.write_do(range, |this| this.write_body(body)),
            Action::Stop(code) => return self.write_stop(code),
            Action::Remark(remark) => self.remark(remark),
            Action::Escape(line) => {
                Statement::Verbatim(self.unit.add_text(self.program.names.text(line)))
            }
            Action::Break(number) => Statement::Break(self.enclosing[number].construct),
            Action::Next(number) => Statement::Next(self.enclosing[number].construct),
            Action::Goto(jump) => Statement::Goto(self.labels[self.procedure.jumps[jump]]),
            Action::Return => Statement::Action(self.unit.add_text("return")),
            Action::Label(index) => {
                let label = self.procedure.labels[index];
                if !(label.is_used || label.number.is_some() && self.procedure.has_escapes) {
                    return;
                }
                Statement::Label(self.labels[index])
            }
            Action::Reselect(number, value) => {
                let Enclosing { construct, selector } = self.enclosing[number];
                selector.into_iter().for_each(|selector| {
                    self.write_assignment(selector, self.build.integer(value.into()))
                });
                Statement::Next(construct)
            }
        };
        self.push(statement);
    }

    /// Evaluates an expression for its effects alone.
    pub(super) fn evaluate(&mut self, expression: Expr<'a>) {
        match expression.term {
            Term::Assign(target, operator, value) => {
                _ = self.assign(target, operator, value, false)
            }
            Term::Call(call) => self.call_as_statement(call, expression.effects),
            Term::Transfer(transfer) => self.write_transfer(transfer, None),
            _ => {
                let plain = self.plain(expression);
                self.fixed(plain);
            }
        }
    }

    fn write_stop(&mut self, code: Option<Expr<'a>>) {
        let code = code.map(|code| self.plain(code));
        let is_literal =
            |code: Expr<'a>| code.ty.is_character() || matches!(code.integer(), Some(0..=99_999));
        self.push_action(|this| match code {
            None => this.put("stop"),
            Some(code) if this.form == Form::F90 || is_literal(code) => {
                this.put("stop ");
                this.put_expression(code);
            }
            Some(code) => {
                this.put("call ");
                this.put_intrinsic("exit");
                this.put_arguments(&[code]);
            }
        });
    }

    fn needs_statements(&mut self, test: Expr<'a>) -> bool {
        test.effects.needs_statements()
            || test.effects.has_structure() && self.would_write(|this| _ = this.plain(test))
    }

    /// Cuts a chain of `&&`, or of `||`, where its order matters, so that each part can be a test of its own.
    fn split(&self, test: Expr<'a>, level: Precedence) -> &'a [Expr<'a>] {
        let (mut first, links) = match test.term {
            Term::Chain(first, links)
                if links[0].0.precedence() == level
                    && links.iter().all(|link| link.0.is_sequential()) =>
            {
                (first, links)
            }
            _ => return self.build.0.alloc([test]),
        };
        let (mut parts, mut start, mut so_far) = (self.build.room_for(2), 0, first.effects);
        for (position, &(operator, right)) in links.iter().enumerate() {
            if is_ordered(so_far, operator, right) {
                parts.push(self.joined(first, &links[start..position]));
                (first, start, so_far) = (right, position + 1, Effects::NONE);
            }
            so_far = so_far.and(right.effects);
        }
        parts.push(self.joined(first, &links[start..]));
        parts.into_bump_slice()
    }

    fn write_if(&mut self, arms: &[Arm<'a, Option<Expr<'a>>>]) {
        let mut open = 0;
        for (position, arm) in arms.iter().enumerate() {
            self.origin = arm.origin;
            let held = self.temporaries.mark();
            match arm.test {
                None => self.push(Statement::Else),
                Some(test) if position > 0 && !self.needs_statements(test) => {
                    let test = self.plain(test);
                    let test = self.text(|this| this.put_expression(test));
                    self.push(Statement::ElseIf(test));
                }
                Some(test) => {
                    if position > 0 {
                        self.push(Statement::Else);
                    }
                    let can_nest = position + 1 == arms.len() && test.effects.needs_statements();
                    let parts = if can_nest { self.split(test, Precedence::And) } else { &[test] };
                    for part in parts {
                        let part = self.plain(part);
                        self.open_if(part);
                        open += 1;
                    }
                }
            }
            self.temporaries.release(held);
            self.write_body(arm.body);
        }
        (0..open).for_each(|_| self.push(Statement::End));
    }

    fn break_if(&mut self, plain: Expr<'a>, construct: Construct) {
        self.open_if(plain);
        self.push(Statement::Break(construct));
        self.push(Statement::End);
    }

    fn within(&mut self, enclosing: Enclosing<'a>, write: impl FnOnce(&mut Self)) {
        self.enclosing.push(enclosing);
        write(self);
        self.enclosing.pop();
    }

    fn write_loop(&mut self, whole: &Loop<'a>, write_body: impl FnOnce(&mut Self)) {
        let tests = whole.test.map(|test| self.split(test, Precedence::And)).unwrap_or_default();
        let (opening, tests) = match tests {
            [first, rest @ ..] if !self.needs_statements(first) => {
                let first = self.plain(first);
                (
                    Statement::While(self.text(|this| this.put_expression(first.without_parens()))),
                    rest,
                )
            }
            all => (Statement::Loop, all),
        };
        let construct = self.unit.open(opening, self.origin);
        for test in tests {
            let test = self.plain(test);
            self.break_if(self.build.not(test), construct);
        }
        self.within(Enclosing { construct, selector: None }, |this| {
            write_body(this);
            if !whole.step.is_empty() || whole.until.is_some() {
                this.push(Statement::Step);
            }
            this.write_body(whole.step);
        });
        if let Some((until, origin)) = whole.until {
            self.origin = origin;
            for test in self.split(until, Precedence::Or) {
                let test = self.plain(test);
                self.break_if(test, construct);
            }
        }
        self.push(Statement::End);
    }

    /// Fortran counts only with a simple integer variable.
    pub(super) fn is_native(range: &Range<'a>) -> bool {
        matches!(range.variable.term, Term::Variable(_)) && range.variable.ty == Type::Integer
    }

    pub(super) fn plain_range(&mut self, range: &Range<'a>, later: Effects) -> Range<'a> {
        let limits = [range.first, range.last, range.step.unwrap_or(range.last)];
        let limits =
            self.operands(self.build.list(&limits[..2 + usize::from(range.step.is_some())]), later);
        Range {
            variable: range.variable,
            first: limits[0],
            last: limits[1],
            step: limits.get(2).copied(),
        }
    }

    pub(super) fn put_range(&mut self, range: &Range<'a>) {
        self.put_expression(range.variable);
        self.put(" = ");
        self.put_each(
            [range.first, range.last].into_iter().chain(range.step),
            Self::put_expression,
        );
    }

    pub(super) fn write_do(&mut self, range: &Range<'a>, write_body: impl FnOnce(&mut Self)) {
        if !Self::is_native(range) {
            let whole = self.as_for_loop(range);
            return self.write_loop(&whole, write_body);
        }
        let range = self.plain_range(range, Effects::NONE);
        let header = self.text(|this| this.put_range(&range));
        let construct = self.unit.open(Statement::Do(header), self.origin);
        self.within(Enclosing { construct, selector: None }, write_body);
        self.push(Statement::End);
    }

    /// Writes the start of the `for` that the manual says a `do` stands for, and returns the rest.
    fn as_for_loop(&mut self, range: &Range<'a>) -> Loop<'a> {
        let build = self.build;
        let everything = Effects::writing(Mask::MAX).and(Effects::STATEMENTS);
        let variable = self.locate(range.variable, everything, true);
        let Range { first, last, step, .. } = self.plain_range(range, everything);
        let step = step.unwrap_or(build.integer(1));
        self.store(variable, first);

        let both = |sign, limit| {
            let has_sign = build.compare(step, sign, build.integer(0));
            build.compare(has_sign, Operator::And, build.compare(variable, limit, last))
        };
        let test = match step.value().map(|step| step.parts().0 > 0.0) {
            Some(true) => build.compare(variable, Operator::LessOrEqual, last),
            Some(false) => build.compare(variable, Operator::GreaterOrEqual, last),
            None => build.compare(
                both(Operator::Greater, Operator::LessOrEqual),
                Operator::Or,
                both(Operator::Less, Operator::GreaterOrEqual),
            ),
        };
        let action =
            Action::Evaluate(build.assign(variable, Some(Operator::Add), step, &self.declarations));
        let step: Body<'a> = build.list(&[typed::Statement { action, origin: self.origin }]);
        Loop { test: Some(test), body: &[], step, until: None }
    }

    fn write_select(&mut self, select: &Select<'a>) {
        let mut selector = self.plain(select.selector);
        let mut outer = None;
        if select.is_reselected {
            selector = self.copy(selector, Type::Integer);
            outer = Some(Enclosing {
                construct: self.unit.open(Statement::Loop, self.origin),
                selector: Some(selector),
            });
        }
        let text = self.text(|this| this.put_expression(selector));
        let construct = self.unit.open(Statement::Switch(text), self.origin);
        let write_arms = |this: &mut Self| {
            for arm in select.arms {
                let values = arm
                    .test
                    .iter()
                    .map(|&value| CaseValue::Range { low: value.into(), high: value.into() });
                let label = if arm.test.is_empty() {
                    Statement::Default
                } else {
                    Statement::Case(this.unit.add_cases(values))
                };
                this.unit.push(label, arm.origin);
                this.write_body(arm.body);
            }
        };
        match select.is_counted {
            true => {
                self.within(outer.unwrap_or(Enclosing { construct, selector: None }), write_arms)
            }
            false => write_arms(self),
        }
        self.push(Statement::End);
        if let Some(outer) = outer {
            self.push(Statement::Break(outer.construct));
            self.push(Statement::End);
        }
    }
}
