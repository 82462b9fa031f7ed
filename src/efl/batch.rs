//! What the lexer hands to the parser: the tokens of some whole procedures, and the comments among them.

use std::ops::Range;

use super::names::Name;
use super::token::{Keyword, Kind, Remark, Token};
use crate::source::Origin;

#[derive(Default)]
pub struct Batch {
    pub tokens: Vec<Token>,
    pub remarks: Remarks,
    /// The position of each `procedure`, `function` and `subroutine`.
    pub headings: Vec<usize>,
}

#[derive(Default)]
pub struct Remarks {
    pub asides: Vec<Aside>,
    /// The text of the comments.
    text: Vec<u8>,
}

/// A comment or a blank line, and where it stands among the tokens.
pub struct Aside {
    /// The index of the token that follows it.
    pub position: usize,
    pub origin: Origin,
    /// Absent for a blank line.
    comment: Option<Range<usize>>,
    follows_code: bool,
}

impl Remarks {
    pub fn get(&self, aside: &Aside) -> Remark<'_> {
        match aside.comment.clone() {
            None => Remark::Blank,
            Some(range) if aside.follows_code => Remark::Trailing(&self.text[range]),
            Some(range) => Remark::Line(&self.text[range]),
        }
    }
}

impl Batch {
    pub fn clear(&mut self) {
        self.tokens.clear();
        self.remarks.asides.clear();
        self.remarks.text.clear();
        self.headings.clear();
    }

    pub fn add_comment(&mut self, comment: &[u8], follows_code: bool, origin: Origin) {
        let Remarks { asides, text } = &mut self.remarks;
        let range = text.len()..text.len() + comment.len();
        text.extend_from_slice(comment);
        let position = self.tokens.len();
        asides.push(Aside { position, origin, comment: Some(range), follows_code });
    }

    /// Several in a row count as one.
    pub fn add_blank_line(&mut self, origin: Origin) {
        if !self.ends_with_blank_line() {
            let position = self.tokens.len();
            let blank = Aside { position, origin, comment: None, follows_code: false };
            self.remarks.asides.push(blank);
        }
    }

    /// Adds the [`Kind::End`], which stands at `fallback` if there is no other token.
    pub fn finish(&mut self, fallback: Origin) {
        // Blank lines at the very end separate nothing.
        if self.ends_with_blank_line() {
            self.remarks.asides.pop();
        }
        let origin = self.tokens.last().map_or(fallback, |last| last.origin);
        self.tokens.push(Token { kind: Kind::End, origin });
    }

    fn ends_with_blank_line(&self) -> bool {
        let last = self.remarks.asides.last();
        last.is_some_and(|last| last.position == self.tokens.len() && last.comment.is_none())
    }

    pub fn ends_procedure(&self) -> bool {
        matches!(
            self.tokens[..],
            [
                ..,
                Token { kind: Kind::Keyword(Keyword::End), .. },
                Token { kind: Kind::Newline, .. }
            ]
        )
    }

    pub fn procedure_names(&self) -> impl Iterator<Item = Name> {
        self.headings.iter().filter_map(|&position| match self.tokens[position + 1].kind {
            Kind::Name(name) => Some(name),
            _ => None,
        })
    }
}
