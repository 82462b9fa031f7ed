//! Copies the text on top of the stack, passing over strings and comments, until something must be done.

use super::arguments::{PROGRAM_TEXT, quote_length};
use super::definition::Definition;
use super::pending::Action;
use super::sieve::Sieve;
use super::{CHUNK, Expander, Kind};
use crate::macros::expanded::Placeholder;
use crate::macros::pipe::Replay;
use crate::macros::syntax::{
    Syntax, blanks_length, hollerith_end, is_blank, is_blank_line, is_dot_word, is_line_end,
    line_length, radix_before,
};
use crate::source::{BYTE_ORDER_MARK, first_character};

/// Indentation wider than this is kept when its directive vanishes.
const WIDEST_INDENT: usize = 1000;

/// What to do about a place where the filter stopped.
enum Look {
    /// Nothing; go on at this offset.
    Pass(usize),
    /// A defined name of this length.
    Name(usize, Definition),
    /// A word that starts at this offset and is broken across lines.
    Broken(usize),
    /// Something that depends on the output so far.
    Special,
}

impl Expander<'_> {
    pub(super) fn scan(&mut self) {
        self.drop_directive_line();
        self.drop_library_comments();
        let (text, start) = self.top();
        if start == text.len() {
            return self.pop();
        }
        if self.is_in_comment {
            return self.copy_line(&text[start..]);
        }
        let room = CHUNK.saturating_sub(self.out.text.len()).min(text.len() - start);
        let mut at = start;
        let mut end = start + room;
        let mut suspects_end = if self.can_sieve() { start } else { usize::MAX };
        loop {
            if at >= suspects_end {
                let (first, last) = self.sieve.next_suspects(&text[at..end]);
                (at, suspects_end) = (at + first, at + last);
            }
            at = self.filter.next_stop(&text, at, end.min(suspects_end));
            if at == suspects_end && at < end {
                continue;
            } else if at == end {
                if at == text.len() || (at > start && text[at - 1] == b'\n') {
                    return self.copy(at - start);
                }
                // A little at a time, since one huge line may hold any number of calls.
                let ahead = &text[at..text.len().min(at + 256)];
                end = at + (line_length(ahead) + 1).min(ahead.len());
                continue;
            }
            match self.look(&text, at) {
                Look::Pass(next) => (at, end) = (next, end.max(next)),
                Look::Name(length, definition) => {
                    self.copy(at - start);
                    return self.expand_name(length, definition, self.is_in_macro_text());
                }
                Look::Broken(word) => {
                    self.copy(word.max(start) - start);
                    return self.mend_word(&text[word.max(start)..]);
                }
                Look::Special => {
                    self.copy(at - start);
                    return self.scan_special(&text, at);
                }
            }
        }
    }

    fn can_sieve(&self) -> bool {
        let is_file = self.stack.top().is_some_and(|frame| frame.tag.kind == Kind::File);
        self.sieve != Sieve::Nothing
            && is_file
            && self.pending.is_empty()
            && !self.is_end_of_string_stale
    }

    #[inline]
    fn look(&mut self, text: &[u8], at: usize) -> Look {
        let rest = &text[at..];
        match rest[0] {
            b'#' => match line_length(rest) {
                length if length == rest.len() || Replay::starts(rest) => Look::Special,
                length => Look::Pass(at + length),
            },
            b'"' | b'\'' if self.is_end_of_string_stale && self.pending.is_empty() => Look::Special,
            b'"' | b'\'' => Look::Pass(at + self.syntax.string_length(rest).max(1)),
            b'$' if rest.starts_with(b"$(") && self.are_quotes_live() => Look::Special,
            b'$' if self.syntax == Syntax::Text => Look::Pass(at + 1),
            b'$' if at > 0 && self.syntax.is_name_byte(text[at - 1]) => Look::Pass(at + 1),
            b'%' | b'{' | b'[' | b'}' | b']' | Placeholder::MARK => Look::Special,
            b'h' | b'H' if at > 0 && text[at - 1].is_ascii_digit() => {
                Look::Pass(hollerith_end(text, at).unwrap_or(at + 1))
            }
            b'_' if at > 0 && self.syntax.is_name_byte(text[at - 1]) => match break_length(rest) {
                0 => Look::Pass(at + 1),
                _ => Look::Broken(
                    text[..at]
                        .iter()
                        .rposition(|&byte| !self.syntax.is_name_byte(byte))
                        .map_or(0, |gap| gap + 1),
                ),
            },
            _ => self.look_up(text, at),
        }
    }

    fn look_up(&mut self, text: &[u8], at: usize) -> Look {
        let rest = &text[at..];
        let whole = self.syntax.name_length(rest);
        if whole > 1
            && self.syntax == Syntax::Ratfor
            && break_length(&rest[whole - 1..]) > 0
            && !self.ends_with_macro(&rest[..whole])
        {
            return Look::Broken(at);
        }
        if self.longest_dotted_name > 0
            && let Some(found) = self.look_up_dotted(rest, whole)
        {
            return found;
        }
        // The last byte may instead continue the line, or belong to a closing `$)`.
        let is_ragged = |last| {
            last == b'_' && is_blank_line(&rest[whole..])
                || last == b'$' && rest.get(whole) == Some(&b')')
        };
        let trimmed = (whole > 1
            && matches!(self.syntax, Syntax::Ratfor | Syntax::Efl)
            && is_ragged(rest[whole - 1]))
        .then(|| whole - 1);
        // Underscores do not count in EFL's names, so the whole would match too.
        let whole_name = Some(whole).filter(|_| trimmed.is_none() || self.syntax != Syntax::Efl);
        for length in [whole_name, trimmed].into_iter().flatten() {
            if let Some(definition) = self.find(&rest[..length])
                && !self.is_part_of_another_token(text, at, at + length)
            {
                return Look::Name(length, definition);
            }
        }
        Look::Pass(at + whole.max(1))
    }

    /// Whether the last word of `text` is defined. Its own `_`, as in `__LINE__`, then continues no line.
    pub(super) fn ends_with_macro(&self, text: &[u8]) -> bool {
        let word = text.rsplit(|&byte| !self.syntax.is_name_byte(byte)).next();
        word.is_some_and(|word| self.table.get(word).is_some())
    }

    /// The longest defined name that goes on past the dot at `first_dot`.
    fn look_up_dotted(&mut self, rest: &[u8], first_dot: usize) -> Option<Look> {
        let longest =
            self.syntax.dotted_name_length(&rest[..rest.len().min(self.longest_dotted_name)]);
        (first_dot + 1..=longest).rev().find_map(|length| {
            let is_whole = rest.get(length).is_none_or(|&next| !self.syntax.is_name_byte(next))
                || rest[length - 1] == b'.';
            Some(Look::Name(length, self.table.get(&rest[..length]).filter(|_| is_whole)?.clone()))
        })
    }

    fn is_part_of_another_token(&self, text: &[u8], start: usize, end: usize) -> bool {
        let (before, word, after) = (&text[..start], &text[start..end], &text[end..]);
        if !self.syntax.is_program() {
            let last = &before[before.len().saturating_sub(2)..];
            return starts_with_accented_letter(last) || starts_with_accented_letter(after);
        }
        let is_exponent = || {
            let digits = if word.len() > 1 {
                &word[1..]
            } else {
                after.strip_prefix(b"+").or(after.strip_prefix(b"-")).unwrap_or(b"")
            };
            b"eEdDqQ".contains(&word[0]) && digits.first().is_some_and(u8::is_ascii_digit)
        };
        match before {
            _ if matches!(Placeholder::read(after), Some((Placeholder::Digits(_), _))) => true,
            [.., b'.'] if after.starts_with(b".") && is_dot_word(word) => true,
            [.., b'0'..=b'9', b'.'] => is_exponent(),
            [.., b'0'..=b'9', b'%'] => radix_before(&before[..start - 1]).is_some(),
            [.., b'_'] => before
                .iter()
                .rfind(|&&byte| byte != b'_')
                .is_some_and(|&byte| self.syntax.is_name_byte(byte)),
            _ => false,
        }
    }

    /// Scans a broken word again in one piece, since it may be a macro's name or a keyword.
    fn mend_word(&mut self, text: &[u8]) {
        let (mut word, mut at) = (Vec::new(), 0);
        while let Some(&byte) = text.get(at).filter(|&&byte| self.syntax.is_name_byte(byte)) {
            let gap = break_length(&text[at..]);
            word.extend((gap == 0).then_some(byte));
            at += gap.max(1);
        }
        let (origin, kind) =
            (self.origin(), if self.is_in_macro_text() { Kind::Macro } else { Kind::Branch });
        self.skip(at);
        self.push(word.into(), kind, origin);
    }

    fn scan_special(&mut self, text: &[u8], at: usize) {
        let rest = &text[at..];
        match rest[0] {
            b'#' if Replay::starts(rest) && self.is_at_start_of_file_line() => {
                self.replay = Some(Replay::new(self.origin()))
            }
            b'#' => self.copy_line(rest),
            b'%' if self.is_at_statement_start() => self.copy_line(rest),
            b'"' | b'\'' => self.note_end_of_string(),
            b'$' => self.copy_quote(rest),
            brace @ (b'{' | b'}') if self.syntax == Syntax::Swt => {
                if brace == b'{' {
                    self.hiding.open_brace()
                } else {
                    self.hiding.close_brace()
                }
                self.copy(1);
            }
            b'{' | b'[' | b'}' | b']' => self.copy_brace(rest[0]),
            Placeholder::MARK if rest.starts_with(PROGRAM_TEXT) => {
                self.scan_program_name(&rest[PROGRAM_TEXT.len()..])
            }
            _ => self.copy(Placeholder::read(rest).map_or(1, |(_, length)| length)),
        }
    }

    fn is_at_start_of_file_line(&self) -> bool {
        let is_so = |before: &[u8]| before.is_empty() || before.ends_with(b"\n");
        self.pending.is_empty()
            && self
                .stack
                .top()
                .is_some_and(|top| top.tag.kind == Kind::File && is_so(&top.text[..top.position]))
    }

    pub(super) fn is_at_statement_start(&mut self) -> bool {
        self.statement.is_at_start(&self.out.text, self.syntax)
    }

    fn copy_line(&mut self, rest: &[u8]) {
        let length = line_length(rest);
        self.is_in_comment = length == rest.len();
        self.copy(length);
    }

    /// In a program `$(` is a brace, except where a built-in takes the value of an argument.
    fn are_quotes_live(&self) -> bool {
        !self.syntax.is_program()
            || self.pending.last().is_some_and(|call| !call.action.is_rescanned())
    }

    fn copy_quote(&mut self, rest: &[u8]) {
        match quote_length(rest) {
            None => self.copy(1),
            Some(length) if self.pending.last().is_some_and(|call| call.action.is_rescanned()) => {
                self.copy(length)
            }
            Some(length) => {
                self.skip(2);
                self.copy(length - 4);
                self.skip(2);
            }
        }
    }

    /// Scans a built-in's name that the program itself wrote, in an argument of a macro.
    fn scan_program_name(&mut self, name: &[u8]) {
        let length = self.syntax.name_length(name);
        let waiting = self.pending.last().map(|call| &call.action);
        let is_number = waiting.is_some_and(Action::takes_numbers);
        if waiting.is_some_and(Action::is_rescanned) {
            return self.copy(PROGRAM_TEXT.len() + length);
        }
        self.skip(PROGRAM_TEXT.len());
        match self.find(&name[..length]) {
            Some(definition) => self.expand_name(length, definition, is_number),
            None => self.copy(length),
        }
    }

    /// How many blanks the output's last line holds, if it holds nothing else.
    pub(super) fn blank_line_length(&self) -> Option<usize> {
        let start = self.pending.last().map_or(0, |call| call.output_start);
        let line = &self.out.text[start..];
        let blanks =
            line.iter().rev().take(WIDEST_INDENT).take_while(|&&byte| is_blank(byte)).count();
        let before = &line[..line.len() - blanks];
        (before.is_empty() || before.ends_with(b"\n") || before == BYTE_ORDER_MARK)
            .then_some(blanks)
    }

    fn drop_library_comments(&mut self) {
        while let Some(rest) =
            self.stack.top().filter(|frame| frame.tag.is_library).map(|frame| frame.rest())
            && let Some(indent) =
                self.blank_line_length().filter(|_| !rest.is_empty() && is_line_end(rest))
        {
            self.skip(rest.len().min(line_length(rest) + 1));
            self.out.truncate(self.out.text.len() - indent);
        }
    }

    /// Removes what is left of a line on which a directive stood alone.
    fn drop_directive_line(&mut self) {
        let Some(frame) = self.stack.top_mut().filter(|frame| frame.tag.follows_directive) else {
            return;
        };
        let rest = frame.rest();
        let blanks = blanks_length(rest);
        let line_end = match rest[blanks..] {
            [b'\r', b'\n', ..] => 2,
            [b'\n' | b'\r', ..] => 1,
            [] if frame.tag.kind == Kind::File => 0,
            [] => return,
            _ => return frame.tag.follows_directive = false,
        };
        frame.tag.follows_directive = false;
        if let Some(indent) = self.blank_line_length() {
            self.out.truncate(self.out.text.len() - indent);
            self.skip(blanks + line_end);
        }
    }
}

/// The length of the `_` and line end that `text` starts with, if a word goes on straight after them; else 0.
fn break_length(text: &[u8]) -> usize {
    let [b'_', rest @ ..] = text else { return 0 };
    match rest[blanks_length(rest)..] {
        [b'\n', next, ..] if next.is_ascii_alphanumeric() => blanks_length(rest) + 2,
        _ => 0,
    }
}

/// Whether `text` starts with a Latin, Greek or Cyrillic letter beyond ASCII, all of which take two bytes.
fn starts_with_accented_letter(text: &[u8]) -> bool {
    text.first().is_some_and(|first| !first.is_ascii())
        && matches!(first_character(text), (letter @ '\u{C0}'..='\u{52F}', 2) if letter.is_alphabetic())
}
