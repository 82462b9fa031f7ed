//! The grammar of clauses, over the tokens of a batch.
//!
//! A parser fails softly, with nom's `Error`, when the text is not its kind. Once it has reported a mistake it fails for
//! good, with `Failure`.

mod definition;
mod expression;
mod statement;
mod transfer;

use std::cell::{Cell, RefCell};

use nom::IResult;

use super::constant::integer_value;
use super::modes::Type;
use super::names::Name;
use super::scope::Scope;
use super::syntax::{At, Control, ControlId, Expression, Item, Term};
use super::text::{Buffer, Span};
use super::token::{Kind, Token, Word};
use crate::source::{Origin, Sources};

const COMMA_OR_CLOSE: &str = "`,` or `)`";

/// Never empty: no parser takes the semicolon that ends a batch.
pub type Tokens<'t> = &'t [Token];
type Parsed<'t, T> = IResult<Tokens<'t>, T, ()>;
type Step<T> = Result<T, nom::Err<()>>;

/// The parts of the last clause that vary in number. The buffers serve clause after clause.
#[derive(Default)]
pub struct Workspace {
    /// Those of all its expressions.
    pub terms: Vec<At<Term>>,
    /// Those of an I/O statement, and the values of their formats.
    pub items: Vec<At<Item>>,
    pub values: Vec<Expression>,
    controls: Vec<Control>,
    open_loops: Vec<Origin>,
    pending: Vec<At<expression::Pending>>,
}

impl Workspace {
    pub fn control(&self, id: ControlId) -> Control {
        self.controls[id.0 as usize]
    }

    #[inline]
    fn clear(&mut self) {
        self.terms.clear();
        self.items.clear();
        self.values.clear();
        self.controls.clear();
        self.open_loops.clear();
    }
}

pub struct Parser<'a> {
    pub scope: &'a Scope,
    pub sources: &'a Sources,
    /// The batch's text.
    pub text: &'a Buffer,
    pub workspace: &'a RefCell<Workspace>,
    /// The name that a mistake was about, if it was about one.
    pub culprit: Cell<Option<Name>>,
}

/// Takes the next token if `select` finds something in it.
fn take<'t, T>(input: Tokens<'t>, select: impl Fn(Kind) -> Option<T>) -> Parsed<'t, At<T>> {
    match select(input[0].kind) {
        Some(it) => Ok((&input[1..], At { it, origin: input[0].origin })),
        None => Err(nom::Err::Error(())),
    }
}

/// What follows the next token, if that is the one wanted. The busiest rules use this, since combinators cost more.
#[inline(always)]
fn after(input: Tokens<'_>, wanted: Kind) -> Option<Tokens<'_>> {
    (input[0].kind == wanted).then(|| &input[1..])
}

fn token<'t>(wanted: Kind) -> impl Fn(Tokens<'t>) -> Parsed<'t, At<()>> {
    move |input| take(input, |kind| (kind == wanted).then_some(()))
}

fn word<'t>(wanted: Word) -> impl Fn(Tokens<'t>) -> Parsed<'t, At<()>> {
    token(Kind::Word(wanted))
}

fn symbol<'t>(wanted: Name) -> impl Fn(Tokens<'t>) -> Parsed<'t, At<()>> {
    token(Kind::Symbol(wanted))
}

fn name(input: Tokens<'_>) -> Parsed<'_, At<Name>> {
    take(input, |kind| if let Kind::Name(name) = kind { Some(name) } else { None })
}

fn operator(input: Tokens<'_>) -> Parsed<'_, At<Name>> {
    take(input, |kind| match kind {
        Kind::Name(name) | Kind::Symbol(name) => Some(name),
        _ => None,
    })
}

fn constant<'t>(wanted: Type) -> impl Fn(Tokens<'t>) -> Parsed<'t, At<Span>> {
    move |input| {
        take(input, |kind| match kind {
            Kind::Constant(found, text) if found == wanted => Some(text),
            _ => None,
        })
    }
}

/// One element or more, with commas between them.
fn list<'t, T>(
    mut element: impl nom::Parser<Tokens<'t>, Output = T, Error = ()>,
) -> impl FnMut(Tokens<'t>) -> Parsed<'t, Vec<T>> {
    move |mut input| {
        let mut elements = Vec::new();
        loop {
            let (rest, found) = element.parse(input)?;
            elements.push(found);
            match after(rest, Kind::Comma) {
                Some(rest) => input = rest,
                None => return Ok((rest, elements)),
            }
        }
    }
}

fn ends_statement(input: Tokens<'_>) -> bool {
    match input[0].kind {
        Kind::Word(word) => word.ends_series(),
        kind => kind == Kind::Semicolon,
    }
}

impl Parser<'_> {
    /// Makes a parser's mismatch a mistake. `what` says what should have come.
    fn expect<'t, T>(
        &self,
        what: &'static str,
        mut parser: impl nom::Parser<Tokens<'t>, Output = T, Error = ()>,
    ) -> impl FnMut(Tokens<'t>) -> Parsed<'t, T> {
        move |input| match parser.parse(input) {
            Err(nom::Err::Error(())) => Err(self.unexpected(input[0], what)),
            other => other,
        }
    }

    /// What follows a token that must come next.
    #[inline(always)]
    fn require<'t>(&self, input: Tokens<'t>, wanted: Kind, what: &str) -> Step<Tokens<'t>> {
        after(input, wanted).ok_or_else(|| self.unexpected(input[0], what))
    }

    fn close<'t>(&self) -> impl FnMut(Tokens<'t>) -> Parsed<'t, At<()>> {
        self.expect(COMMA_OR_CLOSE, token(Kind::Close))
    }

    fn integer<'t>(&self, input: Tokens<'t>) -> Parsed<'t, At<u64>> {
        let (rest, digits) = constant(Type::Integer4)(input)?;
        let it = integer_value(self.text.get(digits.it)).unwrap_or(u64::MAX);
        Ok((rest, At { it, origin: digits.origin }))
    }

    #[cold]
    fn unexpected(&self, found: Token, what: &str) -> nom::Err<()> {
        let described = match found.kind {
            Kind::Fault(message) => return self.fail(found.origin, self.show_text(message)),
            Kind::Name(name) | Kind::Symbol(name) => format!("`{}`", self.scope.show(name)),
            Kind::Word(word) => format!("the reserved word {}", word.spelling()),
            Kind::Constant(Type::String, _) => "a literal".into(),
            Kind::Constant(..) => "a number".into(),
            Kind::Open => "`(`".into(),
            Kind::Close => "`)`".into(),
            Kind::Comma => "`,`".into(),
            Kind::Colon => "`:`".into(),
            Kind::Semicolon => "the end of the statement".into(),
        };
        self.fail(found.origin, format!("expected {what}, but found {described}"))
    }

    #[cold]
    fn fail(&self, at: Origin, message: impl Into<String>) -> nom::Err<()> {
        self.sources.error(at, message);
        nom::Err::Failure(())
    }

    #[inline]
    fn check_depth(&self, depth: usize, at: Origin) -> Step<()> {
        if depth <= self.sources.limits.nesting {
            return Ok(());
        }
        Err(self.too_deep(at))
    }

    #[cold]
    fn too_deep(&self, at: Origin) -> nom::Err<()> {
        self.sources.fatal(at, self.sources.limits.nesting_message());
        nom::Err::Failure(())
    }

    fn show_text(&self, text: Span) -> String {
        String::from_utf8_lossy(self.text.get(text)).into_owned()
    }
}
