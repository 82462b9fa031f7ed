//! What Georgia Tech Ratfor takes from its system: the standard definitions, and `=name=` in paths.

use std::mem;

use super::Expander;
use crate::macros::expanded::Expanded;
use crate::macros::pipe::Replay;
use crate::macros::syntax::{Syntax, is_line_end};
use crate::source::{File, Origin};

/// The built-in definitions, and the path under which programs know them.
pub const STANDARD_DEFINITIONS: &str = "swt.rh";
const STANDARD_PATH: &[u8] = b"=incl=/swt_def.r.i";
/// How many names one path may hold, counting those in their directories, which may refer to each other.
const MOST_NAMES: usize = 100;

impl Expander<'_> {
    /// Reads a file of definitions now. Its comments are dropped, and any code that it holds leads the output,
    /// unless an earlier filter has put it there.
    pub fn read_definitions(&mut self, file: File) {
        let inputs = mem::take(&mut self.inputs);
        self.push_file(file);
        let mut chunks = Vec::new();
        while self.stack.top().is_some() && !self.sources.is_stopped() {
            let mut lines = Expanded::default();
            self.fill(&mut lines);
            if !lines.text.split(|&byte| byte == b'\n').all(is_line_end) {
                chunks.push(lines);
            }
        }
        (self.inputs, self.is_end_of_string_stale) = (inputs, true);
        if !chunks.is_empty() && self.open_next() && !Replay::starts(&self.top().0) {
            self.early_lines = chunks.into();
        }
    }

    /// Makes `=name=` stand for a directory in the paths of includes, as `--path` does.
    pub fn name_path(&mut self, name: &[u8], directory: &[u8]) {
        self.paths.insert(name.to_ascii_lowercase(), directory.to_vec());
    }

    /// A path with its names replaced, or nothing if that fails and is reported.
    pub(super) fn resolve_path(&self, written: &[u8], at: Origin) -> Option<Vec<u8>> {
        if self.syntax != Syntax::Swt {
            return Some(written.to_vec());
        } else if written == STANDARD_PATH && !self.paths.contains_key(&b"incl"[..]) {
            return Some(STANDARD_DEFINITIONS.into());
        }
        let (mut path, mut rest) = (Vec::new(), written.to_vec());
        for _ in 0..MOST_NAMES {
            let mut parts = rest.splitn(3, |&byte| byte == b'=');
            let (Some(before), Some(name), Some(after)) =
                (parts.next(), parts.next(), parts.next())
            else {
                return Some([path, rest].concat());
            };
            path.extend_from_slice(before);
            rest = match self.paths.get(&name.to_ascii_lowercase()) {
                Some(directory) => [directory, after].concat(),
                None if name.is_empty() || name.contains(&b'/') => {
                    path.push(b'=');
                    rest[before.len() + 1 + usize::from(name.is_empty())..].to_vec()
                }
                None => {
                    let name = String::from_utf8_lossy(name);
                    let fault = format!("`={name}=` names no directory; give `--path {name}=DIR`");
                    self.sources.error(at, fault);
                    return None;
                }
            };
        }
        self.sources.error(at, "the `=name=` parts of this path refer to each other without end");
        None
    }
}
