//! Inputs that are large, deep or long. Where cost matters, the limit on steps counts it.

use crate::support::{command, run};

fn expand(words: &[&str], input: impl AsRef<[u8]>) -> String {
    run(&mut command(&[&["ratm4"], words].concat()), input).output()
}

/// Copying the list at each call would take some hundred million steps.
#[test]
fn recursion_on_shift_takes_linear_work() {
    let items: Vec<_> = (0..20_000).map(|number| number.to_string()).collect();
    let walks = [
        "define(`walk', `$1`'ifelse(`$#', 1, , `,walk(shift($@))')')walk(",
        "define(`walk', `$2`'ifelse(`$#', 2, , `$1walk(`$1', shift(shift($@)))')')walk(`,', ",
        "changequote(<<, >>)define(walk, <<$1<<>>ifelse($#, 1, , <<,walk(shift($@))>>)>>)walk(",
    ];
    for walk in walks {
        let list = items.join(",");
        assert_eq!(expand(&["--max-expansion-steps=500K"], format!("{walk}{list})")), list);
    }
}

/// Reading the text again at each call would take some fifty million steps.
#[test]
fn a_text_that_grows_through_nested_calls_takes_linear_work() {
    let calls = "tag(".repeat(20_000) + "text" + &")".repeat(20_000);
    let input = format!("define(`tag', `<b>($1)</b>')define(`all', `{calls}')all");
    let expected = "<b>(".repeat(20_000) + "text" + &")</b>".repeat(20_000);
    assert!(expand(&["--max-expansion-steps=100K"], input) == expected);
}

#[test]
fn a_loop_needs_no_depth() {
    let input = "define(`count', `ifelse($1, 0, `done', `count(decr($1))')')count(100000)";
    assert_eq!(expand(&["--max-expansion-depth=5", "--max-expansion-size=4K"], input), "done");
}

#[test]
fn deep_nesting_needs_no_call_stack() {
    let nest = |open: &str, inner: &str, close: &str| {
        open.repeat(200_000) + inner + &close.repeat(200_000)
    };
    assert_eq!(expand(&[], nest("incr(", "0", ")")), "200000");
    assert_eq!(expand(&[], format!("len({})", nest("(", "", ")"))), "400000");
    assert_eq!(expand(&[], format!("eval({})", nest("(", "7", ")"))), "7");
    assert_eq!(expand(&[], format!("indir({})", nest("`indir',", "`len',abc", ""))), "3");
    assert_eq!(expand(&[], format!("regexp(a, {})", nest(r"\(", "a", r"\)"))), "");
}

#[test]
fn a_pattern_with_many_ways_to_fail_fails_quickly() {
    assert_eq!(expand(&[], format!(r"regexp({}, \(a*\)*\(a\|aa\)+b)", "a".repeat(50_000))), "-1");
}

#[test]
fn large_diversions_come_back_in_order() {
    let block = |number: usize| format!("{number:->99}\n").repeat(7_000);
    let writes: String =
        (0..30).map(|number| format!("divert({}){}", number % 15 + 1, block(number))).collect();
    let order = (2..15).chain([0]).flat_map(|number| [number, number + 15]);
    let output = expand(&[], writes + "divert(99)undivert(1)divert(-1)undivert(2)");
    assert!(output == order.map(block).collect::<String>());
}

#[test]
fn bytes_pass_through_unchanged() {
    let text = b"\xEF\xBB\xBFcaf\xE9\r\n\xFF\x0C\x1A";
    assert_eq!(run(&mut command(&["ratm4"]), text).success().unwrap(), text);
}

/// These are 1.5 million calls, which a built-in among them would keep within the limit.
#[test]
fn a_long_run_of_calls_without_a_builtin_is_stopped_sooner() {
    let input = format!(
        "define(`a')define(`b', `{}')define(`c', `{}')c",
        "a ".repeat(1500),
        "b ".repeat(1000)
    );
    let refused = run(&mut command(&["ratm4", "--max-expansion-steps=2M"]), input).failure(1);
    assert!(refused.contains("--max-expansion-steps"), "{refused}");
}
