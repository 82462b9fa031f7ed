//! The I/O statements. Their nested loops become a flat series of items.

use super::{COMMA_OR_CLOSE, Parsed, Parser, Step, Tokens, after, ends_statement, name};
use crate::flex::syntax::{At, Clause, Expression, Format, Item, Movement};
use crate::flex::text::Span;
use crate::flex::token::{Kind, Transfer, Word};
use crate::source::Origin;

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
        let (rest, unit) = match after(input, Kind::Open) {
            Some(rest) => {
                let (rest, unit) = self.expression(rest)?;
                (self.require(rest, Kind::Close, "`)` after the unit")?, Some(unit))
            }
            None => (input, None),
        };
        let rest = match after(rest, Kind::Comma) {
            None if ends_statement(rest) => rest,
            None if unit.is_none() => {
                return Err(self.unexpected(rest[0], "a unit in parentheses, or a comma"));
            }
            listed => self.items(listed.unwrap_or(rest))?,
        };
        Ok((rest, Clause::Transfer { transfer, unit }))
    }

    fn items<'t>(&self, mut input: Tokens<'t>) -> Step<Tokens<'t>> {
        loop {
            while input[0].kind == Kind::Word(Word::Do) {
                input = self.open_loop(input)?;
            }
            input = self.item(input)?;
            let work = &mut *self.workspace.borrow_mut();
            while input[0].kind == Kind::Close && work.open_loops.pop().is_some() {
                work.items.push(At { it: Item::EndLoop, origin: input[0].origin });
                input = &input[1..];
            }
            match (input[0].kind, work.open_loops.last()) {
                (Kind::Comma, _) => input = &input[1..],
                (_, None) if ends_statement(input) || input[0].kind == Kind::Close => {
                    return Ok(input);
                }
                (_, None) => return Err(self.unexpected(input[0], "`,` or `;`")),
                (_, Some(&opened)) if ends_statement(input) => {
                    return Err(self.fail(opened, "this loop's `(` is never closed"));
                }
                (_, Some(_)) => return Err(self.unexpected(input[0], COMMA_OR_CLOSE)),
            }
        }
    }

    fn open_loop<'t>(&self, input: Tokens<'t>) -> Step<Tokens<'t>> {
        let origin = input[0].origin;
        let (rest, control) =
            self.control(self.require(&input[1..], Kind::Open, "`(` after DO")?)?;
        let rest = self.require(rest, Kind::Comma, "`,` and the loop's items")?;
        let work = &mut *self.workspace.borrow_mut();
        work.items.push(At { it: Item::Loop(control), origin });
        work.open_loops.push(origin);
        self.check_depth(work.open_loops.len(), origin).map(|()| rest)
    }

    /// A value is transferred where its format stands, or else after all its controls.
    fn item<'t>(&self, input: Tokens<'t>) -> Step<Tokens<'t>> {
        let (mut rest, mut value) = match input[0].kind {
            Kind::Colon => (input, None),
            _ => self.expression(input).map(|(rest, value)| (rest, Some(value)))?,
        };
        if let Some(layouts) = after(rest, Kind::Colon) {
            rest = self.layouts(layouts, &mut value)?;
        }
        if let Some(value) = value {
            self.add_item(Item::Value(value, None), value.origin);
        }
        Ok(rest)
    }

    /// One layout, or a list of them. The first format takes the value.
    fn layouts<'t>(&self, input: Tokens<'t>, value: &mut Option<Expression>) -> Step<Tokens<'t>> {
        let had_value = value.is_some();
        let mut spare_format = None;
        let is_list = input[0].kind == Kind::Open;
        let mut rest = &input[usize::from(is_list)..];
        loop {
            let (next, At { it, origin }) = self.layout(rest)?;
            match it {
                Layout::Move(movement, count) => self.add_item(Item::Move(movement, count), origin),
                Layout::Format(it) => match value.take() {
                    Some(value) => {
                        self.add_item(Item::Value(value, Some(At { it, origin })), value.origin)
                    }
                    None => spare_format = spare_format.or(Some(origin)),
                },
            }
            rest = next;
            let Some(next) = after(rest, Kind::Comma).filter(|_| is_list) else { break };
            rest = next;
        }
        if is_list {
            rest = self.require(rest, Kind::Close, COMMA_OR_CLOSE)?;
        }
        match spare_format {
            Some(at) if had_value => Err(self.fail(at, "a value has one format")),
            Some(at) => Err(self.fail(at, "this format has no value before it")),
            None => Ok(rest),
        }
    }

    fn layout<'t>(&self, input: Tokens<'t>) -> Parsed<'t, At<Layout>> {
        let what = "a format (D, E, F, I, L) or a control (BLANK, COLUMN, PAGE, SKIP)";
        let (rest, At { it: name, origin }) = self.expect(what, name)(input)?;
        let (rest, values) = self.values(rest)?;
        let value =
            |index: usize| self.workspace.borrow().values[values.range()].get(index).copied();
        let format =
            |letter: u8| Layout::Format(Format { letter: letter.to_ascii_uppercase(), values });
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

    /// Adds any values in parentheses to the workspace.
    fn values<'t>(&self, input: Tokens<'t>) -> Parsed<'t, Span> {
        let start = self.workspace.borrow().values.len();
        let Some(mut rest) = after(input, Kind::Open) else { return Ok((input, Span::default())) };
        loop {
            let (next, value) = self.expression(rest)?;
            let values = &mut self.workspace.borrow_mut().values;
            values.push(value);
            let Some(next) = after(next, Kind::Comma) else {
                let rest = self.require(next, Kind::Close, COMMA_OR_CLOSE)?;
                return Ok((rest, Span::new(start, values.len())));
            };
            rest = next;
        }
    }

    #[inline]
    fn add_item(&self, it: Item, origin: Origin) {
        self.workspace.borrow_mut().items.push(At { it, origin });
    }
}
