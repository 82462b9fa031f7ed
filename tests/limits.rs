//! Runaway input ends in a short, located error, in every command, and each limit can be moved.
//!
//! Depths are tried at their defaults. Sizes are lowered, as an unoptimised build is slow to reach them.

pub mod support;

use support::{Finished, Scratch, Verdict, check_in_parallel};

/// The commands that share Ratfor's statements, and those that share its macros.
const REWRITERS: [&str; 3] = ["ratfor", "ratfor --dialect bell", "ratfor --dialect swt"];
const EXPANDERS: [&str; 5] =
    ["ratfor", "ratfor --dialect swt", "ratpp", "ratpp --syntax swt", "ratpp --syntax text"];
const EFL_EXPANDERS: [&str; 2] = ["efl", "ratpp --syntax efl"];
/// Each command, and how it includes the file `@`.
const INCLUDERS: [(&str, &str); 9] = [
    ("ratfor", "include @\n"),
    ("ratfor --dialect swt", "include \"@\"\n"),
    ("efl", "include @\n"),
    ("flexfor", "INCLUDE '@';\n"),
    ("ratpp", "include(@)\n"),
    ("ratpp --syntax swt", "include \"@\"\n"),
    ("ratpp --syntax efl", "include @\n"),
    ("ratpp --syntax text", "include(@)\n"),
    ("ratm4", "include(@)\n"),
];
const EFL_HEAD: &str = "procedure\ninteger i, n, a(9)\nlogical l\n";
const FLEX_HEAD: &str = "PROGRAM; INTEGER I, N, A(9); LOGICAL L;\n";

const RUNAWAY: usize = 200_000;
const MOST_KILOBYTES: usize = 2_000_000;
/// Of processor time.
const HANG_SECONDS: usize = 20;
const LONGEST_MESSAGES: usize = 10_000;

/// A command line, and the file that it reads.
struct Run {
    command: String,
    source: String,
}

impl std::fmt::Debug for Run {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "`{}` on {:?}", self.command, &self.source[..self.source.len().min(100)])
    }
}

impl Run {
    fn finish_in(&self, scratch: &Scratch) -> Finished {
        scratch.write("main", &self.source);
        let command = &self.command;
        let bounds = format!("ulimit -v {MOST_KILOBYTES}; ulimit -t {HANG_SECONDS}");
        scratch.shell(&format!("{bounds}; exec {command} main > /dev/null"))
    }

    fn finish(&self) -> Finished {
        self.finish_in(&Scratch::with(&[]))
    }
}

/// Each command, with these options, on each source.
fn runs(commands: &[&str], options: &str, sources: &[impl AsRef<str>]) -> Vec<Run> {
    let pairs = commands.iter().flat_map(|command| sources.iter().map(move |it| (command, it)));
    let run = |(command, source): (_, &_)| Run {
        command: format!("{command} {options}"),
        source: AsRef::<str>::as_ref(source).into(),
    };
    pairs.map(run).collect()
}

/// `count` copies of a text, in which `@` is the number of the copy and `^` that of the next.
fn numbered(text: &str, count: usize) -> String {
    let copy = |n: usize| text.replace('@', &n.to_string()).replace('^', &(n + 1).to_string());
    (1..=count).map(copy).collect()
}

fn check_refusal(finished: Finished, words: &str) -> Verdict {
    let Finished { status, stderr, .. } = finished;
    let mut place = stderr.trim_start_matches("ratm4:").split(':');
    let is_located = place.nth(1).is_some_and(|line| line.parse::<u32>().is_ok());
    if status == Some(1) && is_located && stderr.contains(words) && stderr.len() < LONGEST_MESSAGES
    {
        return Ok(());
    }
    Err(format!("status {status:?}, with {} bytes of messages:\n{stderr:.500}", stderr.len()))
}

fn assert_refused(runs: Vec<Run>, words: &str) {
    check_in_parallel(runs, |run| check_refusal(run.finish(), words));
}

fn assert_accepted(runs: Vec<Run>) {
    check_in_parallel(runs, |run| run.finish().success().map(drop));
}

#[test]
fn ratfor_that_nests_without_end() {
    let opening = ["{", "(", "f(", "if (a) ", "repeat ", "for (;;) {\n", "do i = 1, 2;"];
    let mut sources = opening.map(|text| text.repeat(RUNAWAY) + "x = 1\nend\n").to_vec();
    sources.push(format!("if ({}a) x = 1\nend\n", "a && (".repeat(RUNAWAY)));
    assert_refused(runs(&REWRITERS, "", &sources), "--max-nesting");
}

#[test]
fn efl_that_nests_without_end() {
    let sources = [
        ("", "{"),
        ("", "if (l) "),
        ("", "select (n) { case 1: "),
        ("", "struct s {"),
        ("n = ", "("),
        ("n = ", "a("),
        ("n = ", "- "),
        ("n = ", "2 ** "),
        ("write(, ", "do i = 1, 2 {"),
        ("integer b(2) = ", "1$("),
    ]
    .map(|(start, text)| format!("{EFL_HEAD}{start}{}n\nend\n", text.repeat(RUNAWAY)));
    assert_refused(runs(&["efl"], "", &sources), "--max-nesting");
}

/// `tests/flex/limits.rs` has the kinds that are FLEX's own.
#[test]
fn flex_that_nests_without_end() {
    let sources = ["(", "CASE N IN ", "DO I := 1 TO 2; "]
        .map(|text| format!("{FLEX_HEAD}{}N := 1 ENDPROC", text.repeat(RUNAWAY)));
    assert_refused(runs(&["flexfor"], "", &sources), "--max-nesting");
    let modes = "MODE M1 : REAL;\n".to_owned() + &numbered("MODE M^ : M@;\n", 2000);
    assert_refused(runs(&["flexfor"], "--max-nesting 1000", &[modes]), "--max-nesting");
}

#[test]
fn macro_calls_that_nest_without_end() {
    let source = format!("define(f(x), x)\n{}{}", "f(".repeat(RUNAWAY), ")".repeat(RUNAWAY));
    assert_refused(runs(&EXPANDERS, "", &[source]), "--max-nesting");
    assert_refused(runs(&["ratm4"], "", &["define(f, `f(f)')f"]), "--max-nesting");
    let unclosed = ["len(", "`"].map(|text| text.repeat(RUNAWAY));
    assert_refused(runs(&["ratm4"], "", &unclosed), "end of file");
}

#[test]
fn deep_arithmetic_needs_no_stack() {
    let nests = [("(", ")"), ("- ", ""), ("1 ** ", "")];
    let deep = |(open, close): (&str, &str)| open.repeat(RUNAWAY) + "1" + &close.repeat(RUNAWAY);
    let sources = nests.map(|nest| format!("define(N, eval({}))N\n", deep(nest)));
    assert_accepted(runs(&["ratpp", "ratm4"], "--max-nesting 1M", &sources));
}

#[test]
fn a_macro_that_calls_itself() {
    let sources = ["define(a, a)\na\n", "define(a, x a a)\na\n", "define(a, b)\ndefine(b, a)\na\n"];
    assert_refused(runs(&EXPANDERS, "", &sources), "calls itself");
    assert_refused(runs(&EFL_EXPANDERS, "", &["define a a\na\n"]), "calls itself");
    let others = ["template(a, a(&1);)\na(1)\n", "define(a, incr(a))\na\n"];
    assert_refused(runs(&["ratfor", "ratpp"], "", &others), "--max-expansion-depth");
}

#[test]
fn an_m4_macro_that_calls_itself() {
    let limits = "--max-expansion-depth 10K --max-expansion-steps 200K --max-expansion-size 1M";
    for (text, option) in [
        ("a a", "--max-expansion-depth"),
        ("a", "--max-expansion-steps"),
        ("m4wrap(`a')", "--max-expansion-steps"),
        ("a(x$1)", "--max-expansion-steps"),
        ("a($1$1x)", "--max-expansion-size"),
        ("a($@,$@)", "--max-expansion-s"),
        ("pushdef(`b')a", "--max-expansion-s"),
        ("format(%2000000000d, 1)", "--max-expansion-size"),
        ("eval(2000000000, 1)", "--max-expansion-size"),
    ] {
        assert_refused(runs(&["ratm4"], limits, &[format!("define(a, `{text}')a")]), option);
    }
}

#[test]
fn an_m4_file_that_asks_for_itself_at_the_end() {
    let again = runs(&["ratm4"], "--max-expansion-steps 100K", &["m4wrap(`include('__file__`)')"]);
    assert_refused(again, "--max-expansion-steps");
}

#[test]
fn sixty_macros_that_each_double_the_next() {
    let (limit, words) = ("--max-expansion-size 1M", "--max-expansion-size");
    let doubling = numbered("define(m@, m^ m^)\n", 60);
    let sources = ["x", ""].map(|last| format!("{doubling}define(m61,{last})\nm1\n"));
    assert_refused(runs(&EXPANDERS, limit, &sources), words);
    let efl = numbered("define m@ m^ m^\n", 60) + "m1\n";
    assert_refused(runs(&EFL_EXPANDERS, limit, &[efl]), words);
    let m4 = numbered("define(m@, `m^ m^')\n", 60) + "m1\n";
    assert_refused(runs(&["ratm4"], "--max-expansion-steps 200K", &[m4]), "--max-expansion-steps");
}

#[test]
fn other_ways_to_double_sixty_times() {
    let (limit, words) = ("--max-expansion-size 1M", "--max-expansion-size");
    let nest = format!("x = {}y{}\n", "d(".repeat(60), ")".repeat(60));
    let sources = [
        format!("define(d, $1+$1)\n{nest}"),
        format!("template(d, &1+&1)\n{nest}"),
        numbered("template(t@, t^(&1); t^(&1);)\n", 60) + "t1(1)\n",
        "mdefine(m, m m)\n".repeat(60).replacen("m m", "x", 1),
    ];
    assert_refused(runs(&["ratfor", "ratpp"], limit, &sources), words);
    let m4 = [sources[0].clone(), "define(`m', m m)".repeat(60).replacen("m m", "x", 1)];
    assert_refused(runs(&["ratm4"], limit, &m4), words);
}

#[test]
fn includes_that_nest_or_multiply() {
    check_in_parallel(INCLUDERS.into(), |&(command, include)| {
        let (scratch, include) =
            (Scratch::with(&[("60", "")]), |name: &str| include.replace('@', name));
        let itself = Run { command: command.into(), source: include("main") };
        check_refusal(itself.finish_in(&scratch), "--max-include-depth")?;

        for number in 1..60 {
            scratch.write(number.to_string(), include(&(number + 1).to_string()).repeat(2));
        }
        let limit =
            if command == "ratm4" { "--max-expansion-steps" } else { "--max-expansion-size" };
        let doubling = Run { command: format!("{command} {limit} 500K"), source: include("1") };
        check_refusal(doubling.finish_in(&scratch), limit)
    });
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    let flood = |head: &str, text: &str| [head.to_owned() + &text.repeat(20_000) + "\nend\n"];
    let mut floods = runs(&REWRITERS, "", &flood("", "break; "));
    floods.extend(runs(&["ratpp"], "", &flood("", "define(1, 2)\n")));
    floods.extend(runs(&["efl"], "", &flood(EFL_HEAD, "n = l + 1\n")));
    floods.extend(runs(&["flexfor"], "", &flood(FLEX_HEAD, "N := L + 1;\n")));
    assert_refused(floods, "no more are shown");
}

/// Passes only if the source is refused at the lower value of the option, and accepted at the higher.
fn assert_moves(commands: &[&str], option: &str, [lower, higher]: [&str; 2], source: &str) {
    assert_refused(runs(commands, &format!("{option} {lower}"), &[source]), option);
    assert_accepted(runs(commands, &format!("{option} {higher}"), &[source]));
}

#[test]
fn the_limit_on_nesting_moves() {
    let nest = |open: &str, close: &str| open.repeat(30_000) + "n" + &close.repeat(30_000);
    let (parentheses, values) = (nest("(", ")"), ["29000", "31000"]);
    let braces = nest("{", "}").replace('n', "n = 1");
    assert_moves(
        &REWRITERS,
        "--max-nesting",
        values,
        &format!("n = {parentheses}\n{braces}\nend\n"),
    );
    let efl = format!("{EFL_HEAD}n = {parentheses}\n{braces}\nend\n");
    assert_moves(&["efl"], "--max-nesting", values, &efl);
    assert_moves(
        &["flexfor"],
        "--max-nesting",
        values,
        &format!("{FLEX_HEAD}N := {parentheses} ENDPROC"),
    );
    assert_moves(&["ratm4"], "--max-nesting", values, &nest("len(", ")"));
}

#[test]
fn the_limits_on_expansion_move() {
    let chain = numbered("define(m@, m^ )\n", 100) + "call m1\nend\n";
    assert_moves(&EXPANDERS, "--max-expansion-depth", ["90", "110"], &chain);
    assert_moves(&EXPANDERS, "--max-expansion-size", ["100", "100K"], &chain);
    let chain = numbered("define m@ m^\n", 100) + "procedure\ncall m1\nend\n";
    assert_moves(&EFL_EXPANDERS, "--max-expansion-depth", ["90", "110"], &chain);
    assert_moves(&EFL_EXPANDERS, "--max-expansion-size", ["100", "100K"], &chain);
    let chain = numbered("define(m@, `m^ ')\n", 100) + "m1\n";
    assert_moves(&["ratm4"], "--max-expansion-depth", ["90", "110"], &chain);
    assert_moves(&["ratm4"], "--max-expansion-size", ["100", "1K"], "format(%200d, 1)");
    assert_moves(&["ratm4"], "--max-expansion-steps", ["90", "1K"], &chain);
    let diversions = format!("define(all, `{}')all", numbered("divert(@)x ", 100));
    assert_moves(&["ratm4"], "--max-expansion-steps", ["1K", "3K"], &diversions);
}

#[test]
fn the_limit_on_includes_moves() {
    check_in_parallel(INCLUDERS.into(), |&(command, include)| {
        let scratch = Scratch::with(&[("300", "")]);
        let include = |number: usize| include.replace('@', &number.to_string());
        (1..300).for_each(|number| scratch.write(number.to_string(), include(number + 1)));
        let finish = |depth| {
            let command = format!("{command} --max-include-depth {depth}");
            Run { command, source: include(1) }.finish_in(&scratch)
        };
        check_refusal(finish(299), "--max-include-depth")?;
        finish(300).success().map(drop)
    });
}

#[test]
fn long_chains_are_not_nesting() {
    let arms = format!("if (n == 0) i = 0\n{}end\n", numbered("else if (n == @) i = @\n", 30_000));
    let sum = format!("n = 0{}\nend\n", " + n".repeat(100_000));
    let mut chains = runs(&REWRITERS, "--emit f90", &[&arms, &sum]);
    chains.extend(runs(&["efl"], "--emit f90", &[arms, sum].map(|it| EFL_HEAD.to_owned() + &it)));
    let overlaid = numbered("integer v@; equivalence (v@, n)\n", 30_000);
    chains.extend(runs(&["efl"], "", &[format!("{EFL_HEAD}{overlaid}end\n")]));
    chains.extend(runs(&REWRITERS, "", &[format!("n = {}\nend\n", "7".repeat(2_000_000))]));
    assert_accepted(chains);
}
