//! The one temporary file that holds the large parts of all diversions.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};

const COPY_SIZE: usize = 128 << 10;

/// A stretch of the file. It is read or released once.
pub struct Extent {
    start: u64,
    pub length: usize,
}

#[derive(Default)]
pub struct Spill {
    file: Option<File>,
    end: u64,
    /// How many extents are yet to be released.
    live: usize,
}

impl Spill {
    pub fn store(&mut self, text: &[u8]) -> io::Result<Extent> {
        let start = self.end;
        self.file_at(start)?.write_all(text)?;
        self.end += text.len() as u64;
        self.live += 1;
        Ok(Extent { start, length: text.len() })
    }

    pub fn copy(&mut self, extent: &Extent, out: &mut dyn Write) -> io::Result<()> {
        let file = self.file_at(extent.start)?;
        let mut buffer = vec![0; extent.length.min(COPY_SIZE)];
        for done in (0..extent.length).step_by(COPY_SIZE) {
            let piece = &mut buffer[..(extent.length - done).min(COPY_SIZE)];
            file.read_exact(piece)?;
            out.write_all(piece)?;
        }
        Ok(())
    }

    /// Space is used again when it is at the end of the file.
    pub fn release(&mut self, extent: Extent) {
        self.live -= 1;
        if self.live == 0 {
            self.end = 0;
        } else if extent.start + extent.length as u64 == self.end {
            self.end = extent.start;
        }
    }

    fn file_at(&mut self, offset: u64) -> io::Result<&mut File> {
        let file = match self.file.take() {
            Some(file) => file,
            None => tempfile::tempfile().map_err(|error| {
                let cause = error.kind();
                io::Error::new(
                    cause,
                    format!("cannot create a temporary file for a diversion: {cause}"),
                )
            })?,
        };
        let file = self.file.insert(file);
        file.seek(SeekFrom::Start(offset))?;
        Ok(file)
    }
}
