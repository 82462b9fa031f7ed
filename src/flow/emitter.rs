//! Writes units one after another.

use std::io;

use super::fresh::Supply;
use super::plan::Plan;
use super::tree::Unit;
use super::{switch, walk};
use crate::fortran::Writer;
use crate::source::{Origin, Severity, Sources};

/// A diagnostic that waits to be reported, since an emitter may run on a thread that cannot reach the sources.
pub struct Remark {
    pub severity: Severity,
    pub at: Origin,
    pub message: &'static str,
}

impl Remark {
    pub fn report(self, sources: &Sources) {
        match self.severity {
            Severity::Warning => sources.warning(self.at, self.message),
            Severity::Error => sources.error(self.at, self.message),
        }
    }
}

pub struct Emitter<'a> {
    writer: Writer<'a>,
    supply: Supply,
    plan: Plan,
    is_abandoned: bool,
    pub remarks: Vec<Remark>,
}

impl<'a> Emitter<'a> {
    pub fn new(writer: Writer<'a>, first_label: u32) -> Self {
        Emitter {
            writer,
            supply: Supply::new(first_label),
            plan: Plan::default(),
            is_abandoned: false,
            remarks: Vec::new(),
        }
    }

    /// Writes a well-formed unit, and empties it.
    pub fn emit(&mut self, unit: &mut Unit) {
        if !self.has_failed() {
            let form = self.writer.form();
            self.supply.begin_unit();
            self.supply.fill_placeholders(unit);
            self.plan.survey_constructs(unit, form);
            self.plan.survey_jumps(unit, form, &mut self.remarks);
            switch::choose_selectors(unit, &mut self.plan, &mut self.supply, form);
            walk::write_unit(unit, &self.plan, &mut self.supply, &mut self.writer);
            if let Some(error) = self.supply.exhaustion(unit) {
                self.remarks.push(error);
                self.abandon();
            }
        }
        unit.clear();
    }

    /// Drops what has not gone out yet, and all that follows.
    pub fn abandon(&mut self) {
        self.writer.abandon();
        self.is_abandoned = true;
    }

    pub fn has_failed(&self) -> bool {
        self.is_abandoned || self.writer.has_failed()
    }

    pub fn finish(self) -> io::Result<()> {
        self.writer.finish()
    }
}
