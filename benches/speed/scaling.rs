//! The table of how time and memory grow when an input is made ten times as large.

use std::fs;

use crate::inputs::{self, MB, Size, Text, reading};
use crate::measure::compare;
use crate::shapes::{self, Shape};
use crate::{Bench, Result, print_heading, verdict};

const FACTOR: usize = 10;
const MOST_GROWTH: f64 = 12.0;
/// What a command may hold beyond twice its input.
const SPARE_MEMORY: u64 = 20 * MB as u64;

type Maker = fn(&Bench) -> Result<Text>;

const PROGRAMS: [(&str, Size, &str, Maker); 5] = [
    ("10 MB of Ratfor", Size::Megabytes(10), "ratfor", inputs::ratfor),
    ("10 MB of Ratfor", Size::Megabytes(10), "ratfor --emit f90", inputs::ratfor),
    ("20 MB of plain text", Size::Megabytes(20), "ratm4", inputs::prose),
    ("10 MB of EFL", Size::Megabytes(10), "efl", inputs::efl),
    ("10 MB of FLEX", Size::Megabytes(10), "flexfor", inputs::flex),
];

const SHAPES: [(&str, Size, &[Shape]); 4] = [
    ("One unit of 2 MB", Size::Megabytes(2), shapes::HUGE_UNIT),
    ("One line of 2 MB", Size::Megabytes(2), shapes::HUGE_LINE),
    ("100,000 macros", Size::Copies(100_000), shapes::MACROS),
    ("20,000 `else if` arms", Size::Copies(20_000), shapes::ARMS),
];

pub fn print(bench: &Bench) -> Result {
    let wants = |work, command| bench.wants(&format!("{work} {command}"));
    let mut rows = Vec::new();
    for (work, size, command, make) in PROGRAMS {
        if wants(work, command) {
            rows.push((work, size, command, make(bench)?));
        }
    }
    for (work, size, shapes) in SHAPES {
        for &(command, [head, body, tail]) in shapes.iter().filter(|it| wants(work, it.0)) {
            rows.push((work, size, command, Text::new(head, body, tail)));
        }
    }
    if rows.is_empty() {
        return Err("no row has those words".into());
    }
    println!("Median wall time in milliseconds, and CPU time in parentheses. Time may grow");
    println!("{MOST_GROWTH} times. Peak memory, in MB, may be twice the input plus 20.\n");
    let times = ["Time", "Time at 10×", "Growth"];
    print_heading(&[&["Work", "Command"], &times[..], &["Memory", "Memory at 10×"]].concat());
    for (work, size, command, text) in rows {
        println!("| {work} | `{command}` | {} |", measure_row(bench, command, &text, size)?);
    }
    Ok(())
}

fn measure_row(bench: &Bench, command: &str, text: &Text, size: Size) -> Result<String> {
    let larger = match size {
        Size::Megabytes(count) => Size::Megabytes(count * FACTOR),
        Size::Copies(count) => Size::Copies(count * FACTOR),
    };
    let files = [text.write(bench, "small", size)?, text.write(bench, "large", larger)?];
    let jobs = files.each_ref().map(|file| vec![reading(bench, command, file)]);
    let [small, large] = compare(jobs, bench.rounds)?;
    let (wall, cpu) = large.times(&small);
    let mut cells =
        format!("{small} | {large} | {wall:.1} ({cpu:.1}), {}", verdict(wall <= MOST_GROWTH));
    for (file, cost) in files.iter().zip([small, large]) {
        let allowed = 2 * fs::metadata(file)?.len() + SPARE_MEMORY;
        let [used, most] = [cost.memory, allowed].map(|bytes| bytes as f64 / MB as f64);
        cells += &format!(" | {used:.0} of {most:.0}, {}", verdict(cost.memory < allowed));
    }
    Ok(cells)
}
