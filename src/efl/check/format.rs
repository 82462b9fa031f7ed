//! Turns format specifiers, given or by default, into pieces of a Fortran format.

use std::sync::LazyLock;

use super::{Checked, Checker, Reported};
use crate::efl::format::{Summary, suits};
use crate::efl::syntax::{self, Apply, Located, Term as Written};
use crate::efl::typed::{Edit, Item, Operation};
use crate::efl::types::Type;
use crate::efl::value::Value;
use crate::fortran::Decimal;
use crate::source::Origin;

/// What a format specifier is for.
pub(super) enum Specifier<'a> {
    /// It serves each value.
    Each(&'a Edit<'a>),
    /// It has several descriptors.
    Several(&'a Edit<'a>),
    /// It transfers nothing.
    Control(Item<'a>),
}

const SPECIFIERS: &str =
    "i(w), f(w,d), e(w,d), d(w,d), g(w,d), l(w), c, c(w), s(k), x(k) or a string";

/// For each [`Type::rank`], the formats of output and of input. Input takes the columns that output fills, but with
/// no scale and no implied decimal point.
static DEFAULTS: LazyLock<[[Edit<'static>; 2]; 7]> = LazyLock::new(|| {
    let texts = [
        ["i10", "i10"],
        ["1pe15.7", "f15.0"],
        ["1pd23.15", "f23.0"],
        ["'(',1pe15.7,', ',e15.7,')'", "1x,f15.0,2x,f15.0,1x"],
        ["'(',1pd23.15,', ',d23.15,')'", "1x,f23.0,2x,f23.0,1x"],
        ["l2", "l2"],
        ["a", "a"],
    ];
    let edit = |text: &'static str| Edit {
        text: text.as_bytes(),
        summary: Summary::of(text.as_bytes()).expect("a valid format"),
    };
    texts.map(|pair| pair.map(edit))
});

impl<'a> Checker<'_, 'a> {
    pub(super) fn specifier(
        &mut self,
        source: &syntax::Expression<'_>,
        operation: Operation,
    ) -> Checked<Specifier<'a>> {
        let at = source.origin;
        if !operation.is_formatted() {
            return Err(self.fail(at, "binary input and output take no formats"));
        }
        let (letter, numbers) = match source.it {
            Written::Name(letter) => (letter, &[][..]),
            Written::Apply(&Apply { base: Located { it: Written::Name(letter), .. }, list }) => {
                (letter, list)
            }
            Written::Text(_) | Written::List(_) => return self.written_format(source, operation),
            _ => return Err(self.reject_specifier(at)),
        };
        let letter = match *self.program.names.text(letter) {
            [letter] => letter,
            _ => return Err(self.reject_specifier(at)),
        };
        let (letter, width, digits) = match (letter, numbers) {
            (b'x', [count]) => {
                return self.count(count).map(|count| Specifier::Control(Item::Skip(count)));
            }
            (b's', [count]) => {
                return self.count(count).map(|count| Specifier::Control(Item::Lines(count)));
            }
            (b'x', []) => return Ok(Specifier::Control(Item::Skip(1))),
            (b's', []) => return Ok(Specifier::Control(Item::Lines(1))),
            (b'c', [] | [_]) => (b'a', numbers.first(), None),
            (b'i' | b'l', [width]) => (letter, Some(width), None),
            (b'f' | b'e' | b'd' | b'g', [width, digits]) => (letter, Some(width), Some(digits)),
            _ => return Err(self.reject_specifier(at)),
        };
        let width = width.map(|width| self.positive(width, "a width")).transpose()?;
        let digits = digits.map(|digits| self.count(digits)).transpose()?;
        Ok(Specifier::Each(self.descriptor(letter, width, digits, operation)))
    }

    #[cold]
    fn reject_specifier(&self, at: Origin) -> Reported {
        self.fail(at, format!("expected a format: {SPECIFIERS}"))
    }

    fn descriptor(
        &self,
        letter: u8,
        width: Option<u32>,
        digits: Option<u32>,
        operation: Operation,
    ) -> &'a Edit<'a> {
        let has_scale = matches!(letter, b'e' | b'd' | b'g') && !operation.is_input();
        let mut text = self.build.room_for("1pe23.15".len());
        if has_scale {
            text.extend_from_slice_copy(b"1p");
        }
        text.push(letter);
        if let Some(width) = width {
            text.extend_from_slice_copy(Decimal::of(width).digits());
        }
        if let Some(digits) = digits {
            text.push(b'.');
            text.extend_from_slice_copy(Decimal::of(digits).digits());
        }
        let summary = Summary { has_scale, ..Summary::of_descriptor(letter, width) };
        self.build.0.alloc(Edit { text: text.into_bump_slice(), summary })
    }

    fn count(&mut self, source: &syntax::Expression<'_>) -> Checked<u32> {
        let count = self.constant_integer(source, "a number in a format")?;
        count
            .try_into()
            .map_err(|_| self.fail(source.origin, "a number in a format cannot be negative"))
    }

    fn written_format(
        &mut self,
        source: &syntax::Expression<'_>,
        operation: Operation,
    ) -> Checked<Specifier<'a>> {
        let Some(Value::Text(text)) = self.constant(source, "a format")?.value() else {
            return Err(self.reject_specifier(source.origin));
        };
        let edit =
            self.edit(self.program.names.text(text).trim_ascii_start(), operation, source.origin)?;
        Ok(match edit.summary.values {
            0 => Specifier::Control(Item::Control(edit)),
            1 => Specifier::Each(edit),
            _ => Specifier::Several(edit),
        })
    }

    fn edit(&self, text: &[u8], operation: Operation, at: Origin) -> Checked<&'a Edit<'a>> {
        let summary = Summary::of(text)
            .map_err(|fault| self.fail(at, format!("this is not a Fortran format: {fault}")))?;
        if summary.has_text && operation.is_input() {
            return Err(self.fail(at, "a format for input cannot hold a string"));
        }
        Ok(self.build.0.alloc(Edit { text: self.build.list(text), summary }))
    }

    /// The whole format for one value of the type, from the specifier that was given, if any.
    pub(super) fn edit_for(
        &self,
        ty: Type,
        given: Option<&'a Edit<'a>>,
        operation: Operation,
        at: Origin,
    ) -> Checked<&'a Edit<'a>> {
        let mut edit = match given {
            Some(edit) if suits(edit.summary.letter, ty) => edit,
            Some(edit) => {
                let (letter, ty) = (char::from(edit.summary.letter), self.describe(ty));
                return Err(self.fail(
                    at,
                    format!("this is {ty}, which the format `{letter}` cannot transfer"),
                ));
            }
            None => self.default_edit(ty, operation, at)?,
        };
        if edit.summary.values < ty.parts() {
            edit = self.edit(&[edit.text, edit.text].join(&b','), operation, at)?;
        }
        if edit.summary.has_bare_a {
            let columns = edit.summary.columns + self.program.structs.stride(ty);
            edit = self.build.0.alloc(Edit {
                summary: Summary { columns, has_bare_a: false, ..edit.summary },
                ..*edit
            });
        }
        Ok(edit)
    }

    fn default_edit(&self, ty: Type, operation: Operation, at: Origin) -> Checked<&'a Edit<'a>> {
        let chosen = self.program.settings.formats.get(ty.rank()).and_then(Option::as_deref);
        let Some(text) = chosen else {
            return Ok(&DEFAULTS[ty.rank()][usize::from(operation.is_input())]);
        };
        if text.starts_with(['e', 'd', 'g', 'E', 'D', 'G']) && !operation.is_input() {
            return self.edit(format!("1p{text}").as_bytes(), operation, at);
        }
        self.edit(text.as_bytes(), operation, at)
    }
}
