//! Source files as people save them, card decks, and includes.

use crate::support::{Scratch, command, run};

const CLEAN: &str = "\
PROGRAM;
   LOGICAL L; % a remark
   COMMENT two
      lines;
   L := ¬(1 ¬= 2) | 3 ¬< 4;
   WRITE (6) L, 'done'
ENDPROC
";

fn translate(source: impl AsRef<[u8]>, options: &[&str]) -> String {
    run(command(&["flexfor", "--emit", "f90"]).args(options), source).output()
}

fn deck(source: &str, field: impl Fn(usize) -> String) -> String {
    source.lines().enumerate().map(|(index, line)| format!("{line:72}{}\n", field(index))).collect()
}

#[test]
fn every_encoding_gives_the_same_fortran() {
    let utf16 = format!("\u{FEFF}{CLEAN}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let variants: [Vec<u8>; 10] = [
        utf16,
        CLEAN.chars().map(|character| character as u8).collect(),
        format!("\u{FEFF}{CLEAN}").into(),
        CLEAN.replace('¬', "~").into(),
        CLEAN.replace('¬', "^").into(),
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.replace('\n', " \t\n").replace("   L", "\x0C\tL").into(),
        format!("{CLEAN}\x1A").into(),
        CLEAN.trim_end().into(),
    ];
    for variant in variants {
        assert_eq!(translate(&variant, &[]), translate(CLEAN, &[]), "{variant:?}");
    }
}

#[test]
fn sequence_fields_are_ignored() {
    let clean = translate(CLEAN, &[]);
    assert_eq!(translate(deck(CLEAN, |index| format!("{:08}", 10 * index)), &[]), clean);
    assert_eq!(translate(deck(CLEAN, |index| format!("FLX{index:5}")), &[]), clean);
    let patched = deck(CLEAN, |index| if index == 4 { "".into() } else { format!("A{index:07}") });
    assert_eq!(translate(patched, &[]), clean);
    assert_eq!(translate(deck(CLEAN, |_| "(no number here)".into()), &["--cards"]), clean);
}

#[test]
fn a_long_line_is_no_card() {
    let source = format!("PROGRAM; INTEGER N;\n{:72}12345678\nENDPROC", "N :=");
    assert!(translate(source, &[]).contains("N = 12345678"));
}

#[test]
fn files_and_includes_make_one_program() {
    let scratch = Scratch::with(&[
        ("first.flex", "INCLUDE 'modes.flex'"),
        ("lib/modes.flex", "OPERATOR GAMMA(REAL) = REAL; include \"mp.flex\""),
        (
            "main.flex",
            "PROGRAM; IF TRUE THEN INCLUDE 'body.flex'; FI ENDPROC; INCLUDE 'gamma.flex';",
        ),
        ("body.flex", "WRITE (6) GAMMA(3.):F(4,1), MP 2 ** 64"),
        ("gamma.flex", "FUNCTION REAL GAMMA(X); REAL X; GAMMA := X ENDPROC"),
    ]);
    let printed = scratch.shell("flexfor -I lib --run first.flex main.flex").output();
    assert_eq!(printed, " 3.0  18446744073709551616\n");
    scratch.shell("flexfor -I lib first.flex main.flex -o x.f --depfile x.d").output();
    assert!(scratch.read("x.d").contains("lib/modes.flex"));
}

#[test]
fn the_library_can_be_built_apart_and_claims_no_common_name() {
    let scratch = Scratch::with(&[
        ("a.flex", "OPERATOR EQUAL(INTEGER) = LOGICAL; PROGRAM; WRITE (6) EQUAL(1):L(1) ENDPROC"),
        ("b.flex", "FUNCTION LOGICAL EQUAL(N); INTEGER N; WRITE, 'b'; EQUAL := N = 1 ENDPROC"),
    ]);
    let build = "flexfor --print-stdlib -o lib.f90 && flexfor a.flex -o a.f && flexfor b.flex -o b.f90 \
                 && gfortran -std=f2018 -Wall -Werror -c lib.f90 && gfortran a.f b.f90 lib.o && ./a.out";
    assert_eq!(scratch.shell(build).output(), "bT\n");
    // The library's module files are now in the way.
    assert_eq!(scratch.shell("flexfor --run a.flex b.flex").output(), "bT\n");
}
