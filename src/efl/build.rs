//! Makes typed expressions, and works out the effects of each from its parts.

use bumpalo::Bump;
use bumpalo::collections::Vec as List;

use super::token::Operator;
use super::typed::{
    Declarations, Effects, Expr, Expression, Item, Mask, Storage, Term, VariableId,
};
use super::types::{Bound, Dimension, Shape, Structs, Type};
use super::value::{self, Value};

/// Most constants are among these, and then take no memory.
const SMALL_INTEGERS: &[Expression<'static>] = &{
    let mut all = [Expression {
        term: Term::Constant(Value::Integer(0)),
        ty: Type::Integer,
        effects: Effects::NONE,
    }; 128];
    let mut number = 0;
    while number < all.len() {
        all[number].term = Term::Constant(Value::Integer(number as i32));
        number += 1;
    }
    all
};

#[derive(Clone, Copy)]
pub struct Builder<'a>(pub &'a Bump);

impl<'a> Builder<'a> {
    #[inline(always)]
    pub fn make(self, term: Term<'a>, ty: Type) -> Expr<'a> {
        self.make_with(term, ty, effects_of(&term))
    }

    #[inline]
    pub fn make_with(self, term: Term<'a>, ty: Type, effects: Effects) -> Expr<'a> {
        self.0.alloc(Expression { term, ty, effects })
    }

    pub fn list<T: Copy>(self, items: &[T]) -> &'a [T] {
        self.0.alloc_slice_copy(items)
    }

    /// An empty list that grows in the arena, which is cheaper than the heap and needs no freeing.
    #[inline]
    pub fn room_for<T>(self, count: usize) -> List<'a, T> {
        List::with_capacity_in(count, self.0)
    }

    pub fn constant(self, value: Value, ty: Type) -> Expr<'a> {
        self.make(Term::Constant(value), ty)
    }

    /// Numbers that the compiler works out can pass the limit only in a program that is already wrong.
    #[inline]
    pub fn integer(self, number: i64) -> Expr<'a> {
        if let Some(small) =
            usize::try_from(number).ok().and_then(|index| SMALL_INTEGERS.get(index))
        {
            return small;
        }
        let value = value::integer(Some(number)).unwrap_or(Value::Integer(i32::MAX));
        self.constant(value, Type::Integer)
    }

    #[inline]
    pub fn variable(self, id: VariableId, declarations: &Declarations) -> Expr<'a> {
        let effects = Effects::reading(mask(id, declarations));
        self.make_with(Term::Variable(id), declarations[id].ty, effects)
    }

    pub fn element(self, array: Expr<'a>, subscripts: &'a [Expr<'a>]) -> Expr<'a> {
        self.make(Term::Element(array, subscripts), array.ty)
    }

    pub fn binary(self, left: Expr<'a>, operator: Operator, right: Expr<'a>, ty: Type) -> Expr<'a> {
        let term = Term::Chain(left, self.0.alloc([(operator, right)]));
        self.make_with(term, ty, applied(left.effects, operator, right))
    }

    pub fn compare(self, left: Expr<'a>, operator: Operator, right: Expr<'a>) -> Expr<'a> {
        self.binary(left, operator, right, Type::Logical)
    }

    pub fn not(self, condition: Expr<'a>) -> Expr<'a> {
        match condition.without_parens().term {
            Term::Negate(opposite) => opposite.without_parens(),
            Term::Chain(left, &[(operator, right)]) => {
                // With a NaN, neither `<` nor `>=` holds.
                let is_total = !left.ty.is_floating() && !right.ty.is_floating();
                match operator.opposite().filter(|opposite| is_total || opposite.is_equality()) {
                    Some(opposite) => self.compare(left, opposite, right),
                    None => self.make(Term::Negate(condition), Type::Logical),
                }
            }
            _ => self.make(Term::Negate(condition), Type::Logical),
        }
    }

    pub fn assign(
        self,
        target: Expr<'a>,
        operator: Option<Operator>,
        value: Expr<'a>,
        declarations: &Declarations,
    ) -> Expr<'a> {
        let own = Effects::writing(place_mask(target, declarations)).and(Effects::STATEMENTS);
        let effects = own.and(target.effects).and(value.effects);
        self.make_with(Term::Assign(target, operator, value), target.ty, effects)
    }

    /// Integer arithmetic that leaves out what changes nothing.
    #[inline]
    pub fn arithmetic(self, left: Expr<'a>, operator: Operator, right: Expr<'a>) -> Expr<'a> {
        use Operator::{Add, Divide, Multiply, Subtract};
        match (left.integer(), operator, right.integer()) {
            (Some(left), Add, Some(right)) => self.integer(left + right),
            (Some(left), Subtract, Some(right)) => self.integer(left - right),
            (Some(left), Multiply, Some(right)) => self.integer(left * right),
            (Some(left), Divide, Some(right @ 1..)) => self.integer(left / right),
            (Some(0), Add, _) | (Some(1), Multiply, _) => right,
            (_, Multiply | Divide, Some(1)) => left,
            (_, Add, Some(right)) => self.plus(left, right),
            (_, Subtract, Some(right)) => self.plus(left, -right),
            _ => self.binary(left, operator, right, Type::Integer),
        }
    }

    pub fn plus(self, base: Expr<'a>, amount: i64) -> Expr<'a> {
        let (base, own) = self.split_constant(base);
        match (base, own + amount) {
            (None, sum) => self.integer(sum),
            (Some(base), 0) => base,
            (Some(base), sum @ 1..) => {
                self.binary(base, Operator::Add, self.integer(sum), Type::Integer)
            }
            (Some(base), sum) => {
                self.binary(base, Operator::Subtract, self.integer(-sum), Type::Integer)
            }
        }
    }

    /// An integer expression as a sum: what varies, if anything does, and a constant.
    pub fn split_constant(self, sum: Expr<'a>) -> (Option<Expr<'a>>, i64) {
        match (sum.integer(), sum.term) {
            (Some(constant), _) => (None, constant),
            (_, Term::Chain(base, &[(operator, last)])) => match (operator, last.integer()) {
                (Operator::Add, Some(constant)) => (Some(base), constant),
                (Operator::Subtract, Some(constant)) => (Some(base), -constant),
                _ => (Some(sum), 0),
            },
            _ => (Some(sum), 0),
        }
    }

    /// `*` counts as 1, and callers that care rule it out first.
    pub fn bound(self, bound: Bound, declarations: &Declarations) -> Expr<'a> {
        match bound {
            Bound::Fixed(number) => self.integer(number.into()),
            Bound::OnEntry(copy) => self.variable(copy, declarations),
            Bound::Unknown => self.integer(1),
        }
    }

    pub fn extent(self, dimension: Dimension, declarations: &Declarations) -> Expr<'a> {
        let [lower, upper] =
            [dimension.lower, dimension.upper].map(|bound| self.bound(bound, declarations));
        self.plus(self.arithmetic(upper, Operator::Subtract, lower), 1)
    }
}

#[inline]
fn mask(id: VariableId, declarations: &Declarations) -> Mask {
    match declarations[id].storage {
        Storage::Formal | Storage::Common(_) => Effects::SHARED,
        _ if declarations[id].is_equivalenced => Effects::SHARED,
        _ => 1 << (id.0 % 15),
    }
}

/// The bit that a store into this expression would touch, if it is a place.
pub fn place_mask(place: Expr<'_>, declarations: &Declarations) -> Mask {
    place.root().map_or(0, |root| mask(root, declarations))
}

/// The dimensions of an expression that is a whole array.
#[inline(always)]
pub fn shape_of<'d>(
    of: Expr<'_>,
    declarations: &'d Declarations,
    structs: &'d Structs,
) -> Option<&'d Shape> {
    let shape = match of.term {
        Term::Variable(id) => &declarations[id].shape,
        Term::Member(&Expression { ty: Type::Struct(id), .. }, index) => {
            &structs[id].members[index].shape
        }
        _ => return None,
    };
    Some(shape).filter(|shape| !shape.is_empty())
}

/// Whether this `&&` or `||` differs from Fortran's `.and.` or `.or.`, which keep no order.
pub fn is_ordered(left: Effects, operator: Operator, right: Expr<'_>) -> bool {
    operator.is_sequential() && (left.has_call() || !right.effects.is_harmless())
}

/// How many elements come before the one with these subscripts, if they are constant and within bounds.
pub fn linear_index(shape: &Shape, subscripts: &[Expr<'_>]) -> Option<u64> {
    shape.iter().zip(subscripts).rev().try_fold(0u64, |index, (dimension, subscript)| {
        let ((lower, upper), subscript) = (dimension.fixed()?, subscript.integer()?);
        let step = (lower..=upper).contains(&subscript).then_some((subscript - lower) as u64)?;
        Some(index.saturating_mul(dimension.extent()?).saturating_add(step))
    })
}

pub fn effects_of_all<'e, 'a: 'e>(all: impl IntoIterator<Item = &'e Expr<'a>>) -> Effects {
    all.into_iter().fold(Effects::NONE, |effects, one| effects.and(one.effects))
}

/// What the parts of a term do. Those who make a call, an assignment or a transfer add its own writes.
#[inline(always)]
pub fn effects_of(term: &Term<'_>) -> Effects {
    let trap = Effects::TRAP;
    match *term {
        Term::Constant(_) | Term::Literal(..) | Term::Folded(..) | Term::Variable(_) => {
            Effects::NONE
        }
        Term::Parens(inner) | Term::Negate(inner) | Term::Substring(inner, ..) => inner.effects,
        Term::Member(base, _) => Effects::STRUCTURE.and(base.effects),
        Term::Overlay(base) => trap.and(Effects::STRUCTURE).and(base.effects),
        Term::Element(array, subscripts) => trap.and(array.effects).and(effects_of_all(subscripts)),
        Term::Convert(inner) => trap.and(inner.effects),
        Term::Intrinsic(_, arguments) => trap.and(effects_of_all(arguments)),
        Term::Chain(first, links) => links
            .iter()
            .fold(first.effects, |left, &(operator, right)| applied(left, operator, right)),
        Term::Call(call) => Effects::CALL.and(effects_of_all(call.arguments)),
        Term::Assign(target, _, value) => target.effects.and(value.effects),
        Term::Transfer(transfer) => {
            let items = transfer
                .items
                .iter()
                .fold(effects_of_all(&transfer.unit), |all, item| all.and(item.effects()));
            Effects::STATEMENTS.and(items)
        }
    }
}

/// The effects of an operation whose left operand has those of `left`.
#[inline(always)]
fn applied(left: Effects, operator: Operator, right: Expr<'_>) -> Effects {
    left.and(right.effects)
        .and_if(matches!(operator, Operator::Divide | Operator::Power), Effects::TRAP)
        .and_if(is_ordered(left, operator, right), Effects::STATEMENTS)
}

impl Item<'_> {
    /// Of evaluating it, apart from what is stored by reading it.
    #[inline]
    pub fn effects(&self) -> Effects {
        match *self {
            Item::Value(value, _) => value.effects,
            _ => self.effects_of_any(),
        }
    }

    fn effects_of_any(&self) -> Effects {
        let of_all =
            |start, items: &[Item<'_>]| items.iter().map(Item::effects).fold(start, Effects::and);
        match *self {
            Item::Value(value, _) | Item::Array(value, _) | Item::Prepare(value) => value.effects,
            Item::Control(_) | Item::Skip(_) | Item::Lines(_) => Effects::NONE,
            Item::Spread(_, items) => of_all(Effects::NONE, items),
            Item::Loop(range, items) => {
                let limits = effects_of_all(
                    [range.variable, range.first, range.last].iter().chain(&range.step),
                );
                of_all(limits.and(Effects::writing(range.variable.effects.reads())), items)
            }
        }
    }
}
