//! Tells a template's statements apart, so that declarations can be moved up, and loops and jumps join the tree.

use nom::branch::alt;
use nom::bytes::complete::{tag, tag_no_case};
use nom::character::complete::{char, one_of, space0, u32 as decimal};
use nom::combinator::{eof, opt};
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};

use super::builder::Setting;
use super::lexeme::{Kind, SLOT_MARK, lexemes, run_length};
use super::phrase::{Hole, Phrase, Role};
use super::{Fault, Recipe, Study};
use crate::flow::{Label, Section};
use crate::macros::template::Slot;

/// A statement label in a template.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// `&S0` to `&S9`.
    Fresh(usize),
    Fixed(Label),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineKind {
    Action,
    /// Fortran's own I/O.
    Transfer,
    /// A loop that ends at this label. The phrase is its control.
    Do(Mark),
    /// A loop that ends at an `END DO`.
    BlockDo,
    Goto(Mark),
    Format,
    Declaration(Section),
    /// It needs no statement, unless its label is wanted.
    Continue,
    Other,
}

pub struct Line {
    pub label: Option<Mark>,
    /// The condition of a logical `IF`.
    pub guard: Option<Phrase>,
    pub kind: LineKind,
    pub phrase: Phrase,
    /// How many loops end after it.
    pub closes: usize,
}

impl Line {
    pub fn new(kind: LineKind, phrase: Phrase) -> Self {
        Line { label: None, guard: None, kind, phrase, closes: 0 }
    }

    /// Its other holes, if it does nothing but assign to the whole of `&1`.
    pub(super) fn holes_after_target(&self) -> Option<&[Hole]> {
        let Line { label: None, guard: None, kind: LineKind::Action, closes: 0, phrase } = self
        else {
            return None;
        };
        let (first, rest) = phrase.holes.split_first()?;
        (first.role == Role::Target && first.slot == Slot::Argument(0) && first.is_whole())
            .then_some(rest)
    }
}

const TYPE_WORDS: [&str; 8] =
    ["INTEGER", "REAL", "DOUBLE", "DOUBLEPRECISION", "COMPLEX", "LOGICAL", "CHARACTER", "BYTE"];
const ATTRIBUTE_WORDS: [&str; 6] =
    ["DIMENSION", "COMMON", "EXTERNAL", "INTRINSIC", "PARAMETER", "NAMELIST"];
const TRANSFER_WORDS: [&str; 9] =
    ["READ", "WRITE", "PRINT", "REWIND", "BACKSPACE", "ENDFILE", "OPEN", "CLOSE", "FLUSH"];
const UNIT_WORDS: [&str; 5] = ["PROGRAM", "SUBROUTINE", "FUNCTION", "ENTRY", "CONTAINS"];

impl Study<'_> {
    pub(super) fn line(&mut self, text: &[u8], recipe: &mut Recipe) -> Result<Line, Fault> {
        let (text, label) = mark(text).map_or((text, None), |(rest, label)| (rest, Some(label)));
        let (guard, text) = match split_logical_if(text) {
            Some((condition, rest)) => {
                (Some(self.phrase(condition, Setting::Condition, recipe)?), rest)
            }
            None => (None, text),
        };
        let (kind, setting, text) = classify(text)?;
        let phrase = self.phrase(text, setting, recipe)?;
        if guard.is_some() && matches!(kind, LineKind::Do(_) | LineKind::Declaration(_)) {
            return Err("in the template, an IF controls a loop or a declaration".into());
        }
        Ok(Line { label, guard, ..Line::new(kind, phrase) })
    }
}

fn mark(input: &[u8]) -> IResult<&[u8], Mark, ()> {
    let fresh = preceded(tag(&[SLOT_MARK][..]), one_of("abcdefghij"));
    let fresh = fresh.map(|code| Mark::Fresh(code as usize - usize::from(b'a')));
    delimited(space0, alt((fresh, decimal.map_opt(Label::numbered).map(Mark::Fixed))), space0)
        .parse(input)
}

fn keyword<'t>(word: &'static str) -> impl Parser<&'t [u8], Output = &'t [u8], Error = ()> {
    terminated(tag_no_case(word), space0)
}

/// The condition and the statement, unless this is a block `IF` or an arithmetic one.
fn split_logical_if(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let (inside, _) = (keyword("IF"), char('(')).parse(text).ok()?;
    let (mut depth, mut length) = (1, 0);
    for lexeme in lexemes(inside) {
        depth += i32::from(lexeme.kind == Kind::Open) - i32::from(lexeme.kind == Kind::Close);
        if depth == 0 {
            let rest = inside[length + 1..].trim_ascii_start();
            let is_logical = !rest.eq_ignore_ascii_case(b"THEN") && mark(rest).is_err();
            return is_logical.then_some((&inside[..length], rest));
        }
        length += lexeme.text.len();
    }
    None
}

/// The kind of a statement, and the text that remains to be studied. Blanks may be left out after DO, GO TO and CALL.
fn classify(text: &[u8]) -> Result<(LineKind, Setting, &[u8]), Fault> {
    if is_assignment(text) {
        return Ok((LineKind::Action, Setting::Plain, text));
    }
    if let Ok((control, end)) = delimited(keyword("DO"), mark, opt(char(','))).parse(text) {
        return Ok((LineKind::Do(end), Setting::Plain, control.trim_ascii_start()));
    }
    if let Ok((rest, target)) = delimited((keyword("GO"), keyword("TO")), mark, eof).parse(text) {
        return Ok((LineKind::Goto(target), Setting::Plain, rest));
    }
    if let Ok((call, _)) = keyword("CALL").parse(text) {
        return Ok((LineKind::Action, Setting::Call, call));
    }
    let word = text[..run_length(text, |byte| byte.is_ascii_alphabetic())].to_ascii_uppercase();
    let kind = match &*String::from_utf8_lossy(&word) {
        // Every variable is saved already.
        "CONTINUE" | "SAVE" => return Ok((LineKind::Continue, Setting::Plain, b"")),
        "" if text.is_empty() => LineKind::Continue,
        "FORMAT" => return Ok((LineKind::Format, Setting::Verbatim, text)),
        "DO" | "DOWHILE" => LineKind::BlockDo,
        "USE" | "IMPLICIT" => LineKind::Declaration(Section::Prologue),
        "EQUIVALENCE" => LineKind::Declaration(Section::Equivalences),
        "DATA" => LineKind::Declaration(Section::Data),
        word if TYPE_WORDS.contains(&word) || ATTRIBUTE_WORDS.contains(&word) => {
            return Ok((LineKind::Declaration(Section::Declarations), Setting::Declaration, text));
        }
        word if TRANSFER_WORDS.contains(&word) => LineKind::Transfer,
        word if UNIT_WORDS.contains(&word) || text.eq_ignore_ascii_case(b"END") => {
            return Err(format!("a template may not hold Fortran's {word} statement"));
        }
        _ => LineKind::Other,
    };
    Ok((kind, Setting::Statement, text))
}

/// A variable, then `=`, and no comma outside parentheses.
fn is_assignment(text: &[u8]) -> bool {
    let mut depth = 0;
    let mut outside = Vec::new();
    for lexeme in lexemes(text) {
        if depth == 0 {
            outside.push(lexeme.kind);
        }
        depth += i32::from(lexeme.kind == Kind::Open) - i32::from(lexeme.kind == Kind::Close);
    }
    let is_in_name = |kind: &&Kind| matches!(kind, Kind::Word | Kind::Number | Kind::Slot(_));
    let mut after_name = outside.iter().skip_while(is_in_name);
    after_name.find(|kind| !matches!(kind, Kind::Blank | Kind::Open)) == Some(&Kind::Equals)
        && !outside.contains(&Kind::Comma)
}

/// Finds where each loop ends, and drops the labels that only loops use.
pub fn match_labels(recipe: &mut Recipe) -> Result<(), Fault> {
    let mut open_loops = Vec::new();
    let mut defined = Vec::new();
    for line in &mut recipe.lines {
        if let Some(label) = line.label {
            if defined.contains(&label) {
                return Err("two statements of the template have the same label".into());
            }
            defined.push(label);
        }
        while open_loops.pop_if(|end| line.label == Some(*end)).is_some() {
            line.closes += 1;
        }
        if line.closes > 0 && line.phrase.is_end_do() {
            line.kind = LineKind::Continue;
        }
        if let LineKind::Do(end) = line.kind {
            open_loops.push(end);
        }
    }
    if !open_loops.is_empty() {
        return Err("in the template, a DO loop has no last statement, or two loops cross".into());
    }
    let used = used_labels(recipe);
    let is_lost = |line: &Line| matches!(line.kind, LineKind::Goto(target @ Mark::Fresh(_)) if !defined.contains(&target));
    if recipe.lines.iter().any(is_lost) {
        return Err("in the template, a GO TO leads to a label that no statement has".into());
    }
    for line in recipe.lines.iter_mut().filter(|line| line.kind != LineKind::Format) {
        line.label =
            line.label.filter(|label| matches!(label, Mark::Fixed(_)) || used.contains(label));
    }
    Ok(())
}

fn used_labels(recipe: &Recipe) -> Vec<Mark> {
    let targets = recipe.lines.iter().filter_map(|line| match line.kind {
        LineKind::Goto(target) => Some(target),
        _ => None,
    });
    let holes = recipe.lines.iter().flat_map(|line| &line.phrase.holes);
    let mentioned = holes.filter_map(|hole| match hole.slot {
        Slot::Number(index) if hole.role != Role::Pasted => Some(Mark::Fresh(index)),
        _ => None,
    });
    targets.chain(mentioned).collect()
}
