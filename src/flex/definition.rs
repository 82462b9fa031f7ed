//! One definition of an operator, a function or a subroutine.

use std::cell::OnceCell;
use std::rc::Rc;

use super::modes::{ModeId, Modes};
use super::recipe::Recipe;
use crate::source::Origin;

/// For each operand, the modes that it may have.
pub type Operands = Vec<Vec<ModeId>>;

/// Who made a definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Author {
    /// The definitions of Fortran's own operations, which every program starts with.
    Prelude,
    /// Another file of `macros/`.
    Library,
    User,
}

pub struct Definition {
    pub operands: Rc<Operands>,
    pub result: Option<ModeId>,
    /// The declaration of a function or a subroutine has none.
    pub template: Option<Box<[u8]>>,
    /// Made at the first use, since it takes ten times the room of all the rest.
    pub recipe: OnceCell<Box<Recipe>>,
    pub author: Author,
    pub origin: Origin,
    /// Whether it is a library's, or takes the place of a library's.
    pub is_standard: bool,
    /// Whether it ends with the procedure.
    pub is_local: bool,
}

impl Definition {
    pub fn is_procedure(&self) -> bool {
        self.template.is_none()
    }

    /// Whether the Fortran type of its value may not be that of its mode.
    pub fn gives_foreign_value(&self, has_foreign_operand: bool) -> bool {
        match self.author {
            Author::Prelude => has_foreign_operand,
            Author::Library => false,
            Author::User => !self.is_procedure(),
        }
    }

    pub fn accepts(&self, given: impl ExactSizeIterator<Item = ModeId>, modes: &Modes) -> bool {
        given.len() == self.operands.len()
            && given.zip(&*self.operands).all(|(mode, allowed)| is_among(mode, allowed, modes))
    }

    /// Whether this accepts every call that another does.
    pub fn covers(&self, other: &Definition, modes: &Modes) -> bool {
        let covers = |(these, those): (&Vec<ModeId>, &Vec<ModeId>)| {
            those.iter().all(|&mode| is_among(mode, these, modes))
        };
        self.operands.len() == other.operands.len()
            && self.operands.iter().zip(&*other.operands).all(covers)
    }

    /// Whether some call would match both this definition and one with these operands.
    pub fn overlaps(&self, operands: &[Vec<ModeId>], modes: &Modes) -> bool {
        let meet = |(these, those): (&Vec<ModeId>, &Vec<ModeId>)| {
            these.iter().any(|&mode| is_among(mode, those, modes))
        };
        self.operands.len() == operands.len() && self.operands.iter().zip(operands).all(meet)
    }
}

fn is_among(mode: ModeId, allowed: &[ModeId], modes: &Modes) -> bool {
    allowed.iter().any(|&other| modes.identity(other) == modes.identity(mode))
}
