//! Reads the parenthesised arguments of a call, as they are written.

use std::ops::Range;

use super::definition::Definition;
use super::{Expander, Kind};
use crate::macros::input::SharedText;
use crate::macros::syntax::{Syntax, blanks_length, line_length};
use crate::source::Origin;

/// Goes before a built-in's name in an argument that the program wrote, so that it does not become macro text.
pub const PROGRAM_TEXT: &[u8] = b"\0P";
/// How far away the end of a quote is sought. Makefiles and scripts are full of `$(` that opens none.
const LONGEST_QUOTE: usize = 16 << 20;
const DEEPEST_QUOTE: usize = 1000;
const LONGEST_COMMENTED_DEFINITION: usize = 256;

/// The arguments of one call, in the text where they stand.
#[derive(Default)]
pub struct Arguments {
    pub text: SharedText,
    pub ranges: Vec<Range<usize>>,
    /// The offset of the opening parenthesis, and its origin.
    pub open: (usize, Origin),
    pub is_macro_text: bool,
}

impl Arguments {
    /// An argument as written. A missing one is empty.
    pub fn get(&self, index: usize) -> &[u8] {
        self.ranges.get(index).map_or(b"", |range| &self.text[range.clone()])
    }

    /// The arguments from `index` on, with their commas.
    pub fn tail(&self, index: usize) -> &[u8] {
        self.ranges
            .get(index)
            .zip(self.ranges.last())
            .map_or(b"", |(first, last)| &self.text[first.start..last.end])
    }

    /// How many there are, taking `()` to hold none.
    pub fn count(&self) -> usize {
        if self.ranges.len() == 1 && self.get(0).trim_ascii().is_empty() {
            0
        } else {
            self.ranges.len()
        }
    }

    /// The origin of `part`, which must be a slice of these arguments.
    pub fn origin_of(&self, part: &[u8]) -> Origin {
        let offset = part.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr());
        self.text.get(self.open.0..offset).map_or(self.open.1, |before| self.open.1.after(before))
    }
}

pub enum Unclosed {
    AtEnd,
    TooDeep,
}

impl Expander<'_> {
    /// Moves to the `(` that follows a name of length `name`, if one does. It may follow the macro that gave the name.
    pub(super) fn move_to_parenthesis(&mut self, name: usize) -> bool {
        let syntax = self.syntax;
        let mut skipped = name;
        for index in (0..self.stack.frames().len()).rev() {
            let frame = &self.stack.frames()[index];
            let rest = &frame.rest()[skipped..];
            let blanks = if syntax.is_program() { blanks_length(rest) } else { 0 };
            match rest.get(blanks) {
                Some(b'(') => {
                    while self.stack.frames().len() > index + 1 {
                        self.pop();
                    }
                    self.skip(skipped + blanks);
                    return true;
                }
                None if matches!(frame.tag.kind, Kind::Macro | Kind::Branch) => skipped = 0,
                _ => break,
            }
        }
        false
    }

    /// Reads the arguments that start here, or reports why it cannot.
    pub(super) fn read_arguments(&mut self, name: &[u8], at: Origin) -> Option<Arguments> {
        let (text, open) = self.top();
        let mut ranges = Vec::new();
        let deepest = self.sources.limits.nesting;
        let may_hold_comment = self.syntax == Syntax::Ratfor && name == b"define";
        match may_hold_comment
            .then(|| split_commented_definition(&text, open, &mut ranges))
            .flatten()
            .map_or_else(|| split_arguments(&text, open, self.syntax, deepest, &mut ranges), Ok)
        {
            Ok(end) => {
                let (open, is_macro_text) = ((open, self.origin()), self.is_in_macro_text());
                self.skip(end - open.0);
                return Some(Arguments { text, ranges, open, is_macro_text });
            }
            Err(Unclosed::TooDeep) => self.sources.fatal(at, self.sources.limits.nesting_message()),
            Err(Unclosed::AtEnd) => {
                self.sources.fatal(
                    at,
                    format!("the `(` after `{}` is never closed", String::from_utf8_lossy(name)),
                );
            }
        }
        None
    }

    /// An argument as it is put into a definition or a template.
    pub(super) fn append_argument(&self, argument: &[u8], is_macro_text: bool, out: &mut Vec<u8>) {
        let mut rest = if self.syntax == Syntax::Swt {
            argument
        } else {
            trim_argument(argument, self.syntax)
        };
        if is_macro_text || self.syntax != Syntax::Ratfor {
            return out.extend_from_slice(rest);
        }
        while !rest.is_empty() {
            let word =
                rest.iter().position(|&byte| !self.syntax.is_name_byte(byte)).unwrap_or(rest.len());
            if word > 0
                && matches!(self.table.get(&rest[..word]), Some(Definition::Builtin(builtin)) if builtin.can_capture())
            {
                out.extend_from_slice(PROGRAM_TEXT);
            }
            let length = word.max(self.syntax.opaque_length(rest)).max(1);
            out.extend_from_slice(&rest[..length]);
            rest = &rest[length..];
        }
    }
}

/// Finds the arguments in the parentheses at `open`, and returns the offset after them.
pub fn split_arguments(
    text: &[u8],
    open: usize,
    syntax: Syntax,
    deepest: usize,
    ranges: &mut Vec<Range<usize>>,
) -> Result<usize, Unclosed> {
    let (mut depth, mut brackets, mut at) = (1, 0_isize, open + 1);
    // Each comma, and whether brackets enclose it. They shield it only if they all pair up.
    let mut commas = Vec::new();
    loop {
        let rest = &text[at..];
        let mut length = 1;
        match *rest.first().ok_or(Unclosed::AtEnd)? {
            b'(' if depth == deepest => return Err(Unclosed::TooDeep),
            b'(' => depth += 1,
            b')' if depth == 1 => break,
            b')' => depth -= 1,
            b',' if depth == 1 => commas.push((at, brackets > 0)),
            b'[' | b'{' if syntax == Syntax::Ratfor => brackets += 1,
            b']' | b'}' if syntax == Syntax::Ratfor => brackets -= 1,
            b'$' if is_quoted_parenthesis(rest) && !syntax.is_program() => length = 5,
            // `define (LOUD,#)` is how Georgia Tech programs comment lines out.
            b'#' if syntax == Syntax::Swt => {}
            b'#' | b'"' | b'\'' => length = syntax.opaque_length(rest).max(1),
            _ => {}
        }
        at += length;
    }
    let mut start = open + 1;
    for (comma, _) in commas.into_iter().filter(|&(_, is_enclosed)| !is_enclosed || brackets != 0) {
        ranges.push(start..comma);
        start = comma + 1;
    }
    ranges.push(start..at);
    Ok(at + 1)
}

/// Splits a definition whose `)` stands after a `#` on its first line. The comment in `define(N, 3 # rows)` is left
/// out, but `define(DEBUG, #)` keeps its mark, and so turns the lines that start with `DEBUG` into comments.
fn split_commented_definition(
    text: &[u8],
    open: usize,
    ranges: &mut Vec<Range<usize>>,
) -> Option<usize> {
    let near = &text[open..text.len().min(open + LONGEST_COMMENTED_DEFINITION)];
    let line = &near[..line_length(near)];
    memchr::memchr(b'#', line)?;
    let mut mark = 0;
    while *line.get(mark)? != b'#' {
        mark += Syntax::Ratfor.string_length(&line[mark..]).max(1);
    }
    // Georgia Tech's syntax is the one in which a `#` hides no parenthesis.
    let mut found = Vec::new();
    let end = split_arguments(line, 0, Syntax::Swt, usize::MAX, &mut found).ok()?;
    let start = found.get(1)?.start;
    let code = line.get(start..mark).filter(|_| mark < end)?;
    if code.iter().any(|byte| b"{[".contains(byte)) {
        return None;
    }
    let stop =
        if code.trim_ascii().is_empty() { mark + 1 } else { start + code.trim_ascii_end().len() };
    ranges.extend([open + 1..open + start - 1, open + start..open + stop]);
    Some(open + end)
}

/// An argument without the white space before it, and in a program without the white space and comments around it.
pub fn trim_argument(argument: &[u8], syntax: Syntax) -> &[u8] {
    let mut argument = argument.trim_ascii_start();
    if !syntax.is_program() {
        return argument;
    }
    // A directive such as `#$omp` is part of the code that it leads.
    while argument.starts_with(b"#") && !argument[1..].trim_ascii_start().starts_with(b"$") {
        argument = argument[syntax.opaque_length(argument)..].trim_ascii_start();
    }
    let (mut at, mut end) = (0, 0);
    while let Some(&byte) = argument.get(at) {
        let is_directive = byte == b'#' && argument[at + 1..].trim_ascii_start().starts_with(b"$");
        at += syntax.opaque_length(&argument[at..]).max(1);
        if is_directive {
            end = argument.len().min(at + 1);
        } else if byte != b'#' && !byte.is_ascii_whitespace() {
            end = at;
        }
    }
    &argument[..end]
}

/// The length of the quote at the start of `text`: a `$(` whose matching parenthesis is written `$)`.
pub fn quote_length(text: &[u8]) -> Option<usize> {
    if is_quoted_parenthesis(text) {
        return Some(5);
    }
    let inside = text[..text.len().min(LONGEST_QUOTE)].strip_prefix(b"$(")?;
    let mut depth = 0;
    for at in memchr::memchr2_iter(b'(', b')', inside) {
        match (inside[at], depth) {
            (b'(', DEEPEST_QUOTE) => break,
            (b'(', _) => depth += 1,
            (_, 0) => return inside[..at].ends_with(b"$").then_some(at + 3),
            _ => depth -= 1,
        }
    }
    None
}

fn is_quoted_parenthesis(text: &[u8]) -> bool {
    matches!(text, [b'$', b'(', b'(' | b')', b'$', b')', ..])
}

/// `text` without the quotes that enclose all of it, if any do.
pub fn unquoted(text: &[u8]) -> &[u8] {
    let trimmed = text.trim_ascii();
    if quote_length(trimmed) == Some(trimmed.len()) { &trimmed[2..trimmed.len() - 2] } else { text }
}
