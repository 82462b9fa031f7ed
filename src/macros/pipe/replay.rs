//! Reads back text that an earlier filter expanded, turning its `#@` lines into marks again.

use std::rc::Rc;

use foldhash::HashMap;

use super::{HEADER, HOLE, PREFIX};
use crate::macros::expanded::{Expanded, Hoist, Mark, Note, Placeholder};
use crate::macros::input::SharedText;
use crate::macros::syntax::line_length;
use crate::source::{Context, ContextId, Origin, Sources, path_from_bytes};

/// About how much text is copied in one step.
const STEP: usize = 16 << 10;

pub struct Replay {
    header: Origin,
    contexts: HashMap<usize, ContextId>,
    /// The origin of the next text.
    origin: Origin,
    marks: Vec<Mark>,
    holes: Vec<usize>,
}

impl Replay {
    pub fn new(header: Origin) -> Self {
        Replay {
            header,
            contexts: HashMap::default(),
            origin: header,
            marks: Vec::new(),
            holes: Vec::new(),
        }
    }

    #[inline]
    pub fn starts(text: &[u8]) -> bool {
        text.starts_with(HEADER)
    }

    /// Reads a `#@` line or some text. Returns the length read, and whether the expanded text is over.
    pub fn read(
        &mut self,
        text: &SharedText,
        position: usize,
        out: &mut Expanded,
        sources: &Sources,
    ) -> (usize, bool) {
        let rest = &text[position..];
        let line = &rest[..line_length(rest)];
        let read = match line {
            _ if rest.is_empty() => Err("the expanded text that starts here is cut short"),
            b"#@ failed" => Err("the filter that expanded this text failed"),
            b"#@ end" => return (line.len() + 1, true),
            b"#@ text" => self
                .copy(text, position + line.len() + 1, out, sources)
                .map(|length| line.len() + 1 + length),
            _ if line.starts_with(PREFIX) => {
                let done = self.read_marker(Fields(&line[PREFIX.len()..]), sources);
                done.map(|()| line.len() + 1)
                    .ok_or("a `#@` line in the expanded text that starts here is damaged")
            }
            _ => self.copy(text, position, out, sources),
        };
        read.map(|length| (length, false)).unwrap_or_else(|message| {
            sources.fatal(self.header, message);
            (0, true)
        })
    }

    fn copy(
        &mut self,
        text: &SharedText,
        position: usize,
        out: &mut Expanded,
        sources: &Sources,
    ) -> Result<usize, &'static str> {
        let rest = &text[position..];
        let least = self
            .marks
            .iter()
            .map(|mark| mark.offset)
            .chain(self.holes.iter().copied())
            .fold(STEP, usize::max)
            .min(rest.len());
        let most = rest.len().min(least + line_length(&rest[least..]) + 1);
        let is_marker = |&newline: &usize| rest[newline + 1..].starts_with(PREFIX);
        let lines = &rest[..memchr::memchr_iter(b'\n', &rest[..most])
            .find(is_marker)
            .map_or(most, |newline| newline + 1)];

        let (start, mut counted) = (out.text.len(), 0);
        out.mark(Note::Origin(self.origin));
        out.text.extend_from_slice(lines);
        self.marks.sort_by_key(|mark| mark.offset);
        let mut first = self.origin;
        for Mark { offset, note } in self.marks.drain(..) {
            let offset = offset.min(lines.len());
            if let Note::Origin(origin) = note {
                (self.origin, counted) = (origin, offset);
                first = if offset == 0 { origin } else { first };
            }
            out.marks.push(Mark { offset: start + offset, note });
        }
        self.origin = self.origin.after(&lines[counted..]);
        sources.remember_stand_in(first, text, position);
        for hole in self.holes.drain(..) {
            let byte = out.text[start..].get_mut(hole).filter(|byte| **byte == HOLE);
            *byte.ok_or(
                "a template call in the expanded text that starts here has been altered",
            )? = Placeholder::MARK;
        }
        Ok(lines.len())
    }

    fn read_marker(&mut self, mut fields: Fields, sources: &Sources) -> Option<()> {
        match fields.word()? {
            b"ratpp" => (fields.word()? == b"1").then_some(())?,
            b"file" => {
                let (number, name, on_disk) = (
                    fields.number()?,
                    path_from_bytes(&fields.string()?),
                    fields.word()? == b"disk",
                );
                if on_disk {
                    sources.add_dependency(&name);
                }
                let file = Context::File {
                    name: name.into(),
                    on_disk,
                    text: None,
                    included_from: self.origin(&mut fields),
                };
                self.contexts.insert(number, sources.add_context(file));
            }
            b"read" => sources.add_dependency(&path_from_bytes(&fields.string()?)),
            b"call" => {
                let (number, name, caller) =
                    (fields.number()?, fields.string()?, *self.contexts.get(&fields.number()?)?);
                let defined_at = self.origin(&mut fields).unwrap_or_default();
                self.contexts.insert(number, sources.add_call(name.into(), defined_at, caller));
            }
            b"at" => {
                while let Some(offset) = fields.number() {
                    self.marks.push(Mark { offset, note: Note::Origin(self.origin(&mut fields)?) });
                }
            }
            b"eos" => self.marks.push(Mark {
                offset: fields.number()?,
                note: Note::EndOfString(fields.string().map(Rc::from)),
            }),
            b"hoist" => {
                let (offset, id, name) =
                    (fields.number()?, fields.number()?, fields.string()?.into());
                let (origin, statements) = (self.origin(&mut fields)?, fields.string()?);
                statements.last().is_none_or(|&last| last == b'\n').then_some(())?;
                self.marks.push(Mark {
                    offset,
                    note: Note::Hoist(Rc::new(Hoist { id, name, origin, statements })),
                });
            }
            b"holes" => self.holes.extend(std::iter::from_fn(|| fields.number::<usize>())),
            _ => return None,
        }
        fields.0.is_empty().then_some(())
    }

    fn origin(&self, fields: &mut Fields) -> Option<Origin> {
        Some(Origin {
            context: *self.contexts.get(&fields.number()?)?,
            line: fields.number()?,
            column: fields.number()?,
        })
    }
}

/// What is left of a `#@` line. Each field has one separator before it.
struct Fields<'a>(&'a [u8]);

impl<'a> Fields<'a> {
    fn word(&mut self) -> Option<&'a [u8]> {
        let rest = self.0.get(1..)?;
        let word;
        (word, self.0) =
            rest.split_at(rest.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count());
        Some(word)
    }

    fn number<T: std::str::FromStr>(&mut self) -> Option<T> {
        str::from_utf8(self.word()?).ok()?.parse().ok()
    }

    fn string(&mut self) -> Option<Vec<u8>> {
        let mut rest = self.0.strip_prefix(b" \"")?;
        let mut bytes = Vec::new();
        loop {
            let (byte, length) = match rest {
                [b'"', ..] => break,
                [b'\\', b'x', digits @ ..] => {
                    (u8::from_str_radix(str::from_utf8(digits.get(..2)?).ok()?, 16).ok()?, 4)
                }
                [b'\\', b'n', ..] => (b'\n', 2),
                [b'\\', b'r', ..] => (b'\r', 2),
                [b'\\', b't', ..] => (b'\t', 2),
                [b'\\', byte, ..] => (*byte, 2),
                _ => (*rest.first()?, 1),
            };
            bytes.push(byte);
            rest = &rest[length..];
        }
        self.0 = &rest[1..];
        Some(bytes)
    }
}
