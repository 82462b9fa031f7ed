//! A name with a list after it: an array element, a known function, or a procedure.

use std::cell::Cell;

use super::{Checked, Checker};
use crate::efl::build::{effects_of_all, place_mask};
use crate::efl::known::{self, Domain, Known, Yield};
use crate::efl::names::Name;
use crate::efl::syntax::{self, Located, Term as Written};
use crate::efl::token::Operator;
use crate::efl::typed::{Call, Effects, Expr, StatedType, Storage, Term, Usage, VariableId};
use crate::efl::types::Type;
use crate::efl::value::{DIVISION_BY_ZERO, Value};
use crate::source::Origin;

type Source<'t> = syntax::Expression<'t>;

impl<'a> Checker<'_, 'a> {
    pub(super) fn apply(
        &mut self,
        base: &Source<'_>,
        list: &[Source<'_>],
        is_statement: bool,
    ) -> Checked<Expr<'a>> {
        let list = &*self.unrolled(list)?;
        if let Written::Name(it) = base.it {
            let name = Located { it, origin: base.origin };
            let found = self.find(name)?;
            if found.is_none_or(|id| self.procedure.declarations[id].shape.is_empty()) {
                return self.invoke(name, found, list, is_statement);
            }
        }
        let array = self.expression(base)?;
        self.element(array, list, base.origin)
    }

    /// Says what is really wrong with `a(1) = 0` when there is no array `a`.
    #[inline(always)]
    pub(super) fn reject_undeclared_array(&mut self, target: &Source<'_>) -> Checked<()> {
        if let Written::Apply(apply) = target.it
            && let Located { it: Written::Name(it), origin } = apply.base
            && self
                .find(Located { it, origin })?
                .is_none_or(|id| self.procedure.declarations[id].shape.is_empty())
        {
            return Err(self.fail_name(Located { it, origin }, "is not declared as an array"));
        }
        Ok(())
    }

    #[inline(never)]
    fn invoke(
        &mut self,
        name: Located<Name>,
        found: Option<VariableId>,
        list: &[Source<'_>],
        is_statement: bool,
    ) -> Checked<Expr<'a>> {
        let may_be_known = !self.program.interfaces.is_defined(name.it)
            && found.is_none_or(|id| {
                let variable = &self.procedure.declarations[id];
                variable.storage == Storage::Local
                    && !matches!(variable.usage, Usage::Procedure | Usage::Function)
            });
        if may_be_known && let Some(positioning) = self.positioning(name, list) {
            return if is_statement {
                positioning
            } else {
                self.as_value(positioning?, name.origin)
            };
        }
        let mut arguments = self.build.room_for(list.len());
        for source in list {
            arguments.push(self.argument(source)?);
        }
        let arguments = arguments.into_bump_slice_mut();
        if may_be_known
            && !is_statement
            && let Some(known) = known::find(self.program.names.text(name.it))
        {
            match self.known_argument_type(&known, arguments) {
                Some(ty) => {
                    self.program.interfaces.note_intrinsic(name.it);
                    return self.call_known(known, ty, arguments, name.origin);
                }
                None if known.is_in_manual() || found.is_none() => {
                    return Err(self.reject_arguments(name, arguments));
                }
                None => {}
            }
        }
        let callee = self.callee(name, is_statement)?;
        let call = &*self.build.0.alloc(Call {
            callee,
            arguments,
            origin: name.origin,
            is_irregular: Cell::new(false),
        });
        self.calls.push(call);
        let declarations = &self.procedure.declarations;
        let writes = call
            .arguments
            .iter()
            .fold(Effects::SHARED, |mask, one| mask | place_mask(one, declarations));
        let own =
            Effects::CALL.and(Effects::reading(Effects::SHARED)).and(Effects::writing(writes));
        let effects = own.and(effects_of_all(call.arguments));
        Ok(self.build.make_with(Term::Call(call), declarations[callee].ty, effects))
    }

    fn callee(&mut self, name: Located<Name>, is_statement: bool) -> Checked<VariableId> {
        let id = match self.find(name)? {
            Some(id) => id,
            None => self.imply(name),
        };
        let variable = &self.procedure.declarations[id];
        if variable.storage == Storage::Result
            || variable.storage == Storage::Local && name.it == self.procedure.name
        {
            return Err(self.fail_name(name, "cannot invoke itself: EFL has no recursion"));
        } else if variable.usage == Usage::Data
            || matches!(variable.storage, Storage::Common(_))
            || variable.ty.is_struct()
        {
            return Err(self.fail_name(name, "is neither an array nor a procedure"));
        }
        let (was_unused, is_external) =
            (variable.usage == Usage::Unused, variable.storage == Storage::Local);
        if variable.stated.is_empty()
            && is_external
            && let Some(ty) = self.program.interfaces.result_type(name.it)
        {
            self.state_type(id, StatedType::of(ty), name.origin)?;
        }
        if was_unused && !is_statement {
            self.warn_if_undeclared(id, name.origin);
        }
        let variable = &mut self.procedure.declarations[id];
        if !is_statement && variable.usage != Usage::Intrinsic {
            variable.usage = Usage::Function;
        } else if was_unused {
            variable.usage = Usage::Procedure;
        }
        Ok(id)
    }

    fn argument(&mut self, source: &Source<'_>) -> Checked<Expr<'a>> {
        let Written::Name(it) = source.it else { return self.expression(source) };
        let name = Located { it, origin: source.origin };
        match self.find(name)? {
            Some(id) if self.procedure.declarations[id].is_procedure() => {
                let variable = &mut self.procedure.declarations[id];
                let is_outside =
                    variable.storage == Storage::Local && !self.program.interfaces.is_defined(it);
                if is_outside
                    && known::as_argument(self.program.names.text(it), variable.ty).is_some()
                {
                    variable.usage = Usage::Intrinsic;
                }
                Ok(self.variable(id))
            }
            None if self.program.interfaces.is_defined(it) => {
                Err(self.fail_name(name, "is a procedure; to pass it, declare it `external`"))
            }
            _ => self.expression(source),
        }
    }

    fn is_scalar(&self, argument: Expr<'a>) -> bool {
        let is_procedure = matches!(argument.term, Term::Variable(id) if self.procedure.declarations[id].is_procedure());
        !is_procedure && self.shape(argument).is_none()
    }

    fn known_argument_type(&self, known: &Known, arguments: &[Expr<'a>]) -> Option<Type> {
        let fits = (known.arity.0..=known.arity.1).contains(&arguments.len())
            && arguments.iter().all(|one| self.is_scalar(one));
        known.common_type(arguments.iter().map(|one| one.ty)).filter(|_| fits)
    }

    fn reject_arguments(&self, name: Located<Name>, arguments: &[Expr<'a>]) -> super::Reported {
        let describe = |one: &Expr<'a>| match self.is_scalar(one) {
            true => self.describe(one.ty),
            false if self.shape(one).is_some() => "array".into(),
            false => "procedure".into(),
        };
        let types: Vec<String> = arguments.iter().map(describe).collect();
        self.fail_name(name, &format!("cannot take the arguments ({})", types.join(", ")))
    }

    fn call_known(
        &mut self,
        known: Known,
        ty: Type,
        arguments: &'a mut [Expr<'a>],
        at: Origin,
    ) -> Checked<Expr<'a>> {
        if let ("", Yield::Converted(target), &[real, imaginary]) =
            (known.generic, known.yields, &*arguments)
        {
            return self.complex(real, imaginary, target, at);
        }
        if known.domain != Domain::Character {
            for argument in arguments.iter_mut() {
                *argument = self.convert(argument.without_parens(), ty, at)?;
            }
        }
        let (own_type, result_type) = match known.yields {
            Yield::Part if ty.is_complex() => (Type::floating(false, ty.is_long()), None),
            Yield::Same | Yield::Part => (ty, None),
            Yield::Fixed(fixed) => (fixed, None),
            Yield::Converted(converted) => (ty, Some(converted)),
        };
        let value = match (known.generic, &*arguments) {
            ("" | "min" | "max", &[only]) => only,
            ("mod", [_, divisor])
                if divisor.value().is_some_and(|value| value.parts().0 == 0.0) =>
            {
                return Err(self.fail(at, DIVISION_BY_ZERO));
            }
            ("log10", _) if ty.is_complex() => {
                let natural = self.build.make(Term::Intrinsic(&"log", arguments), ty);
                let part = Type::floating(false, ty.is_long());
                let scale =
                    self.folded(Value::Real(std::f64::consts::LN_10).convert(part), part, at)?;
                self.build.binary(natural, Operator::Divide, scale, ty)
            }
            _ => {
                let value = self.evaluate_known(&known, own_type, arguments, at)?;
                let call = Term::Intrinsic(self.build.0.alloc(known.generic), arguments);
                self.keeping_value(self.build.make(call, own_type), value)
            }
        };
        self.convert_to_value(value, result_type.unwrap_or(own_type), at)
    }

    fn evaluate_known(
        &self,
        known: &Known,
        ty: Type,
        arguments: &[Expr<'a>],
        at: Origin,
    ) -> Checked<Option<Value>> {
        let number = |one: &Expr<'a>| {
            one.value().filter(|_| !one.ty.is_complex()).map(|value| value.parts().0)
        };
        let numbers: Option<Vec<f64>> = arguments.iter().map(number).collect();
        let value = numbers
            .and_then(|numbers| known.evaluate(&numbers))
            .map(|number| Value::Real(number).convert(ty));
        value.transpose().map_err(|fault| self.fail(at, fault))
    }
}
