//! Other tools must accept what ours write: f2c the fixed form, and Debian's ratfor the expanded text.

pub mod support;

use support::{Form, Scratch, project_path, run_fortran};

const PLAIN: &str = "\
define(LIMIT, 4)
define(SUM(a, b), (a) + _
    (b))
integer function weigh(n)
integer n
switch (n) {
case 1-2, LIMIT: return(10)
case 3: return(0)
}
return(SUM(n, 1))
end

integer i, j, n, weigh
character*90 text
n = 0
do i = 1, 6
    for (j = 1; j <= i; j = j + 1) {  # LIMIT
        if (j == 2) next
        if (n > 99 | j > LIMIT + 1) break 2
        n = n + weigh(j) + _
            LIMIT
    }
repeat n = n - 7; until (n < LIMIT)
text = 'a string that is a good deal too long for the seventy-two columns of one card'
write(6, '(3i4, 1x, a)') i, j, n, text(67:77)
end
";
const PRINTED: &str = "   5   5  -2 of one card\n";

#[test]
fn f2c_compiles_fixed_form() {
    let scratch = Scratch::with(&[("x.r", PLAIN)]);
    for flags in ["", "-C"] {
        let line = format!("ratfor {flags} x.r -o x.f && f2c x.f && cc x.c -lf2c -lm -o x && ./x");
        assert_eq!(scratch.shell(&line).output(), PRINTED);
    }
    let control = project_path("tests/cases/ratfor/control.r");
    scratch.shell(&format!("ratfor '{}' -o y.f && f2c y.f", control.display())).output();
}

#[test]
fn debians_ratfor_reads_expanded_text() {
    let translated = Scratch::with(&[("x.r", PLAIN)]).shell("ratpp x.r | /usr/bin/ratfor");
    assert_eq!(translated.stderr, "");
    assert_eq!(run_fortran(&translated.stdout, Form::F77, b"").unwrap(), PRINTED);
}
