//! The table of operators, functions and subroutines: their priorities and their definitions.

use std::rc::Rc;

use foldhash::HashMap;

use super::modes::{ModeId, Modes};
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
    fn accepts(&self, given: impl ExactSizeIterator<Item = ModeId>, modes: &Modes) -> bool {
        self.operands.len() == given.len()
            && given.zip(&self.operands).all(|(mode, allowed)| is_among(mode, allowed, modes))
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

#[derive(Default)]
pub struct Operators {
    operators: ByName<Option<Box<Operator>>>,
    /// The operators that the current procedure has changed.
    touched: Vec<Name>,
    /// Earlier answers of `select`, for calls with one operand or two.
    selected: HashMap<(Name, ModeId, Option<ModeId>), Rc<Definition>>,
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

    pub fn overlapped(
        &self,
        name: Name,
        operands: &[Vec<ModeId>],
        modes: &Modes,
    ) -> Option<Rc<Definition>> {
        self.definitions(name).iter().rfind(|it| it.overlaps(operands, modes)).cloned()
    }

    pub fn define(&mut self, name: Name, definition: Definition) {
        let definitions = &mut self.edit(name, definition.is_local).definitions;
        definitions.retain(|earlier| {
            earlier.operands != definition.operands || definition.is_local && !earlier.is_local
        });
        definitions.push(Rc::new(definition));
        self.forget_selections();
    }

    /// The definition that applies to operands of these modes.
    #[inline]
    pub fn select(
        &mut self,
        name: Name,
        given: impl ExactSizeIterator<Item = ModeId> + Clone,
        modes: &Modes,
    ) -> Option<Rc<Definition>> {
        let mut first_two = given.clone();
        let key = first_two.next().filter(|_| given.len() <= 2);
        let key = key.map(|first| (name, first, first_two.next()));
        if let Some(known) = key.and_then(|key| self.selected.get(&key)) {
            return Some(known.clone());
        }
        let found = self.definitions(name).iter().rfind(|it| it.accepts(given.clone(), modes))?;
        let found = found.clone();
        if let Some(key) = key {
            self.selected.insert(key, found.clone());
        }
        Some(found)
    }

    pub fn end_procedure(&mut self) {
        while let Some(name) = self.touched.pop() {
            let operator = self.edit(name, false);
            operator.definitions.retain(|definition| !definition.is_local);
            operator.local_rank = None;
            self.forget_selections();
        }
    }

    fn edit(&mut self, name: Name, is_local: bool) -> &mut Operator {
        if is_local && self.touched.last() != Some(&name) {
            self.touched.push(name);
        }
        self.operators[name].get_or_insert_default()
    }

    /// Clearing would cost the table's whole capacity each time.
    fn forget_selections(&mut self) {
        if !self.selected.is_empty() {
            self.selected = HashMap::default();
        }
    }
}
