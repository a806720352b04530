//! Sizes each list before it is read.
//!
//! Input tends to repeat its shapes, so a list is guessed to be as long as the one that last came after a list
//! like the one before it. A right guess wastes no memory and never moves an item. An item counts towards
//! only one guess, so all the guesses add up to no more places than there are items.

use alloc::vec::Vec;

const SITES: usize = 32;
const GUESSES: usize = 128;

/// What `Vec` would begin with.
const UNGUESSED_LENGTH: usize = 4;
const MAX_GUESSED_BYTES: usize = 4 << 10;

/// A repetition in the grammar.
#[derive(Clone, Copy)]
pub struct ListId(pub u32);

/// Repetitions share entries, which costs only wrong guesses.
#[derive(Clone, Copy)]
pub(crate) struct Lengths {
    /// By repetition and depth.
    latest: [Latest; SITES],
    /// Zero where there is none.
    guesses: [u8; GUESSES],
}

#[derive(Clone, Copy)]
struct Latest {
    /// The pushes since it began. A count that wraps round is only a guess that is too small.
    length: u8,
    /// Where its guess came from, and its length is to go.
    slot: u8,
}

impl Lengths {
    #[inline]
    pub(crate) fn new() -> Self {
        Self { latest: [Latest { length: 0, slot: 0 }; SITES], guesses: [0; GUESSES] }
    }

    #[inline]
    fn guess(&mut self, site: usize) -> usize {
        let latest = &mut self.latest[site];
        self.guesses[usize::from(latest.slot) % GUESSES] = latest.length;
        // The odd factors here and in `make_room` only spread neighbours apart.
        let next = (site + usize::from(latest.length) * 37) % GUESSES;
        *latest = Latest { length: 0, slot: next as u8 };
        match core::mem::take(&mut self.guesses[next]) {
            0 => UNGUESSED_LENGTH,
            length => length.into(),
        }
    }

    #[inline]
    pub(super) fn make_room<T>(&mut self, id: ListId, depth: u32, list: &mut Vec<T>) {
        let site = depth.wrapping_mul(7).wrapping_add(id.0) as usize % SITES;
        if list.len() == list.capacity() {
            if list.is_empty() {
                let length = self.guess(site).min(const { MAX_GUESSED_BYTES / (size_of::<T>() + 1) + 1 });
                // There is nothing to drop, but the compiler would look.
                core::mem::forget(core::mem::replace(list, Vec::with_capacity(length)));
            } else {
                list.reserve(1);
            }
        }
        let length = &mut self.latest[site].length;
        *length = length.wrapping_add(1);
    }
}

/// Pushes onto a list that has room. Since this cannot unwind with the item, the compiler builds it in place.
#[inline(always)]
pub fn push_onto<T>(list: &mut Vec<T>) -> impl FnOnce(T) {
    #[inline(always)]
    move |item| {
        if list.len() == list.capacity() {
            core::mem::forget(item);
            unreachable!("room is made before the item is read");
        }
        list.push(item);
    }
}

/// The same list. A plain move copies its words in pairs, which stalls the processor if they were just written one by
/// one. `docs/performance.md` has the gain.
#[inline(always)]
pub fn by_words<T>(list: Vec<T>) -> Vec<T> {
    let (items, length, capacity) = list.into_raw_parts();
    // SAFETY: these are the parts of one vector, unchanged, and nothing else owns them.
    #[allow(unsafe_code)]
    unsafe {
        Vec::from_raw_parts(items, length, capacity)
    }
}
