//! Prints routines as Georgia Tech Ratfor, choosing among its ways to say each thing, and moving statements into
//! internal procedures.

use fastrand::Rng;

use crate::program::{Condition, Features, LoopKind, MODULUS, Statement};
use crate::{Language, check};

const COMMAND: &[&str] = &["ratfor", "--dialect", "swt"];
const FEATURES: Features = Features {
    switch: true,
    early_default: false,
    exits: true,
    effects: true,
    effects_in_operands: true,
    gotos: false,
};

#[test]
fn structured() {
    let print = |routines: &[Statement], rng: &mut Rng| print(routines, rng, false);
    check(&Language { command: COMMAND, features: FEATURES, print });
}

#[test]
fn with_jumps_out_of_procedures() {
    let print = |routines: &[Statement], rng: &mut Rng| print(routines, rng, true);
    check(&Language { command: COMMAND, features: Features { gotos: true, ..FEATURES }, print });
}

fn print(routines: &[Statement], rng: &mut Rng, may_jump_out: bool) -> String {
    let mut text = format!(
        "define (MIX (term), s = mod (s * 31 + term, {MODULUS}))
        bool function is_even_after (s, term)
        integer s, term
        MIX (term)
        return (mod (s, 2) == 0)
        end\n"
    );
    for (index, body) in routines.iter().enumerate() {
        let mut printer = Printer { rng, may_jump_out, headings: Vec::new(), bodies: Vec::new() };
        let body = printer.statement(body);
        let (headings, bodies) = (printer.headings.concat(), printer.bodies.concat());
        text += &format!(
            "subroutine routine_{index} (s)
            integer s, i1, i2, i3, i4, two
            bool is_even_after
            procedure stir (term) {{ integer term; MIX (term) }}
            {headings}two = 2; stir (-30 * s)\n{body}\n{bodies}end\n"
        );
    }
    text += "integer s\n";
    for index in 0..routines.len() {
        text += &format!("s = 1; call routine{index} (s); write (6, *) s\n");
    }
    text + "end\n"
}

struct Printer<'a> {
    rng: &'a mut Rng,
    /// Whether a procedure may `break` out of a loop around its declaration.
    may_jump_out: bool,
    /// The `forward` declarations, and the bodies that come at the end of the unit.
    headings: Vec<String>,
    bodies: Vec<String>,
}

impl Printer<'_> {
    fn statement(&mut self, statement: &Statement) -> String {
        let text = self.plain_statement(statement);
        let leaves = loops_left(statement) > 0;
        if self.rng.u32(..6) > 0 || (leaves && !self.may_jump_out) {
            return text;
        }
        let name = format!("part_{}", self.headings.len());
        let heading = format!("procedure {name}{}", self.pick(&["", " recursive 2"]));
        let body = format!("{heading}{}{{ {text} }}\n", self.gap());
        let call = format!("{}{name}", self.pick(&["", "call "]));
        if leaves || self.rng.bool() {
            self.headings.push(String::new());
            return format!("{{ {body}{call} }}");
        }
        self.headings.push(format!("{heading} forward\n"));
        self.bodies.push(body);
        call
    }

    fn plain_statement(&mut self, statement: &Statement) -> String {
        match statement {
            Statement::Mix(term) => match self.rng.u32(..4) {
                0 => format!("stir ({term})"),
                1 => format!("{{ s *= 30 + 1; s += 8r{term:o}; s %= {MODULUS} }}"),
                _ => format!("MIX (16r{term:x})"),
            },
            Statement::AddCounter(depth) => format!("s = mod (s + _\n i{depth},\n {MODULUS})"),
            Statement::Group(statements) => {
                let texts: String =
                    statements.iter().map(|inner| self.statement(inner) + self.end()).collect();
                format!("{{{}{texts}}}", self.gap())
            }
            Statement::If { arms, otherwise } => self.choice(arms, otherwise.as_deref()),
            Statement::Switch(arms) if self.rng.u32(..3) == 0 => self.numbered_case(arms),
            Statement::Switch(arms) => self.select(arms),
            Statement::Loop { kind, depth, passes, body } => {
                self.repetition(kind, &format!("i{depth}"), *passes, body)
            }
            Statement::Break(levels) => format!("break {levels}"),
            Statement::Next(1) => "next".into(),
            Statement::Next(levels) => format!("next {levels}"),
            Statement::Return => "return".into(),
            Statement::Enter { label, skip, guard, first, second } => {
                let (skip, guard) = (self.condition(skip, 0), self.condition(guard, 0));
                let (first, second) = (self.statement(first), self.statement(second));
                // These are the labels that this dialect chooses for itself.
                let label = label - 13_000;
                format!(
                    "{{ if ({skip}) goto {label}\nif ({guard}) {{ {first}\n{label} {second} }} }}"
                )
            }
        }
    }

    /// A statement that no `else`, `when` or `ifany` after it can join, and its end.
    fn closed(&mut self, statement: &Statement) -> String {
        let text = self.statement(statement);
        let is_open = ["if", "select", "do", "for"].iter().any(|word| text.starts_with(word));
        let text = if is_open { format!("{{ {text} }}") } else { text };
        format!("{}{text}{}", self.gap(), self.end())
    }

    fn choice(&mut self, arms: &[(Condition, Statement)], otherwise: Option<&Statement>) -> String {
        let style = self.rng.u32(..3);
        let mut text = String::from(if style == 0 { "" } else { "select\n" });
        for (index, (condition, body)) in arms.iter().enumerate() {
            let word = match (style, index) {
                (0, 0) => "if",
                (0, _) => self.pick(&["elif", "else if"]),
                _ => "when",
            };
            let condition = match condition {
                Condition::Or(left, right) if style > 0 => {
                    format!(
                        "{},{}{}",
                        self.condition(left, 0),
                        self.gap(),
                        self.condition(right, 0)
                    )
                }
                _ => self.condition(condition, 0),
            };
            let detour = if style == 2 && arms.len() == 1 { " ; ifany" } else { "" };
            text += &format!("{word} ({condition}){detour}{}", self.closed(body));
        }
        if style == 2 && arms.len() > 1 {
            text += "if_any two = 2\n";
        }
        text + &otherwise.map_or(String::new(), |body| format!("else{}", self.closed(body)))
    }

    fn select(&mut self, arms: &[(Vec<i32>, Statement)]) -> String {
        let mut text = format!("select (mod (s, 8)){}", self.gap());
        for (values, body) in arms {
            let mut spell = |value: &i32| match self.rng.u32(..8) {
                0 => format!("two + {value} - 2"),
                1 => format!(":{value}"),
                _ => value.to_string(),
            };
            let values: Vec<_> = values.iter().map(&mut spell).collect();
            text += &match values.is_empty() {
                true => format!("{}else", self.pick(&["", "ifany two = 2; "])),
                false => format!("when ({})", values.join(", ")),
            };
            text += &self.closed(body);
        }
        text
    }

    fn numbered_case(&mut self, arms: &[(Vec<i32>, Statement)]) -> String {
        let mut text = String::from("{ local arm; integer arm; arm = 0\n");
        let (mut bodies, mut otherwise) = (String::new(), String::new());
        for (number, (values, body)) in (1..).zip(arms) {
            for value in values {
                text += &format!("if (mod (s, 8) == {value}) arm = {number}\n");
            }
            match values.is_empty() {
                true => otherwise = format!("else{}", self.closed(body)),
                false => bodies += &self.closed(body),
            }
        }
        format!("{text}case arm {{{bodies}}}{}{otherwise} }}", self.gap())
    }

    fn repetition(
        &mut self,
        kind: &LoopKind,
        counter: &str,
        passes: i32,
        body: &Statement,
    ) -> String {
        let (body, gap) = (self.statement(body), self.gap());
        match kind {
            LoopKind::Do if self.rng.bool() => format!("do {counter} = 1, {passes};{gap}{body}"),
            LoopKind::Do => format!("do {counter} = 1, {passes} * two / 2, two - 1\n{body}"),
            LoopKind::For => {
                let step = match self.rng.bool() {
                    true => format!("{counter} += 1"),
                    false => format!("{{ stir (-30 * s); {counter} += 1 }}"),
                };
                format!("for ({counter} = 1; {counter} <= {passes};{gap}{step}){gap}{body}")
            }
            LoopKind::While(condition) => {
                let test = format!("{}{gap}&& {counter} < {passes}", self.condition(condition, 1));
                format!("{{ {counter} = 0; while ({test}) {{ {counter} += 1; {body} }} }}")
            }
            LoopKind::Until(condition) => {
                let test = format!("{} || {counter} >= {passes}", self.condition(condition, 0));
                format!(
                    "{{ {counter} = 0; repeat {{ {counter} += 1; {body} }}{gap}until ({test}) }}"
                )
            }
        }
    }

    /// In parentheses if it binds less tightly than `least`: `||` is 0, and `&&` is 1.
    fn condition(&mut self, condition: &Condition, least: u32) -> String {
        let (left, operator, right, level) = match condition {
            Condition::Below { modulus, bound } => return format!("mod (s, {modulus}) < {bound}"),
            Condition::Mixing(term) => return format!("is_even_after (s, {term})"),
            Condition::Not(operand) => return format!("~({})", self.condition(operand, 0)),
            Condition::And(left, right) => (left, "&&", right, 1),
            Condition::Or(left, right) => (left, "||", right, 0),
        };
        let (left, right) = (self.condition(left, level), self.condition(right, level));
        let text = format!("{left}{}{operator}{}{right}", self.gap(), self.gap());
        if level < least || self.rng.u32(..4) == 0 { format!("({text})") } else { text }
    }

    fn pick(&mut self, texts: &[&'static str]) -> &'static str {
        texts[self.rng.usize(..texts.len())]
    }

    /// What may stand where a statement goes on.
    fn gap(&mut self) -> &'static str {
        self.pick(&[" ", " ", " ", "\n\t", " # else }\n", "\n\n  # it's {\n"])
    }

    fn end(&mut self) -> &'static str {
        self.pick(&["\n", "\n", "\t# when\n\n"])
    }
}

/// How many of the loops around a statement it can leave.
fn loops_left(statement: &Statement) -> usize {
    let most = |inner: Vec<&Statement>| inner.into_iter().map(loops_left).max().unwrap_or(0);
    match statement {
        Statement::Break(levels) | Statement::Next(levels) => *levels,
        Statement::Group(statements) => most(statements.iter().collect()),
        Statement::If { arms, otherwise } => {
            most(arms.iter().map(|(_, body)| body).chain(otherwise.as_deref()).collect())
        }
        Statement::Switch(arms) => most(arms.iter().map(|(_, body)| body).collect()),
        Statement::Loop { body, .. } => loops_left(body).saturating_sub(1),
        Statement::Enter { first, second, .. } => most(vec![first, second]),
        Statement::Mix(_) | Statement::AddCounter(_) | Statement::Return => 0,
    }
}
