//! What a run of m4 is asked to do.

use super::{DebugFlags, Limits};

/// The uses of `$` whose meaning differs between m4s.
pub const DEFAULT_MACRO_SEQUENCE: &str = r"\$\({[^}]*}\|[0-9][0-9]+\)";

/// What a warning does to the run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strictness {
    #[default]
    Lenient,
    FailAtEnd,
    FailAtOnce,
}

/// What holds for the whole run. Names of files are bytes, as they are in m4 code.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// The name that starts each message.
    pub program: Vec<u8>,
    pub strictness: Strictness,
    /// Says nothing of too few or too many arguments.
    pub quiet: bool,
    /// Shows each message with its line and the calls that led there.
    pub explain: bool,
    pub colour: bool,
    pub unbuffered: bool,
    pub prefix_builtins: bool,
    /// Leaves out GNU's extensions.
    pub traditional: bool,
    /// Regular expressions match UTF-8 characters instead of bytes.
    pub utf8: bool,
    /// A regular expression to warn of in definitions, unless it is empty.
    pub macro_sequence: Vec<u8>,
    pub include_dirs: Vec<Vec<u8>>,
    /// A frozen file to start from.
    pub reload: Option<Vec<u8>>,
    pub debug_flags: DebugFlags,
    pub debug_file: Option<Vec<u8>>,
    /// Where traces cut a text short, unless it is 0.
    pub trace_length: usize,
    /// GNU's own limit on nested calls, unless it is 0.
    pub nesting_limit: usize,
    pub limits: Limits,
}

/// A step whose place among the files matters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    Define {
        name: Vec<u8>,
        text: Vec<u8>,
    },
    Undefine(Vec<u8>),
    Trace(Vec<u8>),
    SyncLines,
    /// No name means standard error, and an empty one means nowhere.
    DebugFile(Option<Vec<u8>>),
    /// `-` means standard input.
    Read(Vec<u8>),
}
