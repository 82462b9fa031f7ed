//! The options that say how source is read, which the translators and the macro filter share.

use std::io;
use std::path::PathBuf;

use crate::macros::{Expander, STANDARD_DEFINITIONS, Syntax};
use crate::outcome::Outcome;
use crate::source::{Input, Limits, Severity, Sources};

/// A `-D`, or without text a `-U`.
#[derive(Clone, Debug)]
pub struct Definition {
    pub name: Vec<u8>,
    pub text: Option<Vec<u8>>,
}

#[derive(Clone, Debug, Default)]
pub struct Reading {
    pub definitions: Vec<Definition>,
    pub include_dirs: Vec<PathBuf>,
    /// For Georgia Tech Ratfor: the directory that each `=name=` stands for, and a file in place of `swt.rh`.
    pub paths: Vec<(String, PathBuf)>,
    pub standard_definitions: Option<PathBuf>,
    pub limits: Limits,
    pub drops_warnings: bool,
}

impl Reading {
    /// Does one run's work, and gathers what it read and reported.
    pub fn run(&self, work: impl FnOnce(&Sources) -> io::Result<()>) -> Outcome {
        let sources = Sources::new(&self.include_dirs, self.limits);
        let written = work(&sources);
        let (mut diagnostics, dependencies) = (sources.take_diagnostics(), sources.dependencies());
        diagnostics.retain(|one| one.severity == Severity::Error || !self.drops_warnings);
        Outcome { diagnostics, dependencies, written }
    }

    /// The macro engine, ready to read `inputs`.
    pub fn expander<'a>(
        &self,
        syntax: Syntax,
        inputs: Vec<Input>,
        sources: &'a Sources,
    ) -> Expander<'a> {
        let mut expander = Expander::new(syntax, inputs, sources);
        if syntax == Syntax::Swt {
            self.read_standard_definitions(&mut expander, sources);
        }
        for Definition { name, text } in &self.definitions {
            match text {
                Some(text) => expander.define(name, text),
                None => expander.undefine(name),
            }
        }
        expander
    }

    fn read_standard_definitions(&self, expander: &mut Expander, sources: &Sources) {
        for (name, directory) in &self.paths {
            expander.name_path(name.as_bytes(), directory.as_os_str().as_encoded_bytes());
        }
        let file = match &self.standard_definitions {
            Some(path) => sources.open(Input::File(path.clone()), Syntax::Swt.decoding()),
            None => sources.library(STANDARD_DEFINITIONS),
        };
        file.into_iter().for_each(|file| expander.read_definitions(file));
    }
}
