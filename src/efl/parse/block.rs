//! Sequences of statements: procedures, blocks and bodies. Comments join the tree here, and faults are recovered from.

use bumpalo::collections::Vec as List;

use super::{Fault, Parsed, Parser, Problem, Tokens, fail, skip};
use crate::efl::syntax::{Action, Body, Located, Part, Statement};
use crate::efl::token::{Keyword, Kind, Token};

/// The grammar of one statement.
type Rule<'t, 'n> = fn(&Parser<'t, 'n>, Tokens<'t>) -> Parsed<'t, Action<'t>>;

/// Recovery counts brackets over no more tokens than this, or deep nesting would make it quadratic.
const MAX_LOOKBACK: usize = 200;

const END: Kind = Kind::Keyword(Keyword::End);

/// Where in a batch a [`Parser`] is to go on.
#[derive(Clone, Copy, Default)]
pub struct Progress {
    tokens: usize,
    remarks: usize,
}

impl<'t, 'n> Parser<'t, 'n> {
    /// The next procedure, or what comes before it.
    pub fn next_part(&self, progress: &mut Progress) -> Option<Part<'t>> {
        self.next_remark.set(progress.remarks);
        let input = skip(&self.batch.tokens[progress.tokens..], Kind::Newline);
        let mut outside = List::new_in(self.arena);
        self.take_remarks(input, &mut outside);
        let (rest, part) = match input[0].kind {
            _ if self.sources.is_stopped() => return None,
            Kind::End if outside.is_empty() => return None,
            _ if outside.is_empty() && self.starts_heading(input) => self.procedure(input),
            _ => self.outside(input, outside),
        };
        *progress = Progress { tokens: self.position(rest), remarks: self.next_remark.get() };
        let is_outside = matches!(part, Part::Outside(_));
        Some(if self.last_fault.get().is_some() { Part::Broken { is_outside } } else { part })
    }

    fn starts_heading(&self, input: Tokens<'t>) -> bool {
        use Keyword::{Function, Procedure, Subroutine};
        let mut line = input.iter().map(|token| token.kind).take_while(|kind| {
            !matches!(kind, Kind::Newline | Kind::Semicolon | Kind::LeftBrace | Kind::Comma)
        });
        if matches!(input[0].kind, Kind::Name(_))
            && matches!(input[1].kind, Kind::Assign(_) | Kind::LeftParen)
        {
            return false;
        }
        self.block_data_keyword(input).is_some()
            || self.starts_declaration(input)
                && line.any(|kind| matches!(kind, Kind::Keyword(Procedure | Function | Subroutine)))
    }

    fn outside(
        &self,
        mut input: Tokens<'t>,
        mut all: List<'t, Statement<'t>>,
    ) -> (Tokens<'t>, Part<'t>) {
        while input[0].kind != Kind::End
            && !self.starts_heading(input)
            && !self.sources.is_stopped()
        {
            let is_allowed = self.starts_declaration(input)
                || matches!(input[0].kind, Kind::Options(_) | Kind::Escape(_) | Kind::Semicolon);
            if !is_allowed {
                let problem =
                    Problem::Other("this stands outside any procedure; is `procedure` missing?");
                self.report(Fault { at: input, problem });
                while input[0].kind != Kind::End && !self.starts_heading(input) {
                    let ends_line = |token: &Token| token.kind == Kind::Newline;
                    input = &input
                        [input.iter().position(ends_line).map_or(input.len() - 1, |at| at + 1)..];
                }
                break;
            }
            input = skip(self.listed_statement(input, Self::statement, &mut all), Kind::Newline);
            self.take_remarks(input, &mut all);
        }
        (input, Part::Outside(all.into_bump_slice()))
    }

    fn procedure(&self, start: Tokens<'t>) -> (Tokens<'t>, Part<'t>) {
        let mut first = List::new_in(self.arena);
        let mut input = self.listed_statement(start, Self::statement, &mut first);
        let mut body;
        loop {
            (input, body) = self.statements(input, Self::statement);
            if input[0].kind != Kind::RightBrace || self.sources.is_stopped() {
                break;
            }
            self.report_unless_cascade(Fault {
                at: input,
                problem: Problem::Other("this `}` closes nothing"),
            });
            input = &input[1..];
        }
        if input[0].kind != END {
            self.report_unless_cascade(Fault {
                at: start,
                problem: Problem::Other("this procedure has no `end`"),
            });
        }
        let part = match first[..] {
            [Located { it: Action::Heading(heading), .. }] => {
                Part::Procedure { heading, body, end: input[0].origin }
            }
            _ => Part::Broken { is_outside: false },
        };
        (skip(input, END), part)
    }

    pub(super) fn braces(
        &self,
        input: Tokens<'t>,
        rule: Rule<'t, 'n>,
    ) -> Parsed<'t, &'t [Statement<'t>]> {
        if input[0].kind != Kind::LeftBrace {
            return fail(input, Problem::Missing(Kind::LeftBrace));
        }
        let (rest, statements) = self.nested(input, || Ok(self.statements(&input[1..], rule)))?;
        if rest[0].kind != Kind::RightBrace {
            self.report_unless_cascade(Fault {
                at: input,
                problem: Problem::Other("this `{` is never closed"),
            });
        }
        Ok((skip(rest, Kind::RightBrace), statements))
    }

    /// Statements up to a `}`, an `end` or the next procedure.
    fn statements(
        &self,
        mut input: Tokens<'t>,
        rule: Rule<'t, 'n>,
    ) -> (Tokens<'t>, &'t [Statement<'t>]) {
        let mut all = List::new_in(self.arena);
        loop {
            input = skip(input, Kind::Newline);
            self.take_remarks(input, &mut all);
            if matches!(input[0].kind, Kind::RightBrace | END | Kind::End)
                || self.starts_heading(input)
                || self.sources.is_stopped()
            {
                return (input, all.into_bump_slice());
            }
            input = self.listed_statement(input, rule, &mut all);
        }
    }

    /// Adds one statement to `all`, and steps over its terminator.
    fn listed_statement(
        &self,
        input: Tokens<'t>,
        rule: Rule<'t, 'n>,
        all: &mut List<'t, Statement<'t>>,
    ) -> Tokens<'t> {
        let fault = match rule(self, input) {
            Ok((rest, it)) => {
                all.push(Located { it, origin: input[0].origin });
                let last = self.batch.tokens[self.position(rest).saturating_sub(1)].kind;
                match (rest[0].kind, it) {
                    (_, Action::Label(_) | Action::Case(_) | Action::Default) => return rest,
                    (Kind::Semicolon, _) => return &rest[1..],
                    (Kind::Newline | Kind::RightBrace | Kind::End, _) => return rest,
                    _ if last == Kind::RightBrace
                        || self.last_fault.get().is_some() && last == Kind::Newline =>
                    {
                        return rest;
                    }
                    (Kind::Increment | Kind::Decrement, _) => Fault {
                        at: rest,
                        problem: Problem::Other("`++` and `--` go before their operand"),
                    },
                    _ => Fault { at: rest, problem: Problem::Expected("the end of the statement") },
                }
            }
            Err(nom::Err::Error(fault) | nom::Err::Failure(fault)) => fault,
            Err(nom::Err::Incomplete(_)) => Fault { at: input, problem: Problem::Expected("more") },
        };
        match fault.at[0].kind {
            Kind::Keyword(Keyword::Else | Keyword::Until) => self.report_unless_cascade(fault),
            _ => self.report(fault),
        }
        self.recover(input, fault.at)
    }

    /// Reports a fault of the kind that skipping an earlier statement can cause.
    fn report_unless_cascade(&self, fault: Fault<'t>) {
        if self.last_fault.get().is_none() {
            self.report(fault);
        }
    }

    /// Skips the rest of the statement that began at `start`, as far as any block that it governs.
    fn recover(&self, start: Tokens<'t>, mut input: Tokens<'t>) -> Tokens<'t> {
        let change = |kind| match kind {
            Kind::LeftBrace | Kind::LeftParen => 1,
            Kind::RightBrace | Kind::RightParen => -1,
            _ => 0,
        };
        let read = start[..start.len() - input.len()].iter().rev().take(MAX_LOOKBACK);
        let mut open: i64 = read.map(|token| change(token.kind)).sum();
        loop {
            let has_moved = input.len() < start.len();
            match input[0].kind {
                Kind::End => return input,
                Kind::Newline => return &input[1..],
                Kind::Semicolon if open <= 0 => return &input[1..],
                Kind::LeftBrace | Kind::RightBrace if has_moved && open <= 0 => return input,
                END if has_moved && matches!(input[1].kind, Kind::Newline | Kind::End) => {
                    return input;
                }
                other => open += change(other),
            }
            input = &input[1..];
        }
    }

    /// The statement that another governs. It may start on the next line.
    pub(super) fn body(&self, input: Tokens<'t>) -> Parsed<'t, Body<'t>> {
        let mut all = List::new_in(self.arena);
        let is_on_own_line = input[0].kind == Kind::Newline;
        let mut input = input;
        loop {
            input = skip(input, Kind::Newline);
            self.take_remarks(input, &mut all);
            let (rest, it) = self.nested(input, || self.statement(input))?;
            if matches!(it, Action::Declare(_) | Action::Heading(_) | Action::Options(_)) {
                return fail(input, Problem::Expected("an executable statement"));
            }
            all.push(Located { it, origin: input[0].origin });
            input = rest;
            if !matches!(it, Action::Label(_)) {
                break;
            }
        }
        if is_on_own_line && input[0].kind == Kind::Newline {
            self.take_remarks(input, &mut all);
        }
        Ok((input, all.into_bump_slice()))
    }

    /// Steps up to `word` if it comes next, on this line or another, to continue the statement whose `body` was just read.
    pub(super) fn continuation(
        &self,
        input: Tokens<'t>,
        word: Keyword,
        body: &mut Body<'t>,
    ) -> Option<Tokens<'t>> {
        let input = skip(skip(input, Kind::Semicolon), Kind::Newline);
        if input[0].kind != Kind::Keyword(word) {
            return None;
        }
        let mut remarks = List::new_in(self.arena);
        self.take_remarks(input, &mut remarks);
        if !remarks.is_empty() {
            remarks.splice(..0, body.iter().copied());
            *body = remarks.into_bump_slice();
        }
        Some(input)
    }

    /// Moves the comments and blank lines that come before `input` into the tree.
    fn take_remarks(&self, input: Tokens<'t>, all: &mut List<'t, Statement<'t>>) {
        while let Some(aside) = self.batch.remarks.get(self.next_remark.get())
            && aside.position <= self.position(input)
        {
            all.push(Located {
                it: Action::Remark(self.batch.remark(aside)),
                origin: aside.origin,
            });
            self.next_remark.set(self.next_remark.get() + 1);
        }
    }
}
