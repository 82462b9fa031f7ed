//! An operator's template, studied once so that each use of it is cheap and right.
//!
//! The macro engine splits a template into pieces and fills their slots. What it cannot know is Fortran: which pieces are
//! declarations, loops or jumps, when an operand needs parentheses, and where subscripts must be reversed. A recipe is
//! the same pieces with those facts beside them. The names that a template mentions become further arguments, since only
//! the procedure that uses it can say what they mean.

mod builder;
mod lexeme;
mod line;
mod phrase;

use std::cell::Cell;

pub use lexeme::Binding;
pub use line::{Line, LineKind, Mark};
pub use phrase::{Hole, Parameter, Phrase, Role};

use super::intrinsics::is_intrinsic;
use super::names::{Name, Names};
use crate::fortran::Form;
use crate::macros::template::{Slot, Template};

#[derive(Default)]
pub struct Recipe {
    pub lines: Vec<Line>,
    pub value: Option<Phrase>,
    /// The arguments that follow the operands.
    pub names: Vec<FreeName>,
    pub has_temporary: bool,
    /// Set if a name is put together from parts, as in `K&S2`.
    pub has_pasted_names: bool,
    /// Set if it is just a value, or an assignment to `&1`, that reads whole operands and needs nothing else.
    pub is_simple: bool,
}

/// A name in a template's own text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FreeName {
    pub name: Name,
    pub usage: Usage,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    Plain,
    /// In a declaration.
    Declared,
    /// Before a parenthesis, so a function or an array.
    Applied,
    /// Applied, and the template's whole value.
    Value,
    /// Applied, where only a logical value can stand.
    Truth,
    Subroutine,
}

impl Usage {
    pub fn is_applied(self) -> bool {
        matches!(self, Usage::Applied | Usage::Value | Usage::Truth)
    }
}

/// What the study of one template needs to know.
pub struct Study<'a> {
    pub operand_count: usize,
    pub form: Form,
    pub max_depth: usize,
    /// Set if the names are known to be Fortran's own, and may stay as they are.
    pub keeps_names: bool,
    /// Names that are known to be arrays, whose subscripts are reversed too.
    pub arrays: &'a [Name],
    pub names: &'a mut Names,
}

/// What is wrong with a template.
type Fault = String;

impl Study<'_> {
    pub fn template(&mut self, source: &[u8]) -> Result<Recipe, Fault> {
        let template = split(&check_escapes(source)?);
        if template.arity() > self.operand_count {
            let (highest, count) = (template.arity(), self.operand_count);
            let plural = if count == 1 { "" } else { "s" };
            return Err(format!(
                "the template uses &{highest}, but the operator has {count} operand{plural}"
            ));
        }
        let mut recipe = Recipe {
            has_temporary: template.slots().any(|slot| slot == Slot::Temporary),
            ..Recipe::default()
        };
        for statement in template.statements.iter().filter(|piece| !piece.parts.is_empty()) {
            let line = self.line(&lexeme::flatten(statement), &mut recipe)?;
            recipe.lines.push(line);
        }
        if let Some(value) = &template.value {
            let value =
                self.phrase(&lexeme::flatten(value), builder::Setting::Value, &mut recipe)?;
            recipe.value = Some(value);
        }
        line::match_labels(&mut recipe)?;
        recipe.is_simple = self.is_simple(&recipe);
        Ok(recipe)
    }

    fn is_simple(&self, recipe: &Recipe) -> bool {
        let read = match (recipe.lines.as_slice(), &recipe.value) {
            ([], Some(value)) if !value.is_alias => Some(value.holes.as_slice()),
            ([only], None) => only.holes_after_target(),
            _ => None,
        };
        let is_only_read = |hole: &Hole| match hole.role {
            Role::Operand => true,
            Role::IntrinsicArgument(_) => self.keeps_names,
            _ => false,
        };
        (self.keeps_names || recipe.names.is_empty() && !recipe.has_pasted_names)
            && read.is_some_and(|holes| holes.iter().all(|it| it.is_whole() && is_only_read(it)))
    }

    /// The template that a function or a subroutine implies. It may have more than nine operands.
    pub fn procedure(&mut self, name: Name, is_function: bool) -> Recipe {
        let usage = if is_function { Usage::Value } else { Usage::Subroutine };
        let mut recipe = Recipe { names: vec![FreeName { name, usage }], ..Recipe::default() };
        let phrase = Phrase::call(
            name,
            self.operand_count,
            is_function,
            is_intrinsic(self.names.bytes(name)),
        );
        if is_function {
            recipe.value = Some(phrase);
        } else {
            recipe.lines.push(Line::new(LineKind::Action, phrase));
        }
        recipe
    }
}

/// Every `&` must be an escape. Like all letters, the `S` of `&S1` may be in either case.
fn check_escapes(source: &[u8]) -> Result<Vec<u8>, Fault> {
    let mut text = source.to_vec();
    let mut at = 0;
    while let Some(found) = memchr::memchr(b'&', &text[at..]) {
        at += found + 1;
        match text[at..] {
            [b'&' | b'0'..=b'9', ..] => {}
            [b'S' | b's', b'0'..=b'9', ..] => text[at] = b'S',
            _ => return Err("in a template, `&` must start &0 to &9, &S0 to &S9, or &&".into()),
        }
        at += 1;
    }
    Ok(text)
}

/// Slots are filled even inside Fortran's strings, but a `;` there ends nothing.
fn split(text: &[u8]) -> Template {
    let string_end = Cell::new(0);
    Template::parse(text, |rest| {
        let at = text.len() - rest.len();
        if at >= string_end.get() {
            string_end.set(at + lexeme::string_length(&text[..at], rest));
        }
        usize::from(at < string_end.get() && rest[0] != b'&')
    })
}
