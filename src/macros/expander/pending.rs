//! Calls that wait for the values of their arguments.

use std::mem;
use std::rc::Rc;

use super::arguments::Arguments;
use super::builtins::Builtin;
use super::definition::Macro;
use super::statement::StatementTracker;
use super::{Expander, Kind};
use crate::macros::expanded::Note;
use crate::source::Origin;

const END_OF_STRING: &[u8] = b"EOS";

pub struct Pending {
    pub action: Action,
    pub at: Origin,
    /// Each is replaced by its expansion in turn, if it is flagged.
    pub texts: Vec<(Vec<u8>, bool)>,
    next: usize,
    pub output_start: usize,
    outer_statement: StatementTracker,
}

/// What is done with the values.
pub enum Action {
    Builtin(Builtin, Arguments),
    Macro(Rc<Macro>),
    TemplateArguments(Rc<Macro>),
    /// In plain text, `lines` gathers the statements, those of inner calls among them.
    TemplatePieces {
        called: Rc<Macro>,
        lines: Vec<Vec<u8>>,
    },
    EndOfString,
}

impl Action {
    /// Whether the values are scanned once more, so that quotes and marks must stay on them.
    pub fn is_rescanned(&self) -> bool {
        matches!(self, Action::TemplateArguments(_))
    }

    pub fn is_template(&self) -> bool {
        matches!(self, Action::TemplateArguments(_) | Action::TemplatePieces { .. })
    }

    pub fn takes_numbers(&self) -> bool {
        matches!(self, Action::Builtin(Builtin::Incr | Builtin::Arith | Builtin::Eval, _))
    }
}

impl Expander<'_> {
    /// Expands the flagged texts, and then does `action` with all of them.
    pub(super) fn expand_then(&mut self, action: Action, texts: Vec<(Vec<u8>, bool)>, at: Origin) {
        let (output_start, outer_statement) = (self.out.text.len(), self.statement);
        self.pending.push(Pending { action, at, texts, next: 0, output_start, outer_statement });
        self.resume();
    }

    pub(super) fn finish_argument(&mut self) {
        let Some(call) = self.pending.last_mut() else { return };
        let value = self.out.text.split_off(call.output_start);
        let is_statement = call.next + 1 < call.texts.len();
        match &mut call.action {
            Action::TemplatePieces { lines, .. } if is_statement => lines.push(value),
            _ => call.texts[call.next].0 = value,
        }
        call.next += 1;
        self.is_in_comment = false;
        self.resume();
    }

    fn resume(&mut self) {
        let Some(mut call) = self.pending.pop() else { return };
        call.next +=
            call.texts[call.next..].iter().take_while(|(_, is_flagged)| !is_flagged).count();
        if let Some((text, _)) = call.texts.get_mut(call.next) {
            self.statement = StatementTracker::starting_at(call.output_start);
            self.push(Rc::new(mem::take(text)), Kind::Argument, call.at);
            return self.pending.push(call);
        }
        self.statement = call.outer_statement;
        let values: Vec<Vec<u8>> = call.texts.into_iter().map(|(value, _)| value).collect();
        match call.action {
            Action::Builtin(builtin, arguments) => {
                self.apply(builtin, &arguments, &values, call.at)
            }
            Action::Macro(called) => self.substitute(&called, &values, call.at),
            Action::TemplateArguments(called) => self.fill_template(called, values, call.at),
            Action::TemplatePieces { called, lines } => {
                self.hoist(&called, lines, values.last().map_or(b"", |last| last), call.at)
            }
            Action::EndOfString => {
                self.out.mark(Note::EndOfString(Some(values[0].trim_ascii().into())))
            }
        }
    }

    /// Any change to the table may change what `EOS` stands for, which is worked out again at the next string.
    pub(super) fn doubt_end_of_string(&mut self) {
        let matters = self.has_noted_end_of_string || self.table.get(END_OF_STRING).is_some();
        self.is_end_of_string_stale = matters && self.syntax.is_program();
    }

    /// Tells the next layer what `EOS` stands for now.
    pub(super) fn note_end_of_string(&mut self) {
        self.is_end_of_string_stale = false;
        if self.syntax != crate::macros::Syntax::Efl && self.table.get(END_OF_STRING).is_some() {
            let at = self.origin();
            let at = Origin {
                context: self.sources.add_call(END_OF_STRING.into(), Origin::default(), at.context),
                ..at
            };
            self.expand_then(Action::EndOfString, vec![(END_OF_STRING.to_vec(), true)], at);
        } else if self.has_noted_end_of_string {
            self.out.mark(Note::EndOfString(None));
        }
        self.has_noted_end_of_string = self.table.get(END_OF_STRING).is_some();
    }
}
