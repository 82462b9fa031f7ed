//! Headings, control structures and the simple statements.

use nom::Parser as _;
use nom::branch::alt;
use nom::combinator::opt;
use nom::sequence::{preceded, terminated};

use super::{Parsed, Parser, Tokens, ends_statement, list, name, symbol, token, word};
use crate::flex::names::Name;
use crate::flex::syntax::{At, Clause, Control, Expression, Heading};
use crate::flex::token::{Kind, Word};

impl Parser<'_> {
    /// Reads a clause, and makes sure that what follows may follow it.
    pub fn clause<'t>(&self, input: Tokens<'t>) -> Parsed<'t, Clause> {
        self.workspace.borrow_mut().terms.clear();
        let (rest, clause) = match (input[0].kind, input.get(1).map(|next| next.kind)) {
            (Kind::Name(label), Some(Kind::Colon)) => (&input[2..], Clause::Label(label)),
            (Kind::Word(word), Some(Kind::Colon)) if !matches!(word, Word::Transfer(_)) => {
                return Err(self.unexpected(input[0], "a name for the label"));
            }
            (Kind::Word(word), _) if !matches!(word, Word::True | Word::False) => {
                self.keyword_clause(word, input)?
            }
            _ if self.starts_declaration(input) => self.declaration(input)?,
            _ => self.assignment(input)?,
        };
        if ends_statement(rest) || leads_series(&clause) {
            return Ok((rest, clause));
        }
        Err(match rest[0].kind {
            Kind::Close => self.fail(rest[0].origin, "this `)` closes nothing"),
            _ => self.unexpected(rest[0], "`;` to end the statement"),
        })
    }

    fn keyword_clause<'t>(&self, keyword: Word, all: Tokens<'t>) -> Parsed<'t, Clause> {
        let input = &all[1..];
        let expression = |input| self.expression(input);
        let condition = || terminated(expression, self.expect("THEN", word(Word::Then)));
        let selector = || terminated(expression, self.expect("IN", word(Word::In)));
        let label = || self.expect("the name of a label", name).map(Clause::Goto);
        match keyword {
            Word::Mode => self.modes(input),
            Word::Priority => self.priorities(input),
            Word::Operator => self.operators(input),
            Word::Program => Ok((input, Clause::Program)),
            Word::Function => self.function(input),
            Word::Subroutine => self.heading(input).map(|(rest, it)| (rest, Clause::Procedure(it))),
            Word::Entry => self.heading(input).map(|(rest, it)| (rest, Clause::Entry(it))),
            Word::EndProc => Ok((input, Clause::EndProc)),
            Word::If => condition().map(Clause::If).parse(input),
            Word::ElseIf => condition().map(Clause::ElseIf).parse(input),
            Word::Else => Ok((input, Clause::Else)),
            Word::EndIf => Ok((input, Clause::EndIf)),
            Word::Case => selector().map(Clause::Case).parse(input),
            Word::OutCase => selector().map(Clause::OutCase).parse(input),
            Word::Or => Ok((input, Clause::Or)),
            Word::Out => Ok((input, Clause::Out)),
            Word::EndCase => Ok((input, Clause::EndCase)),
            Word::While => expression.map(Clause::While).parse(input),
            Word::Do => self.control(input).map(|(rest, control)| (rest, Clause::Do(control))),
            Word::End => Ok((input, Clause::End)),
            Word::Goto => label().parse(input),
            Word::Go => preceded(self.expect("TO after GO", word(Word::To)), label()).parse(input),
            Word::Call => self.call(input).map(|(rest, call)| (rest, Clause::Call(call))),
            Word::Stop => Ok((input, Clause::Stop)),
            Word::Return => Ok((input, Clause::Return)),
            Word::Transfer(transfer) => self.transfer(transfer, input),
            _ => Err(self.unexpected(all[0], "a statement")),
        }
    }

    fn function<'t>(&self, input: Tokens<'t>) -> Parsed<'t, Clause> {
        if let (Kind::Name(_), Some(Kind::Open)) = (input[0].kind, input.get(1).map(|it| it.kind)) {
            return Err(self.fail(input[0].origin, "the function's mode must precede its name"));
        }
        let (rest, result) = self.mode_name(input)?;
        let (rest, heading) = self.heading(rest)?;
        if heading.parameters.is_empty() {
            return Err(self.fail(heading.name.origin, "a function needs at least one parameter"));
        }
        Ok((rest, Clause::Procedure(Heading { result: Some(result), ..heading })))
    }

    fn heading<'t>(&self, input: Tokens<'t>) -> Parsed<'t, Heading> {
        let none = token(Kind::Close).map(|_| Vec::new());
        let some = terminated(list(self.expect("the name of a parameter", name)), self.close());
        let parameters = opt(preceded(token(Kind::Open), alt((none, some))));
        (self.expect("the procedure's name", name), parameters)
            .map(|(name, parameters)| Heading {
                result: None,
                name,
                parameters: parameters.unwrap_or_default(),
            })
            .parse(input)
    }

    /// What follows `DO`, in a statement or in an I/O list.
    pub(super) fn control<'t>(&self, input: Tokens<'t>) -> Parsed<'t, Control> {
        let (rest, index) = self.expect("a variable as the loop's index", name)(input)?;
        let index = At { it: self.variable(index)?, origin: index.origin };
        let becomes = self.expect("`:=`", alt((symbol(Name::BECOMES), symbol(Name::EQUAL))));
        let expression = |input| self.expression(input);
        let direction = alt((word(Word::To).map(|_| false), word(Word::DownTo).map(|_| true)));
        let (rest, (first, test, step, condition)) = (
            preceded(becomes, expression),
            opt((direction, expression)),
            opt(preceded(word(Word::By), expression)),
            opt(preceded(word(Word::While), expression)),
        )
            .parse(rest)?;
        if test.is_none() && condition.is_none() {
            return Err(self.unexpected(rest[0], "TO, DOWNTO or WHILE, so that the loop can end"));
        }
        let (is_downward, last) = test.map_or((false, None), |(down, last)| (down, Some(last)));
        Ok((rest, Control { index, first, is_downward, last, step, condition }))
    }

    fn call<'t>(&self, input: Tokens<'t>) -> Parsed<'t, Expression> {
        match name(input) {
            Ok((rest, called)) if ends_statement(rest) => Ok((rest, self.bare_call(called))),
            _ => self.expression(input),
        }
    }
}

/// Whether a statement may follow this clause without a semicolon.
fn leads_series(clause: &Clause) -> bool {
    use Clause::*;
    matches!(clause, Label(_) | If(_) | ElseIf(_) | Else | Case(_) | Or | Out | OutCase(_))
}
