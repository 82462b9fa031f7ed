//! Fills the slots of a phrase, with values from the stack and with new numbers.

use std::fmt::Display;
use std::io::Write;

use super::Compiler;
use super::expand::Call;
use super::stack::{Kind, Place, Value};
use crate::flex::recipe::{Hole, Mark, Phrase, Role};
use crate::flex::text::{Excerpt, Span};
use crate::flow::Label;
use crate::fortran::Form;
use crate::macros::template::Slot;

/// How a phrase's first slot is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Start {
    Whole,
    /// As a place that may yet get more subscripts.
    Partial,
    /// Not at all: its text is already where the result goes.
    Kept,
}

/// What stands for each of `&S0` to `&S9` that one use of a recipe has met.
#[derive(Default)]
pub struct Numbers {
    labels: Vec<(usize, Label)>,
    /// The digits for a name, which are spelled only once.
    digits: Vec<(usize, Span)>,
    text: Vec<u8>,
}

impl Numbers {
    #[inline]
    pub fn clear(&mut self) {
        self.labels.clear();
        self.digits.clear();
        self.text.clear();
    }

    #[inline(never)]
    fn write(&self, index: usize, role: Role, out: &mut Vec<u8>) {
        let label = look_up(&self.labels, index).filter(|_| role != Role::Pasted);
        match (label, look_up(&self.digits, index)) {
            (Some(label), _) => drop(spell(label, out)),
            (None, Some(digits)) => Excerpt::new(&self.text, digits).write(out),
            (None, None) => unreachable!("every number is chosen first"),
        }
    }
}

impl Compiler<'_> {
    /// `&Sn` is a label if a statement of the template has it. Otherwise any new number will do.
    pub(super) fn choose_number(&mut self, index: usize, role: Role, call: &Call) {
        let mark = Mark::Fresh(index);
        if role != Role::Pasted && call.recipe.lines.iter().any(|line| line.label == Some(mark)) {
            self.label_for(mark);
        } else if look_up(&self.numbers.digits, index).is_none() {
            let digits = spell(self.unit.fresh_digits(), &mut self.numbers.text);
            self.numbers.digits.push((index, digits));
        }
    }

    pub(super) fn label_for(&mut self, mark: Mark) -> Label {
        match mark {
            Mark::Fixed(label) => label,
            Mark::Fresh(index) => look_up(&self.numbers.labels, index).unwrap_or_else(|| {
                let label = self.unit.fresh_label();
                self.numbers.labels.push((index, label));
                label
            }),
        }
    }

    pub(super) fn fill(&self, phrase: &Phrase, call: &Call, mut start: Start, out: &mut Vec<u8>) {
        let mut holes = phrase.holes.iter();
        phrase.piece.expand(out, |slot, out| {
            let Some(hole) = holes.next() else { return };
            let start = std::mem::replace(&mut start, Start::Whole);
            if let Slot::Number(index) = slot {
                self.numbers.write(index, hole.role, out);
            } else if start != Start::Kept {
                self.write_argument(&self.stack.values[call.position(slot)], hole, start, out);
            }
        });
    }

    #[inline(always)]
    fn write_argument(&self, value: &Value, hole: &Hole, start: Start, out: &mut Vec<u8>) {
        match value.kind {
            Kind::Place(place) if place.rank > 0 => {
                self.write_part(place, self.stack.text(value).bytes(), hole, start, out)
            }
            _ => value.write_bound(hole.needs, &self.stack.text, out),
        }
    }

    /// Writes all or part of an array.
    #[inline(never)]
    fn write_part(&self, place: Place, text: &[u8], hole: &Hole, start: Start, out: &mut Vec<u8>) {
        let filler: &[u8] = match (start, hole.role) {
            (Start::Partial, _) => b"",
            (_, Role::Argument(_)) => argument_filler(self.form),
            _ => b":, ",
        };
        match (hole.role, hole.subscripts) {
            (Role::Closing, _) => place.write_end(text, out),
            (Role::Argument(_) | Role::Pasted, 0) => place.write(text, filler, out),
            (_, 0) if start != Start::Partial => self.write_array(place, text, out),
            (_, 0) => place.write(text, filler, out),
            (_, given) => place.write_start(text, usize::from(place.rank) - given, filler, out),
        }
    }
}

/// What stands for each subscript that an argument lacks. Fortran 77 passes part of an array by its first element.
pub fn argument_filler(form: Form) -> &'static [u8] {
    if form == Form::F77 { b"1, " } else { b":, " }
}

fn spell(number: impl Display, out: &mut Vec<u8>) -> Span {
    let start = out.len();
    write!(out, "{number}").expect("a vector takes any bytes");
    Span::new(start, out.len())
}

fn look_up<T: Copy>(known: &[(usize, T)], index: usize) -> Option<T> {
    known.iter().find(|(other, _)| *other == index).map(|(_, it)| *it)
}
