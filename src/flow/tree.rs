//! The statement tree that every front end builds, one program unit at a time.
//!
//! The tree is stored flat, in source order: a construct is its opening statement, its contents, and an
//! [`End`](Statement::End). Nothing recurses over it, so any depth is safe, and its buffers serve unit after unit.
//!
//! ```text
//! for (i = 1; i < n; i += 1) x      Action(i = 1) While(i < n) Action(x) Step Action(i = i + 1) End
//! repeat x until (c)                Loop Action(x) Step If(c) Break End End
//! ```

use std::fmt;
use std::ops::Range;

use crate::source::Origin;

/// Fortran text held by a [`Unit`].
///
/// In code, `\n` is a place where the author broke the line, and `\r` starts a comment that runs to the next `\n`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Text {
    start: u32,
    end: u32,
}

impl Text {
    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    pub fn len(self) -> usize {
        (self.end - self.start) as usize
    }

    pub(super) fn part(self, range: Range<usize>) -> Text {
        Text { start: self.start + range.start as u32, end: self.start + range.end as u32 }
    }
}

/// An open construct, as the target of a `Break` or a `Next`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Construct(pub(super) u32);

/// A statement label. Formatting one gives the text that refers to it, as in `err={label}`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub(super) u32);

impl Label {
    pub const MAX: u32 = 99_999;

    /// The label with this very number, if Fortran allows it.
    pub fn numbered(number: u32) -> Option<Label> {
        (1..=Label::MAX).contains(&number).then_some(Label(number))
    }
}

/// Digits that are chosen when the unit is complete, so that the name they are part of is new: `format!("t{digits}")`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FreshDigits(pub(super) u32);

// Until then, a fresh label or fresh digits stand in text between two NULs, which no source file can hold.
impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0 <= Label::MAX { write!(f, "{}", self.0) } else { write!(f, "\0L{}\0", self.0) }
    }
}

impl fmt::Display for FreshDigits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\0N{}\0", self.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CaseValue {
    /// The integers from `low` to `high`.
    Range {
        low: i64,
        high: i64,
    },
    Expression(Text),
}

/// The values of one `Case`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CaseList {
    start: u32,
    end: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Statement {
    /// A statement that may follow a logical `if`: an assignment, a call, I/O, `return`.
    Action(Text),
    /// A statement that may not: a declaration, `format`, `data`, `entry`.
    Other(Text),
    /// Fortran that indents what follows it: a unit's heading, `type`, `interface`. It may close in a later unit.
    /// Without text, this and `Close` only indent.
    Open(Text),
    /// Fortran that stands level with the last `Open`, such as `contains`.
    Middle(Text),
    /// Fortran that ends the last `Open`, such as `end`.
    Close(Text),
    /// A line that is written as it is, from column 1.
    Verbatim(Text),

    /// A comment on its own line, without its mark.
    Comment(Text),
    /// A comment that belongs at the end of the line before.
    TrailingComment(Text),
    Blank,

    /// Where the unit's [`Section`]s are written. Without it they come first, after any heading.
    Sections,
    /// Labels the next statement.
    Label(Label),
    /// A label that is left out unless something jumps to it.
    OptionalLabel(Label),
    Goto(Label),

    /// Conditions come without their parentheses.
    If(Text),
    ElseIf(Text),
    Else,
    /// Evaluates an integer once, and runs the first `Case` that has its value, or else the `Default`.
    Switch(Text),
    Case(CaseList),
    Default,
    /// Repeats for ever.
    Loop,
    While(Text),
    /// Fortran's counted loop, with its `i = 1, n`.
    Do(Text),
    /// Runs once. It is there to be left by a `Break`.
    Block,
    /// Directly inside a `Loop` or a `While`: what follows ends each pass, and is where `Next` leads.
    Step,
    /// Closes the innermost `If`, `Switch`, `Loop`, `While`, `Do` or `Block`.
    End,
    /// Leaves any enclosing construct.
    Break(Construct),
    /// Ends this pass of an enclosing loop.
    Next(Construct),
}

impl Statement {
    /// The Fortran code that this statement holds.
    pub(super) fn code_mut(&mut self) -> Option<&mut Text> {
        use Statement::*;
        match self {
            Action(text) | Other(text) | Open(text) | Middle(text) | Close(text)
            | Verbatim(text) => Some(text),
            If(text) | ElseIf(text) | Switch(text) | While(text) | Do(text) => Some(text),
            _ => None,
        }
    }

    /// The code or the comment that this statement holds.
    pub fn text_mut(&mut self) -> Option<&mut Text> {
        match self {
            Statement::Comment(text) | Statement::TrailingComment(text) => Some(text),
            _ => self.code_mut(),
        }
    }

    pub fn is_comment(self) -> bool {
        matches!(self, Statement::Comment(_) | Statement::TrailingComment(_) | Statement::Blank)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub statement: Statement,
    pub origin: Origin,
}

/// The parts of a unit that can grow after its code has begun, in the order in which they are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    /// `use` and `implicit`.
    Prologue,
    Declarations,
    Equivalences,
    /// `data` and statement functions.
    Data,
}

/// One scope of labels: a program unit, or its part before `contains`, or one procedure after it.
#[derive(Default)]
pub struct Unit {
    pub(super) nodes: Vec<Node>,
    pub(super) sections: [Vec<Node>; 4],
    pub(super) bytes: Vec<u8>,
    pub(super) case_values: Vec<CaseValue>,
    pub(super) fresh_count: u32,
    /// The global names that this unit defines, so that no library routine is linked in their place.
    pub global_names: Vec<Text>,
    /// Set if the unit may hold integers wider than the default, which a `Switch` must not cut short.
    pub has_wide_integers: bool,
    /// Set if opaque text opens a `do` loop, which an `exit` or `cycle` without a name would go to.
    pub has_opaque_loops: bool,
    /// Set if opaque text opens a scope, inside which the names in a loop's step may mean something else.
    pub has_inner_scopes: bool,
}

impl Unit {
    #[inline]
    pub fn push(&mut self, statement: Statement, origin: Origin) {
        self.nodes.push(Node { statement, origin });
    }

    /// Pushes a statement that an `End` will close.
    pub fn open(&mut self, statement: Statement, origin: Origin) -> Construct {
        self.push(statement, origin);
        Construct(self.nodes.len() as u32 - 1)
    }

    /// Pushes `if (condition) break`.
    pub fn break_if(&mut self, condition: Text, target: Construct, origin: Origin) {
        self.push(Statement::If(condition), origin);
        self.push(Statement::Break(target), origin);
        self.push(Statement::End, origin);
    }

    /// Adds a statement without control flow to one of the sections.
    pub fn declare(&mut self, section: Section, statement: Statement, origin: Origin) {
        self.sections[section as usize].push(Node { statement, origin });
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn nodes_mut(&mut self) -> &mut [Node] {
        &mut self.nodes
    }

    /// Puts the sections before the node at `index`. No construct may have been opened since.
    pub fn place_sections(&mut self, index: usize) {
        self.nodes
            .insert(index, Node { statement: Statement::Sections, origin: Origin::default() });
    }

    /// Puts other statements in place of some nodes, none of which may lie before a construct that is still open.
    /// If a construct's opening is replaced, the last of the new statements is its opening.
    pub fn splice(&mut self, old: Range<usize>, new: &[Statement], origin: Origin) {
        let (start, old_count, new_count) = (old.start, old.len() as u32, new.len() as u32);
        self.nodes.splice(old, new.iter().map(|&statement| Node { statement, origin }));
        for node in &mut self.nodes[start + new.len()..] {
            if let Statement::Break(target) | Statement::Next(target) = &mut node.statement
                && target.0 as usize >= start
            {
                target.0 = target.0 + new_count - old_count;
            }
        }
    }

    /// Appends a copy of some of the unit's own text.
    pub fn repeat_text(&mut self, text: Text) {
        self.bytes.extend_from_within(text.start as usize..text.end as usize);
    }

    pub fn add_text(&mut self, text: impl AsRef<[u8]>) -> Text {
        let start = self.bytes.len();
        self.bytes.extend_from_slice(text.as_ref());
        self.text_since(start)
    }

    /// All the unit's text, for a scanner that appends to it directly and then calls [`Unit::text_since`].
    #[inline]
    pub fn bytes_mut(&mut self) -> &mut Vec<u8> {
        &mut self.bytes
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    #[inline]
    pub fn text_since(&self, start: usize) -> Text {
        self.text_at(start..self.bytes.len())
    }

    /// A range of the unit's bytes, which need not be there yet.
    #[inline]
    pub fn text_at(&self, range: Range<usize>) -> Text {
        Text { start: range.start as u32, end: range.end as u32 }
    }

    #[inline]
    pub fn text(&self, text: Text) -> &[u8] {
        &self.bytes[text.start as usize..text.end as usize]
    }

    /// `text`, and all the unit's bytes after it.
    #[inline]
    pub(super) fn bytes_from(&self, text: Text) -> &[u8] {
        &self.bytes[text.start as usize..]
    }

    /// The text of every statement and case, without the comments between them.
    pub fn code(&self) -> impl Iterator<Item = &[u8]> {
        self.statements().map(|(_, code)| code)
    }

    /// Every statement that holds code, with that code. A case's expression comes as a `Switch`.
    pub fn statements(&self) -> impl Iterator<Item = (Statement, &[u8])> {
        self.statement_texts().map(|(statement, text)| (statement, self.text(text)))
    }

    pub(super) fn statement_texts(&self) -> impl Iterator<Item = (Statement, Text)> {
        let statements = self.sections.iter().flatten().chain(&self.nodes).map(|it| it.statement);
        let cases = self.case_values.iter().filter_map(|value| match value {
            CaseValue::Expression(text) => Some(Statement::Switch(*text)),
            CaseValue::Range { .. } => None,
        });
        statements
            .chain(cases)
            .filter_map(|mut statement| statement.code_mut().copied().map(|text| (statement, text)))
    }

    /// The opposite of a condition.
    pub fn negated(&mut self, condition: Text) -> Text {
        self.add_text(crate::fortran::negate(self.text(condition)))
    }

    pub fn add_cases(&mut self, values: impl IntoIterator<Item = CaseValue>) -> CaseList {
        let start = self.case_values.len() as u32;
        self.case_values.extend(values);
        CaseList { start, end: self.case_values.len() as u32 }
    }

    pub fn cases(&self, list: CaseList) -> &[CaseValue] {
        &self.case_values[list.start as usize..list.end as usize]
    }

    /// A label that will differ from every other in the unit, even from those yet to be read.
    pub fn fresh_label(&mut self) -> Label {
        self.fresh_count += 1;
        Label(Label::MAX + self.fresh_count)
    }

    pub fn fresh_digits(&mut self) -> FreshDigits {
        self.fresh_count += 1;
        FreshDigits(self.fresh_count)
    }

    /// Empties the unit for the next one, keeping its buffers.
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.sections.iter_mut().for_each(Vec::clear);
        self.bytes.clear();
        self.case_values.clear();
        self.global_names.clear();
        self.fresh_count = 0;
        self.has_wide_integers = false;
        self.has_opaque_loops = false;
        self.has_inner_scopes = false;
    }
}
