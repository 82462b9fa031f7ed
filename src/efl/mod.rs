//! EFL, Stuart Feldman's typed language of structures and control flow.
//!
//! ```text
//! text ─► lexer ─► parse ─► check ─► interfaces ─► lower ─► flow::Unit
//!            tokens    syntax    typed         typed
//! ```
//!
//! Procedures go through in batches, and a real file is one batch. All of a batch is checked before any of it is
//! lowered, so that a call can be fitted to a procedure further down, and memory is bounded all the same.

mod build;
mod check;
mod format;
mod interfaces;
mod known;
mod lexer;
mod lower;
mod names;
mod options;
mod parse;
mod scan;
mod syntax;
mod token;
mod typed;
mod types;
mod value;

use bumpalo::Bump;

pub use options::Options;

use crate::flow::{Emit, Unit};
use crate::fortran::Form;
use crate::macros::Reader;
use crate::source::Sources;
use build::Builder;
use check::{Areas, Checker, FileScope};
use interfaces::Interfaces;
use lexer::{Batch, Lexer};
use names::Names;
use options::Settings;
use parse::{Parser, Progress};
use syntax::Part;
use token::Remark;
use typed::Procedure;
use types::Structs;

/// About 30,000 lines.
const TOKENS_PER_BATCH: usize = 200_000;

/// What outlasts a procedure.
#[derive(Default)]
struct Program {
    names: Names,
    structs: Structs,
    settings: Settings,
    file: FileScope,
    areas: Areas,
    interfaces: Interfaces,
    /// Set once a file-level declaration could not be read. Checking on would only blame the uses of its names.
    has_lost_names: bool,
}

pub fn translate(reader: Reader, options: &Options, form: Form, sources: &Sources, emit: Emit) {
    let mut program = Program { settings: options.settings.clone(), ..Program::default() };
    let mut lexer = Lexer::new(reader, options.settings.clone());
    let (mut arena, mut unit, mut tokens) = (Bump::new(), Unit::default(), Vec::new());
    let mut has_more = true;
    while has_more && !sources.is_stopped() {
        arena.reset();
        tokens.clear();
        let mut batch = Batch { tokens, remarks: Vec::new() };
        has_more = lexer.read_batch(
            &mut batch,
            std::env::var("B").map_or(TOKENS_PER_BATCH, |b| b.parse().unwrap()),
            &mut program.names,
            &arena,
        );
        batch
            .remarks
            .retain(|(_, remark, _)| !options.drops_comments || matches!(remark, Remark::Blank));
        let mut procedures = program.check_batch(&batch, Builder(&arena), sources);
        if !has_more {
            procedures.extend(program.areas.finish(&program.structs, &mut program.names, sources));
        }
        for procedure in procedures.into_iter().take_while(|_| !sources.has_errors()) {
            lower::lower(procedure, &mut program, form, sources, Builder(&arena), &mut unit);
            emit(&mut unit);
        }
        tokens = batch.tokens;
    }
}

impl Program {
    fn check_batch<'a>(
        &mut self,
        batch: &Batch<'_>,
        build: Builder<'a>,
        sources: &Sources,
    ) -> Vec<Procedure<'a>> {
        self.interfaces.note_headings(&batch.tokens);
        let (mut procedures, mut progress, mut syntax) =
            (Vec::new(), Progress::default(), Bump::new());
        loop {
            syntax.reset();
            let parser = Parser::new(&batch.tokens, &batch.remarks, &self.names, sources, &syntax);
            let procedure = match parser.next_part(&mut progress) {
                None => break,
                Some(Part::Broken { is_outside }) => {
                    self.has_lost_names |= is_outside;
                    continue;
                }
                Some(_) if self.has_lost_names => continue,
                Some(Part::Outside(statements)) => {
                    Checker::new(self, sources, build).check_outside(statements)
                }
                Some(Part::Procedure { heading, body, end }) => {
                    Checker::new(self, sources, build).check_procedure(heading, body, end)
                }
            };
            self.define(&procedure, sources);
            procedures.push(procedure);
        }
        procedures.iter_mut().for_each(|procedure| self.check_calls(procedure, sources));
        procedures
    }
}
