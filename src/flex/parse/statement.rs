//! Headings, control structures and the simple statements.

use nom::Parser as _;
use nom::branch::alt;
use nom::combinator::opt;
use nom::sequence::{preceded, terminated};

use super::{Parsed, Parser, Tokens, after, ends_statement, list, name, token, word};
use crate::flex::names::Name;
use crate::flex::syntax::{At, Clause, Control, ControlId, Expression, Heading, Term};
use crate::flex::token::{Kind, Word};

impl Parser<'_> {
    /// Reads a clause, and makes sure that what follows may follow it.
    pub fn clause<'t>(&self, input: Tokens<'t>) -> Parsed<'t, Clause> {
        self.workspace.borrow_mut().clear();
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
        let condition = || self.expression_before(input, Word::Then);
        let selector = || self.expression_before(input, Word::In);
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
            Word::If => condition().map(|(rest, it)| (rest, Clause::If(it))),
            Word::ElseIf => condition().map(|(rest, it)| (rest, Clause::ElseIf(it))),
            Word::Else => Ok((input, Clause::Else)),
            Word::EndIf => Ok((input, Clause::EndIf)),
            Word::Case => selector().map(|(rest, it)| (rest, Clause::Case(it))),
            Word::OutCase => selector().map(|(rest, it)| (rest, Clause::OutCase(it))),
            Word::Or => Ok((input, Clause::Or)),
            Word::Out => Ok((input, Clause::Out)),
            Word::EndCase => Ok((input, Clause::EndCase)),
            Word::While => self.expression(input).map(|(rest, it)| (rest, Clause::While(it))),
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
    pub(super) fn control<'t>(&self, input: Tokens<'t>) -> Parsed<'t, ControlId> {
        let (rest, index) = self.expect("a variable as the loop's index", name)(input)?;
        let index = At { it: self.variable(index)?, origin: index.origin };
        if !matches!(rest[0].kind, Kind::Symbol(Name::BECOMES | Name::EQUAL)) {
            return Err(self.unexpected(rest[0], "`:=`"));
        }
        let (rest, first) = self.expression(&rest[1..])?;
        let is_downward = rest[0].kind == Kind::Word(Word::DownTo);
        let direction = if is_downward { Word::DownTo } else { Word::To };
        let (rest, last) = self.expression_after(rest, direction)?;
        let (rest, step) = self.expression_after(rest, Word::By)?;
        let (rest, condition) = self.expression_after(rest, Word::While)?;
        if last.is_none() && condition.is_none() {
            return Err(self.unexpected(rest[0], "TO, DOWNTO or WHILE, so that the loop can end"));
        }
        let controls = &mut self.workspace.borrow_mut().controls;
        controls.push(Control { index, first, is_downward, last, step, condition });
        Ok((rest, ControlId(controls.len() as u32 - 1)))
    }

    /// An expression, and the word that must follow it.
    fn expression_before<'t>(&self, input: Tokens<'t>, word: Word) -> Parsed<'t, Expression> {
        let (rest, expression) = self.expression(input)?;
        let rest = after(rest, Kind::Word(word))
            .ok_or_else(|| self.unexpected(rest[0], word.spelling()))?;
        Ok((rest, expression))
    }

    /// The expression that follows a word, if the word is there.
    #[inline(always)]
    fn expression_after<'t>(
        &self,
        input: Tokens<'t>,
        word: Word,
    ) -> Parsed<'t, Option<Expression>> {
        match after(input, Kind::Word(word)) {
            Some(rest) => self.expression(rest).map(|(rest, it)| (rest, Some(it))),
            None => Ok((input, None)),
        }
    }

    fn call<'t>(&self, input: Tokens<'t>) -> Parsed<'t, Expression> {
        match name(input) {
            Ok((rest, called)) if ends_statement(rest) => {
                Ok((rest, self.only_term(Term::Invoke(called.it, 0), called.origin)))
            }
            _ => self.expression(input),
        }
    }
}

/// Whether a statement may follow this clause without a semicolon.
fn leads_series(clause: &Clause) -> bool {
    use Clause::*;
    matches!(clause, Label(_) | If(_) | ElseIf(_) | Else | Case(_) | Or | Out | OutCase(_))
}
