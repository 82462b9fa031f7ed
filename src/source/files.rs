//! Opens inputs, finds included files, and remembers which files a run depends on.

use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;
use std::{fs, iter};

use foldhash::{HashMap, HashSet};

use super::decode::{Decoding, decode};
use super::{Context, ContextId, Origin, Sources};

const LIBRARIES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/macros.rs"));
pub const LIBRARY_FOLDER: &str = "<built-in>";
/// Offsets and columns are 32 bits wide.
const MAX_FILE_SIZE: u64 = 1 << 30;
/// What one more reading of a file counts for, beyond its bytes, against the expansion limit.
const INCLUDE_COST: usize = 256;

/// Something to read.
#[derive(Clone, Debug)]
pub enum Input {
    File(PathBuf),
    Stdin,
    /// Text in memory, with the name that messages give it.
    Text {
        name: PathBuf,
        text: Vec<u8>,
    },
}

/// One reading of a file.
#[derive(Clone)]
pub struct File {
    pub context: ContextId,
    pub text: Rc<Vec<u8>>,
}

#[derive(Default)]
pub(super) struct Files {
    include_dirs: Vec<PathBuf>,
    included: HashMap<(PathBuf, Decoding), Rc<Vec<u8>>>,
    dependencies: Vec<PathBuf>,
    known_dependencies: HashSet<PathBuf>,
    /// Bytes read again deep in one nest of includes. Files that each include the next twice never get deep.
    reread_bytes: usize,
}

impl Files {
    pub(super) fn new(include_dirs: &[PathBuf]) -> Self {
        Files { include_dirs: include_dirs.to_vec(), ..Files::default() }
    }
}

impl Sources {
    /// Reads an input, or reports why it cannot be read.
    pub fn open(&self, input: Input, decoding: Decoding) -> Option<File> {
        let (name, on_disk, bytes) = match input {
            Input::File(path) => {
                let bytes = read_file(&path);
                (path, true, bytes)
            }
            Input::Stdin => ("<stdin>".into(), false, read_all(io::stdin().lock(), 0)),
            Input::Text { name, text } => (name, false, Ok(text)),
        };
        let text = self.decoded(&name, bytes, decoding, None)?;
        Some(self.add_file(&name, on_disk, text, None))
    }

    /// Finds and reads the file that an `include` at `from` names, or reports why it cannot.
    pub fn include(&self, name: &[u8], from: Origin, decoding: Decoding) -> Option<File> {
        let name = path_from_bytes(name);
        let Some((path, built_in)) = self.find(&name, from) else {
            let note = "it is sought beside the including file, in the working directory, in each -I directory, \
                        and among the built-in libraries";
            let message = format!("cannot find `{}` to include", name.display());
            self.error_with_notes(from, message, vec![note.into()]);
            return None;
        };
        let key = (path, decoding);
        let known = self.files.borrow().included.get(&key).cloned();
        self.check_include_limits(&key.0, from, known.as_ref().map(|text| text.len()))?;
        let text = match known {
            Some(text) => text,
            None => {
                let bytes = built_in.map_or_else(|| read_file(&key.0), |bytes| Ok(bytes.to_vec()));
                self.decoded(&key.0, bytes, decoding, Some(from))?
            }
        };
        let file = self.add_file(&key.0, built_in.is_none(), text.clone(), Some(from));
        self.files.borrow_mut().included.insert(key, text);
        Some(file)
    }

    /// Opens a file of `macros/`, whatever the user's directories hold.
    pub fn library(&self, name: &str) -> Option<File> {
        let text = built_in(Path::new(name))?.to_vec();
        self.open(
            Input::Text { name: Path::new(LIBRARY_FOLDER).join(name), text },
            Decoding::Program,
        )
    }

    /// Whether this is a reading of a file of `macros/`.
    pub fn is_library(&self, id: ContextId) -> bool {
        let Context::File { name, on_disk: false, .. } = &self.contexts.borrow()[id.index()] else {
            return false;
        };
        name.strip_prefix(LIBRARY_FOLDER).is_ok_and(|name| built_in(name).is_some())
    }

    pub fn add_dependency(&self, path: &Path) {
        let mut files = self.files.borrow_mut();
        if !files.known_dependencies.contains(path) {
            files.known_dependencies.insert(path.into());
            files.dependencies.push(path.into());
        }
    }

    /// The files on disk that were read, in order.
    pub fn dependencies(&self) -> Vec<PathBuf> {
        self.files.borrow().dependencies.clone()
    }

    /// The text of a file that an earlier filter read, to show a line of it.
    pub(super) fn reread(&self, name: &Path, on_disk: bool) -> Option<Rc<Vec<u8>>> {
        let bytes = match name.strip_prefix(LIBRARY_FOLDER) {
            Ok(library) => built_in(library)?.to_vec(),
            Err(_) if on_disk && name.is_file() => read_file(name).ok()?,
            Err(_) => return None,
        };
        decode(bytes, Decoding::Program).ok().map(Rc::new)
    }

    fn find(&self, name: &Path, from: Origin) -> Option<(PathBuf, Option<&'static [u8]>)> {
        let library =
            || built_in(name).map(|bytes| (Path::new(LIBRARY_FOLDER).join(name), Some(bytes)));
        let includer = self.file_name(from.context);
        let beside = includer.parent().unwrap_or(Path::new(""));
        if beside == Path::new(LIBRARY_FOLDER)
            && let Some(found) = library()
        {
            return Some(found);
        }
        let files = self.files.borrow();
        let folders = [beside, Path::new("")]
            .into_iter()
            .chain(files.include_dirs.iter().map(PathBuf::as_path));
        let on_disk = folders
            .map(|folder| folder.join(name))
            .find(|path| fs::metadata(path).is_ok_and(|it| !it.is_dir()));
        on_disk.map(|path| (path, None)).or_else(library)
    }

    fn check_include_limits(
        &self,
        path: &Path,
        from: Origin,
        reread_length: Option<usize>,
    ) -> Option<()> {
        let includers = || iter::successors(Some(from), |at| self.included_from(at.context));
        let (depth, limit) = (includers().count(), self.limits.include_depth);
        if depth > limit {
            let real = fs::canonicalize(path).ok();
            let is_same = |at: Origin| {
                real.is_some() && fs::canonicalize(self.file_name(at.context)).ok() == real
            };
            let fault = if includers().any(is_same) {
                "includes itself, and passes"
            } else {
                "is nested deeper than"
            };
            let advice = "raise it with --max-include-depth";
            self.fatal(
                from,
                format!("`{}` {fault} the limit of {limit} includes ({advice})", path.display()),
            );
            return None;
        }
        let mut files = self.files.borrow_mut();
        match (depth, reread_length) {
            (..=2, _) => files.reread_bytes = 0,
            (_, Some(length)) => files.reread_bytes += length + INCLUDE_COST,
            (_, None) => {}
        }
        if files.reread_bytes > self.limits.expansion_size {
            self.fatal(from, self.limits.size_message("this nest of includes"));
            return None;
        }
        Some(())
    }

    fn decoded(
        &self,
        name: &Path,
        bytes: io::Result<Vec<u8>>,
        decoding: Decoding,
        from: Option<Origin>,
    ) -> Option<Rc<Vec<u8>>> {
        match bytes.map(|bytes| decode(bytes, decoding)) {
            Ok(Ok(text)) => return Some(Rc::new(text)),
            Ok(Err(fault)) => {
                let file = self.add_file(name, false, Rc::new(fault.before), from);
                self.error(Origin::start_of(file.context).after(&file.text), fault.message);
            }
            Err(error) => self.error(
                from.unwrap_or_default(),
                format!("cannot read `{}`: {error}", name.display()),
            ),
        }
        None
    }

    fn add_file(
        &self,
        name: &Path,
        on_disk: bool,
        text: Rc<Vec<u8>>,
        included_from: Option<Origin>,
    ) -> File {
        if on_disk {
            self.add_dependency(name);
        }
        let context =
            Context::File { name: name.into(), on_disk, text: Some(text.clone()), included_from };
        File { context: self.add_context(context), text }
    }
}

fn built_in(name: &Path) -> Option<&'static [u8]> {
    LIBRARIES.iter().find(|(known, _)| Path::new(known) == name).map(|(_, bytes)| *bytes)
}

/// Opens a file for reading. Fuzzed input is kept within the working directory.
pub fn open_file(path: &Path) -> io::Result<fs::File> {
    let is_within = |part| matches!(part, Component::Normal(_) | Component::CurDir);
    if cfg!(fuzzing) && !path.components().all(is_within) {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    fs::File::open(path)
}

fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let file = open_file(path)?;
    let size = file.metadata()?.len().min(MAX_FILE_SIZE);
    read_all(file, size as usize)
}

fn read_all(reader: impl Read, expected: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(expected + 1);
    #[cfg(target_os = "linux")]
    ask_for_huge_pages(bytes.spare_capacity_mut());
    if reader.take(MAX_FILE_SIZE).read_to_end(&mut bytes)? as u64 == MAX_FILE_SIZE {
        return Err(io::Error::other("one file may hold no more than 1 GiB"));
    }
    Ok(bytes)
}

/// Faulting in a large file's buffer 4 KB at a time took a tenth of `ratfor`'s time.
#[cfg(target_os = "linux")]
fn ask_for_huge_pages(buffer: &mut [std::mem::MaybeUninit<u8>]) {
    use rustix::mm::{Advice, madvise};
    const HUGE_PAGE: usize = 2 << 20;
    let start = buffer.as_ptr().align_offset(HUGE_PAGE).min(buffer.len());
    let pages = buffer[start..].as_chunks_mut::<HUGE_PAGE>().0.as_flattened_mut();
    if !pages.is_empty() {
        // SAFETY: the range is borrowed exclusively, and this advice changes neither its contents nor its mapping.
        _ = unsafe { madvise(pages.as_mut_ptr().cast(), pages.len(), Advice::LinuxHugepage) };
    }
}

/// A file name as source text spells it.
pub fn path_from_bytes(bytes: &[u8]) -> PathBuf {
    #[cfg(unix)]
    return <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into();
    #[cfg(not(unix))]
    return String::from_utf8_lossy(bytes).into_owned().into();
}
