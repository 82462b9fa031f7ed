//! Surveys a unit for what must be known about each construct before its first line is written.

use foldhash::{HashMap, HashSet};

use super::tree::{Node, Statement, Text, Unit};
use crate::fortran::{Form, for_each_jump, words};
use crate::source::Sources;

/// A set of facts about the construct that a node opens.
#[derive(Clone, Copy, Default)]
pub struct Facts(u8);

impl Facts {
    /// An `exit` or a `cycle` must name it.
    pub const NAMED: Facts = Facts(1);
    /// Its `Next` must leave a construct round its body, because its step cannot be repeated in place.
    pub const WRAPPED: Facts = Facts(2);
    /// A `goto` leads into it.
    pub const ENTERED: Facts = Facts(4);
    /// It is a `Switch` that can be a `select case`.
    pub const SELECT: Facts = Facts(8);

    pub fn has(self, fact: Facts) -> bool {
        self.0 & fact.0 != 0
    }

    pub fn add(&mut self, fact: Facts) {
        self.0 |= fact.0;
    }
}

/// Constructs are known here by the index of their opening node.
#[derive(Default)]
pub struct Plan {
    pub facts: Vec<Facts>,
    /// The `Step` of each loop that has both one and a `Next`.
    pub steps: HashMap<usize, usize>,
    /// The arms of each `Switch`, and last its `End`.
    pub switches: Vec<(usize, Vec<usize>)>,
    /// The variable that holds a `Switch`'s value, where one is needed.
    pub selectors: HashMap<usize, Text>,
    /// The labels that something jumps to, or `None` if that cannot be told.
    pub targets: Option<HashSet<u32>>,
    open: Vec<Open>,
}

#[derive(Clone, Copy, Default)]
struct Open {
    node: usize,
    /// The innermost loop, which may be this construct.
    innermost_loop: Option<usize>,
    /// Its place in `switches`.
    switch: usize,
    has_near_next: bool,
    has_far_next: bool,
}

impl Plan {
    pub fn survey_constructs(&mut self, unit: &Unit, form: Form) {
        self.facts.clear();
        self.facts.resize(unit.nodes.len(), Facts::default());
        self.steps.clear();
        self.switches.clear();
        self.selectors.clear();
        self.open.clear();
        use Statement::{Break, Next, Switch};
        // Searching for a rare statement costs far less than telling all the others apart.
        let is_needed = match form {
            Form::F77 => holds(unit, |it| matches!(it, Switch(_))),
            _ => holds(unit, |it| matches!(it, Switch(_) | Break(_) | Next(_))),
        };
        if is_needed {
            self.survey_nodes(unit, form);
        }
    }

    fn survey_nodes(&mut self, unit: &Unit, form: Form) {
        for (index, node) in unit.nodes.iter().enumerate() {
            let top = self.open.last().copied().unwrap_or_default();
            let opened = Open {
                node: index,
                innermost_loop: top.innermost_loop,
                switch: usize::MAX,
                ..Open::default()
            };
            match node.statement {
                Statement::If(_) | Statement::Block => self.open.push(opened),
                Statement::Loop | Statement::While(_) | Statement::Do(_) => {
                    self.open.push(Open { innermost_loop: Some(index), ..opened })
                }
                Statement::Switch(_) => {
                    self.open.push(Open { switch: self.switches.len(), ..opened });
                    self.switches.push((index, Vec::new()));
                }
                Statement::Case(_) | Statement::Default => self.note_arm(top, index),
                Statement::Step if top.has_near_next || top.has_far_next => {
                    self.note_step(top, index, unit)
                }
                Statement::End => self.close(index),
                Statement::Break(target) | Statement::Next(target) if form == Form::F90 => {
                    let is_near =
                        top.innermost_loop == Some(target.0 as usize) && !unit.has_opaque_loops;
                    self.note_exit(
                        target.0 as usize,
                        is_near,
                        matches!(node.statement, Statement::Next(_)),
                    );
                }
                _ => {}
            }
        }
    }

    fn note_arm(&mut self, top: Open, index: usize) {
        if let Some((_, arms)) = self.switches.get_mut(top.switch) {
            arms.push(index);
        }
    }

    fn note_exit(&mut self, target: usize, is_near: bool, is_next: bool) {
        match self.open.binary_search_by_key(&target, |open| open.node) {
            Ok(place) if is_next && is_near => self.open[place].has_near_next = true,
            Ok(place) if is_next => self.open[place].has_far_next = true,
            _ if !is_near => self.facts[target].add(Facts::NAMED),
            _ => {}
        }
    }

    fn note_step(&mut self, top: Open, index: usize, unit: &Unit) {
        self.steps.insert(top.node, index);
        let body = &unit.nodes[top.node..index];
        let is_barred = |step: &[Node]| {
            unit.has_inner_scopes
                || top.has_far_next && (unit.has_opaque_loops || sets_do_variable(step, body, unit))
        };
        if repeatable_step(&unit.nodes[index + 1..]).is_none_or(is_barred) {
            self.facts[top.node].add(Facts::WRAPPED);
        }
    }

    fn close(&mut self, index: usize) {
        let Some(closed) = self.open.pop() else { return };
        self.note_arm(closed, index);
        if closed.has_far_next && !self.facts[closed.node].has(Facts::WRAPPED) {
            self.facts[closed.node].add(Facts::NAMED);
        }
    }

    /// Finds the constructs that a jump leads into, which Fortran's blocks do not allow.
    pub fn survey_jumps(&mut self, unit: &Unit, form: Form, sources: &Sources) {
        if !holds(unit, |it| matches!(it, Statement::Label(_) | Statement::OptionalLabel(_))) {
            return;
        }
        let jumps = jump_spans(unit);
        let is_opaque = holds(unit, |it| matches!(it, Statement::Verbatim(_)));
        self.targets = (!is_opaque).then(|| jumps.keys().copied().collect());
        // For each open arm: its construct, its start, and the span of the jumps to labels within it.
        let mut arms: Vec<(usize, usize, Span)> = Vec::new();
        let mut warned = HashSet::default();
        for (index, node) in unit.nodes.iter().enumerate() {
            use Statement::*;
            let reach = match node.statement {
                Label(label) | OptionalLabel(label) => {
                    jumps.get(&label.0).copied().unwrap_or(Span::EMPTY)
                }
                If(_) | Switch(_) | Loop | While(_) | Do(_) | Block => {
                    arms.push((index, index, Span::EMPTY));
                    continue;
                }
                ElseIf(_) | Else | Case(_) | Default | End => {
                    let Some((construct, start, reach)) = arms.pop() else { continue };
                    if let Some(jump) = reach.outside(start, index) {
                        self.facts[construct].add(Facts::ENTERED);
                        entry_warning(unit.nodes[construct].statement, form)
                            .filter(|_| {
                                !unit.nodes[jump].origin.is_nowhere() && warned.insert(jump)
                            })
                            .into_iter()
                            .for_each(|message| sources.warning(unit.nodes[jump].origin, message));
                    }
                    arms.last_mut().into_iter().for_each(|outer| outer.2.widen(reach));
                    arms.extend((node.statement != End).then_some((construct, index, Span::EMPTY)));
                    continue;
                }
                _ => continue,
            };
            arms.last_mut().into_iter().for_each(|arm| arm.2.widen(reach));
        }
    }
}

fn holds(unit: &Unit, is_wanted: impl Fn(Statement) -> bool) -> bool {
    unit.nodes.iter().any(|node| is_wanted(node.statement))
}

fn entry_warning(construct: Statement, form: Form) -> Option<&'static str> {
    match (construct, form) {
        (Statement::Do(_), _) => Some("this jumps into a `do` loop, which Fortran forbids"),
        (_, Form::F90) => Some("this jumps into a block, which is therefore written with labels"),
        _ => None,
    }
}

/// The nodes of a step that is short enough to write again at each `Next`: one statement, or one test for the end.
pub fn repeatable_step(after_step: &[Node]) -> Option<&[Node]> {
    use Statement::*;
    let length = match after_step.iter().take(3).map(|node| node.statement).collect::<Vec<_>>()[..]
    {
        [Action(_), ..] => 1,
        [If(_), Break(_), End] => 3,
        _ => 0,
    };
    let next = after_step[length..].iter().find(|node| !node.statement.is_comment())?;
    (next.statement == End).then_some(&after_step[..length])
}

/// Whether a step starts with the variable of a `do` in the body, which nothing inside that `do` may assign.
fn sets_do_variable(step: &[Node], body: &[Node], unit: &Unit) -> bool {
    let first_word = |text| words(unit.text(text)).next().unwrap_or_default();
    let [Node { statement: Statement::Action(step), .. }] = *step else { return false };
    let is_clash = |limits| first_word(limits).eq_ignore_ascii_case(first_word(step));
    body.iter().any(|node| matches!(node.statement, Statement::Do(limits) if is_clash(limits)))
}

/// The first and the last of some nodes.
#[derive(Clone, Copy)]
struct Span(usize, usize);

impl Span {
    const EMPTY: Span = Span(usize::MAX, 0);

    fn widen(&mut self, other: Span) {
        *self = Span(self.0.min(other.0), self.1.max(other.1));
    }

    fn outside(self, start: usize, end: usize) -> Option<usize> {
        (self.0 < start).then_some(self.0).or((self.1 > end).then_some(self.1))
    }
}

/// For each label, where the jumps to it are.
fn jump_spans(unit: &Unit) -> HashMap<u32, Span> {
    let mut spans = HashMap::default();
    for (index, node) in unit.nodes.iter().enumerate() {
        let mut add = |label| spans.entry(label).or_insert(Span::EMPTY).widen(Span(index, index));
        match node.statement {
            Statement::Goto(label) => add(label.0),
            Statement::Action(text) | Statement::Other(text) => {
                for_each_jump(unit.text(text), &mut add)
            }
            Statement::Verbatim(line) => {
                for_each_jump(unit.text(line).get(6..).unwrap_or_default(), &mut add)
            }
            _ => {}
        }
    }
    spans
}
