//! Decides what each nonterminal does on each token.

use super::choice::{Choice, Decision};
use super::conflict::{Clash, ClashKind};
use super::levels;
use super::lookahead::Lookahead;
use crate::bnf::{Bnf, Firsts, Follows, Nonterminal, NonterminalId, TokenSet};
use crate::report::Place;
use crate::resolve::{Grammar, TerminalId};
use crate::sorted::sort_by;

pub(super) struct Outcome {
    pub(super) decision: Decision,
    pub(super) clashes: Vec<Clash>,
    /// The attributes that settled something.
    pub(super) effective: Vec<Place>,
    /// The soft keywords that are themselves in some calls of the nonterminal, and names in others.
    pub(super) doubtful_keywords: TokenSet,
    pub(super) guarded_tokens: TokenSet,
}

pub(super) struct Decider<'a> {
    grammar: &'a Grammar,
    bnf: &'a Bnf,
    firsts: &'a Firsts,
    follows: &'a Follows,
    soft_keywords: Vec<(TerminalId, TerminalId)>,
    lookahead: Lookahead<'a>,
}

/// One production, as its decision sees it.
struct Candidate {
    first: TokenSet,
    is_nullable: bool,
    is_guarded: bool,
    predict: TokenSet,
}

impl<'a> Decider<'a> {
    pub(super) fn new(
        grammar: &'a Grammar,
        bnf: &'a Bnf,
        firsts: &'a Firsts,
        follows: &'a Follows,
        entries: &'a [NonterminalId],
        recursive: &'a [NonterminalId],
    ) -> Self {
        let soft_keywords = grammar.lexicon.soft_keywords();
        let lookahead = Lookahead::new(&grammar.lexicon, bnf, follows, entries, recursive);
        Self { grammar, bnf, firsts, follows, soft_keywords, lookahead }
    }

    pub(super) fn decide(&mut self, id: NonterminalId) -> Outcome {
        let nonterminal = &self.bnf.nonterminals[id];
        let mut effective = Vec::new();
        let candidates = self.candidates(id, &mut effective);
        let mut outcome = Outcome {
            decision: Decision {
                predict: Vec::new(),
                special: Vec::new(),
                default: default(nonterminal, &candidates),
            },
            clashes: Vec::new(),
            effective,
            doubtful_keywords: self.doubtful_keywords(id, &candidates),
            guarded_tokens: TokenSet::default(),
        };

        let (mut seen, mut contested) = (TokenSet::default(), TokenSet::default());
        for (candidate, production) in candidates.iter().zip(&nonterminal.productions) {
            if candidate.is_guarded {
                contested.add_all(&candidate.predict);
            } else if seen.overlaps(&candidate.predict) {
                contested.add_all(&seen.and(&candidate.predict));
            }
            contested.add_all(&production.except);
            seen.add_all(&candidate.predict);
        }
        for &(keyword, _) in self.soft_keywords.iter().filter(|&&(_, name)| seen.contains(name)) {
            contested.insert(keyword);
        }
        if nonterminal.backtracks && candidates.iter().any(|candidate| candidate.is_nullable) {
            contested.add_all(&seen);
        }
        outcome.decision.predict =
            candidates.iter().map(|candidate| candidate.predict.without(&contested)).collect();
        self.check_empty_ways(id, &candidates, &mut outcome);
        for token in contested.iter() {
            match self.choice(id, &candidates, token, &mut outcome) {
                Choice::Take(production) => _ = outcome.decision.predict[production].insert(token),
                Choice::Fail
                    if outcome
                        .decision
                        .default
                        .candidates()
                        .iter()
                        .all(|&default| !nonterminal.productions[default].except.contains(token)) => {}
                choice => outcome.decision.special.push((token, choice)),
            }
        }
        outcome.doubtful_keywords.add_all(&std::mem::take(&mut self.lookahead.doubtful_keywords));
        outcome
    }

    /// In `alias = NAME?`, a soft keyword that follows one call is a name in another.
    fn doubtful_keywords(&self, id: NonterminalId, candidates: &[Candidate]) -> TokenSet {
        let is_doubtful = |&&(keyword, name): &&(TerminalId, TerminalId)| {
            self.firsts.nullable[id]
                && self.firsts.first[id].contains(name)
                && (self.follows.follow[id].contains(keyword)
                    && candidates
                        .iter()
                        .all(|candidate| candidate.is_guarded || !candidate.first.contains(keyword))
                    || levels::may_shut_out(self.bnf, self.firsts, id, keyword))
        };
        self.soft_keywords.iter().filter(is_doubtful).map(|&(keyword, _)| keyword).collect()
    }

    fn candidates(&self, id: NonterminalId, effective: &mut Vec<Place>) -> Vec<Candidate> {
        let nonterminal = &self.bnf.nonterminals[id];
        let candidate = |production: &crate::bnf::Production| {
            let (first, is_nullable) = self.firsts.of_production(production);
            Candidate { predict: first.clone(), first, is_nullable, is_guarded: production.guard.is_some() }
        };
        let mut candidates: Vec<Candidate> = nonterminal.productions.iter().map(candidate).collect();
        let mut taken = TokenSet::default();
        if !nonterminal.greedy.is_empty() {
            candidates
                .iter()
                .filter(|candidate| !candidate.is_guarded)
                .for_each(|candidate| _ = taken.add_all(&candidate.first));
        }
        for (candidate, production) in
            candidates.iter_mut().zip(&nonterminal.productions).filter(|(candidate, _)| candidate.is_nullable)
        {
            let follow = &self.follows.follow[id];
            if follow.overlaps(&taken) && !follow.and(&taken).without(&candidate.first).is_empty() {
                effective.extend(&nonterminal.greedy);
            }
            candidate.predict.add_all(&follow.without(&production.except).without(&taken));
        }
        candidates
    }

    /// Two ways to match nothing clash even if nothing can follow.
    fn check_empty_ways(&self, id: NonterminalId, candidates: &[Candidate], outcome: &mut Outcome) {
        let mut empty = (0..candidates.len())
            .filter(|&index| candidates[index].is_nullable && !candidates[index].is_guarded);
        if let (Some(first), Some(second), false) =
            (empty.next(), empty.next(), self.bnf.nonterminals[id].backtracks)
        {
            let tokens = candidates[first].predict.and(&candidates[second].predict);
            outcome.clashes.push(Clash { tokens, ..self.clash(id, ClashKind::BothEmpty, [first, second]) });
        }
    }

    fn choice(
        &mut self,
        id: NonterminalId,
        candidates: &[Candidate],
        token: TerminalId,
        outcome: &mut Outcome,
    ) -> Choice {
        let nonterminal = &self.bnf.nonterminals[id];
        let predicted_by =
            |token| (0..candidates.len()).filter(move |&index| candidates[index].predict.contains(token));
        let name = self.grammar.lexicon.tokens[token].soft;
        if nonterminal.backtracks {
            let begins = |index: usize| {
                candidates[index].first.contains(token)
                    || name.is_some_and(|name| candidates[index].first.contains(name))
            };
            let mut tried: Vec<usize> = (0..candidates.len())
                .filter(|&index| begins(index) || candidates[index].is_nullable)
                .collect();
            // An alternative that can be empty cannot fail on a token that is not its own.
            tried.truncate(
                tried.iter().position(|&index| !begins(index)).map_or(tried.len(), |last| last + 1),
            );
            if name.is_some() {
                let takes_keyword = |index: usize| candidates[index].predict.contains(token);
                sort_by(&mut tried, |&a, &b| takes_keyword(a) && !takes_keyword(b));
            }
            if predicted_by(token).nth(1).is_some() || tried.len() > 1 {
                outcome.effective.extend(self.grammar.rules[nonterminal.rule].attributes.backtrack);
            }
            return match tried[..] {
                [] => Choice::Fail,
                [only] => Choice::Take(only),
                _ => Choice::Try(tried),
            };
        }
        let (guarded, open): (Vec<usize>, Vec<usize>) =
            predicted_by(token).partition(|&index| candidates[index].is_guarded);
        let needs_guard =
            !guarded.is_empty() && open.iter().all(|&index| !candidates[index].first.contains(token));
        let may_follow = !open.is_empty();
        let mut fallback = match (&open[..], name) {
            ([], Some(_)) if nonterminal.refused_keywords().contains(token) => Choice::Fail,
            ([], Some(name)) => self.choice(id, candidates, name, outcome),
            ([], None) => Choice::Fail,
            (&[only], _) => Choice::Take(only),
            _ => self.look_further(id, candidates, token, open, outcome),
        };
        if needs_guard {
            outcome.guarded_tokens.insert(token);
        }
        if needs_guard && (name.is_some() || self.grammar.lexicon.tokens[token].is_conditional()) {
            fallback = Choice::Relex { may_follow, otherwise: Box::new(fallback) };
        }
        guarded.into_iter().rfold(fallback, |otherwise, index| Choice::Guard(index, Box::new(otherwise)))
    }

    /// Settles a token that several productions want, or else records the clash.
    fn look_further(
        &mut self,
        id: NonterminalId,
        candidates: &[Candidate],
        token: TerminalId,
        open: Vec<usize>,
        outcome: &mut Outcome,
    ) -> Choice {
        let (mut pair, mut sequence, mut shortfall) = ([open[0], open[1]], Vec::new(), None);
        if let Some((tokens, place)) = self.bnf.nonterminals[id].lookahead {
            outcome.effective.push(place);
            match self.lookahead.separate(id, &open, token, tokens) {
                Ok(choice) => return choice,
                Err(left) => {
                    (pair, sequence, shortfall) = (left.productions, left.sequence, Some(left.shortfall))
                }
            }
        }
        let kind = match pair.map(|index| candidates[index].first.contains(token)) {
            [true, true] => ClashKind::FirstFirst,
            [false, false] => ClashKind::BothEmpty,
            [takes, _] => {
                pair = if takes { pair } else { [pair[1], pair[0]] };
                ClashKind::FirstFollow
            }
        };
        let same_pair =
            |clash: &&mut Clash| clash.productions == pair || clash.productions == [pair[1], pair[0]];
        match outcome.clashes.iter_mut().find(same_pair) {
            Some(clash) if clash.kind == kind => _ = clash.tokens.insert(token),
            Some(_) => {}
            None => outcome.clashes.push(Clash {
                tokens: [token].into_iter().collect(),
                others: open.len() - 2,
                sequence,
                shortfall,
                ..self.clash(id, kind, pair)
            }),
        }
        // Only `GRAMMAR` can get here, in a rule that a rewrite has left behind.
        Choice::Try(open)
    }

    fn clash(&self, nonterminal: NonterminalId, kind: ClashKind, productions: [usize; 2]) -> Clash {
        let [a, b] = productions.map(|index| &self.bnf.nonterminals[nonterminal].productions[index].origins);
        let parting = a.iter().zip(b).position(|(a, b)| a != b).unwrap_or(0);
        Clash {
            kind,
            nonterminal,
            productions,
            origins: [a[parting], b[parting]],
            tokens: TokenSet::default(),
            others: 0,
            sequence: Vec::new(),
            shortfall: None,
            factoring_is_endless: false,
        }
    }
}

fn default(nonterminal: &Nonterminal, candidates: &[Candidate]) -> Choice {
    if let [only] = candidates
        && !only.is_guarded
        && nonterminal.productions[0].except.is_empty()
    {
        return Choice::Take(0);
    }
    let empty = (0..candidates.len()).filter(|&index| candidates[index].is_nullable);
    let (guarded, open): (Vec<usize>, Vec<usize>) = empty.partition(|&index| candidates[index].is_guarded);
    let fallback = open.first().map_or(Choice::Fail, |&index| Choice::Take(index));
    guarded.into_iter().rfold(fallback, |otherwise, index| Choice::Guard(index, Box::new(otherwise)))
}
