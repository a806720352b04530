//! The body of `tree_R`, and what the generated functions make nodes with.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::replay::Replay;
use super::{Branch, BranchId, Leaf, LeafId, Parts, Tree};
use crate::descent::{Feed, Outcome, Parser, Verdict, look_ahead, repair};
use crate::error::{Error, locate_all};
use crate::language::{Language, Sealed};
use crate::lex::{Kinds, LexState, Lexeme, Token, content_start};
use crate::machine::{Call, GuardOutcome, Halt};
use crate::recover::Recovery;
use crate::tables::{Alternative, NodeId, Nonterminal, Terminal};

/// Offsets and counts have 32 bits.
const MAX_SIZE: usize = u32::MAX as usize;

/// The place between two tokens, as a tree sees it.
#[derive(Clone, Copy, Debug)]
pub struct NodeMark {
    previous_end: LeafId,
    next_leaf: LeafId,
    branches: u32,
}

/// A feed that keeps every leaf that it passes. The next token is always the last of them.
pub struct Recorder<'src> {
    parts: Parts,
    previous_end: LeafId,
    state: LexState,
    /// Where the tokens come from, if not straight from the lexer.
    replay: Option<Box<Replay<'src>>>,
}

impl<'src> Recorder<'src> {
    fn new<L: Language>(text: &L::Text, replay: Option<Box<Replay<'src>>>) -> Self {
        let mut parts = Parts::for_input(text.raw().len());
        if content_start(text.raw()) > 0 {
            // The first kind of trivia is the byte-order mark.
            parts.push_leaf(L::FIRST_TRIVIA, 0);
        }
        Self { previous_end: parts.next_leaf(), parts, state: LexState::default(), replay }
    }

    fn repaired<L: Language>(&mut self) -> &mut impl Feed<'src, L> {
        &mut self.replay.as_mut().expect("a grammar with guards or backtracking is always replayed").feed
    }
}

#[allow(private_interfaces)]
impl<'src, L: Language> Feed<'src, L> for Recorder<'src> {
    #[inline(always)]
    fn try_next(&mut self, text: &'src L::Text, mut start: usize, likely: Kinds) -> Result<Token, usize> {
        self.previous_end = self.parts.next_leaf();
        if self.replay.is_some() {
            return Err(start);
        }
        let (bytes, leaves) = (text.raw(), &mut self.parts.leaves);
        loop {
            // Whether there are blanks is hard to predict, so their leaf is made either way.
            let (Lexeme(kind, end), count) = (L::blanks(bytes, start), leaves.len());
            if count == leaves.capacity() {
                return Err(start);
            }
            leaves.push(Leaf::new(kind, start));
            leaves.truncate(count + usize::from(end > start));
            start = end;
            let Lexeme(kind, end) = match bytes.get(start).map(|&byte| L::punctuation(byte)) {
                Some(kind) if kind != Terminal::END => Lexeme(kind, start + 1),
                _ => L::lex_quickly(bytes, start, &self.state, likely).ok_or(start)?,
            };
            if leaves.len() == leaves.capacity() {
                return Err(start);
            }
            leaves.push(Leaf::new(kind, start));
            if kind.0 < L::FIRST_TRIVIA.0 {
                return Ok(Token { kind, start, end });
            }
            start = end;
        }
    }

    #[inline]
    fn next(&mut self, text: &'src L::Text, mut start: usize) -> Token {
        self.parts.make_room(start, text.raw().len());
        if let Some(replay) = &mut self.replay {
            return replay.next::<L>(text, &mut self.parts);
        }
        loop {
            let Lexeme(kind, end) = L::lex(text, start, &mut self.state);
            self.parts.push_leaf(kind, start);
            if kind.0 < L::FIRST_TRIVIA.0 {
                return Token { kind, start, end };
            }
            start = end;
        }
    }

    fn ahead(&mut self, text: &'src L::Text, current: Token, distance: usize) -> Token {
        match self.replay {
            Some(_) => self.repaired::<L>().ahead(text, current, distance),
            None => look_ahead::<L>(text, current, distance),
        }
    }

    #[inline]
    fn position(&self, current: Token) -> usize {
        self.replay.as_ref().map_or(current.start, |replay| Feed::<L>::position(&replay.feed, current))
    }

    fn winner(&mut self, call: Call) -> Result<Alternative, Halt> {
        self.repaired::<L>().winner(call)
    }

    fn dictated(&mut self) -> Option<Alternative> {
        self.repaired::<L>().dictated()
    }

    fn report(&mut self, outcome: GuardOutcome) -> Verdict {
        self.repaired::<L>().report(outcome)
    }
}

impl Parts {
    #[inline(always)]
    pub(super) fn next_leaf(&self) -> LeafId {
        LeafId(self.leaves.len() as u32)
    }

    #[inline(always)]
    pub(super) fn push_leaf(&mut self, kind: Terminal, start: usize) {
        self.leaves.push(Leaf::new(kind, start));
    }

    /// Makes the branches from `first` on, up to `parent`, its descendants.
    #[inline(always)]
    fn adopt(&mut self, first: usize, parent: usize) -> u32 {
        let mut end = parent;
        while end > first {
            let child = &mut self.branches[end - 1];
            let descendants = child.descendants as usize;
            match u16::try_from(parent - (end - 1)) {
                Ok(distance) => child.to_parent = distance,
                Err(_) => self.add_far_parent(end - 1, parent),
            }
            end -= 1 + descendants;
        }
        (parent - first) as u32
    }

    #[cold]
    fn add_far_parent(&mut self, child: usize, parent: usize) {
        self.far_parents.push((BranchId(child as u32), BranchId(parent as u32)));
    }
}

#[doc(hidden)]
impl<'src, L: Language> Parser<'src, L, Recorder<'src>> {
    #[inline(always)]
    pub fn node_mark(&mut self) -> NodeMark {
        let Recorder { parts, previous_end, .. } = &self.feed;
        NodeMark {
            previous_end: *previous_end,
            next_leaf: LeafId(parts.next_leaf().0.wrapping_sub(1)),
            branches: parts.branches.len() as u32,
        }
    }

    /// Passes over a token as a `kind`, which a soft keyword may be standing in for.
    #[inline]
    pub fn bump_as(&mut self, kind: Terminal) {
        if let Some(leaf) = self.feed.parts.leaves.last_mut() {
            leaf.kind = kind;
        }
        self.bump();
    }

    /// Makes a node of all that has been passed since the mark.
    #[inline(always)]
    pub fn node(&mut self, kind: NodeId, start: NodeMark) {
        self.feed.push_branch(kind, start.next_leaf, start.branches);
    }

    /// Makes a node that factoring has left under later values, whose marks are `above`.
    pub fn node_under(&mut self, kind: NodeId, start: NodeMark, above: &mut [&mut NodeMark]) {
        let (parts, end) = (&mut self.feed.parts, *above[0]);
        for (child, parent) in
            parts.far_parents.iter_mut().rev().take_while(|(child, _)| child.0 >= end.branches)
        {
            (child.0, parent.0) = (child.0 + 1, parent.0 + 1);
        }
        let later = parts.far_parents.partition_point(|(child, _)| child.0 < end.branches);
        let later = parts.far_parents.split_off(later);
        let descendants = parts.adopt(start.branches as usize, end.branches as usize);
        parts.far_parents.extend(later);
        let branch =
            Branch { first: start.next_leaf, end: end.previous_end, descendants, kind, to_parent: 0 };
        parts.branches.insert(end.branches as usize, branch);
        above.iter_mut().for_each(|mark| mark.branches += 1);
    }
}

impl Recorder<'_> {
    #[inline]
    fn push_branch(&mut self, kind: NodeId, first: LeafId, first_descendant: u32) {
        let descendants = self.parts.adopt(first_descendant as usize, self.parts.branches.len());
        self.parts.branches.push(Branch { first, end: self.previous_end, descendants, kind, to_parent: 0 });
    }
}

/// Tries the input as it is, and only if that fails asks for it to be repaired.
pub fn tree<'src, L: Language>(
    text: &'src L::Text,
    rule: Nonterminal,
    nodes: impl Fn(&mut Parser<'src, L, Recorder<'src>>) -> Outcome<()>,
) -> Tree<'src, L> {
    if text.raw().len() <= MAX_SIZE {
        let mut parser = Parser::new(text, Recorder::new::<L>(text, None));
        if parser.read_all(&nodes).is_ok() {
            return Tree::new(text, rule, parser.feed.parts, true, Vec::new());
        }
    }
    tree_of_repaired(text, rule, || repair::<L>(text, rule), nodes)
}

#[inline(never)]
pub fn tree_of_repaired<'src, L: Language>(
    text: &'src L::Text,
    rule: Nonterminal,
    recovery: impl FnOnce() -> Recovery<'src>,
    nodes: impl Fn(&mut Parser<'src, L, Recorder<'src>>) -> Outcome<()>,
) -> Tree<'src, L> {
    if text.raw().len() > MAX_SIZE {
        return Tree::too_large(text);
    }
    let mut recovery = recovery();
    let mut errors = recovery.finish();
    let mut parser = Parser::new(text, Recorder::new::<L>(text, Some(Box::new(Replay::new(recovery)))));
    let mut has_root = false;
    let is_complete = parser.read_all(|parser| nodes(parser).inspect(|_| has_root = true)).is_ok();
    parser.note_lack_of_stack(&mut errors);
    locate_all(&mut errors, text.raw());
    let Recorder { mut parts, replay, previous_end, .. } = parser.feed;
    if let Some(mut replay) = replay {
        if !is_complete {
            replay.skip_the_rest::<L>(text, &mut parts, previous_end);
        }
        replay.move_trivia_out(&mut parts, L::FIRST_TRIVIA);
    }
    Tree::new(text, rule, parts, has_root, errors)
}

impl<'src, L: Language> Tree<'src, L> {
    fn new(
        text: &'src L::Text,
        rule: Nonterminal,
        mut parts: Parts,
        has_root: bool,
        errors: Vec<Error>,
    ) -> Self {
        if parts.leaves.len().max(parts.branches.len() + 1) > MAX_SIZE {
            return Self::too_large(text);
        }
        parts.finish(
            (!has_root || L::tables().rule(rule).inline).then_some(NodeId::of_rule(rule)),
            L::FIRST_TRIVIA,
        );
        Self { text, parts, errors }
    }

    /// All the input in one token.
    fn too_large(text: &'src L::Text) -> Self {
        let mut parts = Parts::default();
        parts.push_leaf(Terminal::ERROR, 0);
        parts.push_leaf(Terminal::END, 0);
        parts.finish(Some(NodeId::ERROR), L::FIRST_TRIVIA);
        Self { text, parts, errors: alloc::vec![Error::too_large()] }
    }
}

impl Parts {
    /// Stretches the last branch over all the leaves, or else a new one of the given kind.
    fn finish(&mut self, new_root: Option<NodeId>, first_trivia: Terminal) {
        let (first, end) = (LeafId(0), LeafId(self.next_leaf().0 - 1));
        let is_token = |&index: &u32| self.leaves[index as usize].kind < first_trivia;
        let start = (0..end.0).find(is_token).map_or(end, LeafId);
        self.content = (start, (start.0..end.0).rfind(is_token).map_or(end, |last| LeafId(last + 1)));
        // An empty node stands after the token before it, and the first ones have none.
        self.branches
            .iter_mut()
            .take_while(|branch| branch.end < start)
            .for_each(|branch| branch.end = start);
        if let Some(kind) = new_root {
            let descendants = self.adopt(0, self.branches.len());
            self.branches.push(Branch { first, end, descendants, kind, to_parent: 0 });
        } else if let Some(root) = self.branches.last_mut() {
            (root.first, root.end) = (first, end);
        }
        self.far_parents.sort_unstable();
        self.give_back_room();
    }
}
