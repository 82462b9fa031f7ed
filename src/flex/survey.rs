//! Which procedures the program defines, even further on.
//!
//! The compiler makes one pass. Only when it asks about a name that it has not yet seen defined, such as a function
//! that may or may not be Fortran's own, is the whole program scanned.

use foldhash::HashMap;

use super::modes::{ModeName, Submode, Type};
use super::names::{ByName, Name, Names};
use super::scan::Scanner;
use super::token::{Batch, Kind, Token, Word};
use crate::source::{File, Sources};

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
    sources: &'a Sources,
    is_cards: bool,
    /// Empty once they have been scanned.
    unscanned: Vec<File>,
    signatures: HashMap<Name, Signature>,
    has_transfers: bool,
}

impl<'a> Survey<'a> {
    pub fn new(files: &[File], is_cards: bool, sources: &'a Sources) -> Self {
        let (unscanned, signatures) = (files.to_vec(), HashMap::default());
        Survey { sources, is_cards, unscanned, signatures, has_transfers: false }
    }

    pub fn note_procedure(&mut self, name: Name, signature: Signature) {
        self.signatures.insert(name, signature);
    }

    pub fn note_transfer(&mut self) {
        self.has_transfers = true;
    }

    pub fn signature(&mut self, name: Name, names: &mut Names) -> Option<Signature> {
        if !self.signatures.contains_key(&name) {
            self.scan(names);
        }
        self.signatures.get(&name).copied()
    }

    /// Whether a procedure is known for certain to leave a parameter alone.
    pub fn preserves(&self, name: Name, parameter: usize) -> bool {
        self.signatures.get(&name).is_some_and(|it| it.is_exact && !it.changes(parameter))
    }

    /// Whether the program has any I/O statement.
    pub fn has_transfers(&mut self, names: &mut Names) -> bool {
        if !self.has_transfers {
            self.scan(names);
        }
        self.has_transfers
    }

    fn scan(&mut self, names: &mut Names) {
        let files = std::mem::take(&mut self.unscanned);
        if files.is_empty() {
            return;
        }
        let mut scanner = Scanner::new(&files, self.is_cards, names, self.sources);
        let mut batch = Batch::default();
        let (mut headings, mut changed) = (Vec::new(), ByName::default());
        while scanner.read(&mut batch, names) {
            let is_transfer = |token: &Token| matches!(token.kind, Kind::Word(Word::Transfer(_)));
            self.has_transfers =
                self.has_transfers || !batch.is_library && batch.tokens.iter().any(is_transfer);
            let heading = read_heading(&batch).filter(|it| !self.signatures.contains_key(&it.name));
            if let (Some(first), []) = (&heading, headings.as_slice()) {
                first.parameters.iter().for_each(|&parameter| changed[parameter] = false);
            }
            headings.extend(heading);
            if !headings.is_empty() {
                changed_names(&batch.tokens).for_each(|name| changed[name] = true);
            }
            if let [.., Token { kind: Kind::Word(Word::EndProc), .. }, _] = batch.tokens[..] {
                self.add_scanned(&mut headings, &changed);
            }
        }
        self.add_scanned(&mut headings, &changed);
    }

    fn add_scanned(&mut self, headings: &mut Vec<Heading>, changed: &ByName<bool>) {
        for Heading { name, parameters, result } in headings.drain(..) {
            let changed = parameters.iter().map(|&parameter| changed[parameter]);
            self.signatures.insert(name, Signature::new(changed, result, false));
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
                    Some(Kind::Constant(Type::Integer4, digits)) => Submode::Numbered(
                        str::from_utf8(&batch.text[digits.range()]).ok()?.parse().ok()?,
                    ),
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
