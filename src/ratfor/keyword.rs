//! Ratfor's control words.

use super::Dialect;
use crate::macros::Syntax;
use crate::macros::syntax::blanks_length;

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
    #[inline]
    pub fn find(statement: &[u8], dialect: Dialect) -> Option<(Keyword, usize)> {
        if dialect == Dialect::Swt {
            return super::swt::shared_keyword(statement);
        }
        let (word, length) = lower_case_word::<8>(statement);
        let keyword = match word.get(..length)? {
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

/// The letters that `text` starts with, in lower case, and how many they are: more than `N` if they do not fit.
#[inline]
pub fn lower_case_word<const N: usize>(text: &[u8]) -> ([u8; N], usize) {
    let mut word = [0; N];
    for (index, &byte) in text.iter().take(N + 1).enumerate() {
        if !byte.is_ascii_alphabetic() {
            return (word, index);
        } else if index < N {
            word[index] = byte | 0x20;
        }
    }
    (word, text.len().min(N + 1))
}
