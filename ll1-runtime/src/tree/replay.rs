//! Turns repaired input into leaves: those that were left out, and those that were supplied.

use alloc::vec::Vec;
use core::ops::Range;

use super::entries::{Leaf, LeafId};
use super::parts::Parts;
use crate::descent::{Feed, Follower};
use crate::language::Language;
use crate::machine::Machine;
use crate::source::{LexState, Place, Token};
use crate::tables::Terminal;

/// Some missing tokens in a row, perhaps none, and the trivia and skipped text before the next real token.
struct Run {
    /// The leaves that the missing tokens were made at.
    made: Range<LeafId>,
    /// The trivia and the skipped text. It begins after all the missing tokens, and may move in among them.
    gap: Range<LeafId>,
}

pub struct Replay<'src, L: Language> {
    pub(super) follower: Follower<L, Machine<'src>>,
    /// The end of the last real token that has been passed, and the state there.
    passed: (Place, LexState),
    runs: Vec<Run>,
}

impl<'src, L: Language> Replay<'src, L> {
    pub(super) fn new(machine: Machine<'src>) -> Self {
        let follower = Follower::new(machine);
        Self { passed: (follower.at.place, follower.at.state), follower, runs: Vec::new() }
    }

    /// `disturbed` is kept up to date.
    #[inline(never)]
    pub(super) fn next(
        &mut self,
        text: &L::Text,
        wanted: L::Wanted,
        parts: &mut Parts,
        disturbed: &mut LeafId,
    ) -> Token {
        if let Some(next) = self.follower.next.as_ref().filter(|next| !next.token.is_supplied) {
            self.passed = (next.end, next.state);
        }
        self.follower.pass();
        let first = parts.next_leaf();
        self.follower.fetch_quickly(text, wanted, parts).unwrap_or_else(|| {
            parts.leaves.truncate(first.0 as usize);
            let token = self.fetch(text, wanted, parts);
            *disturbed = self.disturbed();
            token
        })
    }

    /// The leaf after the last at which a node can begin in a run.
    pub(super) fn disturbed(&self) -> LeafId {
        LeafId(self.runs.last().map_or(0, |run| run.made.end.0 + 1))
    }

    /// Takes back the leaves from `first` on, which are those of the next token, and fetches it once more.
    pub(super) fn again(
        &mut self,
        text: &L::Text,
        wanted: L::Wanted,
        parts: &mut Parts,
        first: LeafId,
    ) -> Token {
        take_back(parts, first);
        self.run_ending_at(first);
        self.fetch(text, wanted, parts)
    }

    #[inline(never)]
    fn fetch(&mut self, text: &L::Text, wanted: L::Wanted, parts: &mut Parts) -> Token {
        let (first, passed) = (parts.next_leaf(), self.passed.0);
        let token = self.follower.fetch(text, wanted, parts, |parts, source, from| {
            if passed < from {
                keep_dropped(parts, &mut source.dropped_between(passed, from), L::FIRST_TRIVIA);
            }
        });
        if token.is_supplied {
            parts.leaves.push(Leaf { is_missing: true, ..Leaf::new(token.kind, passed.offset) });
            let (run, end) = (self.run_ending_at(first), parts.next_leaf());
            (run.made.end, run.gap) = (end, end..end);
        } else if let Some(run) = self.runs.last_mut().filter(|run| run.made.end == first) {
            run.gap.end = LeafId(parts.next_leaf().0 - 1);
        }
        token
    }

    fn run_ending_at(&mut self, end: LeafId) -> &mut Run {
        let start = self.runs.pop_if(|run| run.made.end == end).map_or(end, |run| run.made.start);
        self.runs.push_mut(Run { made: start..end, gap: end..end })
    }

    /// The first leaf of a node whose mark was made in a run, at the leaf `marked`. `None` for any other node.
    ///
    /// Missing tokens stand right after the token before them. But if the node goes on past the gap, that belongs
    /// in front of the node, and changes places with its missing tokens.
    #[inline]
    pub(super) fn begin_node(
        &mut self,
        parts: &mut Parts,
        marked: LeafId,
        first_descendant: u32,
        end: LeafId,
    ) -> Option<LeafId> {
        self.runs.last().filter(|last| marked <= last.made.end)?;
        self.begin_in_run(parts, marked, first_descendant, end)
    }

    #[inline(never)]
    fn begin_in_run(
        &mut self,
        parts: &mut Parts,
        marked: LeafId,
        first_descendant: u32,
        end: LeafId,
    ) -> Option<LeafId> {
        let index = self.runs.partition_point(|run| run.made.end < marked);
        let Run { gap, .. } = self.runs.get_mut(index).filter(|run| run.made.start <= marked)?;
        let width = gap.end.0 - gap.start.0;
        if marked < gap.start && end > gap.end && width > 0 {
            move_behind(parts, marked..gap.start, width, first_descendant);
            *gap = marked..LeafId(marked.0 + width);
        }
        Some(if marked < gap.start { marked } else { LeafId(marked.0 + width) })
    }

    /// After a parse that gave up at the token `next`, all from the leaf `first` on counts as skipped.
    pub(super) fn skip_the_rest(&mut self, parts: &mut Parts, first: LeafId, next: Token) {
        let (mut offset, mut state) = match self.follower.is_behind(next.end) {
            true => (parts.leaves[first.0 as usize].start as usize, self.follower.state()),
            false => (self.passed.0.offset, self.passed.1),
        };
        take_back(parts, first);
        let source = self.follower.source();
        while offset < source.bytes.len() {
            let (token, _) = source.in_any_context(offset, &mut state);
            parts.push_leaf(token.kind, offset);
            offset = token.end;
        }
        parts.skip(first, L::FIRST_TRIVIA);
        parts.push_leaf(Terminal::END, offset);
    }
}

/// Tokens that are missing at the `start` of the input have none to stand after, so they go behind its trivia.
pub(super) fn put_trivia_first(parts: &mut Parts, start: LeafId, first_trivia: Terminal) {
    let leaves = &parts.leaves[start.0 as usize..];
    let missing = leaves.iter().take_while(|leaf| leaf.is_missing).count();
    let width = leaves[missing..].iter().take_while(|leaf| leaf.kind >= first_trivia).count();
    if missing > 0 && width > 0 {
        move_behind(parts, start..LeafId(start.0 + missing as u32), width as u32, 0);
    }
}

fn take_back(parts: &mut Parts, first: LeafId) {
    parts.leaves.truncate(first.0 as usize);
    while parts.skipped.pop_if(|range| range.start >= first).is_some() {}
}

#[cold]
fn keep_dropped(parts: &mut Parts, dropped: &mut dyn Iterator<Item = Token>, first_trivia: Terminal) {
    let first = parts.next_leaf();
    dropped.for_each(|token| parts.push_leaf(token.kind, token.start));
    parts.skip(first, first_trivia);
}

/// Moves some missing tokens, and the nodes that have been made of them, behind the next `width` leaves.
#[cold]
fn move_behind(parts: &mut Parts, missing: Range<LeafId>, width: u32, first_descendant: u32) {
    let (count, end) = (missing.end.0 - missing.start.0, (missing.end.0 + width) as usize);
    let start = parts.leaves[end].start;
    let leaves = &mut parts.leaves[missing.start.0 as usize..end];
    leaves[..count as usize].iter_mut().for_each(|leaf| leaf.start = start);
    leaves.rotate_left(count as usize);
    for branch in
        parts.branches[first_descendant as usize..].iter_mut().take_while(|branch| branch.end <= missing.end)
    {
        let is_empty = branch.first >= branch.end;
        branch.first.0 += if (missing.start..=missing.end).contains(&branch.first) { width } else { 0 };
        branch.end.0 += if branch.end > missing.start { width } else { 0 };
        // It may have been made before a guard had the next token fetched again, when the gap was narrower.
        if is_empty {
            branch.first = branch.first.max(branch.end);
        }
    }
    let index = parts.skipped.partition_point(|range| range.start < missing.end);
    if let Some(range) = parts.skipped.get_mut(index).filter(|range| (range.start.0 as usize) < end) {
        (range.start.0, range.end.0) = (range.start.0 - count, range.end.0 - count);
    }
}
