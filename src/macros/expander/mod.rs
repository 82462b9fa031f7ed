//! Expands the macros of Ratfor, Georgia Tech Ratfor, EFL and plain text.
//!
//! The scanner copies the text on top of the input stack to the output until it meets a defined name. A call's
//! arguments are taken as written and put into the definition, and the result is pushed, to be scanned in its turn.
//!
//! A built-in that needs the value of an argument pushes that argument, and waits in `pending` until the scanner
//! reaches the argument's end; what was written meanwhile is taken back from the output. So nothing recurses.
//!
//! Expansion ends because a text stays on the stack until all that it led to is read: a macro that calls itself
//! reaches the limit on depth, and one that multiplies reaches the limit on size.

mod arguments;
mod builtins;
mod call;
mod definition;
mod directives;
mod efl;
mod filter;
mod hiding;
mod hoist;
mod pending;
mod runaway;
mod scan;
mod sieve;
mod standard;
mod statement;

use std::collections::VecDeque;
use std::mem;
use std::rc::Rc;

use foldhash::HashMap;

use super::expanded::{Expanded, Note};
use super::input::{InputStack, SharedText};
use super::pipe::Replay;
use super::syntax::Syntax;
use super::table::Table;
use crate::source::{BYTE_ORDER_MARK, ContextId, File, Input, Origin, Sources};
use definition::Definition;
use filter::NameFilter;
use hiding::Hiding;
use hoist::Lifted;
use pending::Pending;
use sieve::Sieve;
pub use standard::STANDARD_DEFINITIONS;
use statement::StatementTracker;

/// How much text is expanded before it is handed on: small enough to stay in the cache.
const CHUNK: usize = 32 << 10;
/// What a call counts for against the limit on size, beyond its text.
const CALL_COST: usize = 8;

pub struct Expander<'a> {
    syntax: Syntax,
    sources: &'a Sources,
    inputs: VecDeque<Input>,
    stack: InputStack<Tag>,
    pending: Vec<Pending>,
    out: Expanded,
    /// False once the output no longer runs on from the last origin noted.
    is_contiguous: bool,
    /// Set when an expansion ends inside a comment, which then takes the rest of the caller's line.
    is_in_comment: bool,
    statement: StatementTracker,
    /// Set while reading what an earlier filter expanded.
    replay: Option<Replay>,

    table: Table<Definition>,
    filter: NameFilter,
    sieve: Sieve,
    key_buffer: Vec<u8>,
    longest_dotted_name: usize,
    /// For each open block, the names that lose their newest definition when it ends.
    scopes: Vec<Vec<Rc<[u8]>>>,
    /// How many of the open braces belong to a declaration, and so are no blocks.
    declaration_depth: usize,
    hiding: Hiding,
    /// The directory that each `=name=` stands for.
    paths: HashMap<Vec<u8>, Vec<u8>>,
    /// The code in the standard definitions, which has yet to be handed on.
    early_lines: VecDeque<Expanded>,
    is_end_of_string_stale: bool,
    has_noted_end_of_string: bool,

    call_contexts: HashMap<(ContextId, u32), ContextId>,
    open_calls: usize,
    expanded_size: usize,
    last_id: u32,
    last_number: u32,
    lifted: Vec<Lifted>,
    trace: Option<&'a mut dyn FnMut(&str)>,
}

/// What the expander knows about a text on the input stack.
struct Tag {
    kind: Kind,
    /// The origin of the text at offset `counted`. Lines are counted only when someone asks.
    origin: Origin,
    counted: usize,
    /// Set after a directive that began its line, which vanishes if nothing else is on it.
    follows_directive: bool,
    /// Set for a built-in library, whose comments are no part of the user's program.
    is_library: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    File,
    /// The chosen branch of a conditional that stands in the program's own text.
    Branch,
    Macro,
    /// An argument whose value the newest pending call waits for.
    Argument,
}

impl<'a> Expander<'a> {
    pub fn new(syntax: Syntax, inputs: Vec<Input>, sources: &'a Sources) -> Self {
        let mut expander = Expander {
            syntax,
            sources,
            inputs: inputs.into(),
            stack: InputStack::default(),
            pending: Vec::new(),
            out: Expanded::default(),
            is_contiguous: false,
            is_in_comment: false,
            statement: StatementTracker::default(),
            replay: None,
            table: Table::default(),
            filter: NameFilter::new(syntax),
            sieve: if syntax == Syntax::Ratfor { Sieve::NoMacros } else { Sieve::Nothing },
            key_buffer: Vec::new(),
            longest_dotted_name: 0,
            scopes: Vec::new(),
            declaration_depth: 0,
            hiding: Hiding::default(),
            paths: HashMap::default(),
            early_lines: VecDeque::new(),
            is_end_of_string_stale: false,
            has_noted_end_of_string: false,
            call_contexts: HashMap::default(),
            open_calls: 0,
            expanded_size: 0,
            last_id: 0,
            last_number: 0,
            lifted: Vec::new(),
            trace: None,
        };
        expander.define_builtins();
        expander
    }

    pub fn syntax(&self) -> Syntax {
        self.syntax
    }

    pub fn sources(&self) -> &'a Sources {
        self.sources
    }

    /// Describes each expansion, with its place, to `trace`.
    pub fn trace_to(&mut self, trace: &'a mut dyn FnMut(&str)) {
        self.trace = Some(trace);
    }

    /// Replaces `lines` with the next whole lines of expanded text; with none at the end of input.
    pub fn fill(&mut self, lines: &mut Expanded) {
        if let Some(early) = self.early_lines.pop_front() {
            return *lines = early;
        }
        mem::swap(&mut self.out, lines);
        self.out.clear();
        self.is_contiguous = false;
        while !self.is_chunk_complete()
            && !self.sources.is_stopped()
            && (self.stack.top().is_some() || self.open_next())
        {
            if self.replay.is_some() { self.replay_lines() } else { self.scan() }
        }
        if self.sources.is_stopped() {
            self.out.clear();
        } else if self.syntax.is_program() {
            self.end_line();
            self.statement.restart_after(&self.out.text, self.syntax);
        } else {
            self.place_lifted();
        }
        mem::swap(&mut self.out, lines);
    }

    fn is_chunk_complete(&self) -> bool {
        let text = &self.out.text;
        text.len() >= CHUNK
            && self.pending.is_empty()
            && text.ends_with(b"\n")
            && !self.is_continued_line()
    }

    /// No `#` line may follow a line that ends in `_`, so chunks, which start with one in the pipe, do not either.
    fn is_continued_line(&self) -> bool {
        self.syntax.is_program()
            && self.out.text[self.out.text.len().saturating_sub(80)..]
                .trim_ascii_end()
                .ends_with(b"_")
    }

    fn end_line(&mut self) {
        if self.out.text.last().is_some_and(|&last| last != b'\n') {
            self.out.text.push(b'\n');
        }
    }

    fn open_next(&mut self) -> bool {
        while let Some(input) = self.inputs.pop_front() {
            if let Some(file) = self.sources.open(input, self.syntax.decoding()) {
                self.push_file(file);
                return true;
            }
        }
        false
    }

    fn push_file(&mut self, file: File) {
        let is_inner_mark = file.text.starts_with(BYTE_ORDER_MARK) && self.stack.top().is_some();
        self.push(file.text, Kind::File, Origin::start_of(file.context));
        if is_inner_mark {
            self.skip(BYTE_ORDER_MARK.len());
        }
    }

    fn push(&mut self, text: SharedText, kind: Kind, origin: Origin) {
        if kind != Kind::File {
            self.open_calls += 1;
            self.charge(text.len() + CALL_COST, origin);
        }
        let is_library = kind == Kind::File && self.sources.is_library(origin.context);
        self.stack
            .push(text, Tag { kind, origin, counted: 0, follows_directive: false, is_library });
        self.is_contiguous = false;
    }

    fn pop(&mut self) {
        let Some(tag) = self.stack.pop() else { return };
        self.is_contiguous = false;
        self.open_calls -= usize::from(tag.kind != Kind::File);
        match (tag.kind, self.stack.top_mut()) {
            (Kind::Argument, _) => return self.finish_argument(),
            (Kind::Macro | Kind::Branch, Some(caller)) => {
                caller.tag.follows_directive |= tag.follows_directive
            }
            _ => {}
        }
        if self.open_calls == 0 && self.pending.is_empty() {
            self.expanded_size = 0;
        }
    }

    /// The text on top of the stack, and the place reached in it.
    fn top(&self) -> (SharedText, usize) {
        self.stack.top().map(|frame| (frame.text.clone(), frame.position)).unwrap_or_default()
    }

    fn is_in_macro_text(&self) -> bool {
        self.stack.top().is_some_and(|frame| matches!(frame.tag.kind, Kind::Macro | Kind::Argument))
    }

    /// The origin of the place reached.
    fn origin(&mut self) -> Origin {
        let Some(frame) = self.stack.top_mut() else { return Origin::default() };
        frame.tag.origin = frame.tag.origin.after(&frame.text[frame.tag.counted..frame.position]);
        frame.tag.counted = frame.position;
        frame.tag.origin
    }

    /// Copies input to the output.
    fn copy(&mut self, length: usize) {
        if length == 0 {
            return;
        }
        if !self.is_contiguous {
            let origin = self.origin();
            self.note_origin(origin);
        }
        if let Some(frame) = self.stack.top_mut() {
            self.out.text.extend_from_slice(&frame.text[frame.position..frame.position + length]);
            frame.position += length;
        }
        self.is_contiguous = true;
    }

    fn skip(&mut self, length: usize) {
        if let Some(frame) = self.stack.top_mut() {
            frame.position += length;
        }
        self.is_contiguous = false;
    }

    /// Writes text that is not to be scanned again.
    fn write(&mut self, text: &[u8], origin: Origin) {
        self.note_origin(origin);
        self.out.text.extend_from_slice(text);
        self.is_contiguous = false;
    }

    fn note_origin(&mut self, origin: Origin) {
        if self.pending.is_empty() && self.syntax.is_program() {
            self.out.mark(Note::Origin(origin));
        }
    }

    fn replay_lines(&mut self) {
        let (text, position) = self.top();
        let Some(replay) = &mut self.replay else { return };
        let (length, is_over) = replay.read(&text, position, &mut self.out, self.sources);
        self.skip(length);
        if is_over {
            self.replay = None;
            self.is_end_of_string_stale = true;
        }
    }

    fn fresh_id(&mut self) -> u32 {
        self.last_id = self.last_id.wrapping_add(1);
        self.last_id
    }
}
