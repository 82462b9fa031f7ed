//! Sorts Fortran's statements from its declarations, which may stand anywhere and are gathered into streams.

use super::keyword::OwnKeyword;
use super::scopes::Meaning;
use super::text::first_name;
use super::vocabulary;
use crate::flow::{Section, Statement, Text};
use crate::fortran::{closing_parenthesis, is_name_byte, outside_literals, skip_space};
use crate::macros::Syntax;
use crate::ratfor::Parser;
use crate::ratfor::shape::Shape;
use crate::ratfor::text::Until;
use crate::source::Origin;

impl Parser<'_, '_> {
    /// Reads a statement that starts with a name and is not Ratfor's own.
    pub(super) fn read_swt_fortran(&mut self, at: Origin) {
        let rest = self.reader.rest();
        let word = rest[..Syntax::Swt.name_length(rest)].to_vec();
        let text = self.read_text(Until::StatementEnd, at);
        self.place_hoists();
        self.expect_no_stray_keyword(text, at);
        let written = self.unit.text(text);
        let first = first_name(written);
        match Shape::of(written) {
            Shape::Declaration if first == b"equivalence" => {
                return self.take_declaration(Section::Equivalences, text, at);
            }
            // It must come before the declarations that we may have made up already.
            Shape::Declaration if first == b"implicit" && !self.swt.unit.escapes.has_declared => {
                return self.take_declaration(Section::Prologue, text, at);
            }
            Shape::Declaration => return self.take_declaration(Section::Declarations, text, at),
            Shape::Data => return self.take_declaration(Section::Data, text, at),
            Shape::Heading(_) | Shape::Entry(_) => {
                self.swt.unit.is_subprogram |= first != b"program";
                self.swt.unit.procedures.must_be_inline |= first == b"entry";
                self.swt.unit.types.note_heading(written);
            }
            Shape::Action if [&b"shortcall"[..], b"stackheader"].contains(&first) => {
                return self.take_declaration(Section::Declarations, text, at);
            }
            Shape::Action if written == b"stop" && self.options.is_for_prime => {
                self.push_action("call swt", at);
                return self.complete_statement();
            }
            Shape::Action | Shape::Contains => self.check_action(&word, text, at),
            _ => {}
        }
        self.take_fortran(text, false, at);
    }

    /// Reports the commonest statements that Fortran will not know. `word` is the first, as the program spelled it.
    fn check_action(&mut self, word: &[u8], text: Text, at: Origin) {
        let written = self.unit.text(text);
        let first = first_name(written);
        let rest = skip_space(&written[first.len()..]);
        if first == b"call" {
            return self.swt.unit.procedures.note_external_call(first_name(rest), at);
        }
        let is_bare = closing_parenthesis(rest).map_or(0, |close| close + 1) == rest.len();
        let is_assignment = outside_literals(rest).any(|at| rest[at] == b'=');
        let shown = String::from_utf8_lossy(word);
        if word.iter().any(u8::is_ascii_uppercase)
            && (rest.first().is_some_and(|&next| is_name_byte(next)) || !(is_bare || is_assignment))
        {
            let fault = format!("`{shown}` is no macro, and keywords are in small letters");
            self.sources.error(at, fault);
        } else if is_bare && !first.is_empty() && !vocabulary::is_bare_statement(first) {
            let fault = "is no macro, and no internal procedure declared so far";
            self.sources.error(at, format!("`{shown}` {fault}; other routines need `call`"));
        }
    }

    fn take_declaration(&mut self, section: Section, text: Text, at: Origin) {
        self.expect_no_label(at);
        let written = self.unit.text(text).to_vec();
        self.note_declaration(&written);
        let types = &mut self.swt.unit.types;
        let shorter =
            (section != Section::Data).then(|| types.note_declaration(&written)).flatten();
        let text = shorter.map_or(text, |shorter| self.unit.add_text(shorter));
        if !text.is_empty() {
            self.hoist(section, Statement::Other(text), at);
        }
        self.complete_statement();
    }

    /// Puts a statement into a stream, with the comment after it, and with those above it until the code begins.
    pub(super) fn hoist(&mut self, section: Section, statement: Statement, at: Origin) {
        self.hoist_comments(section);
        self.unit.declare(section, statement, at);
        self.hoist_trailing_comment(section);
    }

    pub(super) fn hoist_trailing_comment(&mut self, section: Section) {
        let count = self.unit.nodes().len();
        if self.next_byte() == Some(b'#') && self.line_has_code {
            self.skip_terminator();
            self.unit.move_to_section(count, section);
        }
    }

    pub(super) fn hoist_comments(&mut self, section: Section) {
        if !self.has_code() {
            let is_kept =
                |statement| !matches!(statement, Statement::Comment(_) | Statement::Blank);
            let last_kept = self.unit.nodes().iter().rposition(|node| is_kept(node.statement));
            self.unit.move_to_section(last_kept.map_or(0, |last| last + 1), section);
        }
    }

    fn expect_no_label(&self, at: Origin) {
        if self.swt.is_labelled {
            self.sources.error(at, "a declaration cannot have a label");
        }
    }

    /// Reads what follows the keyword of one of the dialect's own declarations.
    pub(super) fn read_own_declaration(&mut self, keyword: OwnKeyword, at: Origin) {
        self.expect_no_label(at);
        let outcome = match keyword {
            OwnKeyword::Linkage => self.read_linkage(),
            OwnKeyword::Local => self.read_locals(),
            OwnKeyword::String => self.read_swt_string_declaration(at),
            OwnKeyword::StringTable => self.read_string_table(at),
            _ => self.read_statement_function(at),
        };
        self.end_words(outcome);
    }

    fn read_linkage(&mut self) -> Option<()> {
        self.read_words("a name")?.iter().for_each(|word| _ = self.swt.names.fortran(word));
        Some(())
    }

    fn read_locals(&mut self) -> Option<()> {
        let words = self.read_words("the name of a variable")?;
        if self.swt.unit.scopes.is_in_braces() {
            for word in words {
                let name = self.swt.names.fresh(&word);
                self.swt.unit.scopes.bind(&word.key, Meaning::Variable(name));
            }
        }
        Some(())
    }

    fn read_statement_function(&mut self, at: Origin) -> Option<()> {
        let text = self.read_text(Until::StatementEnd, at);
        let written = self.unit.text(text);
        let list = skip_space(&written[first_name(written).len()..]);
        let value = closing_parenthesis(list).map(|close| skip_space(&list[close + 1..]));
        let has_templates = !std::mem::take(&mut self.hoists).is_empty();
        if has_templates || first_name(written).is_empty() || !matches!(value, Some([b'=', _, ..]))
        {
            self.sources.error(at, "write `stmtfunc NAME (FORMALS) = EXPRESSION`");
            return None;
        }
        self.swt.unit.types.note_statement_function(first_name(written));
        self.hoist(Section::Data, Statement::Other(text), at);
        Some(())
    }
}
