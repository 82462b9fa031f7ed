//! The statement tree, and its two lowerings: labels and gotos, or blocks.
//!
//! A complete unit is first given the labels and names that it lacks (`fresh`), then surveyed (`plan`), then written
//! in one walk (`walk`), which hands each construct to `blocks` or to `labels`.

mod blocks;
mod fresh;
mod labels;
mod plan;
mod rearrange;
mod switch;
mod tree;
mod walk;

use std::io::{self, Write};

pub use rearrange::Insertions;
pub use tree::{CaseValue, Construct, FreshDigits, Label, Node, Section, Statement, Text, Unit};

use crate::fortran::{Style, Writer};
use crate::source::Sources;
use fresh::Supply;
use plan::Plan;

/// Where a front end sends each complete unit. The unit comes back empty.
pub type Emit<'a> = &'a mut dyn FnMut(&mut Unit);

/// Writes units as Fortran.
pub struct Emitter<'a> {
    sources: &'a Sources,
    writer: Writer<'a>,
    supply: Supply,
    plan: Plan,
}

impl<'a> Emitter<'a> {
    pub fn new(
        style: Style,
        first_label: u32,
        sources: &'a Sources,
        out: &'a mut dyn Write,
    ) -> Self {
        let writer = Writer::new(style, sources, out);
        Emitter { sources, writer, supply: Supply::new(first_label), plan: Plan::default() }
    }

    /// Writes a unit and empties it. After an error nothing is written, since the unit need not be well formed.
    pub fn emit(&mut self, unit: &mut Unit) {
        if !self.sources.has_errors() {
            self.supply.begin_unit();
            self.supply.fill_placeholders(unit);
            self.plan.survey_constructs(unit, self.writer.form());
            self.plan.survey_jumps(unit, self.writer.form(), self.sources);
            switch::choose_selectors(unit, &mut self.plan, &mut self.supply, self.writer.form());
            walk::write_unit(unit, &self.plan, &mut self.supply, &mut self.writer);
            self.supply.report_exhaustion(unit, self.sources);
        }
        if self.writer.has_failed() {
            self.sources.stop();
        }
        unit.clear();
    }

    pub fn finish(mut self) -> io::Result<()> {
        if self.sources.has_errors() {
            self.writer.abandon();
        }
        self.writer.finish()
    }
}
