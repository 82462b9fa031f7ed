//! Which procedures the program defines, even further on.
//!
//! The compiler makes one pass. When it asks about a name that it has not yet seen defined, such as a function that may
//! or may not be Fortran's own, a second scanner reads ahead as far as it must.

use std::cell::OnceCell;

use foldhash::HashMap;

use super::constant::integer_value;
use super::modes::{ModeName, Submode, Type};
use super::names::{ByName, Name, Names};
use super::scan::Scanner;
use super::skim::possible_procedures;
use super::token::{Batch, Kind, Token, Word};
use crate::source::File;

#[derive(Clone, Copy, Debug)]
pub struct Signature {
    pub parameters: usize,
    /// A function has one.
    pub result: Option<ModeName>,
    /// A bit for each parameter that the procedure changes.
    changed: u64,
    /// Set if the procedure has been compiled. A mere scan sees only the usual ways to change a parameter.
    is_exact: bool,
}

impl Signature {
    /// `changed` has an element for each parameter.
    pub fn new(
        changed: impl Iterator<Item = bool>,
        result: Option<ModeName>,
        is_exact: bool,
    ) -> Self {
        let mut signature = Signature { parameters: 0, result, changed: 0, is_exact };
        for is_changed in changed {
            signature.changed |= if is_changed { bit(signature.parameters) } else { 0 };
            signature.parameters += 1;
        }
        signature
    }

    pub fn changes(self, parameter: usize) -> bool {
        self.changed & bit(parameter) != 0
    }
}

/// The last bit stands for all further parameters.
fn bit(parameter: usize) -> u64 {
    1 << parameter.min(63)
}

/// A heading whose procedure is being scanned.
struct Heading {
    name: Name,
    parameters: Vec<Name>,
    result: Option<ModeName>,
}

pub struct Survey<'a> {
    files: Vec<File>,
    /// What a skim of the files has found, once there has been one.
    possible: OnceCell<Option<ByName<bool>>>,
    scanner: Scanner<'a>,
    batch: Batch,
    /// Those of the procedure that is being scanned.
    headings: Vec<Heading>,
    changed: ByName<bool>,
    signatures: HashMap<Name, Signature>,
    has_transfers: bool,
}

impl<'a> Survey<'a> {
    /// `scanner` must be at the start of the files.
    pub fn new(files: &[File], scanner: Scanner<'a>) -> Self {
        Survey {
            files: files.to_vec(),
            possible: OnceCell::new(),
            scanner,
            batch: Batch::default(),
            headings: Vec::new(),
            changed: ByName::default(),
            signatures: HashMap::default(),
            has_transfers: false,
        }
    }

    pub fn note_procedure(&mut self, name: Name, signature: Signature) {
        self.signatures.insert(name, signature);
    }

    pub fn note_transfer(&mut self) {
        self.has_transfers = true;
    }

    pub fn signature(&mut self, name: Name, names: &mut Names) -> Option<Signature> {
        while !self.signatures.contains_key(&name)
            && self.is_possible(name, names)
            && self.scan(names)
        {}
        self.signatures.get(&name).copied()
    }

    /// Whether a procedure is known for certain to leave a parameter alone.
    pub fn preserves(&self, name: Name, parameter: usize) -> bool {
        self.signatures.get(&name).is_some_and(|it| it.is_exact && !it.changes(parameter))
    }

    /// Whether the program has any I/O statement.
    pub fn has_transfers(&mut self, names: &mut Names) -> bool {
        while !self.has_transfers && self.scan(names) {}
        self.has_transfers
    }

    fn is_possible(&self, name: Name, names: &mut Names) -> bool {
        let possible = self.possible.get_or_init(|| possible_procedures(&self.files, names));
        possible.as_ref().is_none_or(|possible| possible[name])
    }

    /// Reads to the end of the next procedure. Returns false at the end of the program.
    fn scan(&mut self, names: &mut Names) -> bool {
        while self.scanner.read(&mut self.batch, names) {
            let tokens = self.batch.tokens.as_slice();
            let is_transfer = |token: &Token| matches!(token.kind, Kind::Word(Word::Transfer(_)));
            self.has_transfers =
                self.has_transfers || !self.batch.is_library && tokens.iter().any(is_transfer);
            let heading = read_heading(&self.batch);
            if let (Some(first), []) = (&heading, self.headings.as_slice()) {
                first.parameters.iter().for_each(|&parameter| self.changed[parameter] = false);
            }
            self.headings.extend(heading);
            changed_names(tokens).for_each(|name| self.changed[name] = true);
            if let [.., Token { kind: Kind::Word(Word::EndProc), .. }, _] = tokens {
                self.end_procedure();
                return true;
            }
        }
        self.end_procedure();
        false
    }

    fn end_procedure(&mut self) {
        for Heading { name, parameters, result } in self.headings.drain(..) {
            let changed = parameters.iter().map(|&parameter| self.changed[parameter]);
            self.signatures.entry(name).or_insert_with(|| Signature::new(changed, result, false));
        }
    }
}

/// The names that are assigned to, read, or passed whole to a subroutine.
fn changed_names(tokens: &[Token]) -> impl Iterator<Item = Name> {
    use Word::*;
    let mut before = Kind::Semicolon;
    let mut is_in_list = false;
    tokens.windows(2).filter_map(move |pair| {
        let (before, kind, after) =
            (std::mem::replace(&mut before, pair[0].kind), pair[0].kind, pair[1].kind);
        let is_changed = match (before, after) {
            (Kind::Word(If | ElseIf | While) | Kind::Symbol(_), _) => false,
            (_, Kind::Symbol(operator)) => matches!(operator, Name::BECOMES | Name::EQUAL),
            _ => is_in_list,
        };
        match kind {
            Kind::Word(Call) => is_in_list = true,
            Kind::Word(Transfer(transfer)) => is_in_list = transfer.is_inward(),
            Kind::Name(name) if is_changed => return Some(name),
            _ => {}
        }
        None
    })
}

/// Mistakes are left for the compiler to find.
fn read_heading(batch: &Batch) -> Option<Heading> {
    let mut kinds = batch.tokens.iter().map(|token| token.kind).peekable();
    let result = match (kinds.next()?, kinds.peek()?) {
        (Kind::Word(Word::Subroutine | Word::Entry), _) => None,
        (Kind::Word(Word::Function), &Kind::Name(family)) => {
            kinds.next();
            let submode =
                match kinds.next_if_eq(&Kind::Symbol(Name::STAR)).and_then(|_| kinds.next()) {
                    Some(Kind::Name(name)) => Submode::Named(name),
                    Some(Kind::Constant(Type::Integer4, digits)) => {
                        Submode::Numbered(integer_value(batch.text.get(digits))?)
                    }
                    _ => Submode::None,
                };
            Some(ModeName { family, submode })
        }
        _ => return None,
    };
    let Kind::Name(name) = kinds.next()? else { return None };
    let named = |kind| if let Kind::Name(name) = kind { Some(name) } else { None };
    Some(Heading { name, parameters: kinds.filter_map(named).collect(), result })
}
