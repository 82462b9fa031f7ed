//! `&&` and `||`. Fortran may evaluate operands in any order, so each gets a statement of its own:
//!
//! ```text
//! a && b || c      t = a;  if (t) t = b;  if (.not. t) t = c
//! ```
//!
//! A condition in which the order cannot matter keeps Fortran's own operators.

use std::mem;

use foldhash::HashSet;
use memchr::memmem;

use super::text::{last_name, on_one_line};
use super::types::Types;
use crate::flow::{Statement, Text};
use crate::fortran::{
    closing_parenthesis, is_name_byte, literal_length, outside_literals, skip_space,
};
use crate::ratfor::Parser;
use crate::ratfor::hoists::Prelude;
use crate::source::Origin;

/// A longer condition is not searched for a reason to keep it whole.
const LONGEST_PLAIN: usize = 1000;
const MISPLACED: &str = "`&&` and `||` cannot be inside an operand of `&`, `|` or a comparison, \
                         nor in an argument";

/// What is done with the variable that holds the outcome so far.
enum Step<'a> {
    Evaluate(&'a [u8]),
    Negate,
    IfTrue,
    IfFalse,
    End,
}

/// A pair of parentheses that holds one of these operators, or the whole condition.
#[derive(Default)]
struct Group {
    is_negated: bool,
    is_after_and: bool,
    is_after_or: bool,
}

impl Parser<'_, '_> {
    /// Returns what is left to test after the statements that this adds to `self.hoists`.
    pub(super) fn lower_short_circuits(&mut self, text: Text, at: Origin) -> Text {
        let calls_before = mem::take(&mut self.swt.short_circuits);
        let code = on_one_line(self.unit.text(text));
        let steps = match plan(&code) {
            Ok(steps) => steps,
            Err(fault) => {
                self.sources.error(at, fault);
                return text;
            }
        };
        if self.hoists.is_empty() && is_harmless(&code, &self.swt.unit.types) {
            return self.unit.add_text(with_plain_operators(self.unit.text(text)));
        }
        let calls = mem::take(&mut self.hoists);
        let written = self.unit.text(text).to_vec();
        for line in written.split(|&byte| byte == b'\n') {
            if let Some(mark) = memchr::memchr(b'\r', line) {
                let comment = Statement::Comment(self.unit.add_text(&line[mark + 1..]));
                self.hoists.push(Prelude::Statement(comment, at));
            }
        }
        self.add_steps(&steps, calls, &calls_before, at)
    }

    fn add_steps(
        &mut self,
        steps: &[Step],
        calls: Vec<Prelude>,
        calls_before: &[usize],
        at: Origin,
    ) -> Text {
        let name = self.scratch("holds", "logical");
        let (holds, fails) = (self.unit.add_text(&*name), format!(".not. {name}"));
        let (mut calls, mut ends) = (calls.into_iter().enumerate().peekable(), calls_before.iter());
        for step in steps {
            let statement = match step {
                Step::Evaluate(operand) => {
                    let end = ends.next().copied().unwrap_or(usize::MAX);
                    while let Some((_, call)) = calls.next_if(|(index, _)| *index < end) {
                        self.hoists.push(call);
                    }
                    self.assignment(&name, operand)
                }
                Step::Negate => self.assignment(&name, &fails),
                Step::IfTrue => Statement::If(holds),
                Step::IfFalse => Statement::If(self.unit.add_text(&fails)),
                Step::End => Statement::End,
            };
            self.hoists.push(Prelude::Statement(statement, at));
        }
        holds
    }
}

fn plan(code: &[u8]) -> Result<Vec<Step<'_>>, &'static str> {
    let starts = group_starts(code);
    let (mut steps, mut groups, mut at) = (Vec::new(), vec![Group::default()], 0);
    loop {
        let (is_negated, start) = skip_negations(code, at);
        if starts.contains(&start) {
            groups.push(Group { is_negated, ..Group::default() });
            at = start + 1;
            continue;
        }
        let is_after_and = groups.last().is_some_and(|group| group.is_after_and);
        let end = operand_end(code, at, &starts, is_after_and)?;
        steps.push(Step::Evaluate(code[at..end].trim_ascii()));
        let mut rest = &code[end..];
        while let Some(after) = rest.strip_prefix(b")") {
            groups.pop().unwrap_or_default().close(&mut steps);
            rest = skip_space(after);
        }
        let group = groups.last_mut().ok_or(MISPLACED)?;
        match rest {
            [b'&', b'&', ..] => group.begin_and(&mut steps),
            [b'|', b'|', ..] => group.begin_or(&mut steps),
            [] => {
                group.close(&mut steps);
                return Ok(steps);
            }
            _ => return Err(MISPLACED),
        }
        at = code.len() - rest.len() + 2;
    }
}

impl Group {
    fn begin_and(&mut self, steps: &mut Vec<Step>) {
        steps.extend(mem::replace(&mut self.is_after_and, true).then_some(Step::End));
        steps.push(Step::IfTrue);
    }

    fn begin_or(&mut self, steps: &mut Vec<Step>) {
        steps.extend(mem::take(&mut self.is_after_and).then_some(Step::End));
        steps.extend(mem::replace(&mut self.is_after_or, true).then_some(Step::End));
        steps.push(Step::IfFalse);
    }

    fn close(&self, steps: &mut Vec<Step>) {
        steps.extend(self.is_after_and.then_some(Step::End));
        steps.extend(self.is_after_or.then_some(Step::End));
        steps.extend(self.is_negated.then_some(Step::Negate));
    }
}

/// The offsets of the parentheses that hold `&&` or `||`, at any depth.
fn group_starts(code: &[u8]) -> HashSet<usize> {
    let (mut starts, mut open) = (HashSet::default(), Vec::new());
    for at in outside_literals(code) {
        let marks_innermost = match code[at] {
            b'(' => {
                open.push(at);
                false
            }
            b')' => open.pop().is_some_and(|start| starts.contains(&start)),
            byte => b"&|".contains(&byte),
        };
        starts.extend(open.last().filter(|_| marks_innermost));
    }
    starts
}

/// Whether an odd number of `.not.` stand at this offset, and the offset after them.
fn skip_negations(code: &[u8], at: usize) -> (bool, usize) {
    let (mut is_negated, mut rest) = (false, skip_space(&code[at..]));
    while let Some(operand) = rest.strip_prefix(b".not.") {
        (is_negated, rest) = (!is_negated, skip_space(operand));
    }
    (is_negated, code.len() - rest.len())
}

/// Where the operand at `start` ends, if none of its own operators binds more loosely than those beside it.
fn operand_end(
    code: &[u8],
    start: usize,
    groups: &HashSet<usize>,
    is_after_and: bool,
) -> Result<usize, &'static str> {
    let (mut at, mut depth, mut has_or) = (start, 0, false);
    while let Some(&byte) = code.get(at) {
        let is_at = |word: &str| depth == 0 && code[at..].starts_with(word.as_bytes());
        has_or |= is_at(".or.");
        match byte {
            _ if [".eqv.", ".neqv.", ".xor.", ","].into_iter().any(is_at) => return Err(MISPLACED),
            b'(' if groups.contains(&at) => return Err(MISPLACED),
            b'(' => depth += 1,
            b')' | b'&' | b'|' if depth == 0 => break,
            b')' => depth -= 1,
            _ => {}
        }
        at += literal_length(code, at).max(1);
    }
    if code[start..at].trim_ascii().is_empty() {
        return Err("an operand is missing from this condition");
    }
    if has_or && (is_after_and || code[at..].starts_with(b"&")) { Err(MISPLACED) } else { Ok(at) }
}

/// Whether evaluating all of a condition can do nothing that its first operand would not. So it has no call, division or
/// power, and only such array elements as that operand has.
fn is_harmless(code: &[u8], types: &Types) -> bool {
    let first = &code[..outside_literals(code).find(|&at| b"&|".contains(&code[at])).unwrap_or(0)];
    let is_known_element = |open: usize| {
        let name = last_name(&code[..open]);
        let (start, close) =
            (code[..open].trim_ascii_end().len() - name.len(), closing_parenthesis(&code[open..]));
        let element = &code[start..=open + close.unwrap_or(0)];
        let is_whole = |at: usize| at == 0 || !is_name_byte(first[at - 1]);
        types.find(name).is_some_and(|facts| facts.is_array)
            && memmem::find_iter(first, element).any(is_whole)
    };
    code.len() <= LONGEST_PLAIN
        && outside_literals(code).all(|at| match code[at..] {
            [b'(', ..] => last_name(&code[..at]).is_empty() || is_known_element(at),
            [b'/', b'=', ..] => true,
            [b'/', ..] | [b'*', b'*', ..] => false,
            _ => true,
        })
}

fn with_plain_operators(text: &[u8]) -> Vec<u8> {
    let (mut plain, mut copied) = (Vec::new(), 0);
    for at in outside_literals(text) {
        if at >= copied && b"&|".contains(&text[at]) {
            plain.extend_from_slice(&text[copied..at]);
            plain.extend_from_slice(if text[at] == b'&' { b".and." } else { b".or." });
            copied = at + 2;
        }
    }
    plain.extend_from_slice(&text[copied..]);
    plain
}
