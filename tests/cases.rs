//! Ratfor programs, with what each must print or the errors it must draw.

pub mod support;

use support::Suite;

#[test]
fn ratfor() {
    Suite::RATFOR.check("tests/cases/ratfor");
}

#[test]
fn macros() {
    Suite::RATFOR.check("tests/cases/macro");
}
