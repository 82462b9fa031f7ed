//! Writes comments, blank lines, and the OpenMP and OpenACC directives that comments may hold.

use super::writer::LastLine;
use super::{Form, Writer};
use crate::source::Origin;

const SENTINEL_LENGTH: usize = "$omp".len();

impl Writer<'_> {
    #[inline]
    pub fn blank_line(&mut self) {
        if self.style.keep_comments {
            self.begin_comment_line(0);
            self.buffer.push(b'\n');
        }
    }

    /// Writes a comment on a line of its own. `text` is what followed its mark.
    #[inline]
    pub fn comment(&mut self, text: &[u8]) {
        if !self.style.keep_comments {
            return;
        }
        if is_directive(text.trim_ascii_start()) {
            return self.directive(text.trim_ascii());
        } else if let [b'$', b' ' | b'\t' | b'&', ..] = text {
            return self.conditional_line(&text[1..]);
        }
        self.begin_comment_line(self.margin());
        self.push_comment(text, false);
        self.buffer.push(b'\n');
    }

    /// Adds a comment to the last statement: at its end in free form, and above it in fixed form.
    pub fn trailing_comment(&mut self, text: &[u8]) {
        match (self.style.form, self.last_line) {
            _ if !self.style.keep_comments => return,
            (Form::F90, LastLine::Statement(_)) => {
                self.buffer.pop();
                self.buffer.extend_from_slice(b"  ");
                self.push_comment(text, true);
                self.buffer.push(b'\n');
            }
            (Form::F77, LastLine::Statement(start)) if self.markers.is_none() => {
                let statement = self.buffer.split_off(start);
                self.push_comment(text, true);
                self.buffer.push(b'\n');
                self.buffer.extend(statement);
            }
            _ => {
                self.begin_comment_line(self.margin());
                self.push_comment(text, true);
                self.buffer.push(b'\n');
            }
        }
        self.last_line = LastLine::Other;
    }

    /// Keeps the next trailing comment off the last statement, since it belongs to one that wrote no line.
    pub fn end_statement_line(&mut self) {
        self.last_line = LastLine::Other;
    }

    /// Writes a comment after a line of a statement that goes on, and leaves its line unended.
    pub(super) fn comment_within_statement(
        &mut self,
        text: &[u8],
        is_trailing: bool,
        indent: usize,
    ) {
        match self.style.form {
            _ if !self.style.keep_comments => return,
            Form::F90 if is_trailing => self.buffer.extend_from_slice(b"  "),
            form => {
                self.buffer.push(b'\n');
                self.mark_line(Origin::default());
                self.pad_to(self.buffer.len() + if form == Form::F90 { indent } else { 0 });
            }
        }
        self.push_comment(text, true);
    }

    #[inline]
    fn begin_comment_line(&mut self, free_margin: usize) {
        self.flush_if_full();
        self.mark_line(Origin::default());
        if self.style.form == Form::F90 {
            self.pad_to(self.buffer.len() + free_margin);
        }
        self.last_line = LastLine::Other;
    }

    /// A comment that has moved, or was never on its own line, must not turn into a directive.
    #[inline]
    fn push_comment(&mut self, text: &[u8], has_moved: bool) {
        self.buffer.push(if self.style.form == Form::F77 { b'C' } else { b'!' });
        if has_moved
            && text.iter().take(SENTINEL_LENGTH).any(|&byte| byte == b'$')
            && !text.starts_with(b" ")
        {
            self.buffer.push(b' ');
        }
        let text = text.trim_ascii_end();
        let is_plain = text
            .iter()
            .fold(true, |plain, &byte| plain & ((b' '..=b'~').contains(&byte) | (byte == b'\t')));
        if is_plain {
            return self.buffer.extend_from_slice(text);
        }
        // Strings keep their bytes, which are the program's data, but comments are for reading: Latin-1 becomes UTF-8.
        let characters = text.utf8_chunks().flat_map(|chunk| {
            chunk.valid().chars().chain(chunk.invalid().iter().map(|&byte| char::from(byte)))
        });
        let printable = characters.map(|character| {
            if character.is_ascii_control() && character != '\t' { ' ' } else { character }
        });
        self.buffer.extend_from_slice(printable.collect::<String>().as_bytes());
    }

    /// Writes a line such as `$omp parallel do &`, continued as either form would have it, in the form wanted.
    #[cold]
    fn directive(&mut self, text: &[u8]) {
        let (sentinel, rest) = text.split_at(SENTINEL_LENGTH);
        self.sentinel_lines(sentinel, rest, rest.strip_prefix(b"+"));
    }

    /// Writes what follows the `$` of a line that only OpenMP compiles, such as `$ use omp_lib`.
    #[cold]
    fn conditional_line(&mut self, rest: &[u8]) {
        let after_mark = match rest {
            [b' ', b' ', b' ', mark, text @ ..] if mark.is_ascii_punctuation() => Some(text),
            [b' ', b' ', b' ', b'1'..=b'9', text @ ..] => Some(text),
            _ => None,
        };
        let sentinel: &[u8] = if self.style.form == Form::F77 { b"$   " } else { b"$" };
        self.sentinel_lines(sentinel, rest.trim_ascii_end(), after_mark);
    }

    /// `after_mark` is `rest` less the mark in column 6, if fixed form would find one there.
    fn sentinel_lines(&mut self, sentinel: &[u8], rest: &[u8], after_mark: Option<&[u8]>) {
        let marked = after_mark.or(rest.trim_ascii_start().strip_prefix(b"&"));
        let mut rest = marked.unwrap_or(rest).trim_ascii_start();
        let asks_for_more = rest.ends_with(b"&");
        rest = rest.strip_suffix(b"&").unwrap_or(rest).trim_ascii_end();
        let mut continues = matches!(self.last_line, LastLine::Directive { is_continued } if is_continued || marked.is_some());
        let room = self.width() - if self.style.form == Form::F90 { self.margin() + 9 } else { 7 };
        loop {
            let after_gap = |limit| (1..=limit).rfind(|&end| matches!(rest[end - 1], b' ' | b','));
            let line;
            (line, rest) = rest.split_at(if rest.len() <= room {
                rest.len()
            } else {
                after_gap(room).unwrap_or(room)
            });
            if continues && self.style.form == Form::F90 {
                self.buffer.pop();
                self.buffer.extend_from_slice(b" &\n");
            }
            self.begin_comment_line(self.margin());
            self.push_comment(
                &[sentinel, if continues { b"& " } else { b" " }, line].concat(),
                false,
            );
            self.buffer.push(b'\n');
            continues = true;
            if rest.is_empty() {
                return self.last_line = LastLine::Directive { is_continued: asks_for_more };
            }
        }
    }
}

#[inline]
fn is_directive(text: &[u8]) -> bool {
    let [b'$', a, b, c, after @ ..] = text else { return false };
    matches!(&[a | 0x20, b | 0x20, c | 0x20], b"omp" | b"acc")
        && matches!(after, [] | [b' ' | b'\t' | b'&' | b'+', ..])
}
