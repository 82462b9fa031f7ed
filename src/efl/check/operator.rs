//! Operators, assignments and coercions: the types they take and give, and their values on constants.

use super::attribute::Attributes;
use super::{Checked, Checker};
use crate::efl::syntax::{self, Coercion, Located, Prefix};
use crate::efl::token::{Operator, Precedence};
use crate::efl::typed::{Effects, Expr, Term};
use crate::efl::types::Type;
use crate::efl::value::{DIVISION_BY_ZERO, Value, padded};
use crate::source::Origin;

type Source<'t> = syntax::Expression<'t>;

impl<'a> Checker<'_, 'a> {
    /// Records the value of an expression, if it has one. Only a floating one is still written as it was.
    pub(super) fn keeping_value(&self, expression: Expr<'a>, value: Option<Value>) -> Expr<'a> {
        match value {
            None => expression,
            Some(value) if expression.ty.is_floating() => {
                self.build.make(Term::Folded(expression, self.build.0.alloc(value)), expression.ty)
            }
            Some(value) => self.build.constant(value, expression.ty),
        }
    }

    pub(super) fn prefixed(
        &mut self,
        prefix: Prefix,
        source: &Source<'_>,
        at: Origin,
    ) -> Checked<Expr<'a>> {
        if let (Prefix::Minus, syntax::Term::Integer(0x8000_0000)) = (prefix, source.it) {
            return Ok(self.build.integer(i32::MIN.into()));
        }
        let operand = match prefix {
            Prefix::Not => self.of_type(source, Type::Logical, "the operand of `~`")?,
            _ => self.scalar(source)?,
        };
        if prefix != Prefix::Not && !operand.ty.is_arithmetic() {
            return Err(self.fail(
                at,
                format!("this operator needs a number, not {}", self.describe(operand.ty)),
            ));
        }
        let operator = match prefix {
            Prefix::Plus if operand.root().is_none() => return Ok(operand),
            Prefix::Plus => return Ok(self.build.make(Term::Parens(operand), operand.ty)),
            Prefix::Minus | Prefix::Not => {
                let value = operand
                    .value()
                    .map(Value::negate)
                    .transpose()
                    .map_err(|fault| self.fail(at, fault))?;
                return Ok(
                    self.keeping_value(self.build.make(Term::Negate(operand), operand.ty), value)
                );
            }
            Prefix::Increment => Operator::Add,
            Prefix::Decrement => Operator::Subtract,
        };
        self.check_assignable(operand, source.origin)?;
        Ok(self.build.assign(
            operand,
            Some(operator),
            self.build.integer(1),
            &self.procedure.declarations,
        ))
    }

    pub(super) fn chain(
        &mut self,
        first: &Source<'_>,
        rest: &[(Located<Operator>, Source<'_>)],
    ) -> Checked<Expr<'a>> {
        let mut first = self.scalar(first)?;
        let (mut ty, mut value) = (first.ty, first.value());
        let mut links = self.build.room_for(rest.len());
        for (operator, source) in rest {
            let right = self.scalar(source)?;
            let common = self.operand_type(ty, *operator, right)?;
            ty = if operator.it.precedence() == Precedence::Comparison {
                Type::Logical
            } else {
                common
            };
            value = match (value, right.value()) {
                (Some(left), Some(right)) => {
                    let result = left.apply(operator.it, right, common, &self.program.names);
                    Some(result.map_err(|fault| self.fail(operator.origin, fault))?)
                }
                _ => None,
            };
            match value {
                Some(value) if !ty.is_floating() => first = self.build.constant(value, ty),
                _ => links.push((operator.it, right)),
            }
        }
        if links.is_empty() {
            return Ok(first);
        }
        Ok(self
            .keeping_value(self.build.make(Term::Chain(first, links.into_bump_slice()), ty), value))
    }

    /// The type to which both operands are brought.
    pub(super) fn operand_type(
        &self,
        left: Type,
        operator: Located<Operator>,
        right: Expr<'a>,
    ) -> Checked<Type> {
        let are_numbers = left.is_arithmetic() && right.ty.is_arithmetic();
        let are_logical = left == Type::Logical && right.ty == Type::Logical;
        let common = if are_numbers { left.widest(right.ty) } else { left };
        let is_allowed = match operator.it.precedence() {
            Precedence::Or | Precedence::And => are_logical,
            Precedence::Comparison if are_numbers || are_logical => {
                operator.it.is_equality() || are_numbers && !common.is_complex()
            }
            Precedence::Comparison => left.is_character() && right.ty.is_character(),
            _ => are_numbers,
        };
        if !is_allowed {
            let (symbol, left, right) =
                (operator.it.symbol(), self.describe(left), self.describe(right.ty));
            return Err(
                self.fail(operator.origin, format!("`{symbol}` cannot take {left} and {right}"))
            );
        }
        if operator.it == Operator::Divide && common == Type::Integer && right.integer() == Some(0)
        {
            return Err(self.fail(operator.origin, DIVISION_BY_ZERO));
        }
        Ok(common)
    }

    pub(super) fn assign(
        &mut self,
        target: &Source<'_>,
        operator: Option<Operator>,
        source: &Source<'_>,
    ) -> Checked<Expr<'a>> {
        self.reject_undeclared_array(target)?;
        let place = self.scalar(target)?;
        self.check_assignable(place, target.origin)?;
        let mut value = self.scalar(source)?;
        match operator {
            Some(it) => {
                _ = self.operand_type(place.ty, Located { it, origin: target.origin }, value)?
            }
            None => value = self.storable(value, place.ty, source.origin)?,
        }
        Ok(self.build.assign(place, operator, value, &self.procedure.declarations))
    }

    #[inline(always)]
    pub(super) fn check_assignable(&self, place: Expr<'a>, at: Origin) -> Checked<()> {
        match place.term {
            Term::Variable(id) if self.procedure.declarations[id].is_counting => {
                let name = Located { it: self.procedure.declarations[id].name, origin: at };
                Err(self.fail_name(name, "may not be changed inside the `do` that counts with it"))
            }
            _ if place.root().is_some() => Ok(()),
            _ => Err(self.fail(at, "only a variable, an element or a member can be given a value")),
        }
    }

    /// Checks that a value can be assigned to the type. Fortran does the converting.
    #[inline(always)]
    pub(super) fn storable(&mut self, value: Expr<'a>, ty: Type, at: Origin) -> Checked<Expr<'a>> {
        if value.ty == ty && !ty.is_character() { Ok(value) } else { self.fitted(value, ty, at) }
    }

    fn fitted(&mut self, value: Expr<'a>, ty: Type, at: Origin) -> Checked<Expr<'a>> {
        let fits = value.ty.rank() == ty.rank() || value.ty.is_arithmetic() && ty.is_arithmetic();
        if !fits {
            return Err(self.fail(
                at,
                format!("{} cannot be converted to {}", self.describe(value.ty), self.describe(ty)),
            ));
        }
        match (value.value(), ty) {
            (Some(Value::Text(text)), Type::Character(length))
                if self.program.names.text(text).len() > length as usize =>
            {
                Ok(self.text(&padded(self.program.names.text(text), length as usize)))
            }
            (Some(constant), _) if value.ty != ty => {
                constant.convert(ty).map(|_| value).map_err(|fault| self.fail(at, fault))
            }
            _ => Ok(value),
        }
    }

    /// A constant as a variable of the type would hold it, apart from trailing blanks.
    pub(super) fn stored_constant(
        &mut self,
        constant: Expr<'a>,
        ty: Type,
        at: Origin,
    ) -> Checked<Value> {
        let value = self.storable(constant, ty, at)?.value().ok_or("this must be a constant");
        value.and_then(|value| value.convert(ty)).map_err(|fault| self.fail(at, fault))
    }

    /// The value, with exactly this type.
    pub(super) fn convert(&mut self, value: Expr<'a>, ty: Type, at: Origin) -> Checked<Expr<'a>> {
        if value.ty == ty {
            return Ok(value);
        }
        let value = self.storable(value, ty, at)?;
        Ok(match (value.value(), ty) {
            (Some(Value::Text(text)), Type::Character(length)) if length <= MAX_PADDED_CONSTANT => {
                self.text(&padded(self.program.names.text(text), length as usize))
            }
            (_, Type::Character(_)) => self.build.make_with(
                Term::Convert(value),
                ty,
                value.effects.and(Effects::STATEMENTS),
            ),
            (Some(constant), _) => self.folded(constant.convert(ty), ty, at)?,
            (None, _) => self.build.make(Term::Convert(value), ty),
        })
    }

    /// Like `convert`, but the result is never a variable, which a procedure could change.
    pub(super) fn convert_to_value(
        &mut self,
        value: Expr<'a>,
        ty: Type,
        at: Origin,
    ) -> Checked<Expr<'a>> {
        let value = self.convert(value, ty, at)?;
        Ok(if value.root().is_some() { self.build.make(Term::Parens(value), ty) } else { value })
    }

    pub(super) fn coercion(&mut self, coercion: &Coercion<'_>, at: Origin) -> Checked<Expr<'a>> {
        let attributes = self.attributes(coercion.attributes, &Attributes::default())?;
        let stated = self.type_alone(&attributes, at)?;
        match &*self.unrolled(coercion.operands)? {
            [only] => {
                let value = self.scalar(only)?;
                self.convert_to_value(value, stated.or(value.ty), only.origin)
            }
            [real, imaginary] if stated.or(Type::Complex).is_complex() => {
                let (real, imaginary) = (self.scalar(real)?, self.scalar(imaginary)?);
                self.complex(real, imaginary, stated.or(Type::Complex), at)
            }
            _ => Err(self.fail(at, "a coercion takes one value, or two to make a complex number")),
        }
    }

    pub(super) fn complex(
        &self,
        real: Expr<'a>,
        imaginary: Expr<'a>,
        ty: Type,
        at: Origin,
    ) -> Checked<Expr<'a>> {
        if [real, imaginary].iter().any(|part| !part.ty.is_arithmetic() || part.ty.is_complex()) {
            return Err(self.fail(at, "the parts of a complex number must be integer or real"));
        }
        match (real.value(), imaginary.value()) {
            (Some(real), Some(imaginary)) => {
                self.folded(Value::Complex(real.parts().0, imaginary.parts().0).convert(ty), ty, at)
            }
            _ => Ok(self
                .build
                .make(Term::Intrinsic(&"cmplx", self.build.list(&[real, imaginary])), ty)),
        }
    }
}

/// A string is padded to a greater length when the program runs.
const MAX_PADDED_CONSTANT: u32 = 256;
