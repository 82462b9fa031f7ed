//! Quotes and comments, and what they make of each byte.

use std::rc::Rc;

use super::search::{QuoteFinder, Stops, is_space, is_word_byte, unpadded};

/// What opens and closes a string or a comment. An empty `open` turns them off.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pair {
    pub open: Vec<u8>,
    pub close: Vec<u8>,
}

impl Pair {
    pub const QUOTES: (&[u8], &[u8]) = (b"`", b"'");
    pub const COMMENTS: (&[u8], &[u8]) = (b"#", b"\n");

    fn new((open, close): (&[u8], &[u8])) -> Self {
        Pair { open: open.to_vec(), close: close.to_vec() }
    }

    /// Whatever can be opened must have a way to close.
    fn set(&mut self, open: &[u8], close: Option<&[u8]>, default: &[u8]) {
        let close = close.filter(|close| open.is_empty() || !close.is_empty());
        open.clone_into(&mut self.open);
        close.unwrap_or(default).clone_into(&mut self.close);
    }

    pub fn single_bytes(&self) -> Option<(u8, u8)> {
        match (&self.open[..], &self.close[..]) {
            (&[open], &[close]) => Some((open, close)),
            _ => None,
        }
    }

    pub fn write_around(&self, text: &[u8], out: &mut Vec<u8>) {
        write_delimiter(&self.open, out);
        out.extend_from_slice(text);
        write_delimiter(&self.close, out);
    }

    /// Whether a text is exactly one string in these quotes.
    pub fn is_one_string(&self, padded: &[u8]) -> bool {
        let text = unpadded(padded);
        if let Some(quotes) = self.single_bytes() {
            return QuoteFinder::new(quotes).find_close(padded, 1, 1) == Ok(text.len() - 1);
        }
        let (mut rest, mut depth) = (&text[self.open.len()..], 1);
        while depth > 0 && !rest.is_empty() {
            (rest, depth) = match (rest.strip_prefix(&*self.close), rest.strip_prefix(&*self.open))
            {
                (Some(after), _) => (after, depth - 1),
                (None, Some(after)) => (after, depth + 1),
                (None, None) => (&rest[1..], depth),
            };
        }
        depth == 0 && rest.is_empty()
    }
}

#[inline(always)]
pub fn write_delimiter(delimiter: &[u8], out: &mut Vec<u8>) {
    match *delimiter {
        [byte] => out.push(byte),
        _ => out.extend_from_slice(delimiter),
    }
}

/// What a byte begins. Those before `Word` are tokens by themselves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
pub enum Class {
    Plain,
    Space,
    Open,
    Comma,
    Close,
    Word,
    /// A string, whose quotes are single bytes.
    Quote,
    /// A comment, whose delimiters are single bytes.
    Comment,
    /// The end of a line of output that is being counted.
    Newline,
    /// Perhaps a longer delimiter, or something else that needs the whole of the rules.
    Unsure,
}

pub type Classes = [Class; 256];

const TEXT_CLASSES: Classes = {
    let mut classes = [Class::Plain; 256];
    let mut byte = 0;
    while byte < 128_u8 {
        if is_word_byte(byte) && !byte.is_ascii_digit() {
            classes[byte as usize] = Class::Word;
        } else if is_space(byte) {
            classes[byte as usize] = Class::Space;
        }
        byte += 1;
    }
    classes[0] = Class::Unsure;
    classes
};

pub struct Delimiters {
    pub quotes: Rc<Pair>,
    pub comments: Rc<Pair>,
    /// What ends a `Class::Quote` and a `Class::Comment`.
    pub quote_finder: QuoteFinder,
    pub comment_end: u8,
    /// The bytes that mean something in text, unless one of them can be part of a word.
    pub text_stops: Option<Stops>,
    pub in_text: Classes,
    pub in_arguments: Classes,
    /// How many times the classes have been worked out.
    pub changes: u64,
    stops_at_newlines: bool,
    /// GNU m4 cuts a string or a comment short at a NUL. Nothing looks for one until a file has one.
    pub expects_nul: bool,
}

impl Default for Delimiters {
    fn default() -> Self {
        let mut delimiters = Delimiters {
            quotes: Rc::new(Pair::new(Pair::QUOTES)),
            comments: Rc::new(Pair::new(Pair::COMMENTS)),
            quote_finder: QuoteFinder::default(),
            comment_end: 0,
            text_stops: None,
            in_text: TEXT_CLASSES,
            in_arguments: TEXT_CLASSES,
            changes: 0,
            stops_at_newlines: false,
            expects_nul: false,
        };
        delimiters.classify();
        delimiters
    }
}

impl Delimiters {
    pub fn set_quotes(&mut self, open: &[u8], close: Option<&[u8]>) {
        Rc::make_mut(&mut self.quotes).set(open, close, Pair::QUOTES.1);
        self.classify();
    }

    pub fn set_comments(&mut self, open: &[u8], close: Option<&[u8]>) {
        Rc::make_mut(&mut self.comments).set(open, close, Pair::COMMENTS.1);
        self.classify();
    }

    pub fn stop_at_newlines(&mut self) {
        self.stops_at_newlines = true;
        self.classify();
    }

    pub fn expect_nul(&mut self) {
        self.expects_nul = true;
        self.classify();
    }

    /// Whether, among arguments, quoted strings and the commas between them are read as just that.
    pub fn reads_lists_plainly(&self) -> bool {
        let Some(&first) = self.quotes.open.first() else { return false };
        TEXT_CLASSES[usize::from(first)] != Class::Word
            && self.comments.open.first() != Some(&first)
            && self.in_arguments[usize::from(b',')] == Class::Comma
    }

    /// A comment comes before a word, a word before a string, and a string before punctuation.
    fn classify(&mut self) {
        self.changes += 1;
        (self.in_text, self.in_arguments) = (TEXT_CLASSES, TEXT_CLASSES);
        if self.stops_at_newlines {
            self.in_text[usize::from(b'\n')] = Class::Newline;
        }
        for (byte, class) in [(b'(', Class::Open), (b',', Class::Comma), (b')', Class::Close)] {
            self.in_arguments[usize::from(byte)] = class;
        }
        self.quote_finder = QuoteFinder::new(self.quotes.single_bytes().unwrap_or_default());
        self.comment_end = self.comments.single_bytes().unwrap_or_default().1;
        for (pair, class) in [(&*self.quotes, Class::Quote), (&*self.comments, Class::Comment)] {
            let Some(first) = pair.open.first().map(|&byte| usize::from(byte)) else { continue };
            if class == Class::Comment || TEXT_CLASSES[first] != Class::Word {
                let is_simple = pair.single_bytes().is_some() && !self.expects_nul;
                self.in_text[first] = if is_simple { class } else { Class::Unsure };
                self.in_arguments[first] = self.in_text[first];
            }
        }
        let first_of = |pair: &Pair| pair.open.first().copied().unwrap_or(0);
        let newline = if self.stops_at_newlines { b'\n' } else { 0 };
        let stops = [first_of(&self.quotes), first_of(&self.comments), newline];
        self.text_stops = (!stops.into_iter().any(is_word_byte)).then(|| Stops::new(stops));
    }
}
