//! Resolves names and checks types: [`syntax`](super::syntax) in, [`typed`](super::typed) out.
//!
//! A fault ends the checking of its own statement only. Names whose declaration failed are not complained of again.

mod areas;
mod attribute;
mod call;
mod declaration;
mod expression;
mod format;
mod initial;
mod jump;
mod operator;
mod overlap;
mod scope;
mod select;
mod statement;
mod transfer;

use std::borrow::Cow;

use bumpalo::collections::Vec as List;
use foldhash::HashMap;

pub use areas::Areas;
pub use jump::Flow;
pub use scope::FileScope;

use super::Program;
use super::build::{Builder, shape_of};
use super::names::Name;
use super::syntax::{self, Heading, Located};
use super::token::{Keyword, Remark};
use super::typed::{Action, Call, Expr, Preamble, Procedure, Role, Storage, Usage, VariableId};
use super::types::{Shape, Type};
use crate::source::{Origin, Sources};

/// Room for this many is enough for most procedures.
const USUAL_NAMES: usize = 14;
const USUAL_CALLS: usize = 4;

/// Proof that a fault has been reported.
#[derive(Clone, Copy, Debug)]
struct Reported;

type Checked<T> = Result<T, Reported>;

/// Checks one procedure, or one stretch of the file between procedures.
pub struct Checker<'c, 'a> {
    program: &'c mut Program,
    sources: &'c Sources,
    build: Builder<'a>,
    procedure: &'c mut Procedure<'a>,
    /// These two go into the procedure once they are complete.
    preamble: List<'a, Preamble<'a>>,
    calls: List<'a, &'a Call<'a>>,
    /// The type for each first letter.
    implicit: [Type; 26],
    /// The procedure's own name as a variable, if it may have a value.
    result: Option<VariableId>,
    /// The procedure's copy of each file-level variable that it uses.
    imports: HashMap<VariableId, VariableId>,
    /// Each common area in use, and whether it was declared outside the procedure.
    areas: HashMap<Name, bool>,
    flow: &'c mut Flow,
    /// The variables that step through whole arrays in I/O lists, by depth.
    counters: Vec<VariableId>,
    /// The expression for each variable, while no declaration can have changed it.
    uses: List<'a, Option<Expr<'a>>>,
}

impl<'c, 'a> Checker<'c, 'a> {
    /// It fills in `procedure`, which is empty.
    pub fn new(
        procedure: &'c mut Procedure<'a>,
        program: &'c mut Program,
        flow: &'c mut Flow,
        sources: &'c Sources,
        build: Builder<'a>,
    ) -> Self {
        flow.clear();
        Checker {
            implicit: program.file.implicit,
            program,
            sources,
            build,
            procedure,
            preamble: List::new_in(build.0),
            calls: List::new_in(build.0),
            result: None,
            imports: HashMap::default(),
            areas: HashMap::default(),
            flow,
            counters: Vec::new(),
            uses: List::new_in(build.0),
        }
    }

    /// Takes in file-level declarations. Only their comments and escape lines are left to write.
    pub fn check_outside(mut self, statements: &[syntax::Statement<'_>]) {
        std::mem::swap(&mut self.procedure.declarations, &mut self.program.file.declarations);
        self.apply_implicit(statements);
        self.declare_block(statements);
        self.procedure.body = self.body(statements);
        self.settle_storage();
        std::mem::swap(&mut self.procedure.declarations, &mut self.program.file.declarations);
        self.program.file.implicit = self.implicit;
        // The calls stay behind. Each has been refused as no constant, and its callee has left with the declarations.
        self.procedure.preamble = self.preamble.into_bump_slice();
    }

    pub fn check_procedure(
        mut self,
        heading: &Heading<'_>,
        mut statements: &[syntax::Statement<'_>],
        end: Origin,
    ) {
        let keep = |text: &Option<_>| text.as_deref().map(|text| &*self.build.0.alloc_str(text));
        self.procedure.header = keep(&self.program.settings.procedure_header);
        self.procedure.long_complex_type = keep(&self.program.settings.long_complex_type);
        (self.procedure.name, self.procedure.origin) = (heading.name.it, heading.name.origin);
        self.procedure.end = end;
        if let [
            Located { it: syntax::Action::Remark(remark @ Remark::Trailing(_)), .. },
            rest @ ..,
        ] = statements
        {
            self.procedure.heading_remark = Some(remark.copy_to(self.build.0));
            statements = rest;
        }

        self.procedure.declarations.variables = Vec::with_capacity(USUAL_NAMES);
        (self.preamble, self.calls) =
            (self.build.room_for(USUAL_NAMES), self.build.room_for(USUAL_CALLS));
        let outer = self.program.file.enter();
        self.apply_implicit(statements);
        self.declare_heading(heading).ok();
        let first_action = self.declare_block(statements);
        self.settle_role(heading);
        self.procedure.body = self.body(&statements[first_action..]);
        self.resolve_jumps();
        self.program.file.leave(outer);

        // `function f`, with no type, is a function only if it is given a value.
        if let Some(result) =
            self.result.filter(|&id| self.procedure.declarations[id].usage == Usage::Data)
        {
            self.procedure.role = Role::Function(result);
        }
        self.warn_of_copies();
        self.check_block_data();
        self.settle_storage();
        self.procedure.preamble = self.preamble.into_bump_slice();
        self.procedure.calls = self.calls.into_bump_slice();
    }

    fn declare_heading(&mut self, heading: &Heading<'_>) -> Checked<()> {
        if heading.keyword.is_some() && heading.name.it != Name::NONE {
            self.result = Some(self.bind_new(heading.name, Storage::Result));
        }
        let mut formals = self.build.room_for(heading.formals.len());
        for &formal in heading.formals {
            if self.program.file.is_bound_here(formal.it) {
                self.fail(
                    formal.origin,
                    format!("`{}` is already in this heading", self.show(formal.it)),
                );
                continue;
            }
            formals.push(self.bind_new(formal, Storage::Formal));
        }
        self.procedure.formals = formals.into_bump_slice();
        let attributes = self.attributes(heading.attributes, &Default::default())?;
        let stated = self.type_alone(&attributes, heading.name.origin)?;
        match self.result {
            Some(result) => self.state_type(result, stated, heading.name.origin),
            None if stated.is_empty() => Ok(()),
            None => Err(self.fail(heading.name.origin, "a function needs a name")),
        }
    }

    fn settle_role(&mut self, heading: &Heading<'_>) {
        let origin = heading.name.origin;
        let typed = self.result.filter(|&id| !self.procedure.declarations[id].stated.is_empty());
        self.procedure.role = match (heading.keyword, typed) {
            (None, _) => Role::BlockData,
            _ if self.result.is_none() => Role::Main,
            (_, Some(result)) => Role::Function(result),
            _ => Role::Subroutine,
        };
        match typed {
            Some(_) if heading.keyword == Some(Keyword::Subroutine) => {
                self.fail(origin, "a subroutine has no type; write `procedure`");
            }
            Some(result) if self.procedure.declarations[result].ty.is_struct() => {
                self.fail(origin, "a function cannot return a structure");
            }
            None if heading.keyword != Some(Keyword::Function) => self.result = None,
            _ => {}
        }
    }

    fn check_block_data(&self) {
        let is_executable = |action| !matches!(action, Action::Remark(_) | Action::Escape(_));
        if self.procedure.role == Role::BlockData
            && let Some(first) = self.procedure.body.iter().find(|one| is_executable(one.action))
        {
            self.fail(first.origin, "`blockdata` may hold only declarations");
        }
    }

    #[cold]
    fn fail(&self, at: Origin, message: impl Into<String>) -> Reported {
        self.sources.error(at, message);
        Reported
    }

    /// Reports a fault in `name`, which the message goes on from.
    #[cold]
    fn fail_name(&self, name: Located<Name>, fault: &str) -> Reported {
        self.fail(name.origin, format!("`{}` {fault}", self.show(name.it)))
    }

    fn show(&self, name: Name) -> Cow<'_, str> {
        self.program.names.show(name)
    }

    #[cold]
    fn describe(&self, ty: Type) -> String {
        self.program.structs.describe(ty, &self.program.names)
    }

    #[inline(always)]
    fn shape(&self, of: Expr<'a>) -> Option<&Shape> {
        shape_of(of, &self.procedure.declarations, &self.program.structs)
    }

    fn variable(&self, id: VariableId) -> Expr<'a> {
        self.build.variable(id, &self.procedure.declarations)
    }

    fn assignment(&self, target: Expr<'a>, value: Expr<'a>) -> Expr<'a> {
        self.build.assign(target, None, value, &self.procedure.declarations)
    }

    /// Guards against a few words that stand for billions of items.
    fn check_count(&self, count: u64, at: Origin) -> Checked<()> {
        const BYTES_PER_ITEM: usize = 64;
        if count > (self.sources.limits.expansion_size / BYTES_PER_ITEM) as u64 {
            self.sources.fatal(at, self.sources.limits.size_message("this list"));
            return Err(Reported);
        }
        Ok(())
    }
}
