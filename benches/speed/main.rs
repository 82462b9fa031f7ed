//! Measures the commands beside their peers, and how their time and memory grow with the input.
//! Each table goes to standard output as Markdown. `cargo bench -- --help` lists the options.

mod inputs;
mod measure;
mod peers;
mod recording;
mod scaling;
mod shapes;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

use clap::{Arg, ArgAction, ArgMatches, value_parser};
use tempfile::TempDir;

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

const PROJECT: &str = env!("CARGO_MANIFEST_DIR");

/// What a run was asked for, and where it works.
struct Bench {
    words: Vec<String>,
    rounds: usize,
    corpora: PathBuf,
    commands: PathBuf,
    scratch: TempDir,
}

impl Bench {
    fn new(matches: &ArgMatches) -> Result<Self> {
        let built = Path::new(env!("CARGO_BIN_EXE_ratfor")).with_file_name("");
        let corpora = (matches.get_one("corpora").cloned())
            .or_else(|| env::var_os("RATPP_CORPORA").map(PathBuf::from))
            .unwrap_or_else(|| Path::new(env!("CARGO_TARGET_TMPDIR")).join("corpora"));
        let words = matches.get_many::<String>("words").into_iter().flatten();
        Ok(Bench {
            words: words.map(|word| word.to_lowercase()).collect(),
            rounds: usize::from(*matches.get_one::<u16>("rounds").expect("it has a default")),
            corpora: std::path::absolute(corpora)?,
            commands: fs::canonicalize(matches.get_one("commands").unwrap_or(&built))?,
            scratch: TempDir::new_in(env!("CARGO_TARGET_TMPDIR"))?,
        })
    }

    fn wants(&self, row: &str) -> bool {
        self.words.iter().all(|word| row.to_lowercase().contains(word))
    }

    /// One of the folders that `scripts/unpack-corpora` makes.
    fn corpus(&self, name: &str) -> Result<PathBuf> {
        let folder = self.corpora.join(name);
        if !folder.is_dir() {
            eprintln!("Unpacking Debian's packages into {}", self.corpora.display());
            let script = Path::new(PROJECT).join("scripts/unpack-corpora");
            measure::run(Command::new(script).arg(&self.corpora))?;
        }
        Ok(folder)
    }
}

fn options() -> clap::Command {
    let option = |name, help| Arg::new(name).long(name).help(help);
    let folder =
        |name, help| option(name, help).value_name("DIR").value_parser(value_parser!(PathBuf));
    let words = Arg::new("words").help("Keep the rows whose name holds every one of these words");
    let rounds = option("rounds", "Run each side N times, and take the median").value_name("N");
    clap::Command::new("speed").bin_name("cargo bench --").args([
        words.value_name("WORD").action(ArgAction::Append),
        option("scaling", "Measure growth, in place of the peers").action(ArgAction::SetTrue),
        rounds.value_parser(value_parser!(u16).range(1..)).default_value("3"),
        folder("corpora", "Keep Debian's code here [default: $RATPP_CORPORA, or under target/]"),
        folder("commands", "Measure the commands in DIR, in place of this build's"),
        option("bench", "Cargo passes this").action(ArgAction::SetTrue).hide(true),
    ])
}

fn print_heading(columns: &[&str]) {
    println!("| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

fn verdict(is_met: bool) -> &'static str {
    if is_met { "met" } else { "**missed**" }
}

fn main() -> ExitCode {
    let matches = options().get_matches();
    // `cargo test --all-targets` runs benchmarks too, unoptimised and without this flag.
    if !matches.get_flag("bench") {
        return ExitCode::SUCCESS;
    }
    let print = if matches.get_flag("scaling") { scaling::print } else { peers::print };
    match Bench::new(&matches).and_then(|bench| print(&bench)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("speed: {error}");
            ExitCode::FAILURE
        }
    }
}
