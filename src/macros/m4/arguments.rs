//! The arguments of a call, as a macro sees them.

use std::borrow::Cow;

use super::builtins::Builtin;
use super::list::{Slice, Splice};
use crate::macros::table::NameId;

/// An argument that was read as text: a range of the collector's text, and one of its splices.
#[derive(Clone, Copy)]
pub struct Argument {
    pub start: usize,
    pub end: usize,
    pub first_splice: u32,
    pub end_splice: u32,
    /// What `defn` gave, in place of any text.
    pub builtin: Option<&'static Builtin>,
}

/// Arguments that came as one slice, after `position` that were read as text.
pub struct Borrowed {
    pub position: usize,
    pub slice: Slice,
}

/// One argument's text, and the splices within it, whose offsets count from `start`.
#[derive(Default)]
pub struct Spliced<'a> {
    pub text: &'a [u8],
    pub start: usize,
    pub splices: &'a [Splice],
}

impl Spliced<'_> {
    pub fn flatten(&self) -> Vec<u8> {
        let (mut flat, mut done) = (Vec::new(), 0);
        for splice in self.splices {
            flat.extend_from_slice(&self.text[done..splice.offset - self.start]);
            flat.extend_from_slice(splice.slice.text());
            done = splice.offset - self.start;
        }
        flat.extend_from_slice(&self.text[done..]);
        flat
    }

    fn length(&self) -> usize {
        self.text.len() + self.splices.iter().map(|it| it.slice.text().len()).sum::<usize>()
    }
}

/// Arguments count from 1, and those past the last are empty.
#[derive(Clone, Copy)]
pub struct Arguments<'a> {
    /// The name by which the macro was called.
    pub name: NameId,
    pub text: &'a [u8],
    pub splices: &'a [Splice],
    pub own: &'a [Argument],
    pub borrowed: Option<&'a Borrowed>,
    /// How many at the front are not this macro's: `shift`, `indir` and `builtin` each take one.
    pub skipped: usize,
}

impl<'a> Arguments<'a> {
    #[inline]
    pub fn count(&self) -> usize {
        self.own.len() + self.borrowed.map_or(0, |it| it.slice.count()) - self.skipped
    }

    /// All but the first, of which there must be one.
    pub fn shifted(&self) -> Self {
        Arguments { skipped: self.skipped + 1, ..*self }
    }

    /// An argument's text. Only for built-ins that are not lazy, whose arguments have no splices.
    #[inline(always)]
    pub fn get(&self, index: usize) -> &'a [u8] {
        match self.find(index) {
            Ok(argument) => &self.text[argument.start..argument.end],
            Err(text) => text,
        }
    }

    pub fn optional(&self, index: usize) -> Option<&'a [u8]> {
        (index <= self.count()).then(|| self.get(index))
    }

    pub fn iter(&self) -> impl Iterator<Item = &'a [u8]> {
        (1..=self.count()).map(|index| self.get(index))
    }

    pub fn builtin(&self, index: usize) -> Option<&'static Builtin> {
        self.find(index).ok()?.builtin
    }

    #[inline(always)]
    pub fn spliced(&self, index: usize) -> Spliced<'a> {
        match self.find(index) {
            Ok(&Argument { start, end, first_splice, end_splice, .. }) => Spliced {
                text: &self.text[start..end],
                start,
                splices: &self.splices[first_splice as usize..end_splice as usize],
            },
            Err(text) => Spliced { text, ..Spliced::default() },
        }
    }

    /// An argument's text, with any splices spelled out.
    #[inline]
    pub fn flat(&self, index: usize) -> Cow<'a, [u8]> {
        let spliced = self.spliced(index);
        if spliced.splices.is_empty() { spliced.text.into() } else { spliced.flatten().into() }
    }

    #[inline(always)]
    pub fn are_equal(&self, left: usize, right: usize) -> bool {
        if self.splices.is_empty() {
            return self.get(left) == self.get(right);
        }
        self.spliced(left).length() == self.spliced(right).length()
            && self.flat(left) == self.flat(right)
    }

    /// The borrowed arguments that are this macro's, and how many of its arguments precede them.
    pub fn slice(&self) -> Option<(usize, Slice)> {
        let Borrowed { position, slice } = self.borrowed?;
        let first = self.skipped.saturating_sub(*position);
        (first < slice.count())
            .then(|| (position.saturating_sub(self.skipped), slice.narrowed(first..slice.count())))
    }

    /// An argument that was read as text, or else the text of a borrowed or missing one.
    #[inline(always)]
    fn find(&self, index: usize) -> Result<&'a Argument, &'a [u8]> {
        let mut index = index - 1 + self.skipped;
        if let Some(Borrowed { position, slice }) = self.borrowed
            && index >= *position
        {
            if index - position < slice.count() {
                return Err(slice.item(index - position));
            }
            index -= slice.count();
        }
        self.own.get(index).ok_or(b"")
    }
}
