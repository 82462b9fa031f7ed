//! Runs a pattern's program by backtracking.
//!
//! Every way to match is tried, and the first of the longest wins. A fork that was already passed
//! at the same position has nothing new to offer, so a search takes time in proportion to the text
//! times the pattern. With back-references that holds only if the groups are the same as well.

use std::ops::Range;

use foldhash::HashSet;

use super::set::Character;
use super::{Anchor, Instruction, Regex};

const UNSET: usize = usize::MAX;
/// Only the first nine groups can be named.
const SLOTS: usize = 20;

type Slots = [usize; SLOTS];

enum Job {
    Try { index: usize, position: usize },
    Restore { slot: usize, position: usize },
}

pub struct Matcher<'a> {
    regex: &'a Regex,
    text: &'a [u8],
    slots: Slots,
    best: Slots,
    jobs: Vec<Job>,
    /// A bit for each fork at each position from `origin` on.
    passed: Vec<u64>,
    origin: usize,
    passed_with_groups: HashSet<(usize, usize, Box<[usize]>)>,
}

impl<'a> Matcher<'a> {
    pub(super) fn new(regex: &'a Regex, text: &'a [u8]) -> Self {
        Matcher {
            regex,
            text,
            slots: [UNSET; SLOTS],
            best: [UNSET; SLOTS],
            jobs: Vec::new(),
            passed: Vec::new(),
            origin: 0,
            passed_with_groups: HashSet::default(),
        }
    }

    /// The first match that starts at `from` or later.
    pub fn find(&mut self, mut from: usize) -> Option<Range<usize>> {
        self.passed.clear();
        loop {
            let start = self.next_candidate(from)?;
            if self.passed.is_empty() || self.bit(0, start) >= 64 * self.passed.len() {
                self.passed.clear();
                self.origin = start;
            }
            if let Some(end) = self.longest_at(start) {
                (self.best[0], self.best[1]) = (start, end);
                return Some(start..end);
            }
            from = start + 1;
        }
    }

    /// The text of a group in the last match, if the pattern has that group. Group 0 is all of it.
    pub fn group(&self, number: usize) -> Option<&'a [u8]> {
        (number <= self.regex.groups).then(|| self.captured(&self.best, number).unwrap_or_default())
    }

    fn captured(&self, slots: &Slots, number: usize) -> Option<&'a [u8]> {
        self.text.get(slots[2 * number]..slots[2 * number + 1])
    }

    fn next_candidate(&self, mut from: usize) -> Option<usize> {
        loop {
            let rest = self.text.get(from..)?;
            if let Some(first_bytes) = &self.regex.first_bytes {
                from += rest.iter().position(|&byte| first_bytes[usize::from(byte)])?;
            }
            if !self.is_within_character(from) {
                return Some(from);
            }
            from += 1;
        }
    }

    fn is_within_character(&self, position: usize) -> bool {
        let reaches = |back| {
            Character::first_of(&self.text[position - back..], true)
                .is_some_and(|it| it.length() > back)
        };
        self.regex.utf8
            && self.regex.keeps_characters_whole
            && self.text.get(position).is_some_and(|byte| !byte.is_ascii())
            && (1..=position.min(3)).any(reaches)
    }

    fn longest_at(&mut self, start: usize) -> Option<usize> {
        self.passed_with_groups.clear();
        let mut longest = None;
        let mut next = Some(Job::Try { index: 0, position: start });
        while let Some(job) = next {
            match job {
                Job::Restore { slot, position } => self.slots[slot] = position,
                Job::Try { .. } if longest == Some(self.text.len()) => {}
                Job::Try { index, position } => {
                    let end = self.follow(index, position);
                    if end > longest {
                        (longest, self.best) = (end, self.slots);
                    }
                }
            }
            next = self.jobs.pop();
        }
        longest
    }

    /// Takes the preferred way at each fork, and gives the end of the match if that is one.
    #[inline]
    fn follow(&mut self, mut index: usize, mut position: usize) -> Option<usize> {
        let (regex, text) = (self.regex, self.text);
        while let Some(&instruction) = regex.program.get(index) {
            let mut step = 1;
            match instruction {
                Instruction::Byte(byte) => {
                    position += (*text.get(position)? == byte).then_some(1)?
                }
                Instruction::Set(set) => {
                    let character = Character::first_of(&text[position..], regex.utf8)?;
                    position += regex.sets[set].has(character).then(|| character.length())?;
                }
                Instruction::Anchor(anchor) => self.holds(anchor, position).then_some(())?,
                Instruction::Save(slot) => self.save(slot, position),
                Instruction::BackReference(group) => {
                    let earlier = self.captured(&self.slots, group)?;
                    position += text[position..].starts_with(earlier).then_some(earlier.len())?;
                }
                Instruction::Jump(offset) => step = offset,
                Instruction::Fork { first, second, number } => {
                    self.pass(number, position).then_some(())?;
                    self.jobs.push(Job::Try { index: index.wrapping_add_signed(second), position });
                    step = first;
                }
            }
            index = index.wrapping_add_signed(step);
        }
        Some(position)
    }

    fn save(&mut self, slot: usize, position: usize) {
        if let Some(saved) = self.slots.get_mut(slot) {
            self.jobs.push(Job::Restore { slot, position: std::mem::replace(saved, position) });
        }
    }

    /// Returns whether this is the first time.
    #[inline]
    fn pass(&mut self, fork: usize, position: usize) -> bool {
        if self.regex.has_back_references {
            let groups = &self.slots[2..SLOTS.min(2 * self.regex.groups + 2)];
            return self.passed_with_groups.insert((fork, position, groups.into()));
        }
        let bit = self.bit(fork, position);
        if bit / 64 >= self.passed.len() {
            self.passed.resize(bit / 64 + 1, 0);
        }
        let (word, mask) = (&mut self.passed[bit / 64], 1 << (bit % 64));
        std::mem::replace(word, *word | mask) & mask == 0
    }

    fn bit(&self, fork: usize, position: usize) -> usize {
        (position - self.origin) * self.regex.forks + fork
    }

    fn holds(&self, anchor: Anchor, position: usize) -> bool {
        let (before, after) = self.text.split_at(position);
        let follows_word =
            || Character::last_of(before, self.regex.utf8).is_some_and(Character::is_word);
        let precedes_word =
            || Character::first_of(after, self.regex.utf8).is_some_and(Character::is_word);
        match anchor {
            Anchor::LineStart => before.last().is_none_or(|&byte| byte == b'\n'),
            Anchor::LineEnd => after.first().is_none_or(|&byte| byte == b'\n'),
            Anchor::TextStart => before.is_empty(),
            Anchor::TextEnd => after.is_empty(),
            Anchor::WordStart => precedes_word() && !follows_word(),
            Anchor::WordEnd => !precedes_word() && follows_word(),
            Anchor::WordEdge => precedes_word() != follows_word(),
            Anchor::NoWordEdge => precedes_word() == follows_word(),
        }
    }
}
