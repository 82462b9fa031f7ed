//! Prints routines as FLEX. It has no `break` and no `next`, so those come only with GOTO.

use fastrand::Rng;

use crate::program::{Condition, Features, LoopKind, MODULUS, Statement};
use crate::{Language, check};

const FEATURES: Features = Features {
    switch: true,
    early_default: true,
    exits: false,
    effects: true,
    effects_in_operands: false,
    gotos: false,
};

#[test]
fn structured() {
    check(&Language { command: &["flexfor"], features: FEATURES, print });
}

#[test]
fn with_jumps() {
    let features = Features { exits: true, gotos: true, ..FEATURES };
    check(&Language { command: &["flexfor"], features, print });
}

fn print(routines: &[Statement], rng: &mut Rng) -> String {
    let mut text = format!(
        "OPERATOR MIXING(INTEGER, INTEGER) = LOGICAL ('&1=MOD(&1*31+&2,{MODULUS});' '&0=MOD(&1,2).EQ.0; &0'),
            ONE(LOGICAL) = INTEGER ('&0=0; IF(&1)&0=1; &0');\n"
    );
    let mut main = String::from("PROGRAM; INTEGER S;\n");
    for (index, body) in routines.iter().enumerate() {
        let body = Printer { rng, loops: Vec::new(), loop_count: 0 }.statement(body);
        text += &format!(
            "OPERATOR R{index}(INTEGER);
             SUBROUTINE R{index}(S); INTEGER S, I1, I2, I3, I4; LOGICAL DONE;\n{body}\nENDPROC;\n"
        );
        main += &format!("S := 1; CALL R{index}(S); WRITE (6) S;\n");
    }
    text + &main + "ENDPROC\n"
}

struct Printer<'a> {
    rng: &'a mut Rng,
    /// The open loops' numbers, and whether anything leaves each early.
    loops: Vec<(usize, bool)>,
    loop_count: usize,
}

impl Printer<'_> {
    fn statement(&mut self, statement: &Statement) -> String {
        match statement {
            Statement::Mix(term) => {
                format!("S {} (S * 31 + {term}){}// {MODULUS}", self.pick(&[":=", "="]), self.gap())
            }
            Statement::AddCounter(depth) => format!("s := //(s + i{depth}, {MODULUS})"),
            Statement::Group(statements) => {
                statements.iter().map(|inner| self.statement(inner) + self.end()).collect()
            }
            Statement::If { arms, otherwise } => self.choice(arms, otherwise.as_deref()),
            Statement::Switch(arms) => self.selection(arms),
            Statement::Loop { kind, depth, passes, body } => {
                self.repetition(kind, &format!("I{depth}"), *passes, body)
            }
            Statement::Break(levels) => self.leave("AFTER", *levels),
            Statement::Next(levels) => self.leave("NEXT", *levels),
            Statement::Return => "RETURN".into(),
            Statement::Enter { label, skip, guard, first, second } => {
                let (skip, guard) = (self.condition(skip), self.condition(guard));
                let (first, second) = (self.statement(first), self.statement(second));
                format!(
                    "IF {skip} THEN GOTO L{label} FI; IF {guard} THEN {first}; L{label}: {second}; FI"
                )
            }
        }
    }

    fn choice(&mut self, arms: &[(Condition, Statement)], otherwise: Option<&Statement>) -> String {
        let mut text = String::new();
        for (index, (condition, body)) in arms.iter().enumerate() {
            let word = if index == 0 { "IF" } else { "ELSEIF" };
            let (condition, gap) = (self.condition(condition), self.gap());
            text += &format!("{word} {condition}{gap}THEN {}{}", self.statement(body), self.gap());
        }
        if let Some(body) = otherwise {
            text += &format!("ELSE {}{}", self.statement(body), self.gap());
        }
        text + self.pick(&["FI", "ENDIF"])
    }

    /// Clauses are chosen by position, so the selector adds up which arm has the value. OUTCASE goes on from there.
    fn selection(&mut self, arms: &[(Vec<i32>, Statement)]) -> String {
        let (defaults, cases): (Vec<_>, Vec<_>) =
            arms.iter().partition(|(values, _)| values.is_empty());
        let mut text = String::from("CASE 0 IN ");
        for (index, group) in cases.chunks(self.rng.usize(1..4)).enumerate() {
            let terms = group.iter().zip(1..).map(|((values, _), position)| {
                let tests: Vec<_> =
                    values.iter().map(|value| format!("S // 8 = {value}")).collect();
                format!("{position} * ONE({})", tests.join(" | "))
            });
            let head = if index == 0 { "CASE".into() } else { text + "OUTCASE" };
            let bodies: Vec<_> =
                group.iter().map(|(_, body)| self.statement(body) + self.gap()).collect();
            text = format!(
                "{head} {} IN {}",
                terms.collect::<Vec<_>>().join(" + "),
                bodies.join("OR ")
            );
        }
        for (_, body) in defaults {
            text += &format!("OUT {}{}", self.statement(body), self.gap());
        }
        text + self.pick(&["ESAC", "ENDCASE"])
    }

    fn repetition(
        &mut self,
        kind: &LoopKind,
        counter: &str,
        passes: i32,
        body: &Statement,
    ) -> String {
        self.loop_count += 1;
        self.loops.push((self.loop_count, false));
        let mut body = self.statement(body) + self.end();
        let mut after = String::new();
        if let Some((number, true)) = self.loops.pop() {
            body += &format!("NEXT{number}: ; ");
            after = format!("; AFTER{number}: ;");
        }
        let step = format!("{counter} := {counter} + 1");
        let head = match kind {
            LoopKind::Do => {
                format!(
                    "DO {counter} := 1 TO {passes}{};",
                    self.pick(&["", " BY 1", " BY 2 - 1", ".5"])
                )
            }
            LoopKind::For => format!("DO {counter} = 1 WHILE {counter} <= {passes};"),
            LoopKind::While(condition) => {
                let condition = self.condition(condition);
                format!("{counter} := 0; WHILE {condition} & {counter} < {passes}; {step};")
            }
            LoopKind::Until(condition) => {
                body += &format!("DONE := {} | {counter} >= {passes} ", self.condition(condition));
                format!("{counter} := 0; DONE := FALSE; WHILE ¬DONE; {step};")
            }
        };
        format!("{head}{}{body}END{after}", self.gap())
    }

    fn leave(&mut self, stem: &str, levels: usize) -> String {
        let depth = self.loops.len() - levels;
        self.loops[depth].1 = true;
        format!("{} {stem}{}", self.pick(&["GOTO", "GO TO"]), self.loops[depth].0)
    }

    fn condition(&mut self, condition: &Condition) -> String {
        match condition {
            Condition::Below { modulus, bound } => format!("S // {modulus} < {bound}"),
            Condition::Mixing(term) => format!("MIXING(S, {term})"),
            Condition::Not(operand) => {
                format!("{}({})", self.pick(&["¬", "~", "^"]), self.condition(operand))
            }
            Condition::And(left, right) => {
                format!("{} &{}{}", self.condition(left), self.gap(), self.condition(right))
            }
            Condition::Or(left, right) => {
                format!("|({}, {})", self.condition(left), self.condition(right))
            }
        }
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    /// What may stand between two tokens.
    fn gap(&mut self) -> &'static str {
        self.pick(&[" ", " ", " ", "\n\t", " % ELSE;\n", "\n\n  % it's (\n"])
    }

    fn end(&mut self) -> &'static str {
        self.pick(&[";\n", ";\n", "; ", ";\t% END\n\n", "; COMMENT FI\n OR (; "])
    }
}
