//! `select` and `goto case`. A select on anything but an integer first finds the number of its arm.

use bumpalo::collections::Vec as List;
use foldhash::{HashMap, HashMapExt};

use super::statement::{Statements, count_actions};
use super::{Checked, Checker};
use crate::efl::names::Name;
use crate::efl::syntax::{self, Action as Written};
use crate::efl::token::{Keyword, Operator};
use crate::efl::typed::{Action, Arm, Expr, Select, Statement, Term};
use crate::efl::types::Type;
use crate::efl::value::Value;
use crate::source::Origin;

/// A case constant, such that equal constants are the same key.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Logical(bool),
    Number(u64, u64),
    Text(Name),
}

pub(super) struct Cases {
    ty: Type,
    /// The integer that leads to each case.
    selectors: HashMap<Key, i32>,
    /// An integer that leads to the default, if there is one.
    default: Option<i32>,
    is_reselected: bool,
}

/// A run of labels, and the statements up to the next.
struct Section<'a, 't> {
    constants: List<'a, Expr<'a>>,
    is_default: bool,
    /// With the labels among them.
    statements: &'t [syntax::Statement<'t>],
    origin: Origin,
}

fn count_cases(statement: &syntax::Statement<'_>) -> usize {
    if let Written::Case(values) = statement.it { values.len() } else { 0 }
}

fn is_label(statement: &syntax::Statement<'_>) -> bool {
    matches!(statement.it, Written::Case(_) | Written::Default)
}

fn is_executable(statement: &syntax::Statement<'_>) -> bool {
    !matches!(statement.it, Written::Remark(_) | Written::Declare(_) | Written::Options(_))
}

impl<'a> Checker<'_, 'a> {
    pub(super) fn select(
        &mut self,
        selector: &syntax::Expression<'_>,
        block: &[syntax::Statement<'_>],
        origin: Origin,
        out: &mut Statements<'a>,
    ) -> Checked<Action<'a>> {
        let mut selector = self.scalar(selector)?.without_parens();
        let arena = self.build.0;
        self.in_block(block, |this| {
            let mut cases = Cases {
                ty: selector.ty,
                selectors: HashMap::with_capacity(block.iter().map(count_cases).sum()),
                default: None,
                is_reselected: false,
            };
            let first = block.iter().position(is_label);
            let (before, rest) = block.split_at(first.unwrap_or(block.len()));
            if let Some(stray) =
                before.iter().find(|one| is_executable(one) && !matches!(one.it, Written::Null))
            {
                this.fail(
                    stray.origin,
                    "this statement comes before the first `case`, so nothing leads to it",
                );
            }
            out.extend_from_slice(this.body(before));
            let sections = this.sections(rest, &mut cases);
            if selector.ty != Type::Integer {
                selector = this.find_arm(selector, &sections, origin, out);
            }

            this.flow.enter(Keyword::Select, Some(cases));
            let arms =
                sections.iter().enumerate().map(|(at, section)| this.arm(at as i32 + 1, section));
            let arms = arena.alloc_slice_fill_iter(arms);
            let is_reselected = this.flow.leave().is_some_and(|cases| cases.is_reselected);
            let select = Select { selector, arms, is_reselected, is_counted: true };
            Ok(Action::Select(this.build.0.alloc(select)))
        })
    }

    /// Divides the block at its labels. Labels with no statement between them share a section.
    fn sections<'t>(
        &mut self,
        mut block: &'t [syntax::Statement<'t>],
        cases: &mut Cases,
    ) -> Vec<Section<'a, 't>> {
        let mut sections = Vec::with_capacity(block.iter().filter(|one| is_label(one)).count());
        while let [first, ..] = block {
            let head = block.iter().take_while(|one| is_label(one) || !is_executable(one)).count();
            let tail = block[head..].iter().take_while(|one| !is_label(one)).count();
            let statements;
            (statements, block) = block.split_at(head + tail);
            let constants = self.build.room_for(statements[..head].iter().map(count_cases).sum());
            let mut section =
                Section { constants, is_default: false, statements, origin: first.origin };
            for label in &statements[..head] {
                self.add_label(label, sections.len() as i32 + 1, &mut section, cases);
            }
            sections.push(section);
        }
        if cases.ty == Type::Integer && cases.default.is_some() {
            cases.default = (0..)
                .find(|&unused| !cases.selectors.contains_key(&self.key(Value::Integer(unused))));
        }
        sections
    }

    fn add_label(
        &mut self,
        label: &syntax::Statement<'_>,
        arm: i32,
        section: &mut Section<'a, '_>,
        cases: &mut Cases,
    ) {
        match label.it {
            Written::Case(values) => {
                let constants =
                    values.iter().filter_map(|value| self.add_case(value, arm, cases).ok());
                section.constants.extend(constants);
            }
            Written::Default if cases.default.replace(0).is_some() => {
                self.fail(label.origin, "this `select` already has a `default`");
            }
            Written::Default => section.is_default = true,
            _ => {}
        }
    }

    fn add_case(
        &mut self,
        source: &syntax::Expression<'_>,
        arm: i32,
        cases: &mut Cases,
    ) -> Checked<Expr<'a>> {
        let (constant, key) = self.case_constant(source, cases.ty)?;
        let selector = constant.integer().map_or(arm, |own| own as i32);
        if cases.selectors.insert(key, selector).is_some() {
            return Err(self.fail(source.origin, "this `select` already has a case for this value"));
        }
        Ok(constant)
    }

    fn case_constant(
        &mut self,
        source: &syntax::Expression<'_>,
        ty: Type,
    ) -> Checked<(Expr<'a>, Key)> {
        let mut constant = self.constant(source, "a case")?;
        if constant.ty.rank() != ty.rank() && !(ty.is_floating() && constant.ty.is_arithmetic()) {
            let (found, wanted) = (self.describe(constant.ty), self.describe(ty));
            return Err(self.fail(
                source.origin,
                format!("this case is {found}, but the `select` is on {wanted}"),
            ));
        }
        if ty.is_floating() {
            constant = self.convert(constant, ty.widest(constant.ty), source.origin)?;
        }
        Ok((constant, self.key(constant.value().unwrap_or(Value::Integer(0)))))
    }

    fn key(&mut self, value: Value) -> Key {
        match value {
            Value::Logical(truth) => Key::Logical(truth),
            Value::Text(text) => {
                let mut text = self.program.names.text(text).to_vec();
                while text.pop_if(|last| *last == b' ').is_some() {}
                Key::Text(self.program.names.intern(&text))
            }
            // Adding zero makes -0.0 into 0.0.
            _ => Key::Number((value.parts().0 + 0.0).to_bits(), (value.parts().1 + 0.0).to_bits()),
        }
    }

    /// Adds the statements that set a new variable to the number of the matching section, and returns the variable.
    fn find_arm(
        &mut self,
        mut selector: Expr<'a>,
        sections: &[Section<'a, '_>],
        origin: Origin,
        out: &mut Statements<'a>,
    ) -> Expr<'a> {
        let (build, arm) = (self.build, self.add_temporary("arm", Type::Integer, origin));
        if !matches!(selector.term, Term::Variable(_)) {
            let copy = self.add_temporary("t", selector.ty, origin);
            let value = std::mem::replace(&mut selector, self.variable(copy));
            out.push(Statement {
                action: Action::Evaluate(self.assignment(selector, value)),
                origin,
            });
        }
        let arm = self.variable(arm);
        let set = |number| Statement {
            action: Action::Evaluate(self.assignment(arm, build.integer(number))),
            origin,
        };
        out.push(set(0));
        for (number, section) in (1..).zip(sections) {
            for &constant in &section.constants {
                let test = Some(build.compare(selector, Operator::Equal, constant));
                let action = Action::If(build.list(&[Arm {
                    test,
                    body: build.list(&[set(number)]),
                    origin,
                }]));
                out.push(Statement { action, origin });
            }
        }
        arm
    }

    fn arm(&mut self, number: i32, section: &Section<'a, '_>) -> Arm<'a, &'a [i32]> {
        let constants = section.constants.iter().filter(|_| !section.is_default);
        let mut values = self.build.room_for(section.constants.len());
        values.extend(constants.map(|one| one.integer().map_or(number, |own| own as i32)));
        values.dedup();
        let mut body = self.build.room_for(count_actions(section.statements));
        self.add_all(section.statements.iter().filter(|one| !is_label(one)), &mut body);
        Arm { test: values.into_bump_slice(), body: body.into_bump_slice(), origin: section.origin }
    }

    /// With no `value`, this is `goto default`.
    pub(super) fn goto_case(
        &mut self,
        value: Option<&syntax::Expression<'_>>,
        at: Origin,
    ) -> Checked<Action<'a>> {
        let Some(ty) = self.flow.select().map(|(_, cases)| cases.ty) else {
            return Err(self.fail(at, "`goto case` and `goto default` must be inside a `select`"));
        };
        let key = value.map(|value| self.case_constant(value, ty)).transpose()?.map(|(_, key)| key);
        let action = self.flow.select().and_then(|(number, cases)| {
            cases.is_reselected = true;
            let selector = key.map_or(cases.default, |key| cases.selectors.get(&key).copied());
            Some(Action::Reselect(number, selector?))
        });
        let label = if key.is_some() { "such case" } else { "`default`" };
        action.ok_or_else(|| self.fail(at, format!("the innermost `select` has no {label}")))
    }
}
