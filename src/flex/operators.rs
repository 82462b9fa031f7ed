//! The table of operators, functions and subroutines: their priorities and their definitions.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::definition::{Definition, Operands};
use super::modes::{ModeId, Modes, Type};
use super::names::{ByName, Name};

#[derive(Clone, Copy, Debug)]
pub struct Rank {
    pub priority: u16,
    pub is_standard: bool,
    pub is_local: bool,
}

#[derive(Default)]
struct Operator {
    definitions: Definitions,
    lasting_rank: Option<Rank>,
    local_rank: Option<Rank>,
}

/// The newest hides those that it overlaps.
#[derive(Default)]
enum Definitions {
    #[default]
    None,
    One(Rc<Definition>),
    Many(Box<Catalogue>),
}

/// Each list has the newest last.
#[derive(Default)]
struct Catalogue {
    all: Vec<Rc<Definition>>,
    /// The definitions again, so that a call finds its own at once.
    shelves: HashMap<Key, Vec<Rc<Definition>>>,
    /// The shelves that hold definitions of the current procedure.
    touched: Vec<Key>,
}

/// A number of operands, and the modes of the first and the last.
type Key = (u32, ModeId, ModeId);

/// What stands for both modes in the key of a call without operands.
const NO_OPERAND: ModeId = Type::String.mode();

#[derive(Default)]
pub struct Operators {
    operators: ByName<Operator>,
    /// The operators that the current procedure has changed.
    touched: Vec<Name>,
    operand_lists: HashSet<Rc<Operands>>,
}

impl Operators {
    #[inline]
    pub fn is_operator(&self, name: Name) -> bool {
        self.rank(name).is_some() || !self.definitions(name).is_empty()
    }

    #[inline]
    pub fn definitions(&self, name: Name) -> &[Rc<Definition>] {
        match &self.operators[name].definitions {
            Definitions::None => &[],
            Definitions::One(only) => std::slice::from_ref(only),
            Definitions::Many(catalogue) => &catalogue.all,
        }
    }

    /// The declaration of a function or a subroutine.
    pub fn procedure(&self, name: Name) -> Option<&Rc<Definition>> {
        self.definitions(name).iter().rfind(|definition| definition.is_procedure())
    }

    #[inline]
    pub fn rank(&self, name: Name) -> Option<Rank> {
        let operator = &self.operators[name];
        operator.local_rank.or(operator.lasting_rank)
    }

    pub fn set_rank(&mut self, name: Name, rank: Rank) {
        let operator = self.edit(name, rank.is_local);
        *(if rank.is_local { &mut operator.local_rank } else { &mut operator.lasting_rank }) =
            Some(rank);
    }

    /// The one copy of these operands that all definitions share.
    pub fn share(&mut self, operands: Operands) -> Rc<Operands> {
        self.operand_lists.get(&operands).cloned().unwrap_or_else(|| {
            let shared = Rc::new(operands);
            self.operand_lists.insert(shared.clone());
            shared
        })
    }

    /// A definition that some call would match as well as one with these operands.
    pub fn overlapped(
        &self,
        name: Name,
        operands: &[Vec<ModeId>],
        modes: &Modes,
    ) -> Option<&Rc<Definition>> {
        let overlaps = |it: &&Rc<Definition>| it.overlaps(operands, modes);
        let Definitions::Many(catalogue) = &self.operators[name].definitions else {
            return self.definitions(name).iter().find(overlaps);
        };
        let shelves = keys(operands, modes).filter_map(|key| catalogue.shelves.get(&key));
        shelves.flat_map(|shelf| shelf.iter().rev()).find(overlaps)
    }

    pub fn define(&mut self, name: Name, definition: Definition, modes: &Modes) {
        let definition = Rc::new(definition);
        let definitions = &mut self.edit(name, definition.is_local).definitions;
        match definitions {
            Definitions::None => *definitions = Definitions::One(definition),
            Definitions::One(first) => {
                let mut catalogue = Box::<Catalogue>::default();
                catalogue.add(first.clone(), modes);
                catalogue.add(definition, modes);
                *definitions = Definitions::Many(catalogue);
            }
            Definitions::Many(catalogue) => catalogue.add(definition, modes),
        }
    }

    /// The definition that applies to operands of these modes.
    #[inline(always)]
    pub fn select(
        &self,
        name: Name,
        given: impl ExactSizeIterator<Item = ModeId> + DoubleEndedIterator + Clone,
        modes: &Modes,
    ) -> Option<&Rc<Definition>> {
        let catalogue = match &self.operators[name].definitions {
            Definitions::None => return None,
            Definitions::One(only) => return only.accepts(given, modes).then_some(only),
            Definitions::Many(catalogue) => catalogue,
        };
        let end = |mode: Option<ModeId>| mode.map_or(NO_OPERAND, |mode| modes.identity(mode));
        let (first, last) = (end(given.clone().next()), end(given.clone().next_back()));
        let shelf = catalogue.shelves.get(&(given.len() as u32, first, last))?;
        match given.len() {
            ..=2 => shelf.last(),
            _ => shelf.iter().rfind(|definition| definition.accepts(given.clone(), modes)),
        }
    }

    pub fn end_procedure(&mut self) {
        while let Some(name) = self.touched.pop() {
            let operator = self.edit(name, false);
            operator.local_rank = None;
            match &mut operator.definitions {
                Definitions::One(only) if only.is_local => operator.definitions = Definitions::None,
                Definitions::Many(catalogue) => catalogue.end_procedure(),
                _ => {}
            }
        }
    }

    fn edit(&mut self, name: Name, is_local: bool) -> &mut Operator {
        if is_local && self.touched.last() != Some(&name) {
            self.touched.push(name);
        }
        &mut self.operators[name]
    }
}

impl Catalogue {
    fn add(&mut self, definition: Rc<Definition>, modes: &Modes) {
        for key in keys(&definition.operands, modes) {
            self.shelves.entry(key).or_default().push(definition.clone());
            self.touched.extend(definition.is_local.then_some(key));
        }
        self.all.push(definition);
    }

    fn end_procedure(&mut self) {
        let is_lasting = |definition: &Rc<Definition>| !definition.is_local;
        self.all.retain(is_lasting);
        for key in self.touched.drain(..) {
            self.shelves.entry(key).or_default().retain(is_lasting);
        }
    }
}

/// The shelves on which a definition belongs.
fn keys<'a>(operands: &'a [Vec<ModeId>], modes: &'a Modes) -> impl Iterator<Item = Key> + 'a {
    let end = |choices: Option<&'a Vec<ModeId>>| {
        choices.map_or(&[NO_OPERAND][..], Vec::as_slice).iter().map(|&mode| modes.identity(mode))
    };
    let count = operands.len() as u32;
    end(operands.first())
        .flat_map(move |first| end(operands.last()).map(move |last| (count, first, last)))
        .filter(move |(_, first, last)| count != 1 || first == last)
}
