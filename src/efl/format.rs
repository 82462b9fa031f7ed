//! Reads a Fortran format that the user wrote, to learn what it transfers and to catch its faults.

use nom::branch::alt;
use nom::bytes::complete::{tag, tag_no_case, take, take_until};
use nom::character::complete::{char, one_of, space0, u32 as number};
use nom::combinator::{opt, value, verify};
use nom::multi::many1_count;
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

use super::types::Type;

type Parsed<'t, T> = IResult<&'t [u8], T, ()>;

/// What a format, or a part of one, does.
#[derive(Clone, Copy, Debug, Default)]
pub struct Summary {
    /// How many values it transfers. A complex number is two.
    pub values: u64,
    /// The letter of its last data descriptor, in lower case.
    pub letter: u8,
    /// The columns it covers, leaving out any `a` that has no width.
    pub columns: u64,
    pub has_bare_a: bool,
    /// Set by a tab or a new record, after which `columns` does not say where it ends.
    pub jumps: bool,
    pub has_scale: bool,
    pub has_text: bool,
}

impl Summary {
    pub fn of(mut text: &[u8]) -> Result<Summary, String> {
        if let Ok(([], summary)) = data_descriptor(text) {
            return Ok(summary);
        }
        // Each open group: what came before it, and its repeat count.
        let mut groups: Vec<(Summary, u32)> = Vec::new();
        let mut summary = Summary::default();
        let mut needs_item = false;
        let mut has_item = false;
        loop {
            text = text.trim_ascii_start();
            let mut group = (opt(positive), space0, char('('));
            if let Ok((rest, (count, ..))) = group.parse(text) {
                groups.push((std::mem::take(&mut summary), count.unwrap_or(1)));
                (text, needs_item, has_item) = (rest, true, false);
            } else if let Ok((rest, part)) = descriptor(text) {
                summary = summary.then(part, 1);
                (text, needs_item, has_item) = (rest, false, true);
            } else if let ([b',', rest @ ..], true) = (text, has_item) {
                (text, needs_item, has_item) = (rest, true, false);
            } else if let ([b')', rest @ ..], false, Some(&(before, count))) =
                (text, needs_item, groups.last())
            {
                groups.pop();
                summary = before.then(summary, count);
                text = rest;
            } else if !text.is_empty() {
                return Err(format!("cannot read `{}`", String::from_utf8_lossy(text)));
            } else if !has_item || !groups.is_empty() {
                return Err("it ends too soon".into());
            } else {
                return Ok(summary);
            }
        }
    }

    /// Of one data descriptor.
    pub fn of_descriptor(letter: u8, width: Option<u32>) -> Summary {
        let columns = width.unwrap_or(0).into();
        Summary { values: 1, letter, columns, has_bare_a: width.is_none(), ..Summary::default() }
    }

    fn then(self, next: Summary, count: u32) -> Summary {
        let add = |sum: u64, each: u64| sum.saturating_add(each.saturating_mul(count.into()));
        Summary {
            values: add(self.values, next.values),
            letter: if next.values > 0 { next.letter } else { self.letter },
            columns: add(self.columns, next.columns),
            has_bare_a: self.has_bare_a | next.has_bare_a,
            jumps: self.jumps | next.jumps,
            has_scale: self.has_scale | next.has_scale,
            has_text: self.has_text | next.has_text,
        }
    }

    /// Whether this format transfers one value of the type, or one half of a complex value.
    pub fn check_default(self, ty: Type) -> Result<(), String> {
        if self.values != 1 && self.values != ty.parts() {
            return Err(format!("it transfers {} values", self.values));
        }
        if !suits(self.letter, ty) {
            return Err(format!("`{}` does not suit the type", char::from(self.letter)));
        }
        Ok(())
    }
}

/// Whether Fortran's descriptor `letter` can transfer a value of the type.
pub fn suits(letter: u8, ty: Type) -> bool {
    match letter {
        b'i' => ty == Type::Integer,
        b'l' => ty == Type::Logical,
        b'f' | b'e' | b'd' => ty.is_floating(),
        _ => true,
    }
}

fn positive(text: &[u8]) -> Parsed<'_, u32> {
    verify(preceded(space0, number), |&count| count > 0).parse(text)
}

fn descriptor(text: &[u8]) -> Parsed<'_, Summary> {
    let plain = Summary::default();
    let jump = Summary { jumps: true, ..plain };
    let word = |word| tag_no_case::<&str, _, _>(word);
    let scale = (opt(one_of("+-")), number, space0, one_of("pP"));
    let tab = (alt((word("tl"), word("tr"), word("t"))), positive);
    let skip = (opt(positive), space0, one_of("xX"));
    let mode = alt((word("sp"), word("ss"), word("s"), word("bn"), word("bz"), tag(":"), tag("$")));
    alt((
        data_descriptor,
        literal,
        value(Summary { has_scale: true, ..plain }, scale),
        value(jump, tab),
        value(jump, (opt(positive), char('/'))),
        skip.map(|(columns, ..)| Summary { columns: columns.unwrap_or(1).into(), ..plain }),
        value(plain, mode),
    ))
    .parse(text)
}

fn data_descriptor(text: &[u8]) -> Parsed<'_, Summary> {
    let (text, (count, _, letter)) =
        (opt(positive), space0, one_of("aAbBdDeEfFgGiIlLoOzZ")).parse(text)?;
    let letter = letter.to_ascii_lowercase() as u8;
    let digits = || preceded(char('.'), number);
    let exponent = opt((one_of("eE"), positive));
    let (text, width) = match letter {
        b'a' => opt(positive).parse(text)?,
        b'l' => positive.map(Some).parse(text)?,
        b'f' => (number, digits()).map(|(width, _)| Some(width)).parse(text)?,
        b'd' => (positive, digits()).map(|(width, _)| Some(width)).parse(text)?,
        b'e' | b'g' => {
            delimited(opt(one_of("sSnN")), positive.map(Some), (digits(), exponent)).parse(text)?
        }
        _ => (number, opt(digits())).map(|(width, _)| Some(width)).parse(text)?,
    };
    Ok((text, Summary::default().then(Summary::of_descriptor(letter, width), count.unwrap_or(1))))
}

fn literal(text: &[u8]) -> Parsed<'_, Summary> {
    let quoted = |quote| many1_count((tag(quote), take_until(quote), tag(quote))).map(drop);
    let hollerith = (positive, one_of("hH")).flat_map(|(count, _)| take(count)).map(drop);
    value(
        Summary { has_text: true, ..Summary::default() },
        alt((quoted("'"), quoted("\""), hollerith)),
    )
    .parse(text)
}
