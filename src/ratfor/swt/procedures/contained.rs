//! Procedures as subroutines after `contains`, which see the unit's variables as the dialect's do.
//!
//! Parameters stay variables of the unit, since a recursive call must overwrite them. A `return` sets a flag, which is
//! tested after each call that can lead to it.

use foldhash::HashSet;

use super::graph::CallGraph;
use super::survey::Survey;
use super::{Call, Procedure, Procedures, Recursion};
use crate::flow::{Label, Statement};
use crate::fortran::words;
use crate::ratfor::Parser;
use crate::ratfor::swt::names::{Name, readable_stem};
use crate::ratfor::swt::text::first_name;
use crate::ratfor::swt::vocabulary;
use crate::source::Origin;

impl Parser<'_, '_> {
    /// Returns the order in which the nodes are to be written. `opening` is what the unit's code begins with.
    pub(super) fn write_contained(
        &mut self,
        procedures: &Procedures,
        survey: &Survey,
        graph: &CallGraph,
        opening: &mut Vec<Statement>,
    ) -> Vec<usize> {
        self.declare_shared_variables(procedures);
        self.declare_shared_functions(procedures);
        let assigned = self.assigned_in_procedures(survey);
        self.rewrite_counted_loops(procedures, |counter| assigned.contains(counter));
        let mut order: Vec<usize> = (0..survey.owners.len()).collect();
        let unused = self.share_formats(procedures, survey);
        order.retain(|index| !unused.contains(index));
        order.sort_by_key(|&index| survey.owners[index]);

        let names = self.name_subroutines(procedures);
        for (index, name) in names.iter().enumerate() {
            self.write_subroutine(procedures, index, name, graph.is_in_cycle(index));
        }
        let flag = self.write_returns(survey);
        opening.extend(flag.iter().map(|flag| self.assignment(flag, ".false.")));
        self.write_calls(procedures, survey, graph, &names, flag);

        let first = order.iter().position(|&index| survey.owners[index].is_some());
        let mut added = self.formats_for(None, survey);
        added.push(Statement::Middle(self.unit.add_text("contains")));
        let count = self.unit.nodes().len();
        added.into_iter().for_each(|statement| self.unit.push(statement, Origin::default()));
        let place = first.unwrap_or(order.len());
        order.splice(place..place, count..self.unit.nodes().len());
        order.extend(survey.owners.len()..count);
        order
    }

    /// Undeclared, a variable that only subroutines use would be a different one in each.
    fn declare_shared_variables(&mut self, procedures: &Procedures) {
        let mut seen = HashSet::default();
        for name in procedures.variables.iter().filter(|name| seen.insert(*name)) {
            let types = &self.swt.unit.types;
            let is_known = types.find(name).is_some_and(|facts| {
                facts.its_type.is_some()
                    || facts.is_argument
                    || facts.is_array
                    || facts.takes_parentheses
            });
            if let Some(its_type) = types.implied(name).filter(|_| !is_known).map(String::from) {
                self.declare_name(&String::from_utf8_lossy(name), &its_type);
            }
        }
    }

    /// A name that the unit only gives a type would reach its subroutines as a variable.
    fn declare_shared_functions(&mut self, procedures: &Procedures) {
        let mut seen = HashSet::default();
        for name in procedures.applied.iter().filter(|name| seen.insert(*name)) {
            let Some(facts) = self.swt.unit.types.find(name) else { continue };
            if (facts.its_type.is_some() || facts.is_argument)
                && !facts.is_array
                && !facts.takes_parentheses
            {
                let is_intrinsic = vocabulary::is_intrinsic(name) && !facts.is_argument;
                let kind = if is_intrinsic { "intrinsic" } else { "external" };
                self.declare_name(&String::from_utf8_lossy(name), kind);
            }
        }
    }

    fn assigned_in_procedures(&self, survey: &Survey) -> HashSet<Vec<u8>> {
        let nodes =
            self.unit.nodes().iter().zip(&survey.owners).filter(|(_, owner)| owner.is_some());
        let target = |statement| match statement {
            Statement::Action(text) | Statement::Do(text) => Some(first_name(self.unit.text(text))),
            _ => None,
        };
        nodes.filter_map(|(node, _)| target(node.statement)).map(<[u8]>::to_vec).collect()
    }

    /// Copies each format to the procedures that use it. Returns the nodes of those that are then of no use.
    fn share_formats(&mut self, procedures: &Procedures, survey: &Survey) -> HashSet<usize> {
        for (index, procedure) in procedures.all.iter().enumerate() {
            let copies = self.formats_for(Some(index), survey);
            let end = procedure.body.as_ref().map_or(0, |body| body.end);
            self.insert(end, copies, Origin::default());
        }
        let mut unused = HashSet::default();
        for &(_, number) in &survey.format_uses {
            let nodes = Label::numbered(number).and_then(|label| survey.formats.get(&label));
            let is_unused = |nodes: &&[usize; 2]| {
                !survey.format_uses.contains(&(survey.owners[nodes[0]], number))
            };
            unused.extend(nodes.filter(is_unused).into_iter().flatten());
        }
        unused
    }

    /// The formats that an owner uses and does not hold.
    fn formats_for(&self, owner: Option<usize>, survey: &Survey) -> Vec<Statement> {
        let uses = survey.format_uses.range((owner, 0)..=(owner, u32::MAX));
        uses.filter_map(|&(_, number)| survey.formats.get(&Label::numbered(number)?))
            .filter(|nodes| survey.owners[nodes[0]] != owner)
            .flat_map(|nodes| nodes.map(|index| self.unit.nodes()[index].statement))
            .collect()
    }

    /// A procedure keeps its name unless Fortran or the unit has another use for it.
    fn name_subroutines(&mut self, procedures: &Procedures) -> Vec<Name> {
        let mut taken: HashSet<_> =
            self.unit.code().flat_map(words).map(<[u8]>::to_ascii_lowercase).collect();
        taken.insert(b"error".into());
        let name = |procedure: &Procedure| {
            let mut name = Name::from(readable_stem(&procedure.name.spelling));
            while self.swt.names.is_reserved(&name)
                || !taken.insert(name.to_ascii_lowercase().into())
            {
                name = self.swt.names.fresh(&procedure.name);
            }
            name
        };
        procedures.all.iter().map(name).collect()
    }

    fn write_subroutine(
        &mut self,
        procedures: &Procedures,
        index: usize,
        name: &str,
        recurses: bool,
    ) {
        let procedure = &procedures.all[index];
        let Some(body) = &procedure.body else { return };
        let prefix = if recurses { "recursive " } else { "" };
        let mut opening =
            vec![Statement::Open(self.unit.add_text(format!("{prefix}subroutine {name}")))];
        opening.extend(self.count_call(procedures, index));
        let mut closing = Vec::new();
        if let Some(Recursion { counter, .. }) = &procedure.recursion {
            closing.push(self.assignment(counter, format!("{counter} - 1")));
        }
        closing.push(Statement::Close(self.unit.add_text(format!("end subroutine {name}"))));
        self.replace_node(body.start, opening, self.unit.nodes()[body.start].origin);
        self.replace_node(body.end, closing, Origin::default());
    }

    fn write_calls(
        &mut self,
        procedures: &Procedures,
        survey: &Survey,
        graph: &CallGraph,
        names: &[Name],
        flag: Option<Name>,
    ) {
        let may_return =
            graph.find_reaching(survey.returns.iter().filter_map(|&it| survey.owners[it]));
        for &Call { node, callee, .. } in &procedures.calls {
            let mut call = vec![self.action(format!("call {}", names[callee]))];
            if let Some(flag) = flag.as_ref().filter(|_| may_return[callee]) {
                let test = Statement::If(self.unit.add_text(&**flag));
                call.extend([test, self.action("return"), Statement::End]);
            }
            self.replace_node(node, call, self.unit.nodes()[node].origin);
        }
    }

    /// Makes each `return` leave the whole unit. Returns the flag that tells of one, if that takes a flag.
    fn write_returns(&mut self, survey: &Survey) -> Option<Name> {
        let needs_flag = self.swt.unit.is_subprogram && !survey.returns.is_empty();
        let flag = needs_flag.then(|| self.declare_temporary("returning", "logical"));
        for &node in &survey.returns {
            let leave = match &flag {
                Some(flag) => vec![self.assignment(flag, ".true."), self.action("return")],
                None => vec![self.action("stop")],
            };
            self.replace_node(node, leave, self.unit.nodes()[node].origin);
        }
        flag
    }
}
