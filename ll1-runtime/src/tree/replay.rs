//! Turns repaired tokens into leaves. The input is lexed once more, for the trivia and the skipped tokens.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Leaf, LeafId, Parts};
use crate::descent::{Feed, Repaired};
use crate::language::{Language, Sealed};
use crate::lex::{LexState, Lexeme, Token, blanks_at, content_start};
use crate::recover::Recovery;
use crate::tables::Terminal;

pub(super) struct Replay<'src> {
    pub(super) feed: Repaired<'src>,
    state: LexState,
    /// How much of the input is in leaves.
    offset: usize,
    /// Each run of missing tokens.
    missing: Vec<Range<LeafId>>,
}

impl<'src> Replay<'src> {
    pub(super) fn new(recovery: Recovery<'src>) -> Self {
        let offset = content_start(recovery.stream.bytes());
        Self { feed: Repaired::new(recovery), state: LexState::default(), offset, missing: Vec::new() }
    }

    #[inline]
    pub(super) fn next<L: Language>(&mut self, text: &'src L::Text, parts: &mut Parts) -> Token {
        let token = Feed::<L>::next(&mut self.feed, text, 0);
        if token.is_supplied() {
            let leaf = parts.next_leaf();
            let start = self.missing.pop_if(|run| run.end == leaf).map_or(leaf, |run| run.start);
            self.missing.push(start..LeafId(leaf.0 + 1));
            parts.leaves.push(Leaf { start: self.offset as u32, kind: token.kind, is_missing: true });
            return token;
        }
        // Between two tokens there is most often just this.
        if let Some(Lexeme(kind, end)) =
            blanks_at::<L>(text, self.offset).filter(|_| self.offset < token.start)
        {
            parts.push_leaf(kind, core::mem::replace(&mut self.offset, end));
        }
        // Without modes, a token that is already known need not be lexed again.
        let until = if L::tables().has_modes { token.end } else { token.start };
        let first = parts.next_leaf();
        if self.offset < until && self.lex_until::<L>(text, parts, token.start, until) {
            parts.skip(first, L::FIRST_TRIVIA);
        }
        parts.push_leaf(token.kind, token.start);
        self.offset = token.end;
        token
    }

    /// Lexes up to `until`, and keeps what begins before `kept`. Tells whether any of that is not trivia.
    fn lex_until<L: Language>(
        &mut self,
        text: &L::Text,
        parts: &mut Parts,
        kept: usize,
        until: usize,
    ) -> bool {
        let mut has_tokens = false;

        while self.offset < until {
            let Lexeme(kind, end) = L::lex(text, self.offset, &mut self.state);
            let mut token = Token { kind, start: self.offset, end };
            let mut continues_run = false;
            if kind == Terminal::ERROR {
                self.state.explain(L::tables(), text.raw(), &mut token);
                continues_run = has_tokens && parts.leaves.last().is_some_and(|leaf| leaf.kind == kind);
            }
            if token.start < kept && !continues_run {
                parts.push_leaf(kind, token.start);
                has_tokens |= kind < L::FIRST_TRIVIA;
            }
            self.offset = token.end;
        }
        has_tokens
    }

    /// After a parse that gave up, all from the leaf `first` on counts as skipped.
    pub(super) fn skip_the_rest<L: Language>(&mut self, text: &L::Text, parts: &mut Parts, first: LeafId) {
        parts.leaves.pop_if(|leaf| leaf.is_missing || leaf.kind == Terminal::END);
        self.missing.retain(|run| run.end <= first);
        parts.skipped.retain(|range| range.end <= first);
        let length = text.raw().len();
        self.lex_until::<L>(text, parts, length, length);
        parts.skip(first, L::FIRST_TRIVIA);
        parts.push_leaf(Terminal::END, length);
    }

    /// Missing tokens are put right after the token before them. Where a node begins with one and goes
    /// on past the trivia after it, that trivia belongs in front of the node, and changes places with it.
    pub(super) fn move_trivia_out(&self, parts: &mut Parts, first_trivia: Terminal) {
        let run_of = |leaf: LeafId| {
            let index = self.missing.partition_point(|run| run.end <= leaf);
            self.missing.get(index)?.contains(&leaf).then_some(index)
        };
        // For each run, its first token that moves, and how far.
        let mut moves: Vec<(LeafId, u32)> = self.missing.iter().map(|run| (run.end, 0)).collect();
        let is_missing =
            |leaves: &[Leaf], leaf: LeafId| leaves.get(leaf.0 as usize).is_some_and(|leaf| leaf.is_missing);
        for branch in parts.branches.iter().filter(|branch| is_missing(&parts.leaves, branch.first)) {
            if let Some(index) = run_of(branch.first).filter(|&index| branch.end > self.missing[index].end) {
                moves[index].0 = moves[index].0.min(branch.first);
            }
        }
        // The root is such a node too, even if it is yet to be made.
        let leading = self
            .missing
            .first()
            .filter(|run| parts.leaves[..run.start.0 as usize].iter().all(|leaf| leaf.kind >= first_trivia));
        if let Some(run) = leading {
            moves[0].0 = run.start;
        }
        for (run, (from, distance)) in
            self.missing.iter().zip(&mut moves).filter(|(run, (from, _))| *from < run.end)
        {
            let is_gap = |&index: &u32| {
                parts.leaves[index as usize].kind >= first_trivia
                    || parts.skipped_around(LeafId(index)).is_some()
            };
            *distance = (run.end.0..parts.next_leaf().0).take_while(is_gap).count() as u32;
            if parts.leaves[(run.end.0 + *distance) as usize].kind == Terminal::END {
                // No real token follows, so the trivia after skipped input is the root's own.
                *distance = parts.leaves[run.end.0 as usize..]
                    .iter()
                    .take_while(|leaf| leaf.kind >= first_trivia)
                    .count() as u32;
            }
            let first_skipped = parts.skipped.partition_point(|range| range.start < run.end);
            let count = run.end.0 - from.0;
            if let Some(range) =
                parts.skipped.get_mut(first_skipped).filter(|range| range.start.0 < run.end.0 + *distance)
            {
                (range.start.0, range.end.0) = (range.start.0 - count, range.end.0 - count);
            }
        }
        if moves.iter().all(|&(_, distance)| distance == 0) {
            return;
        }
        let shift = |leaves: &[Leaf], leaf: LeafId| {
            let index = is_missing(leaves, leaf).then(|| run_of(leaf)).flatten();
            index
                .map(|index| moves[index])
                .filter(|&(from, _)| leaf >= from)
                .map_or(0, |(_, distance)| distance)
        };
        for branch in &mut parts.branches {
            branch.first.0 += shift(&parts.leaves, branch.first);
            branch.end.0 += branch.end.0.checked_sub(1).map_or(0, |last| shift(&parts.leaves, LeafId(last)));
        }
        for (run, (from, distance)) in self.missing.iter().zip(moves) {
            let (count, end) = ((run.end.0 - from.0) as usize, (run.end.0 + distance) as usize);
            let start = parts.leaves[end].start;
            let leaves = &mut parts.leaves[from.0 as usize..end];
            leaves[..count].iter_mut().for_each(|leaf| leaf.start = start);
            leaves.rotate_left(count);
        }
    }
}

impl Parts {
    /// Makes an error node of the tokens among the leaves from `first` on, and the trivia between them.
    fn skip(&mut self, first: LeafId, first_trivia: Terminal) {
        let is_token = |&index: &u32| self.leaves[index as usize].kind < first_trivia;
        let mut indices = first.0..self.next_leaf().0;
        if let Some(start) = indices.find(is_token) {
            self.skipped.push(LeafId(start)..LeafId(indices.rfind(is_token).unwrap_or(start) + 1));
        }
    }
}
