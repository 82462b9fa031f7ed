//! Appends the routines of `stdlib/` that a program uses and does not define.

mod usage;

use std::io::{self, Write};
use std::mem;
use std::path::Path;

use foldhash::HashMap;

use crate::FIRST_LABEL;
use crate::flow::{Emit, Emitter, Section, Statement, Unit};
use crate::fortran::{LineMarkers, Style};
use crate::source::{Input, LIBRARY_FOLDER, Limits, Origin, Sources};
use usage::Usage;

const FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/stdlib.rs"));
/// The one routine that has the name of an intrinsic function.
const INDEX: &[u8] = b"index";

pub struct Linker {
    /// The library's own, so that the program's limits and dependencies are not its concern.
    sources: Sources,
    routines: Vec<Routine>,
    by_name: HashMap<Vec<u8>, usize>,
    /// Set once a name may come from a module or a host, and so need no declaration of its own.
    has_outer_scopes: bool,
    /// The last statement so far, unless it ends a unit.
    loose_end: Option<Origin>,
}

/// What is linked whole: an external procedure, or a module with all that it contains.
#[derive(Default)]
struct Routine {
    units: Vec<Unit>,
    /// Whether it is of the part of the library that was written for the program's language.
    is_own_part: bool,
    is_used: bool,
    is_replaced: bool,
}

impl Routine {
    fn is_needed(&self) -> bool {
        self.is_used && !self.is_replaced
    }
}

impl Linker {
    /// Reads the library, FLEX's part only for FLEX, given the Ratfor front end.
    pub fn new(is_flex: bool, translate: impl Fn(Vec<Input>, &Sources, Emit)) -> Self {
        let sources = Sources::new(&[], Limits::DEFAULT);
        let (mut routines, mut by_name) = (Vec::new(), HashMap::default());
        let (mut routine, mut depth) = (Routine::default(), 0);
        for (name, text) in FILES.iter().filter(|(name, _)| is_flex || !is_flex_file(name)) {
            let is_own_part = is_flex_file(name) == is_flex;
            // From this folder, an include finds the built-in file whatever the user's directories hold.
            let name = Path::new(LIBRARY_FOLDER).join(name);
            let input = Input::Text { name, text: text.to_vec() };
            translate(vec![input], &sources, &mut |unit| {
                by_name.extend(global_names(unit).map(|name| (name, routines.len())));
                depth += scopes_left_open(unit);
                routine.units.push(mem::take(unit));
                if depth == 0 {
                    routines.push(Routine { is_own_part, ..mem::take(&mut routine) });
                }
            });
        }
        assert!(!sources.has_errors(), "the library is faulty: {:?}", sources.take_diagnostics());
        Linker { sources, routines, by_name, has_outer_scopes: false, loose_end: None }
    }

    /// Notes what one of the program's units uses and defines, and keeps its `index` from the intrinsic.
    pub fn scan(&mut self, unit: &mut Unit) {
        for name in global_names(unit) {
            if let Some(&routine) = self.by_name.get(&name) {
                self.routines[routine].is_replaced = true;
            }
        }
        self.note_end(unit);
        let usage = Usage::of(unit);
        self.has_outer_scopes |= usage.has_outer_scopes;
        let hides_intrinsic = usage.indexes_integers()
            && !usage.is_external(INDEX)
            && (usage.is_integer(INDEX) || !self.has_outer_scopes);
        let uses_our_index = hides_intrinsic || usage.is_external(INDEX);
        for name in usage.globals().filter(|&name| name != INDEX || uses_our_index) {
            if let Some(&routine) = self.by_name.get(name) {
                self.routines[routine].is_used = true;
            }
        }
        if hides_intrinsic {
            let external = Statement::Other(unit.add_text("external index"));
            unit.declare(Section::Declarations, external, Origin::default());
        }
    }

    fn note_end(&mut self, unit: &Unit) {
        for node in unit.nodes() {
            match node.statement {
                Statement::Close(_) => self.loose_end = None,
                Statement::Verbatim(_) => {}
                statement if statement.is_comment() || node.origin.is_nowhere() => {}
                _ => self.loose_end = Some(node.origin),
            }
        }
    }

    /// Refuses to append routines to an unfinished unit, where the compiler would blame them.
    pub fn check_end(&self, sources: &Sources) {
        if let Some(at) = self.loose_end.filter(|_| self.routines.iter().any(Routine::is_needed)) {
            sources.error(at, "the program stops here without an `end`");
        }
    }

    /// Writes the routines that the program uses, and those that they use in turn.
    pub fn write_needed(mut self, style: Style, out: &mut dyn Write) -> io::Result<()> {
        let mut waiting: Vec<_> =
            (0..self.routines.len()).filter(|&at| self.routines[at].is_needed()).collect();
        while let Some(caller) = waiting.pop() {
            let usages: Vec<_> = self.routines[caller].units.iter().map(Usage::of).collect();
            for name in usages.iter().flat_map(Usage::globals).filter(|&name| name != INDEX) {
                let Some(&callee) = self.by_name.get(name) else { continue };
                if !mem::replace(&mut self.routines[callee].is_used, true) {
                    waiting.push(callee);
                }
            }
        }
        self.routines.retain(Routine::is_needed);
        self.write(style, out)
    }

    /// Writes the language's part for a separate build. There `index` goes by the name that `tools.rh` gives it,
    /// since only [`Linker::scan`] can make a call reach the other, and compilers warn of it.
    pub fn write_all(mut self, style: Style, out: &mut dyn Write) -> io::Result<()> {
        self.routines.remove(self.by_name[INDEX]);
        self.routines.retain(|routine| routine.is_own_part);
        self.write(style, out)
    }

    fn write(mut self, style: Style, out: &mut dyn Write) -> io::Result<()> {
        // Markers that named the library's files would take the blame for the program's run-time errors.
        let style = Style { line_markers: LineMarkers::Off, ..style };
        let mut emitter = Emitter::new(style, FIRST_LABEL, &self.sources, out);
        let units = self.routines.iter_mut().flat_map(|routine| &mut routine.units);
        units.for_each(|unit| emitter.emit(unit));
        emitter.finish()
    }
}

/// FLEX's part is kept apart, so that it claims no names from programs that have never heard of it.
fn is_flex_file(name: &str) -> bool {
    name.starts_with("flex_") || name.starts_with("mp_")
}

fn global_names(unit: &Unit) -> impl Iterator<Item = Vec<u8>> {
    unit.global_names.iter().map(|&name| unit.text(name).to_ascii_lowercase())
}

fn scopes_left_open(unit: &Unit) -> isize {
    let change = |(statement, _)| match statement {
        Statement::Open(_) => 1,
        Statement::Close(_) => -1,
        _ => 0,
    };
    unit.statements().map(change).sum()
}
