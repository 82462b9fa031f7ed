//! Gives each name a small lasting number. Every word of the input is looked up here.
//!
//! A slot holds the first and last eight bytes of its name, which for most names is all of it, so a
//! lookup reads one cache line and calls nothing. A general hash map took a tenth of m4's time.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;

const FIRST_CAPACITY: usize = 256;
const FILTER_ROWS: usize = 64 * 32;
/// A name up to this long is known by its key alone.
const KEY_LENGTH: usize = 16;

/// Stands for a name for as long as its table lives, whether or not the name stays defined.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct NameId(u32);

impl NameId {
    /// Counts the names from 0, in the order they were added.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Default)]
struct Slot {
    key: (u64, u64),
    /// One more than the name's, so that 0 means a free slot.
    length: u32,
    id: NameId,
}

pub struct Names {
    /// Open addressing, a power of two long and at most two fifths full.
    slots: Vec<Slot>,
    /// All the names, run together, and where each starts and the last ends.
    bytes: Vec<u8>,
    starts: Vec<usize>,
    hasher: RandomState,
    /// For each first and last byte, a bit for each length. Most words fail this and are never hashed.
    lengths: Box<[u32; FILTER_ROWS]>,
}

impl Default for Names {
    fn default() -> Self {
        let slots = vec![Slot::default(); FIRST_CAPACITY];
        Names {
            slots,
            bytes: Vec::new(),
            starts: vec![0],
            hasher: RandomState::default(),
            lengths: Box::new([0; FILTER_ROWS]),
        }
    }
}

impl Names {
    /// False if `name` surely has no id.
    #[inline]
    pub fn may_hold(&self, name: &[u8]) -> bool {
        let (row, bit) = filter_slot(name);
        self.lengths[row] & bit != 0
    }

    #[inline(always)]
    pub fn find(&self, name: &[u8]) -> Option<NameId> {
        if self.may_hold(name) { self.probe(name).ok() } else { None }
    }

    /// Adds a name that `find` does not know.
    pub fn add(&mut self, name: &[u8]) -> NameId {
        let (row, bit) = filter_slot(name);
        self.lengths[row] |= bit;
        let newest = NameId(self.starts.len() as u32 - 1);
        self.bytes.extend_from_slice(name);
        self.starts.push(self.bytes.len());
        if 5 * self.starts.len() > 2 * self.slots.len() {
            self.slots.fill(Slot::default());
            self.slots.resize(2 * self.slots.len(), Slot::default());
            (0..newest.0).for_each(|id| self.place(NameId(id)));
        }
        self.place(newest);
        newest
    }

    pub fn text(&self, id: NameId) -> &[u8] {
        &self.bytes[self.starts[id.index()]..self.starts[id.index() + 1]]
    }

    pub fn ids(&self) -> impl Iterator<Item = NameId> + use<> {
        (0..self.starts.len() as u32 - 1).map(NameId)
    }

    fn place(&mut self, id: NameId) {
        let name = self.text(id);
        if let Err(free) = self.probe(name) {
            self.slots[free] = Slot { key: key_of(name), length: slot_length(name), id };
        }
    }

    /// The id of `name`, or else the free slot that it would take.
    #[inline(always)]
    fn probe(&self, name: &[u8]) -> Result<NameId, usize> {
        if name.len() > KEY_LENGTH {
            return self.probe_long(name);
        }
        let key = key_of(name);
        self.probe_from(self.hasher.hash_one(key), key, slot_length(name), |_| true)
    }

    #[inline(never)]
    fn probe_long(&self, name: &[u8]) -> Result<NameId, usize> {
        let confirm = |id| self.text(id) == name;
        self.probe_from(self.hasher.hash_one(name), key_of(name), slot_length(name), confirm)
    }

    #[inline(always)]
    fn probe_from(
        &self,
        hash: u64,
        key: (u64, u64),
        length: u32,
        confirm: impl Fn(NameId) -> bool,
    ) -> Result<NameId, usize> {
        let mut index = hash as usize;
        loop {
            index &= self.slots.len() - 1;
            let slot = &self.slots[index];
            if slot.key == key && slot.length == length && confirm(slot.id) {
                return Ok(slot.id);
            }
            if slot.length == 0 {
                return Err(index);
            }
            index += 1;
        }
    }
}

/// The two ends of a name, which overlap if it is short.
#[inline(always)]
fn key_of(name: &[u8]) -> (u64, u64) {
    if let (Some(&head), Some(&tail)) = (name.first_chunk(), name.last_chunk()) {
        (u64::from_le_bytes(head), u64::from_le_bytes(tail))
    } else if let (Some(&head), Some(&tail)) = (name.first_chunk(), name.last_chunk()) {
        (u32::from_le_bytes(head).into(), u32::from_le_bytes(tail).into())
    } else if let (Some(&head), Some(&tail)) = (name.first(), name.last()) {
        (u64::from(head) << 8 | u64::from(name[name.len() / 2]), tail.into())
    } else {
        (0, 0)
    }
}

#[inline]
fn slot_length(name: &[u8]) -> u32 {
    (name.len() + 1).try_into().unwrap_or(u32::MAX)
}

#[inline]
fn filter_slot(name: &[u8]) -> (usize, u32) {
    let low_bits = |byte: Option<&u8>, modulus| byte.map_or(0, |&byte| usize::from(byte) % modulus);
    (low_bits(name.first(), 64) * 32 + low_bits(name.last(), 32), 1 << (name.len() % 32))
}

#[cfg(test)]
mod tests {
    use super::Names;

    #[test]
    fn names_that_differ_in_one_byte_or_in_length_stay_apart() {
        let mut spellings = Vec::new();
        for length in 0..40 {
            spellings.push(vec![b'a'; length]);
            let changed =
                |at| (0..length).map(|index| if index == at { b'b' } else { b'a' }).collect();
            spellings.extend((0..length).map(changed));
        }
        let mut names = Names::default();
        for spelling in &spellings {
            assert_eq!(names.find(spelling), None);
            names.add(spelling);
        }
        assert!(spellings.iter().map(|spelling| names.find(spelling)).eq(names.ids().map(Some)));
    }
}
