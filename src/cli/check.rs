//! `--check`: says whether a generated file is up to date, and how it differs if not.

use std::path::Path;
use std::time::{Duration, Instant};
use std::{fs, io};

use similar::algorithms::{Capture, Replace, myers};
use similar::udiff::UnifiedHunkHeader;
use similar::{DiffOp, group_diff_ops};

use super::{Stop, output};

/// After this long, a longer diff than need be is better than a wait.
const PATIENCE: Duration = Duration::from_secs(2);
const CONTEXT_LINES: usize = 3;

pub fn compare(path: &Path, fresh: &[u8]) -> Result<(), Stop> {
    let (saved, fault) = match fs::read(path) {
        Ok(saved) if saved == fresh => return Ok(()),
        Ok(saved) => (saved, "is out of date"),
        Err(error) if error.kind() == io::ErrorKind::NotFound => (Vec::new(), "does not exist"),
        Err(error) => return Err(Stop::cannot("read", path, error)),
    };
    let name = path.to_string_lossy();
    match output::print(&unified_diff(&name, &saved, fresh)) {
        Ok(()) | Err(Stop::ClosedPipe) => Err(Stop::Failed(format!("`{name}` {fault}"))),
        Err(stop) => Err(stop),
    }
}

fn unified_diff(name: &str, old: &[u8], new: &[u8]) -> Vec<u8> {
    let [old, new] = [old, new].map(|text| Vec::from_iter(text.split_inclusive(|&it| it == b'\n')));
    let mut diff = format!("--- {name}\n+++ {name}\n").into_bytes();
    for hunk in group_diff_ops(edits(&old, &new), CONTEXT_LINES) {
        diff.extend(format!("{}\n", UnifiedHunkHeader::new(&hunk)).bytes());
        for change in hunk.iter().flat_map(|edit| edit.iter_changes(&old[..], &new[..])) {
            diff.extend(change.tag().to_string().bytes());
            diff.extend(change.value());
            if !diff.ends_with(b"\n") {
                diff.extend(b"\n\\ No newline at end of file\n");
            }
        }
    }
    diff
}

/// `similar::TextDiff` would build all of that crate's algorithms into each command, making it a third larger.
fn edits(old: &[&[u8]], new: &[&[u8]]) -> Vec<DiffOp> {
    let mut edits = Replace::new(Capture::new());
    let deadline = Some(Instant::now() + PATIENCE);
    let Ok(()) = myers::diff_deadline(&mut edits, old, 0..old.len(), new, 0..new.len(), deadline);
    edits.into_inner().into_ops()
}
