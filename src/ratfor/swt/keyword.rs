//! The dialect's keywords, which are in small letters and may hold underscores.

use crate::macros::Syntax;
use crate::macros::syntax::blanks_length;
use crate::ratfor::keyword::Keyword;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OwnKeyword {
    Select,
    When,
    IfAny,
    Case,
    Procedure,
    Linkage,
    Local,
    String,
    StringTable,
    StatementFunction,
}

const SHARED: [(&str, Keyword); 10] = [
    ("if", Keyword::If),
    ("else", Keyword::Else),
    ("do", Keyword::Do),
    ("while", Keyword::While),
    ("for", Keyword::For),
    ("repeat", Keyword::Repeat),
    ("until", Keyword::Until),
    ("break", Keyword::Break),
    ("next", Keyword::Next),
    ("return", Keyword::Return),
];

const OWN: [(&str, OwnKeyword); 10] = [
    ("select", OwnKeyword::Select),
    ("when", OwnKeyword::When),
    ("ifany", OwnKeyword::IfAny),
    ("case", OwnKeyword::Case),
    ("procedure", OwnKeyword::Procedure),
    ("linkage", OwnKeyword::Linkage),
    ("local", OwnKeyword::Local),
    ("string", OwnKeyword::String),
    ("stringtable", OwnKeyword::StringTable),
    ("stmtfunc", OwnKeyword::StatementFunction),
];

/// The keyword of all dialects that starts a statement, and its length.
pub fn shared_keyword(statement: &[u8]) -> Option<(Keyword, usize)> {
    find(&SHARED, statement)
}

pub fn own_keyword(statement: &[u8]) -> Option<(OwnKeyword, usize)> {
    find(&OWN, statement)
}

/// The length of `keyword` as `text` spells it, if `text` starts with that word.
pub fn spelled_length(text: &[u8], keyword: &str) -> Option<usize> {
    (text.first() == keyword.as_bytes().first()).then_some(())?;
    let word = &text[..Syntax::Swt.name_length(text)];
    word.iter().copied().filter(|&byte| byte != b'_').eq(keyword.bytes()).then_some(word.len())
}

/// Whether the name that `rest` follows is assigned to, and so is a variable whatever its spelling.
pub fn is_assigned(mut rest: &[u8]) -> bool {
    while rest[blanks_length(rest)..].starts_with(b"(") {
        rest = Syntax::Swt.after_parentheses(rest);
    }
    match rest[blanks_length(rest)..] {
        [b'=', next, ..] => next != b'=',
        [operator, b'=', ..] => b"+-*/%&|^".contains(&operator),
        _ => false,
    }
}

fn find<K: Copy>(keywords: &[(&str, K)], statement: &[u8]) -> Option<(K, usize)> {
    keywords
        .iter()
        .find_map(|&(word, keyword)| Some((keyword, spelled_length(statement, word)?)))
        .filter(|&(_, length)| !is_assigned(&statement[length..]))
}
