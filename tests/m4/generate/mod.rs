//! Random m4 programs, each kind aimed at one part of the language.

mod lists;
mod macros;
mod numbers;
mod passages;
mod regexes;

use std::fmt;

use fastrand::Rng;

pub use lists::list_program;
pub use macros::macro_program;
pub use numbers::number_program;
pub use passages::passage_program;
pub use regexes::regex_program;

pub struct Program {
    pub arguments: Vec<&'static str>,
    pub input: String,
    pub files: Vec<(&'static str, String)>,
    pub locale: &'static str,
}

impl Program {
    fn reading(input: String) -> Self {
        Program { arguments: Vec::new(), input, files: Vec::new(), locale: "C" }
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "LC_ALL={} m4 {}", self.locale, self.arguments.join(" "))?;
        for (name, text) in &self.files {
            writeln!(f, "--- {name}\n{}", text.trim_start_matches(macros::PADDING))?;
        }
        writeln!(f, "--- stdin\n{}", self.input.trim_start_matches(macros::PADDING))
    }
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

/// One of some choices that `|` separates.
fn one_of(rng: &mut Rng, choices: &'static str) -> &'static str {
    pick(rng, &choices.split('|').collect::<Vec<_>>())
}

/// Up to `most` texts, run together.
fn some<T: AsRef<str>>(rng: &mut Rng, most: usize, mut make: impl FnMut(&mut Rng) -> T) -> String {
    (0..rng.usize(..=most)).map(|_| make(rng).as_ref().to_owned()).collect()
}
