//! Stacks of the blocks and brackets that are open. They share their tails and each is stored once.

use alloc::vec::Vec;

use super::state::NestId;
use crate::tables::Terminal;

const TAB_STOP: usize = 8;

/// The blanks that begin a line, measured twice. Two lines can be compared only if both measures agree on which is
/// deeper, since then no width of a tab matters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Indentation {
    /// With a tab stop at every eighth column.
    pub(super) columns: usize,
    pub(super) characters: usize,
}

impl Indentation {
    /// Of the line that begins the bytes. A form feed starts the count again.
    #[inline]
    pub(super) fn of(line: &[u8]) -> Self {
        let mut width = Self::default();
        for byte in line {
            let Self { columns, characters } = width;
            width = match byte {
                b' ' => Self { columns: columns + 1, characters: characters + 1 },
                b'\t' => {
                    Self { columns: (columns + 1).next_multiple_of(TAB_STOP), characters: characters + 1 }
                }
                b'\x0C' => Self::default(),
                _ => break,
            };
        }
        width
    }

    pub(super) fn is_deeper_than(self, other: Self) -> bool {
        self.columns > other.columns && self.characters > other.characters
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Nest {
    Block(Indentation),
    /// A block whose first line a repair has changed. The next line in it may set its depth anew.
    Doubtful(Indentation),
    /// A depth that a repair has excused. It gave no `indent`, and gives no `dedent`.
    Excused(Indentation),
    /// With its opener. No block begins between brackets.
    Bracket(Terminal),
}

#[derive(Clone, Copy)]
struct Entry {
    top: Nest,
    under: NestId,
    /// The first entry whose stack lies right on this one, and the next that lies on the same as this.
    first_above: NestId,
    next_beside: NestId,
}

#[derive(Default)]
pub(super) struct Nesting(Vec<Entry>);

impl NestId {
    pub(super) const EMPTY: Self = Self(0);
}

impl Nesting {
    const BOTTOM: Entry = Entry {
        top: Nest::Block(Indentation { columns: 0, characters: 0 }),
        under: NestId::EMPTY,
        first_above: NestId::EMPTY,
        next_beside: NestId::EMPTY,
    };

    /// The innermost, and the stack under it. That of the empty stack is the margin.
    #[inline(always)]
    pub(super) fn pop(&self, id: NestId) -> (Nest, NestId) {
        let entry = self.0.get(id.0 as usize).unwrap_or(&Self::BOTTOM);
        (entry.top, entry.under)
    }

    pub(super) fn depth(&self, id: NestId) -> Indentation {
        match self.pop(id).0 {
            Nest::Block(depth) | Nest::Doubtful(depth) | Nest::Excused(depth) => depth,
            Nest::Bracket(_) => Indentation::default(),
        }
    }

    /// The stack under the innermost block, if any is open.
    pub(super) fn outside_block(&self, mut id: NestId) -> Option<NestId> {
        while id != NestId::EMPTY {
            let (top, under) = self.pop(id);
            if matches!(top, Nest::Block(_) | Nest::Doubtful(_)) {
                return Some(under);
            }
            id = under;
        }
        None
    }

    #[inline]
    pub(super) fn push(&mut self, under: NestId, top: Nest) -> NestId {
        let first = self.0.get(under.0 as usize).map_or(NestId::EMPTY, |entry| entry.first_above);
        if first != NestId::EMPTY && self.0[first.0 as usize].top == top {
            first
        } else {
            self.search(under, top)
        }
    }

    /// What it finds moves to the front, so that many different depths cannot make the usual one slow.
    fn search(&mut self, under: NestId, top: Nest) -> NestId {
        if self.0.is_empty() {
            self.0.reserve(32);
            self.0.push(Self::BOTTOM);
        }
        let first = self.entry(under).first_above;
        let (mut before, mut found) = (first, first);
        while found != NestId::EMPTY && self.entry(found).top != top {
            (before, found) = (found, self.entry(found).next_beside);
        }
        if found == NestId::EMPTY {
            found = NestId(self.0.len() as u32);
            self.0.push(Entry { top, under, ..Self::BOTTOM });
        } else {
            self.entry(before).next_beside = self.entry(found).next_beside;
        }
        (self.entry(found).next_beside, self.entry(under).first_above) = (first, found);
        found
    }

    fn entry(&mut self, id: NestId) -> &mut Entry {
        &mut self.0[id.0 as usize]
    }
}
