//! The arguments of a call, as a macro sees them.

use std::borrow::Cow;
use std::ops::Range;

use super::builtins::Builtin;
use super::list::Slice;
use super::splice::{Splice, Spliced};
use crate::macros::table::NameId;

/// What few calls have beside text. Indices count the arguments that were read as text, from 0.
#[derive(Default)]
pub struct Extras {
    /// Arguments that came as one slice, and the index of the one after them.
    pub borrowed: Option<(usize, Slice)>,
    pub splices: Vec<Splice>,
    /// What `defn` gave in place of an argument's text.
    pub builtins: Vec<(usize, &'static Builtin)>,
}

impl Extras {
    /// The splices in one argument.
    pub fn splices_in(&self, own: usize) -> &[Splice] {
        &self.splices[self.splice_indices(own)]
    }

    pub fn splice_indices(&self, own: usize) -> Range<usize> {
        let before = |own| self.splices.partition_point(|splice| splice.argument < own);
        before(own)..before(own + 1)
    }

    pub fn builtin_in(&self, own: usize) -> Option<&'static Builtin> {
        Some(self.builtins[self.builtins.binary_search_by_key(&own, |it| it.0).ok()?].1)
    }
}

/// Arguments count from 1, and those past the last are empty.
#[derive(Clone, Copy)]
pub struct Arguments<'a> {
    /// The name by which the macro was called.
    pub name: NameId,
    pub text: &'a [u8],
    /// The arguments that were read as text, as ranges of it.
    pub own: &'a [Range<usize>],
    pub extras: Option<&'a Extras>,
    /// How many at the front are not this macro's: `shift`, `indir` and `builtin` each take one.
    pub skipped: usize,
}

impl<'a> Arguments<'a> {
    #[inline(always)]
    pub fn count(&self) -> usize {
        self.own.len() + self.borrowed().map_or(0, |(_, slice)| slice.count()) - self.skipped
    }

    /// All but the first, of which there must be one.
    pub fn shifted(&self) -> Self {
        Arguments { skipped: self.skipped + 1, ..*self }
    }

    /// An argument's text. Only for built-ins that are not lazy, whose arguments have no splices.
    #[inline(always)]
    pub fn get(&self, index: usize) -> &'a [u8] {
        self.plain_range(index).map_or_else(|| self.spliced(index).text, |range| &self.text[range])
    }

    pub fn optional(&self, index: usize) -> Option<&'a [u8]> {
        (index <= self.count()).then(|| self.get(index))
    }

    pub fn iter(&self) -> impl Iterator<Item = &'a [u8]> {
        (1..=self.count()).map(|index| self.get(index))
    }

    #[inline]
    pub fn builtin(&self, index: usize) -> Option<&'static Builtin> {
        self.extras?.builtin_in(self.find(index).ok()?)
    }

    /// Where an argument lies in `text`, in the usual case of a call with no extras.
    #[inline(always)]
    pub fn plain_range(&self, index: usize) -> Option<Range<usize>> {
        let range = || self.own.get(index - 1 + self.skipped).cloned().unwrap_or_default();
        self.extras.is_none().then(range)
    }

    #[inline(never)]
    pub fn spliced(&self, index: usize) -> Spliced<'a> {
        match self.find(index) {
            Ok(own) => Spliced::of(
                self.text,
                &self.own[own],
                self.extras.map_or(&[], |it| it.splices_in(own)),
            ),
            Err(text) => Spliced { text, start: 0, splices: &[] },
        }
    }

    /// An argument's text, with any splices spelled out.
    #[inline]
    pub fn flat(&self, index: usize) -> Cow<'a, [u8]> {
        if self.extras.is_none() {
            return self.get(index).into();
        }
        let spliced = self.spliced(index);
        if spliced.splices.is_empty() { spliced.text.into() } else { spliced.flatten().into() }
    }

    #[inline(always)]
    pub fn are_equal(&self, left: usize, right: usize) -> bool {
        if self.extras.is_none() {
            return self.get(left) == self.get(right);
        }
        self.spliced(left).length() == self.spliced(right).length()
            && self.flat(left) == self.flat(right)
    }

    /// The borrowed arguments that are this macro's, and how many of its arguments precede them.
    pub fn slice(&self) -> Option<(usize, Slice)> {
        let (position, slice) = self.borrowed()?;
        let first = self.skipped.saturating_sub(*position);
        (first < slice.count())
            .then(|| (position.saturating_sub(self.skipped), slice.narrowed(first..slice.count())))
    }

    #[inline(always)]
    fn borrowed(&self) -> Option<&'a (usize, Slice)> {
        self.extras?.borrowed.as_ref()
    }

    /// An argument's index in `own`, or else the text of a borrowed or missing one.
    fn find(&self, index: usize) -> Result<usize, &'a [u8]> {
        let mut index = index - 1 + self.skipped;
        if let Some((position, slice)) = self.borrowed()
            && index >= *position
        {
            if index - position < slice.count() {
                return Err(slice.item(index - position));
            }
            index -= slice.count();
        }
        if index < self.own.len() { Ok(index) } else { Err(b"") }
    }
}
