//! Writes a checked procedure as a [`Unit`].
//!
//! An expression is first made *plain*: whatever Fortran cannot do inside one (`effects`), and whatever it cannot
//! name directly (`storage`), is taken out into statements. Plain expressions are then printed. The body comes first
//! and the declarations last, because only then is it known which temporaries and views there are.

mod call;
mod constant;
mod data;
mod declaration;
mod derived;
mod effects;
mod format;
mod heading;
mod naming;
mod pieces;
mod print;
mod records;
mod staging;
mod statement;
mod storage;
mod transfer;

use bumpalo::collections::Vec as List;
use foldhash::HashMap;

use super::Program;
use super::build::{Builder, shape_of};
use super::token::Remark;
use super::typed::{Action, Declarations, Expr, Procedure, Role, VariableId};
use super::types::Shape;
use crate::flow::{Label, Statement, Text, Unit};
use crate::fortran::Form;
use crate::source::{Origin, Sources};
use naming::{Slot, Temporaries};
use statement::Enclosing;

struct Lowering<'l, 'a> {
    program: &'l mut Program,
    sources: &'l Sources,
    form: Form,
    build: Builder<'a>,
    unit: &'l mut Unit,
    procedure: &'l Procedure<'a>,
    /// The procedure's, and those added here.
    declarations: Declarations,
    /// One for each variable.
    slots: List<'a, Slot<'a>>,
    temporaries: Temporaries,
    /// The functions of Fortran's own that have been printed.
    intrinsics: Vec<&'static str>,
    bounds: HashMap<VariableId, Expr<'a>>,
    enclosing: List<'a, Enclosing<'a>>,
    labels: Vec<Label>,
    /// Of the statement being lowered.
    origin: Origin,
    /// During a trial, whether any statement would have been written.
    trial: Option<bool>,
}

pub(super) fn lower<'a>(
    procedure: &mut Procedure<'a>,
    program: &mut Program,
    form: Form,
    sources: &Sources,
    build: Builder<'a>,
    unit: &mut Unit,
) {
    let mut declarations = std::mem::take(&mut procedure.declarations);
    let (variable_count, initial_count) =
        (declarations.variables.len(), declarations.initials.len());
    let mut reserved = Vec::new();
    loop {
        let mut lowering = Lowering {
            program,
            sources,
            form,
            build,
            unit,
            procedure,
            declarations,
            slots: build.room_for(2 * variable_count),
            temporaries: Temporaries::default(),
            intrinsics: Vec::new(),
            bounds: procedure.bounds.iter().copied().collect(),
            enclosing: List::new_in(build.0),
            labels: Vec::new(),
            origin: procedure.origin,
            trial: None,
        };
        lowering.name_variables(&reserved);
        lowering.write_procedure();
        if !lowering.hides_an_intrinsic() || sources.has_errors() {
            return;
        }
        // A variable has the name of a function that turned out to be needed. Start again, and rename it.
        (reserved, declarations) = (lowering.intrinsics, lowering.declarations);
        declarations.variables.truncate(variable_count);
        declarations.initials.truncate(initial_count);
        unit.clear();
    }
}

impl<'a> Lowering<'_, 'a> {
    fn write_procedure(&mut self) {
        let procedure = self.procedure;
        if procedure.role == Role::Outside {
            self.write_outer_comments();
            return self.write_body(procedure.body);
        }
        if let Some(header) = procedure.header {
            let line = self.unit.add_text(header);
            self.push(Statement::Verbatim(line));
        }
        self.write_heading();
        self.push(Statement::Sections);
        self.choose_labels();

        let last = procedure.body.iter().rposition(|one| !matches!(one.action, Action::Remark(_)));
        match last.filter(|&last| matches!(procedure.body[last].action, Action::Return)) {
            Some(needless) => [&procedure.body[..needless], &procedure.body[needless + 1..]]
                .into_iter()
                .for_each(|part| self.write_body(part)),
            None => self.write_body(procedure.body),
        }
        self.origin = procedure.end;
        self.write_end();

        self.origin = procedure.origin;
        self.write_equivalences();
        self.write_initials();
        self.write_entry_code();
        self.write_declarations();
    }

    #[inline(always)]
    fn push(&mut self, statement: Statement) {
        match &mut self.trial {
            Some(has_statements) => *has_statements = true,
            None => self.unit.push(statement, self.origin),
        }
    }

    /// The text that `print` prints.
    #[inline]
    fn text(&mut self, print: impl FnOnce(&mut Self)) -> Text {
        let start = self.unit.bytes().len();
        print(self);
        self.unit.text_since(start)
    }

    #[inline]
    fn push_action(&mut self, print: impl FnOnce(&mut Self)) {
        let text = self.text(print);
        self.push(Statement::Action(text));
    }

    fn remark(&mut self, remark: Remark<'_>) -> Statement {
        match remark {
            Remark::Line(text) => Statement::Comment(self.unit.add_text(text)),
            Remark::Trailing(text) => Statement::TrailingComment(self.unit.add_text(text)),
            Remark::Blank => Statement::Blank,
        }
    }

    /// Whether `lower` would write any statement. It writes none.
    fn would_write(&mut self, lower: impl FnOnce(&mut Self)) -> bool {
        let (outer, held) = (self.trial.replace(false), self.temporaries.mark());
        lower(self);
        self.temporaries.release(held);
        std::mem::replace(&mut self.trial, outer) == Some(true)
    }

    fn fail(&self, at: Origin, message: impl Into<String>) {
        if self.trial.is_none() {
            self.sources.error(at, message);
        }
    }

    fn shape(&self, of: Expr<'a>) -> Shape {
        shape_of(of, &self.declarations, &self.program.structs).cloned().unwrap_or_default()
    }

    fn variable(&self, id: VariableId) -> Expr<'a> {
        self.build.variable(id, &self.declarations)
    }
}
