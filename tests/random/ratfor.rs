//! Prints routines as Ratfor, with as few braces as their meaning allows, in every layout.

use fastrand::Rng;

use crate::program::{Condition, Features, LoopKind, MODULUS, Statement};
use crate::{Language, check};

const FEATURES: Features = Features {
    switch: true,
    early_default: true,
    exits: true,
    effects: true,
    effects_in_operands: false,
    gotos: false,
};

#[test]
fn structured() {
    check(&Language { command: &["ratfor"], features: FEATURES, print });
}

#[test]
fn with_jumps_into_blocks() {
    check(&Language {
        command: &["ratfor"],
        features: Features { gotos: true, ..FEATURES },
        print,
    });
}

#[test]
fn bell() {
    check(&Language { command: &["ratfor", "--dialect", "bell"], features: FEATURES, print });
}

fn print(routines: &[Statement], rng: &mut Rng) -> String {
    let mut text = format!("define(MIX, s = mod(s*31 + $1, {MODULUS}))\n");
    text += "template(mixing: logical, MIX(&1); &0 = mod(s, 2) == 0; &0)\n";
    for (index, body) in routines.iter().enumerate() {
        let body = Printer(rng).statement(body).text;
        text += &format!(
            "subroutine r{index}(s)\nimplicit none\ninteger s, i1, i2, i3, i4\n{body}\nend\n"
        );
    }
    text += "program main\nimplicit none\ninteger s\n";
    for index in 0..routines.len() {
        text += &format!("s = 1; call r{index}(s); write(6, *) s\n");
    }
    text + "end\n"
}

struct Printer<'a>(&'a mut Rng);

struct Printed {
    text: String,
    /// Whether an `else` that came next would join an `if` within it.
    takes_else: bool,
}

fn closed(text: String) -> Printed {
    Printed { text, takes_else: false }
}

impl Printer<'_> {
    fn statement(&mut self, statement: &Statement) -> Printed {
        match statement {
            Statement::Mix(term) => closed(format!("MIX({term})")),
            Statement::AddCounter(depth) => {
                closed(format!("s = mod(s +{}i{depth}, {MODULUS})", self.gap()))
            }
            Statement::Group(statements) if statements.is_empty() => self.braced(""),
            Statement::Group(statements) => {
                let texts: Vec<_> = statements
                    .iter()
                    .map(|inner| self.statement(inner).text + self.end())
                    .collect();
                self.braced(&texts.concat())
            }
            Statement::If { arms, otherwise } => self.choice(arms, otherwise.as_deref()),
            Statement::Switch(arms) => {
                let arms: String =
                    arms.iter().map(|(values, body)| self.arm(values, body)).collect();
                closed(format!("switch (mod(s, 8)){}{}", self.gap(), self.braced(&arms).text))
            }
            Statement::Loop { kind, depth, passes, body } => {
                self.repetition(kind, &format!("i{depth}"), *passes, body)
            }
            Statement::Break(1) if self.0.bool() => closed("break".into()),
            Statement::Next(1) if self.0.bool() => closed("next".into()),
            Statement::Break(levels) => closed(format!("break {levels}")),
            Statement::Next(levels) => closed(format!("next {levels}")),
            Statement::Return => closed("return".into()),
            Statement::Enter { label, skip, guard, first, second } => {
                let (skip, guard) = (self.condition(skip), self.condition(guard));
                let (first, second) = (self.statement(first).text, self.statement(second).text);
                self.braced(&format!(
                    "if ({skip}) goto {label}\nif ({guard}) {{ {first}\n{label} {second} }}"
                ))
            }
        }
    }

    fn choice(
        &mut self,
        arms: &[(Condition, Statement)],
        otherwise: Option<&Statement>,
    ) -> Printed {
        let Some(((condition, body), later)) = arms.split_first() else {
            return self.statement(otherwise.unwrap());
        };
        let head = format!("if ({}){}", self.condition(condition), self.gap());
        let body = self.statement(body);
        if later.is_empty() && otherwise.is_none() {
            return Printed { text: head + &body.text, takes_else: true };
        }
        let body = if body.takes_else { self.braced(&body.text) } else { body };
        let rest = self.choice(later, otherwise);
        Printed {
            text: format!("{head}{}{}else{}{}", body.text, self.end(), self.gap(), rest.text),
            ..rest
        }
    }

    fn arm(&mut self, values: &[i32], body: &Statement) -> String {
        let mut spell = |value: &i32| match self.0.u32(..8) {
            0 => format!("abs({value})"),
            1 if *value > 0 => format!("{} - 1", value + 1),
            _ => value.to_string(),
        };
        let values: Vec<_> = values.iter().map(&mut spell).collect();
        let head = if values.is_empty() {
            "default".into()
        } else {
            format!("case {}", values.join(", "))
        };
        format!("{head}:{}{}{}", self.gap(), self.statement(body).text, self.end())
    }

    fn repetition(
        &mut self,
        kind: &LoopKind,
        counter: &str,
        passes: i32,
        body: &Statement,
    ) -> Printed {
        let body = self.statement(body);
        let step = format!("{counter} = {counter} + 1");
        let head = match kind {
            LoopKind::Do => format!("do {counter} = 1, {passes}{}", self.end()),
            LoopKind::For => format!(
                "for ({counter} = 1; {counter} <= {passes};{}{step}){}",
                self.gap(),
                self.gap()
            ),
            LoopKind::While(condition) => {
                let test =
                    format!("({}){}& {counter} < {passes}", self.condition(condition), self.gap());
                return self
                    .braced(&format!("{counter} = 0; while ({test}) {{ {step}; {} }}", body.text));
            }
            LoopKind::Until(condition) => {
                let test = format!("{} | {counter} >= {passes}", self.condition(condition));
                let gap = self.gap();
                return self.braced(&format!(
                    "{counter} = 0; repeat {{ {step}; {} }}{gap}until ({test})",
                    body.text
                ));
            }
        };
        Printed { text: head + &body.text, ..body }
    }

    fn condition(&mut self, condition: &Condition) -> String {
        match condition {
            Condition::Below { modulus, bound } => format!("mod(s, {modulus}) < {bound}"),
            Condition::Mixing(term) => format!("mixing({term})"),
            Condition::Not(operand) => format!("!({})", self.condition(operand)),
            Condition::And(left, right) => {
                format!("({} &{}{})", self.condition(left), self.gap(), self.condition(right))
            }
            Condition::Or(left, right) => {
                format!("({}{}| {})", self.condition(left), self.gap(), self.condition(right))
            }
        }
    }

    fn braced(&mut self, text: &str) -> Printed {
        let (open, close) =
            self.0.choice([("{", "}"), ("{", "}"), ("[", "]"), ("$(", "$)")]).unwrap();
        closed(format!("{open}{}{text} {close}", self.gap()))
    }

    /// What may stand where a statement goes on.
    fn gap(&mut self) -> &'static str {
        self.0.choice([" ", " ", " ", "\n\t", " # else }\n", "\n\n  # it's {\n"]).unwrap()
    }

    fn end(&mut self) -> &'static str {
        self.0.choice(["\n", "\n", "; ", ";\n", "\t# until\n\n"]).unwrap()
    }
}
