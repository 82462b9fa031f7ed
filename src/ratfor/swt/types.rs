//! What a unit's declarations say of its names, for the statements that we make up about them.

use foldhash::{HashMap, HashSet};

use super::text::{first_name, split_list};
use crate::fortran::{closing_parenthesis, is_name_byte, skip_space, strip_word, words};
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

/// Names are kept in small letters.
#[derive(Default)]
pub struct Types {
    /// Every word of the heading and the declarations.
    mentioned: HashSet<Vec<u8>>,
    arguments: HashSet<Vec<u8>>,
    /// The names whose use with parentheses is explained: arrays, procedures, the unit itself.
    explained: HashSet<Vec<u8>>,
    declared: HashMap<Vec<u8>, String>,
    /// The type that `implicit` has given to a first letter.
    implied: HashMap<u8, String>,
    has_no_implied: bool,
}

impl Types {
    pub fn is_mentioned(&self, name: &[u8]) -> bool {
        self.mentioned.contains(&name.to_ascii_lowercase())
    }

    pub fn is_argument(&self, name: &[u8]) -> bool {
        self.arguments.contains(&name.to_ascii_lowercase())
    }

    pub fn declared(&self, name: &[u8]) -> Option<&str> {
        self.declared.get(&name.to_ascii_lowercase()).map(String::as_str)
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
        let before = &text[..memchr::memrchr(b'(', text).unwrap_or(0)];
        let name = last_name(before);
        name.len() < before.trim_ascii_end().len()
            && self.is_argument(name)
            && is_declaration(before)
    }

    pub fn note_heading(&mut self, heading: &[u8]) {
        self.mention(heading);
        let list = memchr::memrchr(b'(', heading).map_or(&[][..], |open| &heading[open..]);
        self.arguments.extend(words(list).map(<[u8]>::to_ascii_lowercase));
        self.explain(heading);
        if let Some((its_type, rest)) = split_type(heading, true)
            && let Some(name) = strip_word(rest, "function")
        {
            self.declared.insert(first_name(name).to_ascii_lowercase(), its_type);
        }
    }

    /// Returns what is new in a declaration. A macro that declares what it needs may be used twice in one unit.
    pub fn note_declaration(&mut self, declaration: Vec<u8>) -> Option<Vec<u8>> {
        self.mention(&declaration);
        self.explain(&declaration);
        if first_name(&declaration).eq_ignore_ascii_case(b"implicit") {
            split_list(&declaration["implicit".len()..]).for_each(|rule| self.note_implicit(rule));
        }
        let Some((its_type, list)) = split_type(&declaration, true) else {
            return Some(declaration);
        };
        let is_simple = !list.iter().any(|byte| b"/:=".contains(byte));
        let names = memchr::memmem::find(list, b"::").map_or(list, |colons| &list[colons + 2..]);
        let items: Vec<&[u8]> = split_list(names).collect();
        let new: Vec<&[u8]> = items.iter().copied().filter(|it| self.note(it, &its_type)).collect();
        if new.len() == items.len() || !is_simple {
            return Some(declaration);
        }
        let head = declaration[..declaration.len() - list.len()].trim_ascii_end();
        (!new.is_empty()).then(|| [head, b" ", skip_space(&new.join(&b","[..]))].concat())
    }

    /// False if `item` is only a name, which has this type already.
    fn note(&mut self, item: &[u8], its_type: &str) -> bool {
        let item = skip_space(item);
        let name = first_name(item);
        let earlier = self.declared.insert(name.to_ascii_lowercase(), its_type.into());
        earlier.as_deref() != Some(its_type) || !skip_space(&item[name.len()..]).is_empty()
    }

    /// Notes the names that a declaration or a statement function shows to be no simple variables.
    pub fn explain(&mut self, text: &[u8]) {
        let text = text.to_ascii_lowercase();
        let head = &text[..memchr::memchr(b'=', &text).unwrap_or(text.len())];
        let is_attribute = |word: &[u8]| matches!(word, b"external" | b"intrinsic" | b"character");
        if words(head).any(is_attribute) || memchr::memmem::find(&text, b"::").is_some() {
            self.explained.extend(words(&text).map(<[u8]>::to_vec));
        }
        let names = memchr::memchr_iter(b'(', head).map(|open| last_name(&head[..open]));
        self.explained.extend(names.map(<[u8]>::to_vec));
    }

    /// Whether only its uses show that a typed name or an argument is a procedure.
    pub fn is_unexplained(&self, name: &[u8]) -> bool {
        let name = name.to_ascii_lowercase();
        (self.declared.contains_key(&name) || self.arguments.contains(&name))
            && !self.explained.contains(&name)
    }

    fn mention(&mut self, text: &[u8]) {
        for line in text.split(|&byte| byte == b'\n') {
            let code = &line[..memchr::memchr(b'\r', line).unwrap_or(line.len())];
            self.mentioned.extend(words(code).map(<[u8]>::to_ascii_lowercase));
        }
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

/// The name that `text` ends with, before any blanks.
fn last_name(text: &[u8]) -> &[u8] {
    text.trim_ascii_end().rsplit(|&byte| !is_name_byte(byte)).next().unwrap_or_default()
}

/// The type that `text` starts with, in small letters and without blanks, and what follows it.
fn split_type(text: &[u8], may_have_kind: bool) -> Option<(String, &[u8])> {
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
    let lines = its_type.split('\n').flat_map(|line| line.split('\r').next());
    Some((lines.collect::<String>().replace(' ', ""), skip_space(rest)))
}
