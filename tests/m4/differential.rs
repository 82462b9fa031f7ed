//! Runs generated programs through GNU m4 and `ratm4`, which must do exactly the same.
//!
//! `M4_SEEDS=100..200` tries those seeds instead of the usual ones.

use std::env;
use std::ops::Range;
use std::os::unix::process::CommandExt;
use std::sync::atomic::{AtomicUsize, Ordering};

use fastrand::Rng;

use crate::generate::{self, Program};
use crate::support::{Scratch, check_in_parallel, compare, run};

/// Generated programs may never end, and GNU m4 would not notice.
const LIMITS: [&str; 3] =
    ["--max-expansion-steps=20K", "--max-nesting=500", "--max-include-depth=20"];

#[test]
fn macro_programs() {
    check(generate::macro_program, 0..500);
}

#[test]
fn long_argument_lists() {
    check(generate::list_program, 0..300);
}

#[test]
fn long_arguments() {
    check(generate::passage_program, 0..200);
}

#[test]
fn regular_expressions() {
    check(generate::regex_program, 0..60);
}

#[test]
fn expressions_and_formats() {
    check(generate::number_program, 0..60);
}

fn check(generate: fn(&mut Rng) -> Program, usual_seeds: Range<u64>) {
    let seeds: Vec<_> = asked_seeds().unwrap_or(usual_seeds).collect();
    let (count, runaways) = (seeds.len(), AtomicUsize::new(0));
    check_in_parallel(seeds, |&seed| {
        let program = generate(&mut Rng::with_seed(seed));
        let ours = transcript(&program, "ratm4", &LIMITS);
        if ours.contains("raise it with --max-") {
            runaways.fetch_add(1, Ordering::Relaxed);
            return Ok(());
        }
        compare(&transcript(&program, "m4", &[]), &ours)
            .map_err(|diff| format!("{program}\n{diff}"))
    });
    assert!(runaways.into_inner() <= count.div_ceil(4), "too few programs were compared");
}

fn asked_seeds() -> Option<Range<u64>> {
    let asked = env::var("M4_SEEDS").ok()?;
    let (start, end) = asked.split_once("..").expect("M4_SEEDS is START..END");
    Some(start.parse().unwrap()..end.parse().unwrap())
}

/// Everything that a run leaves behind.
fn transcript(program: &Program, m4: &str, limits: &[&str]) -> String {
    let scratch = Scratch::with(&[("traces", "")]);
    program.files.iter().for_each(|(name, text)| scratch.write(name, text));
    let mut command = scratch.command(&[&[m4], limits].concat());
    command.arg0("m4").args(&program.arguments).env("LC_ALL", program.locale);
    let run = run(&mut command, &program.input);
    let stdout = run.stdout.escape_ascii().to_string().replace("\\n", "\n");
    format!(
        "{stdout}\n---\n{}\n---\n{}\n---\n{:?}\n",
        run.stderr,
        scratch.read("traces"),
        run.status
    )
}
