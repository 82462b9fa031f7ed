//! Writes `# 12 "x.r"` lines wherever the compiler's own count would name the wrong line.

use std::iter;

use super::{LineMarkers, push_number};
use crate::source::{ContextId, Origin, Sources};

pub struct Markers<'a> {
    kind: LineMarkers,
    pub sources: &'a Sources,
    /// The files that the compiler takes to be open, outermost first.
    files: Vec<ContextId>,
    /// The first input. gfortran blames run-time errors on the last name given to the outermost file, so this stays it.
    root: Option<ContextId>,
    /// The number that it will give the next line.
    line: u32,
}

impl<'a> Markers<'a> {
    pub fn new(kind: LineMarkers, sources: &'a Sources) -> Self {
        Markers { kind, sources, files: Vec::new(), root: None, line: 0 }
    }

    pub fn before_line(&mut self, origin: Origin, out: &mut Vec<u8>) {
        if !origin.is_nowhere() {
            let file = self.sources.file_of(origin.context);
            if self.files.last() != Some(&file) {
                self.change_file(file, out);
            }
            if self.line != origin.line {
                self.write(origin.line, b"", out);
            }
        }
        self.line = self.line.saturating_add(1);
    }

    /// Returns to the outermost file, as the compiler expects before the end.
    pub fn leave_includes(&mut self, out: &mut Vec<u8>) {
        self.return_to_depth(1, out);
        if let Some(root) = self.root.filter(|&root| self.files != [root]) {
            self.files = vec![root];
            self.write(self.line, b"", out);
        }
    }

    fn change_file(&mut self, file: ContextId, out: &mut Vec<u8>) {
        let includer = |&file: &ContextId| {
            self.sources.included_from(file).map(|at| self.sources.file_of(at.context))
        };
        let mut chain: Vec<_> = iter::successors(Some(file), includer).collect();
        let outermost = chain[chain.len() - 1];
        let root = *self.root.get_or_insert(outermost);
        match self.kind {
            LineMarkers::Nested => chain.extend((outermost != root).then_some(root)),
            _ => chain.truncate(1),
        }
        chain.reverse();
        let shared =
            iter::zip(&chain, &self.files).take_while(|(wanted, open)| wanted == open).count();
        self.return_to_depth(shared.max(1), out);
        if shared == 0 {
            (self.files, self.line) = (vec![chain[0]], 0);
        }
        for &inner in &chain[shared.max(1)..] {
            self.write(self.sources.included_from(inner).map_or(1, |at| at.line), b"", out);
            self.files.push(inner);
            self.write(1, b" 1", out);
        }
    }

    fn return_to_depth(&mut self, depth: usize, out: &mut Vec<u8>) {
        while self.files.len() > depth {
            let include = self.files.pop().and_then(|file| self.sources.included_from(file));
            self.write(include.map_or(1, |at| at.line.saturating_add(1)), b" 2", out);
        }
    }

    fn write(&mut self, line: u32, flag: &[u8], out: &mut Vec<u8>) {
        let Some(&file) = self.files.last() else { return };
        out.extend_from_slice(b"# ");
        push_number(out, line);
        out.extend_from_slice(b" \"");
        for &byte in self.sources.file_name(file).as_os_str().as_encoded_bytes() {
            match byte {
                b'"' | b'\\' => out.extend([b'\\', byte]),
                // No escape for these is understood by every compiler, and a newline would start a line of code.
                _ if byte.is_ascii_control() => out.push(b'?'),
                _ => out.push(byte),
            }
        }
        out.extend([b"\"", flag, b"\n"].into_iter().flatten());
        self.line = line;
    }
}
