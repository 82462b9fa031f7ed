//! Finds files along the search path, reads them a piece at a time, and remembers their names.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::PathBuf;

use foldhash::{HashMap, HashSet};

use super::machine::{Flow, Machine};
use super::report::message;
use super::search::PADDING;
use super::system;
use super::trace::DebugFlags;
use crate::source::{open_file, path_from_bytes};

const PIECE_SIZE: usize = 64 << 10;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FileId(u32);

#[derive(Default)]
pub struct Files {
    ids: HashMap<Vec<u8>, FileId>,
    /// Each name, with the text read so far if messages are to show it.
    known: Vec<(Vec<u8>, Vec<u8>)>,
    dependencies: Vec<PathBuf>,
    known_dependencies: HashSet<PathBuf>,
}

impl Files {
    pub fn add(&mut self, name: &[u8]) -> FileId {
        *self.ids.entry(name.to_vec()).or_insert_with(|| {
            self.known.push((name.to_vec(), Vec::new()));
            FileId(self.known.len() as u32 - 1)
        })
    }

    pub fn name(&self, id: FileId) -> &[u8] {
        self.known.get(id.0 as usize).map_or(b"", |(name, _)| name)
    }

    pub fn text(&self, id: FileId) -> &[u8] {
        self.known.get(id.0 as usize).map_or(b"", |(_, text)| text)
    }

    /// Keeps the piece that was read at `offset`, in place of any earlier reading of it.
    pub fn keep(&mut self, id: FileId, offset: usize, piece: &[u8]) {
        let text = &mut self.known[id.0 as usize].1;
        text.resize(text.len().max(offset + piece.len()), 0);
        text[offset..][..piece.len()].copy_from_slice(piece);
    }

    pub fn into_dependencies(self) -> Vec<PathBuf> {
        self.dependencies
    }
}

/// A file that is being read.
pub struct Stream {
    /// Absent once its end is known.
    file: Option<File>,
    /// The size of a regular file. Reading any other kind may have to wait.
    pub size: Option<u64>,
    pub is_stdin: bool,
    pub offset: usize,
}

impl Stream {
    pub fn stdin() -> io::Result<Self> {
        Ok(Stream { is_stdin: true, ..Stream::new(system::stdin()?)? })
    }

    fn new(file: File) -> io::Result<Self> {
        let metadata = file.metadata()?;
        if metadata.is_dir() {
            return Err(system::directory_error());
        }
        let size = metadata.is_file().then_some(metadata.len());
        Ok(Stream { file: Some(file), size, is_stdin: false, offset: 0 })
    }

    pub fn is_at_end(&self) -> bool {
        self.file.is_none()
    }

    pub fn may_wait(&self) -> bool {
        self.size.is_none()
    }

    /// Appends the next piece, which is empty at the end.
    pub fn read_piece(&mut self, buffer: &mut Vec<u8>) -> io::Result<usize> {
        let Some(mut file) = self.file.take() else { return Ok(0) };
        let start = buffer.len();
        match self.size {
            // A small file is closed at once, so that a nest of includes needs few descriptors.
            Some(size) if size < PIECE_SIZE as u64 && !self.is_stdin => {
                buffer.reserve(size as usize + PADDING);
                file.take(u64::MAX).read_to_end(buffer)?;
            }
            _ => {
                buffer.resize(start + PIECE_SIZE, 0);
                let count = read_some(&mut file, &mut buffer[start..]);
                buffer.truncate(start + count.as_ref().unwrap_or(&0));
                self.file = (count? > 0).then_some(file);
            }
        }
        self.offset += buffer.len() - start;
        Ok(buffer.len() - start)
    }

    pub fn read_all(mut self) -> io::Result<Vec<u8>> {
        let mut text = Vec::new();
        self.file.as_mut().map_or(Ok(0), |file| file.read_to_end(&mut text)).map(|_| text)
    }

    /// Steps back over bytes that were read too early, if this kind of file allows it.
    pub fn unread(&mut self, count: usize) -> bool {
        let file = self.file.as_mut().filter(|_| self.size.is_some());
        let is_done = file.is_some_and(|file| file.seek_relative(-(count as i64)).is_ok());
        self.offset -= if is_done { count } else { 0 };
        is_done
    }
}

fn read_some(file: &mut File, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match file.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

impl Machine<'_> {
    /// Opens `name` in the working directory or along the search path, and gives the name it had.
    pub fn open(&mut self, name: &[u8]) -> Flow<io::Result<(Stream, Vec<u8>)>> {
        let error = match self.open_exactly(name) {
            Ok(stream) => return Ok(Ok((stream, name.to_vec()))),
            Err(error) => error,
        };
        let settings = self.settings;
        if name.is_empty() || settings.traditional || path_from_bytes(name).is_absolute() {
            return Ok(Err(error));
        }
        for path in settings.include_dirs.iter().map(|folder| join(folder, name)) {
            if let Ok(stream) = self.open_exactly(&path) {
                let found = || message!["path search for `", name, "' found `", path, "'"];
                self.debug(DebugFlags::PATHS, found)?;
                return Ok(Ok((stream, path)));
            }
        }
        Ok(Err(error))
    }

    fn open_exactly(&mut self, name: &[u8]) -> io::Result<Stream> {
        self.guard.note_open();
        let path = path_from_bytes(name);
        let stream = Stream::new(open_file(&path)?)?;
        if !stream.may_wait() && self.files.known_dependencies.insert(path.clone()) {
            self.files.dependencies.push(path);
        }
        Ok(stream)
    }
}

fn join(folder: &[u8], name: &[u8]) -> Vec<u8> {
    let slashes = folder.iter().rev().take_while(|&&byte| byte == b'/').count();
    let folder = if folder.is_empty() { b"." } else { &folder[..folder.len() - slashes] };
    message![folder, "/", name]
}
