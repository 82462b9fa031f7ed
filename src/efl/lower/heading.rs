//! What opens and closes a unit: its heading, the code that runs on entry, and its `end`.

use super::Lowering;
use crate::efl::token::Remark;
use crate::efl::typed::{Preamble, Role, Storage};
use crate::flow::{Section, Statement};
use crate::fortran::Form;

impl<'a> Lowering<'_, 'a> {
    fn unit_words(&self) -> (&'static str, &'a [u8]) {
        let name = self.keep(self.program.names.text(self.procedure.name));
        match self.procedure.role {
            Role::Main => ("program", b"main_program"),
            Role::Function(_) => ("function", name),
            Role::BlockData => ("block data", name),
            _ => ("subroutine", name),
        }
    }

    fn put_unit_words(&mut self, (word, name): (&str, &[u8])) {
        self.put(word);
        self.put(if name.is_empty() { "" } else { " " });
        self.put(name);
    }

    pub(super) fn write_heading(&mut self) {
        let (word, name) = self.unit_words();
        let global = self.unit.add_text(name);
        self.unit.global_names.push(global);
        let mut formals = self.build.room_for(self.procedure.formals.len());
        for id in self.procedure.formals {
            let parts = if self.is_flattened(*id) {
                &self.slot(*id).views
            } else {
                std::slice::from_ref(id)
            };
            formals.extend(parts.iter().map(|&part| self.variable(part)));
        }
        let heading = self.text(|this| {
            if let Role::Function(result) = this.procedure.role {
                this.put_type(this.declarations[result].ty);
                this.put(" ");
            }
            this.put_unit_words((word, name));
            if word == "function" || !formals.is_empty() {
                this.put_arguments(&formals);
            }
        });
        if self.procedure.role == Role::BlockData && self.origin.is_nowhere() {
            self.push(Statement::Blank);
        }
        self.push(Statement::Open(heading));
        if let Some(remark) = self.procedure.heading_remark {
            let comment = self.remark(remark);
            self.push(comment);
        }
    }

    pub(super) fn write_end(&mut self) {
        let end = self.text(|this| {
            this.put("end");
            if this.form == Form::F90 {
                this.put(" ");
                this.put_unit_words(this.unit_words());
            }
        });
        self.push(Statement::Close(end));
    }

    /// The comments inside file-level declarations stay where they were.
    pub(super) fn write_outer_comments(&mut self) {
        for line in self.procedure.preamble {
            if let Preamble::Remark(Remark::Line(text) | Remark::Trailing(text), _) = *line {
                let comment = self.remark(Remark::Line(text));
                self.push(comment);
            }
        }
    }

    /// Notes the bounds that are needed later, since their variables may change, and aims the procedure pointers.
    pub(super) fn write_entry_code(&mut self) {
        for id in self.declarations.ids() {
            let value = match (self.declarations[id].storage, self.slot(id).view_of) {
                _ if !self.slot(id).is_used => continue,
                (Storage::Temporary, _) if let Some(&bound) = self.bounds.get(&id) => bound,
                (_, Some(target)) if self.declarations[id].is_procedure() => self.variable(target),
                _ => continue,
            };
            self.origin = self.procedure.origin;
            let is_pointer = self.declarations[id].is_procedure();
            self.declare(Section::Data, |this| {
                // The test keeps an optimiser from seeing through the pointer, and then trusting the arguments' types.
                if is_pointer && this.declarations[id].storage == Storage::Local {
                    this.put("if (.not. ");
                    this.put_intrinsic("associated");
                    this.put_arguments(&[this.variable(id)]);
                    this.put(") ");
                }
                this.put_variable(id);
                this.put(if is_pointer { " => " } else { " = " });
                this.put_expression(value);
            });
        }
    }
}
