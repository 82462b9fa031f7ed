//! Makes random routines, all of which end.

use fastrand::Rng;

use crate::program::{Condition, DEEPEST_LOOP, Features, LoopKind, Statement};

struct Generator<'a> {
    features: Features,
    rng: &'a mut Rng,
    loops: usize,
    labels: u32,
}

pub fn routine(features: Features, rng: &mut Rng) -> Statement {
    Generator { features, rng, loops: 0, labels: 0 }.group(4)
}

impl Generator<'_> {
    fn statement(&mut self, room: u32) -> Statement {
        match self.rng.u32(..14) {
            _ if room == 0 => self.simple(),
            0..3 => self.group(room),
            3..6 => self.choice(room),
            6..10 if self.loops < DEEPEST_LOOP => self.repetition(room),
            10 if self.features.switch => self.switch(room),
            11 if self.features.gotos => self.entry(room),
            _ => self.simple(),
        }
    }

    fn simple(&mut self) -> Statement {
        let can_exit = self.features.exits && self.loops > 0;
        let jump = match self.rng.u32(..24) {
            0..3 if can_exit => Statement::Break(self.rng.usize(1..=self.loops)),
            3..8 if can_exit => Statement::Next(self.rng.usize(1..=self.loops)),
            8 => Statement::Return,
            9..14 if self.loops > 0 => {
                return Statement::AddCounter(self.rng.usize(1..=self.loops));
            }
            _ => return Statement::Mix(self.rng.i32(1..1000)),
        };
        if self.rng.u32(..5) == 0 {
            jump
        } else {
            Statement::If { arms: vec![(self.condition(), jump)], otherwise: None }
        }
    }

    fn group(&mut self, room: u32) -> Statement {
        let least = if room == 4 { 3 } else { 0 };
        Statement::Group((0..self.rng.u32(least..5)).map(|_| self.statement(room - 1)).collect())
    }

    /// Bodies are mostly groups, so that something follows a `Break` or a `Next`.
    fn body(&mut self, room: u32) -> Statement {
        if self.rng.bool() { self.group(room) } else { self.statement(room - 1) }
    }

    fn choice(&mut self, room: u32) -> Statement {
        let arms = (0..self.rng.u32(1..3)).map(|_| (self.condition(), self.body(room))).collect();
        Statement::If { arms, otherwise: self.rng.bool().then(|| Box::new(self.body(room))) }
    }

    fn switch(&mut self, room: u32) -> Statement {
        let mut values: Vec<i32> = (0..8).collect();
        if self.rng.bool() {
            self.rng.shuffle(&mut values);
        }
        let (size, count) = (self.rng.usize(1..3), self.rng.usize(1..4));
        let mut arms: Vec<_> = values
            .chunks(size)
            .take(count)
            .map(|values| (values.to_vec(), self.body(room)))
            .collect();
        if self.rng.bool() {
            let place = if self.features.early_default {
                self.rng.usize(..=arms.len())
            } else {
                arms.len()
            };
            arms.insert(place, (Vec::new(), self.body(room)));
        }
        Statement::Switch(arms)
    }

    fn repetition(&mut self, room: u32) -> Statement {
        let kind = match self.rng.u32(..4) {
            0 => LoopKind::Do,
            1 => LoopKind::For,
            2 => LoopKind::While(self.condition()),
            _ => LoopKind::Until(self.condition()),
        };
        self.loops += 1;
        let (depth, body) = (self.loops, Box::new(self.body(room)));
        self.loops -= 1;
        Statement::Loop { kind, depth, passes: self.rng.i32(1..5), body }
    }

    fn entry(&mut self, room: u32) -> Statement {
        // These are the labels that a translator would choose for itself.
        let label = 23_000 + self.labels;
        self.labels += 1;
        let (first, second) = (Box::new(self.body(room)), Box::new(self.body(room)));
        Statement::Enter { label, skip: self.condition(), guard: self.condition(), first, second }
    }

    fn condition(&mut self) -> Condition {
        match self.rng.u32(..8) {
            0 => Condition::Not(self.operand()),
            1 => Condition::And(self.operand(), self.operand()),
            2 => Condition::Or(self.operand(), self.operand()),
            3 | 4 if self.features.effects => Condition::Mixing(self.rng.i32(1..1000)),
            _ => self.comparison(),
        }
    }

    fn operand(&mut self) -> Box<Condition> {
        Box::new(if self.features.effects_in_operands {
            self.condition()
        } else {
            self.comparison()
        })
    }

    fn comparison(&mut self) -> Condition {
        let modulus = self.rng.i32(2..8);
        Condition::Below { modulus, bound: self.rng.i32(1..modulus) }
    }
}
