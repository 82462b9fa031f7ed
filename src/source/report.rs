//! Collects the diagnostics of a run, each with its line and the includes and calls that led there.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use foldhash::HashMap;

use super::{Context, ContextId, Diagnostic, Origin, Severity, Sources};

const MAX_ERRORS: usize = 25;
const MAX_WARNINGS: usize = 100;
/// How many links are shown from each end of a long chain of includes and calls.
const CHAIN_END: usize = 4;

#[derive(Default)]
pub(super) struct Report {
    diagnostics: RefCell<Vec<Diagnostic>>,
    errors: Cell<usize>,
    warnings: Cell<usize>,
    stopped: Cell<bool>,
    /// The last line shown, and its offset. The next is seldom before it, so a large file is counted once.
    last_shown: Cell<(ContextId, u32, usize)>,
    stand_ins: RefCell<HashMap<ContextId, StandIn>>,
}

/// The expanded text of a file that an earlier filter read from its standard input.
struct StandIn {
    text: Rc<Vec<u8>>,
    /// Line numbers in the lost file, and where those lines start in `text`.
    anchors: Vec<(u32, usize)>,
}

impl Sources {
    pub fn error(&self, at: Origin, message: impl Into<String>) {
        self.report(Severity::Error, at, message.into(), Vec::new());
    }

    /// An error with further lines of explanation.
    pub fn error_with_notes(&self, at: Origin, message: impl Into<String>, notes: Vec<String>) {
        self.report(Severity::Error, at, message.into(), notes);
    }

    pub fn warning(&self, at: Origin, message: impl Into<String>) {
        self.report(Severity::Warning, at, message.into(), Vec::new());
    }

    /// An error after which reading on would only cascade.
    pub fn fatal(&self, at: Origin, message: impl Into<String>) {
        self.error(at, message);
        self.stop();
    }

    /// Asks every layer to wind up. Later diagnostics are dropped.
    pub fn stop(&self) {
        self.report.stopped.set(true);
    }

    pub fn is_stopped(&self) -> bool {
        self.report.stopped.get()
    }

    pub fn has_errors(&self) -> bool {
        self.report.errors.get() > 0
    }

    pub fn take_diagnostics(&self) -> Vec<Diagnostic> {
        self.report.diagnostics.take()
    }

    /// `FILE:LINE`, for a message that mentions a second place.
    pub fn describe(&self, at: Origin) -> String {
        format!("{}:{}", self.file_name(at.context).display(), at.line)
    }

    /// Says that the line at `at` can be shown from `text[offset..]` if its own file cannot be read.
    pub fn remember_stand_in(&self, at: Origin, text: &Rc<Vec<u8>>, offset: usize) {
        let mut stand_ins = self.report.stand_ins.borrow_mut();
        let fresh = || StandIn { text: text.clone(), anchors: Vec::new() };
        stand_ins
            .entry(self.file_of(at.context))
            .or_insert_with(fresh)
            .anchors
            .push((at.line, offset));
    }

    fn report(&self, severity: Severity, at: Origin, message: String, notes: Vec<String>) {
        let (count, most) = match severity {
            Severity::Error => (&self.report.errors, MAX_ERRORS),
            Severity::Warning => (&self.report.warnings, MAX_WARNINGS),
        };
        if self.is_stopped() || count.get() >= most {
            return;
        }
        let mut diagnostic = Diagnostic::unlocated(severity, message);
        diagnostic.notes = notes;
        if !at.is_nowhere() {
            let file = self.file_name(at.context).to_path_buf();
            diagnostic = diagnostic.at(file, at.line, at.column, self.line_text(at).as_deref());
            diagnostic.notes.extend(self.chain(at.context));
        }
        count.set(count.get() + 1);
        if count.get() == most {
            diagnostic.notes.push(format!("that makes {most} of these; no more are shown"));
            self.report.stopped.set(severity == Severity::Error);
        }
        let mut diagnostics = self.report.diagnostics.borrow_mut();
        let repeats = |earlier: &Diagnostic| {
            (&earlier.location, &earlier.message) == (&diagnostic.location, &diagnostic.message)
        };
        if !diagnostics.iter().any(repeats) {
            diagnostics.push(diagnostic);
        }
    }

    fn line_text(&self, at: Origin) -> Option<Vec<u8>> {
        let file = self.file_of(at.context);
        let Context::File { name, on_disk, text, .. } = self.context(file) else { return None };
        if let Some(text) = text.or_else(|| self.reread(&name, on_disk)) {
            let (line, offset) = match self.report.last_shown.get() {
                (same, line, offset) if same == file && line <= at.line && offset <= text.len() => {
                    (line, offset)
                }
                _ => (1, 0),
            };
            let (start, found) = nth_line(&text[offset..], at.line - line)?;
            self.report.last_shown.set((file, at.line, offset + start));
            return Some(found);
        }
        let stand_ins = self.report.stand_ins.borrow();
        let StandIn { text, anchors } = stand_ins.get(&file)?;
        let &(line, offset) = anchors.iter().rfind(|(line, _)| *line <= at.line)?;
        nth_line(&text[offset..], at.line - line).map(|(_, found)| found)
    }

    /// The calls and includes around a context, innermost first.
    fn chain(&self, mut id: ContextId) -> Vec<String> {
        let mut links = Vec::new();
        loop {
            match self.context(id) {
                Context::Call { name, defined_at, caller, .. } => {
                    links.push((Some(name), defined_at));
                    id = caller;
                }
                Context::File { included_from: Some(from), .. } => {
                    links.push((None, from));
                    id = from.context;
                }
                _ => break,
            }
        }
        let note = |(name, at): &(Option<Rc<[u8]>>, Origin)| match name
            .as_deref()
            .map(String::from_utf8_lossy)
        {
            Some(name) if at.is_nowhere() => format!("in the expansion of `{name}`"),
            Some(name) => {
                format!("in the expansion of `{name}`, defined at {}", self.describe(*at))
            }
            None => format!("included from {}", self.describe(*at)),
        };
        links.dedup_by_key(|link| note(link));
        if links.len() <= 2 * CHAIN_END + 1 {
            return links.iter().map(note).collect();
        }
        let gap = format!("... through {} more ...", links.len() - 2 * CHAIN_END);
        let outermost = links[links.len() - CHAIN_END..].iter().map(note);
        links[..CHAIN_END].iter().map(note).chain([gap]).chain(outermost).collect()
    }
}

/// Where a line starts, counted from 0, and its text.
fn nth_line(text: &[u8], index: u32) -> Option<(usize, Vec<u8>)> {
    const BLOCK: usize = 1 << 12;
    let (mut start, mut newlines) = (0, index as usize);
    // Counting a block at a time is many times faster than finding each newline.
    while let Some(block) = text.get(start..start + BLOCK)
        && let Some(left @ 1..) = newlines.checked_sub(memchr::memchr_iter(b'\n', block).count())
    {
        (start, newlines) = (start + BLOCK, left);
    }
    let mut lines = text[start..].split(|&byte| byte == b'\n');
    start += lines.by_ref().take(newlines).map(|line| line.len() + 1).sum::<usize>();
    lines.next().map(|line| (start, line.to_vec()))
}
