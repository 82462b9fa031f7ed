//! WHILE and DO.
//!
//! A DO is defined by the operators that it invokes: `:=`, `>` or `<`, and `+` or `-`. Where those are Fortran's own on
//! integers, it starts out as Fortran's counted loop. If its body then turns out to have a label, or may change the index,
//! neither of which Fortran allows, it is rewritten in the general form.

use super::comments::Output;
use super::control::{Structure, Test};
use super::stack::Kind;
use super::{Compiler, Done};
use crate::flex::constant::integer_value;
use crate::flex::modes::{ModeId, Type};
use crate::flex::names::Name;
use crate::flex::syntax::{At, Control, ControlId, Expression, Term};
use crate::flex::variables::{Variable, VariableId};
use crate::flow::{Construct, Statement, Text};
use crate::fortran::Form;

/// An open DO loop.
pub struct Loop {
    index: At<VariableId>,
    is_downward: bool,
    last: Option<Bound>,
    step: Bound,
    counted: Option<Counted>,
    /// How many labels the procedure had before the body.
    label_count: usize,
}

/// A value that stays fixed while the loop runs.
#[derive(Clone, Copy)]
enum Bound {
    /// The step of a loop without BY.
    One,
    Constant(ModeId, Text),
    Temporary(VariableId),
}

/// What it takes to rewrite a counted loop.
struct Counted {
    node: usize,
    first: Text,
    last: Text,
    is_last_constant: bool,
    /// How often the index had changed before the body.
    changes: u32,
}

impl Compiler<'_> {
    pub(super) fn begin_while(&mut self, condition: Expression) -> Done {
        self.open_frame(Structure::Loop);
        let (node, construct) = self.open_loop(Statement::Loop);
        let test = self.test(condition)?;
        self.leave_unless(test, Some(node), construct);
        Ok(())
    }

    fn open_loop(&mut self, statement: Statement) -> (usize, Construct) {
        self.last_output = Output::Code;
        (self.unit.nodes().len(), self.unit.open(statement, self.origin))
    }

    /// A test that needs no statements, first in the plain loop at `node`, becomes the loop's own condition.
    fn leave_unless(&mut self, test: Test, node: Option<usize>, construct: Construct) {
        if let Some(node) = node.filter(|node| node + 1 == self.unit.nodes().len()) {
            let condition = self.when(test, true);
            self.unit.splice(node..node + 1, &[Statement::While(condition)], self.origin);
        } else {
            let condition = self.when(test, false);
            self.unit.break_if(condition, construct, self.origin);
        }
    }

    pub(super) fn begin_do(&mut self, control: ControlId) -> Done {
        let control = &self.workspace.get_mut().control(control);
        self.open_frame(Structure::Loop);
        let index = control.index;
        if self.scope.variables[index.it].own_rank > 0 {
            self.push_variable(index.it, index.origin);
            self.check_single(self.stack.top())?;
        }
        let first_mode = self.evaluate(control.first)?;
        self.scope.variables[index.it].changes += 1;
        let (open, plain_node, construct) = match self.counted_limit(control, first_mode) {
            Some(last) => self.begin_counted(control, last)?,
            None => self.begin_general(control)?,
        };
        if let Some(condition) = control.condition {
            let test = self.test(condition)?;
            self.leave_unless(test, plain_node, construct);
        }
        self.scope.variables[index.it].open_loops += 1;
        if let Some(frame) = self.frames.last_mut() {
            frame.counting = Some(open);
        }
        Ok(())
    }

    /// The limit, if Fortran's counted loop means the same. FLEX sets the index before it evaluates the limit.
    fn counted_limit(&mut self, control: &Control, first_mode: ModeId) -> Option<Expression> {
        let last = control.last?;
        let index = Term::Variable(control.index.it);
        let uses_index =
            self.workspace.get_mut().terms[last.terms.range()].iter().any(|term| term.it == index);
        // Compilers warn of a counted loop that plainly never runs.
        let is_empty = (self.integer_constant(control.first).zip(self.integer_constant(last)))
            .is_some_and(
                |(first, last)| if control.is_downward { first < last } else { first > last },
            );
        let is_simple = !uses_index
            && !is_empty
            && control.step.is_none_or(|step| self.integer_constant(step) > Some(0));
        let mode = self.scope.variables[control.index.it].mode;
        let (advance, passed, _) = operators(control.is_downward);
        (is_simple
            && self.is_plain_integer(mode)
            && self.scope.modes.is(first_mode, Type::Integer4)
            && self.is_predefined(advance, &[mode, mode])
            && self.is_predefined(passed, &[mode, mode]))
        .then_some(last)
    }

    fn integer_constant(&self, expression: Expression) -> Option<i64> {
        let [At { it: term, .. }] = self.workspace.borrow().terms[expression.terms.range()] else {
            return None;
        };
        let Term::Constant { kind: Type::Integer4, text, is_negative } = term else { return None };
        let value = i64::try_from(integer_value(self.batch.text.get(text))?).ok()?;
        Some(if is_negative { -value } else { value })
    }

    /// The first value is on the stack.
    fn begin_counted(&mut self, control: &Control, last: Expression) -> Done<Opened> {
        let (index, integer) = (control.index.it, Type::Integer4.mode());
        let Variable { changes, fortran_name: name, .. } = self.scope.variables[index];
        let (first, before) = (*self.stack.top(), self.unit.nodes().len());
        let last_mode = self.evaluate(last)?;
        if !self.is_plain_integer(last_mode) {
            self.convert(integer)?;
        }
        let mut start = self.unit.bytes().len();
        self.join((name, " = "));
        let mut first = self.copy_text(&first);
        if self.unit.nodes().len() > before {
            // The limit's statements come after the first value is taken.
            let assignment = Statement::Action(self.unit.text_since(start));
            self.unit.splice(before..before, &[assignment], self.origin);
            start = self.unit.bytes().len();
            self.join((name, " = "));
            first = self.join(name);
        }
        self.join(", ");
        let is_last_constant = self.stack.top().kind == Kind::Constant;
        let last = self.pop_text();
        self.stack.values.pop();
        let step = self.write_stride(control)?;
        let (node, construct) = self.open_loop(Statement::Do(self.unit.text_since(start)));
        let counted = Some(Counted { node, first, last, is_last_constant, changes });
        Ok((Loop { counted, ..self.new_loop(control, None, step) }, None, construct))
    }

    /// Ends the control of a counted loop. Its step is a constant, and so writes nothing of its own.
    fn write_stride(&mut self, control: &Control) -> Done<Bound> {
        let Some(step) = control.step else {
            if control.is_downward {
                self.join(", -1");
            }
            return Ok(Bound::One);
        };
        self.join(if control.is_downward { ", -" } else { ", " });
        Ok(Bound::Constant(self.evaluate(step)?, self.pop_text()))
    }

    fn begin_general(&mut self, control: &Control) -> Done<Opened> {
        let At { it: index, origin } = control.index;
        let mode = self.scope.variables[index].mode;
        self.assign_top(index, origin)?;
        let last = control.last.map(|last| self.fix_bound(last, mode)).transpose()?;
        let step = match control.step {
            Some(step) => self.fix_bound(step, mode)?,
            None => Bound::One,
        };
        let (node, construct) = self.open_loop(Statement::Loop);
        if let Some(last) = last {
            let (_, passed, within) = operators(control.is_downward);
            let is_plain = [passed, within].iter().all(|&it| self.is_predefined(it, &[mode, mode]));
            let operator = if is_plain { within } else { passed };
            self.apply(operator, control.index, last)?;
            let test = Test { text: self.pop_logical(operator)?, is_inverted: !is_plain };
            self.leave_unless(test, Some(node), construct);
        }
        Ok((self.new_loop(control, last, step), last.is_none().then_some(node), construct))
    }

    fn new_loop(&self, control: &Control, last: Option<Bound>, step: Bound) -> Loop {
        let Control { index, is_downward, .. } = *control;
        let label_count = self.procedure.label_count;
        Loop { index, is_downward, last, step, counted: None, label_count }
    }

    /// Evaluates a limit or a step once, in the mode of the index.
    fn fix_bound(&mut self, expression: Expression, mode: ModeId) -> Done<Bound> {
        let given = self.evaluate(expression)?;
        if self.stack.top().kind == Kind::Constant
            && self.scope.modes.identity(given) == self.scope.modes.identity(mode)
            && self.is_predefined(Name::BECOMES, &[mode, mode])
        {
            return Ok(Bound::Constant(mode, self.pop_text()));
        }
        let temporary = self.take_temporary(mode);
        self.assign_top(temporary, expression.origin)?;
        Ok(Bound::Temporary(temporary))
    }

    /// Leaves `index operator bound` on the stack.
    fn apply(&mut self, operator: Name, index: At<VariableId>, bound: Bound) -> Done {
        self.push_variable(index.it, index.origin);
        match bound {
            Bound::One => self.push_integer_constant(1, index.origin),
            Bound::Temporary(temporary) => self.push_variable(temporary, index.origin),
            Bound::Constant(mode, text) => {
                self.stack.push_constant(mode, self.unit.text(text), index.origin);
            }
        }
        self.invoke(operator, 2, index.origin)
    }

    pub(super) fn end_loop(&mut self) -> Done {
        let frame = self.close_frame(Structure::Loop)?;
        if let Some(open) = frame.counting {
            let end = std::mem::replace(&mut self.origin, frame.origin);
            self.end_pass(open)?;
            self.origin = end;
        }
        self.push(Statement::End);
        Ok(())
    }

    fn end_pass(&mut self, open: Loop) -> Done {
        let has_label = self.procedure.label_count > open.label_count;
        let variable = &mut self.scope.variables[open.index.it];
        variable.open_loops -= 1;
        match &open.counted {
            Some(counted) if !has_label && counted.changes == variable.changes => return Ok(()),
            Some(counted) => self.uncount(&open, counted),
            None => {}
        }
        self.push(Statement::Step);
        self.apply(operators(open.is_downward).0, open.index, open.step)?;
        self.assign_top(open.index.it, open.index.origin)?;
        // After a jump out of the loop, another may lead back in.
        for bound in [open.last, Some(open.step)].into_iter().flatten().filter(|_| !has_label) {
            if let Bound::Temporary(temporary) = bound {
                self.scope.variables.free(temporary);
            }
        }
        Ok(())
    }

    /// Rewrites the opening of a counted loop.
    fn uncount(&mut self, open: &Loop, counted: &Counted) {
        let index = self.scope.variables[open.index.it].fortran_name;
        let start = Statement::Action(self.join((index, " = ", counted.first)));
        let (mut last, mut fixing) = (counted.last, None);
        if !counted.is_last_constant {
            let temporary = self.new_temporary(Type::Integer4.mode());
            last = self.join(self.scope.variables[temporary].fortran_name);
            fixing = Some(Statement::Action(self.join((last, " = ", counted.last))));
        }
        let within = match (open.is_downward, self.form == Form::F77) {
            (false, false) => " <= ",
            (false, true) => " .le. ",
            (true, false) => " >= ",
            (true, true) => " .ge. ",
        };
        let test = Statement::While(self.join((index, within, last)));
        let statements: &[_] = match fixing {
            Some(fixing) => &[start, fixing, test],
            None => &[start, test],
        };
        self.unit.splice(counted.node..counted.node + 1, statements, self.origin);
    }
}

/// A loop; its node, if that has no condition yet; and its construct.
type Opened = (Loop, Option<usize>, Construct);

/// The operators that advance the index, that say it has passed the limit, and that say it has not.
fn operators(is_downward: bool) -> (Name, Name, Name) {
    match is_downward {
        true => (Name::MINUS, Name::LESS, Name::AT_LEAST),
        false => (Name::PLUS, Name::GREATER, Name::AT_MOST),
    }
}
