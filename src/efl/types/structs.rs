//! The structures of a file, and the size of any type.

use std::rc::Rc;

use foldhash::HashMap;

use super::{Layout, Metrics, Shape, Type};
use crate::efl::names::{Name, NameMap, Names};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StructId(u32);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Member {
    pub name: Name,
    pub ty: Type,
    pub shape: Shape,
}

pub struct Struct {
    pub name: Name,
    /// How many different structures of the same name came before.
    pub serial: u32,
    pub members: Rc<[Member]>,
    pub offsets: Box<[u64]>,
    pub layout: Layout,
    /// How many structures deep it is, counting itself.
    pub depth: usize,
    /// The same for structures that differ only in names.
    pub pattern: u32,
    /// A bit for the rank of each basic type in it.
    ranks: u8,
    /// Where each member comes, in the order of their names.
    positions: Box<[(Name, u32)]>,
}

impl Struct {
    pub fn find(&self, name: Name) -> Option<usize> {
        let found = self.positions.binary_search_by_key(&name, |&(name, _)| name).ok()?;
        Some(self.positions[found].1 as usize)
    }

    /// The basic types in it, at any depth.
    pub fn basic_types(&self) -> impl Iterator<Item = Type> + use<> {
        let ranks = self.ranks;
        Type::BASIC.into_iter().filter(move |ty| ranks >> ty.rank() & 1 == 1)
    }
}

/// Every structure in the file. One that is declared again, word for word, is the same structure.
#[derive(Default)]
pub struct Structs {
    all: Vec<Struct>,
    by_declaration: HashMap<(Name, Rc<[Member]>), StructId>,
    patterns: HashMap<Vec<(Type, Shape)>, u32>,
    /// How many structures have each name.
    counts: NameMap<u32>,
}

impl std::ops::Index<StructId> for Structs {
    type Output = Struct;

    fn index(&self, id: StructId) -> &Struct {
        &self.all[id.0 as usize]
    }
}

impl Structs {
    pub fn intern(&mut self, name: Name, members: Rc<[Member]>) -> StructId {
        let declaration = (name, members.clone());
        if let Some(&id) = self.by_declaration.get(&declaration) {
            return id;
        }
        let (mut layout, mut ranks, mut depth) = (Layout::EMPTY, 0, 1);
        let mut offsets = Vec::with_capacity(members.len());
        for member in members.iter() {
            offsets.push(layout.append(self.layout(member.ty), &member.shape));
            if let Type::Struct(inner) = member.ty {
                ranks |= self[inner].ranks;
                depth = depth.max(self[inner].depth + 1);
            } else {
                ranks |= 1 << member.ty.rank();
            }
        }
        let pattern = self.intern_pattern(&members);
        let mut positions: Box<[_]> =
            members.iter().enumerate().map(|(at, member)| (member.name, at as u32)).collect();
        positions.sort_unstable();
        let serial = self.counts.replace(name, self.counts.get(name) + 1);
        let id = StructId(self.all.len() as u32);
        self.all.push(Struct {
            name,
            serial,
            members,
            offsets: offsets.into(),
            layout,
            depth,
            pattern,
            ranks,
            positions,
        });
        self.by_declaration.insert(declaration, id);
        id
    }

    fn intern_pattern(&mut self, members: &[Member]) -> u32 {
        let key =
            members.iter().map(|member| (self.nameless(member.ty), member.shape.clone())).collect();
        let next = self.patterns.len() as u32;
        *self.patterns.entry(key).or_insert(next)
    }

    /// A stand-in, good only for comparing, that is equal for types that differ only in names.
    pub fn nameless(&self, ty: Type) -> Type {
        match ty {
            Type::Struct(id) => Type::Struct(StructId(self[id].pattern)),
            basic => basic,
        }
    }

    /// The true layout, in bytes.
    pub fn layout(&self, ty: Type) -> Layout {
        match ty {
            Type::Struct(id) => self[id].layout,
            basic => Metrics::NATIVE.measure(basic),
        }
    }

    /// In common, a variable lies where Fortran would put it, which aligns a complex number only to its parts.
    pub fn common_alignment(&self, ty: Type) -> u64 {
        if ty == Type::Complex { 4 } else { self.layout(ty).alignment.min(8) }
    }

    #[inline]
    pub fn stride(&self, ty: Type) -> u64 {
        match ty {
            Type::Struct(id) => self[id].layout.stride(),
            Type::Character(length) => length.into(),
            number => Metrics::NATIVE.sizes[number.rank()],
        }
    }

    /// The bytes that an object takes, if that is constant.
    pub fn size(&self, ty: Type, shape: &Shape) -> Option<u64> {
        Some(self.stride(ty).saturating_mul(shape.count()?))
    }

    /// Of a member of the structure `ty`.
    pub fn offset(&self, ty: Type, member: usize) -> u64 {
        match ty {
            Type::Struct(id) => self[id].offsets[member],
            _ => 0,
        }
    }

    /// In `size` bytes of elements of `ty`, the first basic value at `offset` or after: its offset, its type, and
    /// how many of that type lie side by side from there.
    pub fn next_leaf(&self, ty: Type, size: u64, offset: u64) -> Option<(u64, Type, u64)> {
        let stride = self.stride(ty);
        let Type::Struct(id) = ty else {
            return (offset < size).then(|| (offset, ty, (size - offset) / stride));
        };
        let Struct { members, offsets, .. } = &self[id];
        let (element, within) = (offset - offset % stride, offset % stride);
        let first = offsets.partition_point(|&start| start <= within) - 1;
        (first..members.len())
            .filter(|_| offset < size)
            .find_map(|at| {
                let Member { ty, shape, .. } = &members[at];
                let inner = within.saturating_sub(offsets[at]);
                let (found, ty, room) = self.next_leaf(*ty, self.size(*ty, shape)?, inner)?;
                Some((element + offsets[at] + found, ty, room))
            })
            .or_else(|| {
                (element + stride < size).then(|| self.next_leaf(ty, size, element + stride))?
            })
    }

    /// The layout on the machine that the size options describe.
    pub fn measure(&self, ty: Type, metrics: &Metrics) -> Layout {
        if *metrics == Metrics::NATIVE {
            return self.layout(ty);
        }
        self.measure_once(ty, metrics, &mut HashMap::default())
    }

    fn measure_once(
        &self,
        ty: Type,
        metrics: &Metrics,
        known: &mut HashMap<Type, Layout>,
    ) -> Layout {
        let Type::Struct(id) = ty else { return metrics.measure(ty) };
        if let Some(&layout) = known.get(&ty) {
            return layout;
        }
        let mut layout = Layout::EMPTY;
        for member in self[id].members.iter() {
            layout.append(self.measure_once(member.ty, metrics, known), &member.shape);
        }
        known.insert(ty, layout);
        layout
    }

    /// The type as EFL spells it.
    pub fn describe(&self, ty: Type, names: &Names) -> String {
        const WORDS: [&str; 6] =
            ["integer", "real", "long real", "complex", "long complex", "logical"];
        match ty {
            Type::Character(length) => format!("character({length})"),
            Type::Struct(id) => format!("struct {}", names.show(self[id].name)).trim_end().into(),
            _ => WORDS[ty.rank()].into(),
        }
    }
}
