//! `switch`, `case` and `default`.

use super::frames::{Cases, Kind};
use super::keyword::Keyword;
use super::shape::Block;
use super::text::Until;
use super::{Dialect, Parser, opener_length};
use crate::flow::{CaseValue, Statement, Text};
use crate::macros::eval::{Arithmetic, evaluate};
use crate::source::Origin;

impl Parser<'_, '_> {
    pub(super) fn read_switch(&mut self, at: Origin) {
        let value = self.read_condition("switch", at);
        self.place_hoists();
        self.unit.push(Statement::Switch(value), at);
        self.skip_gap(false);
        self.line_has_code = true;
        let (brace, length) = (self.reader.origin(), opener_length(self.reader.rest()));
        if length == 0 {
            // Nothing shows where the cases end, so any further message would be a guess.
            self.sources.fatal(at, "the cases of a `switch` must be in braces");
        }
        self.reader.advance(length);
        self.push_frame(Kind::Switch(Box::default()), brace);
    }

    #[inline]
    pub(super) fn expect_case_begun(&mut self, at: Origin) {
        if let Some(Kind::Switch(cases)) = self.top()
            && !cases.has_begun
        {
            cases.has_begun = true;
            self.sources.error(at, "a `case` or `default` must come first in a `switch`");
        }
    }

    pub(super) fn read_case(&mut self, keyword: Keyword, length: usize, at: Origin) {
        let takes_cases = |kind: &Kind| {
            matches!(kind, Kind::Switch(_) | Kind::Native { block: Block::Select, .. })
        };
        let is_placed_well = self.unwind_to(takes_cases, "the next case");
        if matches!(self.top(), Some(Kind::Native { .. })) && keyword == Keyword::Case {
            return self.read_fortran(at);
        }
        self.reader.advance(length);
        let values = if keyword == Keyword::Case { self.read_case_values() } else { Vec::new() };
        let has_colon = self.next_byte() == Some(b':');
        self.reader.advance(usize::from(has_colon));
        let word = if keyword == Keyword::Case { "case" } else { "default" };
        let sources = self.sources;
        let Some(Kind::Switch(cases)) = self.top().filter(|_| is_placed_well) else {
            return sources.error(at, format!("this `{word}` is not inside a `switch`"));
        };
        cases.has_begun = true;
        if !has_colon {
            sources.error(at, format!("this `{word}` needs a `:`"));
        } else if keyword == Keyword::Default && std::mem::replace(&mut cases.has_default, true) {
            sources.error(at, "this `switch` has a `default` already");
        }
        let statement = if keyword == Keyword::Case {
            Statement::Case(self.unit.add_cases(values))
        } else {
            Statement::Default
        };
        self.unit.push(statement, at);
    }

    fn read_case_values(&mut self) -> Vec<CaseValue> {
        let mut values = Vec::new();
        loop {
            self.next_byte();
            let at = self.reader.origin();
            let text = self.read_text(Until::CaseValueEnd, at);
            if text.is_empty() {
                self.sources.error(at, "a value is missing from this `case`");
            } else if !std::mem::take(&mut self.hoists).is_empty() {
                self.sources
                    .error(at, "a template with statements cannot be the value of a `case`");
            }
            values.push(self.case_value(text, at));
            if self.next_byte() != Some(b',') {
                return values;
            }
            self.reader.advance(1);
            self.skip_gap(false);
            self.line_has_code = true;
        }
    }

    fn case_value(&mut self, text: Text, at: Origin) -> CaseValue {
        let written = self.unit.text(text);
        if self.options.dialect != Dialect::Bell
            && let Some((low, high)) = literal_range(written)
        {
            if let Some(Kind::Switch(cases)) = self.top() {
                cases.literals.push((low, high, at));
            }
            return CaseValue::Range { low, high };
        }
        let is_constant = written.iter().all(|byte| b"0123456789+-*/() ".contains(byte));
        match is_constant.then(|| evaluate(written, Arithmetic::Checked)) {
            Some(Ok(value)) => CaseValue::Range { low: value, high: value },
            _ => CaseValue::Expression(text),
        }
    }

    /// Expressions may overlap, and the first wins. The same literal twice can only be a slip.
    pub(super) fn end_switch(&mut self, Cases { literals, .. }: Cases) {
        let mut order: Vec<usize> = (0..literals.len()).collect();
        order.sort_by_key(|&index| literals[index].0);
        for pair in order.windows(2).filter(|pair| literals[pair[0]].1 >= literals[pair[1]].0) {
            let (value, at) = (literals[pair[1]].0, literals[pair[0].max(pair[1])].2);
            self.sources.error(at, format!("this `switch` has a case for {value} already"));
        }
        self.unit.push(Statement::End, Origin::default());
    }
}

/// `3`, or `1-3`. Descending, as in `4-1`, it is a subtraction.
fn literal_range(text: &[u8]) -> Option<(i64, i64)> {
    let text = str::from_utf8(text).ok()?.replace(' ', "");
    let (low, high) = match text.get(1..)?.find('-') {
        Some(dash) => (&text[..=dash], &text[dash + 2..]),
        None => (&text[..], &text[..]),
    };
    Some((low.parse().ok()?, high.parse().ok()?)).filter(|(low, high)| low <= high)
}
