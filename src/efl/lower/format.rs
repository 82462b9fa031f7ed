//! Joins the formats of a list into one Fortran format, where one can do the job.

use super::print::push_count;
use crate::efl::typed::{Edit, Item};
use crate::fortran::Form;

/// How the record is to be left.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    Closed,
    /// More will be written on it.
    Open,
}

/// The format, with its parentheses. There is none if a part of unknown length has something after it.
pub(super) fn format_for(items: &[Item<'_>], ending: Ending, form: Form) -> Option<Vec<u8>> {
    const USUAL_LENGTH: usize = 100;
    let mut text = Vec::with_capacity(USUAL_LENGTH);
    text.push(b'(');
    let mut joiner = Joiner { text, has_scale: has_scale(items), ending, form };
    joiner.add_all(items, ending == Ending::Closed)?;
    // Fortran 77 has no way to leave a record open. Compilers have long agreed on `$`.
    if ending == Ending::Open && form == Form::F77 {
        joiner.add(b"$");
    }
    joiner.text.push(b')');
    Some(joiner.text)
}

/// How many descriptors the values in a list take, if that is constant.
pub(super) fn count_values(items: &[Item<'_>]) -> Option<u64> {
    items.iter().try_fold(0u64, |sum, item| {
        Some(sum.saturating_add(match *item {
            Item::Value(value, _) => value.ty.parts(),
            Item::Loop(range, items) => count_values(items)?.saturating_mul(range.count()?),
            Item::Array(_, each) => count_values(&[*each])?,
            Item::Spread(_, items) => count_values(items)?,
            _ => 0,
        }))
    })
}

pub(super) fn has_values(item: &Item<'_>) -> bool {
    match item {
        Item::Value(..) | Item::Array(..) => true,
        Item::Loop(range, _) if range.count() == Some(0) => false,
        Item::Loop(_, items) | Item::Spread(_, items) => items.iter().any(has_values),
        _ => false,
    }
}

fn has_scale(items: &[Item<'_>]) -> bool {
    items.iter().any(|item| match *item {
        Item::Value(_, Some(edit)) | Item::Spread(edit, _) => edit.summary.has_scale,
        Item::Loop(_, items) => has_scale(items),
        Item::Array(_, each) => has_scale(&[*each]),
        _ => false,
    })
}

struct Joiner {
    text: Vec<u8>,
    /// A scale factor holds to the end of a format, so if one value has it the others must cancel it.
    has_scale: bool,
    ending: Ending,
    form: Form,
}

impl Joiner {
    fn add(&mut self, text: &[u8]) {
        if self.text.last() != Some(&b'(') {
            self.text.push(b',');
        }
        self.text.extend_from_slice(text);
    }

    fn add_counted(&mut self, count: u64, text: &[u8]) {
        self.add(b"");
        push_count(&mut self.text, count);
        self.text.extend_from_slice(text);
    }

    fn add_edit(&mut self, edit: &Edit<'_>) {
        let is_scaled =
            edit.summary.values > 1 || matches!(edit.summary.letter, b'f' | b'e' | b'd' | b'g');
        if self.has_scale && is_scaled && !edit.text.starts_with(b"1p") {
            self.add(b"0p");
        }
        self.add(edit.text);
    }

    fn add_all(&mut self, items: &[Item<'_>], is_last: bool) -> Option<()> {
        items
            .iter()
            .enumerate()
            .try_for_each(|(at, item)| self.add_item(item, is_last && at + 1 == items.len()))
    }

    fn add_item(&mut self, item: &Item<'_>, is_last: bool) -> Option<()> {
        match *item {
            Item::Value(_, Some(edit)) | Item::Control(edit) => self.add_edit(edit),
            Item::Value(_, None) | Item::Prepare(_) | Item::Skip(0) | Item::Lines(0) => {}
            // An `x` at the end of a piece would be lost.
            Item::Skip(count) if self.ending == Ending::Open => {
                self.add_counted(count.into(), b"(' ')")
            }
            Item::Skip(count) => self.add_counted(count.into(), b"x"),
            Item::Lines(1) => self.add(b"/"),
            Item::Lines(count) => self.add_counted(count.into(), b"(/)"),
            Item::Array(_, each) => self.add_item(each, is_last)?,
            Item::Loop(_, [only]) if has_values(only) && count_values(&[*only]).is_none() => {
                self.add_item(only, is_last)?
            }
            Item::Loop(range, items) => {
                let starts_with_data =
                    matches!(items, [Item::Value(_, Some(edit)), ..] if is_bare(edit));
                let count = range.count();
                count.or((is_last && has_values(item)).then_some(0))?;
                self.add_group(count, starts_with_data, |this| this.add_all(items, false))?;
            }
            Item::Spread(edit, items) => {
                let values = count_values(items).filter(|values| values % edit.summary.values == 0);
                values.or(is_last.then_some(0))?;
                self.add_group(values.map(|values| values / edit.summary.values), false, |this| {
                    this.add_edit(edit);
                    Some(())
                })?;
            }
        }
        Some(())
    }

    /// With no `count`, the group repeats until the values run out.
    fn add_group(
        &mut self,
        count: Option<u64>,
        starts_with_data: bool,
        fill: impl FnOnce(&mut Self) -> Option<()>,
    ) -> Option<()> {
        let start = self.text.len();
        match count {
            Some(0) => return Some(()),
            Some(1) => return fill(self),
            Some(count) => self.add_counted(count, b"("),
            None => self.add(if self.form == Form::F90 { b"*(" } else { b"999999999(" }),
        }
        if count.is_none() && !starts_with_data {
            self.add(b":");
        }
        fill(self)?;
        if self.text.last() == Some(&b'(') {
            self.text.truncate(start)
        } else {
            self.text.push(b')')
        }
        Some(())
    }
}

/// Whether a format is one data descriptor and nothing that writes or moves.
pub(super) fn is_bare(edit: &Edit<'_>) -> bool {
    !edit.text.contains(&b'x')
        && !edit.text.contains(&b'X')
        && edit.summary.values == 1
        && !edit.summary.has_text
        && !edit.summary.jumps
}
