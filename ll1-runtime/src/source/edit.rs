//! A token as errors and repairs see it, and a change to the input there.

use alloc::vec::Vec;

use super::modes::ModeStack;
use super::position::{Place, Position, Token};
use crate::lex::Flaw;
use crate::tables::Terminal;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot {
    pub(crate) token: Token,
    pub(crate) flaw: Option<Flaw>,
    /// Before its trivia, and after all that earlier edits have left out.
    pub(crate) gap: Position,
    pub(crate) start: Place,
    /// Where a token that is supplied before it stands: right after the one before that.
    pub(crate) shown_at: usize,
    /// Those in which it is lexed.
    pub(super) modes: ModeStack,
}

impl Slot {
    /// The offset after it, which for the end of input is past the text.
    pub(crate) fn end(&self) -> usize {
        self.token.end + usize::from(self.token.kind == Terminal::END)
    }

    /// An edit right before it, which has yet to supply anything.
    pub(crate) fn keeping(&self) -> Edit {
        let resume = (self.gap.place.offset, self.gap.modes);
        Edit { slot: *self, removed: 0, resume, supplied: Supplied::new(&[]) }
    }

    /// An edit that leaves out all from it to `last`, which is it or comes from `slot_after`.
    pub(crate) fn removing_up_to(&self, last: &Self) -> Edit {
        let removed = last.gap.count + 1 - self.gap.count;
        Edit { removed, resume: (last.token.end, last.modes), ..self.keeping() }
    }
}

/// Leaves out so many tokens from a slot on, and supplies others in their place.
#[derive(Clone, Debug)]
pub(crate) struct Edit {
    pub(crate) slot: Slot,
    pub(crate) removed: usize,
    /// The offset at which the text goes on, and the modes there before any token is supplied.
    pub(crate) resume: (usize, ModeStack),
    supplied: Supplied,
}

impl Edit {
    #[inline]
    pub(crate) fn supplied(&self) -> &[Terminal] {
        match &self.supplied {
            Supplied::Few(array, length) => &array[..*length],
            Supplied::Many(terminals) => terminals,
        }
    }

    pub(crate) fn supplying(&self, terminals: &[Terminal]) -> Self {
        Self { supplied: Supplied::new(terminals), ..*self }
    }

    /// The same, but it passes over the trivia before `next` too, as that was lexed before any token was supplied.
    pub(crate) fn resuming_at(&self, next: &Slot) -> Self {
        Self { resume: (next.token.start, next.modes), ..self.clone() }
    }

    pub(super) fn drops_text(&self) -> bool {
        self.resume.0 > self.slot.gap.place.offset
    }

    /// The place of the text at `offset`, once this edit is made and passed.
    pub(crate) fn place_of(&self, offset: usize) -> Place {
        let patches = self.slot.gap.place.patches + usize::from(self.drops_text()) + self.supplied().len();
        Place { offset: offset.max(self.resume.0), patches }
    }

    pub(crate) fn end(&self) -> Place {
        self.place_of(self.resume.0)
    }

    /// The count of the tokens up to its end.
    pub(crate) fn count(&self) -> usize {
        self.slot.gap.count + self.supplied().len()
    }
}

#[derive(Clone, Debug)]
enum Supplied {
    /// Searches make thousands of these, so they do not allocate.
    Few([Terminal; Self::FEW], usize),
    Many(Vec<Terminal>),
}

impl Supplied {
    const FEW: usize = 3;

    fn new(terminals: &[Terminal]) -> Self {
        let mut array = [Terminal::END; Self::FEW];
        match array.get_mut(..terminals.len()) {
            Some(used) => used.copy_from_slice(terminals),
            None => return Self::Many(terminals.to_vec()),
        }
        Self::Few(array, terminals.len())
    }
}
