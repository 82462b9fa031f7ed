//! Builds a phrase from Fortran text, by looking at what stands round each slot and each name.

use std::ops::Range;

use super::lexeme::{Binding, Kind, Lexeme, RELATIONS, lexemes};
use super::phrase::{Hole, Phrase, Role};
use super::{Fault, FreeName, Recipe, Study, Usage};
use crate::flex::intrinsics::is_intrinsic;
use crate::flex::spelling::legal_spelling;
use crate::fortran::Form;
use crate::macros::template::Slot;

/// What sort of text a phrase is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Setting {
    Value,
    Condition,
    /// An assignment, or a loop's control.
    Plain,
    /// What follows `CALL`.
    Call,
    /// Any statement that starts with a keyword.
    Statement,
    Declaration,
    Verbatim,
}

impl Study<'_> {
    pub(super) fn phrase(
        &mut self,
        text: &[u8],
        setting: Setting,
        recipe: &mut Recipe,
    ) -> Result<Phrase, Fault> {
        let mut phrase = Phrase::new();
        if setting == Setting::Verbatim {
            phrase.push_verbatim(text);
            return Ok(phrase);
        }
        let lexemes = lexemes(text);
        let partners = match_parentheses(&lexemes, self.max_depth)?;
        let mut builder = Builder { study: self, recipe, lexemes, partners, setting, phrase };
        let start = builder.write_keywords();
        let outermost = match setting {
            Setting::Statement | Setting::Declaration => Role::Item,
            _ => Role::Operand,
        };
        builder.phrase.binding = builder.write(start..builder.lexemes.len(), outermost);
        Ok(builder.phrase)
    }
}

/// For each `(`, the index of its `)`.
fn match_parentheses(lexemes: &[Lexeme], max_depth: usize) -> Result<Vec<usize>, Fault> {
    let mut partners = vec![0; lexemes.len()];
    let mut open = Vec::new();
    for (index, lexeme) in lexemes.iter().enumerate() {
        match (lexeme.kind, lexeme.text) {
            (Kind::Open, _) if open.len() == max_depth => {
                return Err(format!("the template nests deeper than the limit of {max_depth}"));
            }
            (Kind::Open, _) => open.push(index),
            (Kind::Close, _) => {
                partners[open.pop().ok_or("a `)` in the template closes nothing")?] = index
            }
            (Kind::String, [quote @ (b'\'' | b'"'), rest @ ..]) if rest.last() != Some(quote) => {
                return Err("a string in the template is never closed".into());
            }
            _ => {}
        }
    }
    if open.is_empty() { Ok(partners) } else { Err("a `(` in the template is never closed".into()) }
}

struct Builder<'a, 's> {
    study: &'a mut Study<'s>,
    recipe: &'a mut Recipe,
    lexemes: Vec<Lexeme<'a>>,
    partners: Vec<usize>,
    setting: Setting,
    phrase: Phrase,
}

impl Builder<'_, '_> {
    /// Copies a statement's first words, which are no names. Returns the index of what follows them.
    fn write_keywords(&mut self) -> usize {
        if self.setting == Setting::Call {
            self.phrase.push_text(b"call ");
        }
        if !matches!(self.setting, Setting::Statement | Setting::Declaration) {
            return 0;
        }
        let is_second = |lexeme: &Lexeme| {
            let seconds = ["TO", "IF", "DO", "WHILE", "CASE", "SELECT", "PRECISION", "COMPLEX"];
            seconds.iter().any(|word| lexeme.text.eq_ignore_ascii_case(word.as_bytes()))
        };
        let end = match self.lexemes.as_slice() {
            [first, ..] if first.kind != Kind::Word => return 0,
            [_, blank, second, ..] if blank.kind == Kind::Blank && is_second(second) => 3,
            all => all.len().min(1),
        };
        self.lexemes[..end].iter().for_each(|lexeme| self.phrase.push_text(lexeme.text));
        if matches!(self.kind(end), Some(Kind::Slot(_))) {
            self.phrase.push_text(b" ");
        }
        self.lexemes[..end].iter_mut().for_each(|lexeme| lexeme.kind = Kind::Other);
        end
    }

    /// Writes some lexemes, in which a slot that stands alone has the role `alone`. Returns their binding.
    fn write(&mut self, range: Range<usize>, mut alone: Role) -> Binding {
        let mut binding = Binding::Primary;
        let mut at = range.start;
        while at < range.end {
            let Lexeme { kind, text } = self.lexemes[at];
            match kind {
                Kind::Operator(own) => binding = binding.min(own),
                Kind::Comma => alone = alone.next(),
                _ => {}
            }
            at = match kind {
                Kind::Slot(_) | Kind::Word if self.is_pasted(at) => self.write_pasted(at, alone),
                Kind::Slot(slot) => self.write_slot(slot, at, alone),
                Kind::Word => self.write_name(at, alone),
                Kind::Open => self.write_group(at, alone_in_parentheses(alone)),
                _ => {
                    self.phrase.push_verbatim(self.respelled(text));
                    at + 1
                }
            };
        }
        binding
    }

    fn respelled<'t>(&self, text: &'t [u8]) -> &'t [u8] {
        let relation = RELATIONS.iter().find(|(symbol, _)| symbol.as_bytes() == text);
        relation.filter(|_| self.study.form == Form::F77).map_or(text, |(_, it)| it.as_bytes())
    }

    fn write_group(&mut self, open: usize, alone: Role) -> usize {
        let close = self.partners[open];
        self.phrase.push_text(self.lexemes[open].text);
        self.write(open + 1..close, alone);
        self.phrase.push_text(self.lexemes[close].text);
        close + 1
    }

    /// Writes a name or a number that is put together from parts.
    fn write_pasted(&mut self, start: usize, alone: Role) -> usize {
        self.recipe.has_pasted_names = true;
        let mut at = start;
        while self.is_in_name(at) {
            let Lexeme { kind, text } = self.lexemes[at];
            match kind {
                Kind::Word => self.phrase.push_text(&legal_spelling(text, !self.follows_name(at))),
                _ => self.phrase.push_verbatim(text),
            }
            at += 1;
        }
        let is_applied = self.kind(at) == Some(Kind::Open) && alone != Role::Item;
        if is_applied { self.write_group(at, Role::Argument(None)) } else { at }
    }

    fn write_name(&mut self, at: usize, alone: Role) -> usize {
        let text = self.lexemes[at].text;
        let open = self.next(at + 1).filter(|&next| self.kind(next) == Some(Kind::Open));
        if self.study.keeps_names && open.is_none() {
            self.phrase.push_text(text);
            return at + 1;
        }
        let name = self.study.names.intern(text);
        let usage = match (self.setting, open) {
            (Setting::Call, _) if at == 0 => Usage::Subroutine,
            (Setting::Declaration, _) => Usage::Declared,
            (_, None) => Usage::Plain,
            (_, Some(open)) => self.function_usage(at, open),
        };
        let free = FreeName { name, usage };
        let index =
            self.recipe.names.iter().position(|&known| known == free).unwrap_or_else(|| {
                self.recipe.names.push(free);
                self.recipe.names.len() - 1
            });
        let slot = Slot::Argument(self.study.operand_count + index);
        if self.study.keeps_names {
            self.phrase.push_text(text);
        } else if open.is_none() || self.study.arrays.contains(&name) {
            return self.write_slot(slot, at, alone);
        } else {
            self.phrase.push_slot(slot, Role::Pasted);
        }
        let is_pure = usage != Usage::Subroutine && (self.study.keeps_names || is_intrinsic(text));
        open.map_or(at + 1, |open| self.write_group(open, Role::first_argument(name, is_pure)))
    }

    /// What the surroundings of a function's call say of its value.
    fn function_usage(&self, name: usize, open: usize) -> Usage {
        let neighbours = [self.kind_before(name), self.kind_from(self.partners[open] + 1)];
        let tightest = neighbours.iter().filter_map(|kind| match kind {
            Some(Kind::Operator(binding)) => Some(*binding),
            _ => None,
        });
        match (self.setting, neighbours, tightest.max()) {
            (Setting::Value, [None, None], _) => Usage::Value,
            (Setting::Condition, [None, None], _)
            | (.., Some(Binding::Or | Binding::And | Binding::Not)) => Usage::Truth,
            _ => Usage::Applied,
        }
    }

    fn write_slot(&mut self, slot: Slot, at: usize, alone: Role) -> usize {
        let is_number = matches!(slot, Slot::Number(_));
        let (subscripts, end) =
            if is_number { (Vec::new(), at + 1) } else { self.subscripts(at + 1) };
        let (before, after) = (self.kind_before(at), self.kind_from(end));
        let needed = |neighbour, side: fn(Binding) -> Binding| match neighbour {
            Some(Kind::Operator(binding)) => side(binding),
            _ => Binding::Equivalence,
        };
        let needs =
            needed(before, Binding::needed_on_right).max(needed(after, Binding::needed_on_left));
        let role = match (before, after) {
            (_, Some(Kind::Equals)) if !matches!(alone, Role::IntrinsicArgument(_)) => Role::Target,
            (Some(Kind::Operator(_) | Kind::Equals), _) | (_, Some(Kind::Operator(_))) => {
                if alone == Role::Item { alone } else { Role::Operand }
            }
            _ => alone,
        };
        self.phrase.is_alias |= before.is_none() && after.is_none() && !is_number;
        self.phrase.push_hole(Hole { slot, role, needs, subscripts: subscripts.len() });
        for (index, subscript) in subscripts.iter().rev().enumerate() {
            self.phrase.push_text(if index == 0 { b"" } else { b", " });
            self.write(self.next(subscript.start).unwrap_or(end)..subscript.end, Role::Operand);
        }
        if !subscripts.is_empty() {
            self.phrase.push_slot(slot, Role::Closing);
        }
        end
    }

    /// The subscripts that start here, in one pair of parentheses or several, and the index of what follows.
    fn subscripts(&self, mut end: usize) -> (Vec<Range<usize>>, usize) {
        let mut found = Vec::new();
        while let Some(open) = self.next(end).filter(|&next| self.lexemes[next].text == b"(") {
            let (mut start, mut at) = (open + 1, open + 1);
            end = self.partners[open] + 1;
            while at < end {
                match self.lexemes[at].kind {
                    Kind::Open => at = self.partners[at],
                    Kind::Comma | Kind::Close => {
                        found.push(std::mem::replace(&mut start, at + 1)..at)
                    }
                    _ => {}
                }
                at += 1;
            }
        }
        (found, end)
    }

    fn kind(&self, at: usize) -> Option<Kind> {
        self.lexemes.get(at).map(|lexeme| lexeme.kind)
    }

    fn kind_before(&self, at: usize) -> Option<Kind> {
        self.lexemes[..at].iter().map(|lexeme| lexeme.kind).rfind(|&kind| kind != Kind::Blank)
    }

    fn kind_from(&self, at: usize) -> Option<Kind> {
        self.kind(self.next(at)?)
    }

    /// The first lexeme from here on that is not blank.
    fn next(&self, from: usize) -> Option<usize> {
        (from..self.lexemes.len()).find(|&at| self.lexemes[at].kind != Kind::Blank)
    }

    fn is_in_name(&self, at: usize) -> bool {
        matches!(self.kind(at), Some(Kind::Word | Kind::Number | Kind::Slot(_)))
    }

    fn follows_name(&self, at: usize) -> bool {
        at > 0 && self.is_in_name(at - 1)
    }

    fn is_pasted(&self, at: usize) -> bool {
        self.follows_name(at) || self.is_in_name(at + 1)
    }
}

/// Parentheses around an argument make it an expression, but those of a statement such as `READ` do not.
fn alone_in_parentheses(outside: Role) -> Role {
    if outside == Role::Item { outside } else { Role::Operand }
}
