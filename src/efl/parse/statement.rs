//! Executable statements. None of these rules consumes the newline or semicolon that ends it.

use bumpalo::collections::Vec as List;
use nom::Parser as _;
use nom::combinator::opt;
use nom::sequence::terminated;

use super::{Parsed, Parser, Problem, Tokens, fail, in_parens, is_statement_end, skip, token};
use crate::efl::syntax::{Action, Body, Expression, For, Label, Located, Reach, Target};
use crate::efl::token::{Keyword, Kind};

impl<'t> Parser<'t, '_> {
    pub(super) fn statement(&self, input: Tokens<'t>) -> Parsed<'t, Action<'t>> {
        let rest = &input[1..];
        match input[0].kind {
            Kind::Semicolon => Ok((input, Action::Null)),
            Kind::LeftBrace => map(self.braces(input, Self::statement), Action::Block),
            Kind::Escape(text) => Ok((rest, Action::Escape(text))),
            Kind::Options(text) => Ok((rest, Action::Options(text))),
            Kind::Integer(number)
                if !matches!(rest[0].kind, Kind::Operator(_) | Kind::Assign(_)) =>
            {
                Ok((skip(rest, Kind::Colon), Action::Label(Label::Numbered(number))))
            }
            Kind::Name(name) if rest[0].kind == Kind::Colon => {
                Ok((&rest[1..], Action::Label(Label::Named(name))))
            }
            Kind::Name(_) => self.named_statement(input),
            _ if self.starts_declaration(input) => self.declaration(input),
            Kind::Keyword(keyword) => self.worded_statement(input, keyword),
            Kind::RightBrace | Kind::End => fail(input, Problem::Expected("a statement")),
            _ => map(self.kept_expression(input), Action::Evaluate),
        }
    }

    /// `stop`, `switch` and `blockdata` are not reserved, so what follows them decides.
    fn named_statement(&self, input: Tokens<'t>) -> Parsed<'t, Action<'t>> {
        let rest = &input[1..];
        if self.is_word(input, "stop") {
            let has_code = matches!(rest[0].kind, Kind::Integer(_) | Kind::Text(_));
            if has_code || is_statement_end(after_parens(rest)) {
                return map(self.optional_value(rest), Action::Stop);
            }
        } else if self.is_word(input, "switch") && rest[0].kind == Kind::LeftParen {
            if skip(after_parens(rest), Kind::Newline)[0].kind == Kind::LeftBrace {
                return self.select(rest);
            }
        } else if let Some(keyword) = self.block_data_keyword(input) {
            return self.heading(keyword, None, &[]);
        }
        if self.starts_declaration(input) {
            return self.declaration(input);
        }
        map(self.kept_expression(input), Action::Evaluate)
    }

    /// The last word of `blockdata` or `block data`, if the input starts such a heading.
    pub(super) fn block_data_keyword(&self, input: Tokens<'t>) -> Option<Tokens<'t>> {
        let last = if self.is_word(input, "block") && self.is_word(&input[1..], "data") {
            &input[1..]
        } else {
            Some(input).filter(|_| self.is_word(input, "blockdata"))?
        };
        matches!(last[1].kind, Kind::Name(_) | Kind::Newline | Kind::Semicolon).then_some(last)
    }

    fn worded_statement(&self, input: Tokens<'t>, keyword: Keyword) -> Parsed<'t, Action<'t>> {
        let rest = &input[1..];
        let colon = token(Kind::Colon);
        match keyword {
            Keyword::If => self.if_statement(input),
            Keyword::Select => self.select(rest),
            Keyword::While => self.while_statement(rest),
            Keyword::For => self.for_statement(rest),
            Keyword::Repeat => self.repeat_statement(rest),
            Keyword::Do => self.do_statement(rest),
            Keyword::Case => {
                let values = |input| self.commas(input, |value| self.expression(value));
                terminated(values, colon).map(Action::Case).parse(rest)
            }
            Keyword::Default => colon.map(|_| Action::Default).parse(rest),
            Keyword::Break | Keyword::Exit if rest[0].kind == Kind::Keyword(Keyword::Procedure) => {
                Ok((&rest[1..], Action::Return(None)))
            }
            Keyword::Break | Keyword::Exit => map(self.reach(rest), Action::Break),
            Keyword::Next => map(self.reach(rest), Action::Next),
            Keyword::Goto => self.goto(rest),
            Keyword::Go if self.is_word(rest, "to") => self.goto(&rest[1..]),
            Keyword::Go => fail(rest, Problem::Expected("`to`")),
            Keyword::Return => map(self.optional_value(rest), Action::Return),
            Keyword::Continue => Ok((rest, Action::Null)),
            Keyword::Debug => map(self.body(rest), Action::Debug),
            Keyword::Call if rest[0].kind == Kind::Keyword(Keyword::Exit) => {
                map(self.optional_value(&rest[1..]), Action::Stop)
            }
            Keyword::Call => map(self.kept_expression(rest), Action::Call),
            Keyword::Else => fail(input, Problem::Other("this `else` follows no `if`")),
            Keyword::Until => fail(input, Problem::Other("this `until` follows no `repeat`")),
            Keyword::Define | Keyword::Include => {
                fail(input, Problem::Other("`define` and `include` must stand alone on a line"))
            }
            Keyword::End => fail(input, Problem::Expected("a statement")),
            _ => map(self.kept_expression(input), Action::Evaluate),
        }
    }

    fn optional_value(&self, input: Tokens<'t>) -> Parsed<'t, Option<&'t Expression<'t>>> {
        match input[0].kind {
            _ if is_statement_end(input) => Ok((input, None)),
            Kind::LeftParen if input[1].kind == Kind::RightParen => Ok((&input[2..], None)),
            _ => map(self.kept_expression(input), Some),
        }
    }

    fn condition(&self, input: Tokens<'t>) -> Parsed<'t, Expression<'t>> {
        in_parens(input, |inside| self.expression(inside))
    }

    fn if_statement(&self, mut input: Tokens<'t>) -> Parsed<'t, Action<'t>> {
        let mut arms = List::new_in(self.arena);
        let (rest, otherwise) = loop {
            let (rest, test) = self.condition(&input[1..])?;
            let (rest, mut body) = self.body(rest)?;
            let more = self.continuation(rest, Keyword::Else, &mut body);
            arms.push((Located { it: test, origin: input[0].origin }, body));
            let Some(at_else) = more else { break (rest, None) };
            input = skip(&at_else[1..], Kind::Newline);
            if input[0].kind != Kind::Keyword(Keyword::If) {
                let (rest, it) = self.body(&at_else[1..])?;
                break (rest, Some(Located { it, origin: at_else[0].origin }));
            }
        };
        Ok((rest, Action::If(arms.into_bump_slice(), otherwise)))
    }

    fn select(&self, input: Tokens<'t>) -> Parsed<'t, Action<'t>> {
        let (rest, selector) = self.condition(input)?;
        let block = self.braces(skip(rest, Kind::Newline), Self::statement);
        map(block, |block| Action::Select(self.keep(selector), block))
    }

    fn while_statement(&self, input: Tokens<'t>) -> Parsed<'t, Action<'t>> {
        let (rest, test) = in_parens(input, |inside| self.optional_value(inside))?;
        map(self.body(rest), |body| Action::While(test, body))
    }

    fn for_statement(&self, input: Tokens<'t>) -> Parsed<'t, Action<'t>> {
        let comma = |input: Tokens<'t>| match input[0].kind {
            Kind::Semicolon => fail(input, Problem::Other("commas divide the parts of a `for`")),
            _ => token(Kind::Comma)(input),
        };
        let (rest, (start, test, step)) = in_parens(input, |inside| {
            let clause = |input| self.clause(input);
            let test = |input| self.optional_value(input);
            (terminated(clause, comma), terminated(test, comma), clause).parse(inside)
        })?;
        let test = test.copied();
        map(self.body(rest), |body| Action::For(self.keep(For { start, test, step, body })))
    }

    fn clause(&self, input: Tokens<'t>) -> Parsed<'t, Body<'t>> {
        if is_statement_end(input) { Ok((input, &[])) } else { self.body(input) }
    }

    fn repeat_statement(&self, input: Tokens<'t>) -> Parsed<'t, Action<'t>> {
        let (rest, mut body) = self.body(input)?;
        match self.continuation(rest, Keyword::Until, &mut body) {
            Some(until) => {
                map(self.condition(&until[1..]), |test| Action::Repeat(body, Some(self.keep(test))))
            }
            None => Ok((rest, Action::Repeat(body, None))),
        }
    }

    fn do_statement(&self, input: Tokens<'t>) -> Parsed<'t, Action<'t>> {
        let (mut rest, range) = self.range(input)?;
        // The header may end like any statement, so `do i = 1, n; s += i` has a body.
        if rest[0].kind == Kind::Semicolon && !is_statement_end(&rest[1..]) {
            rest = &rest[1..];
        }
        map(self.body(rest), |body| Action::Do(range, body))
    }

    fn reach(&self, input: Tokens<'t>) -> Parsed<'t, Reach> {
        use Keyword::{Do, For, Repeat, Select, While};
        let count = |input: Tokens<'t>| match input[0].kind {
            Kind::Integer(count) => (&input[1..], Some(count)),
            _ => (input, None),
        };
        let (rest, before) = count(input);
        let (rest, kind) = match rest[0].kind {
            Kind::Keyword(kind @ (Do | For | Repeat | Select | While)) => (&rest[1..], Some(kind)),
            _ if self.is_word(rest, "switch") => (&rest[1..], Some(Select)),
            _ => (rest, None),
        };
        let (rest, count) = if before.is_some() { (rest, before) } else { count(rest) };
        Ok((rest, Reach { count: count.unwrap_or(1), kind }))
    }

    fn goto(&self, input: Tokens<'t>) -> Parsed<'t, Action<'t>> {
        if input[0].kind != Kind::LeftParen {
            return map(self.target(input), Action::Goto);
        }
        let targets =
            |input| in_parens(input, |inside| self.commas(inside, |one| self.target(one)));
        (targets, opt(token(Kind::Comma)), |index| self.kept_expression(index))
            .map(|(all, _, index)| Action::ComputedGoto(all, index))
            .parse(input)
    }

    fn target(&self, input: Tokens<'t>) -> Parsed<'t, Located<Target<'t>>> {
        let (rest, it) = match input[0].kind {
            Kind::Name(name) => (&input[1..], Target::Label(Label::Named(name))),
            Kind::Integer(number) => (&input[1..], Target::Label(Label::Numbered(number))),
            Kind::Keyword(Keyword::Default) => (&input[1..], Target::Default),
            Kind::Keyword(Keyword::Case) => map(self.kept_expression(&input[1..]), Target::Case)?,
            _ => return fail(input, Problem::Expected("a label")),
        };
        Ok((rest, Located { it, origin: input[0].origin }))
    }
}

fn map<'t, A, B>(parsed: Parsed<'t, A>, change: impl FnOnce(A) -> B) -> Parsed<'t, B> {
    parsed.map(|(rest, value)| (rest, change(value)))
}

/// Skips the parenthesised text that the input starts with, if any.
fn after_parens(mut input: Tokens<'_>) -> Tokens<'_> {
    let mut open = 0usize;
    while input[0].kind == Kind::LeftParen
        || open > 0 && !matches!(input[0].kind, Kind::Newline | Kind::End)
    {
        open = open + usize::from(input[0].kind == Kind::LeftParen)
            - usize::from(input[0].kind == Kind::RightParen);
        input = &input[1..];
    }
    input
}
