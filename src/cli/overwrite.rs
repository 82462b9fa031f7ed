//! Keeps a command from overwriting what it reads, by whatever name.

use std::fs;
use std::path::{Path, PathBuf};

use super::Stop;
use super::output::is_stdout;
use crate::source::Input;

/// Refuses to write one of the inputs, before any work is done.
pub fn protect_inputs(written: &Path, inputs: &[Input]) -> Result<(), Stop> {
    let identities = inputs.iter().map(|input| match input {
        Input::File(path) => Identity::of(path),
        Input::Stdin => Identity::of_stdin(),
        Input::Text { .. } => None,
    });
    protect(written, identities.flatten())
}

/// Refuses to write a file that turned out to be read, such as an include.
pub fn protect_dependencies(written: &Path, dependencies: &[PathBuf]) -> Result<(), Stop> {
    protect(written, dependencies.iter().filter_map(|path| Identity::of(path)))
}

fn protect(written: &Path, mut read: impl Iterator<Item = Identity>) -> Result<(), Stop> {
    match Identity::of(written).filter(|_| !is_stdout(written)) {
        Some(identity) if read.any(|other| other == identity) => {
            Err(Stop::Failed(format!("refusing to overwrite the input `{}`", written.display())))
        }
        _ => Ok(()),
    }
}

/// What all the names of one regular file share. Devices and pipes have none: writing loses nothing there.
#[derive(PartialEq, Eq)]
struct Identity(Key);

/// The device and the inode.
#[cfg(unix)]
type Key = (u64, u64);
#[cfg(not(unix))]
type Key = PathBuf;

#[cfg(unix)]
impl Identity {
    fn of(path: &Path) -> Option<Self> {
        Identity::from_metadata(fs::metadata(path).ok()?)
    }

    fn of_stdin() -> Option<Self> {
        let stdin = std::os::fd::AsFd::as_fd(&std::io::stdin()).try_clone_to_owned().ok()?;
        Identity::from_metadata(fs::File::from(stdin).metadata().ok()?)
    }

    fn from_metadata(metadata: fs::Metadata) -> Option<Self> {
        use std::os::unix::fs::MetadataExt;
        metadata.is_file().then(|| Identity((metadata.dev(), metadata.ino())))
    }
}

#[cfg(not(unix))]
impl Identity {
    fn of(path: &Path) -> Option<Self> {
        fs::canonicalize(path).ok().filter(|path| path.is_file()).map(Identity)
    }

    fn of_stdin() -> Option<Self> {
        None
    }
}
