//! Puts generated Fortran together from parts, in the unit's own text.

use super::Compiler;
use crate::flex::names::{Name, Names};
use crate::flow::{Text, Unit};

/// Plain text, a Fortran name, some of the unit's text, or a tuple of parts.
pub trait Part {
    fn write(self, unit: &mut Unit, names: &Names);
}

impl Part for &str {
    #[inline(always)]
    fn write(self, unit: &mut Unit, _: &Names) {
        unit.bytes_mut().extend_from_slice(self.as_bytes());
    }
}

impl Part for Name {
    #[inline]
    fn write(self, unit: &mut Unit, names: &Names) {
        names.excerpt(self).write(unit.bytes_mut());
    }
}

impl Part for Text {
    #[inline]
    fn write(self, unit: &mut Unit, _: &Names) {
        unit.repeat_text(self);
    }
}

impl<A: Part, B: Part> Part for (A, B) {
    #[inline(always)]
    fn write(self, unit: &mut Unit, names: &Names) {
        self.0.write(unit, names);
        self.1.write(unit, names);
    }
}

impl<A: Part, B: Part, C: Part> Part for (A, B, C) {
    #[inline(always)]
    fn write(self, unit: &mut Unit, names: &Names) {
        ((self.0, self.1), self.2).write(unit, names);
    }
}

impl Compiler<'_> {
    #[inline(always)]
    pub(super) fn join(&mut self, parts: impl Part) -> Text {
        let start = self.unit.bytes().len();
        parts.write(&mut self.unit, &self.scope.names);
        self.unit.text_since(start)
    }

    /// Joins names, with commas between them.
    pub(super) fn join_list(&mut self, names: impl IntoIterator<Item = Name>) -> Text {
        let start = self.unit.bytes().len();
        for (index, name) in names.into_iter().enumerate() {
            if index > 0 {
                self.join(", ");
            }
            self.join(name);
        }
        self.unit.text_since(start)
    }
}
