//! The grammar: tokens in, [`syntax`](super::syntax) out, by recursive descent.
//!
//! The first token always decides what follows, so nothing is parsed twice. A statement with a fault is
//! reported and skipped, and its procedure goes no further than this stage, which spares the user cascades.

mod block;
mod declaration;
mod expression;
mod fault;
mod list;
mod statement;
mod transfer;

use bumpalo::Bump;

use super::batch::Remarks;
use super::names::{Name, Names};
use super::syntax::Located;
use super::token::{Keyword, Kind, Token};
use crate::source::{Origin, Sources};
use fault::{Fault, Problem};
use list::List;

/// After a fault, the parser's position means nothing until [`Parser::recover`] sets it.
type Parsed<'t, T> = Result<T, &'t Fault>;

/// Where in a batch a [`Parser`] is to go on.
#[derive(Clone, Copy, Default)]
pub struct Progress {
    tokens: usize,
    remarks: usize,
    pub is_finished: bool,
}

pub struct Parser<'t, 'n> {
    arena: &'t Bump,
    names: &'n Names,
    sources: &'n Sources,
    /// They end with [`Kind::End`], which is never consumed.
    tokens: &'n [Token],
    remarks: &'t Remarks,
    /// The position of the next token.
    at: usize,
    /// The first remark that is not yet placed in the tree.
    next_remark: usize,
    /// How many more levels of nesting are allowed.
    levels_left: usize,
    /// The position of the latest fault.
    last_fault: Option<usize>,
}

impl<'t, 'n> Parser<'t, 'n> {
    pub fn new(
        tokens: &'n [Token],
        remarks: &'t Remarks,
        names: &'n Names,
        sources: &'n Sources,
        arena: &'t Bump,
    ) -> Self {
        let (at, next_remark, levels_left, last_fault) = (0, 0, sources.limits.nesting, None);
        Parser { arena, names, sources, tokens, remarks, at, next_remark, levels_left, last_fault }
    }

    #[inline(always)]
    fn peek(&self) -> Kind {
        self.kind_at(self.at)
    }

    #[inline(always)]
    fn peek_second(&self) -> Kind {
        self.kind_at(self.at + 1)
    }

    #[inline(always)]
    fn kind_at(&self, position: usize) -> Kind {
        self.tokens[position].kind
    }

    /// Of the next token.
    #[inline(always)]
    fn origin(&self) -> Origin {
        self.tokens[self.at].origin
    }

    #[inline(always)]
    fn advance(&mut self) {
        self.at += 1;
    }

    /// Steps over the next token, which stands for `meaning`.
    #[inline(always)]
    fn one_token<T>(&mut self, meaning: T) -> T {
        self.advance();
        meaning
    }

    /// Steps over the next token if it is of this kind.
    #[inline(always)]
    fn accept(&mut self, kind: Kind) -> bool {
        let is_there = self.peek() == kind;
        self.at += usize::from(is_there);
        is_there
    }

    #[inline(always)]
    fn expect(&mut self, kind: Kind) -> Parsed<'t, ()> {
        if self.accept(kind) { Ok(()) } else { Err(self.fault(Problem::Missing(kind))) }
    }

    /// The position after the token at `position` if that is of this kind, or else `position`.
    #[inline(always)]
    fn past(&self, position: usize, kind: Kind) -> usize {
        position + usize::from(self.kind_at(position) == kind)
    }

    #[inline]
    fn optional_name(&mut self) -> Option<Located<Name>> {
        let Token { kind: Kind::Name(it), origin } = self.tokens[self.at] else { return None };
        self.advance();
        Some(Located { it, origin })
    }

    #[inline]
    fn name(&mut self) -> Parsed<'t, Located<Name>> {
        self.optional_name().ok_or_else(|| self.fault(Problem::Expected("a name")))
    }

    /// The spelling of the name at `position`, for the words that are special in one place but are not reserved.
    #[inline]
    fn word_at(&self, position: usize) -> &'n [u8] {
        match self.kind_at(position) {
            Kind::Name(name) => self.names.text(name),
            _ => b"",
        }
    }

    /// Parses one level further in. If that is too deep, the token at `position` is at fault.
    #[inline(always)]
    fn nested<T>(
        &mut self,
        position: usize,
        parse: impl FnOnce(&mut Self) -> Parsed<'t, T>,
    ) -> Parsed<'t, T> {
        if self.levels_left == 0 {
            return Err(self.fault_at(position, Problem::TooDeep));
        }
        self.levels_left -= 1;
        let result = parse(self);
        self.levels_left += 1;
        result
    }

    #[inline(always)]
    fn keep<T>(&self, value: T) -> &'t T {
        self.arena.alloc(value)
    }

    /// One or more, with commas between.
    #[inline]
    fn commas<T: Copy>(
        &mut self,
        item: impl Fn(&mut Self) -> Parsed<'t, T>,
    ) -> Parsed<'t, &'t [T]> {
        let first = item(self)?;
        if self.peek() != Kind::Comma {
            return Ok(self.keep([first]));
        }
        let mut items = List::new(4, self.arena);
        items.push(first);
        while self.accept(Kind::Comma) {
            items.push(item(self)?);
        }
        Ok(items.finish())
    }

    #[inline(always)]
    fn in_parens<T>(&mut self, inside: impl FnOnce(&mut Self) -> Parsed<'t, T>) -> Parsed<'t, T> {
        self.expect(Kind::LeftParen)?;
        let value = inside(self)?;
        self.expect(Kind::RightParen)?;
        Ok(value)
    }

    /// None or more, in parentheses.
    #[inline]
    fn arguments<T: Copy>(
        &mut self,
        item: impl Fn(&mut Self) -> Parsed<'t, T>,
    ) -> Parsed<'t, &'t [T]> {
        self.in_parens(|this| match this.peek() {
            Kind::RightParen => Ok(&[][..]),
            _ => this.commas(item),
        })
    }
}

/// Whether a statement cannot go on past a token of this kind.
fn is_statement_end(kind: Kind) -> bool {
    use Kind::*;
    matches!(kind, Newline | Semicolon | RightBrace | End | Comma | RightParen)
        || matches!(kind, Keyword(self::Keyword::Else | self::Keyword::Until))
}
