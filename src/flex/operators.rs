//! The table of operators, functions and subroutines: their priorities and their definitions.

use std::rc::Rc;

use foldhash::HashMap;

use super::modes::{ModeId, Modes, Type};
use super::names::{ByName, Name};
use super::recipe::Recipe;
use crate::source::Origin;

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
    /// For each operand, the modes that it may have.
    pub operands: Vec<Vec<ModeId>>,
    pub result: Option<ModeId>,
    pub recipe: Recipe,
    /// Whether it declares a function or a subroutine, and so came without a template.
    pub is_procedure: bool,
    pub author: Author,
    pub origin: Origin,
    /// Whether it is a library's, or takes the place of a library's.
    pub is_standard: bool,
    /// Whether it ends with the procedure.
    pub is_local: bool,
}

impl Definition {
    fn accepts(&self, given: impl Iterator<Item = ModeId>, modes: &Modes) -> bool {
        given.zip(&self.operands).all(|(mode, allowed)| is_among(mode, allowed, modes))
    }

    /// Whether this accepts every call that another does.
    pub fn covers(&self, other: &Definition, modes: &Modes) -> bool {
        let covers = |(these, those): (&Vec<ModeId>, &Vec<ModeId>)| {
            those.iter().all(|&mode| is_among(mode, these, modes))
        };
        self.operands.len() == other.operands.len()
            && self.operands.iter().zip(&other.operands).all(covers)
    }

    /// Whether some call would match both this definition and one with these operands.
    fn overlaps(&self, operands: &[Vec<ModeId>], modes: &Modes) -> bool {
        let meet = |(these, those): (&Vec<ModeId>, &Vec<ModeId>)| {
            these.iter().any(|&mode| is_among(mode, those, modes))
        };
        self.operands.len() == operands.len() && self.operands.iter().zip(operands).all(meet)
    }
}

fn is_among(mode: ModeId, allowed: &[ModeId], modes: &Modes) -> bool {
    allowed.iter().any(|&other| modes.identity(other) == modes.identity(mode))
}

#[derive(Clone, Copy, Debug)]
pub struct Rank {
    pub priority: u16,
    pub is_standard: bool,
    pub is_local: bool,
}

#[derive(Default)]
struct Operator {
    /// The newest comes last, and hides those that it overlaps.
    definitions: Vec<Rc<Definition>>,
    lasting_rank: Option<Rank>,
    local_rank: Option<Rank>,
}

/// An operator, a number of operands, and the modes of the first and the last.
type Key = (Name, u32, ModeId, ModeId);

/// What stands for both modes in the key of a call without operands.
const NO_OPERAND: ModeId = Type::String.mode();

#[derive(Default)]
pub struct Operators {
    operators: ByName<Option<Box<Operator>>>,
    /// The operators that the current procedure has changed.
    touched: Vec<Name>,
    /// The definitions again, so that a call finds its own at once. The newest is the last on each shelf.
    shelves: HashMap<Key, Vec<Rc<Definition>>>,
    touched_shelves: Vec<Key>,
}

impl Operators {
    pub fn is_operator(&self, name: Name) -> bool {
        !self.definitions(name).is_empty() || self.rank(name).is_some()
    }

    pub fn definitions(&self, name: Name) -> &[Rc<Definition>] {
        self.operators[name].as_ref().map_or(&[], |operator| &operator.definitions)
    }

    /// The declaration of a function or a subroutine.
    pub fn procedure(&self, name: Name) -> Option<&Rc<Definition>> {
        self.definitions(name).iter().rfind(|definition| definition.is_procedure)
    }

    #[inline]
    pub fn rank(&self, name: Name) -> Option<Rank> {
        self.operators[name].as_ref().and_then(|it| it.local_rank.or(it.lasting_rank))
    }

    pub fn set_rank(&mut self, name: Name, rank: Rank) {
        let operator = self.edit(name, rank.is_local);
        *(if rank.is_local { &mut operator.local_rank } else { &mut operator.lasting_rank }) =
            Some(rank);
    }

    /// A definition that some call would match as well as one with these operands.
    pub fn overlapped(
        &self,
        name: Name,
        operands: &[Vec<ModeId>],
        modes: &Modes,
    ) -> Option<&Definition> {
        let shelves = keys(name, operands, modes).filter_map(|key| self.shelves.get(&key));
        shelves
            .flat_map(|shelf| shelf.iter().rev())
            .map(Rc::as_ref)
            .find(|it| it.overlaps(operands, modes))
    }

    pub fn define(&mut self, name: Name, definition: Definition, modes: &Modes) {
        let definition = Rc::new(definition);
        for key in keys(name, &definition.operands, modes) {
            self.shelves.entry(key).or_default().push(definition.clone());
            self.touched_shelves.extend(definition.is_local.then_some(key));
        }
        self.edit(name, definition.is_local).definitions.push(definition);
    }

    /// The definition that applies to operands of these modes.
    #[inline]
    pub fn select(
        &self,
        name: Name,
        given: impl ExactSizeIterator<Item = ModeId> + DoubleEndedIterator + Clone,
        modes: &Modes,
    ) -> Option<&Rc<Definition>> {
        let end = |mode: Option<ModeId>| mode.map_or(NO_OPERAND, |mode| modes.identity(mode));
        let (first, last) = (end(given.clone().next()), end(given.clone().next_back()));
        let shelf = self.shelves.get(&(name, given.len() as u32, first, last))?;
        shelf
            .iter()
            .rfind(|definition| given.len() <= 2 || definition.accepts(given.clone(), modes))
    }

    pub fn end_procedure(&mut self) {
        let is_lasting = |definition: &Rc<Definition>| !definition.is_local;
        while let Some(name) = self.touched.pop() {
            let operator = self.edit(name, false);
            operator.definitions.retain(is_lasting);
            operator.local_rank = None;
        }
        for key in self.touched_shelves.drain(..) {
            self.shelves.entry(key).or_default().retain(is_lasting);
        }
    }

    fn edit(&mut self, name: Name, is_local: bool) -> &mut Operator {
        if is_local && self.touched.last() != Some(&name) {
            self.touched.push(name);
        }
        self.operators[name].get_or_insert_default()
    }
}

/// The shelves on which a definition belongs.
fn keys<'a>(
    name: Name,
    operands: &'a [Vec<ModeId>],
    modes: &'a Modes,
) -> impl Iterator<Item = Key> + 'a {
    let end = |choices: Option<&'a Vec<ModeId>>| {
        choices.map_or(&[NO_OPERAND][..], Vec::as_slice).iter().map(|&mode| modes.identity(mode))
    };
    let count = operands.len() as u32;
    end(operands.first())
        .flat_map(move |first| end(operands.last()).map(move |last| (name, count, first, last)))
        .filter(move |(.., first, last)| count != 1 || first == last)
}
