//! The one template expander, for `template(...)` and for FLEX's operators.
//!
//! A body is a series of statements, each ended by a top-level `;`, and then perhaps a value.

/// A hole in a template, which each call fills.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    /// `&1` to `&9`, counted from 0.
    Argument(usize),
    /// `&0`.
    Temporary,
    /// `&S0` to `&S9`.
    Number(usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Part {
    Text(Vec<u8>),
    Slot(Slot),
}

/// A statement, or the value.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Piece {
    pub parts: Vec<Part>,
}

#[derive(Clone, Debug, Default)]
pub struct Template {
    /// An empty statement is kept, as a piece without parts.
    pub statements: Vec<Piece>,
    pub value: Option<Piece>,
}

impl Template {
    /// `opaque` gives the length of the string or comment at the start of a text, or 0. Those are copied as they are.
    pub fn parse(body: &[u8], opaque: impl Fn(&[u8]) -> usize) -> Self {
        let mut statements = Vec::new();
        let mut piece = Piece::default();
        let mut depth = 0_usize;
        // The text from `copied` up to `at` has yet to join the piece.
        let (mut copied, mut at) = (0, 0);
        while let rest @ [byte, ..] = &body[at..] {
            let length = opaque(rest);
            if length > 0 {
                at += length;
            } else if let Some((slot, spelled)) = read_slot(rest) {
                piece.push_text(&body[copied..at]);
                piece.parts.push(Part::Slot(slot));
                at += spelled;
                copied = at;
            } else if *byte == b';' && depth == 0 {
                piece.push_text(&body[copied..at]);
                statements.push(std::mem::take(&mut piece).trimmed());
                at += 1;
                copied = at;
            } else if rest.starts_with(b"&&") {
                piece.push_text(&body[copied..=at]);
                at += 2;
                copied = at;
            } else {
                match byte {
                    b'(' | b'[' | b'{' => depth += 1,
                    b')' | b']' | b'}' => depth = depth.saturating_sub(1),
                    _ => {}
                }
                at += 1;
            }
        }
        piece.push_text(&body[copied..]);
        let value = Some(piece.trimmed()).filter(|value| !value.parts.is_empty());
        Template { statements, value }
    }

    pub fn slots(&self) -> impl Iterator<Item = Slot> {
        self.statements.iter().chain(&self.value).flat_map(|piece| &piece.parts).filter_map(
            |part| match part {
                Part::Slot(slot) => Some(*slot),
                Part::Text(_) => None,
            },
        )
    }

    /// How many arguments a call must have: the highest that the body mentions.
    pub fn arity(&self) -> usize {
        self.slots()
            .map(|slot| if let Slot::Argument(index) = slot { index + 1 } else { 0 })
            .max()
            .unwrap_or(0)
    }
}

impl Piece {
    /// Appends this piece to `out`. `fill` writes each slot.
    #[inline(always)]
    pub fn expand(&self, out: &mut Vec<u8>, mut fill: impl FnMut(Slot, &mut Vec<u8>)) {
        for part in &self.parts {
            match part {
                Part::Text(text) => out.extend_from_slice(text),
                Part::Slot(slot) => fill(*slot, out),
            }
        }
    }

    pub fn push_text(&mut self, more: &[u8]) {
        match self.parts.last_mut() {
            _ if more.is_empty() => {}
            Some(Part::Text(text)) => text.extend_from_slice(more),
            _ => self.parts.push(Part::Text(more.to_vec())),
        }
    }

    fn trimmed(mut self) -> Self {
        if let Some(Part::Text(text)) = self.parts.first_mut() {
            text.drain(..text.len() - text.trim_ascii_start().len());
        }
        if let Some(Part::Text(text)) = self.parts.last_mut() {
            text.truncate(text.trim_ascii_end().len());
        }
        self.parts.retain(|part| !matches!(part, Part::Text(text) if text.is_empty()));
        self
    }
}

fn read_slot(text: &[u8]) -> Option<(Slot, usize)> {
    match *text {
        [b'&', b'0', ..] => Some((Slot::Temporary, 2)),
        [b'&', digit @ b'1'..=b'9', ..] => Some((Slot::Argument(usize::from(digit - b'1')), 2)),
        [b'&', b'S', digit @ b'0'..=b'9', ..] => Some((Slot::Number(usize::from(digit - b'0')), 3)),
        _ => None,
    }
}
