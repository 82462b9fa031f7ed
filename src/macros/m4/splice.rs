//! Text that stands in an argument or an expansion by reference.

use std::ops::Range;

use super::list::Slice;
use super::machine::Machine;
use super::passage::Passage;

#[derive(Clone)]
pub enum Reference {
    Slice(Slice),
    Passage(Passage),
}

impl Reference {
    /// What it stands for.
    pub fn text(&self) -> &[u8] {
        match self {
            Reference::Slice(slice) => slice.text(),
            Reference::Passage(passage) => passage.text(),
        }
    }

    /// Whether what was known of its text when it was made still holds.
    pub fn is_current(&self, m4: &Machine) -> bool {
        match self {
            Reference::Slice(slice) => slice.has_quotes(&m4.delimiters.quotes),
            Reference::Passage(passage) => passage.is_current(m4),
        }
    }
}

/// A reference that belongs at `offset` in a text.
pub struct Splice {
    /// Which of its call's own arguments it is in, from 0. An offset alone may lie between two.
    pub argument: usize,
    pub offset: usize,
    pub reference: Reference,
}

/// A text, and the splices within it, whose offsets count from `start`.
pub struct Spliced<'a> {
    pub text: &'a [u8],
    pub start: usize,
    pub splices: &'a [Splice],
}

impl<'a> Spliced<'a> {
    pub fn of(whole: &'a [u8], part: &Range<usize>, splices: &'a [Splice]) -> Self {
        Spliced { text: &whole[part.clone()], start: part.start, splices }
    }

    pub fn flatten(&self) -> Vec<u8> {
        let (mut flat, mut done) = (Vec::new(), 0);
        for splice in self.splices {
            flat.extend_from_slice(&self.text[done..splice.offset - self.start]);
            flat.extend_from_slice(splice.reference.text());
            done = splice.offset - self.start;
        }
        flat.extend_from_slice(&self.text[done..]);
        flat
    }

    pub fn length(&self) -> usize {
        self.text.len() + self.splices.iter().map(|it| it.reference.text().len()).sum::<usize>()
    }
}
