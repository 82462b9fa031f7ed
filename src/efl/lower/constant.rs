//! Spells initial values for `data` statements.

use super::Lowering;
use crate::efl::names::Name;
use crate::efl::typed::{Initial, Spot};
use crate::efl::types::{Shape, StructId, Type};
use crate::efl::value::Value;
use crate::flow::Section;
use crate::fortran::Form;
use crate::source::Origin;

/// One value, spelled, for `count` elements from `spot` on.
#[derive(Clone)]
pub(super) struct Datum {
    pub spot: Spot,
    pub count: u64,
    pub text: Vec<u8>,
    pub origin: Origin,
}

impl Lowering<'_, '_> {
    fn spelled(&mut self, print: impl FnOnce(&mut Self)) -> Vec<u8> {
        let start = self.unit.bytes().len();
        print(self);
        self.unit.bytes_mut().split_off(start)
    }

    /// A `data` statement takes only literals and names, so any other constant is given a name.
    fn basic_constant(&mut self, value: Value, ty: Type) -> Vec<u8> {
        match value {
            Value::Text(text) if !ty.is_character() && self.form == Form::F77 => {
                let text = self.program.names.text(text);
                [text.len().to_string().as_bytes(), b"h", text].concat()
            }
            Value::Text(_) if !ty.is_character() => self.named_constant(ty, |this| {
                this.put_intrinsic("transfer");
                this.put("(");
                this.put_each([value, zero(ty)], |this, part| this.put_constant(part, ty));
                this.put(")");
            }),
            Value::Integer(i32::MIN) => {
                self.named_constant(ty, |this| this.put_constant(value, ty))
            }
            _ => self.spelled(|this| this.put_constant(value, ty)),
        }
    }

    fn named_constant(&mut self, ty: Type, put_value: impl FnOnce(&mut Self)) -> Vec<u8> {
        let (name, value) = (self.new_name(b"constant"), self.spelled(put_value));
        let ty = self.spelled(|this| this.put_type(ty));
        let lines: &[&[&[u8]]] = match self.form {
            Form::F77 => &[&[&ty, b" ", name], &[b"parameter (", name, b" = ", &value, b")"]],
            Form::F90 => &[&[&ty, b", parameter :: ", name, b" = ", &value]],
        };
        lines
            .iter()
            .for_each(|line| self.declare(Section::Declarations, |this| this.put(line.concat())));
        name.into()
    }

    /// The constructor for the structure at offset `start`, in which `initials` lie. Other members get zero or blanks.
    ///
    /// Naming members in `data` would be shorter, but gfortran 12 then puts values in the wrong members of nested types.
    fn constructor(&mut self, id: StructId, start: u64, mut initials: &[Initial]) -> Vec<u8> {
        let mut parts = Vec::new();
        for component in self.components(id) {
            let size = self.program.structs.size(component.ty, &component.shape).unwrap_or(0);
            let (own, start) = (&mut initials, start + component.offset);
            let own = own
                .split_off(..own.partition_point(|one| one.spot.offset < start + size))
                .unwrap_or_default();
            parts.push(self.component_value(component.ty, &component.shape, start, own));
        }
        [self.type_name(id), b"(", &parts.join(&b", "[..]), b")"].concat()
    }

    fn component_value(
        &mut self,
        ty: Type,
        shape: &Shape,
        start: u64,
        initials: &[Initial],
    ) -> Vec<u8> {
        let (stride, count) = (self.program.structs.stride(ty), shape.count().unwrap_or(1));
        let mut runs = Vec::new();
        let mut filled = 0;
        for datum in self.data_for(ty, start, initials) {
            let before = (datum.spot.offset - start) / stride;
            runs.extend((before > filled).then(|| (before - filled, self.empty_value(ty))));
            filled = before + datum.count;
            runs.push((datum.count, datum.text));
        }
        runs.extend((count > filled).then(|| (count - filled, self.empty_value(ty))));
        if runs.len() == 1 {
            return runs.remove(0).1;
        }
        self.spelled(|this| {
            if shape.len() > 1 {
                this.put_intrinsic("reshape");
                this.put("(");
            }
            this.put_array(ty, runs);
            if shape.len() > 1 {
                this.put(", [");
                this.put_each(
                    shape.iter().filter_map(|dimension| dimension.extent()),
                    Self::put_count,
                );
                this.put("])");
            }
        })
    }

    fn put_array(&mut self, ty: Type, runs: Vec<(u64, Vec<u8>)>) {
        self.put("[");
        if ty.is_character() {
            self.put_type(ty);
            self.put(" :: ");
        }
        self.put_each(runs, |this, (count, text)| {
            if count == 1 {
                return this.put(text);
            }
            // It stays held, so that a loop round this one gets another.
            let counter = this.hold(Type::Integer);
            this.put_all([b"(", &text, b", "]);
            this.put_variable(counter);
            this.put(" = 1, ");
            this.put_count(count);
            this.put(")");
        });
        self.put("]");
    }

    fn empty_value(&mut self, ty: Type) -> Vec<u8> {
        match ty {
            Type::Struct(id) => self.constructor(id, 0, &[]),
            _ => self.spelled(|this| this.put_constant(zero(ty), ty)),
        }
    }

    /// Spells the values in an array of `ty` that starts at offset `start`, with one constructor for each structure.
    pub(super) fn data_for(&mut self, ty: Type, start: u64, initials: &[Initial]) -> Vec<Datum> {
        let stride = self.program.structs.stride(ty);
        let element = |one: &Initial| one.spot.offset - (one.spot.offset - start) % stride;
        let mut data: Vec<Datum> = Vec::new();
        for group in initials.chunk_by(|a, b| element(a) == element(b)) {
            let Initial { spot, count, value, origin, .. } = group[0];
            let spot = Spot { offset: element(&group[0]), ..spot };
            let (count, text) = match ty {
                Type::Struct(id) => (1, self.constructor(id, spot.offset, group)),
                _ => (count, self.basic_constant(value, ty)),
            };
            match data.last_mut() {
                Some(last)
                    if last.text == text
                        && last.spot.offset + last.count * stride == spot.offset =>
                {
                    last.count += count
                }
                _ => data.push(Datum { spot, count, text, origin }),
            }
        }
        data
    }
}

fn zero(ty: Type) -> Value {
    match ty {
        Type::Character(_) => Value::Text(Name::NONE),
        Type::Logical => Value::Logical(false),
        _ => Value::Integer(0).convert(ty).unwrap_or(Value::Integer(0)),
    }
}
