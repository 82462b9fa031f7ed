//! `--check`: says whether a generated file is up to date, and how it differs if not.

use std::path::Path;
use std::time::Duration;
use std::{fs, io};

use similar::TextDiff;

use super::{Stop, output};

/// After this long, a longer diff than need be is better than a wait.
const PATIENCE: Duration = Duration::from_secs(2);

pub fn compare(path: &Path, fresh: &[u8]) -> Result<(), Stop> {
    let (saved, fault) = match fs::read(path) {
        Ok(saved) if saved == fresh => return Ok(()),
        Ok(saved) => (saved, "is out of date"),
        Err(error) if error.kind() == io::ErrorKind::NotFound => (Vec::new(), "does not exist"),
        Err(error) => return Err(Stop::cannot("read", path, error)),
    };
    let name = path.to_string_lossy();
    let diff = TextDiff::configure().timeout(PATIENCE).diff_lines(&saved[..], fresh);
    let mut text = Vec::new();
    let mut unified = diff.unified_diff();
    unified.header(&name, &name).to_writer(&mut text).expect("writing to memory succeeds");
    match output::print(&text) {
        Ok(()) | Err(Stop::ClosedPipe) => Err(Stop::Failed(format!("`{name}` {fault}"))),
        Err(stop) => Err(stop),
    }
}
