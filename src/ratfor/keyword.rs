//! Ratfor's control words.

use super::Dialect;
use crate::fortran::Initials;
use crate::macros::Syntax;
use crate::macros::syntax::blanks_length;

pub const INITIALS: Initials = Initials::of(b"if el sw ca de do wh fo re un br ne st");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    If,
    Else,
    ElseIf,
    Switch,
    Case,
    Default,
    Do,
    While,
    For,
    Repeat,
    Until,
    Break,
    Next,
    Return,
    String,
}

impl Keyword {
    /// The keyword that starts a statement, and its length. A variable that is assigned to is none.
    #[inline(always)]
    pub fn find(statement: &[u8], dialect: Dialect) -> Option<(Keyword, usize)> {
        if dialect == Dialect::Swt {
            return super::swt::shared_keyword(statement);
        } else if !INITIALS.may_start(statement) {
            return None;
        }
        Self::spelled_by(statement, dialect)
    }

    fn spelled_by(statement: &[u8], dialect: Dialect) -> Option<(Keyword, usize)> {
        let (word, length) = lower_case_word(statement);
        let keyword = match &word[..length] {
            b"if" => Keyword::If,
            b"else" => Keyword::Else,
            b"elseif" => Keyword::ElseIf,
            b"switch" => Keyword::Switch,
            b"case" => Keyword::Case,
            b"default" => Keyword::Default,
            b"do" => Keyword::Do,
            b"while" => Keyword::While,
            b"for" => Keyword::For,
            b"repeat" => Keyword::Repeat,
            b"until" => Keyword::Until,
            b"break" => Keyword::Break,
            b"next" => Keyword::Next,
            b"return" => Keyword::Return,
            b"string" if dialect != Dialect::Bell => Keyword::String,
            _ => return None,
        };
        let rest = &statement[length..];
        let is_keyword = match rest {
            // A `_` that ends the line is no part of the word, and neither is the `$` of a brace.
            [b'_', after @ ..] => matches!(after.get(blanks_length(after)), Some(b'\n' | b'#')),
            [b'$', b'(' | b')', ..] => true,
            [b'$' | b'0'..=b'9' | 0, ..] => false,
            _ if keyword == Keyword::If && rest[blanks_length(rest)..].starts_with(b"(") => true,
            _ => !Syntax::Ratfor.is_assigned(rest),
        };
        is_keyword.then_some((keyword, length))
    }
}

/// The letters that `text` starts with, in lower case, and how many they are. Any after the sixteenth are left out.
#[inline]
pub fn lower_case_word(text: &[u8]) -> ([u8; 16], usize) {
    const ONES: u128 = u128::MAX / 0xFF;
    let bytes = text.first_chunk().copied().unwrap_or_else(|| {
        let mut padded = [0; 16];
        padded[..text.len()].copy_from_slice(text);
        padded
    });
    // All sixteen are tested at once, which spares the branch that would guess wrong at the end of every word.
    let bytes = u128::from_le_bytes(bytes);
    let lower = (bytes | (ONES * 0x20)) & (ONES * 0x7F);
    let (from_a, past_z) =
        (lower + ONES * (0x80 - b'a' as u128), lower + ONES * (0x7F - b'z' as u128));
    let others = (!from_a | past_z | bytes) & (ONES * 0x80);
    (lower.to_le_bytes(), others.trailing_zeros() as usize / 8)
}
