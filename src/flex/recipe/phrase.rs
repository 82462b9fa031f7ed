//! One statement or value of a template, with what the text around each slot asks of it.

use super::lexeme::{Binding, SLOT_MARK, decode_slot};
use crate::flex::names::Name;
use crate::macros::template::{Part, Piece, Slot};

pub struct Phrase {
    pub piece: Piece,
    /// One for each slot of the piece.
    pub holes: Vec<Hole>,
    pub binding: Binding,
    /// Set if the phrase is just its first slot, with any subscripts.
    pub is_alias: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Hole {
    pub slot: Slot,
    pub role: Role,
    /// Text that holds together less tightly goes in parentheses.
    pub needs: Binding,
    /// If there are any, they follow in Fortran's order, without parentheses, up to a `Closing` hole.
    pub subscripts: usize,
}

impl Hole {
    /// Whether it is an argument without subscripts.
    pub(super) fn is_whole(&self) -> bool {
        matches!(self.slot, Slot::Argument(_)) && self.subscripts == 0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Operand,
    /// To the left of `=`.
    Target,
    /// A whole argument of a routine that is not Fortran's own.
    Argument(Option<Parameter>),
    /// The routine has the name of one of Fortran's functions, though the program may have its own.
    IntrinsicArgument(Parameter),
    /// A whole item of some statement that may change it, such as `READ`.
    Item,
    /// Part of a longer name or number, or inside a string.
    Pasted,
    /// The end of the subscripts of an earlier hole.
    Closing,
}

/// One parameter of a routine, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Parameter {
    pub routine: Name,
    pub index: usize,
}

impl Role {
    pub(super) fn first_argument(routine: Name, is_intrinsic: bool) -> Role {
        let first = Parameter { routine, index: 0 };
        if is_intrinsic { Role::IntrinsicArgument(first) } else { Role::Argument(Some(first)) }
    }

    /// The role of what follows the next comma.
    pub(super) fn next(mut self) -> Role {
        if let Role::Argument(Some(parameter)) | Role::IntrinsicArgument(parameter) = &mut self {
            parameter.index += 1;
        }
        self
    }
}

impl Phrase {
    pub(super) fn new() -> Self {
        Phrase {
            piece: Piece::default(),
            holes: Vec::new(),
            binding: Binding::Primary,
            is_alias: false,
        }
    }

    /// The call of a routine whose name is the argument after the operands.
    pub(super) fn call(routine: Name, count: usize, is_function: bool, is_intrinsic: bool) -> Self {
        let mut role = Role::first_argument(routine, is_function && is_intrinsic);
        let mut phrase = Phrase::new();
        phrase.push_text(if is_function { b"" } else { b"call " });
        phrase.push_slot(Slot::Argument(count), Role::Operand);
        phrase.push_text(b"(");
        for index in 0..count {
            phrase.push_text(if index == 0 { b"" } else { b", " });
            phrase.push_slot(Slot::Argument(index), role);
            role = role.next();
        }
        phrase.push_text(b")");
        phrase
    }

    #[inline]
    pub fn starts_with_operand(&self) -> bool {
        matches!(self.piece.parts.first(), Some(Part::Slot(Slot::Argument(0))))
    }

    pub(super) fn is_end_do(&self) -> bool {
        let [Part::Text(text)] = self.piece.parts.as_slice() else { return false };
        text.iter().filter(|byte| **byte != b' ').map(u8::to_ascii_lowercase).eq(*b"enddo")
    }

    pub(super) fn push_text(&mut self, text: &[u8]) {
        self.piece.push_text(text);
    }

    pub(super) fn push_slot(&mut self, slot: Slot, role: Role) {
        self.push_hole(Hole { slot, role, needs: Binding::Equivalence, subscripts: 0 });
    }

    pub(super) fn push_hole(&mut self, hole: Hole) {
        self.piece.parts.push(Part::Slot(hole.slot));
        self.holes.push(hole);
    }

    /// Copies text in which only the slots mean anything.
    pub(super) fn push_verbatim(&mut self, mut text: &[u8]) {
        while let Some(at) =
            text.iter().position(|&byte| byte == SLOT_MARK).filter(|at| at + 1 < text.len())
        {
            self.push_text(&text[..at]);
            self.push_slot(decode_slot(text[at + 1]), Role::Pasted);
            text = &text[at + 2..];
        }
        self.push_text(text);
    }
}
