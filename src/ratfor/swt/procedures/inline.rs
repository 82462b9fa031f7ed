//! Procedures that stay where they stand. A call notes its own number and jumps in, and the body ends by jumping back
//! to the call with that number.

use super::{Procedures, Recursion};
use crate::flow::{Label, Statement};
use crate::fortran::Form;
use crate::ratfor::Parser;
use crate::source::Origin;

/// How many labels one computed `goto` holds, which keeps it within Fortran 77's continuation lines.
const LABELS_PER_JUMP: usize = 100;

impl Parser<'_, '_> {
    pub(super) fn write_inline(&mut self, procedures: &Procedures) {
        self.rewrite_counted_loops(procedures, |_| true);
        let mut calls = vec![Vec::new(); procedures.all.len()];
        procedures.calls.iter().for_each(|call| calls[call.callee].push(call.node));
        for (index, calls) in calls.iter().enumerate() {
            self.write_body_inline(procedures, index, calls);
        }
    }

    /// The jumps have no origin, since no line of the program is to blame for the blocks that they enter.
    fn write_body_inline(&mut self, procedures: &Procedures, index: usize, calls: &[usize]) {
        let procedure = &procedures.all[index];
        let Some(body) = &procedure.body else { return };
        let (entry, after) = (self.unit.fresh_label(), self.unit.fresh_label());
        let caller =
            self.declare_temporary(&format!("{}_caller", procedure.name.spelling), "integer");
        let mut returns = Vec::new();
        for (number, &node) in (1..).zip(calls) {
            let (note, back) =
                (self.assignment(&caller, format!("{number}")), self.unit.fresh_label());
            self.insert(node, [note], self.unit.nodes()[node].origin);
            let jump = vec![Statement::Goto(entry), Statement::Label(back)];
            self.replace_node(node, jump, Origin::default());
            returns.push(back);
        }
        let mut opening = vec![Statement::Goto(after), Statement::OptionalLabel(entry)];
        let mut closing = Vec::new();
        if let Some(Recursion { limit, counter }) = &procedure.recursion {
            let stack = self.swt.names.temporary(&format!("{}_callers", procedure.name.spelling));
            self.declare_name(&format!("{stack}({limit})"), "integer");
            opening.extend(self.count_call(procedures, index));
            opening.push(self.assignment(&format!("{stack}({counter})"), &*caller));
            closing.push(self.assignment(&caller, format!("{stack}({counter})")));
            closing.push(self.assignment(counter, format!("{counter} - 1")));
        }
        closing.extend(self.jumps_back(&caller, &returns));
        closing.push(Statement::Label(after));
        self.replace_node(body.start, opening, Origin::default());
        self.replace_node(body.end, closing, Origin::default());
    }

    /// Jumps to the label whose number `caller` holds. The computed `goto` is obsolescent in free form's Fortran.
    fn jumps_back(&mut self, caller: &str, labels: &[Label]) -> Vec<Statement> {
        let mut jumps = Vec::new();
        if self.form == Form::F90 {
            for (number, &label) in (1..).zip(labels) {
                let test = self.unit.add_text(format!("{caller} == {number}"));
                jumps.extend([Statement::If(test), Statement::Goto(label), Statement::End]);
            }
            return jumps;
        }
        for (passed, labels) in (0..).step_by(LABELS_PER_JUMP).zip(labels.chunks(LABELS_PER_JUMP)) {
            let list = labels.iter().map(Label::to_string).collect::<Vec<_>>().join(", ");
            let less = if passed == 0 { String::new() } else { format!(" - {passed}") };
            jumps.push(self.action(format!("goto ({list}), {caller}{less}")));
        }
        jumps
    }
}
