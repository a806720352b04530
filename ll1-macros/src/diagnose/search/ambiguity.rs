//! Looks for an input that fits both productions of a clash. What it finds, it reads again from the start.

use super::example::{Example, Routes};
use super::frontier::{Frontier, Guards, State};
use super::reader::{Certainty, Doubts, Greed, Reader};
use crate::analysis::{Clash, ClashKind};
use crate::bnf::{NonterminalId, Site, TokenSet};
use crate::resolve::{AlternativeId, TerminalId};

/// In how many of the places where the choice is made it looks.
const MAX_CONTEXTS: usize = 4;

const GREED: Greed = Greed::Kept(&[]);

pub struct Tie {
    entry: NonterminalId,
    pub input: Vec<TerminalId>,
    /// How many of its tokens come before the choice.
    pub choice: usize,
    /// Without any, the input is ambiguous whatever guards say.
    pub guards: Guards,
}

impl Tie {
    pub fn guard(&self) -> Option<AlternativeId> {
        self.guards[0].or(self.guards[1])
    }
}

/// One that rests on a guard, if it finds both kinds.
pub fn tie(routes: &Routes, clash: &Clash, work: usize) -> Option<Tie> {
    let examples = contexts(routes, clash);
    let has_guards = routes.grammar.alternatives.iter().any(|alternative| alternative.guard.is_some());
    let mut found = None;
    for (index, example) in examples.iter().enumerate() {
        let share = if index == 0 { work / 2 } else { work / 2 / (examples.len() - 1) };
        let mut search = Search { reader: Reader::new(routes, share), example, has_guards };
        search.run(clash, &mut found);
        if found.as_ref().is_some_and(|tie| tie.guard().is_some() || !has_guards) {
            break;
        }
    }
    found
}

/// Whether the input of a tie has just one reading in a changed copy of its grammar.
pub fn fits_once(routes: &Routes, tie: &Tie, work: usize) -> bool {
    let mut reader = Reader::new(routes, work);
    reader.count(tie.entry, &tie.input, Greed::Ignored, Certainty::Sure) == Some(1) && reader.is_complete()
}

fn contexts(routes: &Routes, clash: &Clash) -> Vec<Example> {
    let analysis = routes.analysis;
    let (mut examples, mut following) = (Vec::new(), clash.tokens.clone());
    if clash.kind == ClashKind::FirstFirst || following.is_empty() {
        examples.extend(routes.reach(clash.nonterminal, None));
        // One production may end where the other goes on, if the same token can follow.
        following = TokenSet::default();
        for production in clash.productions {
            for step in analysis.bnf.rest(Site::start(clash.nonterminal, production)) {
                following.add_all(&analysis.firsts.of_steps(std::slice::from_ref(step)).0);
            }
        }
        following = following.and(&analysis.follows.follow[clash.nonterminal]);
    }
    if !following.is_empty() {
        let exits = routes.exits(clash.nonterminal, &following);
        examples
            .extend(exits.iter().filter_map(|exit| routes.through(exit)).take(MAX_CONTEXTS - examples.len()));
    }
    examples
}

struct Search<'a> {
    reader: Reader<'a>,
    example: &'a Example,
    has_guards: bool,
}

impl Search<'_> {
    fn run(&mut self, clash: &Clash, found: &mut Option<Tie>) {
        let (below, floor) = self.reader.context(self.example);
        let [own, rival] = clash
            .productions
            .map(|index| self.reader.push(below, Site::start(clash.nonterminal, index), floor));
        let mut frontier = Frontier::default();
        frontier.add(State { own, rivals: vec![rival], guards: [None; 2] }, None, 0);
        while let Some((id, state)) = frontier.pop().filter(|_| !self.reader.is_spent()) {
            let (own, rival, is_start) = (state.own, state.rivals[0], frontier.is_start(id));
            if own == rival && !is_start {
                let guard = state.guards[0].or(state.guards[1]);
                if found.is_none() || guard.is_some() {
                    let input = self.reader.finished(frontier.input(&self.example.input, id), own);
                    if self.fits_twice(&input, guard) {
                        let (entry, choice) = (self.example.entry, self.example.input.len());
                        *found = Some(Tie { entry, input, choice, guards: state.guards });
                        if guard.is_some() || !self.has_guards {
                            return;
                        }
                    }
                }
                continue;
            }
            let mut tokens = self.reader.first(own).and(&self.reader.first(rival));
            if is_start && !clash.tokens.is_empty() {
                tokens = tokens.and(&clash.tokens);
            }
            let rival_moves = self.reader.moves(rival, &tokens, GREED);
            for a in self.reader.moves(own, &tokens, GREED).iter().filter(|a| !a.doubts.is_tried) {
                self.reader.spend(rival_moves.len() / 8);
                for b in rival_moves.iter().filter(|b| b.token == a.token && !b.doubts.is_tried) {
                    let [first, second] = state.guards;
                    let guards = [
                        first.or(one_sided(&a.doubts, &b.doubts)),
                        second.or(one_sided(&b.doubts, &a.doubts)),
                    ];
                    let left = self.reader.length(a.stack).max(self.reader.length(b.stack));
                    frontier.add(
                        State { own: a.stack, rivals: vec![b.stack], guards },
                        Some((id, a.token)),
                        left,
                    );
                    self.reader.spend(2);
                }
            }
        }
    }

    /// With a guard, also whether one of its answers would leave fewer readings.
    fn fits_twice(&mut self, input: &[TerminalId], guard: Option<AlternativeId>) -> bool {
        let mut count = |certainty| self.reader.count(self.example.entry, input, GREED, certainty);
        let Some(guard) = guard else { return count(Certainty::Sure) == Some(2) };
        let is_decisive = |answer| matches!(count(Certainty::Given(guard, answer)), Some(0 | 1));
        [true, false].into_iter().any(is_decisive) && count(Certainty::Possible) == Some(2)
    }
}

fn one_sided(own: &Doubts, other: &Doubts) -> Option<AlternativeId> {
    own.answers.iter().find(|answer| !other.answers.contains(answer)).map(|&(guard, _)| guard)
}
