//! The derived types that stand for structures in free form.

use foldhash::HashSet;

use super::Lowering;
use super::naming::shortened;
use crate::efl::names::Name;
use crate::efl::types::{Bound, Shape, StructId, Type};
use crate::flow::{Section, Statement};

/// A member, or padding.
pub(super) struct Component {
    name: Vec<u8>,
    pub ty: Type,
    pub shape: Shape,
    pub offset: u64,
}

impl Lowering<'_, '_> {
    /// It is the same in every unit of the file.
    pub(super) fn type_name(&self, id: StructId) -> Vec<u8> {
        let structure = &self.program.structs[self.program.interfaces.representative(id)];
        let stem = if structure.name == Name::NONE {
            b"struct"
        } else {
            self.program.names.text(structure.name)
        };
        let serial =
            if structure.serial == 0 { String::new() } else { (structure.serial + 1).to_string() };
        shortened(&[stem, b"_t", serial.as_bytes()].concat()).into_owned()
    }

    /// Compilers align a complex number only to its parts, so the gaps that one causes here are spelled out.
    pub(super) fn components(&self, id: StructId) -> Vec<Component> {
        let structure = &self.program.structs[self.program.interfaces.representative(id)];
        let has_complex = structure.basic_types().any(Type::is_complex);
        let padding = |start: u64, end: u64| {
            let words = (end - start) / 4;
            let (name, offset) = (format!("padding_{start}").into(), end - 4 * words);
            let shape = Shape::vector(Bound::Fixed(words as i32));
            Some(Component { name, ty: Type::Integer, shape, offset })
                .filter(|_| has_complex && words > 0)
        };
        let (mut components, mut end) = (Vec::new(), 0);
        for (member, &offset) in structure.members.iter().zip(&structure.offsets) {
            components.extend(padding(end, offset));
            let name = shortened(self.program.names.text(member.name)).into_owned();
            components.push(Component { name, ty: member.ty, shape: member.shape.clone(), offset });
            end = offset + self.program.structs.size(member.ty, &member.shape).unwrap_or(0);
        }
        components.extend(padding(end, structure.layout.stride()));
        components
    }

    pub(super) fn write_derived_types(&mut self) {
        let mut written = HashSet::default();
        for id in self.declarations.ids() {
            if self.slot(id).is_used {
                self.write_derived_type(self.declarations[id].ty, &mut written);
            }
        }
    }

    /// A `sequence` type is the same type in every unit that declares it alike.
    fn write_derived_type(&mut self, ty: Type, written: &mut HashSet<StructId>) {
        let Type::Struct(id) = ty else { return };
        let id = self.program.interfaces.representative(id);
        if !written.insert(id) {
            return;
        }
        self.program.interfaces.note_written(id);
        let (name, components) = (self.type_name(id), self.components(id));
        components.iter().for_each(|component| self.write_derived_type(component.ty, written));

        let opening = self.unit.add_text([b"type :: ", &name[..]].concat());
        self.unit.declare(Section::Declarations, Statement::Open(opening), self.origin);
        self.declare(Section::Declarations, |this| this.put("sequence"));
        for component in components {
            self.declare(Section::Declarations, |this| {
                this.put_type(component.ty);
                this.put(" :: ");
                this.put(component.name);
                this.put_bounds(&component.shape, false);
            });
        }
        let closing = self.unit.add_text([b"end type ", &name[..]].concat());
        self.unit.declare(Section::Declarations, Statement::Close(closing), self.origin);
    }
}
