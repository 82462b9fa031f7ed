//! Declarations, and the headings of procedures, which begin the same way.

use bumpalo::collections::Vec as List;
use nom::Parser as _;
use nom::branch::alt;
use nom::combinator::{cut, opt};
use nom::sequence::{delimited, preceded, separated_pair};

use super::{
    Parsed, Parser, Problem, Tokens, fail, in_parens, is_statement_end, keyword, name, skip, token,
};
use crate::efl::names::Name;
use crate::efl::syntax::{Action, Attribute, Bounds, Declaration, Declarator, Heading, Located};
use crate::efl::token::{Keyword, Kind, Operator, Precedence};

type Attributes<'t> = &'t [Located<Attribute<'t>>];

fn is_attribute(kind: Kind) -> bool {
    use Keyword::*;
    let Kind::Keyword(keyword) = kind else { return false };
    matches!(keyword, Logical | Integer | Real | Complex | Double | DoublePrecision | Long | Short)
        || matches!(keyword, Character | Field | Struct | Array | Dimension | Common | External)
        || matches!(keyword, Static | Internal | Automatic | Value)
}

fn heading_keyword(kind: Kind) -> Option<Keyword> {
    match kind {
        Kind::Keyword(word @ (Keyword::Procedure | Keyword::Function | Keyword::Subroutine)) => {
            Some(word)
        }
        _ => None,
    }
}

/// Whether a name that comes before this token must be a structure's.
fn follows_type(kind: Kind) -> bool {
    matches!(kind, Kind::Name(_) | Kind::LeftBrace)
        || is_attribute(kind)
        || heading_keyword(kind).is_some()
}

impl<'t> Parser<'t, '_> {
    pub(super) fn starts_declaration(&self, input: Tokens<'t>) -> bool {
        match input[0].kind {
            Kind::Name(_) => follows_type(input[1].kind),
            Kind::Keyword(Keyword::Initial | Keyword::Equivalence | Keyword::Implicit) => true,
            other => is_attribute(other) || heading_keyword(other).is_some(),
        }
    }

    pub(super) fn declaration(&self, input: Tokens<'t>) -> Parsed<'t, Action<'t>> {
        let (rest, declaration) = match input[0].kind {
            Kind::Keyword(Keyword::Initial) => self.initial(&input[1..]),
            Kind::Keyword(Keyword::Equivalence) => self.equivalence(&input[1..]),
            Kind::Keyword(Keyword::Implicit) => self
                .commas(&input[1..], |rule| self.implicit_rule(rule))
                .map(|(rest, rules)| (rest, Declaration::Implicit(rules))),
            _ => {
                let (rest, attributes) = self.attributes(input)?;
                match heading_keyword(rest[0].kind) {
                    Some(keyword) => return self.heading(rest, Some(keyword), attributes),
                    None => self.declared(rest, attributes),
                }
            }
        }?;
        Ok((rest, Action::Declare(declaration)))
    }

    /// The input starts at the keyword.
    pub(super) fn heading(
        &self,
        input: Tokens<'t>,
        keyword: Option<Keyword>,
        attributes: Attributes<'t>,
    ) -> Parsed<'t, Action<'t>> {
        let (rest, own_name) = match &input[1..] {
            rest if is_statement_end(rest) => {
                (rest, Located { it: Name::NONE, origin: input[0].origin })
            }
            rest => name(rest)?,
        };
        let (rest, formals) = match rest[0].kind {
            Kind::LeftParen => self.arguments(rest, name)?,
            _ => (rest, &[][..]),
        };
        Ok((
            rest,
            Action::Heading(self.keep(Heading { keyword, attributes, name: own_name, formals })),
        ))
    }

    /// What the attributes apply to.
    fn declared(
        &self,
        input: Tokens<'t>,
        attributes: Attributes<'t>,
    ) -> Parsed<'t, Declaration<'t>> {
        let next_line = skip(input, Kind::Newline);
        let input = match attributes.last().map(|last| last.it) {
            Some(Attribute::Struct(Name::NONE, _)) => next_line,
            Some(Attribute::Struct(..)) if is_statement_end(input) => {
                return Ok((input, Declaration::Variables(attributes, &[])));
            }
            _ if next_line[0].kind == Kind::LeftBrace => next_line,
            _ => input,
        };
        if input[0].kind == Kind::LeftBrace {
            let (rest, inner) = self.braces(input, Self::inner_declaration)?;
            return Ok((rest, Declaration::Factored(attributes, inner)));
        }
        let (rest, declarators) = self.commas(input, |declarator| self.declarator(declarator))?;
        Ok((rest, Declaration::Variables(attributes, declarators)))
    }

    /// One statement inside the braces of a structure or of a factored declaration.
    fn inner_declaration(&self, input: Tokens<'t>) -> Parsed<'t, Action<'t>> {
        if input[0].kind == Kind::Semicolon {
            return Ok((input, Action::Null));
        }
        let (rest, attributes) = self.attributes(input)?;
        self.declared(rest, attributes).map(|(rest, inner)| (rest, Action::Declare(inner)))
    }

    fn declarator(&self, input: Tokens<'t>) -> Parsed<'t, Declarator<'t>> {
        let bounds = |input: Tokens<'t>| match input[0].kind {
            Kind::LeftParen => self.bounds_list(input).map(|(rest, bounds)| (rest, Some(bounds))),
            _ => Ok((input, None)),
        };
        let initial = opt(preceded(token(Kind::Assign(None)), |value| self.kept_expression(value)));
        (name, bounds, initial)
            .map(|(name, bounds, initial)| Declarator { name, bounds, initial })
            .parse(input)
    }

    fn bounds_list(&self, input: Tokens<'t>) -> Parsed<'t, &'t [Bounds<'t>]> {
        in_parens(input, |inside| self.commas(inside, |bounds| self.bounds(bounds)))
    }

    fn bounds(&self, input: Tokens<'t>) -> Parsed<'t, Bounds<'t>> {
        let origin = input[0].origin;
        let bound = |input| {
            let star = token(Kind::Operator(Operator::Multiply)).map(|_| None);
            alt((star, (|input| self.expression(input)).map(Some))).parse(input)
        };
        match bound(input)? {
            (rest, lower @ Some(_)) if rest[0].kind == Kind::Colon => {
                bound.map(|upper| Bounds { lower, upper, origin }).parse(&rest[1..])
            }
            (rest, upper) => Ok((rest, Bounds { lower: None, upper, origin })),
        }
    }

    /// None or more.
    pub(super) fn attributes(&self, mut input: Tokens<'t>) -> Parsed<'t, Attributes<'t>> {
        let mut attributes = List::new_in(self.arena);
        let mut has_type = false;
        loop {
            let (rest, it) = match input[0].kind {
                Kind::Keyword(word) if is_attribute(input[0].kind) => {
                    self.attribute(&input[1..], word)?
                }
                Kind::Name(name) if !has_type && follows_type(input[1].kind) => {
                    (&input[1..], Attribute::Named(name))
                }
                _ => return Ok((input, attributes.into_bump_slice())),
            };
            has_type |= !matches!(
                it,
                Attribute::Array(_)
                    | Attribute::Common(_)
                    | Attribute::Word(Keyword::Static | Keyword::Internal)
            );
            attributes.push(Located { it, origin: input[0].origin });
            input = rest;
        }
    }

    /// The input starts after the keyword.
    fn attribute(&self, input: Tokens<'t>, word: Keyword) -> Parsed<'t, Attribute<'t>> {
        let has_parens = input[0].kind == Kind::LeftParen;
        match word {
            Keyword::Double => cut(keyword(Keyword::Precision))
                .map(|_| Attribute::Word(Keyword::DoublePrecision))
                .parse(input),
            Keyword::Character if has_parens => {
                in_parens(input, |inside| self.kept_expression(inside))
                    .map(|(rest, length)| (rest, Attribute::Character(Some(length))))
            }
            Keyword::Character => Ok((input, Attribute::Character(None))),
            Keyword::Field => in_parens(input, |inside| self.bounds(inside))
                .map(|(rest, bounds)| (rest, Attribute::Field(self.keep(bounds)))),
            Keyword::Dimension if !has_parens => Ok((input, Attribute::Word(word))),
            Keyword::Array | Keyword::Dimension => {
                self.bounds_list(input).map(|(rest, bounds)| (rest, Attribute::Array(bounds)))
            }
            Keyword::Common => {
                let slash = || token(Kind::Operator(Operator::Divide));
                let in_slashes = delimited(slash(), opt(name), cut(slash()));
                let in_parens =
                    delimited(token(Kind::LeftParen), opt(name), cut(token(Kind::RightParen)));
                let (rest, area) = opt(alt((in_parens, in_slashes))).parse(input)?;
                Ok((rest, Attribute::Common(area.flatten().map_or(Name::NONE, |area| area.it))))
            }
            Keyword::Struct => self.structure(input),
            _ => Ok((input, Attribute::Word(word))),
        }
    }

    fn structure(&self, input: Tokens<'t>) -> Parsed<'t, Attribute<'t>> {
        let (rest, tag) = opt(name.map(|tag| tag.it)).parse(input)?;
        let next_line = skip(rest, Kind::Newline);
        match (tag, next_line[0].kind) {
            (_, Kind::LeftBrace) => {
                let (rest, members) = self.braces(next_line, Self::inner_declaration)?;
                Ok((rest, Attribute::Struct(tag.unwrap_or(Name::NONE), members)))
            }
            (Some(tag), _) => Ok((rest, Attribute::Named(tag))),
            (None, _) => fail(rest, Problem::Expected("a name or `{`")),
        }
    }

    fn initial(&self, input: Tokens<'t>) -> Parsed<'t, Declaration<'t>> {
        let place = |input| self.operation(input, Precedence::Primary);
        let mut pair =
            separated_pair(place, token(Kind::Assign(None)), |value| self.expression(value));
        self.commas(input, |input| pair.parse(input))
            .map(|(rest, all)| (rest, Declaration::Initial(all)))
    }

    fn equivalence(&self, input: Tokens<'t>) -> Parsed<'t, Declaration<'t>> {
        let group = |input| self.commas(input, |place| self.operation(place, Precedence::Primary));
        let (rest, groups) = match input[0].kind {
            Kind::LeftParen => self.commas(input, |input| in_parens(input, group))?,
            _ => group(input).map(|(rest, only)| (rest, std::slice::from_ref(self.keep(only))))?,
        };
        Ok((rest, Declaration::Equivalence(groups)))
    }

    fn implicit_rule(&self, input: Tokens<'t>) -> Parsed<'t, (Attributes<'t>, u32)> {
        let ty = |input| match self.attributes(input)? {
            (_, []) => fail(input, Problem::Expected("a type")),
            parsed => Ok(parsed),
        };
        let letters = |input| {
            let (rest, ranges) =
                in_parens(input, |inside| self.commas(inside, |range| self.letter_range(range)))?;
            Ok((rest, ranges.iter().fold(0, |all, range| all | range)))
        };
        match input[0].kind {
            Kind::LeftParen => (letters, ty).map(|(letters, ty)| (ty, letters)).parse(input),
            _ => (ty, letters).parse(input),
        }
    }

    /// A bit for each letter.
    fn letter_range(&self, input: Tokens<'t>) -> Parsed<'t, u32> {
        let letter = |input| match name(input).map(|(rest, word)| (rest, self.names.text(word.it)))
        {
            Ok((rest, &[letter])) => Ok((rest, letter - b'a')),
            _ => fail(input, Problem::Expected("one letter")),
        };
        let dash = token(Kind::Operator(Operator::Subtract));
        let (rest, (first, last)) = (letter, opt(preceded(dash, letter))).parse(input)?;
        match last.unwrap_or(first) {
            last if last < first => {
                fail(input, Problem::Other("these letters are in the wrong order"))
            }
            last => Ok((rest, (2 << last) - (1 << first))),
        }
    }
}
