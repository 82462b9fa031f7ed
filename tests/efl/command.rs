//! The command's flags, its warnings and limits, and what other compilers make of its output.

use std::fs;

use crate::support::{Form, Scratch, check_in_parallel, command, project_path, run, run_fortran};

fn translate(flags: &[&str], source: &str) -> crate::support::Finished {
    run(&mut command(&[&["efl"], flags].concat()), source)
}

#[test]
fn an_undeclared_name_warns_unless_asked_not_to() {
    let source = "procedure\nk = 1\nwrite(, k)\nend\n";
    let warned = translate(&[], source);
    assert!(
        warned.stderr.contains(":2:1: warning: `k` is not declared, and is taken to be integer")
    );
    assert_eq!(warned.stderr.matches("warning").count(), 1);
    let quiet = translate(&["-w"], source);
    assert_eq!(quiet.stderr, "");
    assert_eq!(quiet.output(), warned.output());
}

#[test]
fn doubtful_programs_warn_and_are_translated() {
    for (source, warning) in [
        ("procedure\nwrite(, 1)\ninteger i\nend", "3:1: warning: this declaration follows"),
        ("procedure\ninteger a(2)\na(3) = 0\nend", "3:3: warning: 3 is outside the bounds 1:2"),
        (
            "procedure\nf(1, 2)\nend\nprocedure f(k)\nend",
            "2:1: warning: `f` is given 2 arguments, but takes 1",
        ),
        (
            "integer n\nprocedure f\nn = 1\nend\nprocedure g\nn = 2\nend",
            "1:9: warning: each procedure has its own `n`",
        ),
        (
            "procedure f\ncommon(c) real x\nend\nprocedure g\ncommon(c) real x, y\nend",
            "5:16: warning: common(c) has other",
        ),
    ] {
        let finished = translate(&[], source);
        assert!(finished.stderr.contains(warning), "{}", finished.stderr);
        assert_eq!(finished.status, Some(0));
    }
}

#[test]
fn comments_are_kept_unless_dropped() {
    let source = "# above\nprocedure # heading\ninteger i # declared\n\ni = 1 # assigned\nend\n";
    for form in Form::BOTH {
        let count = |flags: &[&str]| {
            let fortran = translate(&[flags, &["--emit", form.name()]].concat(), source).output();
            ["above", "heading", "declared", "assigned"]
                .iter()
                .filter(|word| fortran.contains(**word))
                .count()
        };
        assert_eq!([count(&[]), count(&["-#"]), count(&["-#", "-C"])], [4, 0, 4]);
    }
}

#[test]
fn arguments_set_options() {
    let source = "procedure\nif (1 .lt. 2) write(, 7)\nend\n";
    let fortran =
        translate(&["dots=on", "iformat=i2", "procheader='c made by efl'"], source).output();
    assert!(fortran.starts_with("c made by efl\n"), "{fortran}");
    assert_eq!(run_fortran(fortran.as_bytes(), Form::F77, b""), Ok(" 7\n".into()));
    assert!(
        translate(&["dots=maybe"], source).failure(2).contains("option `dots` takes `yes` or `no`")
    );
}

#[test]
fn separately_compiled_files_agree() {
    let shared = "struct part { character(3) name; long real weight; integer count(2) }\n\
                  common(stockofsparepartsinthewarehouse) { integer total; part spare }\n";
    let main = "include shared.h\nprocedure\npart parts(2)\nspare.name = 'nut'\n\
                countthespareparts(parts(2))\nwrite(, parts(2).name, parts(2).count:i(2), total:i(2))\nend\n";
    let other = "include shared.h\nprocedure countthespareparts(p)\n\
                 struct { character(3) n; long real w; integer c(2) } p\n\
                 p.n = spare.name; total = (p.c(1) = 1) + (p.c(2) = 2)\nend\n";
    for extension in ["f", "f90"] {
        let scratch = Scratch::with(&[("shared.h", shared), ("a.efl", main), ("b.efl", other)]);
        let line = "efl a.efl -o a.X && efl b.efl -o b.X && gfortran -O2 a.X b.X && ./a.out";
        assert_eq!(scratch.shell(&line.replace('X', extension)).output(), "nut 1 2 3\n");
    }
}

#[test]
fn other_compilers_accept_the_output() {
    /// One defines procedures that Fortran has too, and one never uses the value of a formal.
    const AT_FAULT: [&str; 2] = ["names", "coercions-and-sizes"];
    let folders = ["tests/cases/efl", "tests/efl/manual", "tests/efl/programs"];
    let files = folders.iter().flat_map(|folder| fs::read_dir(project_path(folder)).unwrap());
    let sources = files
        .map(|entry| entry.unwrap().path().display().to_string())
        .filter(|path| path.ends_with(".efl"));
    check_in_parallel(sources.collect(), |source| {
        let scratch = Scratch::with(&[]);
        scratch.run(&["efl", source, "-o", "x.f"]).success()?;
        scratch.run(&["f2c", "x.f"]).success()?;
        scratch.run(&["efl", source, "-o", "x.f90"]).success()?;
        let strict = [
            "gfortran",
            "-std=f2018",
            "-Wall",
            "-fsyntax-only",
            "-fdiagnostics-plain-output",
            "x.f90",
        ];
        let messages = scratch.run(&strict).stderr;
        let is_inherent = |line: &str| {
            ["COMMON block", "EQUIVALENCE", "BLOCK DATA"]
                .iter()
                .any(|feature| line.contains(&format!("obsolescent feature: {feature}")))
        };
        let is_excused = AT_FAULT.iter().any(|name| source.ends_with(&format!("{name}.efl")));
        if is_excused || messages.lines().filter(|line| line.contains(": ")).all(is_inherent) {
            Ok(())
        } else {
            Err(messages)
        }
    });
}

#[test]
fn deep_nesting_is_an_error_and_not_a_crash() {
    let deep = |text: &str| text.repeat(30_000);
    let bodies = [
        deep("{"),
        deep("if (true) "),
        deep("struct { "),
        format!("i = {}", deep("(")),
        format!("i = {}1", deep("- ")),
        format!("{}1", deep("i = ")),
        format!("i = {}1", deep("i**")),
        format!("i = i{}", deep(".i")),
        format!("i = {}", deep("integer(")),
        format!("write(, {}", deep("{")),
    ];
    check_in_parallel(bodies.iter().enumerate().map(|(number, _)| number).collect(), |&number| {
        let message = translate(&[], &format!("procedure\n{}\nend\n", bodies[number])).failure(1);
        if message.contains("nesting is deeper than the limit")
            && message.matches("error").count() == 1
        {
            Ok(())
        } else {
            Err(message)
        }
    });
}

#[test]
fn nesting_up_to_the_limit_fits_the_stack() {
    let nest = |open: &str, core: &str, close: &str| open.repeat(990) + core + &close.repeat(990);
    let bodies = [
        nest("{", "i = 1", "}"),
        nest("while (i > 0) ", "i = 1", ""),
        nest("select (i) { case 1: ", "i = 1", "}"),
        format!("i = {}", nest("(i + i * ", "1", ")")),
        format!("i = {}", nest("f(i - ", "++i", ")")),
        format!("i = {}", nest("a(i + ", "++i", ")")),
        format!("p = {}", nest("p || a(1) > 0 && (", "p", ")")),
        format!("write(, {})", nest("do 2 {", "++i", "}")),
        nest("struct { ", "integer m", "} m"),
    ];
    check_in_parallel((0..bodies.len()).collect(), |&number| {
        let source = format!("procedure\ninteger i, a(1), f; logical p\n{}\nend\n", bodies[number]);
        translate(&["--max-nesting", "1000"], &source).success().map(drop)
    });
}

#[test]
fn long_chains_are_not_nesting() {
    let arms: String = (0..5000).map(|arm| format!("else if (i == {arm}) i = 1\n")).collect();
    let (sum, tests) = (" + i".repeat(5000), " && a(i) > 0".repeat(5000));
    let source = format!(
        "procedure\ninteger i, a(1); logical p\nif (i < 0) i = i{sum}\n{arms}p = p{tests}\nend\n"
    );
    let fortran = translate(&["--max-nesting", "10"], &source).output();
    assert_eq!(fortran.matches("else if").count(), 5000);
}

#[test]
fn calls_are_fitted_all_through_a_long_file() {
    let filler = "i = i + i + i + i + i + i + i + i + i\n".repeat(300);
    let procedure = |number| {
        let next = number + 1;
        format!("procedure p{number}(s)\ncharacter(3) s; integer i\n{filler}p{next}('a')\nend\n")
    };
    let finished = translate(&[], &(0..40).map(procedure).collect::<String>());
    assert_eq!(finished.stderr, "");
    assert_eq!(finished.output().matches("('a  ')").count(), 39);
}

#[test]
fn long_lists_keep_their_order() {
    let each = |text: &str| -> String {
        (1..=600).map(|number| text.replace('@', &number.to_string())).collect()
    };
    let (values, steps) = (each(", @"), each("n = mod(3 * n + a(@), 1009)\n"));
    let (arms, sum) = (each("else if (n < @) k = @\n"), each(" + a(@)"));
    let source = format!(
        "procedure\ninteger k, n = 0, a(0:600) = (0{values})\n{steps}\
         n = mod(n, 300) + 300\nif (n < 0) k = 0\n{arms}write(, k:i(3), 0{sum}:i(7))\nend\n"
    );
    let last = (1..=600).fold(0, |n, step| (3 * n + step) % 1009);
    for form in Form::BOTH {
        let fortran = translate(&["--emit", form.name()], &source).output();
        let printed = run_fortran(fortran.as_bytes(), form, b"").unwrap();
        assert_eq!(printed.trim_end(), format!("{} 180300", last % 300 + 301));
    }
}
