//! Declarations, and the headings of procedures, which begin the same way.

use super::{List, Parsed, Parser, Problem, is_statement_end};
use crate::efl::names::Name;
use crate::efl::syntax::{
    Action, Attribute, Bounds, Declaration, Declarator, Expression, Heading, Located,
};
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
        Kind::Keyword(word) if word.starts_heading() => Some(word),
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
    #[inline(always)]
    pub(super) fn starts_declaration(&self) -> bool {
        match self.peek() {
            Kind::Name(_) => follows_type(self.peek_second()),
            Kind::Keyword(Keyword::Initial | Keyword::Equivalence | Keyword::Implicit) => true,
            other => is_attribute(other) || heading_keyword(other).is_some(),
        }
    }

    pub(super) fn declaration(&mut self) -> Parsed<'t, Action<'t>> {
        let declaration = if self.accept(Kind::Keyword(Keyword::Initial)) {
            Declaration::Initial(self.commas(Self::initial)?)
        } else if self.accept(Kind::Keyword(Keyword::Equivalence)) {
            self.equivalence()?
        } else if self.accept(Kind::Keyword(Keyword::Implicit)) {
            Declaration::Implicit(self.commas(Self::implicit_rule)?)
        } else {
            let attributes = self.attributes()?;
            match heading_keyword(self.peek()) {
                None => self.declared(attributes)?,
                keyword => return self.heading(keyword, attributes),
            }
        };
        Ok(Action::Declare(self.keep(declaration)))
    }

    /// The keyword comes next.
    pub(super) fn heading(
        &mut self,
        keyword: Option<Keyword>,
        attributes: Attributes<'t>,
    ) -> Parsed<'t, Action<'t>> {
        let nameless = Located { it: Name::NONE, origin: self.origin() };
        self.advance();
        let name = if is_statement_end(self.peek()) { nameless } else { self.name()? };
        let formals =
            if self.peek() == Kind::LeftParen { self.arguments(Self::name)? } else { &[] };
        Ok(Action::Heading(self.keep(Heading { keyword, attributes, name, formals })))
    }

    /// What the attributes apply to.
    fn declared(&mut self, attributes: Attributes<'t>) -> Parsed<'t, Declaration<'t>> {
        let next_line = self.past(self.at, Kind::Newline);
        match attributes.last().map(|last| &last.it) {
            Some(Attribute::Struct(Name::NONE, _)) => self.at = next_line,
            Some(Attribute::Struct(..)) if is_statement_end(self.peek()) => {
                return Ok(Declaration::Variables(attributes, &[]));
            }
            _ if self.kind_at(next_line) == Kind::LeftBrace => self.at = next_line,
            _ => {}
        }
        Ok(match self.peek() {
            Kind::LeftBrace => {
                Declaration::Factored(attributes, self.braces(Self::inner_declaration)?)
            }
            _ => Declaration::Variables(attributes, self.commas(Self::declarator)?),
        })
    }

    /// One statement inside the braces of a structure or of a factored declaration.
    fn inner_declaration(&mut self) -> Parsed<'t, Action<'t>> {
        if self.peek() == Kind::Semicolon {
            return Ok(Action::Null);
        }
        let attributes = self.attributes()?;
        self.declared(attributes).map(|inner| Action::Declare(self.keep(inner)))
    }

    #[inline(always)]
    fn declarator(&mut self) -> Parsed<'t, Declarator<'t>> {
        let name = self.name()?;
        let bounds = if self.peek() == Kind::LeftParen { Some(self.bounds_list()?) } else { None };
        Ok(Declarator { name, bounds, initial: self.expression_after(Kind::Assign(None))? })
    }

    fn bounds_list(&mut self) -> Parsed<'t, &'t [Bounds<'t>]> {
        self.in_parens(|this| this.commas(Self::bounds))
    }

    fn bounds(&mut self) -> Parsed<'t, Bounds<'t>> {
        let origin = self.origin();
        match self.bound()? {
            lower @ Some(_) if self.accept(Kind::Colon) => {
                Ok(Bounds { lower, upper: self.bound()?, origin })
            }
            upper => Ok(Bounds { lower: None, upper, origin }),
        }
    }

    /// There is none for `*`.
    fn bound(&mut self) -> Parsed<'t, Option<Expression<'t>>> {
        if self.accept(Kind::Operator(Operator::Multiply)) {
            Ok(None)
        } else {
            self.expression().map(Some)
        }
    }

    /// None or more.
    pub(super) fn attributes(&mut self) -> Parsed<'t, Attributes<'t>> {
        let mut attributes = List::new(1, self.arena);
        let mut has_type = false;
        loop {
            let origin = self.origin();
            let it = match self.peek() {
                next @ Kind::Keyword(word) if is_attribute(next) => self.attribute(word)?,
                Kind::Name(name) if !has_type && follows_type(self.peek_second()) => {
                    self.one_token(Attribute::Named(name))
                }
                _ => return Ok(attributes.finish()),
            };
            has_type |= !matches!(
                it,
                Attribute::Array(_)
                    | Attribute::Common(_)
                    | Attribute::Word(Keyword::Static | Keyword::Internal)
            );
            attributes.push(Located { it, origin });
        }
    }

    /// The keyword comes next.
    fn attribute(&mut self, word: Keyword) -> Parsed<'t, Attribute<'t>> {
        self.advance();
        let has_parens = self.peek() == Kind::LeftParen;
        Ok(match word {
            Keyword::Double => {
                self.expect(Kind::Keyword(Keyword::Precision))?;
                Attribute::Word(Keyword::DoublePrecision)
            }
            Keyword::Character if has_parens => {
                Attribute::Character(Some(self.in_parens(Self::kept_expression)?))
            }
            Keyword::Character => Attribute::Character(None),
            Keyword::Field => {
                let bounds = self.in_parens(Self::bounds)?;
                Attribute::Field(self.keep(bounds))
            }
            Keyword::Dimension if !has_parens => Attribute::Word(word),
            Keyword::Array | Keyword::Dimension => Attribute::Array(self.bounds_list()?),
            Keyword::Common => Attribute::Common(self.area()?),
            Keyword::Struct => self.structure()?,
            _ => Attribute::Word(word),
        })
    }

    /// The name after `common`, in parentheses or between slashes.
    fn area(&mut self) -> Parsed<'t, Name> {
        let closer = match self.peek() {
            Kind::LeftParen => Kind::RightParen,
            slash @ Kind::Operator(Operator::Divide) => slash,
            _ => return Ok(Name::NONE),
        };
        self.advance();
        let area = self.optional_name().map_or(Name::NONE, |area| area.it);
        self.expect(closer).map(|()| area)
    }

    fn structure(&mut self) -> Parsed<'t, Attribute<'t>> {
        let tag = self.optional_name().map(|tag| tag.it);
        let next_line = self.past(self.at, Kind::Newline);
        if self.kind_at(next_line) != Kind::LeftBrace {
            return tag
                .map(Attribute::Named)
                .ok_or_else(|| self.fault(Problem::Expected("a name or `{`")));
        }
        self.at = next_line;
        Ok(Attribute::Struct(tag.unwrap_or(Name::NONE), self.braces(Self::inner_declaration)?))
    }

    fn place(&mut self) -> Parsed<'t, Expression<'t>> {
        self.operation(Precedence::Primary)
    }

    /// A place and its values.
    fn initial(&mut self) -> Parsed<'t, (Expression<'t>, Expression<'t>)> {
        let place = self.place()?;
        self.expect(Kind::Assign(None))?;
        Ok((place, self.expression()?))
    }

    fn equivalence(&mut self) -> Parsed<'t, Declaration<'t>> {
        let group = |this: &mut Self| this.commas(Self::place);
        Ok(Declaration::Equivalence(match self.peek() {
            Kind::LeftParen => self.commas(|this| this.in_parens(group))?,
            _ => group(self).map(|only| self.keep([only]))?,
        }))
    }

    fn implicit_rule(&mut self) -> Parsed<'t, (Attributes<'t>, u32)> {
        let ty = |this: &mut Self| match this.attributes()? {
            [] => Err(this.fault(Problem::Expected("a type"))),
            attributes => Ok(attributes),
        };
        if self.peek() == Kind::LeftParen {
            let letters = self.letters()?;
            return Ok((ty(self)?, letters));
        }
        Ok((ty(self)?, self.letters()?))
    }

    /// A bit for each letter.
    fn letters(&mut self) -> Parsed<'t, u32> {
        let ranges = self.in_parens(|this| this.commas(Self::letter_range))?;
        Ok(ranges.iter().fold(0, |all, range| all | range))
    }

    fn letter_range(&mut self) -> Parsed<'t, u32> {
        let letter = |this: &mut Self| match this.word_at(this.at) {
            &[letter] => Ok(this.one_token(letter - b'a')),
            _ => Err(this.fault(Problem::Expected("one letter"))),
        };
        let (start, first) = (self.at, letter(self)?);
        let last =
            if self.accept(Kind::Operator(Operator::Subtract)) { letter(self)? } else { first };
        if last < first {
            return Err(
                self.fault_at(start, Problem::Other("these letters are in the wrong order"))
            );
        }
        Ok((2 << last) - (1 << first))
    }
}
