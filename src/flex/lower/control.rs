//! IF, CASE, labels and GOTO, and the nesting of all control structures.

use super::loops::Loop;
use super::{Compiler, Done, Reported};
use crate::flex::modes::{ModeId, Type};
use crate::flex::names::Name;
use crate::flex::syntax::{At, Expression};
use crate::flow::{CaseValue, Label, Statement, Text};
use crate::source::Origin;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Structure {
    If,
    Case,
    Loop,
}

impl Structure {
    /// What messages call it, and the word that ends it.
    fn words(self) -> (&'static str, &'static str) {
        match self {
            Structure::If => ("IF", "ENDIF"),
            Structure::Case => ("CASE", "ENDCASE"),
            Structure::Loop => ("loop", "END"),
        }
    }
}

/// A control structure that is open.
pub struct Frame {
    structure: Structure,
    pub origin: Origin,
    /// How many constructs of the tree it has open. ELSEIF and OUTCASE may each add one.
    constructs: usize,
    /// How many clauses the innermost CASE has had.
    clauses: i64,
    /// Set after ELSE or OUT.
    is_in_last_clause: bool,
    /// What a DO loop must do at its end.
    pub counting: Option<Loop>,
}

pub struct LabelUse {
    label: Label,
    first_use: Origin,
    definition: Option<Origin>,
}

/// A condition, as the text that is true when it holds or the text that is true when it fails.
#[derive(Clone, Copy)]
pub struct Test {
    pub text: Text,
    pub is_inverted: bool,
}

impl Compiler<'_> {
    pub(super) fn open_frame(&mut self, structure: Structure) {
        if self.frames.len() >= self.sources.limits.nesting {
            self.sources.fatal(self.origin, self.sources.limits.nesting_message());
        }
        self.frames.push(Frame {
            structure,
            origin: self.origin,
            constructs: 1,
            clauses: 0,
            is_in_last_clause: false,
            counting: None,
        });
    }

    pub(super) fn is_in(&self, structure: Structure) -> bool {
        self.frames.iter().any(|frame| frame.structure == structure)
    }

    /// The frame that a word belongs to. Any inside it have lost their last words.
    fn frame_for(&mut self, structure: Structure, word: &str) -> Done<&mut Frame> {
        let Some(index) = self.frames.iter().rposition(|it| it.structure == structure) else {
            let message = format!("{word} has no {} to belong to", structure.words().0);
            return Err(self.fail(self.origin, message));
        };
        self.report_unclosed(index + 1);
        Ok(&mut self.frames[index])
    }

    pub(super) fn close_frame(&mut self, structure: Structure) -> Done<Frame> {
        let word = structure.words().1;
        if self.frames.last().is_some_and(|it| it.structure != structure)
            && !self.is_in(structure)
            && let Some(frame) = self.frames.pop()
        {
            let (what, right) = frame.structure.words();
            let message = format!("{word} cannot end the {what}: it needs {right}");
            return Err(self.fail_beside(self.origin, message, "it starts at", frame.origin));
        }
        self.frame_for(structure, word)?;
        self.frames.pop().ok_or(Reported)
    }

    pub(super) fn check_all_closed(&mut self) {
        self.report_unclosed(0);
    }

    /// Drops the frames from `first` on, and reports the innermost.
    fn report_unclosed(&mut self, first: usize) {
        if let Some(frame) = self.frames[first..].last() {
            let (what, word) = frame.structure.words();
            self.fail(frame.origin, format!("this {what} has no {word}"));
            self.frames.truncate(first);
        }
    }

    /// A condition may have any mode for which `¬` is defined.
    pub(super) fn test(&mut self, condition: Expression) -> Done<Test> {
        let mode = self.evaluate(condition)?;
        if self.is_predefined(Name::NOT, &[mode]) {
            return Ok(Test { text: self.pop_text(), is_inverted: false });
        }
        if self.find(Name::NOT, &[mode]).is_none() && !self.scope.doubtful[Name::NOT] {
            let mode = self.scope.show_mode(mode);
            let message = format!("this condition is {mode}, for which `¬` is not defined");
            return Err(self.fail(condition.origin, message));
        }
        self.invoke(Name::NOT, 1, condition.origin)?;
        Ok(Test { text: self.pop_logical(Name::NOT)?, is_inverted: true })
    }

    /// Pops the result of an operator that a control structure has invoked.
    pub(super) fn pop_logical(&mut self, operator: Name) -> Done<Text> {
        let value = self.stack.top();
        self.check_single(value)?;
        let modes = &self.scope.modes;
        if modes.fundamental(value.mode).is_logical() && modes.rank(value.mode) == 0 {
            return Ok(self.pop_text());
        }
        let (operator, mode) = (self.scope.show(operator), self.scope.show_mode(value.mode));
        Err(self
            .fail(value.origin, format!("here `{operator}` must give a logical value, not {mode}")))
    }

    /// The text that is true when a test comes out as `outcome`.
    pub(super) fn when(&mut self, test: Test, outcome: bool) -> Text {
        if test.is_inverted == outcome { self.unit.negated(test.text) } else { test.text }
    }

    pub(super) fn begin_if(&mut self, condition: Expression) -> Done {
        self.open_frame(Structure::If);
        let test = self.test(condition)?;
        let text = self.when(test, true);
        self.push(Statement::If(text));
        Ok(())
    }

    /// ELSE, or with a condition ELSEIF.
    pub(super) fn add_else(&mut self, condition: Option<Expression>) -> Done {
        let word = if condition.is_some() { "ELSEIF" } else { "ELSE" };
        let frame = self.frame_for(Structure::If, word)?;
        if std::mem::replace(&mut frame.is_in_last_clause, condition.is_none()) {
            return Err(self.fail(self.origin, format!("{word} cannot follow this IF's ELSE")));
        }
        let at = self.unit.nodes().len();
        self.push(Statement::Else);
        let Some(condition) = condition else { return Ok(()) };
        let test = self.test(condition)?;
        let text = self.when(test, true);
        if self.unit.nodes().len() == at + 1 {
            self.unit.splice(at..at + 1, &[Statement::ElseIf(text)], self.origin);
        } else {
            // The condition's statements must run only if it is reached.
            self.push(Statement::If(text));
            self.frame_for(Structure::If, word)?.constructs += 1;
        }
        Ok(())
    }

    pub(super) fn begin_case(&mut self, selector: Expression) -> Done {
        self.open_frame(Structure::Case);
        self.select(selector)
    }

    fn select(&mut self, selector: Expression) -> Done {
        let (mode, integer) = (self.evaluate(selector)?, Type::Integer4.mode());
        if !self.is_plain_integer(mode) {
            self.convert(integer)?;
        }
        let text = self.pop_text();
        self.push(Statement::Switch(text));
        self.add_or()
    }

    /// Whether assigning this mode to an integer does nothing but copy.
    pub(super) fn is_plain_integer(&self, mode: ModeId) -> bool {
        self.scope.modes.is(mode, Type::Integer4)
            && self.is_predefined(Name::BECOMES, &[Type::Integer4.mode(), mode])
    }

    pub(super) fn add_or(&mut self) -> Done {
        let frame = self.frame_for(Structure::Case, "OR")?;
        frame.clauses += 1;
        let Frame { clauses: number, is_in_last_clause: false, .. } = *frame else {
            return Err(self.fail(self.origin, "OR cannot follow this CASE's OUT"));
        };
        let values = self.unit.add_cases([CaseValue::Range { low: number, high: number }]);
        self.push(Statement::Case(values));
        Ok(())
    }

    /// OUT, or with a selector OUTCASE.
    pub(super) fn add_out(&mut self, selector: Option<Expression>) -> Done {
        let word = if selector.is_some() { "OUTCASE" } else { "OUT" };
        let frame = self.frame_for(Structure::Case, word)?;
        frame.clauses = 0;
        frame.constructs += usize::from(selector.is_some());
        if std::mem::replace(&mut frame.is_in_last_clause, selector.is_none()) {
            return Err(self.fail(self.origin, format!("{word} cannot follow this CASE's OUT")));
        }
        self.push(Statement::Default);
        selector.map_or(Ok(()), |selector| self.select(selector))
    }

    pub(super) fn end_selection(&mut self, structure: Structure) -> Done {
        let frame = self.close_frame(structure)?;
        (0..frame.constructs).for_each(|_| self.push(Statement::End));
        Ok(())
    }

    pub(super) fn define_label(&mut self, name: Name) -> Done {
        let at = self.origin;
        let used = self.use_label(At { it: name, origin: at })?;
        let label = used.label;
        if let Some(earlier) = used.definition.replace(at) {
            let message = format!("the label `{}` is defined twice", self.scope.show(name));
            return Err(self.fail_beside(at, message, "the first is at", earlier));
        }
        self.procedure.label_count += 1;
        self.push(Statement::OptionalLabel(label));
        Ok(())
    }

    pub(super) fn go_to(&mut self, name: At<Name>) -> Done {
        let label = self.use_label(name)?.label;
        self.push(Statement::Goto(label));
        Ok(())
    }

    fn use_label(&mut self, name: At<Name>) -> Done<&mut LabelUse> {
        self.check_unused(name)?;
        let fresh = || LabelUse {
            label: self.unit.fresh_label(),
            first_use: name.origin,
            definition: None,
        };
        Ok(self.procedure.labels.entry(name.it).or_insert_with(fresh))
    }

    pub(super) fn check_labels(&self) {
        let labels = self.procedure.labels.iter();
        let mut missing: Vec<_> = labels.filter(|(_, used)| used.definition.is_none()).collect();
        missing.sort_by_key(|(_, used)| {
            (used.first_use.context.index(), used.first_use.line, used.first_use.column)
        });
        for (&name, used) in missing {
            let name = self.scope.show(name);
            self.fail(used.first_use, format!("this procedure has no label `{name}`"));
        }
    }
}
