//! A hash set that numbers its members, since `alloc` has none. Clearing it takes no time.

use alloc::vec::Vec;
use core::hash::{Hash, Hasher};

const FIRST_SIZE: usize = 64;

pub(super) struct Interner<K> {
    keys: Vec<K>,
    /// A slot counts only if it was filled in the present era.
    slots: Vec<Slot>,
    era: u32,
}

#[derive(Clone, Copy, Default)]
struct Slot {
    era: u32,
    index: u32,
}

/// Keys are a few small numbers.
struct Mixer(u64);

impl<K> Default for Interner<K> {
    fn default() -> Self {
        Self { keys: Vec::new(), slots: Vec::new(), era: 1 }
    }
}

impl<K: Copy + Eq + Hash> Interner<K> {
    /// The key's number, and whether it is new.
    #[inline]
    pub(super) fn insert(&mut self, key: K) -> (u32, bool) {
        if 2 * self.keys.len() >= self.slots.len() {
            self.grow();
        }
        let (at, index) = (self.find(&key), self.keys.len() as u32);
        if self.slots[at].era == self.era {
            return (self.slots[at].index, false);
        }
        self.slots[at] = Slot { era: self.era, index };
        self.keys.push(key);
        (index, true)
    }

    #[inline]
    pub(super) fn get(&self, index: u32) -> K {
        self.keys[index as usize]
    }

    pub(super) fn clear(&mut self) {
        self.keys.clear();
        self.era = self.era.checked_add(1).unwrap_or_else(|| {
            self.slots.clear();
            1
        });
    }

    /// The slot that has the key, or the free one where it belongs.
    #[inline]
    fn find(&self, key: &K) -> usize {
        let (mut mixer, mask) = (Mixer(0), self.slots.len() - 1);
        key.hash(&mut mixer);
        let mut at = mixer.finish() as usize & mask;
        while self.slots[at].era == self.era && self.get(self.slots[at].index) != *key {
            at = (at + 1) & mask;
        }
        at
    }

    #[cold]
    fn grow(&mut self) {
        self.slots = alloc::vec![Slot::default(); FIRST_SIZE.max(2 * self.slots.len())];
        for (index, key) in (0..).zip(&self.keys) {
            let at = self.find(key);
            self.slots[at] = Slot { era: self.era, index };
        }
    }
}

impl Hasher for Mixer {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    #[inline(always)]
    fn write_u16(&mut self, number: u16) {
        self.write_u64(number.into());
    }

    #[inline(always)]
    fn write_u32(&mut self, number: u32) {
        self.write_u64(number.into());
    }

    #[inline(always)]
    fn write_usize(&mut self, number: usize) {
        self.write_u64(number as u64);
    }

    #[inline(always)]
    fn write_u64(&mut self, number: u64) {
        self.0 = self.0.wrapping_add(number).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    }

    /// The high bits of a product depend on all of its factors.
    #[inline(always)]
    fn finish(&self) -> u64 {
        self.0 >> 32
    }
}
