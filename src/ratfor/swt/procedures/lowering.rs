//! Chooses how a unit's procedures are written, and holds what the two ways share.

use super::graph::CallGraph;
use super::survey::Survey;
use super::{Procedure, Procedures, Recursion};
use crate::flow::{Node, Statement};
use crate::fortran::Form;
use crate::ratfor::Parser;
use crate::ratfor::swt::literals::fortran_string;
use crate::source::Origin;

impl Parser<'_, '_> {
    /// Fills in the bodies' ends and the calls. Returns the order of the nodes, if that changes.
    pub(in crate::ratfor::swt) fn lower_procedures(&mut self) -> Option<Vec<usize>> {
        let procedures = std::mem::take(&mut self.swt.unit.procedures);
        (!procedures.all.is_empty()).then_some(())?;
        let graph = CallGraph::of(&procedures);
        let mut opening = vec![Statement::Sections];
        for (index, Procedure { name, at, recursion, .. }) in procedures.all.iter().enumerate() {
            if let Some(Recursion { counter, .. }) = recursion {
                opening.push(self.assignment(counter, "0"));
            } else if graph.is_in_cycle(index) {
                let doubt = format!("`{}` can call itself, but is not `recursive`", name.spelling);
                self.sources.warning(*at, doubt);
            }
        }
        let may_contain = self.form == Form::F90 && !procedures.must_be_inline;
        let survey = may_contain.then(|| Survey::of(&self.unit, &procedures)).flatten();
        let order = survey.map(|it| self.write_contained(&procedures, &it, &graph, &mut opening));
        if order.is_none() {
            self.write_inline(&procedures);
        }
        let sections = self.unit.nodes().iter().position(|it| it.statement == Statement::Sections);
        self.replace_node(sections.unwrap_or_default(), opening, Origin::default());
        order
    }

    /// Puts statements in place of the node at `index`.
    pub(super) fn replace_node(&mut self, index: usize, mut new: Vec<Statement>, origin: Origin) {
        let last = new.pop().unwrap_or(Statement::Blank);
        self.insert(index, new, origin);
        self.unit.nodes_mut()[index] = Node { statement: last, origin };
    }

    /// The statements that count one more active call, and end the program if that is too many.
    pub(super) fn count_call(&mut self, procedures: &Procedures, index: usize) -> Vec<Statement> {
        let Procedure { name, recursion, .. } = &procedures.all[index];
        let Some(Recursion { limit, counter }) = recursion else { return Vec::new() };
        let at_least = if self.form == Form::F77 { ".ge." } else { ">=" };
        let message = format!("stack overflow: too many recursive calls of {}.", name.spelling);
        let has_routine =
            (self.options.has_library || self.options.is_for_prime || self.swt.has_error_routine)
                && !procedures.has_error_variable
                && self.swt.unit.types.find(b"error").is_none();
        let (open, close): (&[u8], &[u8]) =
            if has_routine { (b"call error(", b")") } else { (b"write (0, '(a)') ", b"") };
        vec![
            self.assignment(counter, format!("{counter} + 1")),
            Statement::If(self.unit.add_text(format!("{counter} {at_least} {limit}"))),
            self.action([open, &fortran_string(message.as_bytes()), close].concat()),
            self.action("stop 1"),
            Statement::End,
        ]
    }
}
