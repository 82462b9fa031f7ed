//! Internal procedures: reads their declarations and calls, which are written when the unit ends (`lowering`).
//!
//! Until then a body lies where it was written, between two empty nodes, and a call is one empty node. Free form moves
//! the bodies after `contains` if it can (`contained`). Otherwise they stay, and are reached by jumps (`inline`).

mod contained;
mod graph;
mod inline;
mod loops;
mod lowering;
mod survey;

use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::Frame;
use super::keyword::{is_assigned, spelled_length};
use super::names::{Name, Word};
use super::scopes::Meaning;
use crate::flow::{Statement, Text};
use crate::fortran::strip_word;
use crate::macros::Syntax;
use crate::macros::syntax::blanks_length;
use crate::ratfor::Parser;
use crate::ratfor::frames::Kind;
use crate::source::Origin;

/// The procedures of one unit.
#[derive(Default)]
pub struct Procedures {
    all: Vec<Procedure>,
    by_key: HashMap<String, usize>,
    calls: Vec<Call>,
    /// Those whose bodies are being read, outermost first.
    open: Vec<usize>,
    /// The names that the bodies use as simple variables, in order.
    variables: Vec<Vec<u8>>,
    /// Those that they call, or follow with a parenthesis.
    applied: Vec<Vec<u8>>,
    /// The first `call` of each name that was no procedure then.
    external_calls: HashMap<Vec<u8>, Origin>,
    has_error_variable: bool,
    /// Set by whatever would not survive the move to `contains`.
    pub must_be_inline: bool,
}

struct Procedure {
    name: Word,
    at: Origin,
    formals: Vec<(String, Name)>,
    recursion: Option<Recursion>,
    /// The empty nodes that begin and end it.
    body: Option<Range<usize>>,
}

#[derive(Clone)]
struct Recursion {
    /// The number after `recursive`, which the count of active calls must stay below.
    limit: i64,
    counter: Name,
}

#[derive(Clone, Copy)]
struct Call {
    node: usize,
    callee: usize,
    caller: Option<usize>,
}

impl Procedures {
    pub fn is_in_body(&self) -> bool {
        !self.open.is_empty()
    }

    pub fn note_variable(&mut self, name: &[u8]) {
        self.has_error_variable |= name == b"error";
        if self.is_in_body() {
            self.variables.push(name.to_vec());
        }
    }

    pub fn note_applied(&mut self, name: &[u8]) {
        if self.is_in_body() {
            self.applied.push(name.to_vec());
        }
    }

    pub fn note_external_call(&mut self, name: &[u8], at: Origin) {
        if !self.external_calls.contains_key(name) {
            self.external_calls.insert(name.to_vec(), at);
        }
    }

    /// We cannot tell which variables an escaped statement shares.
    pub fn note_escape(&mut self, text: &[u8]) {
        self.must_be_inline |=
            self.is_in_body() || strip_word(text.trim_ascii_start(), "entry").is_some();
    }
}

impl Parser<'_, '_> {
    pub(super) fn read_procedure(&mut self, at: Origin) {
        let Some(index) = self.read_procedure_heading(at) else {
            return self.end_words(None);
        };
        if let Some(length) = spelled_length(self.reader.rest(), "forward") {
            self.reader.advance(length);
            return self.end_words(Some(()));
        } else if self.next_byte() != Some(b'{') {
            self.sources.error(at, "`forward`, or a body in braces, must follow this heading");
            self.swt.unit.procedures.all[index].body = Some(0..0);
            return self.complete_frames();
        }
        self.begin_code();
        let (start, unit) = (self.unit.nodes().len(), &mut self.swt.unit);
        unit.procedures.all[index].body = Some(start..start);
        unit.procedures.open.push(index);
        self.unit.push(Statement::Open(Text::default()), at);
        self.push_frame(Kind::Swt(Frame::Procedure(index)), at);
        let brace = self.reader.origin();
        self.open_scope(brace);
        for (key, name) in &self.swt.unit.procedures.all[index].formals {
            self.swt.unit.scopes.bind(key, Meaning::Variable(name.clone()));
        }
    }

    pub(super) fn end_procedure(&mut self, index: usize) {
        let procedures = &mut self.swt.unit.procedures;
        procedures.open.pop();
        if let Some(body) = &mut procedures.all[index].body {
            body.end = self.unit.nodes().len();
        }
        self.unit.push(Statement::Close(Text::default()), Origin::default());
    }

    /// Reads up to `forward` or the body, either of which may be on a later line.
    fn read_procedure_heading(&mut self, at: Origin) -> Option<usize> {
        let name = self.read_word("the procedure's name")?;
        let (formals, limit) = (self.read_formals()?, self.read_recursion_limit()?);
        self.skip_line_ends();
        let Some(index) = self.find_earlier(&name, at) else {
            return Some(self.declare_procedure(name, &formals, limit, at));
        };
        let earlier = &self.swt.unit.procedures.all[index];
        if limit.is_some() && limit != earlier.recursion.as_ref().map(|it| it.limit) {
            let place = self.sources.describe(earlier.at);
            self.sources.error(at, format!("this `recursive` differs from the heading at {place}"));
        }
        Some(index)
    }

    fn read_formals(&mut self) -> Option<Vec<Word>> {
        self.skip_line_ends();
        if !self.read_separator(b'(') {
            return Some(Vec::new());
        }
        let (at, formals) = (self.reader.origin(), self.read_words("the name of a parameter")?);
        self.skip_line_ends();
        if !self.read_separator(b')') {
            self.sources.error(self.reader.origin(), "a `,` or a `)` must come here");
            return None;
        }
        let mut keys = HashSet::default();
        if let Some(formal) = formals.iter().find(|formal| !keys.insert(&formal.key)) {
            self.sources.error(at, format!("the parameter `{}` is named twice", formal.spelling));
        }
        Some(formals)
    }

    fn read_recursion_limit(&mut self) -> Option<Option<i64>> {
        self.skip_joints();
        let Some(length) = spelled_length(self.reader.rest(), "recursive") else {
            return Some(None);
        };
        let at = self.reader.origin();
        self.reader.advance(length);
        self.skip_joints();
        let limit = self.read_integer().filter(|limit| (1..=i32::MAX.into()).contains(limit));
        if limit.is_none() {
            self.sources.error(at, "`recursive` needs the number of calls to make room for");
        }
        self.skip_joints();
        limit.map(Some)
    }

    /// The `forward` declaration that a heading repeats.
    fn find_earlier(&self, name: &Word, at: Origin) -> Option<usize> {
        let unit = &self.swt.unit;
        let index = *unit.procedures.by_key.get(&name.key)?;
        let earlier = &unit.procedures.all[index];
        let is_visible =
            matches!(unit.scopes.find(name.key.as_bytes()), Some(Meaning::Procedure(_)));
        if earlier.body.is_some() && is_visible {
            let place = self.sources.describe(earlier.at);
            self.sources.error(at, format!("`{}` is declared already, at {place}", name.spelling));
        }
        earlier.body.is_none().then_some(index)
    }

    fn declare_procedure(
        &mut self,
        name: Word,
        formals: &[Word],
        limit: Option<i64>,
        at: Origin,
    ) -> usize {
        self.expect_no_earlier_call(&name, at);
        let mut variable = |formal: &Word| (formal.key.clone(), self.swt.names.fresh(formal));
        let formals = formals.iter().map(&mut variable).collect();
        let recursion = limit.map(|limit| {
            let counter = self.declare_temporary(&format!("{}_depth", name.spelling), "integer");
            // The unit's code begins with this as well.
            if self.has_code() {
                self.push_action(format!("{counter} = 0"), at);
            }
            Recursion { limit, counter }
        });
        let unit = &mut self.swt.unit;
        let index = unit.procedures.all.len();
        unit.scopes.bind(&name.key, Meaning::Procedure(index));
        unit.procedures.by_key.insert(name.key.clone(), index);
        unit.procedures.all.push(Procedure { name, at, formals, recursion, body: None });
        index
    }

    fn expect_no_earlier_call(&mut self, name: &Word, at: Origin) {
        let external = self.swt.names.known(name);
        let calls = &mut self.swt.unit.procedures.external_calls;
        if let Some(call) = external.and_then(|external| calls.remove(external.as_bytes())) {
            let (name, place) = (&name.spelling, self.sources.describe(at));
            let fault = format!("`{name}` is called before its declaration at {place}");
            self.sources.error(call, format!("{fault}; declare it first, with `forward`"));
        }
    }

    /// Reads `[call] NAME [(VALUES)]`, if the name is that of a procedure.
    pub(super) fn read_procedure_call(&mut self, at: Origin) -> bool {
        let Some((callee, length)) = self.find_callee() else { return false };
        self.reader.advance(length);
        self.begin_code();
        self.skip_joints();
        let name = self.swt.unit.procedures.all[callee].name.spelling.clone();
        let has_list = self.next_byte() == Some(b'(');
        let values = if has_list { self.read_values(&name, at) } else { Vec::new() };
        self.place_hoists();
        let formals = self.swt.unit.procedures.all[callee].formals.clone();
        let (wanted, given) = (formals.len(), values.len());
        if wanted != given && !values.iter().any(Vec::is_empty) {
            let noun = if wanted == 1 { "argument" } else { "arguments" };
            self.sources.error(at, format!("`{name}` takes {wanted} {noun}, but is given {given}"));
        }
        for ((_, formal), value) in formals.iter().zip(values) {
            let assignment = self.assignment(formal, value);
            self.unit.push(assignment, at);
        }
        let procedures = &mut self.swt.unit.procedures;
        let caller = procedures.open.last().copied();
        procedures.calls.push(Call { node: self.unit.nodes().len(), callee, caller });
        self.unit.push(Statement::Action(Text::default()), at);
        self.end_words(Some(()));
        true
    }

    /// The procedure that the statement here calls, and the length up to the end of its name.
    fn find_callee(&mut self) -> Option<(usize, usize)> {
        (!self.swt.unit.procedures.all.is_empty()).then_some(())?;
        let (rest, unit) = (self.reader.rest(), &self.swt.unit);
        let start = spelled_length(rest, "call").map_or(0, |end| end + blanks_length(&rest[end..]));
        let end = start + Syntax::Swt.name_length(&rest[start..]);
        let key = Word::new(&rest[start..end]).key;
        let callee = match unit.scopes.find(key.as_bytes()) {
            Some(Meaning::Variable(_)) => return None,
            Some(Meaning::Procedure(index)) => *index,
            None => *unit.procedures.by_key.get(&key)?,
        };
        (!is_assigned(&rest[end..])).then_some((callee, end))
    }

    pub(super) fn check_procedures(&self) {
        let is_unwritten = |procedure: &&Procedure| procedure.body.is_none();
        for Procedure { name, at, .. } in self.swt.unit.procedures.all.iter().filter(is_unwritten) {
            let fault =
                format!("`{}` is declared `forward`, but its body never comes", name.spelling);
            self.sources.error(*at, fault);
        }
    }
}
