//! The built-ins that change the table or the input: `define`, `mdefine`, `undefine`, `template` and `include`.

use super::Expander;
use super::arguments::Arguments;
use super::builtins::Builtin;
use super::definition::{Body, Definition, Head, TypedTemplate, bare_name};
use super::pending::Action;
use crate::macros::syntax::{Syntax, blanks_length, is_blank, is_line_end, line_length};
use crate::macros::template::Template;
use crate::source::Origin;

impl Expander<'_> {
    /// Arranges for this line to vanish if the directive just read is alone on it.
    pub(super) fn note_directive(&mut self, drops_indent: bool) {
        let Some(indent) = self.blank_line_length() else { return };
        let Some(frame) = self.stack.top_mut() else { return };
        frame.tag.follows_directive = true;
        let rest = frame.rest();
        if drops_indent && matches!(rest.get(blanks_length(rest)), None | Some(b'\r' | b'\n')) {
            self.out.truncate(self.out.text.len() - indent);
        }
    }

    pub(super) fn apply_directive(
        &mut self,
        builtin: Builtin,
        arguments: &Arguments,
        values: &[Vec<u8>],
        at: Origin,
    ) {
        match builtin {
            Builtin::Define | Builtin::MDefine
                if arguments.ranges.len() == 1 && self.syntax.is_program() =>
            {
                let name = builtin.name();
                self.sources.error(
                    at,
                    format!("a comma is missing: write `{name}(NAME, text)`, or `{name}(NAME,)`"),
                );
            }
            Builtin::Define => {
                let text = arguments.tail(1);
                let text = match self.syntax {
                    Syntax::Swt => text,
                    Syntax::Text => text.trim_ascii_start(),
                    _ => &text[blanks_length(text)..],
                };
                self.define_as_written(arguments.get(0), text, at);
            }
            Builtin::MDefine => self.define_macro(arguments.get(0), &values[0], arguments.open.1),
            Builtin::Template => self.define_template(arguments.get(0), arguments.tail(1), at),
            Builtin::Undefine => (0..arguments.ranges.len())
                .for_each(|index| self.undefine_name(arguments.get(index), at)),
            _ => self.include(&values[0], arguments.open.1),
        }
    }

    /// Reads `define NAME text`, `undefine NAME` or `include FILE`.
    pub(super) fn read_bare_directive(&mut self, builtin: Builtin, keyword: usize, at: Origin) {
        let (text, position) = self.top();
        let start = keyword + blanks_length(&text[position + keyword..]);
        let rest = &text[position + start..];
        if builtin == Builtin::Define {
            let head = self.bare_head_length(rest);
            let (definition, length) = self.read_line_text(&rest[head..]);
            self.skip(start + head + length);
            self.note_directive(false);
            let definition = self.as_whole_tokens(definition.trim_ascii());
            return self.define_as_written(&rest[..head], &definition, at);
        }
        let bare = rest
            .iter()
            .position(|&byte| is_blank(byte) || b"\n;#}".contains(&byte))
            .unwrap_or(rest.len());
        let word = &rest
            [..Some(self.syntax.string_length(rest)).filter(|&length| length > 0).unwrap_or(bare)];
        let after = &rest[word.len()..];
        self.skip(start + word.len());
        self.note_directive(false);
        if !is_line_end(after)
            && !matches!(after[blanks_length(after)], b';' | b'}' | b']' | b'$' | b')')
        {
            self.skip(line_length(after));
            let advice = if builtin == Builtin::Include {
                "; put quotes round a name with blanks"
            } else {
                ""
            };
            self.sources.error(at, format!("`{}` takes one name{advice}", builtin.name()));
        } else if builtin == Builtin::Undefine {
            self.undefine_name(word, at);
        } else if matches!(self.find(word), Some(Definition::Macro(_))) {
            let inside = self.enter_builtin(builtin, at);
            let arguments = Arguments { open: (0, at), ..Arguments::default() };
            self.expand_then(
                Action::Builtin(builtin, arguments),
                vec![(word.to_vec(), true)],
                inside,
            );
        } else {
            self.include(word, at);
        }
    }

    /// The length of the `NAME`, or the `NAME(a, b)` with text after it, at the start of `rest`.
    fn bare_head_length(&self, rest: &[u8]) -> usize {
        let line = &rest[..line_length(rest)];
        let name = self.syntax.dotted_name_length(line);
        if name == 0 {
            return line
                .iter()
                .position(|&byte| is_blank(byte) || byte == b'#')
                .unwrap_or(line.len());
        }
        let close = memchr::memchr(b')', line)
            .filter(|_| self.syntax == Syntax::Ratfor && line.get(name) == Some(&b'('));
        let has_formals = |&end: &usize| {
            Head::parse(&line[..end], self.syntax).is_ok() && !is_line_end(&line[end..])
        };
        close.map(|close| close + 1).filter(has_formals).unwrap_or(name)
    }

    /// The text up to a comment or the end of the line, joined where a line ends in `_`, and how much input it took.
    fn read_line_text(&self, rest: &[u8]) -> (Vec<u8>, usize) {
        let (mut text, mut at) = (Vec::new(), 0);
        loop {
            let line_start = text.len();
            while let Some(&byte) = rest.get(at).filter(|&&byte| byte != b'\n' && byte != b'#') {
                let length = if byte == b'"' || byte == b'\'' {
                    self.syntax.string_length(&rest[at..]).max(1)
                } else {
                    1
                };
                text.extend_from_slice(&rest[at..at + length]);
                at += length;
            }
            let line = text[line_start..].trim_ascii_end();
            if !line.ends_with(b"_") || self.ends_with_macro(line) {
                return (text, at);
            }
            text.truncate(text.trim_ascii_end().len() - 1);
            at = rest.len().min(at + line_length(&rest[at..]) + 1);
        }
    }

    fn define_as_written(&mut self, head: &[u8], text: &[u8], at: Origin) {
        if self.syntax == Syntax::Ratfor
            && self.table.get(b"len").is_some_and(|len| matches!(len, Definition::Builtin(_)))
        {
            self.warn_of_intrinsic(head, text, at);
        }
        self.define_macro(head, text, at);
    }

    /// `define(WIDTH, len(name))` may well mean Fortran's `len`, and would otherwise be 4 in silence.
    fn warn_of_intrinsic(&mut self, head: &[u8], text: &[u8], at: Origin) {
        let mut rest = text;
        while !rest.is_empty() {
            let length = self.syntax.name_length(rest).max(self.syntax.opaque_length(rest)).max(1);
            let (word, after) = rest.split_at(length);
            if let (b"len", Some(inside)) = (word, after.strip_prefix(b"(")) {
                let name = &inside[..self.syntax.name_length(inside)];
                let is_formal = Head::parse(head, self.syntax)
                    .is_ok_and(|head| head.formals.unwrap_or_default().contains(&name));
                if name.first().is_some_and(u8::is_ascii_lowercase)
                    && !is_formal
                    && self.find(name).is_none()
                {
                    return self.sources.warning(at, "in macro text `len` counts the characters written; Fortran's function is `LEN`");
                }
            }
            rest = after;
        }
    }

    fn define_template(&mut self, head: &[u8], body: &[u8], at: Origin) {
        let (name, temporary_type) = match memchr::memchr(b':', head) {
            Some(colon) => (&head[..colon], Some(head[colon + 1..].trim_ascii().to_vec())),
            None => (head, None),
        };
        let syntax = self.syntax;
        match Head::parse(name, syntax) {
            Ok(Head { formals: Some(_), .. }) => {
                self.sources.error(at, "a template's parameters have no names: write &1, &2")
            }
            Ok(_) if temporary_type.as_ref().is_some_and(Vec::is_empty) => {
                self.sources.error(at, "a type must follow the colon")
            }
            Ok(Head { name, .. }) => {
                let template = Template::parse(&without_comments(body, syntax), |text| {
                    syntax.string_length(text)
                });
                let body = Box::new(TypedTemplate { template, temporary_type });
                self.install(name, Body::Template(body), at);
            }
            Err(message) => self.sources.error(at, message),
        }
    }

    fn undefine_name(&mut self, name: &[u8], at: Origin) {
        match Head::parse(name, self.syntax) {
            Ok(head) => self.undefine(head.name),
            Err(message) => self.sources.error(at, message),
        }
    }

    fn include(&mut self, name: &[u8], at: Origin) {
        let name = match bare_name(name) {
            [first @ (b'"' | b'\''), inner @ .., last] if first == last => inner,
            [b'"' | b'\'', ..] => {
                return self.sources.error(at, "the file's name has no closing quote");
            }
            bare => bare,
        };
        if name.is_empty() {
            self.sources.error(at, "`include` needs the name of a file");
        } else if let Some(path) = self.resolve_path(name, at)
            && let Some(file) = self.sources.include(&path, at, self.syntax.decoding())
        {
            self.push_file(file);
        }
    }
}

fn without_comments(mut text: &[u8], syntax: Syntax) -> Vec<u8> {
    let mut kept = Vec::with_capacity(text.len());
    while !text.is_empty() {
        let (token, rest) = text.split_at(syntax.opaque_length(text).max(1));
        if token[0] != b'#' || !syntax.is_program() {
            kept.extend_from_slice(token);
        }
        text = rest;
    }
    kept
}
