//! Reads one token by the whole of the rules: delimiters of any length, across any frames.

use super::call::Expander;
use super::delimiters::{Class, Pair};
use super::machine::Flow;
use super::reader::Location;
use super::search::{is_space, is_word_byte, word_end};

impl Expander<'_> {
    /// Reads the token that starts with the next byte of the top frame.
    #[inline(never)]
    pub fn read_token(&mut self) -> Flow {
        let machine = &mut self.machine;
        let Some(top) = machine.reader.stack.top_mut() else { return Ok(()) };
        let (byte, at) = (top.text[top.position], top.tag.locate(&top.text, top.position + 1));
        let (start, delimiters) = (self.collector.text.len(), &machine.delimiters);
        let was_at_start = std::mem::take(&mut self.collector.is_at_start);
        if delimiters.comments.open.first() == Some(&byte) {
            let comments = delimiters.comments.clone();
            if machine.accept(&comments.open)? {
                self.read_comment(&comments, at)?;
                return self.end_token(start, at);
            }
        }
        if byte.is_ascii_alphabetic() || byte == b'_' {
            return self.read_name(at);
        }
        let quotes = machine.delimiters.quotes.clone();
        if machine.accept(&quotes.open)? {
            self.read_string(&quotes, at)?;
            return self.end_token(start, at);
        }
        machine.reader.advance(1);
        if was_at_start && is_space(byte) {
            self.collector.is_at_start = true;
            return Ok(());
        }
        self.read_punctuation(byte, at)
    }

    /// Whether the parenthesis that opens a macro's arguments comes next.
    fn is_open_next(&mut self) -> Flow<bool> {
        let machine = &mut self.machine;
        if machine.peek(0)? != Some(b'(') {
            return Ok(false);
        }
        if machine.delimiters.in_arguments[usize::from(b'(')] == Class::Open {
            return Ok(true);
        }
        let (comments, quotes) =
            (machine.delimiters.comments.clone(), machine.delimiters.quotes.clone());
        Ok(!machine.is_next(&comments.open)? && !machine.is_next(&quotes.open)?)
    }

    fn read_punctuation(&mut self, byte: u8, at: Location) -> Flow {
        let collector = &mut self.collector;
        let start = collector.text.len();
        match (byte, (!collector.calls.is_empty()).then(|| collector.current().depth)) {
            (b',', Some(0)) => {
                collector.end_argument();
                collector.begin_argument(at);
                return Ok(());
            }
            (b')', Some(0)) => return self.close_call(),
            (b')', Some(_)) => collector.current().depth -= 1,
            (b'(', Some(_)) => collector.current().depth += 1,
            _ => {}
        }
        collector.text.push(byte);
        self.end_token(start, at)
    }

    fn read_name(&mut self, at: Location) -> Flow {
        let start = self.collector.text.len();
        loop {
            self.copy(word_end(self.machine.reader.padded_rest(), 0));
            if !self.machine.peek(0)?.is_some_and(is_word_byte) {
                break;
            }
            self.check_pending_text(at)?;
            self.machine.reach_text()?;
        }
        let found = self.machine.table.find(&self.collector.text[start..]);
        if let Some((name, needs_arguments)) = found.map(|(name, it)| (name, it.needs_arguments()))
        {
            let has_arguments = self.is_open_next()?;
            if has_arguments || !needs_arguments {
                self.collector.text.truncate(start);
                return self.open_call(name, has_arguments);
            }
        }
        self.end_token(start, at)
    }

    fn read_comment(&mut self, comments: &Pair, at: Location) -> Flow {
        self.collector.text.extend_from_slice(&comments.open);
        while !self.machine.accept(&comments.close)? {
            self.require_text("comment", at)?;
            let rest = self.machine.reader.rest();
            self.copy(memchr::memchr(comments.close[0], &rest[1..]).map_or(rest.len(), |n| n + 1));
        }
        self.collector.text.extend_from_slice(&comments.close);
        Ok(())
    }

    fn read_string(&mut self, quotes: &Pair, at: Location) -> Flow {
        let mut depth = 1;
        while depth > 0 {
            if self.machine.reader.is_top_empty() {
                self.continue_string(at)?;
            } else if quotes.single_bytes().is_some() {
                depth = self.read_between_bytes(depth);
            } else {
                depth = self.read_to_quote(quotes, depth)?;
            }
        }
        Ok(())
    }

    /// Moves to the next frame within a string. A reference's quotes balance, so it can join unread.
    fn continue_string(&mut self, at: Location) -> Flow {
        self.check_pending_text(at)?;
        let machine = &mut self.machine;
        if !self.collector.calls.is_empty()
            && machine.reader.top_reference().is_some_and(|it| it.is_current(machine))
            && let Some(reference) = machine.reader.take_reference()
        {
            self.collector.add_splice(reference);
        }
        if machine.next_frame()? { Ok(()) } else { Err(self.fail_at_end("string", at)) }
    }

    /// Reads as much of a string as the top frame has, and returns the depth of quotes after it.
    fn read_between_bytes(&mut self, depth: usize) -> usize {
        let rest = self.machine.reader.rest();
        match self.machine.delimiters.quote_finder.find_close(
            self.machine.reader.padded_rest(),
            0,
            depth,
        ) {
            Ok(length) => {
                self.copy(length);
                self.machine.reader.advance(1);
                0
            }
            Err(depth) => {
                self.copy(rest.len());
                depth
            }
        }
    }

    /// Reads a quote, or up to what may be the next one, and returns the depth of quotes after it.
    fn read_to_quote(&mut self, Pair { open, close }: &Pair, depth: usize) -> Flow<usize> {
        if self.machine.accept(close)? {
            self.collector.text.extend_from_slice(if depth > 1 { close } else { b"" });
            return Ok(depth - 1);
        }
        if self.machine.accept(open)? {
            self.collector.text.extend_from_slice(open);
            return Ok(depth + 1);
        }
        let rest = self.machine.reader.rest();
        self.copy(memchr::memchr2(open[0], close[0], &rest[1..]).map_or(rest.len(), |n| n + 1));
        Ok(depth)
    }

    fn require_text(&mut self, within: &str, at: Location) -> Flow {
        self.check_pending_text(at)?;
        if self.machine.reach_text()? { Ok(()) } else { Err(self.fail_at_end(within, at)) }
    }

    /// Moves bytes of the top frame to the end of the collector's text.
    fn copy(&mut self, count: usize) {
        self.collector.text.extend_from_slice(&self.machine.reader.rest()[..count]);
        self.machine.reader.advance(count);
    }

    /// A token is gathered in the collector. Outside any call it goes on to the output.
    fn end_token(&mut self, start: usize, at: Location) -> Flow {
        let machine = &mut self.machine;
        if machine.delimiters.expects_nul {
            self.collector.cut_at_nul(start);
        }
        if self.collector.calls.is_empty() {
            // As in GNU m4, a `#line` has the line of the token's start and the file of its end.
            let locate = || Location { line: at.line, ..machine.reader.locate() };
            let token = &self.collector.text;
            machine.output.write_token(token, 0..token.len(), &machine.files, locate);
            self.collector.text.clear();
        }
        machine.drain_output()
    }
}
