//! Expanded text, with what the next layer must know beside it: origins, the value of `EOS`, and template statements.

use std::io::Write;
use std::rc::Rc;

use crate::source::Origin;

/// Some whole lines of expanded text.
#[derive(Default)]
pub struct Expanded {
    pub text: Vec<u8>,
    /// In order of offset.
    pub marks: Vec<Mark>,
}

/// A fact that holds from an offset of the text onward.
pub struct Mark {
    pub offset: usize,
    pub note: Note,
}

pub enum Note {
    Origin(Origin),
    /// The expansion of `EOS`, with which the rewriter ends the strings that it builds.
    EndOfString(Option<Rc<[u8]>>),
    Hoist(Rc<Hoist>),
}

/// The statements of one template call, which the rewriter places before the statement that holds the call.
pub struct Hoist {
    /// Odd if the call has a value.
    pub id: u32,
    pub name: Rc<[u8]>,
    pub origin: Origin,
    /// Whole lines.
    pub statements: Vec<u8>,
}

impl Hoist {
    pub fn no_value_message(name: &[u8]) -> String {
        let name = String::from_utf8_lossy(name);
        format!("template `{name}` has no value, so it can only stand as a statement")
    }

    pub fn has_value(id: u32) -> bool {
        id & 1 == 1
    }
}

/// Stands in program text, between two NULs, for something that only the rewriter can fill in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Placeholder {
    /// The call that made this [`Hoist`]. Its value, if any, follows.
    Hoist(u32),
    /// A number that is free as a label.
    Label(u32),
    /// Digits that make the name around them a new one.
    Digits(u32),
}

impl Placeholder {
    pub const MARK: u8 = 0;

    pub fn write(self, out: &mut Vec<u8>) {
        let (letter, id) = match self {
            Placeholder::Hoist(id) => ('H', id),
            Placeholder::Label(id) => ('L', id),
            Placeholder::Digits(id) => ('N', id),
        };
        write!(out, "\0{letter}{id}\0").expect("writing to memory");
    }

    /// The placeholder at the start of `text`, and its length.
    pub fn read(text: &[u8]) -> Option<(Placeholder, usize)> {
        let [Self::MARK, letter, rest @ ..] = text else { return None };
        let digits = rest
            .iter()
            .position(|byte| !byte.is_ascii_digit())
            .filter(|&end| rest[end] == Self::MARK)?;
        let id = str::from_utf8(&rest[..digits]).ok()?.parse().ok()?;
        let placeholder = match letter {
            b'H' => Placeholder::Hoist(id),
            b'L' => Placeholder::Label(id),
            b'N' => Placeholder::Digits(id),
            _ => return None,
        };
        Some((placeholder, digits + 3))
    }
}

impl Expanded {
    pub fn clear(&mut self) {
        self.text.clear();
        self.marks.clear();
    }

    /// Notes a fact at the end of the text.
    pub fn mark(&mut self, note: Note) {
        self.marks.push(Mark { offset: self.text.len(), note });
    }

    pub fn truncate(&mut self, length: usize) {
        self.text.truncate(length);
        self.marks
            .iter_mut()
            .rev()
            .take_while(|mark| mark.offset > length)
            .for_each(|mark| mark.offset = length);
    }
}
