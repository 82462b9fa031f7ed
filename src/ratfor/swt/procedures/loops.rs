//! Turns a `do` into a `while` where a procedure would break Fortran's rules for it: nothing may jump into a `do`,
//! and nothing may change its counter.

use super::Procedures;
use crate::flow::Statement;
use crate::fortran::{Form, skip_space};
use crate::ratfor::Parser;
use crate::ratfor::swt::text::{first_name, on_one_line, split_list};
use crate::source::Origin;

impl Parser<'_, '_> {
    /// Rewrites each `do` that holds a call or a body, if its counter `is_at_risk`.
    pub(super) fn rewrite_counted_loops(
        &mut self,
        procedures: &Procedures,
        is_at_risk: impl Fn(&[u8]) -> bool,
    ) {
        let bodies = procedures.all.iter().filter_map(|it| Some(it.body.as_ref()?.start));
        let mut marks: Vec<usize> =
            procedures.calls.iter().map(|it| it.node).chain(bodies).collect();
        marks.sort_unstable();
        for nodes in self.unit.constructs() {
            let Statement::Do(limits) = self.unit.nodes()[nodes.start].statement else { continue };
            let next_mark = marks.get(marks.partition_point(|&mark| mark < nodes.start));
            if next_mark.is_some_and(|mark| nodes.contains(mark))
                && is_at_risk(first_name(self.unit.text(limits)))
            {
                let limits = on_one_line(self.unit.text(limits));
                self.rewrite_counted_loop(&limits, nodes.start, nodes.end);
            }
        }
    }

    fn rewrite_counted_loop(&mut self, limits: &[u8], start: usize, end: usize) {
        let parts: Vec<&[u8]> = split_list(limits).map(<[u8]>::trim_ascii).collect();
        let (first, last, step) = match parts[..] {
            [first, last] => (first, last, &b"1"[..]),
            [first, last, step] => (first, last, step),
            _ => return,
        };
        let counter = String::from_utf8_lossy(first_name(first)).into_owned();
        if !skip_space(&first[counter.len()..]).starts_with(b"=") {
            return;
        }
        let mut opening = Vec::new();
        let last = self.steady_value(last, &counter, "last", &mut opening);
        let step = self.steady_value(step, &counter, "step", &mut opening);
        let [at_most, at_least] =
            if self.form == Form::F77 { [".le.", ".ge."] } else { ["<=", ">="] };
        let (rising, falling) =
            (format!("{counter} {at_most} {last}"), format!("{counter} {at_least} {last}"));
        let (test, next) = match step.parse::<i64>() {
            Ok(0..) => (rising, format!("{counter} + {step}")),
            Ok(step) => (falling, format!("{counter} - {}", step.unsigned_abs())),
            Err(_) => (
                format!(
                    "{step} {at_least} 0 .and. {rising} .or. {step} {at_most} 0 .and. {falling}"
                ),
                format!("{counter} + {step}"),
            ),
        };
        opening.extend([self.action(first), Statement::While(self.unit.add_text(test))]);
        let origin = self.unit.nodes()[start].origin;
        self.replace_node(start, opening, origin);
        let advance = self.assignment(&counter, next);
        self.insert(end, [Statement::Step], Origin::default());
        self.insert(end, [advance], origin);
    }

    /// A constant as it is, or else a variable that is given the value before the loop.
    fn steady_value(
        &mut self,
        value: &[u8],
        counter: &str,
        purpose: &str,
        before: &mut Vec<Statement>,
    ) -> String {
        if let Ok(constant) = String::from_utf8_lossy(value).parse::<i64>() {
            return constant.to_string();
        }
        let (types, counter) = (&self.swt.unit.types, counter.as_bytes());
        let its_type =
            types.declared(counter).or(types.implied(counter)).unwrap_or("integer").to_owned();
        let name = self.declare_temporary(purpose, &its_type);
        before.push(self.assignment(&name, value));
        name.to_string()
    }
}
