//! `-o` and `--check`, and what becomes of writes that fail.

use std::fs::{self, Permissions};
use std::io::Write;
use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};
use std::process::Stdio;

use crate::support::Scratch;
use crate::{FAULTY, PRINT_N, long_program};

const COMMANDS: [&str; 2] = ["ratfor", "ratpp"];

#[test]
fn a_file_gets_what_standard_output_would() {
    let scratch = Scratch::with(&[("x.r", PRINT_N)]);
    for command in COMMANDS {
        let printed = scratch.run(&[command, "x.r"]).output();
        assert!(printed.contains("write"));
        assert_eq!(scratch.run(&[command, "x.r", "-o", "x.f"]).output(), "");
        assert_eq!(scratch.read("x.f"), printed);
        assert_eq!(scratch.run(&[command, "x.r", "-o", "-"]).output(), printed);
        assert_eq!(scratch.names(), ["x.f", "x.r"]);
    }
}

#[test]
fn an_error_leaves_the_earlier_files() {
    let scratch = Scratch::with(&[("x.r", FAULTY), ("x.f", "earlier"), ("x.d", "rules")]);
    scratch.run(&["ratfor", "x.r", "-o", "x.f", "--depfile", "x.d"]).failure(1);
    scratch.run(&["ratfor", "x.r", "-o", "new.f"]).failure(1);
    assert_eq!([scratch.read("x.f"), scratch.read("x.d")], ["earlier", "rules"]);
    assert_eq!(scratch.names(), ["x.d", "x.f", "x.r"]);
}

#[test]
fn a_write_that_fails_leaves_the_earlier_file() {
    let scratch = Scratch::with(&[("x.r", &long_program()), ("x.f", "earlier")]);
    for command in COMMANDS {
        let full = scratch.shell(&format!("trap '' XFSZ; ulimit -f 8; {command} x.r -o x.f"));
        assert!(full.failure(1).starts_with(&format!("{command}: error: cannot write `x.f`")));
        assert_eq!(scratch.read("x.f"), "earlier");
        assert_eq!(scratch.names(), ["x.f", "x.r"]);
    }
}

#[test]
fn a_killed_run_leaves_the_earlier_file() {
    let scratch = Scratch::with(&[("x.r", &long_program()), ("x.f", "earlier")]);
    let mut command = scratch.command(&["ratfor", "x.r", "-", "-o", "x.f"]);
    let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
    // This is more than a pipe holds, so it returns only when the command is at work.
    child.stdin.as_mut().unwrap().write_all(long_program().as_bytes()).unwrap();
    child.kill().unwrap();
    assert!(!child.wait().unwrap().success());
    assert_eq!(scratch.read("x.f"), "earlier");
    assert_eq!(scratch.names(), ["x.f", "x.r"]);
}

#[test]
fn no_input_is_overwritten() {
    let (program, header) = ("include n.rh\nx = N\nend\n", "define(N, 1)\n");
    let scratch = Scratch::with(&[("x.r", program), ("n.rh", header)]);
    symlink("x.r", scratch.path("soft")).unwrap();
    fs::hard_link(scratch.path("x.r"), scratch.path("hard")).unwrap();
    for command in COMMANDS {
        for arguments in [
            "x.r -o x.r",
            "x.r -o ./x.r",
            "x.r -o soft",
            "x.r -o hard",
            "-o x.r <x.r",
            "x.r -o n.rh",
            "x.r -o x.f --depfile x.r",
            "x.r -o x.f --depfile n.rh",
        ] {
            let message = scratch.shell(&format!("{command} {arguments}")).failure(1);
            assert!(message.contains("refusing to overwrite"), "{arguments}: {message}");
        }
    }
    for file in ["x.r", "n.rh"] {
        let message = scratch.shell(&format!("ratpp x.r | ratfor -o {file}")).failure(1);
        assert!(message.contains("refusing to overwrite"), "{message}");
    }
    assert_eq!([scratch.read("x.r"), scratch.read("n.rh")], [program, header]);
    assert_eq!(scratch.names(), ["hard", "n.rh", "soft", "x.r"]);
}

#[test]
fn permissions_are_kept_or_follow_the_umask() {
    let scratch = Scratch::with(&[("x.r", PRINT_N), ("old.f", "")]);
    fs::set_permissions(scratch.path("old.f"), Permissions::from_mode(0o751)).unwrap();
    scratch.shell("umask 027; ratfor x.r -o old.f && ratfor x.r -o new.f").output();
    let mode = |name| fs::metadata(scratch.path(name)).unwrap().permissions().mode() & 0o777;
    assert_eq!([mode("old.f"), mode("new.f")], [0o751, 0o640]);
}

#[test]
fn symbolic_links_are_written_through() {
    let scratch = Scratch::with(&[("x.r", PRINT_N), ("out/old.f", "earlier")]);
    for (link, target) in [("out/a", "old.f"), ("chain", "out/a"), ("dangling", "out/new.f")] {
        symlink(target, scratch.path(link)).unwrap();
    }
    let expected = scratch.run(&["ratfor", "x.r"]).output();
    for (link, file) in [("chain", "out/old.f"), ("dangling", "out/new.f")] {
        scratch.run(&["ratfor", "x.r", "-o", link]).output();
        assert!(scratch.path(link).is_symlink());
        assert_eq!(scratch.read(file), expected);
    }
}

#[test]
fn pipes_and_descriptors_are_written_in_place() {
    let scratch = Scratch::with(&[("x.r", PRINT_N), ("log", "first\n")]);
    let expected = scratch.run(&["ratfor", "x.r"]).output();
    assert_eq!(scratch.shell("mkfifo p; ratfor x.r -o p & cat p; wait").output(), expected);
    assert!(fs::metadata(scratch.path("p")).unwrap().file_type().is_fifo());
    scratch.shell("ratfor x.r -o /dev/stdout >>log; ratfor x.r -o /dev/fd/3 3>>log").output();
    assert_eq!(scratch.read("log"), format!("first\n{expected}{expected}"));
    assert_eq!(scratch.shell("ratfor x.r -o /dev/null && test -c /dev/null").output(), "");
}

#[test]
fn a_place_that_cannot_be_written_is_named() {
    let scratch = Scratch::with(&[("x.r", PRINT_N), ("folder/file", "")]);
    symlink("loop", scratch.path("loop")).unwrap();
    for name in ["missing/x.f", "folder", "missing/", "loop", "x.r/x.f"] {
        let message = scratch.run(&["ratfor", "x.r", "-o", name]).failure(1);
        assert!(message.starts_with(&format!("ratfor: error: cannot write `{name}`")), "{message}");
    }
    assert_eq!(scratch.names(), ["folder", "loop", "x.r"]);
}

#[test]
fn a_failed_write_to_standard_output_is_an_error() {
    let scratch = Scratch::with(&[("x.r", PRINT_N), ("long.r", &long_program())]);
    for command in COMMANDS {
        for arguments in ["x.r", "long.r", "--help", "--version", "--generate man"] {
            let message = scratch.shell(&format!("{command} {arguments} >/dev/full")).failure(1);
            assert!(message.contains("cannot write to standard output"), "{message}");
        }
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let scratch = Scratch::with(&[("x.r", &long_program())]);
    for command in COMMANDS {
        let run = scratch.shell(&format!("({command} x.r; echo $? >&2) | head -n 1"));
        assert_eq!(run.stderr, "0\n");
    }
}

#[test]
fn check_shows_a_diff_and_writes_nothing() {
    let scratch = Scratch::with(&[("x.r", PRINT_N)]);
    let check = |n| scratch.run(&["ratfor", "--check", n, "x.r", "-o", "x.f", "--depfile", "x.d"]);
    assert!(check("-DN=1").failure(1).contains("`x.f` does not exist"));
    assert_eq!(scratch.names(), ["x.r"]);

    scratch.run(&["ratfor", "-DN=1", "x.r", "-o", "x.f"]).output();
    let saved = scratch.read("x.f");
    assert_eq!(check("-DN=1").output(), "");

    let stale = check("-DN=2");
    let diff = stale.text();
    assert!(stale.failure(1).contains("`x.f` is out of date"));
    assert_eq!(scratch.read("x.f"), saved);
    assert_eq!(scratch.names(), ["x.f", "x.r"]);
    assert!(diff.starts_with("--- x.f\n+++ x.f\n@@ "), "{diff}");
    assert!(diff.contains("\n-      write (*, '(i0)') 1\n+      write (*, '(i0)') 2\n"), "{diff}");
}

#[test]
fn the_diff_of_check_is_a_patch() {
    let fresh: String = (0..60).map(|line| format!("line {}\n", line % 7)).collect();
    let scratch = Scratch::with(&[("x.txt", &fresh)]);
    let edited = fresh.replacen("line 3\n", "", 2).replace("line 6\nline 0", "other\r\n\nline 0");
    for saved in [edited.as_bytes(), fresh.trim_end().as_bytes(), b"", b"\xE9\nline 1"] {
        scratch.write("x", saved);
        scratch
            .shell("ratpp --syntax text --check x.txt -o x | patch --binary --fuzz 0 x")
            .output();
        assert_eq!(scratch.read("x"), fresh);
    }
}
