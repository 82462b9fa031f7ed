//! `select`: a `Switch` if it has a value, and otherwise a chain of `If`s.
//!
//! `ifany` becomes a test after the whole choice, of a flag that each arm sets last. Set first, it could be changed by
//! whatever the arm runs.

use foldhash::HashMap;

use super::Frame;
use super::keyword::{OwnKeyword, own_keyword};
use super::text::List;
use crate::flow::{CaseValue, Statement, Text};
use crate::fortran::Form;
use crate::ratfor::Parser;
use crate::ratfor::frames::Kind;
use crate::ratfor::keyword::Keyword;
use crate::source::Origin;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Part {
    #[default]
    Start,
    When,
    IfAny,
    Else,
}

#[derive(Default)]
pub struct Select {
    part: Part,
    /// The node of the `Switch`, if there is a value.
    switch: Option<usize>,
    /// How many constructs are open.
    depth: usize,
    /// The nodes of the `Case`s, and those after each arm's statement.
    cases: Vec<usize>,
    arm_ends: Vec<usize>,
    /// The arm of each constant.
    constants: HashMap<i64, usize>,
    /// Set if an expression follows an earlier arm's constant, and yet must be compared before it.
    is_out_of_order: bool,
}

impl Select {
    pub fn last_word(&self) -> &'static str {
        match self.part {
            Part::Start | Part::When => "when",
            Part::IfAny => "ifany",
            Part::Else => "else",
        }
    }
}

impl Parser<'_, '_> {
    pub(super) fn read_select(&mut self, at: Origin) {
        self.begin_code();
        self.skip_joints();
        let mut select = Box::<Select>::default();
        if self.next_byte() == Some(b'(') {
            let value = self.read_list(List::Values, "select", at);
            self.place_hoists();
            let value = self.copy_to_integer(value, at);
            (select.switch, select.depth) = (Some(self.unit.nodes().len()), 1);
            self.unit.push(Statement::Switch(value), at);
        }
        self.skip_terminator();
        self.skip_gap(true);
        if self.reader.rest().starts_with(b"{") {
            self.sources.fatal(self.reader.origin(), "the arms of a `select` take no braces");
        } else if self.continue_select(select) {
            self.complete_frames();
        }
    }

    /// Fixed form always copies the value to an integer, but `select case` would refuse a real.
    pub(super) fn copy_to_integer(&mut self, value: Text, at: Origin) -> Text {
        let text = self.unit.text(value);
        let is_integer = self.swt.unit.types.is_surely_integer(text);
        if is_integer || (self.form == Form::F77 && !self.unit.has_wide_integers) {
            return value;
        }
        let text = text.to_vec();
        let name = match self.unit.has_wide_integers {
            true => self.scratch("wide_choice", "integer(selected_int_kind(18))"),
            false => self.scratch("choice", "integer"),
        };
        let copy = self.assignment(&name, text);
        self.unit.push(copy, at);
        self.unit.add_text(&*name)
    }

    /// Begins the next part, or ends the `select` and returns true.
    pub(super) fn continue_select(&mut self, mut select: Box<Select>) -> bool {
        let last = self.unit.nodes().last().map(|node| node.statement);
        if select.part == Part::When
            && !matches!(last, Some(Statement::Break(_) | Statement::Next(_)))
        {
            select.arm_ends.push(self.unit.nodes().len());
        }
        let next = self.peek_part(select.part);
        let is_choosing = matches!(select.part, Part::Start | Part::When);
        let Some((part, length)) = next else {
            self.end_choice(&mut select, is_choosing);
            return true;
        };
        let at = self.reader.origin();
        self.release_comments();
        self.line_has_code = true;
        self.reader.advance(length);
        match part {
            Part::When if select.switch.is_some() => self.read_when_values(&mut select, at),
            Part::When => self.read_when_conditions(&mut select, at),
            Part::IfAny => self.begin_ifany(&mut select, at),
            _ if is_choosing => self.begin_default(&mut select, at),
            _ => self.unit.push(Statement::Else, at),
        }
        if part == Part::Else && is_choosing {
            self.compare_expressions_first(&select);
        }
        select.part = part;
        self.push_frame(Kind::Swt(Frame::Select(select)), at);
        false
    }

    /// The part that comes next, if it may follow `last`, and the length of its keyword.
    fn peek_part(&mut self, last: Part) -> Option<(Part, usize)> {
        if last == Part::Else {
            return None;
        } else if let Some((Keyword::Else, length)) = self.peek_keyword(b'e') {
            return Some((Part::Else, length));
        }
        match own_keyword(self.reader.rest()).filter(|_| last != Part::IfAny)? {
            (OwnKeyword::When, length) => Some((Part::When, length)),
            (OwnKeyword::IfAny, length) => Some((Part::IfAny, length)),
            _ => None,
        }
    }

    fn read_when_conditions(&mut self, select: &mut Select, at: Origin) {
        let condition = self.read_list(List::Conditions, "when", at);
        if select.depth > 0 && self.hoists.is_empty() {
            return self.unit.push(Statement::ElseIf(condition), at);
        } else if select.depth > 0 {
            self.unit.push(Statement::Else, at);
        }
        self.place_hoists();
        self.unit.push(Statement::If(condition), at);
        select.depth += 1;
    }

    fn read_when_values(&mut self, select: &mut Select, at: Origin) {
        let (mut values, follows_constant) = (Vec::new(), !select.constants.is_empty());
        for text in self.read_values("when", at) {
            let Ok(constant) = String::from_utf8_lossy(&text).replace(' ', "").parse() else {
                select.is_out_of_order |= follows_constant;
                values.push(CaseValue::Expression(self.unit.add_text(text)));
                continue;
            };
            match select.constants.insert(constant, select.cases.len()) {
                None => values.push(CaseValue::Range { low: constant, high: constant }),
                // On the Prime a program might name a character twice, with and without its top bit.
                Some(arm) if arm == select.cases.len() => {
                    self.sources.warning(at, format!("this `when` has {constant} twice"))
                }
                Some(_) => self
                    .sources
                    .error(at, format!("this `select` has a `when` for {constant} already")),
            }
        }
        if !std::mem::take(&mut self.hoists).is_empty() {
            self.sources.error(at, "a template with statements cannot be a value after `when`");
        }
        select.cases.push(self.unit.nodes().len());
        let list = self.unit.add_cases(values);
        self.unit.push(Statement::Case(list), at);
    }

    fn begin_default(&mut self, select: &mut Select, at: Origin) {
        if select.depth == 0 {
            let never = self.unit.add_text(".false.");
            self.unit.push(Statement::If(never), at);
            select.depth = 1;
        }
        self.unit
            .push(if select.switch.is_some() { Statement::Default } else { Statement::Else }, at);
    }

    fn begin_ifany(&mut self, select: &mut Select, at: Origin) {
        let flag = self.scratch("matched", "logical");
        let (set, clear) = (self.assignment(&flag, ".true."), self.assignment(&flag, ".false."));
        select.arm_ends.iter().for_each(|&end| self.insert(end, [set], at));
        self.begin_default(select, at);
        self.unit.push(clear, at);
        self.end_choice(select, true);
        let flag = self.unit.add_text(&*flag);
        self.unit.push(Statement::If(flag), at);
        select.depth = 1;
    }

    fn end_choice(&mut self, select: &mut Select, has_new_cases: bool) {
        (0..select.depth).for_each(|_| self.unit.push(Statement::End, Origin::default()));
        if has_new_cases {
            self.compare_expressions_first(select);
        }
    }

    /// Puts a switch before the real one, which tries the values in the right order and yields the number of an arm.
    fn compare_expressions_first(&mut self, select: &Select) {
        let Some(switch) = select.switch.filter(|_| select.is_out_of_order) else { return };
        let arm = self.scratch("arm", "integer");
        let by_arm = Statement::Switch(self.unit.add_text(&*arm));
        let origin = self.unit.nodes()[switch].origin;
        let mut early =
            vec![std::mem::replace(&mut self.unit.nodes_mut()[switch].statement, by_arm)];
        let mut late = Vec::new();
        for (number, &case) in (1..).zip(&select.cases) {
            let Statement::Case(list) = self.unit.nodes()[case].statement else { continue };
            let is_expression = |value: &&CaseValue| matches!(value, CaseValue::Expression(_));
            let (expressions, constants): (Vec<_>, Vec<_>) =
                self.unit.cases(list).iter().partition(is_expression);
            let choose = self.assignment(&arm, number.to_string());
            for (values, arms) in [(expressions, &mut early), (constants, &mut late)] {
                if !values.is_empty() {
                    arms.extend([Statement::Case(self.unit.add_cases(values)), choose]);
                }
            }
            self.unit.nodes_mut()[case].statement = self.numbered_case(number);
        }
        late.extend([Statement::Default, self.assignment(&arm, "0"), Statement::End]);
        self.insert(switch, early.into_iter().chain(late), origin);
    }

    pub(super) fn read_stray_arm(&mut self, keyword: OwnKeyword, at: Origin) {
        let word = if keyword == OwnKeyword::When { "when" } else { "ifany" };
        let advice = "an arm of several statements needs braces, and `else` comes last";
        self.sources.error(at, format!("this `{word}` has no `select`; {advice}"));
        if keyword == OwnKeyword::When {
            self.read_list(List::Conditions, word, at);
            self.hoists.clear();
        }
        // The arms that follow are taken as its own, so that they are not reported too.
        let select = Box::new(Select { part: Part::When, ..Select::default() });
        self.push_frame(Kind::Swt(Frame::Select(select)), at);
    }
}
