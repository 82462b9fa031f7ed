//! EFL, Stuart Feldman's typed language of structures and control flow.
//!
//! ```text
//! text ─► lexer ─► parse ─► check ─► interfaces ─► lower ─► flow::Unit
//!            tokens    syntax    typed         typed
//! ```
//!
//! A checked procedure is held back until those that it calls have been checked too, so that its calls can be fitted
//! to them. The look ahead is limited, which bounds memory.

mod batch;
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
use batch::Batch;
use build::Builder;
use check::{Areas, Checker, FileScope, Flow};
use interfaces::Interfaces;
use lexer::Lexer;
use names::{NameMap, Names};
use options::Settings;
use parse::{Parser, Progress};
use syntax::Part;
use typed::Procedure;
use types::Structs;

/// How far ahead the definition of a procedure is looked for: about 10,000 lines.
const MAX_TOKENS_AHEAD: usize = 100_000;
/// Once a file has proved longer than that, it is read in batches that fit the cache.
const TOKENS_PER_BATCH: usize = 2_000;
/// Room for this many procedures is enough for a batch, unless they are very short.
const USUAL_GROUP: usize = 64;
/// What a long procedure needs beyond these is given back as soon as the next stage is done with it.
const MAX_KEPT_TOKENS: usize = 8 * TOKENS_PER_BATCH;
const MAX_KEPT_SYNTAX_BYTES: usize = 1 << 20;

/// What outlasts a procedure.
#[derive(Default)]
struct Program {
    names: Names,
    structs: Structs,
    settings: Settings,
    file: FileScope,
    areas: Areas,
    interfaces: Interfaces,
    /// For each name, the number of the last unit in which a variable took it.
    takers: NameMap<u32>,
    units: u32,
}

pub fn translate(reader: Reader, options: &Options, form: Form, sources: &Sources, emit: Emit) {
    let mut compiler = Compiler {
        program: Program { settings: options.settings.clone(), ..Program::default() },
        lexer: Lexer::new(reader, options),
        sources,
        form,
        batch: Batch::default(),
        batch_size: MAX_TOKENS_AHEAD,
        syntax: Bump::new(),
        flow: Flow::default(),
        unit: Unit::default(),
        has_lost_names: false,
    };
    // Each group of procedures is written once the next has been checked, so two arenas take turns.
    let (mut even, mut odd) = (Bump::new(), Bump::new());
    let mut held = compiler.check_group(&even);
    while !held.is_empty() {
        odd.reset();
        let next = compiler.check_group(&odd);
        compiler.write(held, &even, emit);
        even.reset();
        held = compiler.check_group(&even);
        compiler.write(next, &odd, emit);
    }
    let Program { areas, structs, names, .. } = &mut compiler.program;
    let block_data = areas.finish(structs, names, sources);
    compiler.write(block_data, &odd, emit);
}

struct Compiler<'r, 's> {
    program: Program,
    lexer: Lexer<'r>,
    sources: &'s Sources,
    form: Form,
    batch: Batch,
    batch_size: usize,
    /// Holds the syntax tree of one procedure.
    syntax: Bump,
    flow: Flow,
    unit: Unit,
    /// Set once a file-level declaration could not be read. Checking on would only blame the uses of its names.
    has_lost_names: bool,
}

impl Compiler<'_, '_> {
    /// Checks some procedures: enough, within the limit, to include all that the group before calls.
    fn check_group<'a>(&mut self, arena: &'a Bump) -> Vec<Procedure<'a>> {
        let (mut group, mut tokens) = (Vec::with_capacity(USUAL_GROUP), 0);
        self.program.interfaces.begin_group();
        while (group.is_empty()
            || tokens < MAX_TOKENS_AHEAD && self.program.interfaces.is_waiting())
            && !self.sources.is_stopped()
            && self.lexer.read_batch(&mut self.batch, self.batch_size, &mut self.program.names)
        {
            (tokens, self.batch_size) = (tokens + self.batch.tokens.len(), TOKENS_PER_BATCH);
            self.check_batch(Builder(arena), &mut group);
        }
        group
    }

    fn check_batch<'a>(&mut self, build: Builder<'a>, group: &mut Vec<Procedure<'a>>) {
        let Compiler { program, sources, batch, syntax, flow, has_lost_names, .. } = self;
        batch.procedure_names().for_each(|name| program.interfaces.note_heading(name));
        let mut progress = Progress::default();
        while !progress.is_finished {
            syntax.reset();
            let parser =
                Parser::new(&batch.tokens, &batch.remarks, &program.names, sources, syntax);
            let Some(part) = parser.next_part(&mut progress) else { break };
            if progress.is_finished {
                batch.tokens.clear();
                batch.tokens.shrink_to(MAX_KEPT_TOKENS);
            }
            let procedure = match part {
                Part::Broken { is_outside } => {
                    *has_lost_names |= is_outside;
                    continue;
                }
                _ if *has_lost_names => continue,
                Part::Outside(statements) => {
                    let procedure = group.push_mut(Procedure::default());
                    Checker::new(procedure, program, flow, sources, build)
                        .check_outside(statements);
                    procedure
                }
                Part::Procedure { heading, body, end } => {
                    let procedure = group.push_mut(Procedure::default());
                    Checker::new(procedure, program, flow, sources, build)
                        .check_procedure(heading, body, end);
                    procedure
                }
            };
            program.define(procedure, sources);
        }
        if syntax.allocated_bytes() > MAX_KEPT_SYNTAX_BYTES {
            *syntax = Bump::new();
        }
    }

    fn write<'a>(&mut self, mut group: Vec<Procedure<'a>>, arena: &'a Bump, emit: Emit) {
        group.iter_mut().for_each(|procedure| self.program.check_calls(procedure, self.sources));
        for procedure in group.iter_mut().take_while(|_| !self.sources.has_errors()) {
            lower::lower(
                procedure,
                &mut self.program,
                self.form,
                self.sources,
                Builder(arena),
                &mut self.unit,
            );
            emit(&mut self.unit);
        }
    }
}
