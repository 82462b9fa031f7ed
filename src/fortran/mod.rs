//! Writes fixed or free form: continuation, labels, comments, line markers. Nothing here knows a source language.

mod comments;
mod markers;
mod text;
mod wrap;
mod writer;

pub use text::{
    Initials, append_prefix, closing_parenthesis, for_each_jump, is_name, is_name_byte,
    leading_number, literal_length, negate, outside_literals, push_string, skip_space, strip_word,
    words,
};
pub use writer::{Decimal, Writer, push_number};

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

/// Whether to write `# 12 "x.r"` lines, which make the compiler and the debugger name the source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum LineMarkers {
    /// No markers.
    #[default]
    Off,
    /// A line and a file, which most compilers accept.
    Plain,
    /// With the flags 1 and 2 round included files, which gfortran needs to place their run-time errors.
    Nested,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    pub form: Form,
    /// Free form keeps comments regardless.
    pub keep_comments: bool,
    pub line_markers: LineMarkers,
}
