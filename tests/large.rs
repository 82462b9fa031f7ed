//! Programs that are large in one way or another, which must meet no fixed limit and no collision.

pub mod support;

use std::collections::HashSet;

use support::{Form, command, run, run_fortran};

fn translate(source: &str, form: Form) -> String {
    run(&mut command(&["ratfor", "--emit", form.name()]), source).output()
}

#[track_caller]
fn assert_prints(source: &str, expected: &str) {
    for form in Form::BOTH {
        assert_eq!(
            run_fortran(translate(source, form).as_bytes(), form, b"").unwrap().trim_end(),
            expected
        );
    }
}

fn labels(unit: &str) -> Vec<u32> {
    unit.lines().filter_map(|line| line.split(' ').next()?.parse().ok()).collect()
}

#[test]
fn deep_nests_and_many_cases() {
    let nest = format!("{}n += 1{}", "while (n < 1) { if (n == 0) ".repeat(150), "}".repeat(150));
    let cases: String = (0..1000).map(|value| format!("case {value}: n += {value}\n")).collect();
    assert_prints(
        &format!("n = 0\n{nest}\nswitch (n + 776) {{\n{cases}}}\nwrite(6, '(i0)') n\nend\n"),
        "778",
    );
}

#[test]
fn long_strings_keep_every_byte_and_every_character_whole() {
    let mut rng = fastrand::Rng::with_seed(1);
    let (mut source, mut expected) = (String::new(), String::new());
    for index in 1..=120 {
        let alphabet = &["😀", "€", "é", "'", " ", "a", "&", "!"][..rng.usize(1..=8)];
        let text: String =
            (0..rng.usize(..400)).map(|_| rng.choice(alphabet).copied().unwrap()).collect();
        let literal = format!("'{}|'", text.replace('\'', "''"));
        source += &match index % 2 {
            0 => format!("write(6, '(a)') {}{literal}\n", " ".repeat(rng.usize(..70))),
            _ => format!("write(6, {index}); {index} format({literal})\n"),
        };
        expected += &format!("{text}|\n");
    }
    source += "end\n";
    assert_prints(&source, expected.trim_end());
    for form in Form::BOTH {
        assert!(!translate(&source, form).contains(char::REPLACEMENT_CHARACTER));
    }
}

#[test]
fn labels_stay_distinct_and_within_five_digits() {
    let unit = format!("23001 continue\n{}99999 end\n", "while (a) b = c\n".repeat(49_000));
    let found = labels(&translate(&unit, Form::F77));
    assert_eq!(found.iter().collect::<HashSet<_>>().len(), 2 * 49_000 + 2);
    assert_eq!(found.iter().max(), Some(&99_999));

    let too_many = format!("{}end\n", "while (a) b = c\n".repeat(50_000));
    assert!(run(&mut command(&["ratfor"]), too_many).failure(1).contains("99999 labels"));
}

#[test]
fn templates_never_run_out_of_labels_or_names() {
    let unit = format!("subroutine s\n{}end\n", "skip\n".repeat(1000));
    let source = format!("template(skip: real, goto &S1; &S1 &0 = 1;)\n{}", unit.repeat(110));
    let fortran = translate(&source, Form::F90);
    for unit in fortran.split_terminator("\nend\n") {
        assert_eq!(
            labels(unit).into_iter().filter(|&label| label <= 99_999).collect::<HashSet<_>>().len(),
            1000
        );
    }
    assert_eq!(
        fortran.lines().filter(|line| line.contains("real")).collect::<HashSet<_>>().len(),
        110_000
    );
}

#[test]
fn many_units_are_written_as_one_is() {
    let unit = "subroutine s(n)\ngoto 1\nwhile (n > 0) { 1 n -= 1 }\nend\n";
    let source = unit.repeat(5000);
    for form in Form::BOTH {
        assert!(translate(&source, form) == translate(unit, form).repeat(5000));
    }
    let warned = run(&mut command(&["ratfor", "--emit", "f90"]), &source).failure(0);
    assert!(warned.starts_with("<stdin>:2:1: warning: this jumps into a block"), "{warned}");
    let refused = run(&mut command(&["ratfor"]), source.clone() + "}\n").failure(1);
    assert!(refused.starts_with("<stdin>:20001:1: error:"), "{refused}");
    let unwritten = run(&mut command(&["sh", "-c", "ratfor > /dev/full"]), &source).failure(1);
    assert!(unwritten.contains("No space left"), "{unwritten}");
}
