//! The derived types that stand for structures in free form.

use foldhash::HashSet;

use super::Lowering;
use crate::efl::names::Name;
use crate::efl::types::{Bound, Shape, StructId, Type};
use crate::flow::{Section, Statement};

/// A member, or padding.
pub(super) struct Component<'a> {
    name: &'a [u8],
    pub ty: Type,
    pub shape: Shape,
    pub offset: u64,
}

impl<'a> Lowering<'_, 'a> {
    /// It is the same in every unit of the file.
    pub(super) fn type_name(&self, id: StructId) -> &'a [u8] {
        let structure = &self.program.structs[self.program.interfaces.representative(id)];
        let stem = if structure.name == Name::NONE {
            b"struct"
        } else {
            self.program.names.text(structure.name)
        };
        match structure.serial {
            0 => self.suffixed(stem, b"t"),
            serial => self.suffixed(stem, format!("t{}", serial + 1).as_bytes()),
        }
    }

    /// Compilers align a complex number only to its parts, so the gaps that one causes here are spelled out.
    pub(super) fn components(&self, id: StructId) -> Vec<Component<'a>> {
        let structure = &self.program.structs[self.program.interfaces.representative(id)];
        let has_complex = structure.basic_types().any(Type::is_complex);
        let padding = |start: u64, end: u64| {
            let words = (end - start) / 4;
            (has_complex && words > 0).then(|| Component {
                name: self.suffixed(b"padding", start.to_string().as_bytes()),
                ty: Type::Integer,
                shape: Shape::vector(Bound::Fixed(words as i32)),
                offset: end - 4 * words,
            })
        };
        let (mut components, mut end) = (Vec::with_capacity(structure.members.len()), 0);
        for (member, &offset) in structure.members.iter().zip(&structure.offsets) {
            components.extend(padding(end, offset));
            let name = self.keep(self.program.names.text(member.name));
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

        let opening = self.text(|this| this.put_all([b"type :: ", name]));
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
        let closing = self.text(|this| this.put_all([b"end type ", name]));
        self.unit.declare(Section::Declarations, Statement::Close(closing), self.origin);
    }
}
