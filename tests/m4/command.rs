//! The command line, the environment, and what `ratm4` does with its streams.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::support::{Scratch, command, run};

fn expand(words: &[&str], input: &str) -> String {
    run(&mut command(&[&["ratm4"], words].concat()), input).output()
}

#[test]
fn options_take_effect_between_files() {
    let scratch = Scratch::with(&[("x.m4", "x\n")]);
    let line = "echo x | ratm4 -Dx=1 x.m4 --def x=2 - -Ux x.m4 -s -- x.m4";
    assert_eq!(scratch.shell(line).output(), "1\n2\nx\n#line 1 \"x.m4\"\nx\n");
}

#[test]
fn every_abbreviation_that_gnu_takes_is_taken() {
    let names = "arglength=1 debug debugfile define=a diversions=1 error-output= fatal-warnings gnu \
                 hashsize=3 include=. interactive nesting-limit=9 prefix-builtins quiet silent \
                 synclines trace=a traditional undefine=a warn-macro-sequence";
    for option in names.split(' ') {
        let (name, value) = option.split_at(option.find('=').unwrap_or(option.len()));
        for length in 1..=name.len().min(6) {
            let word = format!("--{}{value}", &name[..length]);
            let [ours, gnu] = ["ratm4", "m4"].map(|m4| run(&mut command(&[m4, &word]), "a\n"));
            assert_eq!((ours.status, ours.text()), (gnu.status, gnu.text()), "{word}");
        }
    }
}

#[test]
fn bad_usage_is_named_and_has_status_1() {
    let cases = [
        ("-Z", "invalid option -- 'Z'"),
        ("--define", "option '--define' requires an argument"),
        ("--gnu=1", "option '--gnu' doesn't allow an argument"),
        ("--max-nesting=lots", "invalid argument 'lots' for '--max-nesting'"),
        ("--depfile=x.d", "'--depfile' and '--depfile-target' need each other"),
    ];
    for (word, expected) in cases {
        let messages = run(&mut command(&["ratm4", word]), "").failure(1);
        assert!(messages.contains(expected), "{messages}");
    }
}

#[test]
fn help_has_what_autoconf_looks_for() {
    assert!(expand(&["--help"], "").contains("--reload-state"));
    assert!(expand(&["--generate=man"], "").contains(".TH RATM4"));
    assert!(expand(&["--generate", "bash"], "").contains("--fatal-warnings"));
}

#[test]
fn files_are_sought_here_then_in_options_then_in_m4path() {
    let files = [("a", "here "), ("i/a", "no"), ("i/b", "option "), ("p/b", "no"), ("p/c", "path")];
    let run = Scratch::with(&files).shell("M4PATH=none:p ratm4 -I i a b c");
    assert_eq!(run.output(), "here option path");
}

#[test]
fn a_depfile_lists_what_was_read() {
    let main = "include(`a b.m4')sinclude(`absent')undivert(`raw')";
    let scratch = Scratch::with(&[("main.m4", main), ("lib/a b.m4", ""), ("raw", "")]);
    scratch.shell("ratm4 -I lib --depfile out.d --depfile-target out main.m4").output();
    assert_eq!(
        scratch.read("out.d"),
        "out: main.m4 lib/a\\ b.m4 raw\nmain.m4:\nlib/a\\ b.m4:\nraw:\n"
    );
}

#[test]
fn a_command_reads_standard_input_from_the_place_reached() {
    assert_eq!(expand(&[], "len(a)syscmd(`cat') len(b)\n"), "1 len(b)\n");
    let scratch = Scratch::with(&[("in", "one m4exit(0)two\n")]);
    assert_eq!(scratch.shell("(ratm4; cat) < in").output(), "one two\n");
}

#[test]
fn each_line_is_answered_before_the_next_is_read() {
    let mut m4 =
        command(&["ratm4", "-i"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut stdin, stdout) = (m4.stdin.take().unwrap(), m4.stdout.take().unwrap());
    stdin.write_all(b"incr(1)\n").unwrap();
    assert_eq!(BufReader::new(stdout).lines().next().unwrap().unwrap(), "2");
    drop(stdin);
    assert!(m4.wait().unwrap().success());
}

#[test]
fn messages_and_traces_keep_their_place_in_the_output() {
    let scratch = Scratch::with(&[("x.m4", "a errprint(`b ')c len(d) e\n")]);
    let run = scratch.shell("ratm4 -tlen x.m4 2>&1");
    assert_eq!(run.output(), "a b c m4trace: -1- len\n1 e\n");
}

#[test]
fn a_full_disk_fails_and_a_closed_pipe_is_quiet() {
    let scratch = Scratch::with(&[("x.m4", "define(`loop', `line\nloop')loop")]);
    let messages = scratch.shell("ratm4 x.m4 > /dev/full").failure(1);
    assert_eq!(messages, "ratm4:x.m4:2: write error: No space left on device\n");
    let run = scratch.shell("ratm4 x.m4 | head -n 1");
    assert_eq!((run.text(), run.stderr), ("line\n".into(), String::new()));
}

#[test]
fn mkstemp_makes_a_new_private_file() {
    let scratch = Scratch::with(&[("x.m4", "mkstemp(`tXX') mkstemp(`tXX')")]);
    let listing = scratch.shell("stat -c '%a %s' $(ratm4 x.m4)").output();
    assert_eq!((listing.as_str(), scratch.names().len()), ("600 0\n600 0\n", 3));
}
