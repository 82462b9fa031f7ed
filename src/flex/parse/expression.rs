//! Expressions, by operator precedence. An explicit stack takes the place of recursion, so any length is safe.
//!
//! A parenthesised list stands for all its members, on either side of an operator. So the parser keeps the *width* of
//! what it has just read: the number of operands that it contributes.

use super::{Parsed, Parser, Step, Tokens, Workspace};
use crate::flex::intrinsics::is_intrinsic;
use crate::flex::modes::Type;
use crate::flex::names::Name;
use crate::flex::syntax::{At, Clause, Expression, Term};
use crate::flex::text::Span;
use crate::flex::token::{Kind, Token, Word};
use crate::flex::variables::VariableId;
use crate::source::Origin;

/// Something that waits for the operands on its right.
#[derive(Clone, Copy)]
pub(super) enum Pending {
    Prefix(Name),
    Infix {
        name: Name,
        priority: Option<u16>,
        left_width: u32,
    },
    /// The assignment of an assignment statement, which comes last whatever the priorities.
    Assignment {
        left_width: u32,
    },
    Parenthesis {
        width: u32,
        is_subscripts: bool,
    },
}

/// One expression on its way.
struct Reader<'a> {
    parser: &'a Parser<'a>,
    work: &'a mut Workspace,
    width: u32,
    open_parentheses: usize,
    /// Set until an assignment statement's first operator outside parentheses.
    may_assign: bool,
    has_assigned: bool,
}

impl Parser<'_> {
    #[inline(always)]
    pub(super) fn expression<'t>(&self, input: Tokens<'t>) -> Parsed<'t, Expression> {
        if let Some(term) = self.lone_operand(input) {
            return Ok((&input[1..], self.only_term(term, input[0].origin)));
        }
        self.read(input, false).map(|(rest, (expression, _))| (rest, expression))
    }

    pub(super) fn assignment<'t>(&self, input: Tokens<'t>) -> Parsed<'t, Clause> {
        let (rest, (it, has_assigned)) = self.read(input, true)?;
        Ok((rest, if has_assigned { Clause::Assignment(it) } else { Clause::Invocation(it) }))
    }

    /// Most expressions are one variable or one constant, and need no [`Reader`].
    #[inline(always)]
    fn lone_operand(&self, input: Tokens<'_>) -> Option<Term> {
        let [first, next, ..] = input else { return None };
        match (first.kind, next.kind) {
            (_, Kind::Name(_) | Kind::Symbol(_) | Kind::Open) => None,
            (Kind::Constant(kind, text), _) => {
                Some(Term::Constant { kind, text, is_negative: false })
            }
            (Kind::Name(name), _) => self.scope.variables.find(name).map(Term::Variable),
            _ => None,
        }
    }

    /// The expression that has just this term.
    #[inline(always)]
    pub(super) fn only_term(&self, it: Term, origin: Origin) -> Expression {
        let terms = &mut self.workspace.borrow_mut().terms;
        terms.push(At { it, origin });
        Expression { terms: Span::new(terms.len() - 1, terms.len()), origin }
    }

    #[inline(never)]
    fn read<'t>(&self, input: Tokens<'t>, may_assign: bool) -> Parsed<'t, (Expression, bool)> {
        let work = &mut *self.workspace.borrow_mut();
        work.pending.clear();
        let start = work.terms.len();
        let mut reader = Reader {
            parser: self,
            work,
            width: 0,
            open_parentheses: 0,
            may_assign,
            has_assigned: false,
        };
        let rest = reader.read_all(input)?;
        let terms = Span::new(start, reader.work.terms.len());
        Ok((rest, (Expression { terms, origin: input[0].origin }, reader.has_assigned)))
    }

    pub(super) fn variable(&self, name: At<Name>) -> Step<VariableId> {
        self.scope.variables.find(name.it).ok_or_else(|| self.undeclared(name, false))
    }

    #[cold]
    fn undeclared(&self, At { it: name, origin }: At<Name>, is_called: bool) -> nom::Err<()> {
        self.culprit.set(Some(name));
        let shown = self.scope.show(name);
        if self.scope.modes.is_family(name) {
            return self.fail(origin, format!("`{shown}` is a mode, and has no value"));
        }
        let advice = match (is_called, is_intrinsic(shown.as_bytes())) {
            (false, _) => None,
            (true, false) => Some("a function or a subroutine needs an OPERATOR statement".into()),
            (true, true) => Some(format!(
                "Fortran's own routines are declared too, as in `OPERATOR {shown}(REAL) = REAL`"
            )),
        };
        if !self.scope.doubtful[name] {
            let message = format!("`{shown}` has not been declared");
            self.sources.error_with_notes(origin, message, Vec::from_iter(advice));
        }
        nom::Err::Failure(())
    }
}

impl Reader<'_> {
    fn read_all<'t>(&mut self, start: Tokens<'t>) -> Step<Tokens<'t>> {
        let mut input = start;
        loop {
            input = self.read_operand(input)?;
            let has_more;
            (input, has_more) = self.read_operator(input)?;
            if !has_more {
                break;
            }
        }
        self.reduce_all();
        if let Some(open) = self.work.pending.last() {
            return Err(match input[0].kind {
                Kind::Semicolon | Kind::Word(_) => {
                    self.parser.fail(open.origin, "this `(` is never closed")
                }
                _ => self.parser.unexpected(input[0], "an operator, `,` or `)`"),
            });
        }
        if self.width != 1 {
            return Err(self.parser.fail(start[0].origin, "this list of operands has no operator"));
        }
        Ok(input)
    }

    /// Reads prefix operators and opening parentheses, up to and including a simple operand.
    fn read_operand<'t>(&mut self, mut input: Tokens<'t>) -> Step<Tokens<'t>> {
        let scope = self.parser.scope;
        self.width = 1;
        loop {
            let Token { kind, origin } = input[0];
            let rest = &input[1..];
            let term = match kind {
                Kind::Open => {
                    self.open(0, false, origin)?;
                    input = rest;
                    continue;
                }
                Kind::Constant(kind, text) => Term::Constant { kind, text, is_negative: false },
                Kind::Word(Word::True) => Term::Truth(true),
                Kind::Word(Word::False) => Term::Truth(false),
                Kind::Name(name) | Kind::Symbol(name) => {
                    if let Some(variable) = scope.variables.find(name) {
                        self.add(Term::Variable(variable), origin);
                        if rest[0].kind != Kind::Open {
                            return Ok(rest);
                        }
                        self.open(0, true, origin)?;
                        input = &rest[1..];
                        continue;
                    }
                    if let Some(number) = signed_number(name, input) {
                        self.add(number, origin);
                        return Ok(&rest[1..]);
                    }
                    let is_called = rest[0].kind == Kind::Open;
                    if matches!(kind, Kind::Name(_)) && !scope.operators.is_operator(name) {
                        return Err(self.parser.undeclared(At { it: name, origin }, is_called));
                    }
                    self.hold(Pending::Prefix(name), origin)?;
                    if is_called && rest[1].kind == Kind::Close {
                        self.width = 0;
                        return Ok(&rest[2..]);
                    }
                    input = rest;
                    continue;
                }
                _ => return Err(self.parser.unexpected(input[0], "an operand")),
            };
            self.add(term, origin);
            return Ok(rest);
        }
    }

    /// Reads closing parentheses, and then a comma or an infix operator. Says whether an operand must follow.
    fn read_operator<'t>(&mut self, mut input: Tokens<'t>) -> Step<(Tokens<'t>, bool)> {
        loop {
            self.apply_prefixes();
            let Token { kind, origin } = input[0];
            let is_inside = self.open_parentheses > 0;
            match kind {
                Kind::Name(name) if !self.parser.scope.operators.is_operator(name) => {
                    return Ok((input, false));
                }
                Kind::Name(name) | Kind::Symbol(name) => {
                    self.hold_infix(name, origin)?;
                    return Ok((&input[1..], true));
                }
                Kind::Comma | Kind::Close if is_inside => {
                    let (is_subscripts, opened_at) = self.close();
                    let is_regrouped =
                        is_subscripts && kind == Kind::Close && input[1].kind == Kind::Open;
                    if kind == Kind::Comma || is_regrouped {
                        self.open(self.width, is_subscripts, opened_at)?;
                        return Ok((&input[1 + usize::from(is_regrouped)..], true));
                    }
                    if is_subscripts {
                        self.add(Term::Subscripts(self.width), opened_at);
                        self.width = 1;
                    }
                    input = &input[1..];
                }
                Kind::Open => {
                    return Err(self.parser.fail(origin, "only a variable may have subscripts"));
                }
                _ => return Ok((input, false)),
            }
        }
    }

    fn hold_infix(&mut self, name: Name, origin: Origin) -> Step<()> {
        if self.open_parentheses == 0
            && std::mem::take(&mut self.may_assign)
            && matches!(name, Name::BECOMES | Name::EQUAL)
        {
            self.has_assigned = true;
            return self.hold(Pending::Assignment { left_width: self.width }, origin);
        }
        let priority = self.parser.scope.operators.rank(name).map(|rank| rank.priority);
        while let Some(&At {
            it: Pending::Infix { name: left, priority: theirs, .. },
            origin: at,
        }) = self.work.pending.last()
        {
            match (theirs, priority) {
                (Some(theirs), Some(ours)) if theirs < ours => break,
                (Some(_), Some(_)) => self.reduce(),
                (None, _) => return Err(self.unranked(left, at)),
                (_, None) => return Err(self.unranked(name, origin)),
            }
        }
        self.hold(Pending::Infix { name, priority, left_width: self.width }, origin)
    }

    #[cold]
    fn unranked(&self, name: Name, at: Origin) -> nom::Err<()> {
        let name = self.parser.scope.show(name);
        let advice = "so the order of operations is unknown: give it one in a PRIORITY statement";
        self.parser.fail(at, format!("`{name}` has no priority, {advice}"))
    }

    fn open(&mut self, width: u32, is_subscripts: bool, origin: Origin) -> Step<()> {
        self.open_parentheses += 1;
        self.hold(Pending::Parenthesis { width, is_subscripts }, origin)
    }

    /// Ends the innermost list. Returns whether it holds subscripts, and where it began.
    fn close(&mut self) -> (bool, Origin) {
        self.reduce_all();
        self.open_parentheses -= 1;
        match self.work.pending.pop() {
            Some(At { it: Pending::Parenthesis { width, is_subscripts }, origin }) => {
                self.width += width;
                (is_subscripts, origin)
            }
            _ => unreachable!("a parenthesis is open"),
        }
    }

    #[inline]
    fn hold(&mut self, it: Pending, origin: Origin) -> Step<()> {
        self.work.pending.push(At { it, origin });
        self.parser.check_depth(self.work.pending.len(), origin)
    }

    #[inline]
    fn add(&mut self, it: Term, origin: Origin) {
        self.work.terms.push(At { it, origin });
    }

    fn apply_prefixes(&mut self) {
        while let Some(At { it: Pending::Prefix(_), .. }) = self.work.pending.last() {
            self.reduce();
        }
    }

    #[inline]
    fn reduce_all(&mut self) {
        let is_operator =
            |pending: &At<Pending>| !matches!(pending.it, Pending::Parenthesis { .. });
        while self.work.pending.last().is_some_and(is_operator) {
            self.reduce();
        }
    }

    /// Invokes the innermost pending operator.
    #[inline(always)]
    fn reduce(&mut self) {
        let Some(At { it, origin }) = self.work.pending.pop() else { return };
        let (name, left_width) = match it {
            Pending::Prefix(name) => (name, 0),
            Pending::Infix { name, left_width, .. } => (name, left_width),
            Pending::Assignment { left_width } => (Name::BECOMES, left_width),
            Pending::Parenthesis { .. } => unreachable!("only `close` ends a list"),
        };
        self.add(Term::Invoke(name, left_width + self.width), origin);
        self.width = 1;
    }
}

/// A sign that touches a number belongs to it: `-1S` is a short integer, and `-(1S)` is not.
fn signed_number(sign: Name, input: Tokens<'_>) -> Option<Term> {
    let Token { kind: Kind::Constant(kind, text), origin } = input[1] else { return None };
    let is_touching =
        origin == Origin { column: input[0].origin.column.saturating_add(1), ..input[0].origin };
    (matches!(sign, Name::PLUS | Name::MINUS) && kind != Type::String && is_touching)
        .then_some(Term::Constant { kind, text, is_negative: sign == Name::MINUS })
}
