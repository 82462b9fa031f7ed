//! Ratfor's `if` and loops.

use std::mem;

use super::Parser;
use super::frames::{Clause, Frame, Kind};
use super::keyword::Keyword;
use super::text::Until;
use crate::flow::{Statement, Text};
use crate::fortran::{is_name_byte, outside_literals};
use crate::macros::Placeholder;
use crate::macros::syntax::blanks_length;
use crate::source::Origin;

impl Parser<'_, '_> {
    pub(super) fn read_control(&mut self, keyword: Keyword, length: usize, at: Origin) {
        match keyword {
            Keyword::Else | Keyword::ElseIf => return self.read_native_else(keyword, length, at),
            Keyword::Case | Keyword::Default => return self.read_case(keyword, length, at),
            Keyword::String => return self.read_string_declaration(length, at),
            Keyword::Return => return self.read_return(length, at),
            _ => self.reader.advance(length),
        }
        self.begin_code();
        match keyword {
            Keyword::If => self.read_if(at, false),
            Keyword::Switch => self.read_switch(at),
            Keyword::Do => self.read_do(at),
            Keyword::While => self.read_while(Kind::While, at),
            Keyword::For => self.read_for(at),
            Keyword::Repeat => self.open_loop(Statement::Loop, Kind::Repeat, at),
            Keyword::Break => self.read_exit("break", Statement::Break, at),
            Keyword::Next => self.read_exit("next", Statement::Next, at),
            _ => {
                self.sources.error(
                    at,
                    "this `until` has no `repeat`; a body of several statements needs braces",
                );
                self.read_condition("until", at);
                self.complete_statement();
            }
        }
    }

    /// Reads `(text)`, and returns the text.
    pub(super) fn read_condition(&mut self, keyword: &str, at: Origin) -> Text {
        let Some(open) = self.read_opening_parenthesis(keyword, at) else { return Text::default() };
        let text = self.read_text(Until::ClosingParenthesis, open);
        if self.reader.rest().starts_with(b")") {
            self.reader.advance(1);
            if text.is_empty() {
                self.sources.error(open, format!("the parentheses after `{keyword}` are empty"));
            }
        } else {
            self.broken_heading = Some(at);
        }
        text
    }

    fn read_opening_parenthesis(&mut self, keyword: &str, at: Origin) -> Option<Origin> {
        if self.next_byte() != Some(b'(') {
            self.skip_gap(false);
            self.line_has_code = true;
        }
        let open = self.reader.origin();
        if self.next_byte() != Some(b'(') {
            self.sources.error(at, format!("`{keyword}` must be followed by `(`"));
            self.read_text(Until::BodyStart, at);
            self.hoists.clear();
            self.broken_heading = Some(at);
            return None;
        }
        self.reader.advance(1);
        Some(open)
    }

    /// With `continues`, the `if` comes straight after an `else`, whose frame is on top.
    fn read_if(&mut self, at: Origin, continues: bool) {
        let condition = self.read_condition("if", at);
        let (is_block, is_arithmetic) = (self.read_then(), self.is_at_label_list());
        if continues && self.hoists.is_empty() && !is_block && !is_arithmetic {
            self.frames.pop();
            self.unit.push(Statement::ElseIf(condition), at);
            return self.push_frame(Kind::If, at);
        } else if continues {
            self.unit.push(Statement::Else, at);
            // A chain is no nesting, so one frame stands for all its `else`s.
            if let [.., Frame { kind: Kind::Else(depth), .. }, _] = &mut self.frames[..] {
                *depth += 1;
                self.frames.pop();
            }
        }
        self.place_hoists();
        if is_arithmetic {
            let labels = self.read_text(Until::StatementEnd, at);
            self.push_action(
                [b"if (", self.unit.text(condition), b") ", self.unit.text(labels)].concat(),
                at,
            );
            return self.complete_statement();
        }
        self.unit.push(Statement::If(condition), at);
        self.push_frame(
            if is_block { Kind::BlockIf { depth: 1, has_else: false } } else { Kind::If },
            at,
        );
    }

    /// Whether the `10, 20, 30` of an arithmetic `if` comes next.
    #[inline]
    fn is_at_label_list(&mut self) -> bool {
        self.next_byte();
        let rest = self.reader.rest();
        let digits = || rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let label = Placeholder::read(rest).map_or_else(digits, |(_, length)| length);
        label > 0 && rest[label + blanks_length(&rest[label..])..].starts_with(b",")
    }

    /// Takes the `else` of the `if` on top, if one comes next.
    pub(super) fn read_else(&mut self) -> bool {
        let Some((keyword @ (Keyword::Else | Keyword::ElseIf), length)) = self.peek_keyword(b'e')
        else {
            return false;
        };
        let at = self.reader.origin();
        if self.is_native_else(length, at) {
            return false;
        }
        self.release_comments();
        self.line_has_code = true;
        self.frames.pop();
        self.push_frame(Kind::Else(1), at);
        if self.read_else_words(keyword, length) {
            self.read_if(at, true)
        } else {
            self.unit.push(Statement::Else, at)
        }
        true
    }

    /// Reads `else`, `else if` or `elseif`, and says whether there was an `if`.
    pub(super) fn read_else_words(&mut self, keyword: Keyword, length: usize) -> bool {
        self.reader.advance(length);
        self.next_byte();
        match self.keyword() {
            Some((Keyword::If, length)) if keyword == Keyword::Else => self.reader.advance(length),
            _ => return keyword == Keyword::ElseIf,
        }
        true
    }

    fn open_loop(&mut self, statement: Statement, kind: Kind, at: Origin) {
        self.loops.push(self.unit.open(statement, at));
        self.push_frame(kind, at);
    }

    /// Opens a loop that tests `condition` before each pass, after any template statements that it needs.
    fn open_tested_loop(&mut self, condition: Text, kind: Kind, at: Origin) {
        if self.hoists.is_empty() {
            return self.open_loop(
                if condition.is_empty() { Statement::Loop } else { Statement::While(condition) },
                kind,
                at,
            );
        }
        let opened = self.unit.open(Statement::Loop, at);
        self.place_hoists();
        let failure = self.unit.negated(condition);
        self.unit.break_if(failure, opened, at);
        self.loops.push(opened);
        self.push_frame(kind, at);
    }

    fn read_while(&mut self, kind: Kind, at: Origin) {
        let condition = self.read_condition("while", at);
        self.open_tested_loop(condition, kind, at);
    }

    fn read_do(&mut self, at: Origin) {
        let is_labelled = self.next_byte().is_some_and(|next| next.is_ascii_digit())
            || matches!(Placeholder::read(self.reader.rest()), Some((Placeholder::Label(_), _)));
        let kind = is_labelled
            .then(|| self.read_label_number(at))
            .flatten()
            .map_or(Kind::Do, Kind::LabelledDo);
        if is_labelled && self.next_byte() == Some(b',') {
            self.reader.advance(1);
        }
        self.next_byte();
        if let Some((Keyword::While, length)) = self.keyword() {
            self.reader.advance(length);
            self.read_while(kind, at);
        } else {
            let limits = self.read_text(Until::BodyStart, at);
            if limits.is_empty() {
                self.sources.error(at, "`do` needs limits, as in `do i = 1, n`; for a loop without them write `repeat`");
            }
            self.place_hoists();
            self.open_loop(Statement::Do(limits), kind, at);
        }
        self.skip_semicolon();
    }

    fn read_for(&mut self, at: Origin) {
        let [first, condition, step] = self.read_clauses(at).unwrap_or_else(|| {
            self.broken_heading = Some(at);
            Default::default()
        });
        self.place_clause(first);
        self.hoists = condition.hoists;
        self.open_tested_loop(condition.text, Kind::For(Box::new(step)), at);
    }

    fn read_clauses(&mut self, at: Origin) -> Option<[Clause; 3]> {
        let open = self.read_opening_parenthesis("for", at)?;
        let mut clauses: [Clause; 3] = Default::default();
        for (clause, (until, ender)) in clauses.iter_mut().zip([
            (Until::ClauseEnd, b';'),
            (Until::TestEnd, b';'),
            (Until::ClauseEnd, b')'),
        ]) {
            self.next_byte();
            let start = self.reader.origin();
            *clause = if self.is_swt() && until == Until::ClauseEnd {
                self.set_clause_aside(open)
            } else {
                let text = self.read_text(until, open);
                Clause { text, at: start, hoists: mem::take(&mut self.hoists) }
            };
            let found =
                self.reader.rest().first().copied().filter(|found| b";)".contains(found))?;
            self.reader.advance(1);
            if found == b';' && ender == b')' && self.next_byte() == Some(b')') {
                self.reader.advance(1);
            } else if found != ender {
                self.sources.error(
                    open,
                    "`for` takes three clauses, as in `for (i = 1; i <= n; i = i + 1)`",
                );
                if found == b';' {
                    self.skip_line();
                }
                return None;
            }
        }
        Some(clauses)
    }

    fn place_clause(&mut self, clause: Clause) {
        self.hoists = clause.hoists;
        self.place_hoists();
        if !clause.text.is_empty() {
            self.unit.push(Statement::Action(clause.text), clause.at);
        }
    }

    pub(super) fn end_for(&mut self, step: Clause) {
        if !step.text.is_empty() || !step.hoists.is_empty() {
            self.unit.push(Statement::Step, Origin::default());
            self.place_clause(step);
        }
        self.unit.push(Statement::End, Origin::default());
    }

    /// Takes the `until` of the `repeat` on top, if one comes next.
    pub(super) fn read_until(&mut self) {
        let (Some((Keyword::Until, length)), Some(&repeat)) =
            (self.peek_keyword(b'u'), self.loops.last())
        else {
            return;
        };
        let at = self.reader.origin();
        self.release_comments();
        self.line_has_code = true;
        self.reader.advance(length);
        let condition = self.read_condition("until", at);
        self.unit.push(Statement::Step, Origin::default());
        self.place_hoists();
        self.unit.break_if(condition, repeat, at);
        self.skip_terminator();
    }

    /// `if (c) x = y else z = 1` would reach Fortran as one statement, where blanks may not even separate names.
    #[inline]
    pub(super) fn expect_no_stray_keyword(&mut self, text: Text, at: Origin) {
        let words: &[&str] = match self.top() {
            Some(Kind::If) => &["else"],
            Some(Kind::Repeat) => &["until"],
            Some(Kind::Swt(_)) => &["when", "ifany", "else"],
            _ => return,
        };
        if let Some(word) =
            words.iter().find(|it| follows_operand(self.unit.text(text), it.as_bytes()))
        {
            self.sources.error(at, format!("a `;` or a new line must come before `{word}`"));
        }
    }
}

/// Whether `word` stands, after a blank, where an operator should.
fn follows_operand(text: &[u8], word: &[u8]) -> bool {
    let is_at = |blank: usize| {
        text[blank + 1..]
            .strip_prefix(word)
            .is_some_and(|after| after.first().is_none_or(|&next| !is_name_byte(next)))
            && text[..blank]
                .trim_ascii_end()
                .last()
                .is_some_and(|&last| is_name_byte(last) || b")'\"".contains(&last))
            && !text[..blank].eq_ignore_ascii_case(b"call")
    };
    text.windows(2).fold(false, |found, pair| found | ((pair[0] == b' ') & (pair[1] == word[0])))
        && outside_literals(text).any(|at| text[at] == b' ' && is_at(at))
}
