//! The table of our commands beside their peers.

use crate::inputs::{self, Size, Text, reading};
use crate::measure::{Job, compare};
use crate::recording::record;
use crate::{Bench, Result, print_heading, verdict};

/// By their paths, since an installed copy of ours may come first on `PATH`.
const DEBIAN_RATFOR: &str = "/usr/bin/ratfor";
const GNU_M4: &str = "/usr/bin/m4";
const TEN_MB: Size = Size::Megabytes(10);

struct Row {
    work: &'static str,
    peer: &'static str,
    target: Target,
    /// How many times the usual number of rounds. Short jobs need more.
    repeats: usize,
    /// Our job, and the peer's.
    jobs: fn(&Bench) -> Result<[Job; 2]>,
}

#[derive(Clone, Copy)]
enum Target {
    TimesAsFast(f64),
    TimesTheTime(f64),
}

const ROWS: [Row; 8] = [
    Row {
        work: "10 MB of Ratfor, to f77",
        peer: "Debian's ratfor",
        target: Target::TimesAsFast(4.0),
        repeats: 5,
        jobs: |bench| on_one_file(bench, inputs::ratfor(bench)?, TEN_MB, ["ratfor", DEBIAN_RATFOR]),
    },
    Row {
        work: "10 MB of Ratfor, to f90",
        peer: "Debian's ratfor",
        target: Target::TimesAsFast(4.0),
        repeats: 5,
        jobs: |bench| {
            on_one_file(bench, inputs::ratfor(bench)?, TEN_MB, ["ratfor --emit f90", DEBIAN_RATFOR])
        },
    },
    Row {
        work: "One small file",
        peer: "Debian's ratfor",
        target: Target::TimesTheTime(1.4),
        repeats: 301,
        jobs: |bench| {
            let text = inputs::small_ratfor(bench)?;
            on_one_file(bench, text, Size::Copies(1), ["ratfor", DEBIAN_RATFOR])
        },
    },
    Row {
        work: "Open vSwitch's test suite",
        peer: "GNU m4",
        target: Target::TimesAsFast(3.0),
        repeats: 1,
        jobs: |bench| {
            let build = "autom4te --force --language=autotest -I . -o suite tests/testsuite.at";
            record(bench, "openvswitch", build, GNU_M4)
        },
    },
    Row {
        work: "SELinux's policy",
        peer: "GNU m4",
        target: Target::TimesAsFast(3.0),
        repeats: 1,
        jobs: |bench| {
            let build = r#"make --always-make MONOLITHIC=y M4="$M4 -E -E" policy.conf"#;
            record(bench, "selinux-policy-src", build, GNU_M4)
        },
    },
    Row {
        work: "20 MB of plain text",
        peer: "GNU m4",
        target: Target::TimesAsFast(8.0),
        repeats: 3,
        jobs: |bench| {
            on_one_file(bench, inputs::prose(bench)?, Size::Megabytes(20), ["ratm4", GNU_M4])
        },
    },
    Row {
        work: "10 MB of EFL",
        peer: "our ratfor",
        target: Target::TimesTheTime(5.0),
        repeats: 3,
        jobs: |bench| beside_our_ratfor(bench, inputs::efl(bench)?, "efl"),
    },
    Row {
        work: "10 MB of FLEX",
        peer: "our ratfor",
        target: Target::TimesTheTime(5.0),
        repeats: 3,
        jobs: |bench| beside_our_ratfor(bench, inputs::flex(bench)?, "flexfor"),
    },
];

pub fn print(bench: &Bench) -> Result {
    let rows: Vec<_> =
        ROWS.iter().filter(|row| bench.wants(&format!("{} {}", row.work, row.peer))).collect();
    if rows.is_empty() {
        return Err("no row has those words".into());
    }
    println!("Median wall time in milliseconds, and CPU time in parentheses.\n");
    print_heading(&["Work", "Peer", "Ours", "The peer's", "Ratio", "Target", "Verdict"]);
    for Row { work, peer, target, repeats, jobs } in rows {
        let [ours, theirs] = compare(jobs(bench)?, bench.rounds * repeats)?;
        let ((wall, cpu), unit, target, is_met) = match *target {
            Target::TimesAsFast(least) => {
                let ratio = theirs.times(&ours);
                (ratio, "times as fast", format!("at least {least}"), ratio.0 >= least)
            }
            Target::TimesTheTime(most) => {
                let ratio = ours.times(&theirs);
                (ratio, "times its time", format!("at most {most}"), ratio.0 <= most)
            }
        };
        let (ratio, verdict) = (format!("{wall:.2} ({cpu:.2}) {unit}"), verdict(is_met));
        println!("| {work} | {peer} | {ours} | {theirs} | {ratio} | {target} | {verdict} |");
    }
    Ok(())
}

fn on_one_file(bench: &Bench, text: Text, size: Size, commands: [&str; 2]) -> Result<[Job; 2]> {
    let file = text.write(bench, "input", size)?;
    Ok(commands.map(|words| vec![reading(bench, words, &file)]))
}

fn beside_our_ratfor(bench: &Bench, text: Text, command: &str) -> Result<[Job; 2]> {
    let file = text.write(bench, "input", TEN_MB)?;
    let ratfor = inputs::ratfor(bench)?.write(bench, "yardstick", TEN_MB)?;
    Ok([vec![reading(bench, command, &file)], vec![reading(bench, "ratfor", &ratfor)]])
}
