//! Which procedures call which.

use super::Procedures;

pub struct CallGraph {
    callees: Vec<Vec<usize>>,
    callers: Vec<Vec<usize>>,
    cycles: Vec<bool>,
}

impl CallGraph {
    pub fn of(procedures: &Procedures) -> Self {
        let none = vec![Vec::new(); procedures.all.len()];
        let mut graph = CallGraph { callees: none.clone(), callers: none, cycles: Vec::new() };
        for (caller, callee) in
            procedures.calls.iter().filter_map(|it| Some((it.caller?, it.callee)))
        {
            graph.callees[caller].push(callee);
            graph.callers[callee].push(caller);
        }
        graph.cycles = graph.find_cycles();
        graph
    }

    /// Whether a procedure can lead to itself.
    pub fn is_in_cycle(&self, procedure: usize) -> bool {
        self.cycles[procedure]
    }

    /// For each procedure, whether it is one of `targets` or can lead to one.
    pub fn find_reaching(&self, targets: impl Iterator<Item = usize>) -> Vec<bool> {
        let mut seen = vec![false; self.callers.len()];
        targets.for_each(|target| drop(visit(&self.callers, target, &mut seen)));
        seen
    }

    /// Kosaraju's algorithm.
    fn find_cycles(&self) -> Vec<bool> {
        let count = self.callees.len();
        let mut seen = vec![false; count];
        let order: Vec<_> = (0..count).flat_map(|it| visit(&self.callees, it, &mut seen)).collect();
        let (mut seen, mut cycles) = (vec![false; count], vec![false; count]);
        for &start in order.iter().rev() {
            let component = visit(&self.callers, start, &mut seen);
            if component.len() > 1 || self.callees[start].contains(&start) {
                component.into_iter().for_each(|member| cycles[member] = true);
            }
        }
        cycles
    }
}

/// All that is newly reached from `start`, each after what it leads to.
fn visit(edges: &[Vec<usize>], start: usize, seen: &mut [bool]) -> Vec<usize> {
    let (mut finished, mut path) = (Vec::new(), Vec::new());
    let mut next = Some(start);
    loop {
        if let Some(node) = next.filter(|&node| !std::mem::replace(&mut seen[node], true)) {
            path.push((node, edges[node].iter()));
        }
        let Some((_, onward)) = path.last_mut() else { return finished };
        next = onward.next().copied();
        if next.is_none() {
            finished.extend(path.pop().map(|(node, _)| node));
        }
    }
}
