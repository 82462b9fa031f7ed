//! Primaries: constants, variables, elements, members, overlays and sizes.

use std::borrow::Cow;

use super::attribute::Attributes;
use super::{Checked, Checker, Reported};
use crate::efl::names::Name;
use crate::efl::scan::{NEEDS_DOTS, is_dot_word};
use crate::efl::syntax::{self, Apply, Chain, Located, Selection, Term as Written};
use crate::efl::token::{Keyword, Operator};
use crate::efl::typed::{Expr, Storage, Term, Usage, VariableId};
use crate::efl::types::{Bound, Shape, Type};
use crate::efl::value::{self, Folded, Value};
use crate::source::Origin;

type Source<'t> = syntax::Expression<'t>;

impl<'a> Checker<'_, 'a> {
    /// Any expression, even a whole array or structure.
    #[inline(always)]
    pub(super) fn expression(&mut self, source: &Source<'_>) -> Checked<Expr<'a>> {
        match source.it {
            Written::Name(it) => self.named(Located { it, origin: source.origin }),
            Written::Integer(number) if number <= i32::MAX as u32 => {
                Ok(self.build.integer(number.into()))
            }
            _ => self.any_expression(source),
        }
    }

    fn any_expression(&mut self, source: &Source<'_>) -> Checked<Expr<'a>> {
        let origin = source.origin;
        match source.it {
            Written::Name(it) => self.named(Located { it, origin }),
            Written::Integer(number) => {
                self.folded(value::integer(Some(number.into())), Type::Integer, origin)
            }
            Written::Real(spelling) => self.real(spelling, origin),
            Written::Imaginary(spelling) => {
                let part = self.real(spelling, origin)?;
                self.complex(
                    self.build.integer(0),
                    part,
                    Type::floating(true, part.ty.is_long()),
                    origin,
                )
            }
            Written::Text(text) => {
                let length = self.program.names.text(text).len() as u32;
                Ok(self.build.constant(Value::Text(text), Type::Character(length)))
            }
            Written::True => Ok(self.build.constant(Value::Logical(true), Type::Logical)),
            Written::False => Ok(self.build.constant(Value::Logical(false), Type::Logical)),
            Written::Apply(Apply { base, list }) => self.apply(base, list, false),
            Written::Member(Selection { base, name }) => self.member_of(base, *name),
            Written::Overlay(Selection { base, name }) => self.overlay(base, *name),
            Written::List(list) => self.parenthesized(list, origin),
            Written::Prefix(prefix, operand) => self.prefixed(prefix, operand, origin),
            Written::Chain(Chain { first, links }) => self.chain(first, links),
            Written::Assign(operator, [target, value]) => self.assign(target, operator, value),
            Written::Repeat(..) => {
                Err(self.fail(origin, "`$` repeats an item of a list, and this is no list"))
            }
            Written::Coercion(coercion) => self.coercion(coercion, origin),
            Written::Size(keyword, of) => self.size_of_place(keyword, of),
            Written::SizeOfType(keyword, list) => {
                let attributes = self.attributes(list, &Attributes::default())?;
                let shape = self.shape_from(attributes.bounds, None)?;
                self.size(keyword, attributes.stated.or(Type::Real), &shape, origin)
            }
            Written::Transfer(transfer) => {
                self.transfer(transfer, origin).and_then(|it| self.as_value(it, origin))
            }
        }
    }

    /// All the uses of a variable share one expression.
    #[inline(always)]
    fn named(&mut self, name: Located<Name>) -> Checked<Expr<'a>> {
        if let Some(id) = self.program.file.own_variable(name.it)
            && let Some(&Some(known)) = self.uses.get(id.0 as usize)
            && self.procedure.declarations[id].usage == Usage::Data
        {
            return Ok(known);
        }
        self.find_use(name)
    }

    #[inline(never)]
    fn find_use(&mut self, name: Located<Name>) -> Checked<Expr<'a>> {
        let id = self.find_data(name)?;
        let (declarations, index) = (&self.procedure.declarations, id.0 as usize);
        if self.uses.len() <= index {
            self.uses.resize(declarations.variables.len(), None);
        }
        Ok(self.uses[index].get_or_insert_with(|| self.build.variable(id, declarations)))
    }

    pub(super) fn forget_use(&mut self, id: VariableId) {
        self.uses.get_mut(id.0 as usize).map(Option::take);
    }

    /// One value of a basic type.
    pub(super) fn scalar(&mut self, source: &Source<'_>) -> Checked<Expr<'a>> {
        let value = self.expression(source)?;
        if self.shape(value).is_some() || value.ty.is_struct() {
            return Err(self.reject_whole(value, source.origin));
        }
        Ok(value)
    }

    #[cold]
    fn reject_whole(&self, value: Expr<'a>, at: Origin) -> Reported {
        let (what, advice) = match self.shape(value) {
            Some(_) => ("array", "add subscripts"),
            None => ("structure", "name a member"),
        };
        self.fail(at, format!("a whole {what} can only be passed, read or written; {advice}"))
    }

    /// `what` begins the message if the type is wrong.
    pub(super) fn of_type(
        &mut self,
        source: &Source<'_>,
        ty: Type,
        what: &str,
    ) -> Checked<Expr<'a>> {
        let value = self.scalar(source)?;
        if value.ty != ty {
            let (wanted, found) = (self.describe(ty), self.describe(value.ty));
            return Err(
                self.fail(source.origin, format!("{what} must be {wanted}, but this is {found}"))
            );
        }
        Ok(value)
    }

    pub(super) fn integer(&mut self, source: &Source<'_>, what: &str) -> Checked<Expr<'a>> {
        self.of_type(source, Type::Integer, what)
    }

    pub(super) fn constant(&mut self, source: &Source<'_>, what: &str) -> Checked<Expr<'a>> {
        let value = match source.it {
            Written::Name(_) => None,
            _ => Some(self.scalar(source)?).filter(|value| value.value().is_some()),
        };
        value.ok_or_else(|| self.fail(source.origin, format!("{what} must be a constant")))
    }

    #[inline]
    pub(super) fn constant_integer(&mut self, source: &Source<'_>, what: &str) -> Checked<i32> {
        if let Written::Integer(number) = source.it
            && let Ok(number) = number.try_into()
        {
            return Ok(number);
        }
        match self.constant(source, what)?.value() {
            Some(Value::Integer(number)) => Ok(number),
            _ => Err(self.fail(source.origin, format!("{what} must be an integer"))),
        }
    }

    pub(super) fn positive(&mut self, source: &Source<'_>, what: &str) -> Checked<u32> {
        match self.constant_integer(source, what)? {
            number @ 1.. => Ok(number as u32),
            _ => Err(self.fail(source.origin, format!("{what} must be positive"))),
        }
    }

    pub(super) fn folded(&self, value: Folded, ty: Type, at: Origin) -> Checked<Expr<'a>> {
        Ok(self.build.constant(value.map_err(|fault| self.fail(at, fault))?, ty))
    }

    pub(super) fn text(&mut self, text: &[u8]) -> Expr<'a> {
        self.build.constant(
            Value::Text(self.program.names.intern(text)),
            Type::Character(text.len() as u32),
        )
    }

    fn real(&self, spelling: Name, at: Origin) -> Checked<Expr<'a>> {
        let text = self.show(spelling);
        let (ty, number) = match text.contains('d') {
            true => (Type::LongReal, text.replace('d', "e").parse()),
            false => (Type::Real, text.parse::<f32>().map(f64::from)),
        };
        let number = number.unwrap_or(f64::NAN);
        Value::Real(number).convert(ty).map_err(|fault| self.fail(at, fault))?;
        Ok(self.build.make(Term::Literal(spelling, number), ty))
    }

    /// The list with each `count $ item` written out.
    #[inline]
    pub(super) fn unrolled<'l, 't>(
        &mut self,
        list: &'l [Source<'t>],
    ) -> Checked<Cow<'l, [Source<'t>]>> {
        if list.iter().any(|item| matches!(item.it, Written::Repeat(..))) {
            return self.write_out(list).map(Cow::Owned);
        }
        Ok(list.into())
    }

    #[cold]
    fn write_out<'t>(&mut self, list: &[Source<'t>]) -> Checked<Vec<Source<'t>>> {
        let mut all = Vec::new();
        for mut item in list {
            let mut times = 1u64;
            while let Written::Repeat([count, inner]) = item.it {
                times = times.saturating_mul(self.positive(count, "a repeat count")?.into());
                item = inner;
            }
            self.check_count(times.saturating_add(all.len() as u64), item.origin)?;
            all.extend(std::iter::repeat_n(*item, times as usize));
        }
        Ok(all)
    }

    pub(super) fn element(
        &mut self,
        array: Expr<'a>,
        list: &[Source<'_>],
        at: Origin,
    ) -> Checked<Expr<'a>> {
        let Some(shape) = self.shape(array).cloned() else {
            return Err(self.fail(at, "this has subscripts, but is not an array"));
        };
        if list.len() != shape.len() {
            let (wanted, found) = (shape.len(), list.len());
            return Err(self.fail(
                at,
                format!(
                    "this array takes {wanted} subscript{}, not {found}",
                    if wanted == 1 { "" } else { "s" }
                ),
            ));
        }
        let is_own = matches!(array.term, Term::Variable(id) if self.procedure.declarations[id].storage == Storage::Local);
        let subscripts = self.build.0.alloc_slice_fill_copy(list.len(), array);
        for ((slot, source), dimension) in subscripts.iter_mut().zip(list).zip(shape.iter()) {
            *slot = self.integer(source, "a subscript")?;
            if let (true, Some(index), Some((lower, upper))) =
                (is_own, slot.integer(), dimension.fixed())
                && !(lower..=upper).contains(&index)
            {
                self.sources.warning(
                    source.origin,
                    format!("{index} is outside the bounds {lower}:{upper}"),
                );
            }
        }
        Ok(self.build.element(array, subscripts))
    }

    fn member_of(&mut self, base: &Source<'_>, member: Located<Name>) -> Checked<Expr<'a>> {
        let parent = self.expression(base)?;
        let id = match parent.ty {
            Type::Struct(id) if self.shape(parent).is_none() => id,
            Type::Struct(_) => {
                return Err(
                    self.fail(base.origin, "this is an array of structures; add subscripts")
                );
            }
            _ if is_dot_word(self.program.names.text(member.it)) => {
                return Err(self.fail(member.origin, NEEDS_DOTS));
            }
            ty => {
                return Err(self.fail(
                    base.origin,
                    format!("this is {}, so it has no members", self.describe(ty)),
                ));
            }
        };
        let structure = &self.program.structs[id];
        match structure.find(member.it) {
            Some(index) => {
                Ok(self.build.make(Term::Member(parent, index), structure.members[index].ty))
            }
            None => {
                Err(self
                    .fail_name(member, &format!("is not a member of {}", self.describe(parent.ty))))
            }
        }
    }

    fn overlay(&mut self, base: &Source<'_>, shape: Located<Name>) -> Checked<Expr<'a>> {
        let place = self.expression(base)?;
        let id = self.named_struct(shape)?;
        if place.root().is_none() {
            return Err(
                self.fail(base.origin, "`->` needs a variable, an element or a member on its left")
            );
        }
        if !place.ty.is_struct()
            && !self.program.structs[id].basic_types().any(|ty| ty.rank() == place.ty.rank())
        {
            let fault =
                format!("has no {} member, so it cannot be laid over one", self.describe(place.ty));
            return Err(self.fail_name(shape, &fault));
        }
        Ok(self.build.make(Term::Overlay(place), Type::Struct(id)))
    }

    fn parenthesized(&mut self, list: &[Source<'_>], at: Origin) -> Checked<Expr<'a>> {
        match &*self.unrolled(list)? {
            [only] => {
                let inner = self.scalar(only)?;
                Ok(match inner.term {
                    Term::Constant(_) => inner,
                    _ => self.keeping_value(
                        self.build.make(Term::Parens(inner), inner.ty),
                        inner.value(),
                    ),
                })
            }
            [real, imaginary] => {
                let (real, imaginary) = (self.scalar(real)?, self.scalar(imaginary)?);
                self.complex(
                    real,
                    imaginary,
                    Type::floating(true, real.ty.is_long() || imaginary.ty.is_long()),
                    at,
                )
            }
            _ => Err(self.fail(at, "a list like this can only be an initial value")),
        }
    }

    fn size_of_place(&mut self, keyword: Keyword, of: &Source<'_>) -> Checked<Expr<'a>> {
        if let Written::Name(name) = of.it
            && let Some(id) = self.program.file.find_struct(name)
        {
            return self.size(keyword, Type::Struct(id), &Shape::default(), of.origin);
        }
        // Nothing in it is evaluated.
        let calls = self.calls.len();
        let place = self.expression(of)?;
        self.calls.truncate(calls);
        self.size(keyword, place.ty, &self.shape(place).cloned().unwrap_or_default(), of.origin)
    }

    fn size(&self, keyword: Keyword, ty: Type, shape: &Shape, at: Origin) -> Checked<Expr<'a>> {
        let layout = self.program.structs.measure(ty, &self.program.settings.metrics);
        let each = if keyword == Keyword::Sizeof && shape.is_empty() {
            layout.size
        } else {
            layout.stride()
        };
        if let Some(count) = shape.count() {
            return self.folded(
                value::integer(each.saturating_mul(count).try_into().ok()),
                Type::Integer,
                at,
            );
        }
        if shape.iter().any(|dimension| dimension.upper == Bound::Unknown) {
            return Err(self.fail(at, "the size of this array is not known"));
        }
        let extents = shape
            .iter()
            .map(|&dimension| self.build.extent(dimension, &self.procedure.declarations));
        Ok(extents.fold(self.build.integer(each as i64), |size, next| {
            self.build.arithmetic(size, Operator::Multiply, next)
        }))
    }
}
