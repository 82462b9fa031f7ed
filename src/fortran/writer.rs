//! Lays statements out in lines: label, indentation, text.

use std::io::{self, Write};

use super::markers::Markers;
use super::{Form, LineMarkers, Style};
use crate::source::window::{BLOCK, find_in_block};
use crate::source::{Origin, Sources};

const FLUSH_SIZE: usize = 64 << 10;
const INDENT: usize = 2;
/// The columns of a fixed-form line that come before its statement.
pub(super) const FIXED_MARGIN: usize = 6;
pub(super) const FIXED_WIDTH: usize = 72;
/// Free-form lines are broken here, for the reader's sake. The standard allows [`WIDEST_FREE_LINE`].
pub(super) const FREE_WIDTH: usize = 100;
pub(super) const WIDEST_FREE_LINE: usize = 132;

pub struct Writer<'a> {
    pub(super) style: Style,
    out: &'a mut dyn Write,
    failure: Option<io::Error>,
    pub(super) buffer: Vec<u8>,
    depth: usize,
    label: Option<u32>,
    pub(super) last_line: LastLine,
    pub(super) markers: Option<Markers<'a>>,
}

/// What the buffer ends with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LastLine {
    /// A statement, which starts at this offset and has no comment yet.
    Statement(usize),
    Directive {
        is_continued: bool,
    },
    Other,
}

impl<'a> Writer<'a> {
    pub fn new(mut style: Style, sources: &'a Sources, out: &'a mut dyn Write) -> Self {
        style.keep_comments |= style.form == Form::F90;
        let markers = (style.line_markers != LineMarkers::Off)
            .then(|| Markers::new(style.line_markers, sources));
        let last_line = LastLine::Other;
        Writer {
            style,
            out,
            failure: None,
            buffer: Vec::new(),
            depth: 0,
            label: None,
            last_line,
            markers,
        }
    }

    pub fn form(&self) -> Form {
        self.style.form
    }

    pub fn indent(&mut self) {
        self.depth += 1;
    }

    pub fn outdent(&mut self) {
        self.depth = self.depth.saturating_sub(1);
    }

    /// Labels the next statement.
    pub fn label(&mut self, label: u32) {
        self.spend_label();
        self.label = Some(label);
    }

    /// Puts a waiting label on a `continue`, since what comes next cannot be jumped to.
    #[inline]
    pub fn spend_label(&mut self) {
        if self.label.is_some() {
            self.statement(&[b"continue"], Origin::default());
        }
    }

    /// Whether a statement of this length would fit on one line here.
    pub fn fits(&self, length: usize) -> bool {
        self.margin() + length <= self.width()
    }

    /// Writes the statement that `parts` make together.
    #[inline(always)]
    pub fn statement(&mut self, parts: &[&[u8]], origin: Origin) {
        self.flush_if_full();
        let start = self.buffer.len();
        self.mark_line(origin);
        let line_start = self.buffer.len();
        self.begin_line();
        let text_start = self.buffer.len();
        parts.iter().for_each(|part| self.buffer.extend_from_slice(part));
        if self.buffer.len() - line_start > self.width()
            || has_line_break(&self.buffer[text_start..])
        {
            self.wrap(line_start, text_start, origin);
        }
        self.buffer.push(b'\n');
        self.last_line = LastLine::Statement(start);
    }

    /// Writes the statement that is the first `length` bytes of `text`. With more bytes to spare, a short one
    /// takes a copy of fixed size and a single test for line breaks.
    #[inline(always)]
    pub fn statement_at(&mut self, text: &[u8], length: usize, origin: Origin) {
        let margin = self.margin();
        if let Some(block) = text.first_chunk::<BLOCK>()
            && length < BLOCK
            && margin + length <= self.width()
            && self.label.is_none()
            && self.markers.is_none()
            && find_in_block(block, b'\n') >= Some(length)
        {
            self.flush_if_full();
            let start = self.buffer.len();
            self.pad_to(start + margin);
            self.buffer.extend_from_slice(block);
            self.buffer[start + margin + length] = b'\n';
            self.buffer.truncate(start + margin + length + 1);
            self.last_line = LastLine::Statement(start);
        } else {
            self.any_statement(&text[..length], origin);
        }
    }

    #[inline(never)]
    fn any_statement(&mut self, text: &[u8], origin: Origin) {
        self.statement(&[text], origin);
    }

    pub fn verbatim(&mut self, line: &[u8], origin: Origin) {
        self.spend_label();
        self.flush_if_full();
        self.mark_line(origin);
        self.buffer.extend_from_slice(line);
        self.buffer.push(b'\n');
        self.last_line = LastLine::Other;
    }

    pub fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    /// Drops what has not gone out yet.
    pub fn abandon(&mut self) {
        self.buffer.clear();
        self.markers = None;
    }

    pub fn finish(mut self) -> io::Result<()> {
        if let Some(markers) = &mut self.markers {
            markers.leave_includes(&mut self.buffer);
        }
        self.flush();
        self.failure.map_or_else(|| self.out.flush(), Err)
    }

    pub(super) fn width(&self) -> usize {
        if self.style.form == Form::F77 { FIXED_WIDTH } else { FREE_WIDTH }
    }

    /// The columns before a statement's text. Deep nests stop moving right, to leave room for it.
    #[inline]
    pub(super) fn margin(&self) -> usize {
        match self.style.form {
            Form::F77 => FIXED_MARGIN + INDENT * self.depth.min(12),
            Form::F90 => INDENT * self.depth.min(24),
        }
    }

    #[inline]
    fn begin_line(&mut self) {
        let line_start = self.buffer.len();
        let mut margin = self.margin();
        if let Some(label) = self.label.take() {
            push_number(&mut self.buffer, label);
            margin = margin.max(self.buffer.len() - line_start + 1);
        }
        self.pad_to(line_start + margin);
    }

    /// Adds blanks up to a length of the buffer, which is at most a margin away.
    #[inline]
    pub(super) fn pad_to(&mut self, length: usize) {
        // A copy of fixed size is a few instructions, where one of any size is a call.
        self.buffer.extend_from_slice(&[b' '; 64]);
        self.buffer.truncate(length);
    }

    /// Accounts for a line about to be written, with a marker if the compiler would misplace it.
    #[inline]
    pub(super) fn mark_line(&mut self, origin: Origin) {
        if let Some(markers) = &mut self.markers {
            markers.before_line(origin, &mut self.buffer);
        }
    }

    #[inline]
    pub(super) fn flush_if_full(&mut self) {
        if self.buffer.len() >= FLUSH_SIZE {
            self.flush();
        }
    }

    fn flush(&mut self) {
        if self.failure.is_none() {
            self.failure = self.out.write_all(&self.buffer).err();
        }
        self.buffer.clear();
    }
}

#[inline]
fn has_line_break(text: &[u8]) -> bool {
    // Statements are short, and for those this beats the call of a vectorised search.
    const ONES: u64 = u64::MAX / 0xFF;
    let has_newline = |word: &[u8; 8]| {
        let differences = u64::from_ne_bytes(*word) ^ (ONES * u64::from(b'\n'));
        differences.wrapping_sub(ONES) & !differences & (ONES * 0x80) != 0
    };
    match text.last_chunk() {
        Some(last) => text
            .as_chunks()
            .0
            .iter()
            .fold(has_newline(last), |found, word| found | has_newline(word)),
        None => text.contains(&b'\n'),
    }
}

#[inline]
pub fn push_number(out: &mut Vec<u8>, number: u32) {
    out.extend_from_slice(Decimal::of(number).digits());
}

/// A number spelled without `fmt`, which would cost more than the rest of a `goto`.
pub struct Decimal {
    digits: [u8; 10],
    length: usize,
}

impl Decimal {
    #[inline]
    pub fn of(mut number: u32) -> Self {
        let (mut digits, length) = ([0; 10], number.checked_ilog10().unwrap_or(0) as usize + 1);
        for digit in digits[..length].iter_mut().rev() {
            *digit = b'0' + (number % 10) as u8;
            number /= 10;
        }
        Decimal { digits, length }
    }

    #[inline]
    pub fn digits(&self) -> &[u8] {
        &self.digits[..self.length]
    }
}
