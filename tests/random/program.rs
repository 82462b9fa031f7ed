//! The programs that are generated: control flow round a checksum `s`, which records the path taken.

/// `Mix(k)` is `s = mod(s*31 + k, MODULUS)`.
pub const MODULUS: i32 = 10_007;
/// Loops nest no deeper than this. The loop at depth `d`, counted from 1, has the counter `i<d>`.
pub const DEEPEST_LOOP: usize = 4;

/// What a language can say, beyond `if`, loops and `return`.
#[derive(Clone, Copy)]
pub struct Features {
    pub switch: bool,
    /// Whether a `default` may come before a case.
    pub early_default: bool,
    /// `Break` and `Next`.
    pub exits: bool,
    /// `Condition::Mixing`, alone or as an operand of `And` and `Or`, which must then short-circuit.
    pub effects: bool,
    pub effects_in_operands: bool,
    pub gotos: bool,
}

#[derive(Debug)]
pub enum Statement {
    Mix(i32),
    /// `s = mod(s + i<depth>, MODULUS)`, inside that loop.
    AddCounter(usize),
    Group(Vec<Statement>),
    If {
        arms: Vec<(Condition, Statement)>,
        otherwise: Option<Box<Statement>>,
    },
    /// On `mod(s, 8)`. An arm without values is the default, and no value comes twice.
    Switch(Vec<(Vec<i32>, Statement)>),
    Loop {
        kind: LoopKind,
        depth: usize,
        passes: i32,
        body: Box<Statement>,
    },
    Break(usize),
    Next(usize),
    Return,
    /// `if (skip) goto label; if (guard) { first; label: second }`: a jump into a block.
    Enter {
        label: u32,
        skip: Condition,
        guard: Condition,
        first: Box<Statement>,
        second: Box<Statement>,
    },
}

/// With `i` for the loop's counter:
#[derive(Debug)]
pub enum LoopKind {
    /// `do i = 1, passes { body }`
    Do,
    /// `for (i = 1; i <= passes; i = i + 1) { body }`
    For,
    /// `i = 0; while (condition & i < passes) { i = i + 1; body }`, where the condition is always evaluated first.
    While(Condition),
    /// `i = 0; repeat { i = i + 1; body } until (condition | i >= passes)`, likewise.
    Until(Condition),
}

#[derive(Debug)]
pub enum Condition {
    /// `mod(s, modulus) < bound`
    Below {
        modulus: i32,
        bound: i32,
    },
    /// Does `Mix(k)`, and then holds if `s` is even.
    Mixing(i32),
    Not(Box<Condition>),
    And(Box<Condition>, Box<Condition>),
    Or(Box<Condition>, Box<Condition>),
}
