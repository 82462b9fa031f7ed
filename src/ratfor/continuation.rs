//! Whether a text goes on to the next line, and how its lines are joined.

use super::keyword::lower_case_word;
use super::text::{Scan, Until};
use super::{Dialect, Parser, shape};
use crate::fortran::strip_word;
use crate::macros::Syntax;
use crate::macros::syntax::{blanks_length, is_dot_word, is_line_end, line_length};

impl Parser<'_, '_> {
    /// Goes on to the next line if the text is not finished. False if it is.
    #[inline]
    pub(super) fn read_line_end(&mut self, scan: &mut Scan) -> bool {
        self.trim(scan);
        let is_open = scan.depth > 0 || scan.brackets > 0;
        scan.is_continued |= self.ends_unfinished(scan);
        let goes_on = scan.until.is_enclosed()
            || scan.is_continued
            || (is_open && self.options.dialect != Dialect::Bell);
        if !goes_on {
            return is_open && self.expect_closed(scan);
        }
        self.break_line(scan);
        if !self.reader.rest().is_empty()
            && !starts_new_statement(self.reader.rest(), scan.is_continued)
        {
            return true;
        }
        if !is_open && !scan.until.is_enclosed() {
            self.sources.error(
                scan.at,
                "this statement ends in an operator or a comma, but nothing continues it",
            );
        }
        self.expect_closed(scan)
    }

    #[inline]
    pub(super) fn ends_unfinished(&self, scan: &Scan) -> bool {
        let text = self.scanned(scan);
        match text {
            _ if scan.literal_end == self.unit.bytes().len() => false,
            [.., b'*'] => {
                !["print", "read"].iter().any(|word| strip_word(text, word) == Some(b"*"))
            }
            [.., b',' | b'=' | b'+' | b'-' | b'(' | b'<' | b'>'] => true,
            [.., b'/'] if self.options.dialect == Dialect::Bell => false,
            [.., b'/'] => scan.has_equals || !shape::may_end_with_slash(text),
            [before @ .., b'.'] => {
                let word = before
                    .iter()
                    .rev()
                    .take(6)
                    .position(|&byte| byte == b'.')
                    .map(|length| &before[before.len() - length..]);
                word.is_some_and(|word| is_dot_word(word) && !matches!(word[0] | 0x20, b't' | b'f'))
            }
            _ => false,
        }
    }

    /// Records the end of a line that is continued, with its comment.
    pub(super) fn break_line(&mut self, scan: &mut Scan) {
        let line = &self.reader.rest()[..line_length(self.reader.rest())];
        let bytes = self.unit.bytes_mut();
        if let [b'#', comment @ ..] = line {
            bytes.push(b'\r');
            bytes.extend(comment.iter().map(|&byte| if byte == b'\r' { b' ' } else { byte }));
        }
        bytes.push(b'\n');
        scan.literal_end = bytes.len();
        let is_dropped = bytes.len() == scan.start + 1 && scan.until != Until::ClosingParenthesis;
        if is_dropped {
            bytes.pop();
            scan.literal_end = scan.start;
        }
        self.reader.advance(line.len());
        self.reader.next_line();
        self.next_byte();
        if !is_dropped {
            self.continuation_lines.push(self.reader.origin().line);
        }
    }

    /// Continues a line that ends in `_`, which may fall inside a word.
    pub(super) fn join_lines(&mut self, scan: &mut Scan) {
        let is_between_tokens = self.scanned(scan).last().is_none_or(|last| b" ,".contains(last));
        self.reader.advance(1);
        self.next_byte();
        if is_between_tokens {
            self.trim(scan);
            self.break_line(scan);
            while self.reader.rest().starts_with(b"#") {
                self.break_line(scan);
            }
            return;
        }
        self.skip_line();
        self.reader.next_line();
        if blanks_length(self.reader.rest()) > 0 && shape::ends_with_keyword(self.scanned(scan)) {
            self.replace(0, b" ");
        }
        self.next_byte();
    }

    /// Removes bare line breaks from the end of a text, and leaves nothing of one that has no code.
    #[inline]
    pub(super) fn drop_final_breaks(&mut self, scan: &Scan) {
        let text = self.scanned(scan);
        if text.last() != Some(&b'\n') {
            return;
        }
        let (mut start, mut code_end) = (0, 0);
        for line in text.split(|&byte| byte == b'\n') {
            let code = memchr::memchr(b'\r', line).unwrap_or(line.len());
            code_end = if code > 0 { start + code } else { code_end };
            start += line.len() + 1;
        }
        // A comment must be followed by more of its statement, which only a condition's `)` provides.
        let keeps_comment =
            code_end > 0 && scan.until != Until::ClauseEnd && text[code_end..].contains(&b'\r');
        let kept = if keeps_comment { text.len() } else { code_end };
        self.unit.bytes_mut().truncate(scan.start + kept);
    }
}

/// Whether a line cannot be the rest of the one before, which keeps one missing `)` from swallowing the unit.
fn starts_new_statement(line: &[u8], follows_operator: bool) -> bool {
    let (word, length) = lower_case_word(line);
    let after = &line[length..];
    let next = after.get(blanks_length(after)).copied().unwrap_or(b'\n');
    match &word[..length] {
        b"end" => is_line_end(after),
        _ if follows_operator || Syntax::Ratfor.name_length(line) != length => false,
        b"if" | b"while" | b"for" | b"else" | b"return" => true,
        b"do" | b"call" => next.is_ascii_alphabetic(),
        _ => false,
    }
}
