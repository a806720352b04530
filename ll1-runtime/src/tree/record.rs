//! The feed that makes a tree, and what the generated functions make nodes with.

use alloc::boxed::Box;

use super::entries::{Branch, LeafId, Links};
use super::parts::Parts;
use super::replay::Replay;
use crate::descent::{Backing, Direct, Feed, Follower, Guided, LooksAhead, Parser};
use crate::language::Language;
use crate::lex::Kinds;
use crate::machine::Machine;
use crate::source::{LexState, Position, Store, Token, fetch};
use crate::tables::{NodeId, Terminal};
use crate::text::Sealed;

/// The place between two tokens, as a tree sees it.
#[derive(Clone, Copy, Debug)]
pub struct NodeMark {
    pub(super) previous_end: LeafId,
    pub(super) next_leaf: LeafId,
    pub(super) branches: u32,
}

/// For a grammar whose valid input is read straight from the lexer. One type serves for that and for repaired
/// input, so that the rules' functions are compiled once.
pub type Recorder<'src, L> = Recording<Option<Box<Replay<'src, L>>>>;

/// For a grammar that has guards or backtracks, whose input the machine always reads first.
pub type GuidedRecorder<'src, L> = Recording<Replay<'src, L>>;

/// A feed that keeps every leaf that it passes. The next token is always the last of them.
pub struct Recording<R> {
    pub(super) parts: Parts,
    pub(super) previous_end: LeafId,
    /// A repair may have moved the start of a node that begins before this leaf.
    disturbed: LeafId,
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
    pub(super) fn new<L: Language>(text: &L::Text, store: Store, replay: R) -> Self {
        let mut parts = Parts::for_input(text.raw().len());
        if fetch::first_offset::<L>(text.raw()) > 0 {
            // The first kind of trivia is the byte-order mark.
            parts.push_leaf(L::FIRST_TRIVIA, 0);
        }
        Self {
            previous_end: parts.next_leaf(),
            disturbed: LeafId(0),
            parts,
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
        if self.replay.get().is_some() {
            return Err(offset);
        }
        fetch::quickly::<L, _>(text.raw(), offset, self.direct.state, wanted, likely, &mut self.parts)
    }

    #[inline]
    fn next(&mut self, text: &'src L::Text, offset: usize, wanted: L::Wanted) -> Token {
        self.parts.make_room(offset, text.raw().len());
        let Direct { store, state } = &mut self.direct;
        match self.replay.get_mut() {
            Some(replay) => replay.next(text, wanted, &mut self.parts, &mut self.disturbed),
            None => fetch::fully::<L>(text, offset, (store, state), wanted, &mut self.parts),
        }
    }

    #[inline]
    fn identity(&self, current: Token) -> usize {
        self.replay.get().map_or(current.start, |replay| replay.follower.identity(current))
    }

    #[inline]
    fn state(&self) -> LexState {
        self.replay.get().map_or(self.direct.state, |replay| replay.follower.state())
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

#[doc(hidden)]
impl<'src, L: Language, R: MayReplay<'src, L>> Parser<'src, L, Recording<R>> {
    #[inline(always)]
    pub fn node_mark(&mut self) -> NodeMark {
        let Recording { parts, previous_end, .. } = &self.feed;
        NodeMark {
            previous_end: *previous_end,
            next_leaf: LeafId(parts.next_leaf().0.wrapping_sub(1)),
            branches: parts.branches.len() as u32,
        }
    }

    /// Makes the next token a `kind`, which a soft keyword may be standing in for.
    #[inline]
    pub fn take_as(&mut self, kind: Terminal) {
        if let Some(leaf) = self.feed.parts.leaves.last_mut() {
            leaf.kind = kind;
        }
    }

    /// Makes a node of all that has been passed since the mark.
    #[inline(always)]
    pub fn node(&mut self, kind: NodeId, start: NodeMark) {
        let branches = &self.feed.parts.branches;
        // Both rare cases share one call, so the usual one makes none.
        let marked = if R::IS_GUIDED { start.previous_end } else { start.next_leaf };
        if (marked < self.feed.disturbed) | (branches.len() == branches.capacity()) {
            return self.rare_node(
                kind,
                start.next_leaf,
                R::IS_GUIDED.then_some(start.previous_end),
                start.branches,
            );
        }
        self.push_branch(kind, start.next_leaf, start.branches);
    }

    #[cold]
    #[inline(never)]
    fn rare_node(&mut self, kind: NodeId, marked: LeafId, after: Option<LeafId>, first_descendant: u32) {
        let first = self.first_leaf(marked, after, first_descendant, self.feed.previous_end);
        self.push_branch(kind, first, first_descendant);
    }

    #[inline(always)]
    fn push_branch(&mut self, kind: NodeId, first: LeafId, first_descendant: u32) {
        let (end, parts) = (self.feed.previous_end, &mut self.feed.parts);
        let (own, first_descendant) = (parts.branches.len(), first_descendant as usize);
        parts.branches.push(Branch {
            first,
            end,
            descendants: (own - first_descendant) as u32,
            kind,
            link: 0,
        });
        parts.adopt(first_descendant, own, Links::of::<L>());
    }

    /// Where a node begins, which a repair may have moved since its mark was made.
    #[inline(always)]
    fn first_leaf(
        &mut self,
        marked: LeafId,
        after: Option<LeafId>,
        first_descendant: u32,
        end: LeafId,
    ) -> LeafId {
        let Some(replay) = self.feed.replay.get_mut() else { return marked };
        replay
            .begin_node(&mut self.feed.parts, after.unwrap_or(marked), first_descendant, end)
            .unwrap_or(marked)
    }

    /// Makes a node that factoring has left under later values, whose marks are `above`.
    pub fn node_under(&mut self, kind: NodeId, start: NodeMark, above: &mut [&mut NodeMark]) {
        let after = R::IS_GUIDED.then_some(start.previous_end);
        let first = self.first_leaf(start.next_leaf, after, start.branches, above[0].previous_end);
        let (parts, end) = (&mut self.feed.parts, *above[0]);
        let descendants = parts.adopt(start.branches as usize, end.branches as usize, Links::of::<L>());
        let branch = Branch { first, end: end.previous_end, descendants, kind, link: 0 };
        parts.branches.insert(end.branches as usize, branch);
        above.iter_mut().for_each(|mark| mark.branches += 1);
    }
}
