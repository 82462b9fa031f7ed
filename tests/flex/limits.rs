//! Programs that are very long or very deep.

use crate::support::{Finished, command, run};

fn translate(definitions: &str, body: &str) -> Finished {
    let source = format!("{definitions}\nPROGRAM; INTEGER N, A(9);\n{body}\nENDPROC");
    run(&mut command(&["flexfor", "--emit", "f90", "--max-expansion-size", "2000000"]), source)
}

#[test]
fn runaway_nesting_is_one_error() {
    let deep = |text: &str| text.repeat(200_000);
    let template = format!("OPERATOR F(INTEGER) = INTEGER ('{}');", deep("("));
    for (definitions, body) in [
        ("", format!("N := {}", deep("("))),
        ("", format!("N := {}", deep("A("))),
        ("", format!("N := {}1", deep("- "))),
        ("", deep("IF N = 0 THEN ")),
        ("", deep("WHILE N = 0; ")),
        ("", format!("WRITE (6) {}", deep("DO (N = 1 TO 2, "))),
        (&template, String::new()),
    ] {
        let message = translate(definitions, &body).failure(1);
        assert_eq!(message.matches("error: ").count(), 1, "{message}");
        assert!(message.contains("deeper than the limit of 25000"), "{message}");
    }
}

#[test]
fn an_expression_that_doubles_itself_is_stopped() {
    let body = format!("N := {}N", "TWICE ".repeat(60));
    let message = translate("OPERATOR TWICE(INTEGER) = INTEGER ('&1+&1');", &body).failure(1);
    assert!(message.contains("this expression expands to more than the limit"), "{message}");
}

#[test]
fn long_chains_are_not_nesting() {
    let sum = translate("", &format!("N := 0{}", " + N".repeat(100_000))).output();
    assert_eq!(sum.matches('+').count(), 100_000);
    let arms = format!("IF N = 0 THEN {} FI", "N := 1 ELSEIF N = 2 THEN ".repeat(30_000));
    assert_eq!(translate("", &arms).output().matches("else if").count(), 30_000);
    let cases = format!("CASE N IN {} ESAC", "N := 1 OUTCASE N - 1 IN ".repeat(30_000));
    assert_eq!(translate("", &cases).output().matches("end select").count(), 30_001);
}
