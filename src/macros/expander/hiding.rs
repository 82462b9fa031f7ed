//! In Georgia Tech Ratfor a local, an internal procedure and its parameters hide the macros of their names.

use std::mem;

use foldhash::{HashMap, HashSet};

use super::Expander;
use super::builtins::Builtin;
use crate::macros::syntax::{Syntax, blanks_length, is_blank, is_line_end, line_length};

/// How far from its string a format letter may stand, since runaway macros may write nothing but blanks.
const WIDEST_GAP: usize = 200;

type Key = Vec<u8>;

#[derive(Default)]
pub struct Hiding {
    /// In how many open braces each name is hidden.
    counts: HashMap<Key, usize>,
    braces: Vec<Vec<Key>>,
    /// These are hidden until the unit ends.
    procedures: HashSet<Key>,
    /// The heading just read: a procedure, and the parameters that its body will hide.
    heading: Option<(Key, Vec<Key>)>,
    forward: HashMap<Key, Vec<Key>>,
}

impl Hiding {
    pub fn open_brace(&mut self) {
        self.braces.push(Vec::new());
        if let Some((name, formals)) = self.heading.take() {
            let formals = self.forward.remove(&name).unwrap_or(formals);
            self.hide(formals);
        }
    }

    pub fn close_brace(&mut self) {
        for key in self.braces.pop().unwrap_or_default() {
            self.counts.entry(key).and_modify(|count| *count -= 1);
        }
    }

    fn hide(&mut self, keys: Vec<Key>) {
        if let Some(brace) = self.braces.last_mut() {
            keys.iter().for_each(|key| *self.counts.entry(key.clone()).or_default() += 1);
            brace.extend(keys);
        }
    }

    fn hides(&self, key: &[u8]) -> bool {
        self.counts.get(key).is_some_and(|&count| count > 0) || self.procedures.contains(key)
    }
}

impl Expander<'_> {
    /// Whether the defined name of this length, at the place reached, is something else here.
    pub(super) fn is_hidden(&mut self, length: usize) -> bool {
        let Some(frame) = self.stack.top() else { return false };
        let name = &frame.rest()[..length];
        let mut before = self.out.text.iter().rev().take(WIDEST_GAP);
        let is_format = matches!(name, b"c" | b"p" | b"s" | b"v")
            && matches!(before.find(|&&byte| !is_blank(byte)), Some(b'"' | b'\''));
        is_format || self.hiding.hides(self.syntax.key(name, &mut self.key_buffer))
    }

    /// Copies one of the keywords that bound a name's scope, and the names that it declares.
    pub(super) fn bound_names(&mut self, builtin: Builtin, length: usize) {
        let (text, position) = self.top();
        let rest = &text[position + length..];
        let taken = match builtin {
            Builtin::Local if !self.hiding.braces.is_empty() => {
                let (keys, taken) = read_names(rest);
                self.hiding.hide(keys);
                taken
            }
            Builtin::Procedure if self.is_at_statement_start() => self.note_heading(rest),
            Builtin::Forward => {
                self.hiding.forward.extend(self.hiding.heading.take());
                0
            }
            Builtin::End if is_line_end(rest) || rest[blanks_length(rest)] == b';' => {
                mem::take(&mut self.hiding);
                0
            }
            _ => 0,
        };
        self.copy(length + taken);
    }

    /// Returns the length of the name and the parameters that `rest` starts with.
    fn note_heading(&mut self, rest: &[u8]) -> usize {
        let (names, mut taken) = read_names(rest);
        let Some(name) = names.into_iter().next() else { return 0 };
        let open = taken + gap_length(&rest[taken..], true);
        let mut formals = Vec::new();
        if rest[open..].starts_with(b"(") {
            let start = open + 1 + gap_length(&rest[open + 1..], true);
            (formals, taken) = read_names(&rest[start..]);
            taken += start;
        }
        self.hiding.procedures.insert(name.clone());
        self.hiding.heading = Some((name, formals));
        taken
    }
}

/// The names in the list that `text` starts with, and its length.
fn read_names(text: &[u8]) -> (Vec<Key>, usize) {
    let (mut keys, mut end, mut at) = (Vec::new(), 0, gap_length(text, false));
    while let length @ 1.. = Syntax::Swt.name_length(&text[at..]) {
        keys.push(Syntax::Swt.key(&text[at..at + length], &mut Vec::new()).to_vec());
        end = at + length;
        at = end + gap_length(&text[end..], false);
        if !text[at..].starts_with(b",") {
            break;
        }
        at += 1 + gap_length(&text[at + 1..], true);
    }
    (keys, end)
}

/// The length of the blanks that `text` starts with, and of the comments and line ends that are swallowed.
fn gap_length(text: &[u8], mut swallows: bool) -> usize {
    let mut at = 0;
    loop {
        at += blanks_length(&text[at..]);
        swallows |= text[at..].starts_with(b"_");
        at += match text.get(at) {
            Some(b'_' | b'\n') if swallows => 1,
            Some(b'#') if swallows => line_length(&text[at..]),
            _ => return at,
        };
    }
}
