//! The stack of open statements, and what happens when one of them gets its body.

use super::hoists::Prelude;
use super::keyword::Keyword;
use super::shape::Block;
use super::{Parser, swt};
use crate::flow::{Label, Statement, Text};
use crate::source::Origin;

pub struct Frame {
    pub kind: Kind,
    pub at: Origin,
}

pub enum Kind {
    // These wait for one statement.
    If,
    /// Counts the `If`s in the tree that end with it: an `else if` with a prelude nests one in another.
    Else(usize),
    Do,
    While,
    For(Box<Clause>),
    Repeat,
    /// The statement whose label ends a `do 10`.
    Terminal(Label),

    // These wait for something that closes them.
    Group,
    Switch(Box<Cases>),
    /// `if ... then`. `depth` counts the `If`s in the tree that its `end if` closes.
    BlockIf {
        depth: usize,
        has_else: bool,
    },
    LabelledDo(Label),
    /// Fortran that the tree holds as opaque text.
    Native {
        block: Block,
        is_verbatim: bool,
    },
    /// The statements of a template call, which must be whole.
    Hoist,

    Swt(swt::Frame),
}

/// A clause of a `for`.
#[derive(Default)]
pub struct Clause {
    pub text: Text,
    pub at: Origin,
    pub hoists: Vec<Prelude>,
}

#[derive(Default)]
pub struct Cases {
    pub has_begun: bool,
    pub has_default: bool,
    /// The ranges of the cases that are written as literals.
    pub literals: Vec<(i64, i64, Origin)>,
}

impl Kind {
    fn describe_unfinished(&self) -> Option<String> {
        let needs_statement = |word: &str| Some(format!("this `{word}` has no statement"));
        match self {
            Kind::If => needs_statement("if"),
            Kind::Else(_) => needs_statement("else"),
            Kind::Do => needs_statement("do"),
            Kind::While => needs_statement("while"),
            Kind::For(_) => needs_statement("for"),
            Kind::Repeat => needs_statement("repeat"),
            Kind::Terminal(_) => Some("this label has no statement".into()),
            Kind::Group | Kind::Switch(_) => Some("this brace is never closed".into()),
            Kind::BlockIf { .. } => Some("this `if ... then` has no `end if`".into()),
            Kind::LabelledDo(_) => {
                Some("this `do` does not reach its label, within the same braces,".into())
            }
            Kind::Native { block, is_verbatim: false } => {
                Some(format!("this has no `end {}`", block.word()))
            }
            Kind::Native { is_verbatim: true, .. } | Kind::Hoist => None,
            Kind::Swt(frame) => frame.describe_unfinished(),
        }
    }

    pub fn takes_one_statement(&self) -> bool {
        matches!(
            self,
            Kind::If
                | Kind::Else(_)
                | Kind::Do
                | Kind::While
                | Kind::For(_)
                | Kind::Repeat
                | Kind::Terminal(_)
        ) || matches!(self, Kind::Swt(frame) if frame.takes_one_statement())
    }

    pub fn is_loop(&self) -> bool {
        matches!(self, Kind::Do | Kind::While | Kind::For(_) | Kind::Repeat | Kind::LabelledDo(_))
    }
}

impl Parser<'_, '_> {
    #[inline]
    pub(super) fn push_frame(&mut self, kind: Kind, at: Origin) {
        if self.frames.len() == self.sources.limits.nesting {
            self.sources.fatal(at, self.sources.limits.nesting_message());
        }
        self.frames.push(Frame { kind, at });
    }

    #[inline]
    pub(super) fn top(&mut self) -> Option<&mut Kind> {
        self.frames.last_mut().map(|frame| &mut frame.kind)
    }

    #[inline]
    pub(super) fn pop_frame(&mut self) -> Option<Frame> {
        let frame = self.frames.pop()?;
        if frame.kind.is_loop() {
            self.loops.pop();
        }
        Some(frame)
    }

    pub(super) fn open_group(&mut self, length: usize, at: Origin) {
        self.reader.advance(length);
        self.push_frame(Kind::Group, at);
    }

    pub(super) fn close_group(&mut self, length: usize, at: Origin) {
        self.reader.advance(length);
        let is_braced = |kind: &Kind| matches!(kind, Kind::Group | Kind::Switch(_));
        if !self.unwind_to(is_braced, "the closing brace") {
            return self.sources.error(at, "this closing brace has no opening one");
        }
        if let Some(Frame { kind: Kind::Switch(cases), .. }) = self.pop_frame() {
            self.end_switch(*cases);
        }
        self.skip_semicolon();
        self.complete_frames();
    }

    /// Brings the innermost wanted frame to the top, reporting those in the way. False if there is none.
    pub(super) fn unwind_to(&mut self, is_wanted: impl Fn(&Kind) -> bool, closer: &str) -> bool {
        let found = self
            .frames
            .iter()
            .rposition(|frame| is_wanted(&frame.kind) || matches!(frame.kind, Kind::Hoist));
        let Some(place) = found.filter(|&place| is_wanted(&self.frames[place].kind)) else {
            return false;
        };
        self.drop_frames(place + 1, closer);
        true
    }

    /// Reports whatever is still open in this unit or template.
    pub(super) fn abandon_frames(&mut self, closer: &str) {
        let base = self
            .frames
            .iter()
            .rposition(|frame| matches!(frame.kind, Kind::Hoist))
            .map_or(0, |hoist| hoist + 1);
        self.drop_frames(base, closer);
    }

    #[inline]
    fn drop_frames(&mut self, kept: usize, closer: &str) {
        let mut is_reported = false;
        while self.frames.len() > kept {
            let Some(Frame { kind, at }) = self.pop_frame() else { return };
            match kind.describe_unfinished() {
                // Those around the first are unfinished only because it is.
                Some(_) if is_reported || self.broken_heading == Some(at) => is_reported = true,
                Some(fault) => {
                    let place =
                        Some(self.reader.origin()).filter(|_| !closer.starts_with("the end of"));
                    let place = place.map_or(String::new(), |place| {
                        format!(" at {}", self.sources.describe(place))
                    });
                    self.sources.error(at, format!("{fault} before {closer}{place}"));
                    is_reported = true;
                }
                // Conditional compilation may leave `%` lines unbalanced, and they are not ours to judge.
                None => {
                    self.unit.push(Statement::Close(Text::default()), Origin::default());
                    let is_body = self.frames.len() > kept
                        && self.top().is_some_and(|kind| kind.takes_one_statement());
                    if is_body {
                        self.sources.error(
                            at,
                            "this `%` line opens a block, so it cannot be a body by itself",
                        );
                        is_reported = true;
                    }
                }
            }
        }
    }

    /// Ends a simple statement.
    #[inline]
    pub(super) fn complete_statement(&mut self) {
        self.skip_terminator();
        self.complete_frames();
    }

    /// Closes every frame whose one statement has just ended.
    #[inline]
    pub(super) fn complete_frames(&mut self) {
        while self.top().is_some_and(|kind| kind.takes_one_statement()) && self.complete_frame() {}
    }

    /// False if the frame goes on, with an `else`.
    fn complete_frame(&mut self) -> bool {
        if matches!(self.top(), Some(Kind::Repeat)) {
            self.read_until();
        } else if matches!(self.top(), Some(Kind::If)) && self.read_else() {
            return false;
        } else if matches!(self.top(), Some(Kind::Swt(_))) {
            return self.complete_swt_frame();
        }
        match self.pop_frame().map(|frame| frame.kind) {
            Some(Kind::Terminal(label)) => self.end_labelled_dos(label),
            Some(Kind::Else(depth)) => {
                (0..depth).for_each(|_| self.unit.push(Statement::End, Origin::default()))
            }
            Some(Kind::For(step)) => self.end_for(*step),
            _ => self.unit.push(Statement::End, Origin::default()),
        }
        true
    }

    /// The keyword that starts the next statement, past any comments, which are held.
    #[inline]
    pub(super) fn peek_keyword(&mut self, initial: u8) -> Option<(Keyword, usize)> {
        self.skip_gap(true);
        self.reader
            .rest()
            .first()
            .filter(|&&first| first | 0x20 == initial)
            .and_then(|_| self.keyword())
    }
}
