//! Input and output lists, and the range of a `do`, which they share with the statement.

use super::{Parsed, Parser, Problem};
use crate::efl::syntax::{Data, Item, Range, Term, Transfer};
use crate::efl::token::{Keyword, Kind, Precedence};

impl<'t> Parser<'t, '_> {
    /// What stands inside the parentheses of `read` and its kin.
    pub(super) fn transfer(&mut self, keyword: Keyword) -> Parsed<'t, Term<'t>> {
        let unit = match self.peek() {
            Kind::Comma | Kind::RightParen => None,
            _ => Some(self.expression()?),
        };
        let has_items = self.accept(Kind::Comma) && self.peek() != Kind::RightParen;
        let items = if has_items { self.commas(Self::item)? } else { &[] };
        Ok(Term::Transfer(self.keep(Transfer { keyword, unit, items })))
    }

    fn item(&mut self) -> Parsed<'t, Item<'t>> {
        let data = match self.peek() {
            Kind::Colon => Data::None,
            Kind::LeftBrace => Data::Group(self.group()?),
            Kind::Keyword(Keyword::Do) => {
                self.advance();
                let range = self.range()?;
                self.accept(Kind::Newline);
                Data::Loop(range, self.group()?)
            }
            _ => Data::Value(self.expression()?),
        };
        Ok(Item { data, format: self.expression_after(Kind::Colon)? })
    }

    fn group(&mut self) -> Parsed<'t, &'t [Item<'t>]> {
        self.nested(self.at, |this| {
            this.expect(Kind::LeftBrace)?;
            let items = this.commas(Self::item)?;
            this.accept(Kind::Newline);
            this.expect(Kind::RightBrace).map(|()| items)
        })
    }

    pub(super) fn range(&mut self) -> Parsed<'t, &'t Range<'t>> {
        let start = self.at;
        let limits = |this: &mut Self| this.commas(|this| this.operation(Precedence::Or));
        let (variable, limits) = match limits(self)? {
            &[variable] if self.accept(Kind::Assign(None)) => (Some(variable), limits(self)?),
            limits => (None, limits),
        };
        let (first, last, step) = match *limits {
            [last] => (None, last, None),
            [first, last] => (Some(first), last, None),
            [first, last, step] => (Some(first), last, Some(step)),
            _ => {
                let problem = Problem::Other("a `do` takes at most a start, an end and a step");
                return Err(self.fault_at(start, problem));
            }
        };
        Ok(self.keep(Range { variable, first, last, step }))
    }
}
