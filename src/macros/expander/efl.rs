//! What is special to EFL's macros: each belongs to a block, and stands for whole tokens.

use super::Expander;
use super::builtins::Builtin;
use crate::macros::syntax::Syntax;

/// How much of the text before a brace is read to see whether it belongs to a declaration.
const LOOKBACK: usize = 400;

const ATTRIBUTES: [&str; 16] = [
    "array",
    "character",
    "common",
    "complex",
    "double",
    "doubleprecision",
    "external",
    "field",
    "integer",
    "logical",
    "long",
    "precision",
    "real",
    "short",
    "static",
    "struct",
];

impl Expander<'_> {
    /// A procedure is a scope for definitions, and its `end` closes any that are left open.
    pub(super) fn bound_scope(&mut self, builtin: Builtin, length: usize) {
        while builtin == Builtin::End && !self.scopes.is_empty() {
            self.close_scope();
        }
        if builtin == Builtin::Procedure && self.scopes.is_empty() {
            self.scopes.push(Vec::new());
        }
        self.declaration_depth = 0;
        self.copy(length);
    }

    pub(super) fn copy_brace(&mut self, brace: u8) {
        match (brace, self.declaration_depth) {
            (b'{' | b'[', 0) if !ends_with_attribute(&self.out.text) => {
                self.scopes.push(Vec::new())
            }
            (b'{' | b'[', _) => self.declaration_depth += 1,
            (_, 0) => self.close_scope(),
            _ => self.declaration_depth -= 1,
        }
        self.copy(1);
    }

    fn close_scope(&mut self) {
        self.scopes.pop().into_iter().flatten().for_each(|key| self.table.pop(&key));
    }

    /// Puts blanks round a definition where it could join its neighbours, as `-1` would in `x-NONE`.
    pub(super) fn as_whole_tokens(&self, text: &[u8]) -> Vec<u8> {
        let gap = |byte: Option<&u8>| match byte {
            Some(byte) if self.syntax == Syntax::Efl && b"+-*/^<>=&|~!".contains(byte) => &b" "[..],
            _ => b"",
        };
        [gap(text.first()), text, gap(text.last())].concat()
    }
}

/// Whether the last line of code is attributes with no name after them yet, as in `common(area)` or `struct node`.
fn ends_with_attribute(text: &[u8]) -> bool {
    let lines = text[text.len().saturating_sub(LOOKBACK)..].rsplit(|&byte| byte == b'\n');
    let mut code =
        lines.map(|line| line[..memchr::memchr(b'#', line).unwrap_or(line.len())].trim_ascii());
    let line = code.find(|code| !code.is_empty()).unwrap_or_default();
    let statement = line.rsplit(|byte| b";{}[]".contains(byte)).next().unwrap_or_default();

    // Leave out what is in parentheses or between slashes.
    let (mut depth, mut is_in_slashes) = (0, false);
    let mut words = statement
        .split(|&byte| {
            depth += i32::from(byte == b'(') - i32::from(byte == b')');
            is_in_slashes ^= byte == b'/' && depth == 0;
            depth > 0 || is_in_slashes || !byte.is_ascii_alphanumeric()
        })
        .filter(|word| !word.is_empty());
    let is = |word: &[u8], known: &str| word.eq_ignore_ascii_case(known.as_bytes());
    let mut previous: &[u8] = b"";
    let is_all_attributes = words.all(|word| {
        let is_tag = is(std::mem::replace(&mut previous, word), "struct");
        is_tag || ATTRIBUTES.iter().any(|known| is(word, known))
    });
    is_all_attributes && !previous.is_empty()
}
