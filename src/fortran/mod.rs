//! Writes fixed or free form: continuation, labels, names, line markers.

/// The kind of Fortran to write.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// Fixed form, with labels.
    #[default]
    F77,
    /// Free form, with blocks.
    F90,
}

pub fn negate(condition: &[u8]) -> Vec<u8> {
    [b".not. (", condition, b")"].concat()
}
