//! Types, array shapes and structures, and how they lie in memory.

mod structs;

pub use structs::{Member, StructId, Structs};

use std::ops::Deref;
use std::rc::Rc;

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

    #[inline]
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
