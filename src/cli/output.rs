//! Standard output, and files that are written whole or not at all.
//!
//! A file's new text goes to a draft that has no name, so a run that is killed leaves nothing behind.
//! Once complete, the draft is named and renamed over the file.

use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use super::Stop;

const BUFFER_SIZE: usize = 64 << 10;
/// As many as Linux follows.
const MAX_LINKS: usize = 40;

pub struct Output {
    writer: BufWriter<File>,
    /// As the user gave it; absent for standard output.
    name: Option<PathBuf>,
    /// The file that the draft will replace. Devices and pipes are written directly.
    target: Option<PathBuf>,
}

impl Output {
    /// Starts to write a file, or without one standard output.
    pub fn open(name: Option<&Path>) -> Result<Self, Stop> {
        let name = name.filter(|name| !is_stdout(name));
        let opened = name.map_or_else(|| Ok((duplicate_stdout()?, None)), open_file);
        let (file, target) = opened.map_err(|error| Stop::from_writing(name, error))?;
        let writer = BufWriter::with_capacity(BUFFER_SIZE, file);
        Ok(Output { writer, name: name.map(Into::into), target })
    }

    pub fn writer(&mut self) -> &mut (dyn Write + Send) {
        &mut self.writer
    }

    /// The file that [`Output::commit`] will replace or create, by its one true name.
    pub fn target(&self) -> Option<PathBuf> {
        let target = self.target.as_ref()?;
        Some(fs::canonicalize(folder_of(target)).ok()?.join(target.file_name()?))
    }

    /// Ends the writing, given how it went.
    pub fn complete(&mut self, written: io::Result<()>) -> Result<(), Stop> {
        let flushed = written.and_then(|()| self.writer.flush());
        flushed.map_err(|error| Stop::from_writing(self.name.as_deref(), error))
    }

    pub fn complete_with(&mut self, text: &[u8]) -> Result<(), Stop> {
        let written = self.writer.write_all(text);
        self.complete(written)
    }

    /// Puts a completed draft in its place. Dropping it instead leaves the earlier file as it was.
    pub fn commit(self) -> Result<(), Stop> {
        let Some(target) = &self.target else { return Ok(()) };
        replace(target, self.writer.get_ref())
            .map_err(|error| Stop::from_writing(self.name.as_deref(), error))
    }
}

pub fn print(text: &[u8]) -> Result<(), Stop> {
    Output::open(None)?.complete_with(text)
}

pub fn is_stdout(name: &Path) -> bool {
    ["-", "/dev/stdout"].iter().any(|known| name == Path::new(known))
}

/// The standard library's own handle buffers by the line, and hides some failures.
fn duplicate_stdout() -> io::Result<File> {
    #[cfg(not(windows))]
    return Ok(std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned()?.into());
    #[cfg(windows)]
    return Ok(std::os::windows::io::AsHandle::as_handle(&io::stdout())
        .try_clone_to_owned()?
        .into());
}

/// Opens a device or a pipe; or else a draft, and says which file it is for.
fn open_file(name: &Path) -> io::Result<(File, Option<PathBuf>)> {
    // Opening it also asks whether we may write it, which renaming over it would not.
    let existing = match File::options().append(true).open(name) {
        Ok(file) if !file.metadata()?.is_file() => return Ok((file, None)),
        Ok(file) => Some(file),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    match (follow_links(name), existing) {
        (Some(target), _) => Ok((create_draft(folder_of(&target))?, Some(target))),
        (None, Some(file)) => Ok((file, None)),
        (None, None) => Err(io::ErrorKind::NotFound.into()),
    }
}

/// Where a chain of symbolic links ends, whether or not a file is there.
/// `None` if it passes through a descriptor, as `/dev/stderr` does: that file is open, and must stay.
fn follow_links(name: &Path) -> Option<PathBuf> {
    let mut path = name.to_path_buf();
    for _ in 0..MAX_LINKS {
        if path.starts_with("/dev/fd") || path.starts_with("/proc") {
            break;
        }
        match fs::read_link(&path) {
            Ok(next) => path = folder_of(&path).join(next),
            Err(_) => return Some(path),
        }
    }
    None
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
}

fn create_draft(folder: &Path) -> io::Result<File> {
    // `tempfile` would put the name of its own attempt in the message.
    fs::metadata(folder)?;
    tempfile::tempfile_in(folder)
}

fn replace(target: &Path, draft: &File) -> io::Result<()> {
    let named = tempfile::Builder::new().prefix(".ratpp").make_in(folder_of(target), |name| {
        link_draft(draft, name).map(|()| None).or_else(|_| File::create_new(name).map(Some))
    })?;
    let (copy, name) = named.into_parts();
    if let Ok(earlier) = fs::metadata(target) {
        inherit(&name, &earlier)?;
    }
    if let Some(mut copy) = copy {
        let mut draft = draft;
        draft.rewind()?;
        io::copy(&mut draft, &mut copy)?;
    }
    Ok(name.persist(target)?)
}

/// Names a nameless file. Where the system cannot, it has to be copied.
#[cfg(target_os = "linux")]
fn link_draft(draft: &File, name: &Path) -> io::Result<()> {
    use rustix::fs::{AtFlags, CWD, linkat};
    let descriptor = format!("/proc/self/fd/{}", std::os::fd::AsRawFd::as_raw_fd(draft));
    Ok(linkat(CWD, descriptor, CWD, name, AtFlags::SYMLINK_FOLLOW)?)
}

#[cfg(not(target_os = "linux"))]
fn link_draft(_: &File, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

/// Gives a file the permissions of the one it replaces, and its owner if we may.
fn inherit(path: &Path, earlier: &fs::Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, chown};
        let group = Some(earlier.gid());
        let _ = chown(path, Some(earlier.uid()), group).or_else(|_| chown(path, None, group));
    }
    fs::set_permissions(path, earlier.permissions())
}
