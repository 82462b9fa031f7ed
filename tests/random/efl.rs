//! Prints routines as EFL, with side effects inside conditions, and exits counted in every way.

use fastrand::Rng;

use crate::program::{Condition, Features, LoopKind, MODULUS, Statement};
use crate::{Language, check};

const FEATURES: Features = Features {
    switch: true,
    early_default: true,
    exits: true,
    effects: true,
    effects_in_operands: true,
    gotos: false,
};

#[test]
fn structured() {
    check(&Language { command: &["efl"], features: FEATURES, print });
}

#[test]
fn with_jumps_into_blocks() {
    check(&Language { command: &["efl"], features: Features { gotos: true, ..FEATURES }, print });
}

fn print(routines: &[Statement], rng: &mut Rng) -> String {
    let mut text = format!("define M {MODULUS}\n");
    text += "logical procedure mixing(s, k)\ninteger s, k\nreturn(mod(s = mod(s*31 + k, M), 2) == 0)\nend\n";
    for (index, body) in routines.iter().enumerate() {
        let body = Printer { rng, around: Vec::new() }.statement(body);
        text += &format!(
            "procedure r{index}(s)\ninteger s, i1, i2, i3, i4; logical mixing\n{body}\nend\n"
        );
    }
    text += "procedure\ninteger s\n";
    for index in 0..routines.len() {
        text += &format!("s = 1; r{index}(s); write(, s)\n");
    }
    text + "end\n"
}

struct Printer<'a> {
    rng: &'a mut Rng,
    /// The keywords of the enclosing loops and selects.
    around: Vec<&'static str>,
}

impl Printer<'_> {
    fn statement(&mut self, statement: &Statement) -> String {
        match statement {
            Statement::Mix(term) => format!("s = mod(s*31 +{}{term}, M)", self.gap()),
            Statement::AddCounter(depth) => format!("s = mod(s += i{depth}, M)"),
            Statement::Group(statements) => {
                let texts: String =
                    statements.iter().map(|inner| self.statement(inner) + self.end()).collect();
                self.braced(&texts)
            }
            Statement::If { arms, otherwise } => self.choice(arms, otherwise.as_deref()),
            Statement::Switch(arms) => self.select(arms),
            Statement::Loop { kind, depth, passes, body } => {
                self.repetition(kind, &format!("i{depth}"), *passes, body)
            }
            Statement::Break(levels) => self.exit("break", *levels),
            Statement::Next(levels) => self.exit("next", *levels),
            Statement::Return => "return".into(),
            Statement::Enter { label, skip, guard, first, second } => {
                let (skip, guard) = (self.condition(skip), self.condition(guard));
                let (first, second) = (self.statement(first), self.statement(second));
                self.braced(&format!(
                    "if ({skip}) goto l{label}\nif ({guard}) {{ {first}\nl{label}: {second} }}"
                ))
            }
        }
    }

    /// A body in which no `if` or `repeat` is left to take an `else` or an `until`.
    fn closed(&mut self, body: &Statement) -> String {
        let text = self.statement(body);
        if matches!(body, Statement::If { .. } | Statement::Loop { .. }) {
            self.braced(&text)
        } else {
            text
        }
    }

    fn choice(&mut self, arms: &[(Condition, Statement)], otherwise: Option<&Statement>) -> String {
        let mut arm = |(condition, body): &(Condition, Statement)| {
            format!("if ({}){}{}", self.condition(condition), self.gap(), self.closed(body))
        };
        let mut texts: Vec<_> = arms.iter().map(&mut arm).collect();
        texts.extend(otherwise.map(|body| self.statement(body)));
        texts.join(&format!("{}else{}", self.end(), self.gap()))
    }

    fn select(&mut self, arms: &[(Vec<i32>, Statement)]) -> String {
        self.around.push("select");
        let mut text = String::new();
        for (number, (values, body)) in (100..).zip(arms) {
            let values: Vec<_> = values.iter().map(i32::to_string).collect();
            let joint = self.rng.choice([", ", ": case "]).unwrap();
            text += &if values.is_empty() {
                "default:".into()
            } else {
                format!("case {}:", values.join(joint))
            };
            if self.rng.u32(..4) == 0 {
                text += &format!(" goto case {number}\ncase {number}:");
            }
            text += &format!("{}{}{}", self.gap(), self.statement(body), self.end());
        }
        self.around.pop();
        format!("select (mod(s, 8)){}{}", self.gap(), self.braced(&text))
    }

    fn repetition(
        &mut self,
        kind: &LoopKind,
        counter: &str,
        passes: i32,
        body: &Statement,
    ) -> String {
        self.around.push(match kind {
            LoopKind::Do => "do",
            LoopKind::For => "for",
            LoopKind::While(_) => "while",
            LoopKind::Until(_) => "repeat",
        });
        let (body, gap) = (self.statement(body), self.gap());
        self.around.pop();
        match kind {
            LoopKind::Do => format!("do {counter} = 1, {passes}\n{body}"),
            LoopKind::For => {
                format!("for ({counter} = 1,{gap}{counter} <= {passes}, ++{counter}){gap}{body}")
            }
            LoopKind::While(condition) => {
                let test = self.condition(condition);
                self.braced(&format!(
                    "{counter} = 0; while ({test} && ++{counter} <= {passes}){gap}{body}"
                ))
            }
            LoopKind::Until(condition) => {
                let test = format!("{} || {counter} >= {passes}", self.condition(condition));
                self.braced(&format!(
                    "{counter} = 0; repeat {{ ++{counter}; {body} }}{gap}until ({test})"
                ))
            }
        }
    }

    /// Leaves so many loops, named by kind or by a count in which `break` includes selects.
    fn exit(&mut self, word: &str, levels: usize) -> String {
        let mut loops = (0..self.around.len()).rev().filter(|&at| self.around[at] != "select");
        let left = &self.around[loops.nth(levels - 1).unwrap()..];
        let (kind, of_kind) = (left[0], left.iter().filter(|&&kind| kind == left[0]).count());
        match self.rng.u32(..3) {
            0 => format!("{word} {of_kind} {kind}"),
            1 => format!("{word} {kind} {of_kind}"),
            _ => format!("{word} {}", if word == "break" { left.len() } else { levels }),
        }
    }

    fn condition(&mut self, condition: &Condition) -> String {
        match condition {
            Condition::Below { modulus, bound } => format!("mod(s, {modulus}) < {bound}"),
            Condition::Mixing(term) if self.rng.bool() => format!("mixing(s, {term})"),
            Condition::Mixing(term) => format!("mod(s = mod(s*31 + {term}, M), 2) == 0"),
            Condition::Not(operand) => format!("~({})", self.condition(operand)),
            Condition::And(left, right) => {
                format!("{} &&{}{}", self.condition(left), self.gap(), self.condition(right))
            }
            Condition::Or(left, right) => {
                format!("({} || {})", self.condition(left), self.condition(right))
            }
        }
    }

    fn braced(&mut self, text: &str) -> String {
        let (open, close) = self.rng.choice([("{", "}"), ("{", "}"), ("[", "]")]).unwrap();
        format!("{open}{}{text} {close}", self.gap())
    }

    /// What may stand where a statement goes on.
    fn gap(&mut self) -> &'static str {
        self.rng.choice([" ", " ", " ", "\n\t", " # else }\n", "\n\n  # it's {\n", " _\n"]).unwrap()
    }

    fn end(&mut self) -> &'static str {
        self.rng.choice(["\n", "\n", "; ", ";\n", "\t# until\n\n"]).unwrap()
    }
}
