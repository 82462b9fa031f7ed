//! Prints plain expressions as Fortran.

use super::Lowering;
use super::naming::shortened;
use crate::efl::token::{Operator, Precedence};
use crate::efl::typed::{Expr, Term, VariableId};
use crate::efl::types::Type;
use crate::efl::value::Value;
use crate::fortran::{Form, push_number, push_string};

impl<'a> Lowering<'_, 'a> {
    #[inline(always)]
    pub(super) fn put(&mut self, text: impl AsRef<[u8]>) {
        self.unit.bytes_mut().extend_from_slice(text.as_ref());
    }

    #[inline(always)]
    pub(super) fn put_all<const N: usize>(&mut self, texts: [&[u8]; N]) {
        texts.into_iter().for_each(|text| self.put(text));
    }

    pub(super) fn put_count(&mut self, count: u64) {
        push_count(self.unit.bytes_mut(), count);
    }

    #[inline]
    pub(super) fn put_integer(&mut self, number: i32) {
        match number {
            0..=9 => self.put([b'0' + number as u8]),
            10.. => self.put_count(number as u64),
            ..0 => {
                self.put("-");
                self.put_count(number.unsigned_abs().into());
            }
        }
    }

    #[inline]
    pub(super) fn put_variable(&mut self, id: VariableId) {
        let slot = self.slot_mut(id);
        slot.is_used = true;
        let spelling = slot.spelling;
        self.put(spelling);
    }

    pub(super) fn put_string(&mut self, text: &[u8]) {
        push_string(self.unit.bytes_mut(), text);
    }

    /// Prints each item, with commas between.
    pub(super) fn put_each<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut put: impl FnMut(&mut Self, T),
    ) {
        for (position, item) in items.into_iter().enumerate() {
            if position > 0 {
                self.put(", ");
            }
            put(self, item);
        }
    }

    pub(super) fn put_arguments(&mut self, arguments: &[Expr<'a>]) {
        self.put("(");
        self.put_each(arguments, |this, argument| this.put_expression(argument));
        self.put(")");
    }

    /// Prints the name of one of Fortran's functions, which no variable of the unit may then have.
    pub(super) fn put_intrinsic(&mut self, name: &'static str) {
        if !self.intrinsics.contains(&name) {
            self.intrinsics.push(name);
        }
        self.put(name);
    }

    pub(super) fn put_long_kind(&mut self) {
        self.put_intrinsic("kind");
        self.put("(1d0)");
    }

    /// Most expressions are a name or a number, which this prints without the set-up that the rest need.
    pub(super) fn put_expression(&mut self, expression: Expr<'a>) {
        match expression.term {
            Term::Variable(id) => self.put_variable(id),
            Term::Constant(Value::Integer(number @ 0..)) => self.put_integer(number),
            _ => self.put_any_expression(expression),
        }
    }

    #[inline(never)]
    fn put_any_expression(&mut self, expression: Expr<'a>) {
        match expression.term {
            Term::Variable(id) => self.put_variable(id),
            Term::Constant(value) => self.put_constant(value, expression.ty),
            Term::Literal(spelling, _) => {
                self.unit.bytes_mut().extend_from_slice(self.program.names.text(spelling))
            }
            Term::Folded(written, _) => self.put_expression(written),
            Term::Element(array, subscripts) => {
                self.put_expression(array);
                self.put_arguments(subscripts);
            }
            Term::Member(parent, index) => self.put_member(parent, index),
            Term::Substring(string, first, last) => {
                self.put_expression(string);
                self.put("(");
                self.put_expression(first);
                self.put(":");
                last.into_iter().for_each(|last| self.put_expression(last));
                self.put(")");
            }
            Term::Parens(inner) => self.put_arguments(&[inner]),
            Term::Negate(operand) if operand.ty == Type::Logical => {
                self.put(".not. ");
                self.put_operand(operand, Precedence::Primary);
            }
            Term::Negate(operand) => {
                self.put("-");
                self.put_operand(operand, Precedence::Product);
            }
            Term::Chain(first, links) => self.put_chain(first, links),
            Term::Convert(value) => self.put_conversion(&[value.without_parens()], expression.ty),
            Term::Intrinsic(&"cmplx", parts) => self.put_conversion(parts, expression.ty),
            Term::Intrinsic(&name, arguments) => {
                self.put_intrinsic(match (name, arguments[0].ty, self.form) {
                    ("aimag", Type::LongComplex, Form::F77) => "dimag",
                    ("conjg", Type::LongComplex, Form::F77) => "dconjg",
                    _ => name,
                });
                self.put_arguments(arguments);
            }
            Term::Call(call) => {
                self.put_variable(call.callee);
                self.put_arguments(call.arguments);
            }
            Term::Overlay(_) | Term::Assign(..) | Term::Transfer(_) => {
                unreachable!("only plain expressions are printed")
            }
        }
    }

    fn put_member(&mut self, parent: Expr<'a>, index: usize) {
        self.put_expression(parent);
        self.put("%");
        if let Type::Struct(id) = parent.ty {
            let name = self.program.structs[self.program.interfaces.representative(id)].members
                [index]
                .name;
            self.unit.bytes_mut().extend_from_slice(&shortened(self.program.names.text(name)));
        }
    }

    /// Prints an expression where nothing looser than `loosest` may stand bare.
    #[inline]
    fn put_operand(&mut self, operand: Expr<'a>, loosest: Precedence) {
        if precedence_of(operand) < loosest {
            self.put_arguments(&[operand])
        } else {
            self.put_expression(operand)
        }
    }

    fn put_chain(&mut self, first: Expr<'a>, links: &[(Operator, Expr<'a>)]) {
        if let (&[(Operator::Power, exponent)], Type::Integer) = (links, first.ty)
            && let Some(negative @ -0x7FFF_FFFF..0) = exponent.integer()
        {
            // This has the same value, and f2c refuses the other.
            let inverse =
                self.build.binary(self.build.integer(1), Operator::Divide, first, first.ty);
            return self.put_chain(inverse, &[(Operator::Power, self.build.integer(-negative))]);
        }
        let own = links[0].0.precedence();
        let is_left_associative = !matches!(own, Precedence::Power | Precedence::Comparison);
        self.put_operand(first, if is_left_associative { own } else { own.tighter() });
        for &(operator, right) in links {
            self.put(spelling(operator, right.ty, self.form));
            self.put_operand(right, if own == Precedence::Power { own } else { own.tighter() });
        }
    }

    fn put_conversion(&mut self, parts: &[Expr<'a>], ty: Type) {
        let has_kinds = self.form == Form::F90;
        // `real` keeps the precision of a complex number, and gfortran warns when `cmplx` drops that of a real one.
        let (name, is_nested, kind) = match ty {
            Type::Integer => ("int", false, None),
            Type::Real => ("real", parts[0].ty == Type::LongComplex, None),
            Type::LongReal => ("dble", false, None),
            Type::LongComplex if !has_kinds => ("dcmplx", false, None),
            Type::LongComplex => ("cmplx", false, Some("(1d0)")),
            _ => (
                "cmplx",
                false,
                Some("(1.0)").filter(|_| has_kinds && parts.iter().any(|part| part.ty.is_long())),
            ),
        };
        self.put_intrinsic(name);
        self.put(if is_nested { if has_kinds { "(real(" } else { "(dble(" } } else { "(" });
        self.put_each(parts, |this, part| this.put_expression(part));
        if let Some(example) = kind {
            self.put(", kind=");
            self.put_intrinsic("kind");
            self.put(example);
        }
        self.put(if is_nested { "))" } else { ")" });
    }

    pub(super) fn put_constant(&mut self, value: Value, ty: Type) {
        match value {
            // Its magnitude is too large for a literal.
            Value::Integer(i32::MIN) => self.put("-2147483647 - 1"),
            Value::Integer(number) => self.put_integer(number),
            Value::Logical(truth) => self.put(if truth { ".true." } else { ".false." }),
            Value::Real(number) => self.put_real(number, ty),
            Value::Complex(real, imaginary) => {
                self.put("(");
                self.put_each([real, imaginary], |this, part| this.put_real(part, ty));
                self.put(")");
            }
            Value::Text(text) => match self.build.list(self.program.names.text(text)) {
                // Fortran 77 has no empty string.
                [] => self.put("' '"),
                text => self.put_string(text),
            },
        }
    }

    fn put_real(&mut self, number: f64, ty: Type) {
        // Most are integers that have been converted, and need no search for their shortest digits.
        if number.to_bits() == f64::from(number as i16).to_bits() {
            self.put_integer(number as i32);
            return self.put(if ty.is_long() { ".0d0" } else { ".0" });
        } else if !ty.is_long() {
            return self.put(format!("{:?}", number as f32));
        }
        let digits = format!("{number:?}");
        self.put(if digits.contains('e') { digits.replace('e', "d") } else { digits + "d0" });
    }
}

pub(super) fn push_count(out: &mut Vec<u8>, count: u64) {
    match count.try_into() {
        Ok(small) => push_number(out, small),
        Err(_) => out.extend(count.to_string().bytes()),
    }
}

#[inline]
fn precedence_of(mut expression: Expr<'_>) -> Precedence {
    while let Term::Folded(written, _) = expression.term {
        expression = written;
    }
    match expression.term {
        Term::Negate(operand) if operand.ty == Type::Logical => Precedence::Not,
        Term::Negate(_) | Term::Constant(Value::Integer(..0)) => Precedence::Sum,
        Term::Constant(Value::Real(number)) if number.is_sign_negative() => Precedence::Sum,
        // These are `.eqv.` and `.neqv.`.
        Term::Chain(first, [(Operator::Equal | Operator::NotEqual, _)])
            if first.ty == Type::Logical =>
        {
            Precedence::Lowest
        }
        Term::Chain(_, links) => links[0].0.precedence(),
        _ => Precedence::Primary,
    }
}

fn spelling(operator: Operator, operand: Type, form: Form) -> &'static str {
    let comparison = |old, new| if form == Form::F77 { old } else { new };
    match operator {
        Operator::Or | Operator::OrElse => " .or. ",
        Operator::And | Operator::AndThen => " .and. ",
        Operator::Equal if operand == Type::Logical => " .eqv. ",
        Operator::NotEqual if operand == Type::Logical => " .neqv. ",
        Operator::Less => comparison(" .lt. ", " < "),
        Operator::LessOrEqual => comparison(" .le. ", " <= "),
        Operator::Greater => comparison(" .gt. ", " > "),
        Operator::GreaterOrEqual => comparison(" .ge. ", " >= "),
        Operator::Equal => comparison(" .eq. ", " == "),
        Operator::NotEqual => comparison(" .ne. ", " /= "),
        Operator::Add => " + ",
        Operator::Subtract => " - ",
        Operator::Multiply | Operator::Divide | Operator::Power => operator.symbol(),
    }
}
