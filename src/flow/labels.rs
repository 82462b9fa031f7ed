//! The lowering to labels and gotos. A label is made only when something jumps to it.

use super::tree::{Node, Statement};
use super::walk::Walk;
use crate::fortran::{Decimal, negate};
use crate::source::Origin;

impl Walk<'_, '_> {
    pub(super) fn begin_arm_with_labels(&mut self, condition: Option<&[u8]>, origin: Origin) {
        let place = self.frames.len() - 1;
        if self.top().arms > 0 {
            let end = self.exit_label(place, false);
            self.write_goto(end, None, Origin::default());
            self.writer.outdent();
            self.place_next_label();
        }
        if let Some(condition) = condition {
            let next_arm = self.exit_label(place, true);
            self.write_goto(next_arm, Some(&negate(condition)), origin);
        }
        self.writer.indent();
    }

    pub(super) fn begin_loop_with_labels(&mut self, &Node { statement, origin }: &Node) {
        let place = self.frames.len() - 1;
        if let Statement::Do(limits) = statement {
            let last = Decimal::of(self.exit_label(place, true));
            return self
                .write_opening(&[b"do ", last.digits(), b" ", self.unit.text(limits)], origin);
        } else if statement != Statement::Block {
            let top = self.supply.label(self.unit);
            self.top().top_label = Some(top);
            self.writer.label(top);
        }
        if let Statement::While(condition) = statement {
            let end = self.exit_label(place, false);
            self.write_goto(end, Some(&negate(self.unit.text(condition))), origin);
        }
        self.writer.spend_label();
        self.writer.indent();
    }

    pub(super) fn end_with_labels(&mut self, opening: Statement) {
        if let Some(top) = self.top().top_label {
            self.place_next_label();
            self.write_goto(top, None, Origin::default());
        }
        if !matches!(opening, Statement::Switch(_)) || self.top().arms > 0 {
            self.writer.spend_label();
            self.writer.outdent();
        }
        self.place_next_label();
    }

    /// The label at the end of an open construct, or else at its next arm or the end of its pass.
    pub(super) fn exit_label(&mut self, place: usize, is_next: bool) -> u32 {
        let frame = &mut self.frames[place];
        let label = if is_next { &mut frame.next_label } else { &mut frame.end_label };
        *label.get_or_insert_with(|| self.supply.label(self.unit))
    }

    pub(super) fn place_next_label(&mut self) {
        if let Some(label) = self.top().next_label.take() {
            self.place_label(label);
        }
    }

    pub(super) fn place_label(&mut self, label: u32) {
        self.writer.label(label);
        self.writer.spend_label();
    }

    pub(super) fn write_goto(&mut self, label: u32, condition: Option<&[u8]>, origin: Origin) {
        self.write_guarded(condition, [b"goto ", Decimal::of(label).digits()], origin);
    }
}
