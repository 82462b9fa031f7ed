//! What a routine must compute.

use crate::program::{Condition, DEEPEST_LOOP, LoopKind, MODULUS, Statement};

enum Jump {
    Break(usize),
    Next(usize),
    Return,
}

struct Machine {
    sum: i32,
    counters: [i32; DEEPEST_LOOP + 1],
}

pub fn run(routine: &Statement) -> i32 {
    let mut machine = Machine { sum: 1, counters: Default::default() };
    assert!(matches!(machine.run(routine), Ok(()) | Err(Jump::Return)));
    machine.sum
}

impl Machine {
    fn run(&mut self, statement: &Statement) -> Result<(), Jump> {
        match statement {
            Statement::Mix(term) => self.mix(*term),
            Statement::AddCounter(depth) => self.sum = (self.sum + self.counters[*depth]) % MODULUS,
            Statement::Group(statements) => {
                statements.iter().try_for_each(|inner| self.run(inner))?
            }
            Statement::If { arms, otherwise } => {
                let chosen =
                    arms.iter().find(|(condition, _)| self.holds(condition)).map(|(_, body)| body);
                chosen.or(otherwise.as_deref()).into_iter().try_for_each(|body| self.run(body))?;
            }
            Statement::Switch(arms) => {
                let chosen = arms.iter().find(|(values, _)| values.contains(&(self.sum % 8)));
                let default = arms.iter().find(|(values, _)| values.is_empty());
                chosen.or(default).into_iter().try_for_each(|(_, body)| self.run(body))?;
            }
            Statement::Loop { kind, depth, passes, body } => {
                self.repeat(kind, *depth, *passes, body)?
            }
            Statement::Break(levels) => return Err(Jump::Break(*levels)),
            Statement::Next(levels) => return Err(Jump::Next(*levels)),
            Statement::Return => return Err(Jump::Return),
            Statement::Enter { skip, guard, first, second, .. } => {
                if self.holds(skip) {
                    self.run(second)?;
                } else if self.holds(guard) {
                    self.run(first)?;
                    self.run(second)?;
                }
            }
        }
        Ok(())
    }

    fn repeat(
        &mut self,
        kind: &LoopKind,
        depth: usize,
        passes: i32,
        body: &Statement,
    ) -> Result<(), Jump> {
        for pass in 1.. {
            if matches!(kind, LoopKind::While(condition) if !self.holds(condition)) || pass > passes
            {
                break;
            }
            self.counters[depth] = pass;
            match self.run(body) {
                Ok(()) | Err(Jump::Next(1)) => {}
                Err(Jump::Break(1)) => break,
                Err(Jump::Break(levels)) => return Err(Jump::Break(levels - 1)),
                Err(Jump::Next(levels)) => return Err(Jump::Next(levels - 1)),
                Err(Jump::Return) => return Err(Jump::Return),
            }
            if matches!(kind, LoopKind::Until(condition) if self.holds(condition)) {
                break;
            }
        }
        Ok(())
    }

    fn holds(&mut self, condition: &Condition) -> bool {
        match condition {
            Condition::Below { modulus, bound } => self.sum % modulus < *bound,
            Condition::Mixing(term) => {
                self.mix(*term);
                self.sum % 2 == 0
            }
            Condition::Not(operand) => !self.holds(operand),
            Condition::And(left, right) => self.holds(left) && self.holds(right),
            Condition::Or(left, right) => self.holds(left) || self.holds(right),
        }
    }

    fn mix(&mut self, term: i32) {
        self.sum = (self.sum * 31 + term) % MODULUS;
    }
}
