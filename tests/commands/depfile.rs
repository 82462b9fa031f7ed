//! `--depfile` and `--depfile-target`.

use crate::PRINT_N;
use crate::support::Scratch;

#[test]
fn each_file_on_disk_is_listed_once_and_has_an_empty_rule() {
    let program = "include a.rh\ninclude tools.rh\ninclude a.rh\nend\n";
    let scratch = Scratch::with(&[("x.r", program), ("a.rh", "include b.rh\n"), ("inc/b.rh", "")]);
    for command in ["ratfor -Iinc x.r", "ratpp -Iinc x.r", "ratpp -Iinc x.r | ratfor"] {
        scratch.shell(&format!("rm -f x.d; {command} -o x.f --depfile x.d")).output();
        assert_eq!(scratch.read("x.d"), "x.f: x.r a.rh inc/b.rh\nx.r:\na.rh:\ninc/b.rh:\n");
    }
}

#[test]
fn names_are_escaped() {
    let scratch = Scratch::with(&[("a b$c#d.r", PRINT_N)]);
    scratch.run(&["ratfor", "a b$c#d.r", "--depfile", "x.d", "--depfile-target", "x y"]).output();
    assert_eq!(scratch.read("x.d"), "x\\ y: a\\ b$$c\\#d.r\na\\ b$$c\\#d.r:\n");
}

#[test]
fn make_reads_odd_names_as_they_were_meant() {
    for name in ["a b", "a$b", "${error no}", "a#b", "a:b", "a\\ b", "a=b", "a%b", "a|b", "é"] {
        let program = format!("include \"{name}\"\nend\n");
        let makefile = "x.f:\n\tratfor x.r -o x.f --depfile x.d\n-include x.d\n";
        let scratch = Scratch::with(&[(name, ""), ("x.r", &program), ("Makefile", makefile)]);
        scratch.run(&["make", "-r"]).output();
        assert_eq!(scratch.run(&["make", "-rq"]).status, Some(0), "{name}");
        scratch.run(&["touch", "-d", "tomorrow", name]).output();
        assert_eq!(scratch.run(&["make", "-rq"]).status, Some(1), "{name}");
    }
}

#[test]
fn a_name_that_make_would_run_is_refused() {
    for name in ["a;b.r", "a\nb.r"] {
        let scratch = Scratch::with(&[(name, PRINT_N)]);
        let message = scratch.run(&["ratfor", name, "-o", "x.f", "--depfile", "x.d"]).failure(1);
        assert!(message.contains("a depfile has no way to spell it"), "{message}");
        assert_eq!(scratch.names(), [name]);
    }
}

#[test]
fn rules_that_cannot_be_written_keep_the_output_out_of_date() {
    let scratch = Scratch::with(&[("x.r", PRINT_N)]);
    scratch.run(&["ratfor", "x.r", "-o", "x.f", "--depfile", "missing/x.d"]).failure(1);
    scratch.run(&["ratfor", "x.r", "-o", "x.f", "--depfile", "./x.f"]).failure(2);
    assert_eq!(scratch.names(), ["x.r"]);
}
