//! Types, array shapes and structures, and how they lie in memory.

use std::ops::Deref;
use std::rc::Rc;

use foldhash::HashMap;

use super::names::{Name, Names};
use super::typed::VariableId;

/// Offsets are computed in Fortran's default integers, so no object that needs them may be larger.
pub const MAX_OBJECT_SIZE: u64 = i32::MAX as u64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Integer,
    Real,
    LongReal,
    Complex,
    LongComplex,
    Logical,
    Character(u32),
    Struct(StructId),
}

impl Type {
    /// The basic types in the order of [`Type::rank`].
    pub const BASIC: [Type; 7] = [
        Type::Integer,
        Type::Real,
        Type::LongReal,
        Type::Complex,
        Type::LongComplex,
        Type::Logical,
        Type::Character(1),
    ];

    pub fn rank(self) -> usize {
        match self {
            Type::Integer => 0,
            Type::Real => 1,
            Type::LongReal => 2,
            Type::Complex => 3,
            Type::LongComplex => 4,
            Type::Logical => 5,
            Type::Character(_) => 6,
            Type::Struct(_) => 7,
        }
    }

    pub fn is_arithmetic(self) -> bool {
        self == Type::Integer || self.is_floating()
    }

    pub fn is_floating(self) -> bool {
        matches!(self, Type::Real | Type::LongReal) || self.is_complex()
    }

    pub fn is_complex(self) -> bool {
        matches!(self, Type::Complex | Type::LongComplex)
    }

    pub fn is_long(self) -> bool {
        matches!(self, Type::LongReal | Type::LongComplex)
    }

    pub fn is_character(self) -> bool {
        matches!(self, Type::Character(_))
    }

    pub fn is_struct(self) -> bool {
        matches!(self, Type::Struct(_))
    }

    pub fn floating(is_complex: bool, is_long: bool) -> Type {
        Type::BASIC[1 + 2 * usize::from(is_complex) + usize::from(is_long)]
    }

    /// The type of a sum of the two arithmetic types.
    pub fn widest(self, other: Type) -> Type {
        if self == other {
            return self;
        }
        Type::floating(self.is_complex() || other.is_complex(), self.is_long() || other.is_long())
    }

    /// How many format descriptors one value takes.
    pub fn parts(self) -> u64 {
        1 + u64::from(self.is_complex())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bound {
    Fixed(i32),
    /// Computed when the procedure is entered, and kept in this variable.
    OnEntry(VariableId),
    /// `*`.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Dimension {
    pub lower: Bound,
    pub upper: Bound,
}

impl Dimension {
    pub fn fixed(self) -> Option<(i64, i64)> {
        match (self.lower, self.upper) {
            (Bound::Fixed(lower), Bound::Fixed(upper)) => Some((lower.into(), upper.into())),
            _ => None,
        }
    }

    pub fn extent(self) -> Option<u64> {
        self.fixed().map(|(lower, upper)| (upper - lower + 1) as u64)
    }
}

/// The dimensions of an array. A scalar has none, and needs no allocation.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Shape(Option<Rc<[Dimension]>>);

impl Shape {
    pub fn new(dimensions: &[Dimension]) -> Shape {
        Shape(Some(dimensions.into()))
    }

    /// One dimension, from 1.
    pub fn vector(upper: Bound) -> Shape {
        Shape::new(&[Dimension { lower: Bound::Fixed(1), upper }])
    }

    /// The number of elements, if it is constant.
    pub fn count(&self) -> Option<u64> {
        self.iter()
            .try_fold(1u64, |count, dimension| Some(count.saturating_mul(dimension.extent()?)))
    }
}

impl Deref for Shape {
    type Target = [Dimension];

    fn deref(&self) -> &[Dimension] {
        self.0.as_deref().unwrap_or_default()
    }
}

/// The sizes and alignments of the basic types, by [`Type::rank`], in any one unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Metrics {
    pub sizes: [u64; 6],
    pub alignments: [u64; 6],
    pub characters_per_integer: u64,
}

impl Metrics {
    /// Bytes. Each type is aligned to its own size, so an array of it can be laid over any structure.
    pub const NATIVE: Metrics = Metrics {
        sizes: [4, 4, 8, 8, 16, 4],
        alignments: [4, 4, 8, 8, 16, 4],
        characters_per_integer: 4,
    };

    fn measure(&self, ty: Type) -> Layout {
        match ty {
            Type::Character(length) => {
                let size =
                    (u64::from(length) * self.sizes[0]).div_ceil(self.characters_per_integer);
                Layout { size, alignment: 1 }
            }
            Type::LongComplex if *self != Metrics::NATIVE => {
                let half = self.measure(Type::LongReal);
                Layout { size: 2 * half.size, ..half }
            }
            _ => Layout { size: self.sizes[ty.rank()], alignment: self.alignments[ty.rank()] },
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// Without padding at the end.
    pub size: u64,
    pub alignment: u64,
}

impl Layout {
    const EMPTY: Layout = Layout { size: 0, alignment: 1 };

    /// The distance between elements of an array.
    pub fn stride(self) -> u64 {
        self.size.next_multiple_of(self.alignment)
    }

    /// Makes room for a member at the end, and returns its offset.
    fn append(&mut self, element: Layout, shape: &Shape) -> u64 {
        let offset = self.size.next_multiple_of(element.alignment);
        let size = element.stride().saturating_mul(shape.count().unwrap_or(0));
        self.size = offset.saturating_add(size).min(MAX_OBJECT_SIZE + 1);
        self.alignment = self.alignment.max(element.alignment);
        offset
    }
}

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
    pub offsets: Vec<u64>,
    pub layout: Layout,
    /// How many structures deep it is, counting itself.
    pub depth: usize,
    /// The same for structures that differ only in names.
    pub pattern: u32,
    /// A bit for the rank of each basic type in it.
    ranks: u8,
    positions: HashMap<Name, usize>,
}

impl Struct {
    pub fn find(&self, name: Name) -> Option<usize> {
        self.positions.get(&name).copied()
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
    serials: HashMap<Name, u32>,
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
        let mut offsets = Vec::new();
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
        let positions = members.iter().enumerate().map(|(at, member)| (member.name, at)).collect();
        let serial = *self.serials.entry(name).and_modify(|count| *count += 1).or_default();
        let id = StructId(self.all.len() as u32);
        self.all.push(Struct {
            name,
            serial,
            members,
            offsets,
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

    pub fn stride(&self, ty: Type) -> u64 {
        self.layout(ty).stride()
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
