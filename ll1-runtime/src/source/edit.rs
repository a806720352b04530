//! A token as errors and repairs see it, and a change to the input there.

use alloc::vec::Vec;

use super::position::{Place, Position, Spot, Token};
use super::state::LexState;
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
    /// That in which the text goes on if it is left out.
    pub(super) state: LexState,
}

impl Slot {
    #[inline]
    pub(crate) fn end(&self) -> Spot {
        if self.token.is_supplied { Spot::at(self.token.end) } else { self.start.end_of(self.token).spot() }
    }

    /// An edit right before it, which has yet to supply anything.
    pub(crate) fn keeping(&self) -> Edit {
        let resume = (self.gap.place.spot(), self.gap.state);
        Edit { slot: *self, removed: 0, resume, supplied: Supplied::new(&[]) }
    }

    /// An edit that leaves out all from it to `last`, which is it or comes from `slot_after`.
    pub(crate) fn removing_up_to(&self, last: &Self) -> Edit {
        let removed = last.gap.count + 1 - self.gap.count;
        Edit { removed, resume: (last.end(), last.state), ..self.keeping() }
    }
}

/// Leaves out so many tokens from a slot on, and supplies others in their place.
#[derive(Clone, Debug)]
pub(crate) struct Edit {
    pub(crate) slot: Slot,
    pub(crate) removed: usize,
    /// Where the text goes on, and the state there before any token is supplied.
    pub(crate) resume: (Spot, LexState),
    supplied: Supplied,
}

impl Edit {
    #[inline]
    pub(crate) fn supplied(&self) -> &[Terminal] {
        match &self.supplied {
            Supplied::Few(array, length) => &array[..usize::from(*length)],
            Supplied::Many(terminals) => terminals,
        }
    }

    pub(crate) fn supplying(&self, terminals: &[Terminal]) -> Self {
        Self { supplied: Supplied::new(terminals), ..*self }
    }

    pub(crate) fn also_supplying(&self, terminal: Terminal) -> Self {
        let supplied = match self.supplied {
            Supplied::Few(mut array, length) if usize::from(length) < Supplied::FEW => {
                array[usize::from(length)] = terminal;
                Supplied::Few(array, length + 1)
            }
            _ => Supplied::Many([self.supplied(), &[terminal]].concat()),
        };
        Self { supplied, ..*self }
    }

    /// The same, but it passes over the trivia before the `end` of input too, as that was lexed before any token
    /// was supplied.
    pub(crate) fn resuming_at(&self, end: &Slot) -> Self {
        Self { resume: (end.start.spot(), end.state), ..self.clone() }
    }

    pub(super) fn resuming_in(self, state: LexState) -> Self {
        Self { resume: (self.resume.0, state), ..self }
    }

    /// Whether the text goes on further along, or in another state.
    pub(super) fn skips(&self) -> bool {
        self.resume.0 > self.slot.gap.place.spot() || self.resume.1.line != self.slot.gap.state.line
    }

    /// The place of the text at a spot, once this edit is made and passed.
    pub(crate) fn place_of(&self, spot: Spot) -> Place {
        let patches = self.slot.gap.place.patches + u32::from(self.skips()) + self.supplied().len() as u32;
        Place { patches, ..self.slot.gap.place }.moved_to(spot.max(self.resume.0))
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
    Few([Terminal; Self::FEW], u8),
    Many(Vec<Terminal>),
}

impl Supplied {
    const FEW: usize = 7;

    fn new(terminals: &[Terminal]) -> Self {
        let mut array = [Terminal::END; Self::FEW];
        match array.get_mut(..terminals.len()) {
            Some(used) => used.copy_from_slice(terminals),
            None => return Self::Many(terminals.to_vec()),
        }
        Self::Few(array, terminals.len() as u8)
    }
}
