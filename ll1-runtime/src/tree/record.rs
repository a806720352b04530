//! The feed that makes a tree.

use alloc::boxed::Box;

use super::entries::LeafId;
use super::leaps::Finished;
use super::parts::Parts;
use super::replay::Replay;
use crate::descent::{Backing, Direct, Feed, Follower, Guided, LooksAhead};
use crate::language::Language;
use crate::lex::Kinds;
use crate::machine::Machine;
use crate::source::{LexState, Position, Store, Token, fetch};
use crate::text::Sealed;

/// For a grammar whose valid input is read straight from the lexer. One type serves for that and for repaired
/// input, so that the rules' functions are compiled once.
pub type Recorder<'src, L> = Recording<Option<Box<Replay<'src, L>>>>;

/// For a grammar that has guards or backtracks, whose input the machine always reads first.
pub type GuidedRecorder<'src, L> = Recording<Replay<'src, L>>;

/// A feed that keeps every leaf that it passes. The next token is always the last of them.
pub struct Recording<R> {
    pub(super) parts: Parts,
    pub(super) previous_end: LeafId,
    /// A repair may have moved the start of a node that begins before this leaf. Once the parser has stopped, all do.
    pub(super) disturbed: LeafId,
    /// Tokens up to this offset may be read by the lexer's shortcuts, without telling the replay.
    unpatched: usize,
    pub(super) finished: Finished,
    pub(super) direct: Direct,
    pub(super) replay: R,
}

pub trait MayReplay<'src, L: Language> {
    /// Whether guards can have a token fetched again.
    const IS_GUIDED: bool;

    fn get(&self) -> Option<&Replay<'src, L>>;

    fn get_mut(&mut self) -> Option<&mut Replay<'src, L>>;
}

impl<'src, L: Language> MayReplay<'src, L> for Option<Box<Replay<'src, L>>> {
    const IS_GUIDED: bool = false;

    #[inline(always)]
    fn get(&self) -> Option<&Replay<'src, L>> {
        self.as_deref()
    }

    #[inline(always)]
    fn get_mut(&mut self) -> Option<&mut Replay<'src, L>> {
        self.as_deref_mut()
    }
}

impl<'src, L: Language> MayReplay<'src, L> for Replay<'src, L> {
    const IS_GUIDED: bool = true;

    #[inline(always)]
    fn get(&self) -> Option<&Self> {
        Some(self)
    }

    #[inline(always)]
    fn get_mut(&mut self) -> Option<&mut Self> {
        Some(self)
    }
}

impl<R> Recording<R> {
    pub(super) fn new<'src, L: Language>(text: &L::Text, store: Store, replay: R) -> Self
    where
        R: MayReplay<'src, L>,
    {
        let mut parts = Parts::for_input(text.raw().len());
        if fetch::first_offset::<L>(text.raw()) > 0 {
            // The first kind of trivia is the byte-order mark.
            parts.push_leaf(L::FIRST_TRIVIA, 0);
        }
        Self {
            previous_end: parts.next_leaf(),
            disturbed: LeafId(0),
            unpatched: if replay.get().is_some() { 0 } else { usize::MAX },
            parts,
            finished: Finished::default(),
            direct: Direct::new(store),
            replay,
        }
    }
}

impl<'src, L: Language, R: MayReplay<'src, L>> Feed<'src, L> for Recording<R> {
    #[inline(always)]
    fn try_next(
        &mut self,
        text: &'src L::Text,
        offset: usize,
        wanted: L::Wanted,
        likely: Kinds,
    ) -> Result<Token, usize> {
        self.previous_end = self.parts.next_leaf();
        if R::IS_GUIDED || L::LOOKS_FAR && self.replay.get().is_some() {
            return Err(offset);
        }
        let token =
            fetch::quickly::<L, _>(text.raw(), offset, self.direct.state, wanted, likely, &mut self.parts)?;
        if token.end <= self.unpatched { Ok(token) } else { Err(offset) }
    }

    #[inline]
    fn next(&mut self, text: &'src L::Text, offset: usize, wanted: L::Wanted) -> Token {
        self.parts.make_room(offset, text.raw().len());
        let Direct { store, state } = &mut self.direct;
        let Some(replay) = self.replay.get_mut() else {
            return fetch::fully::<L>(text, offset, (store, state), wanted, &mut self.parts);
        };
        if !R::IS_GUIDED {
            let passed = self.parts.leaves.drain(self.previous_end.0 as usize..).next();
            replay.follower.catch_up(passed.map_or(offset, |leaf| leaf.start as usize));
        }
        let token = replay.next(text, wanted, &mut self.parts, &mut self.disturbed);
        // A choice that looks far needs the follower at the next token.
        if !R::IS_GUIDED && !L::LOOKS_FAR {
            (self.unpatched, *state) = (replay.follower.unpatched(), replay.follower.state());
        }
        token
    }

    #[inline]
    fn identity(&self, current: Token) -> usize {
        current.start + self.replay.get().map_or(0, |replay| replay.follower.identity(current))
    }

    #[inline]
    fn state(&self) -> LexState {
        self.replay.get().map_or(self.direct.state, |replay| replay.follower.state())
    }

    fn give_up(&mut self) {
        self.disturbed = LeafId(u32::MAX);
    }
}

impl<'src, L: Language, R: MayReplay<'src, L>> LooksAhead<'src, L> for Recording<R> {
    fn position_after(&self, current: Token) -> Position {
        match self.replay.get() {
            Some(replay) => replay.follower.position_after(current),
            None => LooksAhead::<L>::position_after(&self.direct, current),
        }
    }

    fn look_ahead(&mut self, text: &'src L::Text, at: &mut Position, wanted: L::Wanted) -> Token {
        match self.replay.get_mut() {
            Some(replay) => replay.follower.look_ahead(text, at, wanted),
            None => LooksAhead::<L>::look_ahead(&mut self.direct, text, at, wanted),
        }
    }

    fn backing(&mut self) -> Backing<'_, 'src> {
        match self.replay.get_mut() {
            Some(replay) => replay.follower.backing(),
            None => Backing::Lexer(&mut self.direct),
        }
    }
}

impl<'src, L: Language> Guided<'src, L> for GuidedRecorder<'src, L> {
    type Leader = Machine<'src>;

    fn follower(&mut self) -> &mut Follower<L, Machine<'src>> {
        &mut self.replay.follower
    }

    fn again(&mut self, text: &'src L::Text, wanted: L::Wanted) -> Token {
        let token = self.replay.again(text, wanted, &mut self.parts, self.previous_end);
        self.disturbed = self.replay.disturbed();
        token
    }
}
