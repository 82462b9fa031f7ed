//! Frozen files: ours, GNU's, and broken ones.

use crate::support::{Scratch, project_path};

const USES: &str =
    "greeting(you) popdef(<<greeting>>)greeting length(abc) len(abc) /* greeting */ divnum\n";
const RESULT: &str = "good\nday, you hello 3 len(abc) /* greeting */ 1\nkept for the end\n";

fn scratch() -> Scratch {
    let scratch = Scratch::with(&[("uses.m4", USES)]);
    for name in ["state.m4", "version-1.m4f"] {
        scratch.write(name, std::fs::read(project_path("tests/m4/frozen").join(name)).unwrap());
    }
    scratch
}

/// The first release wrote this file. It must never be written again.
#[test]
fn version_1_still_opens() {
    assert_eq!(scratch().run(&["ratm4", "-R", "version-1.m4f", "uses.m4"]).output(), RESULT);
}

#[test]
fn each_m4_reads_what_the_other_wrote() {
    for (writer, reader) in [("m4", "ratm4"), ("ratm4", "m4")] {
        let scratch = scratch();
        assert_eq!(scratch.run(&[writer, "-F", "new.m4f", "state.m4"]).output(), "");
        assert_eq!(scratch.run(&[reader, "-R", "new.m4f", "uses.m4"]).output(), RESULT);
    }
}

#[test]
fn a_file_can_be_updated_in_place() {
    let scratch = scratch();
    scratch.run(&["ratm4", "-R", "version-1.m4f", "-F", "version-1.m4f", "uses.m4"]).output();
    assert_eq!(scratch.run(&["ratm4", "-R", "version-1.m4f"]).output(), RESULT);
}

#[test]
fn a_run_that_is_cut_short_leaves_the_earlier_file() {
    let scratch = Scratch::with(&[("state.m4f", "earlier"), ("broken.m4", "`unclosed")]);
    scratch.run(&["ratm4", "-F", "state.m4f", "broken.m4"]).failure(1);
    assert_eq!(scratch.read("state.m4f"), "earlier");
}

#[test]
fn odd_and_broken_files_end_as_in_gnu_m4() {
    let files = [
        "",
        "V2\n",
        "V0\n",
        "V1",
        "V1\n# no newline",
        "V1\nZ1,1\nab\n",
        "V1\nT1\nab\n",
        "V1\nT1,9\nab\n",
        "V1\nT1,1\nabc\n",
        "V1\nT1,99999999999\nab\n",
        "\n# comment\nV1\nD0,3\nnow\nD2,1\nb\nD1,1\na\nD2,1\nc\nD-1,0\n\n",
        "V1\nF1,6\nanosuch\nF4,4\ndefndefn\n",
    ];
    for file in files {
        let scratch = Scratch::with(&[("odd.m4f", file), ("uses.m4", "a defn(`a')\n")]);
        let [ours, gnu] = ["ratm4", "m4"].map(|m4| {
            let run = scratch.run(&[m4, "-R", "odd.m4f", "uses.m4"]);
            (run.status, run.text(), run.stderr.lines().count())
        });
        assert_eq!(ours, gnu, "{file:?}");
    }
}
