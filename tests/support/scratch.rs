//! A folder for one test's files.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use super::{Finished, command, run};

/// A folder that is removed when the test ends. Commands run inside it.
pub struct Scratch(TempDir);

impl Scratch {
    /// A new folder that holds these files, each a name and a text.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let scratch = Scratch(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| scratch.write(name, text));
        scratch
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    #[track_caller]
    pub fn read(&self, name: impl AsRef<Path>) -> String {
        String::from_utf8_lossy(&fs::read(self.path(name)).unwrap()).into_owned()
    }

    /// What the folder holds, in order.
    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn command(&self, words: &[&str]) -> Command {
        let mut command = command(words);
        command.current_dir(self.0.path());
        command
    }

    /// Runs a program and its arguments, with nothing on its standard input.
    pub fn run(&self, words: &[&str]) -> Finished {
        run(&mut self.command(words), "")
    }

    /// Runs a line of `sh`.
    pub fn shell(&self, line: &str) -> Finished {
        self.run(&["sh", "-c", line])
    }
}
