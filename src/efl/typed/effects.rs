//! What evaluating an expression involves.

/// A set of variables, as a mask. Variables share its bits, so it errs towards conflict.
pub type Mask = u16;

/// The variables read, the variables written and some flags, in one word, because each new expression joins its parts'.
#[derive(Clone, Copy, Debug)]
pub struct Effects(u64);

impl Effects {
    /// The bit of all that may have another name: formals, and what is in common or equivalenced.
    pub const SHARED: Mask = 1 << 15;

    pub const NONE: Effects = Effects(0);
    /// An assignment, a transfer or an ordered test: something that no Fortran expression can do.
    pub const STATEMENTS: Effects = Effects(1 << 32);
    pub const CALL: Effects = Effects(1 << 33);
    /// A subscript, a division or the like, which `&&` may be there to prevent.
    pub const TRAP: Effects = Effects(1 << 34);
    /// A structure or an overlay, which may not be written the way that it reads.
    pub const STRUCTURE: Effects = Effects(1 << 35);

    pub fn reading(variables: Mask) -> Effects {
        Effects(variables.into())
    }

    pub fn writing(variables: Mask) -> Effects {
        Effects(u64::from(variables) << Mask::BITS)
    }

    pub fn and(self, other: Effects) -> Effects {
        Effects(self.0 | other.0)
    }

    pub fn and_if(self, condition: bool, other: Effects) -> Effects {
        if condition { self.and(other) } else { self }
    }

    pub fn without(self, other: Effects) -> Effects {
        Effects(self.0 & !other.0)
    }

    pub fn reads(self) -> Mask {
        self.0 as Mask
    }

    pub fn writes(self) -> Mask {
        (self.0 >> Mask::BITS) as Mask
    }

    pub fn needs_statements(self) -> bool {
        self.has(Effects::STATEMENTS)
    }

    pub fn has_call(self) -> bool {
        self.has(Effects::CALL)
    }

    pub fn has_structure(self) -> bool {
        self.has(Effects::STRUCTURE)
    }

    /// Whether evaluating it needlessly can do no harm.
    pub fn is_harmless(self) -> bool {
        !(self.needs_statements() || self.has_call() || self.has(Effects::TRAP))
    }

    /// Whether it is sure to be written the way that it reads, and where it stands.
    pub fn is_plain(self) -> bool {
        !(self.needs_statements() || self.has_call() || self.has_structure())
    }

    fn has(self, flag: Effects) -> bool {
        self.0 & flag.0 != 0
    }
}
