//! Checks each clause against the scope, and adds its Fortran to the statement tree.

mod comments;
mod control;
mod declare;
mod define;
mod expand;
mod expression;
mod fill;
mod handles;
mod join;
mod loops;
mod placement;
mod procedure;
mod recipes;
mod recover;
mod recursion;
mod resolve;
mod simple;
mod stack;
mod transfer;

use std::cell::{Cell, RefCell};

use foldhash::HashMap;

use super::names::{ByName, Name};
use super::parse::{Parser, Workspace};
use super::scan::Scanner;
use super::scope::Scope;
use super::spelling::Spellings;
use super::survey::Survey;
use super::syntax::Clause;
use super::token::Batch;
use crate::flow::{Emit, Statement, Unit};
use crate::fortran::Form;
use crate::source::{File, Origin, Sources};

/// The tokens of a longer statement give their room back before its Fortran is made.
const MOST_KEPT_TOKENS: usize = 1 << 16;

/// A mistake has been reported, and the rest of its clause is abandoned.
struct Reported;

type Done<T = ()> = Result<T, Reported>;

pub struct Compiler<'a> {
    sources: &'a Sources,
    form: Form,
    emit: Emit<'a>,
    scope: Scope,
    spellings: Spellings,
    survey: Survey<'a>,
    /// The names that templates and declarations treat as routines.
    callees: ByName<resolve::Callee>,
    calls: Vec<recursion::Call>,
    /// For each operator, the last variant of a template that it needed.
    variants: HashMap<Name, recipes::Variant>,
    /// Where each procedure and entry is defined. The main program has no name.
    defined: HashMap<Option<Name>, Origin>,
    /// The file that holds the predefined modes and operators.
    prelude: File,

    batch: Batch,
    workspace: RefCell<Workspace>,
    /// Where the current clause starts.
    origin: Origin,

    unit: Unit,
    procedure: procedure::Procedure,
    frames: Vec<control::Frame>,
    stack: stack::Stack,
    numbers: fill::Numbers,
    last_output: comments::Output,
}

impl<'a> Compiler<'a> {
    /// The first of the files must be the prelude.
    pub fn run(files: &[File], is_cards: bool, form: Form, sources: &'a Sources, emit: Emit<'a>) {
        let mut scope = Scope::new();
        let mut scanner = Scanner::new(files, is_cards, &mut scope.names, sources);
        let survey = Survey::new(files, scanner.clone());
        let mut compiler = Compiler {
            sources,
            form,
            emit,
            scope,
            spellings: Spellings::default(),
            survey,
            callees: ByName::default(),
            calls: Vec::new(),
            variants: HashMap::default(),
            defined: HashMap::default(),
            prelude: files[0].clone(),
            batch: Batch::default(),
            workspace: RefCell::default(),
            origin: Origin::default(),
            unit: Unit::default(),
            procedure: procedure::Procedure::default(),
            frames: Vec::new(),
            stack: stack::Stack::default(),
            numbers: fill::Numbers::default(),
            last_output: comments::Output::Nothing,
        };
        while scanner.read(&mut compiler.batch, &mut compiler.scope.names) {
            compiler.compile_batch();
        }
        compiler.finish();
        compiler.check_recursion();
    }

    fn compile_batch(&mut self) {
        let end = self.batch.tokens.len() - 1;
        let (mut at, mut remarks) = (0, 0);
        loop {
            remarks = self.keep_remarks(remarks, at);
            if at == end || self.sources.is_stopped() {
                return self.end_statement();
            }
            self.origin = self.batch.tokens[at].origin;
            let parser = Parser {
                scope: &self.scope,
                sources: self.sources,
                text: &self.batch.text,
                workspace: &self.workspace,
                culprit: Cell::new(None),
            };
            at = match parser.clause(&self.batch.tokens[at..]) {
                Ok((rest, clause)) => {
                    let next = self.batch.tokens.len() - rest.len();
                    if next == end && end > MOST_KEPT_TOKENS {
                        self.batch.tokens = Vec::new();
                    }
                    self.compile(clause);
                    next
                }
                Err(_) => self.recover(at, parser.culprit.get()),
            };
        }
    }

    fn compile(&mut self, clause: Clause) {
        self.check_place(&clause);
        // What went wrong has been said, and the next clause starts afresh.
        let (Ok(()) | Err(Reported)) = self.lower(clause);
        self.clear_stack();
    }

    fn lower(&mut self, clause: Clause) -> Done {
        match clause {
            Clause::Modes(modes) => modes.into_iter().for_each(|mode| self.define_mode(mode)),
            Clause::Priorities(list) => list.into_iter().for_each(|it| self.define_priority(it)),
            Clause::Operators(list) => list.into_iter().for_each(|it| self.define_operator(it)),
            Clause::Declaration(variables) => self.declare(variables),
            Clause::Program => self.begin_program(),
            Clause::Procedure(heading) => self.begin_procedure(heading)?,
            Clause::Entry(heading) => self.add_entry(heading)?,
            Clause::EndProc => self.end_procedure(),
            Clause::Label(name) => self.define_label(name)?,
            Clause::If(condition) => self.begin_if(condition)?,
            Clause::ElseIf(condition) => self.add_else(Some(condition))?,
            Clause::Else => self.add_else(None)?,
            Clause::EndIf => self.end_selection(control::Structure::If)?,
            Clause::Case(selector) => self.begin_case(selector)?,
            Clause::Or => self.add_or()?,
            Clause::Out => self.add_out(None)?,
            Clause::OutCase(selector) => self.add_out(Some(selector))?,
            Clause::EndCase => self.end_selection(control::Structure::Case)?,
            Clause::While(condition) => self.begin_while(condition)?,
            Clause::Do(control) => self.begin_do(control)?,
            Clause::End => self.end_loop()?,
            Clause::Goto(label) => self.go_to(label)?,
            Clause::Call(call) => self.call(call)?,
            Clause::Stop => self.push_action("stop"),
            Clause::Return => self.leave_procedure(),
            Clause::Assignment(assignment) => self.assign(assignment)?,
            Clause::Invocation(invocation) => self.invoke_alone(invocation)?,
            Clause::Transfer { transfer, unit } => self.transfer(transfer, unit)?,
        }
        Ok(())
    }

    #[inline]
    fn push(&mut self, statement: Statement) {
        self.unit.push(statement, self.origin);
        self.last_output = comments::Output::Code;
    }

    fn push_action(&mut self, text: impl AsRef<[u8]>) {
        let text = self.unit.add_text(text);
        self.push(Statement::Action(text));
    }

    #[cold]
    fn fail(&self, at: Origin, message: impl Into<String>) -> Reported {
        self.sources.error(at, message);
        Reported
    }

    /// An error with a note that points to a second place.
    #[cold]
    fn fail_beside(&self, at: Origin, message: String, note: &str, other: Origin) -> Reported {
        let note = format!("{note} {}", self.sources.describe(other));
        self.sources.error_with_notes(at, message, vec![note]);
        Reported
    }
}
