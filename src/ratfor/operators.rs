//! Operators: Ratfor's spellings, and `+=`, `-=`, `*=` and `/=` as statements. Elsewhere `/=` is "not equal".

use super::text::Scan;
use super::{Dialect, Parser};
use crate::fortran::{Form, closing_parenthesis, is_name_byte, skip_space, strip_word};
use crate::macros::Placeholder;
use crate::macros::syntax::{blanks_length, is_line_end};

impl Parser<'_, '_> {
    pub(super) fn read_operator(&mut self, scan: &Scan) {
        let rest = self.reader.rest();
        let (length, fixed, free): (usize, &[u8], &[u8]) = match *rest {
            [b'=', b'>', ..] => (2, b"=>", b"=>"),
            [b'=', ..] => (2, b".eq.", b"=="),
            [b'<', b'=', ..] => (2, b".le.", b"<="),
            [b'>', b'=', ..] => (2, b".ge.", b">="),
            [b'<', ..] => (1, b".lt.", b"<"),
            [b'>', ..] => (1, b".gt.", b">"),
            [b'&', b'&', ..] => (2, b".and.", b".and."),
            [b'|', b'|', ..] => (2, b".or.", b".or."),
            [b'&', ..] => (1, b".and.", b".and."),
            [b'|', ..] => (1, b".or.", b".or."),
            [_, b'=', ..] => (2, b".ne.", b"/="),
            [b'!', ..] if self.ends_with_operand(scan) => return self.refuse_comment(scan),
            _ => (1, b".not.", b".not."),
        };
        if rest[0] == b'&'
            && is_line_end(&rest[1..])
            && self
                .scanned(scan)
                .trim_ascii_end()
                .last()
                .is_some_and(|last| b",+-*/=(".contains(last))
        {
            self.sources
                .error(self.reader.origin(), "`&` means `.and.`; the line continues without it");
        }
        self.replace(length, if self.form == Form::F77 { fixed } else { free });
    }

    /// The `)` of `write(*, *)` ends no operand.
    fn ends_with_operand(&self, scan: &Scan) -> bool {
        let text = self.scanned(scan);
        match text.trim_ascii_end() {
            _ if text.contains(&b'\r') => false,
            [.., b')'] => strip_word(text, "call").is_some() || scan.has_equals,
            [.., last] => is_name_byte(*last) || b"\"'".contains(last),
            [] => false,
        }
    }

    #[cold]
    fn refuse_comment(&mut self, scan: &Scan) {
        let message = "`!` means `.not.`, and cannot follow a value; comments start with `#`";
        self.sources.error(self.reader.origin(), message);
        if scan.depth == 0 && !scan.until.is_enclosed() {
            self.skip_line()
        } else {
            self.reader.advance(1)
        }
    }

    #[inline]
    pub(super) fn read_equals(&mut self, scan: &mut Scan, is_outside: bool) {
        if let [target @ .., operator @ (b'+' | b'-' | b'*' | b'/')] = self.scanned(scan)
            && scan.literal_end < self.unit.bytes().len()
        {
            let may_assign = is_outside
                && !scan.has_equals
                && scan.until.is_statement()
                && self.options.dialect != Dialect::Bell;
            if may_assign && is_variable(target.trim_ascii_end()) {
                scan.compound = Some(self.unit.bytes().len() - 1);
            } else if *operator != b'/' {
                let place = if self.options.dialect == Dialect::Bell {
                    "is not in this dialect"
                } else {
                    "must follow a variable that starts a statement"
                };
                let message = format!("`{}=` {place}", char::from(*operator));
                self.sources.error(self.reader.origin(), message);
            } else if self.form == Form::F77 {
                self.unit.bytes_mut().pop();
                return self.replace(1, b".ne.");
            } else {
                return self.copy(1);
            }
        }
        scan.has_equals |= is_outside;
        self.copy(1);
    }

    /// Rewrites `x += e`, whose operator is at this offset, as `x = x + (e)`, spaced as it was.
    pub(super) fn expand_compound(&mut self, scan: &Scan, operator: usize) {
        let tail = self.unit.bytes_mut().split_off(operator);
        let target = self.scanned(scan).to_vec();
        let value = &tail[2 + blanks_length(&tail[2..])..];
        let gap: &[u8] = if target.ends_with(b" ") { b" " } else { b"" };
        if value.is_empty() {
            self.sources.error(scan.at, format!("`{}=` needs a value", char::from(tail[0])));
        }
        if b"%&|^".contains(&tail[0]) {
            let value = self.bitwise_value(target.trim_ascii_end(), tail[0], value);
            return self.replace(0, &[b"=", gap, &value].concat());
        }
        let is_operand =
            is_variable(value) || value.iter().all(|&byte| byte.is_ascii_digit() || byte == b'.');
        let (open, close): (&[u8], &[u8]) = if is_operand { (b"", b"") } else { (b"(", b")") };
        self.replace(0, &[b"=", gap, &target, &tail[..1], gap, open, value, close].concat());
    }
}

/// Whether `text` is a name with any subscripts and components, and not the start of an I/O statement.
pub fn is_variable(mut text: &[u8]) -> bool {
    let is_transfer = ["write", "read"]
        .iter()
        .any(|word| strip_word(text, word).is_some_and(|rest| rest.starts_with(b"(")));
    let mut groups = 0;
    loop {
        let name = text
            .iter()
            .take_while(|&&byte| is_name_byte(byte) || byte == Placeholder::MARK)
            .count();
        if name == 0 || !text[0].is_ascii_alphabetic() {
            return false;
        }
        text = skip_space(&text[name..]);
        while let Some(close) = closing_parenthesis(text) {
            (text, groups) = (skip_space(&text[close + 1..]), groups + 1);
        }
        match text {
            [b'%', component @ ..] => text = skip_space(component),
            _ => return text.is_empty() && !(is_transfer && groups > 1),
        }
    }
}
