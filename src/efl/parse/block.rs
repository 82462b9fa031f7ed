//! Sequences of statements: procedures, blocks and bodies. Comments join the tree here.

use super::{List, Parsed, Parser, Problem, Progress};
use crate::efl::syntax::{Action, Body, Located, Part, Statement};
use crate::efl::token::{Keyword, Kind};

/// The grammar of one statement.
type Rule<'t, 'n> = fn(&mut Parser<'t, 'n>) -> Parsed<'t, Action<'t>>;

type Statements<'t> = List<'t, Statement<'t>>;

const END: Kind = Kind::Keyword(Keyword::End);

impl<'t, 'n> Parser<'t, 'n> {
    /// The next procedure, or what comes before it.
    pub fn next_part(mut self, progress: &mut Progress) -> Option<Part<'t>> {
        (self.at, self.next_remark) = (progress.tokens, progress.remarks);
        self.accept(Kind::Newline);
        let mut outside = List::new(2, self.arena);
        self.take_remarks(&mut outside);
        let part = match self.peek() {
            _ if self.sources.is_stopped() => return None,
            Kind::End if outside.is_empty() => return None,
            _ if outside.is_empty() && self.starts_heading() => self.procedure(),
            _ => self.outside(outside),
        };
        let is_finished = self.kind_at(self.past(self.at, Kind::Newline)) == Kind::End
            && self.next_remark == self.remarks.asides.len();
        *progress = Progress { tokens: self.at, remarks: self.next_remark, is_finished };
        let is_outside = matches!(part, Part::Outside(_));
        Some(if self.last_fault.is_some() { Part::Broken { is_outside } } else { part })
    }

    #[inline(always)]
    fn starts_heading(&self) -> bool {
        self.block_data_keyword().is_some()
            || self.starts_declaration() && self.has_heading_keyword()
    }

    fn has_heading_keyword(&self) -> bool {
        let mut line = self.tokens[self.at..].iter().map(|token| token.kind).take_while(|kind| {
            !matches!(kind, Kind::Newline | Kind::Semicolon | Kind::LeftBrace | Kind::Comma)
        });
        line.any(|kind| matches!(kind, Kind::Keyword(word) if word.starts_heading()))
    }

    fn outside(&mut self, mut all: Statements<'t>) -> Part<'t> {
        while self.peek() != Kind::End && !self.starts_heading() && !self.sources.is_stopped() {
            let is_allowed = self.starts_declaration()
                || matches!(self.peek(), Kind::Options(_) | Kind::Escape(_) | Kind::Semicolon);
            if !is_allowed {
                let message = "this stands outside any procedure; is `procedure` missing?";
                self.report(self.fault(Problem::Other(message)));
                self.skip_to_heading();
                break;
            }
            self.listed_statement(Self::statement, &mut all);
            self.accept(Kind::Newline);
            self.take_remarks(&mut all);
        }
        Part::Outside(all.finish())
    }

    fn skip_to_heading(&mut self) {
        while self.peek() != Kind::End && !self.starts_heading() {
            while self.peek() != Kind::End && !self.accept(Kind::Newline) {
                self.advance();
            }
        }
    }

    fn procedure(&mut self) -> Part<'t> {
        let start = self.at;
        let mut first = List::new(1, self.arena);
        self.listed_statement(Self::statement, &mut first);
        let body = loop {
            let body = self.statements(Self::statement, 16);
            if self.peek() != Kind::RightBrace || self.sources.is_stopped() {
                break body;
            }
            self.report_unless_cascade(self.fault(Problem::Other("this `}` closes nothing")));
            self.advance();
        };
        let end = self.origin();
        if !self.accept(END) {
            let fault = self.fault_at(start, Problem::Other("this procedure has no `end`"));
            self.report_unless_cascade(fault);
        }
        match *first.finish() {
            [Located { it: Action::Heading(heading), .. }] => {
                Part::Procedure { heading, body, end }
            }
            _ => Part::Broken { is_outside: false },
        }
    }

    pub(super) fn braces(&mut self, rule: Rule<'t, 'n>) -> Parsed<'t, &'t [Statement<'t>]> {
        let start = self.at;
        self.expect(Kind::LeftBrace)?;
        let statements = self.nested(start, |this| Ok(this.statements(rule, 4)))?;
        if !self.accept(Kind::RightBrace) {
            let fault = self.fault_at(start, Problem::Other("this `{` is never closed"));
            self.report_unless_cascade(fault);
        }
        Ok(statements)
    }

    /// Statements up to a `}`, an `end` or the next procedure.
    fn statements(&mut self, rule: Rule<'t, 'n>, usual_count: usize) -> &'t [Statement<'t>] {
        let mut all = List::new(usual_count, self.arena);
        loop {
            self.accept(Kind::Newline);
            self.take_remarks(&mut all);
            if matches!(self.peek(), Kind::RightBrace | END | Kind::End)
                || self.starts_heading()
                || self.sources.is_stopped()
            {
                return all.finish();
            }
            self.listed_statement(rule, &mut all);
        }
    }

    /// Adds one statement to `all`, and steps over its terminator.
    #[inline(always)]
    fn listed_statement(&mut self, rule: Rule<'t, 'n>, all: &mut Statements<'t>) {
        let (start, origin) = (self.at, self.origin());
        let parsed = rule(self).and_then(|it| {
            all.push(Located { it, origin });
            match it {
                Action::Label(_) | Action::Case(_) | Action::Default => Ok(()),
                _ => self.terminator(),
            }
        });
        if let Err(fault) = parsed {
            self.recover(start, fault);
        }
    }

    #[inline(always)]
    fn terminator(&mut self) -> Parsed<'t, ()> {
        if matches!(self.peek(), Kind::Newline | Kind::RightBrace | Kind::End)
            || self.accept(Kind::Semicolon)
        {
            return Ok(());
        }
        match (self.kind_at(self.at.saturating_sub(1)), self.peek()) {
            (Kind::RightBrace, _) => Ok(()),
            (Kind::Newline, _) if self.last_fault.is_some() => Ok(()),
            (_, Kind::Increment | Kind::Decrement) => {
                Err(self.fault(Problem::Other("`++` and `--` go before their operand")))
            }
            _ => Err(self.fault(Problem::Expected("the end of the statement"))),
        }
    }

    /// The statement that another governs. It may start on the next line.
    pub(super) fn body(&mut self) -> Parsed<'t, Body<'t>> {
        let mut all = List::new(1, self.arena);
        let is_on_own_line = self.peek() == Kind::Newline;
        loop {
            self.accept(Kind::Newline);
            self.take_remarks(&mut all);
            let (start, origin) = (self.at, self.origin());
            let it = self.nested(start, Self::statement)?;
            if matches!(it, Action::Declare(_) | Action::Heading(_) | Action::Options(_)) {
                return Err(self.fault_at(start, Problem::Expected("an executable statement")));
            }
            all.push(Located { it, origin });
            if !matches!(it, Action::Label(_)) {
                break;
            }
        }
        if is_on_own_line && self.peek() == Kind::Newline {
            self.take_remarks(&mut all);
        }
        Ok(all.finish())
    }

    /// Steps up to `word` if it comes next, on this line or another, to continue the statement whose `body` was just read.
    pub(super) fn is_continued_by(&mut self, word: Keyword, body: &mut Body<'t>) -> bool {
        let next = self.past(self.past(self.at, Kind::Semicolon), Kind::Newline);
        if self.kind_at(next) != Kind::Keyword(word) {
            return false;
        }
        self.at = next;
        if self.has_remark() {
            let mut longer = List::new(body.len() + 1, self.arena);
            body.iter().for_each(|&statement| longer.push(statement));
            self.take_remarks(&mut longer);
            *body = longer.finish();
        }
        true
    }

    #[inline(always)]
    fn has_remark(&self) -> bool {
        self.remarks.asides.get(self.next_remark).is_some_and(|aside| aside.position <= self.at)
    }

    /// Moves the comments and blank lines that come before the next token into the tree.
    #[inline(always)]
    fn take_remarks(&mut self, all: &mut Statements<'t>) {
        while self.has_remark() {
            self.take_remark(all);
        }
    }

    fn take_remark(&mut self, all: &mut Statements<'t>) {
        let aside = &self.remarks.asides[self.next_remark];
        let it = Action::Remark(self.keep(self.remarks.get(aside)));
        all.push(Located { it, origin: aside.origin });
        self.next_remark += 1;
    }
}
