//! Labels and gotos, and the constructs that `break` and `next` count.

use foldhash::HashMap;

use super::select::Cases;
use super::{Checked, Checker};
use crate::efl::syntax::{self, Located, Reach, Target};
use crate::efl::token::Keyword;
use crate::efl::typed::{Action, Arm, Label, Select, Statement};
use crate::source::Origin;

/// A loop or `select` around the statement being checked.
struct Construct {
    kind: Keyword,
    cases: Option<Cases>,
    /// Set while the iteration statement of a `for` is checked.
    is_stepping: bool,
    outer_do: Option<usize>,
}

/// Where a label or a goto stands.
#[derive(Clone, Copy, Default)]
struct Position {
    block: usize,
    innermost_do: Option<usize>,
}

/// One serves procedure after procedure.
#[derive(Default)]
pub struct Flow {
    constructs: Vec<Construct>,
    here: Position,
    /// The block around each block but the procedure's own, which is block 0.
    parents: Vec<usize>,
    /// For each `do`, the gotos inside it.
    do_loops: Vec<std::ops::Range<usize>>,
    gotos: Vec<(Located<syntax::Label>, Position)>,
    label_positions: Vec<Position>,
    by_block: HashMap<(syntax::Label, usize), usize>,
    /// Absent if several blocks have a label of that name.
    by_name: HashMap<syntax::Label, Option<usize>>,
}

impl Flow {
    /// Between procedures no construct or block is open.
    pub(super) fn clear(&mut self) {
        self.parents.clear();
        self.do_loops.clear();
        self.gotos.clear();
        self.label_positions.clear();
        // Emptying a map takes time for all the room that it has ever had.
        if !self.by_block.is_empty() {
            (self.by_block, self.by_name) = Default::default();
        }
    }

    pub(super) fn enter_block(&mut self) -> usize {
        self.parents.push(self.here.block);
        std::mem::replace(&mut self.here.block, self.parents.len())
    }

    pub(super) fn leave_block(&mut self, outer: usize) {
        self.here.block = outer;
    }

    pub(super) fn enter(&mut self, kind: Keyword, cases: Option<Cases>) {
        self.constructs.push(Construct {
            kind,
            cases,
            is_stepping: false,
            outer_do: self.here.innermost_do,
        });
        if kind == Keyword::Do {
            self.here.innermost_do = Some(self.do_loops.len());
            self.do_loops.push(self.gotos.len()..self.gotos.len());
        }
    }

    pub(super) fn leave(&mut self) -> Option<Cases> {
        let construct = self.constructs.pop()?;
        if let (Keyword::Do, Some(own)) = (construct.kind, self.here.innermost_do) {
            self.do_loops[own].end = self.gotos.len();
        }
        self.here.innermost_do = construct.outer_do;
        construct.cases
    }

    pub(super) fn set_stepping(&mut self, is_stepping: bool) {
        self.constructs.last_mut().into_iter().for_each(|last| last.is_stepping = is_stepping);
    }

    /// The innermost `select`, with its number among the constructs.
    pub(super) fn select(&mut self) -> Option<(usize, &mut Cases)> {
        self.constructs
            .iter_mut()
            .enumerate()
            .rev()
            .find_map(|(at, one)| Some((at, one.cases.as_mut()?)))
    }

    /// The label of the nearest enclosing block that has one of this name, or else the only one in the procedure.
    fn find(&self, label: syntax::Label, from: usize) -> Result<usize, &'static str> {
        let mut blocks = std::iter::successors(Some(from), |block| {
            self.parents.get(block.checked_sub(1)?).copied()
        });
        match self.by_name.get(&label) {
            None => Err("is not defined"),
            Some(&Some(only)) => Ok(only),
            Some(None) => blocks
                .find_map(|block| self.by_block.get(&(label, block)).copied())
                .ok_or("is defined in several blocks, and this is in none of them"),
        }
    }
}

impl<'a> Checker<'_, 'a> {
    pub(super) fn define_label(&mut self, label: syntax::Label, at: Origin) -> Checked<Action<'a>> {
        if label == syntax::Label::Numbered(0) {
            return Err(self.fail(at, "a label must be positive"));
        }
        let (flow, index) = (&mut self.flow, self.procedure.labels.len());
        if *flow.by_block.entry((label, flow.here.block)).or_insert(index) != index {
            return Err(
                self.fail(at, format!("the label {} is already defined", self.show_label(label)))
            );
        }
        let is_first = flow
            .by_name
            .entry(label)
            .and_modify(|only| *only = None)
            .or_insert(Some(index))
            .is_some();
        flow.label_positions.push(flow.here);
        let number = match label {
            syntax::Label::Numbered(number) if is_first => Some(number),
            _ => None,
        };
        self.procedure.labels.push(Label { number, is_used: false });
        Ok(Action::Label(index))
    }

    fn show_label(&self, label: syntax::Label) -> String {
        match label {
            syntax::Label::Named(name) => format!("`{}`", self.show(name)),
            syntax::Label::Numbered(number) => number.to_string(),
        }
    }

    pub(super) fn goto(&mut self, target: Located<Target<'_>>) -> Checked<Action<'a>> {
        match target.it {
            Target::Label(it) => {
                self.flow.gotos.push((Located { it, origin: target.origin }, self.flow.here));
                Ok(Action::Goto(self.flow.gotos.len() - 1))
            }
            Target::Case(value) => self.goto_case(Some(value), target.origin),
            Target::Default => self.goto_case(None, target.origin),
        }
    }

    pub(super) fn computed_goto(
        &mut self,
        targets: &[Located<Target<'_>>],
        index: &syntax::Expression<'_>,
        origin: Origin,
    ) -> Checked<Action<'a>> {
        let mut arms = Vec::new();
        for (number, &target) in (1..).zip(targets) {
            let body = self.build.list(&[Statement { action: self.goto(target)?, origin }]);
            arms.push(Arm { test: self.build.list(&[number]), body, origin });
        }
        let selector = self.integer(index, "the index of a computed goto")?;
        let select = Select {
            selector,
            arms: self.build.list(&arms),
            is_reselected: false,
            is_counted: false,
        };
        Ok(Action::Select(self.build.0.alloc(select)))
    }

    pub(super) fn resolve_jumps(&mut self) {
        for (index, &(label, from)) in self.flow.gotos.iter().enumerate() {
            let is_reachable = |to: usize| {
                let around = self.flow.label_positions[to].innermost_do;
                around.is_none_or(|around| self.flow.do_loops[around].contains(&index))
            };
            let found = self.flow.find(label.it, from.block).and_then(|to| {
                is_reachable(to)
                    .then_some(to)
                    .ok_or("is inside a `do` loop, which cannot be entered by a goto")
            });
            match found {
                Ok(to) => {
                    self.procedure.labels[to].is_used = true;
                    self.procedure.jumps.push(to);
                }
                Err(fault) => {
                    _ = self.fail(
                        label.origin,
                        format!("the label {} {fault}", self.show_label(label.it)),
                    )
                }
            }
        }
    }

    /// The number of the construct that a `break` or `next` means.
    pub(super) fn reach(&self, reach: Reach, word: Keyword, at: Origin) -> Checked<usize> {
        let is_counted = |construct: &Construct| {
            reach.kind.is_none_or(|kind| kind == construct.kind)
                && (word == Keyword::Break || construct.kind != Keyword::Select)
        };
        let mut counted =
            self.flow.constructs.iter().enumerate().rev().filter(|(_, one)| is_counted(one));
        let fault = match (reach.count as usize).checked_sub(1).and_then(|inner| counted.nth(inner))
        {
            Some((_, found)) if found.is_stepping && word == Keyword::Next => {
                "cannot restart the iteration statement of its own loop".into()
            }
            Some((number, _)) => return Ok(number),
            None if reach.count == 0 => "needs a positive count".into(),
            None if word == Keyword::Next && reach.kind == Some(Keyword::Select) => {
                "applies only to loops".into()
            }
            None => {
                let kind = match reach.kind {
                    Some(kind) => format!("`{}`", kind.word()),
                    None => if word == Keyword::Next { "loop" } else { "loop or `select`" }.into(),
                };
                match reach.count {
                    1 => format!("is not inside any {kind}"),
                    count => format!("needs {count} levels of {kind} around it"),
                }
            }
        };
        Err(self.fail(at, format!("this `{}` {fault}", word.word())))
    }
}
