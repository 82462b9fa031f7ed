//! Chooses labels and names that the unit does not use already.

use foldhash::{HashMap, HashSet};
use memchr::memmem;

use super::tree::{CaseValue, Label, Node, Statement, Text, Unit};
use crate::fortran::{Decimal, for_each_jump, is_name_byte, leading_number, push_number, words};
use crate::source::Sources;
use crate::source::window::find_in_block;

/// Digits count on through the whole run, since the name that they go into may be global.
const FIRST_DIGITS: u32 = 101;
/// Searching a unit's text this many times costs about as much as gathering its names.
const MOST_SEARCHES: u32 = 32;

pub struct Supply {
    first_label: u32,
    /// How many labels this unit has been offered, free or not.
    labels_tried: u32,
    /// The unit's own labels, found when a new one may be among them.
    taken_labels: Option<HashSet<u32>>,
    /// The unit's words in lower case, found when a new name may be among them.
    taken_names: Option<HashSet<Vec<u8>>>,
    made_names: HashSet<Vec<u8>>,
    searches: u32,
    next_digits: u32,
    construct_names: u32,
}

/// A fresh label or fresh digits, as they stand in text.
struct Placeholder {
    start: usize,
    end: usize,
    is_label: bool,
    id: u32,
}

impl Supply {
    pub fn new(first_label: u32) -> Self {
        let first_label = first_label.clamp(1, Label::MAX);
        Supply {
            first_label,
            labels_tried: 0,
            taken_labels: None,
            taken_names: None,
            made_names: HashSet::default(),
            searches: 0,
            next_digits: FIRST_DIGITS,
            construct_names: 0,
        }
    }

    pub fn begin_unit(&mut self) {
        (self.labels_tried, self.construct_names, self.searches) = (0, 0, 0);
        self.made_names.clear();
        self.made_names.shrink_to(64);
        (self.taken_labels, self.taken_names) = (None, None);
    }

    /// Labels count up from the first, and go on from 1 after the last.
    pub fn label(&mut self, unit: &Unit) -> u32 {
        let (next, hundred) =
            (self.first_label.saturating_add(self.labels_tried), self.first_label / 100);
        if self.taken_labels.is_none()
            && next / 100 == hundred
            && (self.labels_tried > 0 || is_free_hundred(hundred, unit))
        {
            self.labels_tried += 1;
            return next;
        }
        let taken = self.taken_labels.get_or_insert_with(|| labels_of(unit));
        loop {
            let label = (self.first_label - 1 + self.labels_tried % Label::MAX) % Label::MAX + 1;
            self.labels_tried = self.labels_tried.saturating_add(1);
            if !taken.contains(&label) || self.labels_tried > Label::MAX {
                return label;
            }
        }
    }

    pub fn report_exhaustion(&self, unit: &Unit, sources: &Sources) {
        if self.labels_tried > Label::MAX {
            let at = unit
                .nodes
                .iter()
                .find(|node| !node.statement.is_comment() && !node.origin.is_nowhere());
            let message = "this unit needs more than the 99999 labels that Fortran has; split it, or use --emit f90";
            sources.error(at.map(|node| node.origin).unwrap_or_default(), message);
        }
    }

    /// A name such as `loop_1`, which only this unit can see.
    pub fn construct_name(&mut self, stem: &str, unit: &Unit) -> String {
        loop {
            self.construct_names += 1;
            let name = format!("{stem}_{}", self.construct_names);
            if !self.is_taken(name.as_bytes(), &name.as_bytes()[stem.len()..], unit) {
                return name;
            }
        }
    }

    pub fn variable_name(&mut self, stem: &str, unit: &Unit) -> String {
        format!("{stem}{}", self.digits_for(&[(0, stem.as_bytes(), b"")], unit))
    }

    /// A number that makes a new name between each of these stems and suffixes.
    fn digits_for(&mut self, uses: &[(u32, &[u8], &[u8])], unit: &Unit) -> u32 {
        loop {
            let (number, digits) = (self.next_digits, Decimal::of(self.next_digits));
            self.next_digits += 1;
            let name_of = |(_, stem, suffix): &(u32, &[u8], &[u8])| {
                let mut name = [stem, digits.digits(), suffix].concat();
                name.make_ascii_lowercase();
                name
            };
            let names: Vec<_> = uses.iter().map(name_of).collect();
            if !names.iter().any(|name| self.is_taken(name, digits.digits(), unit)) {
                self.made_names.extend(names);
                return number;
            }
        }
    }

    /// `mark` is a part of `name` that has no letters, and so is spelled the same in any case.
    fn is_taken(&mut self, name: &[u8], mark: &[u8], unit: &Unit) -> bool {
        self.searches = self.searches.saturating_add(1);
        let is_absent =
            self.searches <= MOST_SEARCHES && memmem::find(unit.bytes(), mark).is_none();
        self.made_names.contains(name) || (!is_absent && self.taken_names(unit).contains(name))
    }

    fn taken_names(&mut self, unit: &Unit) -> &HashSet<Vec<u8>> {
        self.taken_names.get_or_insert_with(|| {
            let numbered =
                unit.code().flat_map(words).filter(|word| word.iter().any(u8::is_ascii_digit));
            numbered.map(<[u8]>::to_ascii_lowercase).collect()
        })
    }

    /// Gives every fresh label and all fresh digits their numbers.
    pub fn fill_placeholders(&mut self, unit: &mut Unit) {
        if unit.fresh_count == 0 {
            return;
        }
        let mut numbers = self.choose_digits(unit);
        self.taken_labels.get_or_insert_with(|| labels_of(unit));
        let mut number_of =
            |unit: &Unit, id: u32| *numbers.entry(id).or_insert_with(|| self.label(unit));
        let (mut nodes, mut sections) =
            (std::mem::take(&mut unit.nodes), std::mem::take(&mut unit.sections));
        let mut cases = std::mem::take(&mut unit.case_values);
        for node in sections.iter_mut().flatten().chain(&mut nodes) {
            match &mut node.statement {
                Statement::Label(label)
                | Statement::OptionalLabel(label)
                | Statement::Goto(label)
                    if label.0 > Label::MAX =>
                {
                    label.0 = number_of(unit, label.0);
                }
                statement => statement
                    .code_mut()
                    .into_iter()
                    .for_each(|text| fill(unit, text, &mut number_of)),
            }
        }
        let expressions = cases.iter_mut().filter_map(|value| {
            if let CaseValue::Expression(text) = value { Some(text) } else { None }
        });
        expressions.for_each(|text| fill(unit, text, &mut number_of));
        (unit.nodes, unit.sections, unit.case_values) = (nodes, sections, cases);
    }

    /// For each placeholder of digits, a number that makes a new name of every word that it stands in.
    fn choose_digits(&mut self, unit: &Unit) -> HashMap<u32, u32> {
        let mut uses: Vec<(u32, &[u8], &[u8])> = Vec::new();
        let texts = unit.statement_texts().map(|(_, text)| text);
        for text in texts.filter(|&text| may_hold_placeholder(unit, text)) {
            let text = unit.text(text);
            for Placeholder { start, end, id, .. } in
                placeholders(text).filter(|found| !found.is_label)
            {
                let stem =
                    text[..start].iter().rev().take_while(|&&byte| is_name_byte(byte)).count();
                let suffix = text[end..].iter().take_while(|&&byte| is_name_byte(byte)).count();
                uses.push((id, &text[start - stem..start], &text[end..end + suffix]));
            }
        }
        uses.sort_unstable();
        uses.dedup();
        uses.chunk_by(|a, b| a.0 == b.0)
            .map(|group| (group[0].0, self.digits_for(group, unit)))
            .collect()
    }
}

/// Whether none of [`labels_of`] a unit can lie in this hundred, which is much quicker to tell.
fn is_free_hundred(hundred: u32, unit: &Unit) -> bool {
    let may_be_within = |node: &Node| match node.statement {
        Statement::Label(label) | Statement::OptionalLabel(label) | Statement::Goto(label) => {
            label.0 / 100 == hundred
        }
        statement => matches!(statement, Statement::Verbatim(_)),
    };
    hundred > 0
        && memmem::find(unit.bytes(), Decimal::of(hundred).digits()).is_none()
        && !unit.nodes.iter().any(may_be_within)
        && !unit.sections.iter().flatten().any(may_be_within)
}

/// The labels that a unit defines, and those that it jumps to: a mistyped `goto` must not land on one of ours.
fn labels_of(unit: &Unit) -> HashSet<u32> {
    let mut labels = HashSet::default();
    let mut add = |label| _ = labels.insert(label);
    for node in unit.sections.iter().flatten().chain(&unit.nodes) {
        match node.statement {
            Statement::Label(label) | Statement::OptionalLabel(label) | Statement::Goto(label) => {
                add(label.0)
            }
            Statement::Action(text)
                if matches!(
                    unit.text(text),
                    [b'g' | b'G', ..] | [b'i' | b'I', b'f' | b'F', ..]
                ) =>
            {
                for_each_jump(unit.text(text), &mut add);
            }
            Statement::Verbatim(line) => {
                let line = unit.text(line);
                let field = line.iter().take(5).filter(|byte| byte.is_ascii_digit());
                add(field.fold(0, |label, digit| label * 10 + u32::from(digit - b'0')));
                words(line)
                    .filter_map(|word| str::from_utf8(word).ok()?.parse().ok())
                    .for_each(&mut add);
            }
            _ => {}
        }
    }
    labels
}

#[inline]
fn placeholders(text: &[u8]) -> impl Iterator<Item = Placeholder> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + memchr::memchr(0, &text[end..])?;
        let (Some(id), [0, rest @ ..]) = leading_number(text.get(start + 2..)?) else {
            return None;
        };
        end = text.len() - rest.len();
        Some(Placeholder { start, end, is_label: text[start + 1] == b'L', id })
    })
}

/// False if `text` surely holds no placeholder.
#[inline]
fn may_hold_placeholder(unit: &Unit, text: Text) -> bool {
    let first = find_in_block(unit.bytes_from(text), 0);
    first.is_none_or(|first| first < text.len())
}

fn fill(unit: &mut Unit, text: &mut Text, number_of: &mut impl FnMut(&Unit, u32) -> u32) {
    if !may_hold_placeholder(unit, *text) {
        return;
    }
    let (start, mut rest) = (unit.bytes.len(), *text);
    loop {
        let Some(found) = placeholders(unit.text(rest)).next() else { break };
        let number = number_of(unit, found.id);
        unit.repeat_text(rest.part(0..found.start));
        push_number(&mut unit.bytes, number);
        rest = rest.part(found.end..rest.len());
    }
    if rest != *text {
        unit.repeat_text(rest);
        *text = unit.text_since(start);
    }
}
