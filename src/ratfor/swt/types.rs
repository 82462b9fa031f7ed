//! What a unit's declarations say of its names, for the statements that we make up about them.

use foldhash::HashMap;

use super::text::{first_name, last_name, on_one_line, split_list};
use crate::fortran::{closing_parenthesis, skip_space, words};
use crate::ratfor::shape::is_declaration;

const TYPES: [&str; 8] = [
    "integer",
    "real",
    "logical",
    "complex",
    "character",
    "doubleprecision",
    "doublecomplex",
    "byte",
];

#[derive(Default)]
pub struct Types {
    /// Every word of the heading and the declarations, in small letters.
    names: HashMap<Vec<u8>, Facts>,
    /// The type that `implicit` has given to a first letter.
    implied: HashMap<u8, String>,
    has_no_implied: bool,
}

#[derive(Default)]
pub struct Facts {
    pub its_type: Option<String>,
    pub is_argument: bool,
    pub is_array: bool,
    /// Whether Fortran is told some other reason why a parenthesis may follow it, as of an `external` function.
    pub takes_parentheses: bool,
}

impl Types {
    pub fn find(&self, name: &[u8]) -> Option<&Facts> {
        self.names.get(&name.to_ascii_lowercase())
    }

    pub fn declared(&self, name: &[u8]) -> Option<&str> {
        self.find(name)?.its_type.as_deref()
    }

    pub fn implied(&self, name: &[u8]) -> Option<&str> {
        let first = name.first().filter(|_| !self.has_no_implied)?.to_ascii_lowercase();
        let usual = if (b'i'..=b'n').contains(&first) { "integer" } else { "real" };
        Some(self.implied.get(&first).map_or(usual, String::as_str))
    }

    /// Whether an expression is made only of integers.
    pub fn is_surely_integer(&self, expression: &[u8]) -> bool {
        let is_integer = |word: &[u8]| match self.declared(word) {
            Some(its_type) => its_type.starts_with("integer"),
            None => word == b"mod" || word.iter().all(u8::is_ascii_digit),
        };
        !expression.iter().any(|byte| b".'".contains(byte)) && words(expression).all(is_integer)
    }

    /// Whether `text` is a declaration that has reached the bounds of one of the unit's arguments.
    pub fn is_bounding_argument(&self, text: &[u8]) -> bool {
        let before = text[..memchr::memrchr(b'(', text).unwrap_or(0)].trim_ascii_end();
        let name = last_name(before);
        name.len() < before.len()
            && self.find(name).is_some_and(|facts| facts.is_argument)
            && is_declaration(before)
    }

    pub fn note_heading(&mut self, heading: &[u8]) {
        let code = on_one_line(heading);
        let (head, list) = code.split_at(memchr::memrchr(b'(', &code).unwrap_or(code.len()));
        words(list).for_each(|name| self.facts(name).is_argument = true);
        let own = self.facts(last_name(head));
        (own.its_type, own.takes_parentheses) = (split_type(head, true).map(|it| it.0), true);
    }

    pub fn note_statement_function(&mut self, name: &[u8]) {
        self.facts(name).takes_parentheses = true;
    }

    /// Returns what is new in a declaration, if that is not all of it. A macro that declares what it needs may be
    /// used twice in one unit.
    pub fn note_declaration(&mut self, declaration: &[u8]) -> Option<Vec<u8>> {
        let code = on_one_line(declaration);
        let colons = memchr::memmem::find(&code, b"::");
        let keyword = first_name(&code).to_ascii_lowercase();
        let explains = colons.is_some()
            || matches!(&keyword[..], b"external" | b"intrinsic" | b"character" | b"namelist");
        words(&code).for_each(|name| self.facts(name).takes_parentheses |= explains);
        if keyword == b"implicit" {
            split_list(&code[keyword.len()..]).for_each(|rule| self.note_implicit(rule));
        }
        let (its_type, list) = split_type(&code, true).unzip();
        let list = colons.map(|colons| &code[colons + 2..]).or(list).unwrap_or(&code);
        let items: Vec<&[u8]> = split_list(list).map(<[u8]>::trim_ascii).collect();
        let new: Vec<&[u8]> = items.iter().copied().filter(|it| self.note(it, &its_type)).collect();
        let head = &code[..code.len() - list.len()];
        let is_shorter = new.len() < items.len() && !list.contains(&b'/');
        is_shorter.then(|| {
            if new.is_empty() { Vec::new() } else { [head, &new.join(&b", "[..])].concat() }
        })
    }

    /// Notes one item of a declaration. False if it is only a name, which has this type already.
    fn note(&mut self, item: &[u8], its_type: &Option<String>) -> bool {
        let mut rest = item;
        while let Some(open) = memchr::memchr(b'(', rest) {
            self.facts(last_name(&rest[..open])).is_array = true;
            rest = closing_parenthesis(&rest[open..]).map_or(&[], |close| &rest[open + close..]);
        }
        let name = first_name(item);
        let Some(its_type) = its_type else { return true };
        self.facts(name).its_type.replace(its_type.clone()).as_ref() != Some(its_type)
            || name != item
    }

    fn facts(&mut self, name: &[u8]) -> &mut Facts {
        self.names.entry(name.to_ascii_lowercase()).or_default()
    }

    fn note_implicit(&mut self, rule: &[u8]) {
        let rule = skip_space(rule).to_ascii_lowercase();
        self.has_no_implied |= rule.starts_with(b"none");
        let has_kind = rule.iter().filter(|&&byte| byte == b'(').count() > 1;
        let Some((its_type, letters)) = split_type(&rule, has_kind) else { return };
        for range in letters.split(|&byte| byte == b',') {
            let mut letters = range.iter().copied().filter(u8::is_ascii_lowercase);
            let Some(first) = letters.next() else { continue };
            let range = first..=letters.next().unwrap_or(first);
            self.implied.extend(range.map(|letter| (letter, its_type.clone())));
        }
    }
}

/// The type that `text` starts with, in small letters and without blanks, and what follows it.
pub fn split_type(text: &[u8], may_have_kind: bool) -> Option<(String, &[u8])> {
    let after_name = |text| skip_space(&text[first_name(text).len()..]);
    let word = first_name(text);
    let mut rest: &[u8] = after_name(text);
    if word.eq_ignore_ascii_case(b"double") {
        rest = after_name(rest);
    } else if !TYPES.iter().any(|known| word.eq_ignore_ascii_case(known.as_bytes())) {
        return None;
    }
    let size = rest.strip_prefix(b"*").map(skip_space);
    rest = size.unwrap_or(rest);
    match closing_parenthesis(rest) {
        Some(close) if may_have_kind || size.is_some() => rest = &rest[close + 1..],
        _ => rest = &rest[rest.iter().take_while(|byte| byte.is_ascii_digit()).count()..],
    }
    let its_type = String::from_utf8_lossy(&text[..text.len() - rest.len()]).to_ascii_lowercase();
    Some((its_type.replace(' ', ""), skip_space(rest)))
}
