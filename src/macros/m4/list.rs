//! Argument lists that pass by reference, which makes recursion on `shift($@)` take linear time.
//!
//! `$@` means the arguments, quoted and joined by commas. Reading that text again only takes it
//! apart into the same arguments, provided that their quotes balance and the delimiters have not
//! changed. So a long list is spelled once, and a [`Slice`] of it travels through expansions and
//! strings in place of the text. Wherever the proviso fails, the slice is read as the text it is.

use std::ops::Range;
use std::rc::Rc;

use memchr::memmem;

use super::arguments::Arguments;
use super::delimiters::Pair;
use super::search::{PADDING, pad};

struct List {
    quotes: Rc<Pair>,
    /// Every item, quoted and followed by a comma.
    text: Vec<u8>,
    /// Where each item starts, and then the end of the text.
    starts: Vec<usize>,
}

/// Neighbouring items of a list.
#[derive(Clone)]
pub struct Slice {
    list: Rc<List>,
    items: Range<usize>,
}

impl Slice {
    /// All of `arguments`, unless reading them again in `quotes` might give something else.
    pub fn new(arguments: &Arguments, quotes: &Rc<Pair>) -> Option<Self> {
        if !are_unmistakable(quotes) {
            return None;
        }
        let mut list = List { quotes: quotes.clone(), text: Vec::new(), starts: vec![0] };
        for index in 1..=arguments.count() {
            let start = list.text.len();
            quotes.write_around(&arguments.flat(index), &mut list.text);
            pad(&mut list.text);
            if !quotes.is_one_string(&list.text[start..]) {
                return None;
            }
            list.text.truncate(list.text.len() - PADDING);
            list.text.push(b',');
            list.starts.push(list.text.len());
        }
        Some(Slice { list: Rc::new(list), items: 0..arguments.count() })
    }

    pub fn count(&self) -> usize {
        self.items.len()
    }

    pub fn has_quotes(&self, quotes: &Rc<Pair>) -> bool {
        self.list.quotes == *quotes
    }

    /// An item, counted from 0, without its quotes.
    pub fn item(&self, index: usize) -> &[u8] {
        let List { quotes, text, starts } = &*self.list;
        let index = self.items.start + index;
        &text[starts[index] + quotes.open.len()..starts[index + 1] - 1 - quotes.close.len()]
    }

    /// What the slice stands for. It must have an item.
    pub fn text(&self) -> &[u8] {
        let List { text, starts, .. } = &*self.list;
        &text[starts[self.items.start]..starts[self.items.end] - 1]
    }

    pub fn narrowed(&self, items: Range<usize>) -> Self {
        let first = self.items.start;
        Slice { list: self.list.clone(), items: first + items.start..first + items.end }
    }
}

/// Whether a list's quotes are read the same way whatever text is around the list.
fn are_unmistakable(Pair { open, close }: &Pair) -> bool {
    !open.is_empty()
        && open.first() != close.first()
        && memmem::find(open, close).is_none()
        && !open.contains(&b',')
        && !close.contains(&b',')
}
