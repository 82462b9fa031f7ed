//! Runs commands, and says what they cost.

use std::fmt;
use std::io::{Read, Seek};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use wait4::Wait4;

use crate::Result;

/// Commands that are run in order, and timed as one.
pub type Job = Vec<Command>;

#[derive(Clone, Copy, Default)]
pub struct Cost {
    pub wall: Duration,
    /// User and system time together.
    pub cpu: Duration,
    /// The most bytes resident at once. A child starts with this process's, so that must stay small.
    pub memory: u64,
}

impl Cost {
    /// How many times `other`'s this is, in wall time and in CPU time.
    pub fn times(&self, other: &Cost) -> (f64, f64) {
        (self.wall.div_duration_f64(other.wall), self.cpu.div_duration_f64(other.cpu))
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [wall, cpu] = [self.wall, self.cpu].map(|time| time.as_secs_f64() * 1e3);
        let places = if wall < 10.0 { 2 } else { 0 };
        write!(f, "{wall:.places$} ({cpu:.places$})")
    }
}

/// Runs a command that must succeed, and discards what it writes.
pub fn run(command: &mut Command) -> Result<Cost> {
    let mut messages = tempfile::tempfile()?;
    command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(messages.try_clone()?);
    let program = command.get_program().display().to_string();
    let start = Instant::now();
    let ended =
        command.spawn().map_err(|error| format!("cannot run {program}: {error}"))?.wait4()?;
    let (wall, usage) = (start.elapsed(), ended.rusage);
    if !ended.status.success() {
        let mut text = Vec::new();
        messages.rewind()?;
        messages.take(1000).read_to_end(&mut text)?;
        return Err(
            format!("{program}: {}\n{}", ended.status, String::from_utf8_lossy(&text)).into()
        );
    }
    Ok(Cost { wall, cpu: usage.utime + usage.stime, memory: usage.maxrss })
}

/// The median cost of each of two jobs. They take turns, so that a busy machine slows both alike.
pub fn compare(mut jobs: [Job; 2], rounds: usize) -> Result<[Cost; 2]> {
    let mut costs = [Vec::new(), Vec::new()];
    for round in 0..rounds {
        for side in [round % 2, 1 - round % 2] {
            costs[side].push(run_job(&mut jobs[side])?);
        }
    }
    Ok(costs.map(|costs| Cost {
        wall: median(costs.iter().map(|cost| cost.wall)),
        cpu: median(costs.iter().map(|cost| cost.cpu)),
        memory: median(costs.iter().map(|cost| cost.memory)),
    }))
}

fn run_job(job: &mut Job) -> Result<Cost> {
    job.iter_mut().try_fold(Cost::default(), |sum, command| {
        let Cost { wall, cpu, memory } = run(command)?;
        Ok(Cost { wall: sum.wall + wall, cpu: sum.cpu + cpu, memory: sum.memory.max(memory) })
    })
}

fn median<T: Ord>(values: impl Iterator<Item = T>) -> T {
    let mut values: Vec<T> = values.collect();
    values.sort();
    values.swap_remove(values.len() / 2)
}
