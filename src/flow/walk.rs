//! Walks a unit in the order in which it is written, and hands each construct to one of the two lowerings.
//!
//! Fixed form has blocks only for `if`. Free form uses labels only for a construct that a `goto` leads into.

use super::fresh::Supply;
use super::plan::{Facts, Plan, repeatable_step};
use super::switch::case_condition;
use super::tree::{Construct, Node, Statement, Text, Unit};
use crate::fortran::{Form, Writer};
use crate::source::Origin;

pub(super) struct Walk<'w, 'a> {
    pub unit: &'w Unit,
    pub plan: &'w Plan,
    pub supply: &'w mut Supply,
    pub writer: &'w mut Writer<'a>,
    pub form: Form,
    /// The open constructs, outermost first.
    pub frames: Vec<Frame>,
}

/// An open construct. Each lowering fills in its own fields as it needs them.
#[derive(Default)]
pub(super) struct Frame {
    pub node: usize,
    pub facts: Facts,
    pub uses_labels: bool,
    pub arms: usize,
    /// The `Default` that was passed over, to be written after the cases.
    late_default: Option<usize>,
    /// The `End` to return to from there.
    resume_at: Option<usize>,

    pub name: Option<String>,
    pub body_name: Option<String>,

    pub top_label: Option<u32>,
    /// The next arm, or the end of this pass.
    pub next_label: Option<u32>,
    pub end_label: Option<u32>,
}

pub fn write_unit(unit: &Unit, plan: &Plan, supply: &mut Supply, writer: &mut Writer) {
    let form = writer.form();
    let mut walk = Walk { unit, plan, supply, writer, form, frames: Vec::new() };
    let sections_at = place_of_sections(unit);
    let mut index = 0;
    loop {
        if Some(index) == sections_at {
            unit.sections.iter().flatten().for_each(|node| walk.write_simple(node));
        }
        if index == unit.nodes.len() {
            return walk.writer.spend_label();
        }
        index = walk.write_node(index);
    }
}

fn place_of_sections(unit: &Unit) -> Option<usize> {
    if unit.sections.iter().all(Vec::is_empty) {
        return None;
    }
    let position = |is_wanted: fn(Statement) -> bool| {
        unit.nodes.iter().position(|node| is_wanted(node.statement))
    };
    let first = position(|statement| !statement.is_comment());
    let after_heading = first.map(|first| {
        first + usize::from(matches!(unit.nodes[first].statement, Statement::Open(_)))
    });
    position(|statement| statement == Statement::Sections)
        .or(after_heading)
        .or(Some(unit.nodes.len()))
}

impl<'w> Walk<'w, '_> {
    /// Writes the node at `index`, and returns the index of the next one to write.
    #[inline(always)]
    fn write_node(&mut self, index: usize) -> usize {
        use Statement::*;
        let node @ &Node { statement, origin } = &self.unit.nodes[index];
        match statement {
            Action(text) | Other(text) => self.write_text(text, origin),
            If(condition) => {
                if let Some(next) = self.write_logical_if(index, self.unit.text(condition)) {
                    return next;
                }
                self.open(index, false);
                self.begin_arm(Some(self.unit.text(condition)), origin);
            }
            ElseIf(condition) => self.begin_arm(Some(self.unit.text(condition)), origin),
            Else => self.begin_arm(None, origin),
            Switch(value) => self.begin_switch(index, self.unit.text(value)),
            Case(_) | Default => return self.begin_case(index),
            Loop | While(_) | Do(_) | Block => {
                self.open(index, self.form == Form::F77);
                if self.top().uses_labels {
                    self.begin_loop_with_labels(node)
                } else {
                    self.begin_block_loop(node)
                }
            }
            Step if self.top().uses_labels => self.place_next_label(),
            Step => self.end_body_block(),
            End => return self.end_construct(index),
            Goto(_) | Break(_) | Next(_) => self.write_jump(node, None),
            _ => self.write_simple(node),
        }
        index + 1
    }

    #[inline(always)]
    fn write_text(&mut self, text: Text, origin: Origin) {
        self.writer.statement_at(self.unit.bytes_from(text), text.len(), origin);
    }

    #[inline]
    pub(super) fn write_simple(&mut self, &Node { statement, origin }: &Node) {
        use Statement::*;
        let (unit, writer) = (self.unit, &mut *self.writer);
        match statement {
            Action(text) | Other(text) => self.write_text(text, origin),
            Open(text) if text.is_empty() => writer.indent(),
            Close(text) if text.is_empty() => writer.outdent(),
            Open(text) => self.write_opening(&[unit.text(text)], origin),
            Middle(text) => self.write_middle(&[unit.text(text)], origin),
            Close(text) => {
                writer.outdent();
                writer.statement(&[unit.text(text)], origin);
            }
            Verbatim(line) => writer.verbatim(unit.text(line), origin),
            Comment(text) => writer.comment(unit.text(text)),
            TrailingComment(text) => writer.trailing_comment(unit.text(text)),
            Blank => writer.blank_line(),
            OptionalLabel(label)
                if self
                    .plan
                    .targets
                    .as_ref()
                    .is_some_and(|targets| !targets.contains(&label.0)) => {}
            Label(label) | OptionalLabel(label) => writer.label(label.0),
            _ => {}
        }
    }

    #[inline(always)]
    pub(super) fn write_opening(&mut self, parts: &[&[u8]], origin: Origin) {
        self.writer.statement(parts, origin);
        self.writer.indent();
    }

    pub(super) fn write_middle(&mut self, parts: &[&[u8]], origin: Origin) {
        self.write_closing(parts, origin);
        self.writer.indent();
    }

    #[inline(always)]
    pub(super) fn write_closing(&mut self, parts: &[&[u8]], origin: Origin) {
        self.writer.spend_label();
        self.writer.outdent();
        self.writer.statement(parts, origin);
    }

    pub(super) fn top(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("front ends close only what they have opened")
    }

    fn open(&mut self, node: usize, prefers_labels: bool) {
        let facts = self.plan.facts[node];
        let is_block_do =
            self.form == Form::F90 && matches!(self.unit.nodes[node].statement, Statement::Do(_));
        let uses_labels = prefers_labels || (facts.has(Facts::ENTERED) && !is_block_do);
        self.frames.push(Frame { node, facts, uses_labels, ..Frame::default() });
    }

    /// Writes an `If` that holds one statement, on its own source line, as one statement.
    fn write_logical_if(&mut self, index: usize, condition: &[u8]) -> Option<usize> {
        let [test, body, after, rest @ ..] = &self.unit.nodes[index..] else { return None };
        let has_comment = matches!(after.statement, Statement::TrailingComment(_));
        let end = if has_comment { rest.first()? } else { after };
        if end.statement != Statement::End || test.origin.line != body.origin.line {
            return None;
        }
        match body.statement {
            Statement::Action(text)
                if self.form == Form::F77
                    || self.writer.fits(condition.len() + self.unit.text(text).len() + 6) =>
            {
                self.writer
                    .statement(&[b"if (", condition, b") ", self.unit.text(text)], test.origin);
            }
            Statement::Break(target) if target.0 as usize == index => return None,
            Statement::Next(target) if self.step_to_repeat(target).is_some() => return None,
            Statement::Goto(_) | Statement::Break(_) | Statement::Next(_) => {
                self.write_jump(body, Some(condition))
            }
            _ => return None,
        }
        self.write_simple(after);
        Some(index + 3 + usize::from(has_comment))
    }

    /// Begins an arm that runs if `condition` holds and no earlier arm ran.
    fn begin_arm(&mut self, condition: Option<&[u8]>, origin: Origin) {
        if self.top().uses_labels {
            self.begin_arm_with_labels(condition, origin)
        } else {
            self.begin_block_arm(condition, origin)
        }
        self.top().arms += 1;
    }

    fn begin_switch(&mut self, index: usize, value: &[u8]) {
        let origin = self.unit.nodes[index].origin;
        self.open(index, false);
        if self.top().facts.has(Facts::SELECT) {
            self.begin_select(value, origin);
        } else if let Some(&selector) = self.plan.selectors.get(&index) {
            self.writer.statement(&[self.unit.text(selector), b" = ", value], origin);
        } else {
            self.writer.end_statement_line();
        }
    }

    fn begin_case(&mut self, index: usize) -> usize {
        let (unit, plan, node) = (self.unit, self.plan, &self.unit.nodes[index]);
        let frame = self.top();
        if frame.facts.has(Facts::SELECT) {
            self.begin_select_case(node);
            return index + 1;
        } else if let Some(end) = frame.resume_at {
            return end;
        }
        let switch = frame.node;
        match (node.statement, unit.nodes[switch].statement) {
            (Statement::Case(list), Statement::Switch(value)) => {
                let selector = unit.text(plan.selectors.get(&switch).copied().unwrap_or(value));
                self.begin_arm(
                    Some(&case_condition(unit, selector, unit.cases(list), self.form)),
                    node.origin,
                );
                index + 1
            }
            _ => {
                frame.late_default = Some(index);
                let arms =
                    &plan.switches[plan.switches.partition_point(|(start, _)| *start < switch)].1;
                arms[arms.partition_point(|&arm| arm <= index)]
            }
        }
    }

    fn end_construct(&mut self, index: usize) -> usize {
        if let Some(default) = self.top().late_default.take() {
            self.top().resume_at = Some(index);
            self.begin_arm(None, self.unit.nodes[default].origin);
            return default + 1;
        }
        let (unit, frame) = (self.unit, self.top());
        let opening = unit.nodes[frame.node].statement;
        if frame.uses_labels {
            self.end_with_labels(opening)
        } else {
            self.end_block(opening, unit.nodes[index].origin)
        }
        if let Some(label) = self.frames.pop().and_then(|frame| frame.end_label) {
            self.place_label(label);
        }
        index + 1
    }

    fn frame_of(&self, target: Construct) -> usize {
        self.frames.partition_point(|frame| frame.node < target.0 as usize)
    }

    /// What a `Next` must do before its `cycle`.
    fn step_to_repeat(&self, target: Construct) -> Option<&'w [Node]> {
        let frame = &self.frames[self.frame_of(target)];
        let step = *self
            .plan
            .steps
            .get(&frame.node)
            .filter(|_| !frame.uses_labels && !frame.facts.has(Facts::WRAPPED))?;
        repeatable_step(&self.unit.nodes[step + 1..])
    }

    fn write_jump(&mut self, node: &Node, condition: Option<&[u8]>) {
        let (target, is_next) = match node.statement {
            Statement::Goto(label) => return self.write_goto(label.0, condition, node.origin),
            Statement::Next(target) => (target, true),
            Statement::Break(target) => (target, false),
            _ => return,
        };
        match self.step_to_repeat(target).filter(|_| is_next) {
            Some([test, leave, _]) => {
                if let Statement::If(until) = test.statement {
                    self.write_jump(leave, Some(self.unit.text(until)));
                }
            }
            Some([step]) => self.write_simple(step),
            _ => {}
        }
        let place = self.frame_of(target);
        if self.frames[place].uses_labels || self.form == Form::F77 {
            let label = self.exit_label(place, is_next);
            self.write_goto(label, condition, node.origin);
        } else {
            self.write_exit(place, is_next, condition, node.origin);
        }
    }

    /// Writes `action`, under a logical `if` when there is a condition.
    pub(super) fn write_guarded(
        &mut self,
        condition: Option<&[u8]>,
        action: [&[u8]; 2],
        origin: Origin,
    ) {
        match condition {
            Some(condition) => {
                self.writer.statement(&[b"if (", condition, b") ", action[0], action[1]], origin)
            }
            None => self.writer.statement(&action, origin),
        }
    }
}
