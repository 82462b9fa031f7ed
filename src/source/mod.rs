//! Files, encodings, the origin of expanded text, and diagnostics. Nothing here knows a language.

mod decode;
mod diagnostic;
mod files;
mod limits;
mod origin;
mod report;
mod stray;
pub mod window;

pub use decode::{BYTE_ORDER_MARK, Decoding, first_character};
pub use diagnostic::{Diagnostic, Location, Severity};
pub use files::{File, Input, LIBRARY_FOLDER, open_file, path_from_bytes};
pub use limits::Limits;
pub use origin::{Context, ContextId, Origin};
pub use stray::describe_stray;

use std::cell::RefCell;
use std::path::PathBuf;

/// Everything that one run has read and reported. Every layer holds a shared reference to it.
pub struct Sources {
    pub limits: Limits,
    contexts: RefCell<Vec<Context>>,
    uneven_lines: RefCell<origin::UnevenLines>,
    files: RefCell<files::Files>,
    report: report::Report,
}

impl Sources {
    pub fn new(include_dirs: &[PathBuf], limits: Limits) -> Self {
        Sources {
            limits,
            contexts: RefCell::new(vec![Context::Nowhere]),
            uneven_lines: RefCell::default(),
            files: RefCell::new(files::Files::new(include_dirs)),
            report: report::Report::default(),
        }
    }
}
