//! Tells whether a lexeme could be another one, were the text to go on. Only a stream has to know.

use alloc::vec::Vec;

use super::automaton::{Automaton, State};
use crate::tables::Mode;

/// The automata of a grammar's tokens, with their look-ahead.
pub struct Reaches {
    pub modes: &'static [Reach],
    /// With the tokens that begin with `\A`, if there are any.
    pub at_start: Option<Reach>,
}

pub struct Reach {
    /// The note on a state is the index of its prospect.
    pub automaton: Automaton,
    pub prospects: &'static [Prospect],
}

/// The tokens to which more text could matter, in some state.
pub struct Prospect {
    /// Whether any of them is looked for everywhere.
    pub always: bool,
    /// The bits of the others.
    pub wanted: &'static [u64],
    /// Whether one of them ends here unless a word goes on. Any token at all may then have a say.
    pub ends_word: bool,
}

/// How far an automaton has got at the end of the text.
#[derive(Clone, Copy, Default)]
struct Walk {
    state: State,
    wants_all: bool,
}

/// What has to come before a lexeme is worth asking for again.
pub(crate) enum Doubt {
    AnyText,
    Closer(&'static str),
    /// A byte at which the automaton stops.
    EndOfMatch(OpenMatch),
}

pub(crate) struct OpenMatch {
    reach: &'static Reach,
    walk: Walk,
    wanted: Vec<u64>,
}

impl Reaches {
    /// For the lexeme that begins `rest`, which is all the text that there is so far.
    #[inline]
    pub(crate) fn doubt(
        &'static self,
        rest: &[u8],
        (mode, is_first): (Mode, bool),
        wanted: &[u64],
    ) -> Option<Doubt> {
        let reach = self.at_start.as_ref().filter(|_| is_first).unwrap_or(&self.modes[usize::from(mode.0)]);
        let walk = reach.walk(Walk::default(), rest, wanted)?;
        Some(Doubt::EndOfMatch(OpenMatch { reach, walk, wanted: wanted.to_vec() }))
    }
}

impl Reach {
    /// `None` once no more text can matter.
    fn walk(&self, mut walk: Walk, bytes: &[u8], wanted: &[u64]) -> Option<Walk> {
        let mut at = 0;
        loop {
            let prospect = &self.prospects[usize::from(self.automaton.note(walk.state))];
            let is_wanted = |(own, wanted): (&u64, &u64)| *own != 0 && (walk.wants_all || own & wanted != 0);
            if !prospect.always && !prospect.wanted.iter().zip(wanted).any(is_wanted) {
                return None;
            }
            let Some(&byte) = bytes.get(at) else { return Some(walk) };
            walk.wants_all |=
                prospect.ends_word && (byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii());
            (walk.state, at) = self.automaton.step(walk.state, bytes, at)?;
        }
    }
}

#[cfg(feature = "std")]
impl Doubt {
    /// For a text that has grown from `old_length`. Each byte is looked at once, so a long token costs no more for
    /// coming in small pieces.
    pub(crate) fn may_be_over(&mut self, bytes: &[u8], old_length: usize) -> bool {
        match self {
            Self::AnyText => true,
            Self::Closer(closer) => {
                let mut windows = bytes[old_length.saturating_sub(closer.len() - 1)..].windows(closer.len());
                windows.any(|window| window.eq_ignore_ascii_case(closer.as_bytes()))
            }
            Self::EndOfMatch(OpenMatch { reach, walk, wanted }) => {
                reach.walk(*walk, &bytes[old_length..], wanted).map(|further| *walk = further).is_none()
            }
        }
    }
}
