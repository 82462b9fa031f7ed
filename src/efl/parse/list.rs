//! Gathers a list whose length is not known, for the arena.

use bumpalo::Bump;
use bumpalo::collections::Vec as ArenaVec;

/// Each time that a list outgrows its room in the arena, that room is lost. So the rest of a long one waits on the heap.
const MAX_GROWN_IN_ARENA: usize = 256;

pub struct List<'t, T> {
    first: ArenaVec<'t, T>,
    rest: Vec<T>,
}

impl<'t, T: Copy> List<'t, T> {
    #[inline(always)]
    pub fn new(usual_length: usize, arena: &'t Bump) -> Self {
        List { first: ArenaVec::with_capacity_in(usual_length, arena), rest: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.first.is_empty()
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        if self.first.len() < MAX_GROWN_IN_ARENA {
            self.first.push(item)
        } else {
            self.rest.push(item)
        }
    }

    #[inline(always)]
    pub fn finish(mut self) -> &'t [T] {
        if !self.rest.is_empty() {
            self.first.extend_from_slice_copy(&self.rest);
        }
        self.first.into_bump_slice()
    }
}
