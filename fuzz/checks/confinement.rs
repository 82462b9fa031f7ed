//! Keeps fuzzed input inside a scratch folder.
//!
//! In a build for fuzzing, `source::open_file` opens nothing outside the working directory, and m4's
//! built-ins that run commands or write files do nothing. Both are tried before any input is run.

use std::{env, fs};

use super::{Dialect, Language, run_m4, translate, translator};

const OUTWARD_CALLS: [(&str, &str); 5] = [
    ("syscmd", "echo > made"),
    ("esyscmd", "echo > made"),
    ("mkstemp", "madeXXXXXX"),
    ("maketemp", "madeXXXXXX"),
    ("debugfile", "made"),
];

/// Moves into a new folder, whose only file is `part`, for inputs to include.
pub fn confine() {
    let scratch = tempfile::Builder::new().prefix("ratpp-fuzz").tempdir().unwrap().keep();
    let (inside, outside) = (scratch.join("inside"), scratch.join("outside"));
    fs::create_dir(&inside).unwrap();
    fs::write(&outside, "leaked\nend\n").unwrap();
    env::set_current_dir(&inside).unwrap();
    tempfile::env::override_temp_dir(&inside).unwrap();

    assert_nothing_is_made();
    assert_is_not_read("../outside");
    assert_is_not_read(outside.to_str().unwrap());
    fs::write("part", "define(PART, $1 + 1)\n").unwrap();
}

fn assert_nothing_is_made() {
    for (name, argument) in OUTWARD_CALLS {
        for head in [format!("{name}("), format!("builtin(`{name}',"), format!("indir(`{name}',")] {
            run_m4(format!("{head}`{argument}')").as_bytes(), &mut Vec::new());
            assert_eq!(fs::read_dir(".").unwrap().count(), 1, "{head} made a file");
        }
    }
}

fn assert_is_not_read(path: &str) {
    for name in ["include", "sinclude", "undivert"] {
        let mut output = Vec::new();
        run_m4(format!("{name}(`{path}')").as_bytes(), &mut output);
        assert!(output.is_empty(), "{name} read {path}");
    }
    let source = format!("include \"{path}\"\n").into_bytes();
    let ratfor = translator(Language::Ratfor(Dialect::Ratfor77), &source);
    assert!(translate(&ratfor, &source).is_err(), "Ratfor read {path}");
}
