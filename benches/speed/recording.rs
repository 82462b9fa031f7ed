//! Learns how a real build calls m4, so that those calls can be timed without the rest of it.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use crate::measure::{Job, run};
use crate::{Bench, Result};

/// Logs its arguments with a NUL after each and a newline after the last, and then is `ratm4`.
const RECORDER: &str = r#"#!/bin/sh
{ printf '%s\0' "$@"; echo; } >> "$0.log"
exec "$RATM4" "$@"
"#;

/// Runs a line of `sh`, which calls `$M4`, in a copy of a corpus. Gives its calls as a job for each m4.
pub fn record(bench: &Bench, corpus: &str, build: &str, peer: &str) -> Result<[Job; 2]> {
    let (folder, ours) = (bench.scratch.path().join(corpus), bench.commands.join("ratm4"));
    run(Command::new("cp").arg("-R").arg(bench.corpus(corpus)?).arg(&folder))?;
    let recorder = folder.join("record-m4");
    fs::write(&recorder, RECORDER)?;
    fs::set_permissions(&recorder, fs::Permissions::from_mode(0o755))?;
    let mut shell = Command::new("sh");
    run(shell
        .args(["-c", build])
        .current_dir(&folder)
        .env("M4", "./record-m4")
        .env("RATM4", &ours))?;

    let log = fs::read_to_string(recorder.with_extension("log"))?;
    let reads_a_file = |call: &&str| call.split('\0').any(|word| folder.join(word).is_file());
    let calls: Vec<&str> = log.split_terminator("\0\n").filter(reads_a_file).collect();
    if calls.is_empty() {
        return Err(format!("`{build}` never called m4").into());
    }
    Ok([ours, peer.into()].map(|m4| {
        let replay = |call: &&str| {
            let mut command = Command::new(&m4);
            command.args(call.split('\0').map(without_trace_file)).current_dir(&folder);
            command
        };
        calls.iter().map(replay).collect()
    }))
}

/// m4 appends to its file of traces, which would grow with each round.
fn without_trace_file(argument: &str) -> &str {
    if argument.starts_with("--debugfile=") { "--debugfile=/dev/null" } else { argument }
}
