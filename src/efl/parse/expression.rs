//! Expressions, by precedence climbing.

use super::{List, Parsed, Parser, Problem};
use crate::efl::syntax::{Apply, Chain, Coercion, Expression, Located, Prefix, Selection, Term};
use crate::efl::token::{Keyword, Kind, Operator, Precedence, Token};

impl<'t> Parser<'t, '_> {
    /// Most expressions are one token, and those are read without a call.
    #[inline(always)]
    pub(super) fn expression(&mut self) -> Parsed<'t, Expression<'t>> {
        match self.lone_leaf() {
            Some(leaf) => Ok(self.one_token(leaf)),
            None => self.compound(),
        }
    }

    #[inline(always)]
    fn lone_leaf(&self) -> Option<Expression<'t>> {
        use Kind::{Colon, Comma, Newline, RightParen, Semicolon};
        let [first, second] = self.tokens.get(self.at..self.at + 2)? else { return None };
        let is_lone = matches!(second.kind, Comma | RightParen | Newline | Colon | Semicolon);
        if is_lone { leaf(first) } else { None }
    }

    fn compound(&mut self) -> Parsed<'t, Expression<'t>> {
        let left = self.operation_in_line(Precedence::Or)?;
        let mark = self.peek();
        if !matches!(mark, Kind::Assign(_) | Kind::Dollar) {
            return Ok(left);
        }
        self.advance();
        let right = self.nested(self.at - 1, Self::expression)?;
        let sides = self.keep([left, right]);
        let it = match mark {
            Kind::Assign(operator) => Term::Assign(operator, sides),
            _ => Term::Repeat(sides),
        };
        Ok(Located { it, origin: left.origin })
    }

    pub(super) fn kept_expression(&mut self) -> Parsed<'t, &'t Expression<'t>> {
        self.expression().map(|expression| self.keep(expression))
    }

    /// The expression that follows `mark`, if that comes next.
    #[inline]
    pub(super) fn expression_after(
        &mut self,
        mark: Kind,
    ) -> Parsed<'t, Option<&'t Expression<'t>>> {
        if self.accept(mark) { self.kept_expression().map(Some) } else { Ok(None) }
    }

    #[inline]
    fn expression_list(&mut self) -> Parsed<'t, &'t [Expression<'t>]> {
        self.nested(self.at, |this| this.arguments(Self::expression))
    }

    /// An expression with no operator looser than `loosest`.
    pub(super) fn operation(&mut self, loosest: Precedence) -> Parsed<'t, Expression<'t>> {
        self.operation_in_line(loosest)
    }

    #[inline(always)]
    fn operation_in_line(&mut self, loosest: Precedence) -> Parsed<'t, Expression<'t>> {
        let mut left = match leaf(&self.tokens[self.at]) {
            Some(leaf) => self.one_token(leaf),
            None => self.operand(loosest)?,
        };
        if is_suffix(self.peek()) {
            self.add_suffixes(&mut left)?;
        }
        while let Kind::Operator(operator) = self.peek()
            && operator.precedence() >= loosest
        {
            left.it = self.chain(&left, operator.precedence())?;
        }
        Ok(left)
    }

    #[inline(never)]
    fn chain(&mut self, first: &Expression<'t>, precedence: Precedence) -> Parsed<'t, Term<'t>> {
        let mut links = List::new(1, self.arena);
        while let Token { kind: Kind::Operator(it), origin } = self.tokens[self.at]
            && it.precedence() == precedence
        {
            if precedence == Precedence::Comparison && !links.is_empty() {
                return Err(
                    self.fault(Problem::Other("comparisons do not chain; join them with `&`"))
                );
            }
            self.advance();
            let right = match precedence {
                Precedence::Power => self.nested(self.at - 1, |this| this.operation(precedence)),
                _ => self.operation_in_line(precedence.tighter()),
            }?;
            links.push((Located { it, origin }, right));
        }
        Ok(Term::Chain(self.keep(Chain { first: *first, links: links.finish() })))
    }

    /// Any operand that does not start with a leaf.
    #[inline(never)]
    fn operand(&mut self, loosest: Precedence) -> Parsed<'t, Expression<'t>> {
        let Token { kind, origin } = self.tokens[self.at];
        // `-a*b` has one value however it is grouped, and `-(a*b)` is how Fortran prints it bare.
        let signed = loosest.clamp(Precedence::Product, Precedence::Power);
        let (prefix, reach) = match kind {
            Kind::Operator(Operator::Add) => (Prefix::Plus, signed),
            Kind::Operator(Operator::Subtract) => (Prefix::Minus, signed),
            Kind::Not => (Prefix::Not, loosest.max(Precedence::Not)),
            Kind::Increment => (Prefix::Increment, Precedence::Primary),
            Kind::Decrement => (Prefix::Decrement, Precedence::Primary),
            _ => return self.primary().map(|it| Located { it, origin }),
        };
        self.advance();
        let operand = self.nested(self.at - 1, |this| this.operation(reach))?;
        Ok(Located { it: Term::Prefix(prefix, self.keep(operand)), origin })
    }

    #[inline(never)]
    fn add_suffixes(&mut self, base: &mut Expression<'t>) -> Parsed<'t, ()> {
        let start = self.at;
        base.it = match (self.peek(), base.it) {
            (Kind::LeftParen, Term::Name(_) | Term::Member(..)) => {
                let list = self.expression_list()?;
                Term::Apply(self.keep(Apply { base: *base, list }))
            }
            (Kind::Dot, _) => Term::Member(self.selection(base)?),
            (Kind::Arrow, _) => Term::Overlay(self.selection(base)?),
            _ => return Ok(()),
        };
        if is_suffix(self.peek()) {
            self.nested(start, |this| this.add_suffixes(base))?;
        }
        Ok(())
    }

    #[inline]
    fn selection(&mut self, base: &Expression<'t>) -> Parsed<'t, &'t Selection<'t>> {
        self.advance();
        self.name().map(|name| self.keep(Selection { base: *base, name }))
    }

    fn primary(&mut self) -> Parsed<'t, Term<'t>> {
        match self.peek() {
            Kind::LeftParen if self.peek_second() == Kind::RightParen => {
                Err(self.fault_at(self.at + 1, Problem::Expected("an expression")))
            }
            Kind::LeftParen => self.expression_list().map(|all| Term::List(self.keep(all))),
            Kind::Keyword(keyword) => self.nested(self.at, |this| this.worded_primary(keyword)),
            _ => Err(self.fault(Problem::Expected("an expression"))),
        }
    }

    fn worded_primary(&mut self, keyword: Keyword) -> Parsed<'t, Term<'t>> {
        let start = self.at;
        match keyword {
            Keyword::Sizeof | Keyword::Lengthof => {
                self.advance();
                self.in_parens(|this| this.size(keyword))
            }
            Keyword::Read | Keyword::Write | Keyword::Readbin | Keyword::Writebin => {
                self.advance();
                self.in_parens(|this| this.transfer(keyword))
            }
            _ => match self.attributes()? {
                attributes @ [_, ..] if self.peek() == Kind::LeftParen => {
                    let operands = self.expression_list()?;
                    Ok(Term::Coercion(self.keep(Coercion { attributes, operands })))
                }
                _ => Err(self.fault_at(start, Problem::Expected("an expression"))),
            },
        }
    }

    fn size(&mut self, keyword: Keyword) -> Parsed<'t, Term<'t>> {
        match self.attributes()? {
            [] => self.kept_expression().map(|of| Term::Size(keyword, of)),
            attributes => Ok(Term::SizeOfType(keyword, self.keep(attributes))),
        }
    }
}

/// The expression that is this token alone, if it is one.
#[inline(always)]
fn leaf<'t>(token: &Token) -> Option<Expression<'t>> {
    let it = match token.kind {
        Kind::Name(name) => Term::Name(name),
        Kind::Integer(number) => Term::Integer(number),
        Kind::Real(spelling) => Term::Real(spelling),
        Kind::Imaginary(spelling) => Term::Imaginary(spelling),
        Kind::Text(text) => Term::Text(text),
        Kind::Keyword(Keyword::True) => Term::True,
        Kind::Keyword(Keyword::False) => Term::False,
        _ => return None,
    };
    Some(Located { it, origin: token.origin })
}

fn is_suffix(kind: Kind) -> bool {
    matches!(kind, Kind::LeftParen | Kind::Dot | Kind::Arrow)
}
