//! The grammar: tokens in, [`syntax`](super::syntax) out.
//!
//! The first token always decides what follows, so nothing is parsed twice. A statement with a fault is
//! reported and skipped, and its procedure goes no further than this stage, which spares the user cascades.

mod block;
mod declaration;
mod expression;
mod statement;
mod transfer;

pub use block::Progress;

use std::cell::Cell;

use bumpalo::Bump;
use bumpalo::collections::Vec as List;
use nom::combinator::cut;
use nom::error::{ErrorKind, ParseError};
use nom::sequence::delimited;
use nom::{IResult, Parser as _};

use super::lexer::Batch;
use super::names::{Name, Names};
use super::scan::{NEEDS_DOTS, is_dot_word};
use super::syntax::Located;
use super::token::{Keyword, Kind, Token};
use crate::source::{Origin, Sources};

/// What is left to read. It always ends with [`Kind::End`], which is never consumed.
type Tokens<'t> = &'t [Token];

type Parsed<'t, T> = IResult<Tokens<'t>, T, Fault<'t>>;

#[derive(Clone, Copy, Debug)]
struct Fault<'t> {
    at: Tokens<'t>,
    problem: Problem,
}

#[derive(Clone, Copy, Debug)]
enum Problem {
    Missing(Kind),
    Expected(&'static str),
    Other(&'static str),
    TooDeep,
}

impl<'t> ParseError<Tokens<'t>> for Fault<'t> {
    fn from_error_kind(at: Tokens<'t>, _: ErrorKind) -> Self {
        Fault { at, problem: Problem::Expected("something else") }
    }

    fn append(_: Tokens<'t>, _: ErrorKind, other: Self) -> Self {
        other
    }
}

pub struct Parser<'t, 'n> {
    arena: &'t Bump,
    names: &'n Names,
    sources: &'n Sources,
    batch: &'t Batch,
    /// The first remark that is not yet placed in the tree.
    next_remark: Cell<usize>,
    depth: Cell<usize>,
    /// The position of the latest fault.
    last_fault: Cell<Option<usize>>,
}

impl<'t, 'n> Parser<'t, 'n> {
    pub fn new(batch: &'t Batch, names: &'n Names, sources: &'n Sources, arena: &'t Bump) -> Self {
        let (next_remark, depth, last_fault) = Default::default();
        Parser { arena, names, sources, batch, next_remark, depth, last_fault }
    }

    fn position(&self, input: Tokens<'t>) -> usize {
        self.batch.tokens.len() - input.len()
    }

    fn report(&self, Fault { at, problem }: Fault<'t>) {
        if self.last_fault.replace(Some(self.position(at))) == Some(self.position(at)) {
            return;
        }
        let expected =
            |what: &str| format!("expected {what}, found {}", at[0].kind.describe(self.names));
        let message = match (problem, at[0].kind) {
            (Problem::TooDeep, _) => {
                return self.sources.fatal(at[0].origin, self.sources.limits.nesting_message());
            }
            (_, Kind::Invalid(message)) => self.names.show(message).into_owned(),
            _ if self.is_near_dot_word(at) => NEEDS_DOTS.into(),
            (Problem::Missing(kind), _) => expected(&kind.describe(self.names)),
            (Problem::Expected(what), _) => expected(what),
            (Problem::Other(message), _) => message.into(),
        };
        self.sources.error(at[0].origin, message);
    }

    /// Whether a fault here comes of writing `.eq.` or the like.
    fn is_near_dot_word(&self, at: Tokens<'t>) -> bool {
        self.batch.tokens[self.position(at).saturating_sub(3)..].windows(2).take(4).any(|pair| {
            matches!((pair[0].kind, pair[1].kind), (Kind::Dot | Kind::Real(_), Kind::Name(word)) if is_dot_word(self.names.text(word)))
        })
    }

    /// Parses one level further in.
    fn nested<T>(&self, input: Tokens<'t>, parse: impl FnOnce() -> Parsed<'t, T>) -> Parsed<'t, T> {
        let depth = self.depth.get();
        if depth >= self.sources.limits.nesting {
            return fail(input, Problem::TooDeep);
        }
        self.depth.set(depth + 1);
        let result = parse();
        self.depth.set(depth);
        result
    }

    fn keep<T>(&self, value: T) -> &'t T {
        self.arena.alloc(value)
    }

    /// One or more, with commas between.
    fn commas<T>(
        &self,
        mut input: Tokens<'t>,
        mut item: impl FnMut(Tokens<'t>) -> Parsed<'t, T>,
    ) -> Parsed<'t, &'t [T]> {
        let mut items = List::new_in(self.arena);
        loop {
            let (rest, next) = item(input)?;
            if rest[0].kind != Kind::Comma && items.is_empty() {
                return Ok((rest, std::slice::from_ref(self.keep(next))));
            }
            items.reserve(if items.is_empty() { 4 } else { 1 });
            items.push(next);
            if rest[0].kind != Kind::Comma {
                return Ok((rest, items.into_bump_slice()));
            }
            input = &rest[1..];
        }
    }

    /// None or more, in parentheses.
    fn arguments<T>(
        &self,
        input: Tokens<'t>,
        mut item: impl FnMut(Tokens<'t>) -> Parsed<'t, T>,
    ) -> Parsed<'t, &'t [T]> {
        in_parens(input, |inside| match inside[0].kind {
            Kind::RightParen => Ok((inside, &[][..])),
            _ => self.commas(inside, &mut item),
        })
    }

    /// Whether the input starts with a word that is special here but is not reserved.
    fn is_word(&self, input: Tokens<'t>, word: &str) -> bool {
        matches!(input[0].kind, Kind::Name(name) if self.names.text(name) == word.as_bytes())
    }
}

fn fail<T>(at: Tokens<'_>, problem: Problem) -> Parsed<'_, T> {
    Err(nom::Err::Failure(Fault { at, problem }))
}

fn token<'t>(kind: Kind) -> impl Fn(Tokens<'t>) -> Parsed<'t, Origin> {
    move |input| match input {
        [first, rest @ ..] if first.kind == kind => Ok((rest, first.origin)),
        _ => Err(nom::Err::Error(Fault { at: input, problem: Problem::Missing(kind) })),
    }
}

fn keyword<'t>(keyword: Keyword) -> impl Fn(Tokens<'t>) -> Parsed<'t, Origin> {
    token(Kind::Keyword(keyword))
}

fn name(input: Tokens<'_>) -> Parsed<'_, Located<Name>> {
    match input[0] {
        Token { kind: Kind::Name(it), origin } => Ok((&input[1..], Located { it, origin })),
        _ => Err(nom::Err::Error(Fault { at: input, problem: Problem::Expected("a name") })),
    }
}

fn in_parens<'t, T>(
    input: Tokens<'t>,
    inside: impl FnMut(Tokens<'t>) -> Parsed<'t, T>,
) -> Parsed<'t, T> {
    cut(delimited(token(Kind::LeftParen), inside, token(Kind::RightParen))).parse(input)
}

fn skip(input: Tokens<'_>, kind: Kind) -> Tokens<'_> {
    &input[usize::from(input[0].kind == kind)..]
}

/// Whether a statement cannot go on past this point.
fn is_statement_end(input: Tokens<'_>) -> bool {
    use Kind::*;
    matches!(input[0].kind, Newline | Semicolon | RightBrace | End | Comma | RightParen)
        || matches!(input[0].kind, Keyword(self::Keyword::Else | self::Keyword::Until))
}
