//! Writes expanded text, and the `#@` lines that go with it.

use std::io::{self, BufWriter, Write};

use foldhash::{HashMap, HashSet};
use memchr::{memchr_iter, memmem, memrchr};

use super::{HEADER, HOLE, PREFIX};
use crate::macros::Expander;
use crate::macros::expanded::{Expanded, Mark, Note, Placeholder};
use crate::macros::syntax::line_length;
use crate::source::{Context, ContextId, Origin, Sources};

/// Expands everything. Without origins, or for plain text, nothing but the text is written.
pub fn write_expanded(
    mut expander: Expander,
    with_origins: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (sources, is_program) = (expander.sources(), expander.syntax().is_program());
    let is_marked = with_origins && is_program;
    let out = BufWriter::with_capacity(if is_marked { 64 << 10 } else { 0 }, out);
    let mut writer =
        PipeWriter { sources, out, numbers: HashMap::default(), expected: Origin::default() };
    let mut lines = Expanded::default();
    if is_marked {
        writer.out.write_all(HEADER)?;
    }
    loop {
        expander.fill(&mut lines);
        if is_program && !is_marked {
            refuse_templates(&lines, sources);
        }
        match () {
            () if lines.text.is_empty() => break,
            () if sources.has_errors() => {}
            () if is_marked => writer.write_lines(&mut lines)?,
            () => writer.out.write_all(&lines.text)?,
        }
    }
    if is_marked {
        writer.write_silent_files()?;
        writer.out.write_all(if sources.has_errors() { b"#@ failed\n" } else { b"#@ end\n" })?;
    }
    writer.out.flush()
}

fn refuse_templates(lines: &Expanded, sources: &Sources) {
    if let Some(hole) = memchr::memchr(Placeholder::MARK, &lines.text) {
        let origin =
            |mark: &Mark| if let Note::Origin(origin) = mark.note { Some(origin) } else { None };
        let at =
            lines.marks.iter().take_while(|mark| mark.offset <= hole).filter_map(origin).last();
        sources.fatal(
            at.unwrap_or_default(),
            "a template's statements travel in `#@` lines, which -P leaves out",
        );
    }
}

struct PipeWriter<'a, W> {
    sources: &'a Sources,
    out: W,
    /// The contexts written so far.
    numbers: HashMap<ContextId, usize>,
    /// Where the reader will take the next text to come from.
    expected: Origin,
}

impl<W: Write> PipeWriter<'_, W> {
    fn write_lines(&mut self, Expanded { text, marks }: &mut Expanded) -> io::Result<()> {
        let mut lookalikes: Vec<usize> = memmem::find_iter(text, PREFIX)
            .filter(|&at| at == 0 || text[at - 1] == b'\n')
            .collect();
        lookalikes.reverse();
        let (mut written, mut marks) = (0, &marks[..]);
        loop {
            let next = marks
                .first()
                .map(|mark| mark.offset)
                .into_iter()
                .chain(lookalikes.last().copied())
                .min();
            let hole =
                memchr::memchr(Placeholder::MARK, &text[written..next.unwrap_or(text.len())]);
            let next = hole.map(|hole| written + hole).or(next);
            let start = next.map_or(text.len(), |next| written + group_start(&text[written..next]));
            self.out.write_all(&text[written..start])?;
            self.expected = self.expected.after(&text[written..start]);
            let Some(next) = next else { return Ok(()) };
            let limit = lookalikes.iter().rfind(|&&at| at > next).map_or(text.len(), |&at| at);
            let end = next + group_length(&text[next..limit]);
            let (start, end) = if lookalikes.last() == Some(&next) && start < next {
                (start, next)
            } else {
                (start, end)
            };
            let count =
                marks.iter().take_while(|mark| mark.offset < end || end == text.len()).count();
            self.write_marks(&marks[..count], start, &mut text[start..end])?;
            if lookalikes.pop_if(|at| *at == start).is_some() {
                self.out.write_all(b"#@ text\n")?;
            }
            self.out.write_all(&text[start..end])?;
            (written, marks) = (end, &marks[count..]);
        }
    }

    /// Writes the marks of one group of lines, which starts at offset `start`.
    fn write_marks(&mut self, marks: &[Mark], start: usize, group: &mut [u8]) -> io::Result<()> {
        let (mut origins, mut counted) = (Vec::new(), 0);
        for Mark { offset, note } in marks {
            let offset = offset - start;
            match note {
                Note::Origin(origin) => {
                    self.expected = self.expected.after(&group[counted..offset]);
                    if *origin != self.expected {
                        write!(origins, " {offset}={}", self.spell(*origin)?)?;
                    }
                    (self.expected, counted) = (*origin, offset);
                }
                Note::EndOfString(None) => writeln!(self.out, "#@ eos {offset}")?,
                Note::EndOfString(Some(value)) => {
                    writeln!(self.out, "#@ eos {offset} {}", quote(value))?
                }
                Note::Hoist(hoist) => {
                    let (name, origin, statements) =
                        (quote(&hoist.name), self.spell(hoist.origin)?, quote(&hoist.statements));
                    writeln!(
                        self.out,
                        "#@ hoist {offset} {} {name} {origin} {statements}",
                        hoist.id
                    )?;
                }
            }
        }
        self.expected = self.expected.after(&group[counted..]);
        if !origins.is_empty() {
            self.out.write_all(&[b"#@ at", &origins[..], b"\n"].concat())?;
        }
        let holes: Vec<usize> = memchr_iter(Placeholder::MARK, group).collect();
        if !holes.is_empty() {
            holes.iter().for_each(|&hole| group[hole] = HOLE);
            writeln!(
                self.out,
                "#@ holes {}",
                holes.iter().map(usize::to_string).collect::<Vec<_>>().join(" ")
            )?;
        }
        Ok(())
    }

    /// The next filter depends on these too, and must not overwrite them.
    fn write_silent_files(&mut self) -> io::Result<()> {
        let files = self.numbers.keys().filter(|id| !id.is_call());
        let declared: HashSet<_> = files.map(|&id| self.sources.file_name(id)).collect();
        for file in self.sources.dependencies().iter().filter(|it| !declared.contains(it.as_path()))
        {
            writeln!(self.out, "#@ read {}", quote(file.as_os_str().as_encoded_bytes()))?;
        }
        Ok(())
    }

    fn spell(&mut self, origin: Origin) -> io::Result<String> {
        self.declare(origin.context)?;
        Ok(self.spell_declared(origin))
    }

    fn spell_declared(&self, origin: Origin) -> String {
        format!(
            "{}:{}:{}",
            self.numbers.get(&origin.context).unwrap_or(&0),
            origin.line,
            origin.column
        )
    }

    /// Writes a context, after those that it mentions.
    fn declare(&mut self, wanted: ContextId) -> io::Result<()> {
        let mut waiting = Vec::from_iter(Some(wanted).filter(|id| !self.numbers.contains_key(id)));
        while let Some(&id) = waiting.last() {
            let context = self.sources.context(id);
            let (caller, place) = match &context {
                Context::Call { caller, defined_at, .. } => {
                    (Some(*caller), Some(*defined_at).filter(|at| !at.is_nowhere()))
                }
                Context::File { included_from, .. } => (None, *included_from),
                Context::Nowhere => (None, None),
            };
            if let Some(needed) = caller
                .into_iter()
                .chain(place.map(|at| at.context))
                .find(|id| !self.numbers.contains_key(id))
            {
                waiting.push(needed);
                continue;
            }
            let number = self.numbers.len() + 1;
            let place = place.map_or(String::new(), |at| format!(" {}", self.spell_declared(at)));
            match context {
                Context::Call { name, caller, .. } => {
                    writeln!(
                        self.out,
                        "#@ call {number} {} {}{place}",
                        quote(&name),
                        self.numbers[&caller]
                    )?;
                }
                Context::File { name, on_disk, .. } => {
                    let (name, kept) = (
                        quote(name.as_os_str().as_encoded_bytes()),
                        if on_disk { "disk" } else { "memory" },
                    );
                    writeln!(self.out, "#@ file {number} {name} {kept}{place}")?;
                }
                Context::Nowhere => writeln!(self.out, "#@ file {number} \"\" memory")?,
            }
            self.numbers.insert(id, number);
            waiting.pop();
        }
        Ok(())
    }
}

// Other Ratfors take no comment after a line that ends in `_`, so such lines form a group, marked as one.
fn is_continued(lines: &[u8]) -> bool {
    lines
        .strip_suffix(b"\n")
        .and_then(|line| line.iter().rfind(|byte| !matches!(byte, b' ' | b'\t')))
        == Some(&b'_')
}

/// Where the group of lines that reaches past the end of `text` starts.
fn group_start(text: &[u8]) -> usize {
    let line_start = |text: &[u8]| memrchr(b'\n', text).map_or(0, |newline| newline + 1);
    let mut start = line_start(text);
    while is_continued(&text[..start]) {
        start = line_start(&text[..start - 1]);
    }
    start
}

fn group_length(text: &[u8]) -> usize {
    let mut end = 0;
    while end < text.len() && (end == 0 || is_continued(&text[..end])) {
        end = text.len().min(end + line_length(&text[end..]) + 1);
    }
    end
}

fn quote(bytes: &[u8]) -> String {
    format!("\"{}\"", bytes.escape_ascii())
}
