//! Changes to a complete unit, for a front end that cannot write some statements until it has read them all.

use std::ops::Range;

use foldhash::HashMap;

use super::tree::{Construct, Node, Section, Statement, Unit};

/// New nodes, by the index of the node that they are to come before.
pub type Insertions = HashMap<usize, Vec<Node>>;

impl Construct {
    /// The index of its opening node.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Unit {
    /// Keeps the nodes that `order` names, or else all, each after those inserted before it.
    /// A `Break` or a `Next` keeps its target.
    pub fn rearrange(&mut self, order: Option<Vec<usize>>, mut insertions: Insertions) {
        if order.is_none() && insertions.is_empty() {
            return;
        }
        let old = std::mem::take(&mut self.nodes);
        let mut places = vec![0; old.len()];
        for index in order.unwrap_or_else(|| (0..old.len()).collect()) {
            self.nodes.extend(insertions.remove(&index).unwrap_or_default());
            places[index] = self.nodes.len() as u32;
            self.nodes.push(old[index]);
        }
        for node in &mut self.nodes {
            if let Statement::Break(target) | Statement::Next(target) = &mut node.statement {
                target.0 = places[target.index()];
            }
        }
    }

    /// The indexes of each construct's opening and of its `End`, inner ones first.
    pub fn constructs(&self) -> Vec<Range<usize>> {
        use Statement::*;
        let (mut open, mut closed) = (Vec::new(), Vec::new());
        for (index, node) in self.nodes.iter().enumerate() {
            match node.statement {
                If(_) | Switch(_) | Loop | While(_) | Do(_) | Block => open.push(index),
                End => closed.extend(open.pop().map(|start| start..index)),
                _ => {}
            }
        }
        closed
    }

    /// Moves the nodes from `first` on, which must open no construct, to the end of a section.
    pub fn move_to_section(&mut self, first: usize, section: Section) {
        self.sections[section as usize].extend(self.nodes.drain(first..));
    }

    pub fn section_mut(&mut self, section: Section) -> &mut [Node] {
        &mut self.sections[section as usize]
    }
}
