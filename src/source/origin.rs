//! Where a piece of text came from: its place in a file, and the includes and macro calls around it.

use std::path::Path;
use std::rc::Rc;

use foldhash::HashMap;

use super::Sources;

/// By the line on which a statement starts, those on which it goes on.
pub(super) type UnevenLines = HashMap<(ContextId, u32), Box<[u32]>>;

/// Names a [`Context`]. The lowest bit says whether it is a macro call, which hot paths ask often.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ContextId(u32);

impl ContextId {
    pub fn is_call(self) -> bool {
        self.0 & 1 == 1
    }

    /// A small number that is unique to this context.
    pub fn index(self) -> usize {
        (self.0 >> 1) as usize
    }
}

/// A place in the source. Text that a macro produced has the place of the outermost call.
/// The default is nowhere, which suits generated statements.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Origin {
    pub context: ContextId,
    /// Counted from 1.
    pub line: u32,
    /// In bytes, counted from 1.
    pub column: u32,
}

impl Origin {
    pub fn start_of(context: ContextId) -> Self {
        Origin { context, line: 1, column: 1 }
    }

    pub fn is_nowhere(self) -> bool {
        self.line == 0
    }

    fn line_after(self, breaks: usize) -> u32 {
        let stays = self.context.is_call() || self.is_nowhere();
        self.line.saturating_add(if stays { 0 } else { breaks as u32 })
    }

    /// The origin of whatever follows `text`, if `text` starts here.
    pub fn after(self, text: &[u8]) -> Self {
        if self.context.is_call() {
            return self;
        }
        match memchr::memrchr(b'\n', text) {
            None => Origin { column: self.column.saturating_add(text.len() as u32), ..self },
            Some(last) => Origin {
                context: self.context,
                line: self.line.saturating_add(memchr::memchr_iter(b'\n', text).count() as u32),
                column: (text.len() - last) as u32,
            },
        }
    }
}

/// One reading of a file, or one link in a chain of macro calls.
#[derive(Clone, Debug)]
pub enum Context {
    Nowhere,
    File {
        /// The name that messages and line markers show.
        name: Rc<Path>,
        /// False for standard input, text in memory and the built-in libraries.
        on_disk: bool,
        /// Absent when an earlier filter in the pipe did the reading.
        text: Option<Rc<Vec<u8>>>,
        included_from: Option<Origin>,
    },
    Call {
        name: Rc<[u8]>,
        defined_at: Origin,
        caller: ContextId,
        /// The file that holds the outermost call.
        file: ContextId,
    },
}

impl Sources {
    pub fn add_context(&self, context: Context) -> ContextId {
        let mut contexts = self.contexts.borrow_mut();
        let id = ContextId(
            (contexts.len() as u32) << 1 | u32::from(matches!(context, Context::Call { .. })),
        );
        contexts.push(context);
        id
    }

    pub fn add_call(&self, name: Rc<[u8]>, defined_at: Origin, caller: ContextId) -> ContextId {
        self.add_context(Context::Call { name, defined_at, caller, file: self.file_of(caller) })
    }

    pub fn context(&self, id: ContextId) -> Context {
        self.contexts.borrow()[id.index()].clone()
    }

    /// The file in which the lines of this context's origins are counted.
    pub fn file_of(&self, id: ContextId) -> ContextId {
        match self.contexts.borrow()[id.index()] {
            Context::Call { file, .. } => file,
            _ => id,
        }
    }

    pub fn file_name(&self, id: ContextId) -> Rc<Path> {
        match self.context(self.file_of(id)) {
            Context::File { name, .. } => name,
            _ => Path::new("<command line>").into(),
        }
    }

    /// Notes the lines on which a statement that starts at `start` goes on, unless [`Origin::line_after`] gives them.
    /// A macro may add lines to a statement, and its call may take some away.
    pub fn note_continuation(&self, start: Origin, lines: &[u32]) {
        if !lines.iter().zip(1..).all(|(&line, breaks)| line == start.line_after(breaks)) {
            self.uneven_lines.borrow_mut().insert((start.context, start.line), lines.into());
        }
    }

    /// The line that a statement which starts at `start` has reached after so many line breaks.
    pub fn continuation_line(&self, start: Origin, breaks: usize) -> u32 {
        let uneven = self.uneven_lines.borrow();
        let noted = uneven.get(&(start.context, start.line)).and_then(|it| it.get(breaks - 1));
        noted.copied().unwrap_or(start.line_after(breaks))
    }

    /// The `include` that brought in this context's file.
    pub fn included_from(&self, id: ContextId) -> Option<Origin> {
        match self.contexts.borrow()[self.file_of(id).index()] {
            Context::File { included_from, .. } => included_from,
            _ => None,
        }
    }
}
