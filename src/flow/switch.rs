//! Decides how each `Switch` is written, and words its cases.

use super::fresh::Supply;
use super::plan::{Facts, Plan};
use super::tree::{CaseValue, Section, Statement, Unit};
use crate::fortran::{Form, is_name};

/// Marks the switches that can be a `select case`. The rest become a chain of tests, most of them on a new variable.
pub fn choose_selectors(unit: &mut Unit, plan: &mut Plan, supply: &mut Supply, form: Form) {
    for (switch, arms) in &plan.switches {
        let (Statement::Switch(value), origin) =
            (unit.nodes[*switch].statement, unit.nodes[*switch].origin)
        else {
            continue;
        };
        let values: Vec<CaseValue> =
            arms.iter().flat_map(|&arm| cases_at(unit, arm)).copied().collect();
        let may_have_effects = |value: &CaseValue| matches!(value, CaseValue::Expression(text) if unit.text(*text).contains(&b'('));
        // In fixed form even a plain name is copied, so that a real one is cut to an integer as it always was.
        let is_steady = is_name(unit.text(value))
            && !values.iter().any(may_have_effects)
            && (form == Form::F90 || unit.has_wide_integers);
        let is_select = form == Form::F90
            && !plan.facts[*switch].has(Facts::ENTERED)
            && are_disjoint_constants(&values);
        if is_select {
            plan.facts[*switch].add(Facts::SELECT);
        }
        if !is_steady && !is_select {
            let name = supply.variable_name("isw", unit);
            let kind = match (unit.has_wide_integers, form) {
                (false, _) => "",
                (true, Form::F77) => "*8",
                (true, Form::F90) => "(selected_int_kind(18))",
            };
            let declaration = unit.add_text(format!("integer{kind} {name}"));
            unit.declare(Section::Declarations, Statement::Other(declaration), origin);
            plan.selectors.insert(*switch, unit.add_text(name));
        }
    }
}

fn cases_at(unit: &Unit, arm: usize) -> &[CaseValue] {
    if let Statement::Case(list) = unit.nodes[arm].statement { unit.cases(list) } else { &[] }
}

fn are_disjoint_constants(values: &[CaseValue]) -> bool {
    let range = |value: &CaseValue| {
        if let CaseValue::Range { low, high } = *value { Some((low, high)) } else { None }
    };
    let Some(mut ranges) = values.iter().map(range).collect::<Option<Vec<_>>>() else {
        return false;
    };
    ranges.sort_unstable();
    let is_default_kind = |&(low, high): &(i64, i64)| {
        [low, high].iter().all(|end| end.unsigned_abs() <= i32::MAX as u64)
    };
    ranges.iter().all(is_default_kind) && ranges.windows(2).all(|pair| pair[0].1 < pair[1].0)
}

/// The list in a `case (...)`.
pub fn case_list(values: &[CaseValue]) -> Vec<u8> {
    let word = |value: &CaseValue| match *value {
        CaseValue::Range { low, high } if low < high => Some(format!("{low}:{high}")),
        CaseValue::Range { low, .. } => Some(low.to_string()),
        CaseValue::Expression(_) => None,
    };
    values.iter().filter_map(word).collect::<Vec<_>>().join(", ").into_bytes()
}

/// The condition that `selector` has one of `values`.
pub fn case_condition(unit: &Unit, selector: &[u8], values: &[CaseValue], form: Form) -> Vec<u8> {
    let [equal, at_least, at_most] =
        if form == Form::F77 { [".eq.", ".ge.", ".le."] } else { ["==", ">=", "<="] };
    let mut condition = Vec::with_capacity(64);
    let mut compare = |joint: &str, operator: &str, operand: &[u8]| {
        let joint = if condition.is_empty() { "" } else { joint };
        for part in [joint.as_bytes(), selector, b" ", operator.as_bytes(), b" ", operand] {
            condition.extend_from_slice(part);
        }
    };
    for value in values {
        match *value {
            CaseValue::Expression(text) => compare(" .or. ", equal, unit.text(text)),
            CaseValue::Range { low, high } if low == high => {
                compare(" .or. ", equal, &literal(low))
            }
            CaseValue::Range { low, high } => {
                compare(" .or. ", at_least, &literal(low));
                compare(" .and. ", at_most, &literal(high));
            }
        }
    }
    condition
}

fn literal(value: i64) -> Vec<u8> {
    let kind = if value.unsigned_abs() > i32::MAX as u64 { "_8" } else { "" };
    format!("{value}{kind}").into_bytes()
}
