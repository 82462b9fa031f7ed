//! Executable statements. None of these rules consumes the newline or semicolon that ends it.

use super::{List, Parsed, Parser, Problem, is_statement_end};
use crate::efl::syntax::{Action, Arm, Body, Expression, Label, Located, Loop, Reach, Target};
use crate::efl::token::{Keyword, Kind};

impl<'t> Parser<'t, '_> {
    pub(super) fn statement(&mut self) -> Parsed<'t, Action<'t>> {
        match self.peek() {
            Kind::Name(name) => match self.peek_second() {
                Kind::Assign(_) | Kind::Dot => self.evaluation(),
                Kind::Colon => Ok(self.label(Label::Named(name))),
                _ => self.named_statement(),
            },
            Kind::Semicolon => Ok(Action::Null),
            Kind::LeftBrace => self.braces(Self::statement).map(Action::Block),
            Kind::Escape(text) => Ok(self.one_token(Action::Escape(text))),
            Kind::Options(text) => Ok(self.one_token(Action::Options(text))),
            Kind::Integer(number)
                if !matches!(self.peek_second(), Kind::Operator(_) | Kind::Assign(_)) =>
            {
                Ok(self.label(Label::Numbered(number)))
            }
            _ if self.starts_declaration() => self.declaration(),
            Kind::Keyword(keyword) => self.worded_statement(keyword),
            Kind::RightBrace | Kind::End => Err(self.fault(Problem::Expected("a statement"))),
            _ => self.evaluation(),
        }
    }

    fn label(&mut self, label: Label) -> Action<'t> {
        self.advance();
        self.accept(Kind::Colon);
        Action::Label(label)
    }

    fn evaluation(&mut self) -> Parsed<'t, Action<'t>> {
        self.kept_expression().map(Action::Evaluate)
    }

    /// `stop`, `switch` and `blockdata` are not reserved, so what follows them decides.
    fn named_statement(&mut self) -> Parsed<'t, Action<'t>> {
        let (word, second) = (self.word_at(self.at), self.peek_second());
        if word == b"stop" {
            let has_code = matches!(second, Kind::Integer(_) | Kind::Text(_));
            if has_code || is_statement_end(self.kind_at(self.past_parens(self.at + 1))) {
                self.advance();
                return self.optional_value().map(Action::Stop);
            }
        } else if word == b"switch" && second == Kind::LeftParen {
            let block = self.past(self.past_parens(self.at + 1), Kind::Newline);
            if self.kind_at(block) == Kind::LeftBrace {
                self.advance();
                return self.select();
            }
        } else if let Some(keyword) = self.block_data_keyword() {
            self.at = keyword;
            return self.heading(None, &[]);
        }
        if self.starts_declaration() { self.declaration() } else { self.evaluation() }
    }

    /// The position after the parenthesised text that starts at `position`, if any does.
    fn past_parens(&self, mut position: usize) -> usize {
        let mut open = 0usize;
        loop {
            match self.kind_at(position) {
                Kind::LeftParen => open += 1,
                Kind::Newline | Kind::End => return position,
                _ if open == 0 => return position,
                Kind::RightParen => open -= 1,
                _ => {}
            }
            position += 1;
        }
    }

    /// The position of the last word of `blockdata` or `block data`, if such a heading comes next.
    #[inline(always)]
    pub(super) fn block_data_keyword(&self) -> Option<usize> {
        let may_end_keyword = |position: usize| {
            matches!(self.kind_at(position), Kind::Name(_))
                && matches!(
                    self.kind_at(position + 1),
                    Kind::Name(_) | Kind::Newline | Kind::Semicolon
                )
        };
        if !may_end_keyword(self.at) {
            return None;
        }
        match self.word_at(self.at) {
            b"block" if self.word_at(self.at + 1) == b"data" => {
                Some(self.at + 1).filter(|&last| may_end_keyword(last))
            }
            b"blockdata" => Some(self.at),
            _ => None,
        }
    }

    fn worded_statement(&mut self, keyword: Keyword) -> Parsed<'t, Action<'t>> {
        let start = self.at;
        let refuse = |this: &Self, problem| Err(this.fault_at(start, problem));
        self.advance();
        match keyword {
            Keyword::If => self.if_statement(start),
            Keyword::Select => self.select(),
            Keyword::While => self.while_statement(),
            Keyword::For => self.for_statement(),
            Keyword::Repeat => self.repeat_statement(),
            Keyword::Do => self.do_statement(),
            Keyword::Case => {
                let values = self.commas(Self::expression)?;
                self.expect(Kind::Colon).map(|()| Action::Case(values))
            }
            Keyword::Default => self.expect(Kind::Colon).map(|()| Action::Default),
            Keyword::Break | Keyword::Exit if self.accept(Kind::Keyword(Keyword::Procedure)) => {
                Ok(Action::Return(None))
            }
            Keyword::Break | Keyword::Exit => Ok(Action::Break(self.reach())),
            Keyword::Next => Ok(Action::Next(self.reach())),
            Keyword::Goto => self.goto(),
            Keyword::Go if self.word_at(self.at) == b"to" => {
                self.advance();
                self.goto()
            }
            Keyword::Go => Err(self.fault(Problem::Expected("`to`"))),
            Keyword::Return => self.optional_value().map(Action::Return),
            Keyword::Continue => Ok(Action::Null),
            Keyword::Debug => self.body().map(Action::Debug),
            Keyword::Call if self.accept(Kind::Keyword(Keyword::Exit)) => {
                self.optional_value().map(Action::Stop)
            }
            Keyword::Call => self.kept_expression().map(Action::Call),
            Keyword::Else => refuse(self, Problem::Other("this `else` follows no `if`")),
            Keyword::Until => refuse(self, Problem::Other("this `until` follows no `repeat`")),
            Keyword::Define | Keyword::Include => {
                refuse(self, Problem::Other("`define` and `include` must stand alone on a line"))
            }
            Keyword::End => refuse(self, Problem::Expected("a statement")),
            _ => {
                self.at = start;
                self.evaluation()
            }
        }
    }

    fn optional_value(&mut self) -> Parsed<'t, Option<&'t Expression<'t>>> {
        match self.peek() {
            next if is_statement_end(next) => Ok(None),
            Kind::LeftParen if self.peek_second() == Kind::RightParen => {
                self.at += 2;
                Ok(None)
            }
            _ => self.kept_expression().map(Some),
        }
    }

    /// `keyword` is the position of the `if`, which has been read.
    fn if_statement(&mut self, mut keyword: usize) -> Parsed<'t, Action<'t>> {
        let mut arms = List::new(1, self.arena);
        loop {
            let test = Some(self.in_parens(Self::expression)?);
            let mut body = self.body()?;
            let has_else = self.is_continued_by(Keyword::Else, &mut body);
            arms.push(Arm { test, body, origin: self.tokens[keyword].origin });
            if !has_else {
                break;
            }
            let origin = self.origin();
            self.advance();
            keyword = self.past(self.at, Kind::Newline);
            if self.kind_at(keyword) != Kind::Keyword(Keyword::If) {
                arms.push(Arm { test: None, body: self.body()?, origin });
                break;
            }
            self.at = keyword + 1;
        }
        Ok(Action::If(arms.finish()))
    }

    fn select(&mut self) -> Parsed<'t, Action<'t>> {
        let selector = self.in_parens(Self::kept_expression)?;
        self.accept(Kind::Newline);
        let block = self.braces(Self::statement)?;
        Ok(Action::Select(selector, self.keep(block)))
    }

    fn while_statement(&mut self) -> Parsed<'t, Action<'t>> {
        let test = self.in_parens(Self::optional_value)?;
        let body = self.body()?;
        Ok(Action::Loop(self.keep(Loop { test, ..bare_loop(Keyword::While, body) })))
    }

    fn for_statement(&mut self) -> Parsed<'t, Action<'t>> {
        let comma = |this: &mut Self| match this.peek() {
            Kind::Semicolon => {
                Err(this.fault(Problem::Other("commas divide the parts of a `for`")))
            }
            _ => this.expect(Kind::Comma),
        };
        self.expect(Kind::LeftParen)?;
        let start = self.clause()?;
        comma(self)?;
        let test = self.optional_value()?;
        comma(self)?;
        let step = self.clause()?;
        self.expect(Kind::RightParen)?;
        let body = self.body()?;
        Ok(Action::Loop(self.keep(Loop { start, test, step, ..bare_loop(Keyword::For, body) })))
    }

    fn clause(&mut self) -> Parsed<'t, Body<'t>> {
        if is_statement_end(self.peek()) { Ok(&[]) } else { self.body() }
    }

    fn repeat_statement(&mut self) -> Parsed<'t, Action<'t>> {
        let (mut body, mut until) = (self.body()?, None);
        if self.is_continued_by(Keyword::Until, &mut body) {
            self.advance();
            until = Some(self.in_parens(Self::kept_expression)?);
        }
        Ok(Action::Loop(self.keep(Loop { until, ..bare_loop(Keyword::Repeat, body) })))
    }

    fn do_statement(&mut self) -> Parsed<'t, Action<'t>> {
        let range = self.range()?;
        // The header may end like any statement, so `do i = 1, n; s += i` has a body.
        if self.peek() == Kind::Semicolon && !is_statement_end(self.peek_second()) {
            self.advance();
        }
        let body = self.body()?;
        Ok(Action::Do(range, self.keep(body)))
    }

    fn reach(&mut self) -> Reach {
        use Keyword::{Do, For, Repeat, Select, While};
        let count = |this: &mut Self| match this.peek() {
            Kind::Integer(count) => this.one_token(Some(count)),
            _ => None,
        };
        let before = count(self);
        let kind = match self.peek() {
            Kind::Keyword(kind @ (Do | For | Repeat | Select | While)) => {
                self.one_token(Some(kind))
            }
            _ if self.word_at(self.at) == b"switch" => self.one_token(Some(Select)),
            _ => None,
        };
        Reach { count: before.or_else(|| count(self)).unwrap_or(1), kind }
    }

    fn goto(&mut self) -> Parsed<'t, Action<'t>> {
        if self.peek() != Kind::LeftParen {
            return self.target().map(|target| Action::Goto(self.keep(target)));
        }
        let targets = self.in_parens(|this| this.commas(Self::target))?;
        self.accept(Kind::Comma);
        Ok(Action::ComputedGoto(self.keep(targets), self.kept_expression()?))
    }

    fn target(&mut self) -> Parsed<'t, Located<Target<'t>>> {
        let origin = self.origin();
        let it = match self.peek() {
            Kind::Name(name) => self.one_token(Target::Label(Label::Named(name))),
            Kind::Integer(number) => self.one_token(Target::Label(Label::Numbered(number))),
            Kind::Keyword(Keyword::Default) => self.one_token(Target::Default),
            Kind::Keyword(Keyword::Case) => {
                self.advance();
                Target::Case(self.kept_expression()?)
            }
            _ => return Err(self.fault(Problem::Expected("a label"))),
        };
        Ok(Located { it, origin })
    }
}

fn bare_loop(keyword: Keyword, body: Body<'_>) -> Loop<'_> {
    Loop { keyword, start: &[], test: None, step: &[], body, until: None }
}
