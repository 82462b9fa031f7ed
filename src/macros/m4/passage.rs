//! Long arguments that pass by reference, which makes `f(f(f(...)))` take linear time as it grows.
//!
//! Each `f` puts its argument in its expansion, which is read again as the argument of the next.
//! If a text has no quote, comment or macro's name, and no loose comma or parenthesis, reading it
//! only copies it. Such a [`Passage`] is checked once, and then grows in place at both ends.

use std::rc::Rc;

use super::delimiters::Class;
use super::machine::Machine;
use super::search::is_word_byte;

/// A shorter text is cheaper to read again than to refer to.
pub const SHORTEST_PASSAGE: usize = 512;

struct Buffer {
    /// Room to grow, then the text.
    bytes: Vec<u8>,
    start: usize,
    /// The machine's epoch when the text was checked.
    epoch: u64,
}

#[derive(Clone)]
pub struct Passage(Rc<Buffer>);

impl Passage {
    pub fn new(text: &[u8], m4: &Machine) -> Option<Self> {
        let buffer = || Buffer { bytes: text.to_vec(), start: 0, epoch: m4.epoch() };
        (depth_after(text, 0, m4) == Some(0)).then(|| Passage(Rc::new(buffer())))
    }

    pub fn text(&self) -> &[u8] {
        &self.0.bytes[self.0.start..]
    }

    /// Whether reading it would still only copy it.
    pub fn is_current(&self, m4: &Machine) -> bool {
        self.0.epoch == m4.epoch()
    }

    /// Takes in the text on both sides, if the whole is a passage and nothing else refers to it.
    pub fn absorb(&mut self, before: &[u8], after: &[u8], m4: &Machine) -> bool {
        let is_whole = self.is_current(m4)
            && !joins(before, self.text())
            && !joins(self.text(), after)
            && depth_after(before, 0, m4).and_then(|it| depth_after(after, it, m4)) == Some(0);
        let Some(Buffer { bytes, start, .. }) = Rc::get_mut(&mut self.0).filter(|_| is_whole)
        else {
            return false;
        };
        if *start < before.len() {
            let room = before.len() + bytes.len() / 2;
            bytes.splice(..0, vec![0; room]);
            *start += room;
        }
        *start -= before.len();
        bytes[*start..][..before.len()].copy_from_slice(before);
        bytes.extend_from_slice(after);
        true
    }
}

/// Whether a word would run from one text into the next.
pub fn joins(first: &[u8], second: &[u8]) -> bool {
    first
        .last()
        .zip(second.first())
        .is_some_and(|(&last, &next)| is_word_byte(last) && is_word_byte(next))
}

/// How many parentheses are open after `text`, if it means nothing else, inside a string or out.
fn depth_after(text: &[u8], mut depth: usize, m4: &Machine) -> Option<usize> {
    let mut rest = text;
    while let Some(&byte) = rest.first() {
        let mut length = 1;
        match m4.delimiters.in_arguments[usize::from(byte)] {
            Class::Plain | Class::Space => {}
            Class::Comma if depth > 0 => {}
            Class::Open => depth += 1,
            Class::Close => depth = depth.checked_sub(1)?,
            Class::Word => {
                length = rest.iter().take_while(|&&byte| is_word_byte(byte)).count();
                m4.table.get(&rest[..length]).is_none().then_some(())?;
            }
            _ => return None,
        }
        rest = &rest[length..];
    }
    let quotes = &m4.delimiters.quotes;
    let has_quote = |quote: &[u8]| quote.first().is_some_and(|first| text.contains(first));
    (!has_quote(&quotes.open) && !has_quote(&quotes.close)).then_some(depth)
}
