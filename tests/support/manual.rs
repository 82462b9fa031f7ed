//! Runs the examples in the manual.

use std::fs;

use super::{Verdict, check_in_parallel, compare, project_path};

/// Checks that each block marked `language` in a page prints the `text` block that follows it.
pub fn check_manual(
    page: &str,
    language: &str,
    printed_by: impl Fn(&str) -> Verdict<String> + Sync,
) {
    let page = fs::read_to_string(project_path(page)).unwrap();
    let blocks: Vec<_> =
        page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')).collect();
    let mut examples = Vec::new();
    for (at, (_, program)) in blocks.iter().enumerate().filter(|(_, block)| block.0 == language) {
        let Some(("text", printed)) = blocks.get(at + 1) else { panic!("no output:\n{program}") };
        examples.push((program, printed));
    }
    assert!(!examples.is_empty());
    check_in_parallel(examples, |(program, printed)| compare(printed, &printed_by(program)?));
}
