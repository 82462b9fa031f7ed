//! The I/O statements. Their nested loops become a flat series of items.

use nom::Parser as _;
use nom::branch::alt;
use nom::combinator::opt;
use nom::sequence::{delimited, preceded};

use super::{Parsed, Parser, Tokens, ends_statement, list, name, token};
use crate::flex::syntax::{At, Clause, Expression, Format, Item, Movement};
use crate::flex::token::{Kind, Transfer, Word};

const MOVEMENTS: [(&str, Movement); 5] = [
    ("BLANK", Movement::Blank),
    ("COLUMN", Movement::Column),
    ("COL", Movement::Column),
    ("PAGE", Movement::Page),
    ("SKIP", Movement::Skip),
];

/// What may follow a colon.
enum Layout {
    Format(Format),
    Move(Movement, Option<Expression>),
}

impl Parser<'_> {
    pub(super) fn transfer<'t>(&self, transfer: Transfer, input: Tokens<'t>) -> Parsed<'t, Clause> {
        let close = self.expect("`)` after the unit", token(Kind::Close));
        let unit = delimited(token(Kind::Open), |input| self.expression(input), close);
        let (mut rest, (unit, comma)) = (opt(unit), opt(token(Kind::Comma))).parse(input)?;
        let mut items = Vec::new();
        if comma.is_some() || !ends_statement(rest) {
            if unit.is_none() && comma.is_none() {
                return Err(self.unexpected(rest[0], "a unit in parentheses, or a comma"));
            }
            rest = self.items(rest, &mut items)?.0;
        }
        Ok((rest, Clause::Transfer { transfer, unit, items }))
    }

    fn items<'t>(&self, mut input: Tokens<'t>, items: &mut Vec<At<Item>>) -> Parsed<'t, ()> {
        let mut open_loops = Vec::new();
        loop {
            while input[0].kind == Kind::Word(Word::Do) {
                let origin = input[0].origin;
                let (rest, control) = delimited(
                    self.expect("`(` after DO", token(Kind::Open)),
                    |input| self.control(input),
                    self.expect("`,` and the loop's items", token(Kind::Comma)),
                )
                .parse(&input[1..])?;
                items.push(At { it: Item::Loop(Box::new(control)), origin });
                open_loops.push(origin);
                self.check_depth(open_loops.len(), origin)?;
                input = rest;
            }
            input = self.item(input, items)?.0;
            while input[0].kind == Kind::Close && open_loops.pop().is_some() {
                items.push(At { it: Item::EndLoop, origin: input[0].origin });
                input = &input[1..];
            }
            match (input[0].kind, open_loops.last()) {
                (Kind::Comma, _) => input = &input[1..],
                (_, None) if ends_statement(input) || input[0].kind == Kind::Close => {
                    return Ok((input, ()));
                }
                (_, None) => return Err(self.unexpected(input[0], "`,` or `;`")),
                (_, Some(&opened)) if ends_statement(input) => {
                    return Err(self.fail(opened, "this loop's `(` is never closed"));
                }
                (_, Some(_)) => return Err(self.unexpected(input[0], "`,` or `)`")),
            }
        }
    }

    /// A value is transferred where its format stands, or else after all its controls.
    fn item<'t>(&self, input: Tokens<'t>, items: &mut Vec<At<Item>>) -> Parsed<'t, ()> {
        let (rest, mut value) = match input[0].kind {
            Kind::Colon => (input, None),
            _ => self.expression(input).map(|(rest, value)| (rest, Some(value)))?,
        };
        let had_value = value.is_some();
        let layout = |input| self.layout(input);
        let several = delimited(token(Kind::Open), list(layout), self.close());
        let layouts = preceded(token(Kind::Colon), alt((several, layout.map(|one| vec![one]))));
        let (rest, layouts) = opt(layouts).parse(rest)?;
        for At { it, origin } in layouts.unwrap_or_default() {
            items.push(match it {
                Layout::Move(movement, count) => At { it: Item::Move(movement, count), origin },
                Layout::Format(it) => match value.take() {
                    Some(value) => {
                        At { it: Item::Value(value, Some(At { it, origin })), origin: value.origin }
                    }
                    None if had_value => return Err(self.fail(origin, "a value has one format")),
                    None => return Err(self.fail(origin, "this format has no value before it")),
                },
            });
        }
        items.extend(value.map(|value| At { it: Item::Value(value, None), origin: value.origin }));
        Ok((rest, ()))
    }

    fn layout<'t>(&self, input: Tokens<'t>) -> Parsed<'t, At<Layout>> {
        let what = "a format (D, E, F, I, L) or a control (BLANK, COLUMN, PAGE, SKIP)";
        let (rest, At { it: name, origin }) = self.expect(what, name)(input)?;
        let values = delimited(token(Kind::Open), list(|it| self.expression(it)), self.close());
        let (rest, values) = opt(values).map(Option::unwrap_or_default).parse(rest)?;
        let value = |index: usize| values.get(index).copied();
        let format = |letter: u8| {
            Layout::Format(Format {
                letter: letter.to_ascii_uppercase(),
                values: [0, 1, 2].map(value),
            })
        };
        let names = &self.scope.names;
        let (it, most, limit) = match *names.bytes(name) {
            [letter @ (b'I' | b'L' | b'i' | b'l')] => (format(letter), 1, "only a width"),
            [letter @ (b'D'..=b'F' | b'd'..=b'f')] => {
                (format(letter), 3, "only a width, decimal places and a scale factor")
            }
            _ => match MOVEMENTS.iter().find(|(spelling, _)| names.is(name, spelling)) {
                Some(&(_, movement)) => (Layout::Move(movement, value(0)), 1, "only one value"),
                None => return Err(self.unexpected(input[0], what)),
            },
        };
        match value(most) {
            Some(extra) => {
                Err(self.fail(extra.origin, format!("{} takes {limit}", names.show(name))))
            }
            None => Ok((rest, At { it, origin })),
        }
    }
}
