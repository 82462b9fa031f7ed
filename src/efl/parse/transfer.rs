//! Input and output lists, and the range of a `do`, which they share with the statement.

use nom::Parser as _;
use nom::combinator::{cut, opt};
use nom::sequence::{delimited, preceded};

use super::{Parsed, Parser, Problem, Tokens, fail, skip, token};
use crate::efl::syntax::{Data, Item, Range, Term, Transfer};
use crate::efl::token::{Keyword, Kind, Precedence};

impl<'t> Parser<'t, '_> {
    /// What stands inside the parentheses of `read` and its kin.
    pub(super) fn transfer(&self, input: Tokens<'t>, keyword: Keyword) -> Parsed<'t, Term<'t>> {
        let (rest, unit) = match input[0].kind {
            Kind::Comma | Kind::RightParen => (input, None),
            _ => self.expression(input).map(|(rest, unit)| (rest, Some(unit)))?,
        };
        let (rest, items) = match rest[0].kind {
            Kind::Comma if rest[1].kind != Kind::RightParen => self.items(&rest[1..])?,
            _ => (skip(rest, Kind::Comma), &[][..]),
        };
        Ok((rest, Term::Transfer(self.keep(Transfer { keyword, unit, items }))))
    }

    fn items(&self, input: Tokens<'t>) -> Parsed<'t, &'t [Item<'t>]> {
        self.commas(input, |item| self.item(item))
    }

    fn item(&self, input: Tokens<'t>) -> Parsed<'t, Item<'t>> {
        let (rest, data) = match input[0].kind {
            Kind::Colon => (input, Data::None),
            Kind::LeftBrace => self.group(input).map(|(rest, items)| (rest, Data::Group(items)))?,
            Kind::Keyword(Keyword::Do) => {
                let (rest, range) = self.range(&input[1..])?;
                let (rest, items) = self.group(skip(rest, Kind::Newline))?;
                (rest, Data::Loop(range, items))
            }
            _ => self.expression(input).map(|(rest, value)| (rest, Data::Value(value)))?,
        };
        opt(preceded(token(Kind::Colon), |format| self.kept_expression(format)))
            .map(|format| Item { data, format })
            .parse(rest)
    }

    fn group(&self, input: Tokens<'t>) -> Parsed<'t, &'t [Item<'t>]> {
        let closer = preceded(opt(token(Kind::Newline)), token(Kind::RightBrace));
        let mut group = cut(delimited(token(Kind::LeftBrace), |items| self.items(items), closer));
        self.nested(input, || group.parse(input))
    }

    pub(super) fn range(&self, input: Tokens<'t>) -> Parsed<'t, &'t Range<'t>> {
        let limits = |input| self.commas(input, |limit| self.operation(limit, Precedence::Or));
        let (rest, variable, limits) = match limits(input)? {
            (rest, &[variable]) if rest[0].kind == Kind::Assign(None) => {
                limits(&rest[1..]).map(|(rest, limits)| (rest, Some(variable), limits))?
            }
            (rest, limits) => (rest, None, limits),
        };
        let (first, last, step) = match *limits {
            [last] => (None, last, None),
            [first, last] => (Some(first), last, None),
            [first, last, step] => (Some(first), last, Some(step)),
            _ => {
                return fail(
                    input,
                    Problem::Other("a `do` takes at most a start, an end and a step"),
                );
            }
        };
        Ok((rest, self.keep(Range { variable, first, last, step })))
    }
}
