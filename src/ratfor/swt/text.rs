//! Reads opaque text as the dialect does: every name is looked at, and only a comma or a `_` continues a statement.

use super::keyword::is_assigned;
use super::names::{Name, Word};
use super::scopes::Meaning;
use super::vocabulary;
use crate::flow::Text;
use crate::fortran::{closing_parenthesis, is_name_byte, outside_literals, skip_space, strip_word};
use crate::macros::Syntax;
use crate::macros::syntax::{blanks_length, is_dot_word};
use crate::ratfor::Parser;
use crate::ratfor::ordinary::{Classes, classes};
use crate::ratfor::text::{Scan, Until};
use crate::source::Origin;

pub static CLASSES: Classes =
    classes(b",.:0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ");

/// What the parentheses being read hold.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum List {
    #[default]
    Condition,
    /// Conditions of which any will do, as after `when`.
    Conditions,
    Values,
}

impl Parser<'_, '_> {
    /// Deals with the byte at which copying stopped. False if it ends the text.
    pub(in crate::ratfor) fn read_swt_special(&mut self, scan: &mut Scan) -> bool {
        match *self.reader.rest() {
            [b'\n' | b'#', ..] => return self.read_swt_line_end(scan),
            [b'_', ..] => self.swallow_line_ends(scan),
            [b'"' | b'\'', ..] => self.read_swt_string(scan),
            [b',', ..] if scan.depth == 0 && self.swt.list == List::Conditions => {
                self.read_short_circuit(scan, 1, b" ||")
            }
            [b',' | b'[' | b']', ..] => self.copy(1),
            [first, ..] if (is_name_byte(first) || first == b':') && self.is_format(scan) => {
                self.copy(1)
            }
            [b'$', b'0'..=b'9' | b',' | b')', ..] => self.replace(1, b"*"),
            [b'0'..=b'9', ..] => self.read_swt_number(scan),
            [b':', b'0'..=b'9', ..] if !self.is_after_operand(scan) => self.read_octal(scan),
            [b':', ..] => self.copy(1),
            [b'.', ..] => self.read_dot(),
            [first, ..] if is_name_byte(first) => self.read_name(scan),
            [b'&', b'&', ..] => self.read_short_circuit(scan, 2, b"&&"),
            [b'|', b'|', ..] => self.read_short_circuit(scan, 2, b"||"),
            [b'%' | b'&' | b'|' | b'^', b'=', ..] => self.read_bitwise_assignment(scan),
            [b'!' | b'^', ..] => self.refuse_operator("negation is `~`, and \"not equal\" is `~=`"),
            [b'%', ..] => self.refuse_operator("for a remainder write `mod (a, b)`"),
            _ => return self.read_special(scan),
        }
        scan.is_continued = false;
        true
    }

    /// Makes Fortran of the text just read. Any statements that it needs go to `self.hoists`.
    pub(in crate::ratfor) fn finish_swt_text(&mut self, text: Text, at: Origin) -> Text {
        // The `continue` that ends a `do 10` is read along with its label.
        self.swt.is_at_label = false;
        for (name, values, at) in std::mem::take(&mut self.swt.arrays) {
            self.declare_array(&name, &values, at);
        }
        if self.swt.short_circuits.is_empty() { text } else { self.lower_short_circuits(text, at) }
    }

    fn read_swt_line_end(&mut self, scan: &mut Scan) -> bool {
        self.trim(scan);
        if scan.until.is_enclosed() || scan.is_continued || self.scanned(scan).ends_with(b",") {
            return self.read_special(scan);
        } else if scan.depth == 0 && self.ends_unfinished(scan) {
            let fault = "an operator does not continue a line in this dialect; end it with ` _`";
            self.sources.error(self.reader.origin(), fault);
            self.break_line(scan);
            return true;
        }
        self.expect_closed(scan)
    }

    fn swallow_line_ends(&mut self, scan: &mut Scan) {
        self.reader.advance(1);
        while matches!(self.next_byte(), Some(b'\n' | b'#')) {
            self.trim(scan);
            self.break_line(scan);
        }
    }

    fn refuse_operator(&mut self, advice: &str) {
        let operator = char::from(self.reader.rest()[0]);
        let fault = format!("`{operator}` is no operator in this dialect; {advice}");
        self.sources.error(self.reader.origin(), fault);
        self.replace(1, b" ");
    }

    fn read_short_circuit(&mut self, scan: &Scan, length: usize, operator: &[u8]) {
        let is_condition = matches!(scan.until, Until::ClosingParenthesis | Until::TestEnd);
        if is_condition && self.swt.list != List::Values {
            self.swt.short_circuits.push(self.hoists.len());
        } else {
            let fault = "`&&` and `||` can only stand in a condition; here write `&` or `|`";
            self.sources.error(self.reader.origin(), fault);
        }
        self.replace(length, operator);
    }

    /// The letters in a `format` are no names.
    pub(super) fn is_format(&self, scan: &Scan) -> bool {
        let list = self.scanned(scan).strip_prefix(b"format").filter(|_| self.swt.is_labelled);
        scan.depth > 0
            && !scan.has_equals
            && list.is_some_and(|list| skip_space(list).starts_with(b"("))
    }

    /// Tells the `:` of `a (0:7)` from that of an octal constant.
    fn is_after_operand(&self, scan: &Scan) -> bool {
        let last = self.scanned(scan).trim_ascii_end().last();
        scan.depth > 0 && last.is_some_and(|&last| is_name_byte(last) || last == b')')
    }

    fn read_dot(&mut self) {
        let length = dotted_word_length(self.reader.rest()).max(1);
        let word = self.reader.rest()[..length].to_ascii_lowercase();
        self.replace(length, &word);
    }

    fn read_name(&mut self, scan: &Scan) {
        let rest = self.reader.rest();
        let (spelling, after) = rest.split_at(Syntax::Swt.name_length(rest));
        let (length, after) = (spelling.len(), &after[blanks_length(after)..]);
        if self.is_keyword_here(scan, spelling, after) {
            return self.copy(length);
        }
        let is_followed_by_list = after.starts_with(b"(");
        let start = self.unit.bytes().len();
        if self.swt.names.is_plain(spelling) && self.swt.unit.scopes.find(spelling).is_none() {
            self.copy(length);
        } else {
            let name = self.variable_name(&Word::new(spelling));
            self.replace(length, name.as_bytes());
        }
        self.note_name(scan, start, is_followed_by_list);
    }

    /// The Fortran name of a word that the reader is at.
    pub(super) fn variable_name(&mut self, word: &Word) -> Name {
        match self.swt.unit.scopes.find(word.key.as_bytes()) {
            Some(Meaning::Variable(name)) => return name.clone(),
            Some(Meaning::Procedure(_)) => self.sources.error(
                self.reader.origin(),
                format!("`{}` is an internal procedure, which can only be called", word.spelling),
            ),
            None => {}
        }
        self.swt.names.fortran(word)
    }

    /// Whether `word` is one of Fortran's that are keywords only in their place.
    fn is_keyword_here(&self, scan: &Scan, word: &[u8], after: &[u8]) -> bool {
        let before = self.scanned(scan);
        match word {
            b"precision" => before.trim_ascii_end().ends_with(b"double"),
            b"none" | [_] if first_name(before) == b"implicit" => true,
            b"to" => before.trim_ascii_end() == b"go",
            _ if scan.depth == 1 && after.starts_with(b"=") && !after.starts_with(b"==") => {
                let (first, list) = before.split_at(Syntax::Swt.name_length(before));
                vocabulary::is_transfer(first)
                    && vocabulary::is_specifier(word)
                    && skip_space(list).starts_with(b"(")
                    && closing_parenthesis(skip_space(list)).is_none()
            }
            _ => false,
        }
    }

    /// Notes the use of the name that runs from `start` to the end of the unit's text.
    fn note_name(&mut self, scan: &Scan, start: usize, is_followed_by_list: bool) {
        let (before, name) = self.unit.bytes()[scan.start..].split_at(start - scan.start);
        if !self.swt.unit.procedures.is_in_body() && name != b"error" {
            return;
        }
        let is_after = |word| strip_word(before, word).is_some_and(|it| skip_space(it).is_empty());
        let is_routine = is_after("call") || is_after("subroutine");
        let is_keyword =
            before.is_empty() && vocabulary::is_leading_keyword(name) || is_after("end");
        // A name after a slash may be a common block's, and if it is not, `common` declares it.
        let is_declared = first_name(before) == b"common"
            && before.trim_ascii_end().ends_with(b"/")
            && !scan.has_equals
            && scan.depth == 0
            && scan.until.is_statement();
        self.swt.has_error_routine |= is_routine && name == b"error";
        match is_routine || is_followed_by_list {
            _ if is_declared => {}
            _ if is_keyword && !is_assigned(self.reader.rest()) => {}
            true => self.swt.unit.procedures.note_applied(name),
            false => self.swt.unit.procedures.note_variable(name),
        }
    }

    /// Reads a parenthesised list that follows `keyword`.
    pub(super) fn read_list(&mut self, list: List, keyword: &str, at: Origin) -> Text {
        self.skip_joints();
        self.swt.list = list;
        let text = self.read_condition(keyword, at);
        self.swt.list = List::Condition;
        text
    }

    /// Reads `(a, b)`, and returns each value on one line.
    pub(super) fn read_values(&mut self, keyword: &str, at: Origin) -> Vec<Vec<u8>> {
        let text = self.read_list(List::Values, keyword, at);
        let code = on_one_line(self.unit.text(text));
        let values: Vec<_> = split_list(&code).map(|value| value.trim_ascii().to_vec()).collect();
        if !text.is_empty() && values.iter().any(Vec::is_empty) {
            self.sources.error(at, format!("a value is missing from the list after `{keyword}`"));
        }
        values
    }
}

/// A text without its line breaks and comments.
pub fn on_one_line(text: &[u8]) -> Vec<u8> {
    let lines = text.split(|&byte| byte == b'\n');
    let code =
        lines.map(|line| line[..memchr::memchr(b'\r', line).unwrap_or(line.len())].trim_ascii());
    code.filter(|code| !code.is_empty()).collect::<Vec<_>>().join(&b' ')
}

/// The length of a word such as `.and.` at the start of `text`, or 0.
pub fn dotted_word_length(text: &[u8]) -> usize {
    let Some(word) = text.strip_prefix(b".") else { return 0 };
    let length = word.iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
    if word.get(length) == Some(&b'.') && is_dot_word(&word[..length]) { length + 2 } else { 0 }
}

/// The parts of `text` between the commas that no parentheses enclose.
pub fn split_list(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let (mut depth, mut start) = (0, 0);
    let commas = outside_literals(text).filter(move |&at| {
        depth += i32::from(b"([".contains(&text[at])) - i32::from(b")]".contains(&text[at]));
        depth == 0 && text[at] == b','
    });
    commas.chain([text.len()]).map(move |end| &text[std::mem::replace(&mut start, end + 1)..end])
}

/// The name that `text` starts with, which may be empty.
pub fn first_name(text: &[u8]) -> &[u8] {
    &text[..text.iter().take_while(|&&byte| is_name_byte(byte)).count()]
}

/// The name that `text` ends with, before any blanks.
pub fn last_name(text: &[u8]) -> &[u8] {
    text.trim_ascii_end().rsplit(|&byte| !is_name_byte(byte)).next().unwrap_or_default()
}
