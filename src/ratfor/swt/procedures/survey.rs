//! Finds out whether a unit's procedures can be moved after `contains`, where each has labels of its own.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::Procedures;
use crate::flow::{Label, Statement, Unit};
use crate::fortran::{closing_parenthesis, for_each_jump, skip_space, strip_word};
use crate::ratfor::shape::Shape;
use crate::ratfor::swt::text::{first_name, split_list};

/// A procedure, or else the unit that holds it.
pub type Owner = Option<usize>;

pub struct Survey {
    /// The owner of each node before the unit's `end`.
    pub owners: Vec<Owner>,
    /// The `return` statements in procedures.
    pub returns: Vec<usize>,
    /// The nodes of each format's label and statement.
    pub formats: HashMap<Label, [usize; 2]>,
    /// The numbers of the formats that each owner uses.
    pub format_uses: BTreeSet<(Owner, u32)>,
}

impl Survey {
    /// There is none if control can pass from one owner to another, except by a call or a plain `return`.
    pub fn of(unit: &Unit, procedures: &Procedures) -> Option<Self> {
        let mut survey = Survey {
            owners: find_owners(unit, procedures)?,
            returns: Vec::new(),
            formats: HashMap::default(),
            format_uses: BTreeSet::new(),
        };
        let labels = survey.find_labels(unit);
        let is_movable = (0..survey.owners.len()).all(|index| survey.note(unit, index, &labels));
        is_movable.then_some(survey)
    }

    fn find_labels(&mut self, unit: &Unit) -> HashMap<Label, Owner> {
        let mut labels = HashMap::default();
        for (index, node) in unit.nodes()[..self.owners.len()].iter().enumerate() {
            let (Statement::Label(label) | Statement::OptionalLabel(label)) = node.statement else {
                continue;
            };
            labels.insert(label, self.owners[index]);
            let mut later = unit.nodes().iter().enumerate().skip(index + 1);
            if let Some((next, node)) = later.find(|(_, node)| !node.statement.is_comment())
                && matches!(node.statement, Statement::Other(it) if Shape::of(unit.text(it)) == Shape::Format)
            {
                self.formats.insert(label, [index, next]);
            }
        }
        labels
    }

    /// Notes what one node needs. False if it cannot have that in a procedure of Fortran's own.
    fn note(&mut self, unit: &Unit, index: usize, labels: &HashMap<Label, Owner>) -> bool {
        let owner = self.owners[index];
        let code = match unit.nodes()[index].statement {
            Statement::Break(target) | Statement::Next(target) => {
                return self.owners[target.index()] == owner;
            }
            Statement::Action(text) | Statement::Other(text) => unit.text(text),
            _ => return true,
        };
        match first_name(code) {
            b"assign" if !code.contains(&b'=') => return false,
            b"return" if owner.is_some() && code == b"return" => self.returns.push(index),
            b"return" if owner.is_some() && !code.contains(&b'=') => return false,
            _ => self.format_uses.extend(format_used(code).map(|number| (owner, number))),
        }
        let mut stays = true;
        for_each_jump(code, &mut |number| {
            stays &= Label::numbered(number)
                .and_then(|it| labels.get(&it))
                .is_none_or(|it| *it == owner);
        });
        stays
    }
}

/// A body takes with it the comments above it and the one after its closing brace.
fn find_owners(unit: &Unit, procedures: &Procedures) -> Option<Vec<Owner>> {
    let nodes = unit.nodes();
    let end = nodes.iter().rposition(|node| !node.statement.is_comment())?;
    matches!(nodes[end].statement, Statement::Close(text) if !text.is_empty()).then_some(())?;
    let mut changes = HashMap::default();
    for (index, procedure) in procedures.all.iter().enumerate() {
        let body = procedure.body.clone()?;
        let above = nodes[..body.start].iter().rev();
        let is_whole_line =
            |statement| matches!(statement, Statement::Comment(_) | Statement::Blank);
        let start = body.start - above.take_while(|node| is_whole_line(node.statement)).count();
        let has_comment = matches!(nodes[body.end + 1].statement, Statement::TrailingComment(_));
        changes.insert(start, (index, body.end + usize::from(has_comment)));
    }
    let mut open: Vec<(usize, usize)> = Vec::new();
    let owner_at = |index| {
        while open.pop_if(|(_, last)| *last < index).is_some() {}
        open.extend(changes.get(&index));
        open.last().map(|(procedure, _)| *procedure)
    };
    Some((0..end).map(owner_at).collect())
}

/// The label of the format in `print 10, x`, `read (5, 10)` or `write (6, fmt=10)`.
fn format_used(mut code: &[u8]) -> Option<u32> {
    if let Some(condition) = strip_word(code, "if") {
        code = skip_space(&condition[closing_parenthesis(condition)? + 1..]);
    }
    let rest = skip_space(["print", "read", "write"].iter().find_map(|it| strip_word(code, it))?);
    let number = |text| str::from_utf8(first_name(skip_space(text))).ok()?.parse().ok();
    let Some(close) = closing_parenthesis(rest) else { return number(rest) };
    split_list(&rest[1..close]).enumerate().find_map(|(place, item)| {
        let named = strip_word(skip_space(item), "fmt").and_then(|it| it.strip_prefix(b"="));
        number(named.or((place == 1).then_some(item))?)
    })
}
