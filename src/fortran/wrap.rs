//! Breaks a long statement into continuation lines: where its author did, then between tokens, then inside literals.

use super::text::literal_length;
use super::writer::{FIXED_MARGIN, FIXED_WIDTH, WIDEST_FREE_LINE};
use super::{Form, Writer};
use crate::source::Origin;

const CONTINUATION_INDENT: usize = 4;
/// A break is sought in this many columns at the end of a line before any others.
const LATE_COLUMNS: usize = 24;
/// How many continuation lines each standard allows.
const FIXED_CONTINUATIONS: usize = 19;
const FREE_CONTINUATIONS: usize = 255;

/// A statement that is being broken.
struct Wrapper<'w, 'a> {
    writer: &'w mut Writer<'a>,
    is_free: bool,
    /// The last column that text may reach, leaving room for ` &`.
    width: usize,
    indent: usize,
    line_start: usize,
    origin: Origin,
    statement: &'w [u8],
}

impl Writer<'_> {
    /// Lays out again the statement at the end of the buffer.
    #[cold]
    pub(super) fn wrap(&mut self, line_start: usize, text_start: usize, origin: Origin) {
        let text = self.buffer.split_off(text_start);
        let is_free = self.style.form == Form::F90;
        let allowed = if is_free { FREE_CONTINUATIONS } else { FIXED_CONTINUATIONS };
        let breaks = memchr::memchr_iter(b'\n', &text).count();
        let is_crowded = breaks + text.len() / 50 > allowed;
        let (width, indent) = match (is_free, is_crowded) {
            (true, false) => (self.width() - 2, self.margin() + CONTINUATION_INDENT),
            (true, true) => (WIDEST_FREE_LINE - 2, 0),
            (false, false) => (FIXED_WIDTH, self.margin() + CONTINUATION_INDENT),
            (false, true) => (FIXED_WIDTH, FIXED_MARGIN),
        };
        let mut wrapper =
            Wrapper { writer: self, is_free, width, indent, line_start, origin, statement: &text };
        let lines =
            text.split(|&byte| byte == b'\n').map(|line| match memchr::memchr(b'\r', line) {
                Some(mark) => (line[..mark].trim_ascii_start(), Some(&line[mark + 1..])),
                None => (line.trim_ascii_start(), None),
            });
        if is_crowded { wrapper.write_packed(lines) } else { wrapper.write_as_broken(lines) }
    }
}

impl Wrapper<'_, '_> {
    fn write_as_broken<'t>(&mut self, lines: impl Iterator<Item = (&'t [u8], Option<&'t [u8]>)>) {
        let (mut comments, mut has_code) = (Vec::new(), false);
        let start = self.origin;
        for (index, (code, comment)) in lines.enumerate() {
            if index > 0
                && let Some(markers) = &self.writer.markers
            {
                self.origin.line = markers.sources.continuation_line(start, index);
            }
            if has_code && !code.is_empty() {
                self.break_line(comments.drain(..));
            }
            self.write_code(code);
            has_code |= !code.is_empty();
            comments.extend(comment.map(|comment| (comment, !code.is_empty())));
        }
        self.write_comments(comments);
    }

    /// Keeping the author's lines would take more of them than the standard allows.
    fn write_packed<'t>(&mut self, lines: impl Iterator<Item = (&'t [u8], Option<&'t [u8]>)>) {
        let mut joined = Vec::new();
        let mut comments = Vec::new();
        for (code, comment) in lines {
            if !code.is_empty() && !comments.is_empty() && !joined.is_empty() {
                self.write_code(&std::mem::take(&mut joined));
                self.break_line(comments.drain(..));
            }
            if !code.is_empty() && joined.last().is_some_and(|&last| last != b',') {
                joined.push(b' ');
            }
            joined.extend_from_slice(code);
            comments.extend(
                comment
                    .filter(|_| self.writer.style.keep_comments)
                    .map(|comment| (comment, !code.is_empty())),
            );
        }
        self.write_code(&joined);
        self.write_comments(comments);
    }

    fn write_code(&mut self, mut code: &[u8]) {
        while code.len() > self.room() {
            let room = self.room();
            let late = room.saturating_sub(LATE_COLUMNS);
            if let Some(place) = best_break(code, late, room).or_else(|| best_break(code, 0, late))
            {
                self.put(&code[..place]);
                self.break_line([]);
                code = code[place..].trim_ascii_start();
            } else if let Some((start, end)) = literal_across(code, room) {
                self.put(&code[..start]);
                if self.is_free {
                    self.write_free_literal(&code[start..end])
                } else {
                    self.write_fixed_literal(&code[start..end])
                }
                code = &code[end..];
            } else {
                self.put(&code[..room]);
                self.split_token();
                code = &code[room..];
            }
        }
        self.put(code);
    }

    fn write_free_literal(&mut self, literal: &[u8]) {
        let mut start = 0;
        while literal.len() - start > self.room() {
            let most = start + self.room();
            let after_blank = (most.saturating_sub(20).max(start + 1)..=most)
                .rfind(|&end| literal[end - 1] == b' ');
            let end = after_blank.unwrap_or_else(|| clean_cut(literal, start, most));
            self.put(&literal[start..end]);
            self.split_token();
            start = end;
        }
        self.put(&literal[start..]);
    }

    /// A fixed-form line counts as filled with blanks to column 72, so a literal can only be cut there. Blanks before
    /// it move the cuts; if no number of them keeps every character whole, the string is written as several.
    fn write_fixed_literal(&mut self, literal: &[u8]) {
        const CARD: usize = FIXED_WIDTH - FIXED_MARGIN;
        let cuts_cleanly =
            |first: usize| (first..literal.len()).step_by(CARD).all(|cut| can_cut(literal, cut));
        let here = (1..=self.room()).rfind(|&first| cuts_cleanly(first));
        let first = match (
            here.or_else(|| (1..=CARD).rfind(|&first| cuts_cleanly(first))),
            string_joint(self.statement),
        ) {
            (None, Some(joint)) if !literal[0].is_ascii_digit() => {
                return self.write_joined_strings(literal, joint);
            }
            (first, _) => first.unwrap_or(CARD),
        };
        if first > self.room() {
            self.split_token();
        }
        self.put(&[b' '; CARD][..self.room() - first]);
        let (head, tail) = literal.split_at(first.min(literal.len()));
        self.put(head);
        for card in tail.chunks(CARD) {
            self.split_token();
            self.put(card);
        }
    }

    fn write_joined_strings(&mut self, literal: &[u8], joint: &[u8]) {
        let (quote, mut rest) = (&literal[..1], &literal[1..literal.len() - 1]);
        while !rest.is_empty() {
            self.split_token();
            let mut end = clean_cut(rest, 0, rest.len().min(self.room() - 4));
            end -= rest[..end].iter().filter(|&byte| *byte == quote[0]).count() % 2;
            let piece;
            (piece, rest) = rest.split_at(end.max(1));
            self.put(&[quote, piece, quote, if rest.is_empty() { b"" } else { joint }].concat());
        }
    }

    fn room(&self) -> usize {
        self.width.saturating_sub(self.writer.buffer.len() - self.line_start)
    }

    fn put(&mut self, text: &[u8]) {
        self.writer.buffer.extend_from_slice(text);
    }

    /// Starts a new line between two tokens. Each comment comes with whether it stood after code.
    fn break_line<'t>(&mut self, comments: impl IntoIterator<Item = (&'t [u8], bool)>) {
        if self.is_free {
            self.put(b" &");
        }
        self.write_comments(comments);
        self.start_line();
        self.writer.pad_to(self.line_start + self.indent);
    }

    fn write_comments<'t>(&mut self, comments: impl IntoIterator<Item = (&'t [u8], bool)>) {
        for (index, (comment, is_trailing)) in comments.into_iter().enumerate() {
            self.writer.comment_within_statement(comment, is_trailing && index == 0, self.indent);
        }
    }

    /// Starts a new line that runs on from the last character of this one.
    fn split_token(&mut self) {
        if self.is_free {
            self.put(b"&");
            self.start_line();
            self.writer.pad_to(self.line_start + self.indent);
            self.put(b"&");
        } else {
            self.start_line();
        }
    }

    fn start_line(&mut self) {
        self.put(b"\n");
        self.writer.mark_line(self.origin);
        self.line_start = self.writer.buffer.len();
        if !self.is_free {
            self.put(b"     &");
        }
    }
}

/// The best place from `first` to `last` to break between tokens: late, at a loose operator, and not deep in parentheses.
fn best_break(code: &[u8], first: usize, last: usize) -> Option<usize> {
    // Only a literal before `first` could change what is found after it.
    let start = if may_hold_literal(&code[..first]) { 0 } else { first };
    let start =
        code[..start].iter().rposition(|byte| !byte.is_ascii_digit()).map_or(0, |it| it + 1);
    let (mut at, mut depth, mut best) = (start, 0_isize, None);
    let mut token_end = code[..start].iter().rposition(|&byte| byte != b' ').map_or(0, |it| it + 1);
    while at <= last && at < code.len() {
        if at >= first
            && let Some(cost) = break_cost(&code[..at], &code[at..])
        {
            best = best.max(Some((at as isize - cost - 10 * depth, token_end)));
        }
        depth += isize::from(code[at] == b'(') - isize::from(code[at] == b')');
        let is_blank = code[at] == b' ';
        at += literal_length(code, at).max(1);
        token_end = if is_blank { token_end } else { at };
    }
    best.map(|(_, place)| place).filter(|&place| place > 0)
}

fn may_hold_literal(code: &[u8]) -> bool {
    let is_quote = |byte| matches!(byte, b'"' | b'\'' | b'\r');
    let pairs = code.iter().zip(code.get(1..).unwrap_or_default());
    code.iter().fold(false, |found, &byte| found | is_quote(byte))
        || pairs.fold(false, |found, (a, b)| found | (a.is_ascii_digit() & (b | 0x20 == b'h')))
}

fn break_cost(before: &[u8], after: &[u8]) -> Option<isize> {
    let starts_with =
        |word: &[u8]| after.get(..word.len()).is_some_and(|head| head.eq_ignore_ascii_case(word));
    match (before, after[0]) {
        ([], _) => None,
        ([.., b','], _) => Some(0),
        (_, b'.') if starts_with(b".and.") || starts_with(b".or.") => Some(0),
        ([.., b'0'..=b'9' | b'.', b'e' | b'E' | b'd' | b'D' | b'q' | b'Q'], b'+' | b'-') => None,
        ([.., b'(' | b'=' | b'*' | b'/'], b'+' | b'-' | b'*' | b'/') => None,
        (_, b'+' | b'-') => Some(4),
        (_, b'*' | b'/') => Some(12),
        ([.., b' '], _) => Some(14),
        ([.., b'('], _) => Some(20),
        ([.., b'='], next) if next != b'=' && next != b'>' => Some(20),
        _ => None,
    }
}

/// The literal that the offset `limit` lies inside.
fn literal_across(code: &[u8], limit: usize) -> Option<(usize, usize)> {
    let mut at = 0;
    while at < limit {
        let length = literal_length(code, at);
        if at + length > limit {
            return Some((at, at + length));
        }
        at += length.max(1);
    }
    None
}

/// Whether a cut here leaves every multi-byte character, and every doubled quote, whole.
fn can_cut(literal: &[u8], at: usize) -> bool {
    let Some(&next) = literal.get(at).filter(|_| at > 0) else { return true };
    let is_inside_character = next & 0xC0 == 0x80 && !literal[at - 1].is_ascii();
    !(is_inside_character || (matches!(next, b'"' | b'\'') && literal[at - 1] == next))
}

/// The last clean cut at or shortly before `most`.
fn clean_cut(literal: &[u8], start: usize, most: usize) -> usize {
    (most.saturating_sub(3).max(start)..=most).rfind(|&at| can_cut(literal, at)).unwrap_or(most)
}

/// What may join two halves of a string in this statement.
fn string_joint(statement: &[u8]) -> Option<&'static [u8]> {
    let first = super::words(statement).next().unwrap_or_default();
    let rest = statement.get(first.len()..).unwrap_or_default().trim_ascii();
    if first.eq_ignore_ascii_case(b"format")
        && super::closing_parenthesis(rest).is_some_and(|end| end + 1 == rest.len())
    {
        return Some(b",");
    }
    (!first.eq_ignore_ascii_case(b"data")).then_some(b"//")
}
