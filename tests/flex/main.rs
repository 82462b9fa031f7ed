//! FLEX programs, with what each must print or the messages it must draw.

#[path = "../support/mod.rs"]
pub mod support;

use support::Suite;

const FLEX: Suite = Suite { extension: "flex", translator: &["flexfor"], filter: None };

#[test]
fn programs() {
    FLEX.check("tests/cases/flex");
}
