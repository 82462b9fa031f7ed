//! The lowering to blocks: `if`, `do`, `select case`, `exit` and `cycle`. It adds no label and no `goto`.

use super::plan::Facts;
use super::switch::case_list;
use super::tree::{Node, Statement};
use super::walk::Walk;
use crate::source::Origin;

/// Opens a construct that runs once. `block` would say so better, but gfortran makes an implicitly typed variable
/// local to the first `block` that mentions it, and the program then computes something else.
const ONCE: [&[u8]; 3] = [b"if (", b".true.", b") then"];

impl Walk<'_, '_> {
    pub(super) fn begin_block_arm(&mut self, condition: Option<&[u8]>, origin: Origin) {
        match (condition, self.top().arms) {
            (Some(condition), 0) => {
                self.begin_named("choice", [b"if (", condition, b") then"], origin)
            }
            (Some(condition), _) => {
                self.write_middle(&[b"else if (", condition, b") then"], origin)
            }
            // A `Switch` with nothing but its `Default`.
            (None, 0) => self.begin_named("choice", ONCE, origin),
            (None, _) => self.write_middle(&[b"else"], origin),
        }
    }

    pub(super) fn begin_select(&mut self, value: &[u8], origin: Origin) {
        self.begin_named("choice", [b"select case (", value, b")"], origin);
    }

    pub(super) fn begin_select_case(&mut self, &Node { statement, origin }: &Node) {
        match statement {
            Statement::Case(list) => {
                self.write_middle(&[b"case (", &case_list(self.unit.cases(list)), b")"], origin)
            }
            _ => self.write_middle(&[b"case default"], origin),
        }
    }

    pub(super) fn begin_block_loop(&mut self, &Node { statement, origin }: &Node) {
        match statement {
            Statement::While(condition) => {
                self.begin_named("loop", [b"do while (", self.unit.text(condition), b")"], origin)
            }
            Statement::Do(limits) => {
                self.begin_named("loop", [b"do ", self.unit.text(limits), b""], origin)
            }
            Statement::Loop => self.begin_named("loop", [b"do", b"", b""], origin),
            _ => self.begin_named("group", ONCE, origin),
        }
        if self.top().facts.has(Facts::WRAPPED) {
            let name = self.supply.construct_name("pass", self.unit);
            self.write_opening(&[name.as_bytes(), b": ", &ONCE.concat()], Origin::default());
            self.top().body_name = Some(name);
        }
    }

    #[inline(always)]
    fn begin_named(&mut self, stem: &str, parts: [&[u8]; 3], origin: Origin) {
        if self.top().facts.has(Facts::NAMED) {
            self.begin_with_name(stem, parts, origin)
        } else {
            self.write_opening(&parts, origin)
        }
    }

    #[inline(never)]
    fn begin_with_name(&mut self, stem: &str, [a, b, c]: [&[u8]; 3], origin: Origin) {
        let name = self.supply.construct_name(stem, self.unit);
        self.write_opening(&[name.as_bytes(), b": ", a, b, c], origin);
        self.top().name = Some(name);
    }

    /// Ends the block that a `Next` leaves to reach the loop's step.
    pub(super) fn end_body_block(&mut self) {
        if let Some(name) = self.top().body_name.take() {
            self.write_closing(&[b"end if ", name.as_bytes()], Origin::default());
        }
    }

    pub(super) fn end_block(&mut self, opening: Statement, origin: Origin) {
        let frame = self.top();
        let keywords: &[u8] = match opening {
            Statement::Switch(_) if frame.facts.has(Facts::SELECT) => b"end select",
            Statement::Switch(_) if frame.arms == 0 => return,
            Statement::If(_) | Statement::Switch(_) | Statement::Block => b"end if",
            _ => b"end do",
        };
        match frame.name.take() {
            Some(name) => self.write_closing(&[keywords, b" ", name.as_bytes()], origin),
            None => self.write_closing(&[keywords], origin),
        }
    }

    pub(super) fn write_exit(
        &mut self,
        place: usize,
        is_next: bool,
        condition: Option<&[u8]>,
        origin: Origin,
    ) {
        let frame = &self.frames[place];
        let (keyword, name): (&[u8], _) = match &frame.body_name {
            Some(body) if is_next => (b"exit", Some(body)),
            _ => (if is_next { b"cycle" } else { b"exit" }, frame.name.as_ref()),
        };
        let name = name.map_or(String::new(), |name| format!(" {name}"));
        self.write_guarded(condition, [keyword, name.as_bytes()], origin);
    }
}
