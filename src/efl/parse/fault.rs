//! Syntax errors: what is said of them, and where parsing goes on.

use super::Parser;
use crate::efl::scan::{NEEDS_DOTS, is_dot_word};
use crate::efl::token::{Keyword, Kind, Token};

/// Recovery counts brackets over no more tokens than this, or deep nesting would make it quadratic.
const MAX_LOOKBACK: usize = 200;

#[derive(Debug)]
pub(super) struct Fault {
    pub position: usize,
    problem: Problem,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Problem {
    Missing(Kind),
    Expected(&'static str),
    Other(&'static str),
    TooDeep,
}

impl<'t> Parser<'t, '_> {
    /// A fault in the next token.
    #[cold]
    pub(super) fn fault(&self, problem: Problem) -> &'t Fault {
        self.fault_at(self.at, problem)
    }

    #[cold]
    pub(super) fn fault_at(&self, position: usize, problem: Problem) -> &'t Fault {
        self.keep(Fault { position, problem })
    }

    pub(super) fn report(&mut self, &Fault { position, problem }: &Fault) {
        if self.last_fault.replace(position) == Some(position) {
            return;
        }
        let Token { kind, origin } = self.tokens[position];
        let expected = |what: &str| format!("expected {what}, found {}", kind.describe(self.names));
        let message = match (problem, kind) {
            (Problem::TooDeep, _) => {
                return self.sources.fatal(origin, self.sources.limits.nesting_message());
            }
            (_, Kind::Invalid(message)) => self.names.show(message).into_owned(),
            _ if self.is_near_dot_word(position) => NEEDS_DOTS.into(),
            (Problem::Missing(kind), _) => expected(&kind.describe(self.names)),
            (Problem::Expected(what), _) => expected(what),
            (Problem::Other(message), _) => message.into(),
        };
        self.sources.error(origin, message);
    }

    /// Reports a fault of the kind that skipping an earlier statement can cause.
    pub(super) fn report_unless_cascade(&mut self, fault: &Fault) {
        if self.last_fault.is_none() {
            self.report(fault);
        }
    }

    /// Whether a fault here comes of writing `.eq.` or the like.
    fn is_near_dot_word(&self, position: usize) -> bool {
        self.tokens[position.saturating_sub(3)..].windows(2).take(4).any(|pair| {
            matches!((pair[0].kind, pair[1].kind), (Kind::Dot | Kind::Real(_), Kind::Name(word)) if is_dot_word(self.names.text(word)))
        })
    }

    /// Reports a fault in the statement that began at `start`, and skips the rest of it, as far as any block that it
    /// governs.
    #[cold]
    pub(super) fn recover(&mut self, start: usize, fault: &Fault) {
        self.at = fault.position;
        match self.peek() {
            Kind::Keyword(Keyword::Else | Keyword::Until) => self.report_unless_cascade(fault),
            _ => self.report(fault),
        }
        let change = |kind| match kind {
            Kind::LeftBrace | Kind::LeftParen => 1,
            Kind::RightBrace | Kind::RightParen => -1,
            _ => 0,
        };
        let read = self.tokens[start..self.at].iter().rev().take(MAX_LOOKBACK);
        let mut open: i64 = read.map(|token| change(token.kind)).sum();
        loop {
            let has_moved = self.at > start;
            match self.peek() {
                Kind::End => return,
                Kind::Newline => return self.advance(),
                Kind::Semicolon if open <= 0 => return self.advance(),
                Kind::LeftBrace | Kind::RightBrace if has_moved && open <= 0 => return,
                Kind::Keyword(Keyword::End)
                    if has_moved && matches!(self.peek_second(), Kind::Newline | Kind::End) =>
                {
                    return;
                }
                other => open += change(other),
            }
            self.advance();
        }
    }
}
