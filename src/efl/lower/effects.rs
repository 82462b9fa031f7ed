//! Takes assignments, transfers and ordered tests out of expressions, and writes them as statements.
//!
//! Operands are evaluated from left to right. What is taken out runs before what stays, so an operand that a later
//! one could disturb is first copied to a temporary.

use super::Lowering;
use crate::efl::build::{effects_of_all, is_ordered, place_mask};
use crate::efl::token::{Operator, Precedence};
use crate::efl::typed::{Effects, Expr, Storage, Term};
use crate::efl::types::Type;
use crate::flow::Statement;
use crate::fortran::Form;

/// Whether `earlier` has to be evaluated in a statement of its own, to come before what `later` does.
pub(super) fn is_disturbed(earlier: Effects, later: Effects) -> bool {
    let overlaps = earlier.reads() & later.writes() != 0;
    later.needs_statements() && (overlaps || earlier.has_call())
        || earlier.needs_statements() && later.has_call() && overlaps
}

/// For each of `all`, the effects of those after it together with `last`.
pub(super) fn effects_after(
    all: impl DoubleEndedIterator<Item = Effects>,
    last: Effects,
) -> Vec<Effects> {
    let mut after: Vec<Effects> =
        all.rev().scan(last, |later, own| Some(std::mem::replace(later, later.and(own)))).collect();
    after.reverse();
    after
}

impl<'a> Lowering<'_, 'a> {
    /// A plain expression for a scalar, good once the statements that this writes have run.
    #[inline]
    pub(super) fn plain(&mut self, expression: Expr<'a>) -> Expr<'a> {
        if expression.effects.is_plain() { expression } else { self.simplify(expression) }
    }

    fn simplify(&mut self, expression: Expr<'a>) -> Expr<'a> {
        let term = match expression.term {
            Term::Element(..) | Term::Member(..) | Term::Overlay(_) => {
                let place = self.locate(expression, Effects::NONE, false);
                return self.load(place);
            }
            Term::Assign(target, operator, value) => {
                let place = self.assign(target, operator, value, true);
                return self.load(place);
            }
            Term::Transfer(transfer) => return self.transfer_as_value(transfer),
            Term::Call(call) => return self.call_as_value(call, expression),
            Term::Convert(value) if expression.ty.is_character() => {
                let value = self.plain(value);
                return self.copy(value, expression.ty);
            }
            Term::Chain(first, links)
                if expression.effects.needs_statements()
                    && links[0].0.precedence() < Precedence::Not =>
            {
                return self.logical_chain(first, links);
            }
            Term::Chain(first, links) => {
                let all = self.build.0.alloc_slice_fill_copy(links.len() + 1, first);
                all[1..].iter_mut().zip(links).for_each(|(operand, link)| *operand = link.1);
                let all = self.operands(all, Effects::NONE);
                let rest = links.iter().zip(&all[1..]).map(|(link, &right)| (link.0, right));
                Term::Chain(all[0], self.build.0.alloc_slice_fill_iter(rest))
            }
            Term::Parens(inner) => match self.plain(inner) {
                plain if inner.root().is_none() && plain.root().is_some() => return plain,
                plain => Term::Parens(plain),
            },
            Term::Negate(inner) => Term::Negate(self.plain(inner)),
            Term::Convert(inner) => Term::Convert(self.plain(inner)),
            Term::Intrinsic(name, arguments) => {
                Term::Intrinsic(name, self.operands(arguments, Effects::NONE))
            }
            _ => return expression,
        };
        self.build.make(term, expression.ty)
    }

    /// A plain expression whose value `later` cannot disturb.
    pub(super) fn operand(&mut self, expression: Expr<'a>, later: Effects) -> Expr<'a> {
        let plain = self.plain(expression);
        if is_disturbed(expression.effects, later) { self.fixed(plain) } else { plain }
    }

    pub(super) fn operands(&mut self, all: &'a [Expr<'a>], later: Effects) -> &'a [Expr<'a>] {
        let (arena, own) = (self.build.0, effects_of_all(all));
        if own.is_plain() && !later.needs_statements() {
            return all;
        } else if !own.and(later).needs_statements() {
            return arena.alloc_slice_fill_iter(all.iter().map(|one| self.plain(one)));
        }
        let after = effects_after(all.iter().map(|one| one.effects), later);
        arena.alloc_slice_fill_iter(
            all.iter().zip(after).map(|(one, later)| self.operand(one, later)),
        )
    }

    /// The present value of a plain expression, in a constant or a temporary.
    pub(super) fn fixed(&mut self, plain: Expr<'a>) -> Expr<'a> {
        match plain.term {
            _ if plain.value().is_some() => plain,
            Term::Variable(id) if self.declarations[id].storage == Storage::Temporary => plain,
            _ => self.copy(plain, plain.ty),
        }
    }

    pub(super) fn copy(&mut self, plain: Expr<'a>, ty: Type) -> Expr<'a> {
        let copy = self.temporary(ty);
        self.write_assignment(copy, plain);
        copy
    }

    fn logical_chain(&mut self, first: Expr<'a>, links: &[(Operator, Expr<'a>)]) -> Expr<'a> {
        let mut left = self.plain(first);
        let mut so_far = first.effects;
        let mut joined = Vec::new();
        let mut answer = None;
        for &(operator, right) in links {
            let is_ordered = is_ordered(so_far, operator, right);
            if is_ordered || is_disturbed(so_far, right.effects) {
                let answer = *answer.get_or_insert_with(|| self.temporary(Type::Logical));
                let whole = self.joined(left, &std::mem::take(&mut joined));
                if !std::ptr::eq(whole, answer) {
                    self.write_assignment(answer, whole);
                }
                (left, so_far) = (answer, Effects::NONE);
            }
            if is_ordered {
                self.unless_decided(left, operator, |this| {
                    let right = this.plain(right);
                    this.write_assignment(left, right);
                });
            } else {
                so_far = so_far.and(right.effects);
                joined.push((operator, self.plain(right)));
            }
        }
        self.joined(left, &joined)
    }

    pub(super) fn joined(&self, first: Expr<'a>, links: &[(Operator, Expr<'a>)]) -> Expr<'a> {
        if links.is_empty() {
            first
        } else {
            self.build.make(Term::Chain(first, self.build.list(links)), Type::Logical)
        }
    }

    /// Runs what `write` writes only if `left` does not settle the value of `&&` or `||`.
    fn unless_decided(
        &mut self,
        left: Expr<'a>,
        operator: Operator,
        write: impl FnOnce(&mut Self),
    ) {
        self.open_if(if operator == Operator::AndThen { left } else { self.build.not(left) });
        let held = self.temporaries.mark();
        write(self);
        self.temporaries.release(held);
        self.push(Statement::End);
    }

    pub(super) fn open_if(&mut self, plain: Expr<'a>) {
        let test = self.text(|this| this.put_expression(plain.without_parens()));
        self.push(Statement::If(test));
    }

    /// Makes the subscripts of a place plain, and safe from `later`. A place that `is_repeated` has no call left in them.
    #[inline]
    pub(super) fn locate(
        &mut self,
        place: Expr<'a>,
        later: Effects,
        is_repeated: bool,
    ) -> Expr<'a> {
        let is_settled = matches!(place.term, Term::Variable(_))
            || place.effects.is_plain() && !later.needs_statements();
        if is_settled { place } else { self.locate_part(place, later, is_repeated) }
    }

    fn locate_part(&mut self, place: Expr<'a>, later: Effects, is_repeated: bool) -> Expr<'a> {
        let is_repeated = is_repeated || place.effects.has_call() && self.is_flat(place);
        let term = match place.term {
            Term::Member(parent, index) => {
                Term::Member(self.locate(parent, later, is_repeated), index)
            }
            Term::Overlay(base) => Term::Overlay(self.locate(base, later, is_repeated)),
            Term::Element(array, subscripts) => {
                let array = self.locate(array, later.and(effects_of_all(subscripts)), is_repeated);
                let later =
                    later.and_if(is_repeated && place.effects.has_call(), Effects::STATEMENTS);
                Term::Element(array, self.operands(subscripts, later))
            }
            other => other,
        };
        self.build.make(term, place.ty)
    }

    /// Returns the place, located once.
    pub(super) fn assign(
        &mut self,
        target: Expr<'a>,
        operator: Option<Operator>,
        value: Expr<'a>,
        is_read_again: bool,
    ) -> Expr<'a> {
        let mut later = value.effects;
        if is_read_again {
            let writes = place_mask(target, &self.declarations);
            later = later.and(Effects::writing(writes)).and(Effects::STATEMENTS);
        }
        let place = self.locate(target, later, is_read_again || operator.is_some());
        let value = value.without_parens();
        let Some(operator) = operator else {
            let value = self.plain(value);
            self.store(place, value);
            return place;
        };
        let old = self.load(place);
        if operator.is_sequential() {
            self.unless_decided(old, operator, |this| {
                let value = this.plain(value);
                this.store(place, value);
            });
            return place;
        }
        let old = if is_disturbed(old.effects, value.effects) { self.fixed(old) } else { old };
        let new = self.build.binary(old, operator, self.plain(value), old.ty.widest(value.ty));
        self.store(place, new);
        place
    }

    /// Both sides are plain. Free form spells out any loss, as compilers ask.
    pub(super) fn write_assignment(&mut self, target: Expr<'a>, value: Expr<'a>) {
        let mut value = value.without_parens();
        match (target.ty, value.ty) {
            _ if self.form == Form::F77 || target.ty == value.ty => {}
            (Type::Character(room), Type::Character(length)) if length > room => {
                let whole = if value.root().is_some() { value } else { self.copy(value, value.ty) };
                value = self.build.make(
                    Term::Substring(
                        whole,
                        self.build.integer(1),
                        Some(self.build.integer(room.into())),
                    ),
                    target.ty,
                );
            }
            (to, from) if to.is_arithmetic() && to.widest(from) != to => {
                value = self.build.make(Term::Convert(value), to)
            }
            _ => {}
        }
        self.push_action(|this| {
            this.put_expression(target);
            this.put(" = ");
            this.put_expression(value);
        });
    }
}
