//! The MODE, PRIORITY and OPERATOR statements, and declarations.

use nom::Parser as _;
use nom::branch::alt;
use nom::combinator::opt;
use nom::sequence::{delimited, preceded, terminated};

use super::{
    Parsed, Parser, Tokens, after, constant, ends_statement, list, name, operator, symbol, take,
    token,
};
use crate::flex::modes::{ModeName, Submode, Type};
use crate::flex::names::Name;
use crate::flex::syntax::{At, Clause, Declared, ModeDefinition, OperatorDefinition, Priority};
use crate::flex::token::{Kind, Transfer, Word};

impl Parser<'_> {
    pub(super) fn mode_name<'t>(&self, input: Tokens<'t>) -> Parsed<'t, At<ModeName>> {
        (self.expect("the name of a mode", name), |input| self.submode(input))
            .map(|(family, submode)| At {
                it: ModeName { family: family.it, submode },
                origin: family.origin,
            })
            .parse(input)
    }

    fn submode<'t>(&self, input: Tokens<'t>) -> Parsed<'t, Submode> {
        let Some(rest) = after(input, Kind::Symbol(Name::STAR)) else {
            return Ok((input, Submode::None));
        };
        let named = name.map(|name| Submode::Named(name.it));
        let numbered = (|input| self.integer(input)).map(|number| Submode::Numbered(number.it));
        self.expect("a name or an integer as the submode", alt((named, numbered)))(rest)
    }

    fn dimensions<'t>(&self, input: Tokens<'t>) -> Parsed<'t, Vec<u32>> {
        let dimension = |input| {
            let integer = |input| self.integer(input);
            let (rest, size) = self.expect("an integer constant as the dimension", integer)(input)?;
            match i32::try_from(size.it) {
                Ok(size @ 1..) => Ok((rest, size.unsigned_abs())),
                _ => Err(self.fail(size.origin, "a dimension must be from 1 to 2147483647")),
            }
        };
        match after(input, Kind::Open) {
            Some(rest) => terminated(list(dimension), self.close()).parse(rest),
            None => Ok((input, Vec::new())),
        }
    }

    pub(super) fn modes<'t>(&self, input: Tokens<'t>) -> Parsed<'t, Clause> {
        list(|input| self.mode_definition(input)).map(Clause::Modes).parse(input)
    }

    fn mode_definition<'t>(&self, input: Tokens<'t>) -> Parsed<'t, ModeDefinition> {
        let relation = alt((token(Kind::Colon).map(|_| false), symbol(Name::EQUAL).map(|_| true)));
        let (mut rest, (new, is_equivalence, old, dimensions)) = (
            |input| self.mode_name(input),
            self.expect("`:` or `=`, and the mode that this one is related to", relation),
            |input| self.mode_name(input),
            |input| self.dimensions(input),
        )
            .parse(input)?;
        let mut routines = Vec::new();
        while let (after, Some(routine)) = opt(|input| self.routine(input)).parse(rest)? {
            routines.push(routine);
            rest = after;
        }
        Ok((rest, ModeDefinition { new, is_equivalence, old, dimensions, routines }))
    }

    fn routine<'t>(&self, input: Tokens<'t>) -> Parsed<'t, (Transfer, Name)> {
        let (rest, transfer) = take(input, |kind| match kind {
            Kind::Word(Word::Transfer(transfer)) => Some(transfer),
            _ => None,
        })?;
        delimited(
            self.expect("the name of a routine, in parentheses", token(Kind::Open)),
            self.expect("the name of a routine", name),
            self.expect("`)`", token(Kind::Close)),
        )
        .map(|routine| (transfer.it, routine.it))
        .parse(rest)
    }

    pub(super) fn priorities<'t>(&self, input: Tokens<'t>) -> Parsed<'t, Clause> {
        let value = (|input| self.integer(input))
            .map(|At { it, origin }| At { it: Priority::Value(it), origin });
        let like = operator.map(|At { it, origin }| At { it: Priority::Like(it), origin });
        let element = (
            self.expect("an operator", operator),
            preceded(
                self.expect("`=`", symbol(Name::EQUAL)),
                self.expect("an integer or an operator", alt((value, like))),
            ),
        );
        list(element).map(Clause::Priorities).parse(input)
    }

    pub(super) fn operators<'t>(&self, input: Tokens<'t>) -> Parsed<'t, Clause> {
        list(|input| self.operator_definition(input)).map(Clause::Operators).parse(input)
    }

    fn operator_definition<'t>(&self, input: Tokens<'t>) -> Parsed<'t, OperatorDefinition> {
        let (rest, name) = self.expect("an operator", operator)(input)?;
        let is_named = matches!(input[0].kind, Kind::Name(_));
        let is_bare = is_named && (ends_statement(rest) || rest[0].kind == Kind::Comma);
        let (rest, operands) = if is_bare { (rest, Vec::new()) } else { self.operands(rest)? };
        let (rest, equals) = opt(symbol(Name::EQUAL)).parse(rest)?;
        let (rest, result) = match equals.is_some() && rest[0].kind != Kind::Open {
            true => self.mode_name(rest).map(|(rest, mode)| (rest, Some(mode)))?,
            false => (rest, None),
        };
        let (rest, template) = match (equals, rest[0].kind) {
            (Some(_), Kind::Open) => {
                self.template(&rest[1..]).map(|(rest, it)| (rest, Some(it)))?
            }
            _ if is_named => (rest, None),
            (Some(_), _) => return Err(self.unexpected(rest[0], "a template, in parentheses")),
            (None, _) => return Err(self.unexpected(rest[0], "`=` and a template")),
        };
        Ok((rest, OperatorDefinition { name, operands, result, template }))
    }

    fn operands<'t>(&self, input: Tokens<'t>) -> Parsed<'t, Vec<Vec<At<ModeName>>>> {
        let mode = |input| self.mode_name(input);
        let several = delimited(token(Kind::Open), list(mode), self.close());
        let some = terminated(list(alt((several, mode.map(|mode| vec![mode])))), self.close());
        let none = token(Kind::Close).map(|_| Vec::new());
        let open = self.expect("the modes of the operands, in parentheses", token(Kind::Open));
        preceded(open, alt((none, some))).parse(input)
    }

    /// Literals, which are joined, and the closing parenthesis.
    fn template<'t>(&self, input: Tokens<'t>) -> Parsed<'t, At<Vec<u8>>> {
        let (mut rest, first) = self.expect("a literal", constant(Type::String))(input)?;
        let mut text = self.text.get(first.it).to_vec();
        while let Ok((after, next)) = constant(Type::String)(rest) {
            text.extend_from_slice(self.text.get(next.it));
            rest = after;
        }
        let (rest, _) = self.expect("a literal or `)`", token(Kind::Close))(rest)?;
        Ok((rest, At { it: text, origin: first.origin }))
    }

    /// An unknown name before another name is taken for a mode, which gives the better message.
    pub(super) fn starts_declaration(&self, input: Tokens<'_>) -> bool {
        let Kind::Name(first) = input[0].kind else { return false };
        let scope = self.scope;
        let is_unknown =
            |name| scope.variables.find(name).is_none() && !scope.operators.is_operator(name);
        scope.modes.is_family(first)
            || matches!(input[1].kind, Kind::Name(next) if is_unknown(first) && is_unknown(next))
    }

    pub(super) fn declaration<'t>(&self, input: Tokens<'t>) -> Parsed<'t, Clause> {
        let (rest, common) = self.mode_name(input)?;
        if rest[0].kind == Kind::Word(Word::Function) {
            return Err(self.fail(rest[0].origin, "FUNCTION comes before the function's mode"));
        }
        let declared = (
            self.expect("the name of a variable", name),
            |input| self.submode(input),
            |input| self.dimensions(input),
        )
            .map(|(name, submode, dimensions)| {
                let own = At { it: ModeName { submode, ..common.it }, origin: name.origin };
                Declared {
                    name,
                    mode: if submode == Submode::None { common } else { own },
                    dimensions,
                }
            });
        list(declared).map(Clause::Declaration).parse(rest)
    }
}
