//! Compiles a pattern. Open groups wait on a stack, so their nesting costs no call stack.

use std::mem;
use std::ops::RangeInclusive;

use super::set::{Character, Set};
use super::{Anchor, Fault, Instruction, Regex};

const UNMATCHED_BRACKET: Fault = "Unmatched [, [^, [:, [., or [=";
const INVALID_RANGE: Fault = "Invalid range end";
/// Closing a group copies its program, so depth costs its square.
const DEEPEST_NESTING: usize = 10_000;

type Program = Vec<Instruction>;

/// A group, or the whole pattern, whose end is yet to come.
#[derive(Default)]
struct Group {
    number: usize,
    finished_branches: Vec<Program>,
    branch: Program,
    /// Where the last thing that can be repeated starts in `branch`.
    last_atom: Option<usize>,
    /// A bit for each group that was closed before this one opened, and in its finished branches.
    closed_before: u16,
    closed_within: u16,
}

struct Parser<'a> {
    rest: &'a [u8],
    regex: Regex,
    group: Group,
    outer_groups: Vec<Group>,
    /// A bit for each group that a back-reference may name here.
    closed: u16,
}

pub fn parse(pattern: &[u8], utf8: bool) -> Result<Regex, Fault> {
    let regex = Regex {
        program: Vec::new(),
        sets: Vec::new(),
        groups: 0,
        forks: 0,
        has_back_references: false,
        utf8,
        keeps_characters_whole: false,
        first_bytes: None,
    };
    let mut parser = Parser {
        rest: pattern,
        regex,
        group: Group::default(),
        outer_groups: Vec::new(),
        closed: 0,
    };
    while let Some(&byte) = parser.rest.first() {
        parser.read_element(byte)?;
    }
    if !parser.outer_groups.is_empty() {
        return Err("Unmatched ( or \\(");
    }
    parser.regex.program = parser.join_branches();
    Ok(parser.regex)
}

impl Parser<'_> {
    /// An operator with nothing to work on, and an anchor away from its edge, are plain characters.
    fn read_element(&mut self, byte: u8) -> Result<(), Fault> {
        let whole = self.rest;
        self.rest = &whole[1..];
        match (byte, self.group.last_atom) {
            (b'\\', _) => self.read_escape()?,
            (b'[', _) => self.read_bracket()?,
            (b'.', _) => self.add_set(vec![10..=10], |_| false, true),
            (b'*' | b'+' | b'?', Some(start)) => self.repeat(start, byte),
            (b'^', _) if self.group.branch.is_empty() => self.add_anchor(Anchor::LineStart),
            (b'$', _) if matches!(self.rest, [] | [b'\\', b'|' | b')', ..]) => {
                self.add_anchor(Anchor::LineEnd);
            }
            _ => self.read_literal(whole),
        }
        Ok(())
    }

    fn read_escape(&mut self) -> Result<(), Fault> {
        let whole = self.rest;
        let byte = *self.rest.split_off_first().ok_or("Trailing backslash")?;
        self.regex.keeps_characters_whole |= b"wWsS<>bB".contains(&byte);
        match byte {
            b'(' => self.open_group()?,
            b')' => self.close_group()?,
            b'|' => self.end_branch(),
            b'1'..=b'9' => self.add_back_reference(usize::from(byte - b'0'))?,
            b'w' | b'W' => self.add_set(Vec::new(), Character::is_word, byte == b'W'),
            b's' | b'S' => self.add_set(Vec::new(), Character::is_space, byte == b'S'),
            b'<' => self.add_anchor(Anchor::WordStart),
            b'>' => self.add_anchor(Anchor::WordEnd),
            b'b' => self.add_anchor(Anchor::WordEdge),
            b'B' => self.add_anchor(Anchor::NoWordEdge),
            b'`' => self.add_anchor(Anchor::TextStart),
            b'\'' => self.add_anchor(Anchor::TextEnd),
            _ => self.read_literal(whole),
        }
        Ok(())
    }

    fn read_literal(&mut self, from: &'_ [u8]) {
        let length = Character::first_of(from, self.regex.utf8).map_or(1, Character::length);
        self.rest = &self.rest[length - 1..];
        self.add_atom(from[..length].iter().copied().map(Instruction::Byte));
    }

    fn read_bracket(&mut self) -> Result<(), Fault> {
        let is_negated = self.rest.strip_prefix(b"^").map(|rest| self.rest = rest).is_some();
        if self.rest.is_empty() {
            return Err("Invalid regular expression");
        }
        let mut ranges = vec![self.read_range()?];
        loop {
            match self.rest {
                [b']', rest @ ..] => break self.rest = rest,
                [b'-', rest @ ..] if !rest.starts_with(b"]") => return Err(INVALID_RANGE),
                _ => ranges.push(self.read_range()?),
            }
        }
        self.regex.keeps_characters_whole |= is_negated || ranges.iter().any(|it| *it.end() > 0x7F);
        self.add_set(ranges, |_| false, is_negated);
        Ok(())
    }

    fn read_range(&mut self) -> Result<RangeInclusive<u32>, Fault> {
        let is_equivalence = |text: &[u8]| text.starts_with(b"[=");
        let can_start_range = !is_equivalence(self.rest);
        let low = self.read_member()?;
        match self.rest {
            [b'-', rest @ ..] if can_start_range && !rest.starts_with(b"]") => {
                (self.rest, self.regex.keeps_characters_whole) = (rest, true);
                let high = self.read_member()?;
                if is_equivalence(rest) { Err(INVALID_RANGE) } else { Ok(low..=high) }
            }
            _ => Ok(low..=low),
        }
    }

    /// A character within brackets, which may be written `[.c.]` or `[=c=]`.
    fn read_member(&mut self) -> Result<u32, Fault> {
        if let [b'[', mark @ (b'.' | b'='), rest @ ..] = self.rest {
            let end = rest.windows(2).position(|pair| pair == [*mark, b']']);
            let (name, rest) = rest.split_at(end.ok_or(UNMATCHED_BRACKET)?);
            self.rest = rest.get(2..).filter(|rest| !rest.is_empty()).ok_or(UNMATCHED_BRACKET)?;
            return if let &[byte] = name {
                Ok(byte.into())
            } else {
                Err("Invalid collation character")
            };
        }
        let character = Character::first_of(self.rest, self.regex.utf8).ok_or(UNMATCHED_BRACKET)?;
        self.rest = &self.rest[character.length()..];
        Ok(character.code())
    }

    fn open_group(&mut self) -> Result<(), Fault> {
        if self.outer_groups.len() == DEEPEST_NESTING {
            return Err("Regular expression too big");
        }
        self.regex.groups += 1;
        let group =
            Group { number: self.regex.groups, closed_before: self.closed, ..Group::default() };
        self.outer_groups.push(mem::replace(&mut self.group, group));
        Ok(())
    }

    fn close_group(&mut self) -> Result<(), Fault> {
        let outer = self.outer_groups.pop().ok_or("Unmatched ) or \\)")?;
        let body = self.join_branches();
        let Group { number, closed_within, .. } = mem::replace(&mut self.group, outer);
        self.closed |= closed_within | if number <= 9 { 1 << number } else { 0 };
        let (start, end) = (Instruction::Save(2 * number), Instruction::Save(2 * number + 1));
        self.add_atom([start].into_iter().chain(body).chain([end]));
        Ok(())
    }

    fn end_branch(&mut self) {
        let group = &mut self.group;
        group.finished_branches.push(mem::take(&mut group.branch));
        group.last_atom = None;
        group.closed_within |= mem::replace(&mut self.closed, group.closed_before);
    }

    fn join_branches(&mut self) -> Program {
        self.end_branch();
        let mut branches = mem::take(&mut self.group.finished_branches);
        // GNU m4 prefers the second branch to an empty first one.
        if branches.len() > 1 && branches[0].is_empty() {
            branches.swap(0, 1);
        }
        let length = branches.iter().map(|branch| branch.len() + 2).sum::<usize>() - 2;
        let last = branches.pop().unwrap_or_default();
        let mut program = Program::with_capacity(length);
        for branch in branches {
            program.push(self.fork(1, branch.len() as isize + 2));
            program.extend(branch);
            program.push(Instruction::Jump((length - program.len()) as isize));
        }
        program.extend(last);
        program
    }

    /// `x*` is compiled as `x+` made optional.
    fn repeat(&mut self, start: usize, operator: u8) {
        if operator != b'?' {
            let again = self.fork(start as isize - self.group.branch.len() as isize, 1);
            self.group.branch.push(again);
        }
        if operator != b'+' {
            let enter = self.fork(1, (self.group.branch.len() - start) as isize + 1);
            self.group.branch.insert(start, enter);
        }
    }

    fn fork(&mut self, first: isize, second: isize) -> Instruction {
        self.regex.forks += 1;
        Instruction::Fork { first, second, number: self.regex.forks - 1 }
    }

    fn add_back_reference(&mut self, group: usize) -> Result<(), Fault> {
        if self.closed & 1 << group == 0 {
            return Err("Invalid back reference");
        }
        self.regex.has_back_references = true;
        self.add_atom([Instruction::BackReference(group)]);
        Ok(())
    }

    fn add_set(
        &mut self,
        ranges: Vec<RangeInclusive<u32>>,
        class: fn(Character) -> bool,
        is_negated: bool,
    ) {
        self.add_atom([Instruction::Set(self.regex.sets.len())]);
        self.regex.sets.push(Set::new(ranges, class, is_negated, self.regex.utf8));
    }

    fn add_anchor(&mut self, anchor: Anchor) {
        self.group.branch.push(Instruction::Anchor(anchor));
        self.group.last_atom = None;
    }

    fn add_atom(&mut self, atom: impl IntoIterator<Item = Instruction>) {
        self.group.last_atom = Some(self.group.branch.len());
        self.group.branch.extend(atom);
    }
}
