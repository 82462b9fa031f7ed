//! Expressions, by precedence climbing.

use bumpalo::collections::Vec as List;
use nom::Parser as _;
use nom::combinator::cut;

use super::{Parsed, Parser, Problem, Tokens, fail, in_parens, name};
use crate::efl::syntax::{Coercion, Expression, Located, Prefix, Term};
use crate::efl::token::{Keyword, Kind, Operator, Precedence};

impl<'t> Parser<'t, '_> {
    #[inline]
    pub(super) fn expression(&self, input: Tokens<'t>) -> Parsed<'t, Expression<'t>> {
        if let Some(leaf) = leaf(input)
            .filter(|_| matches!(input[1].kind, Kind::Comma | Kind::RightParen | Kind::Newline))
        {
            return Ok((&input[1..], leaf));
        }
        self.compound(input)
    }

    fn compound(&self, input: Tokens<'t>) -> Parsed<'t, Expression<'t>> {
        let (rest, left) = self.operation(input, Precedence::Or)?;
        let mark = rest[0].kind;
        if !matches!(mark, Kind::Assign(_) | Kind::Dollar) {
            return Ok((rest, left));
        }
        let (rest, right) = self.nested(rest, || self.kept_expression(&rest[1..]))?;
        let it = match mark {
            Kind::Assign(operator) => Term::Assign(self.keep(left), operator, right),
            _ => Term::Repeat(self.keep(left), right),
        };
        Ok((rest, Located { it, origin: left.origin }))
    }

    pub(super) fn kept_expression(&self, input: Tokens<'t>) -> Parsed<'t, &'t Expression<'t>> {
        self.expression(input).map(|(rest, expression)| (rest, self.keep(expression)))
    }

    pub(super) fn expression_list(&self, input: Tokens<'t>) -> Parsed<'t, &'t [Expression<'t>]> {
        self.nested(input, || self.arguments(input, |item| self.expression(item)))
    }

    /// An expression with no operator looser than `loosest`.
    #[inline]
    pub(super) fn operation(
        &self,
        input: Tokens<'t>,
        loosest: Precedence,
    ) -> Parsed<'t, Expression<'t>> {
        let (mut input, mut left) = match leaf(input) {
            Some(leaf) if !is_suffix(input[1].kind) => (&input[1..], leaf),
            Some(leaf) => self.suffixes(&input[1..], leaf)?,
            None => self.operand(input, loosest)?,
        };
        while let Kind::Operator(operator) = input[0].kind
            && operator.precedence() >= loosest
        {
            (input, left) = self.chain(input, left, operator.precedence())?;
        }
        Ok((input, left))
    }

    #[inline(never)]
    fn chain(
        &self,
        mut input: Tokens<'t>,
        first: Expression<'t>,
        precedence: Precedence,
    ) -> Parsed<'t, Expression<'t>> {
        let mut links = List::with_capacity_in(2, self.arena);
        while let Kind::Operator(operator) = input[0].kind
            && operator.precedence() == precedence
        {
            if precedence == Precedence::Comparison && !links.is_empty() {
                return fail(input, Problem::Other("comparisons do not chain; join them with `&`"));
            }
            let (rest, right) = match precedence {
                Precedence::Power => self.nested(input, || self.operation(&input[1..], precedence)),
                _ => self.operation(&input[1..], precedence.tighter()),
            }?;
            links.push((Located { it: operator, origin: input[0].origin }, right));
            input = rest;
        }
        let it = Term::Chain(self.keep(first), links.into_bump_slice());
        Ok((input, Located { it, origin: first.origin }))
    }

    #[inline(never)]
    fn operand(&self, input: Tokens<'t>, loosest: Precedence) -> Parsed<'t, Expression<'t>> {
        // `-a*b` has one value however it is grouped, and `-(a*b)` is how Fortran prints it bare.
        let signed = loosest.clamp(Precedence::Product, Precedence::Power);
        let (prefix, reach) = match input[0].kind {
            Kind::Operator(Operator::Add) => (Prefix::Plus, signed),
            Kind::Operator(Operator::Subtract) => (Prefix::Minus, signed),
            Kind::Not => (Prefix::Not, loosest.max(Precedence::Not)),
            Kind::Increment => (Prefix::Increment, Precedence::Primary),
            Kind::Decrement => (Prefix::Decrement, Precedence::Primary),
            _ => return self.primary(input).and_then(|(rest, base)| self.suffixes(rest, base)),
        };
        let (rest, operand) = self.nested(input, || self.operation(&input[1..], reach))?;
        Ok((
            rest,
            Located { it: Term::Prefix(prefix, self.keep(operand)), origin: input[0].origin },
        ))
    }

    fn suffixes(&self, input: Tokens<'t>, base: Expression<'t>) -> Parsed<'t, Expression<'t>> {
        let (rest, it) = match (input[0].kind, base.it) {
            (Kind::LeftParen, Term::Name(_) | Term::Member(..)) => {
                let (rest, arguments) = self.expression_list(input)?;
                (rest, Term::Apply(self.keep(base), arguments))
            }
            (Kind::Dot, _) => {
                cut(name).map(|member| Term::Member(self.keep(base), member)).parse(&input[1..])?
            }
            (Kind::Arrow, _) => {
                cut(name).map(|shape| Term::Overlay(self.keep(base), shape)).parse(&input[1..])?
            }
            _ => return Ok((input, base)),
        };
        let whole = Located { it, origin: base.origin };
        if is_suffix(rest[0].kind) {
            self.nested(input, || self.suffixes(rest, whole))
        } else {
            Ok((rest, whole))
        }
    }

    fn primary(&self, input: Tokens<'t>) -> Parsed<'t, Expression<'t>> {
        let (rest, it) = match input[0].kind {
            Kind::LeftParen if input[1].kind == Kind::RightParen => {
                fail(&input[1..], Problem::Expected("an expression"))
            }
            Kind::LeftParen => {
                self.expression_list(input).map(|(rest, all)| (rest, Term::List(all)))
            }
            Kind::Keyword(keyword) => self.nested(input, || self.worded_primary(input, keyword)),
            _ => fail(input, Problem::Expected("an expression")),
        }?;
        Ok((rest, Located { it, origin: input[0].origin }))
    }

    fn worded_primary(&self, input: Tokens<'t>, keyword: Keyword) -> Parsed<'t, Term<'t>> {
        match keyword {
            Keyword::Sizeof | Keyword::Lengthof => {
                in_parens(&input[1..], |inside| self.size(inside, keyword))
            }
            Keyword::Read | Keyword::Write | Keyword::Readbin | Keyword::Writebin => {
                in_parens(&input[1..], |inside| self.transfer(inside, keyword))
            }
            _ => match self.attributes(input)? {
                (rest, attributes @ [_, ..]) if rest[0].kind == Kind::LeftParen => {
                    let (rest, operands) = self.expression_list(rest)?;
                    Ok((rest, Term::Coercion(self.keep(Coercion { attributes, operands }))))
                }
                _ => fail(input, Problem::Expected("an expression")),
            },
        }
    }

    fn size(&self, input: Tokens<'t>, keyword: Keyword) -> Parsed<'t, Term<'t>> {
        match self.attributes(input)? {
            (_, []) => {
                self.kept_expression(input).map(|(rest, of)| (rest, Term::Size(keyword, of)))
            }
            (rest, attributes) => Ok((rest, Term::SizeOfType(keyword, attributes))),
        }
    }
}

/// The expression that is the first token alone, if it is one.
#[inline]
fn leaf<'t>(input: Tokens<'t>) -> Option<Expression<'t>> {
    let it = match input[0].kind {
        Kind::Name(name) => Term::Name(name),
        Kind::Integer(number) => Term::Integer(number),
        Kind::Real(spelling) => Term::Real(spelling),
        Kind::Imaginary(spelling) => Term::Imaginary(spelling),
        Kind::Text(text) => Term::Text(text),
        Kind::Keyword(Keyword::True) => Term::Logical(true),
        Kind::Keyword(Keyword::False) => Term::Logical(false),
        _ => return None,
    };
    Some(Located { it, origin: input[0].origin })
}

fn is_suffix(kind: Kind) -> bool {
    matches!(kind, Kind::LeftParen | Kind::Dot | Kind::Arrow)
}
