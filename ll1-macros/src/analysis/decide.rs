//! Decides what each nonterminal does on each token.

use super::choice::{Choice, Decision};
use super::conflict::{Clash, ClashKind};
use super::guards::{Condition, Guards};
use super::levels;
use super::lookahead::{Lookahead, Rivals, Separated, Undecided};
use super::paths::Paths;
use crate::bnf::{Bnf, Firsts, Follows, Nonterminal, NonterminalId, TokenSet};
use crate::report::Place;
use crate::resolve::{Grammar, TerminalId};
use crate::sorted::{SortedMap, sort_by};
use crate::syntax::Sight;

/// How many productions of one choice are paired with one another, to look for an ambiguous input.
const MAX_TIED: usize = 8;

pub(super) struct Outcome {
    pub(super) decision: Decision,
    pub(super) clashes: Vec<Clash>,
    /// Those that `#[lookahead(*)]` leaves to the runtime, or to the order of the productions.
    pub(super) ties: Vec<Clash>,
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
    has_guards: bool,
    lookahead: Lookahead<'a>,
    /// What the nonterminal at hand does on each name, which is also what it does on most soft keywords.
    on_names: SortedMap<TerminalId, Choice>,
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
        let has_guards = bnf.nonterminals.iter().any(Nonterminal::has_guards);
        let paths = Paths::new((bnf, firsts, follows), entries, recursive);
        let lookahead = Lookahead::new(&grammar.lexicon, bnf, paths);
        Self {
            grammar,
            bnf,
            firsts,
            follows,
            soft_keywords,
            has_guards,
            lookahead,
            on_names: SortedMap::default(),
        }
    }

    pub(super) fn decide(&mut self, id: NonterminalId) -> Outcome {
        let nonterminal = &self.bnf.nonterminals[id];
        let mut effective = Vec::new();
        self.on_names = SortedMap::default();
        let candidates = self.candidates(id, &mut effective);
        let mut outcome = Outcome {
            decision: Decision {
                predict: Vec::new(),
                special: Vec::new(),
                default: default(nonterminal, &candidates),
            },
            clashes: Vec::new(),
            ties: Vec::new(),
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

    /// In `alias = NAME?`, a soft keyword that follows one call is a name in another. Lookahead without a bound
    /// finds that out by itself.
    fn doubtful_keywords(&self, id: NonterminalId, candidates: &[Candidate]) -> TokenSet {
        let is_doubtful = |&&(keyword, name): &&(TerminalId, TerminalId)| {
            self.firsts.nullable[id]
                && self.firsts.first[id].contains(name)
                && (self.follows.follow[id].contains(keyword)
                    && !self.bnf.nonterminals[id].looks_far()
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
            let lost = if nonterminal.is_greedy() { &taken } else { &TokenSet::default() };
            candidate.predict.add_all(&follow.without(&production.except).without(lost));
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
            let nonterminal = &self.bnf.nonterminals[id];
            let list = if nonterminal.looks_far() { &mut outcome.ties } else { &mut outcome.clashes };
            list.push(Clash { tokens, ..self.clash(id, ClashKind::BothEmpty, [first, second]) });
            if nonterminal.looks_far() {
                outcome
                    .effective
                    .extend(nonterminal.lookahead.iter().map(|(_, place)| place).chain(&nonterminal.greedy));
            }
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
        let (guarded, mut open): (Vec<usize>, Vec<usize>) =
            predicted_by(token).partition(|&index| candidates[index].is_guarded);
        let mut conditions = Vec::new();
        let mut choice = None;
        if open.len() > 1 && self.has_guards {
            conditions = self.conditions(id, candidates, token, &open);
            // They count only where there would be a conflict without them.
            choice =
                conditions.first().and_then(|_| self.by_a_few_tokens(id, candidates, token, &open, outcome));
            conditions.retain(|_| choice.is_none());
            open.retain(|index| conditions.iter().all(|(guarded, _)| guarded != index));
        }
        let needs_guard = guarded.len() + conditions.len() > 0
            && open.iter().all(|&index| !candidates[index].first.contains(token));
        let mut choice = choice.unwrap_or_else(|| self.among(id, candidates, token, open.clone(), outcome));
        if needs_guard {
            outcome.guarded_tokens.insert(token);
        }
        if needs_guard && (name.is_some() || self.grammar.lexicon.tokens[token].is_conditional()) {
            choice = Choice::Relex { may_follow: !open.is_empty(), otherwise: Box::new(choice) };
        }
        for (index, condition) in conditions.into_iter().rev() {
            let holds = self.led_by(id, candidates, token, index, &open);
            choice = condition.choice(&holds, &choice);
        }
        behind_guards(nonterminal, guarded, choice)
    }

    /// The productions among `open` that take the token only if some guards that they lead to allow it.
    fn conditions(
        &mut self,
        id: NonterminalId,
        candidates: &[Candidate],
        token: TerminalId,
        open: &[usize],
    ) -> Vec<(usize, Condition)> {
        let (parts, is_greedy) =
            ((self.grammar, self.bnf, self.firsts), !self.bnf.nonterminals[id].greedy.is_empty());
        let mut conditions = Vec::new();
        for &index in open.iter().filter(|&&index| !is_greedy || candidates[index].first.contains(token)) {
            let condition = Guards::new(parts, &mut self.lookahead.paths, token).condition(id, index);
            conditions.extend(condition.map(|condition| (index, condition)));
        }
        conditions
    }

    /// The choice once the guards that a production leads to have held. They are final, as its own would be,
    /// unless that would cost `#[lookahead(*)]` an input.
    fn led_by(
        &mut self,
        id: NonterminalId,
        candidates: &[Candidate],
        token: TerminalId,
        leader: usize,
        open: &[usize],
    ) -> Choice {
        let mut rivals = self.rivals(id, candidates, token, open);
        rivals.productions.insert(0, (leader, token));
        let separated = (self.bnf.nonterminals[id].looks_far() && rivals.productions.len() > 1)
            .then(|| self.lookahead.separate(&rivals, Sight::Unbounded).ok());
        separated.flatten().map_or(Choice::Take(leader), |separated| separated.choice)
    }

    fn by_a_few_tokens(
        &mut self,
        id: NonterminalId,
        candidates: &[Candidate],
        token: TerminalId,
        open: &[usize],
        outcome: &mut Outcome,
    ) -> Option<Choice> {
        let (sight, place) = self.bnf.nonterminals[id].lookahead?;
        let rivals = self.rivals(id, candidates, token, open);
        let separated =
            self.lookahead.separate(&rivals, sight).ok().filter(|separated| !separated.may_tie)?;
        outcome.effective.push(place);
        Some(separated.choice)
    }

    /// The `open` productions, and under lookahead those that would take a soft keyword as its name.
    fn rivals(
        &self,
        id: NonterminalId,
        candidates: &[Candidate],
        token: TerminalId,
        open: &[usize],
    ) -> Rivals {
        let nonterminal = &self.bnf.nonterminals[id];
        let mut productions: Vec<_> = open.iter().map(|&index| (index, token)).collect();
        if let Some(name) =
            self.grammar.lexicon.tokens[token].soft.filter(|_| nonterminal.lookahead.is_some())
        {
            let takes =
                |&index: &usize| !candidates[index].is_guarded && candidates[index].predict.contains(name);
            productions.extend((0..candidates.len()).filter(takes).map(|index| (index, name)));
        }
        if nonterminal.looks_far() {
            let is_empty = |&(index, token): &(usize, TerminalId)| !candidates[index].first.contains(token);
            sort_by(&mut productions, |a, b| (is_empty(a), a.0) < (is_empty(b), b.0));
            // All empty productions have the same rest to read.
            let first_empty = productions.iter().find(|rival| is_empty(rival)).map(|&(index, _)| index);
            productions.retain(|rival| !is_empty(rival) || Some(rival.0) == first_empty);
        }
        Rivals { nonterminal: id, token, productions }
    }

    /// Settles a token that some unguarded productions want, or else records the clash.
    fn among(
        &mut self,
        id: NonterminalId,
        candidates: &[Candidate],
        token: TerminalId,
        open: Vec<usize>,
        outcome: &mut Outcome,
    ) -> Choice {
        let nonterminal = &self.bnf.nonterminals[id];
        if open.is_empty() {
            let name = self.grammar.lexicon.tokens[token].soft;
            let Some(name) = name.filter(|_| !nonterminal.refused_keywords().contains(token)) else {
                return Choice::Fail;
            };
            if let Some(choice) = self.on_names.get(name) {
                return choice.clone();
            }
            let choice = self.choice(id, candidates, name, outcome);
            return self.on_names.entry(name, choice).clone();
        }
        let rivals = self.rivals(id, candidates, token, &open);
        if rivals.productions.iter().all(|&(index, _)| index == open[0]) {
            return Choice::Take(open[0]);
        }
        let mut left = None;
        if let Some((sight, place)) = nonterminal.lookahead {
            match self.lookahead.separate(&rivals, sight) {
                Ok(Separated { choice, may_tie }) => {
                    outcome
                        .effective
                        .extend((open.len() > 1 || choice != Choice::Take(open[0])).then_some(place));
                    if may_tie && open.len() > 1 {
                        outcome.effective.extend(&nonterminal.greedy);
                        self.note_ties(id, candidates, token, &open, &mut outcome.ties);
                    }
                    return choice;
                }
                Err(_) if open.len() == 1 => return Choice::Take(open[0]),
                Err(undecided) => left = Some(undecided),
            }
            outcome.effective.push(place);
        }
        let pair =
            left.as_ref().map(|left| left.productions).filter(|pair| pair.iter().all(|it| open.contains(it)));
        let mut clash = self.clash_on(id, candidates, token, pair.unwrap_or([open[0], open[1]]));
        clash.others = open.len() - 2;
        if let Some(Undecided { sequence, shortfall, .. }) = left {
            (clash.sequence, clash.shortfall) = (sequence, Some(shortfall));
        }
        note(&mut outcome.clashes, clash);
        // Only `GRAMMAR` can get here, in a rule that a rewrite has left behind.
        Choice::Try(open)
    }

    fn note_ties(
        &mut self,
        id: NonterminalId,
        candidates: &[Candidate],
        token: TerminalId,
        open: &[usize],
        ties: &mut Vec<Clash>,
    ) {
        for (index, &first) in open.iter().enumerate().take(MAX_TIED) {
            for &second in open[index + 1..].iter().take(MAX_TIED) {
                note(ties, self.clash_on(id, candidates, token, [first, second]));
            }
        }
    }

    fn clash_on(
        &mut self,
        id: NonterminalId,
        candidates: &[Candidate],
        token: TerminalId,
        mut pair: [usize; 2],
    ) -> Clash {
        let kind = match pair.map(|index| candidates[index].first.contains(token)) {
            [true, true] => ClashKind::FirstFirst,
            [false, false] => ClashKind::BothEmpty,
            [takes, _] => {
                pair = if takes { pair } else { [pair[1], pair[0]] };
                ClashKind::FirstFollow
            }
        };
        let greed_is_harmless =
            kind == ClashKind::FirstFollow && self.lookahead.only_puts_off(id, pair, token);
        Clash { tokens: [token].into_iter().collect(), greed_is_harmless, ..self.clash(id, kind, pair) }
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
            greed_is_harmless: false,
        }
    }
}

/// Adds a clash on one token to that of the same productions, if there is one.
fn note(clashes: &mut Vec<Clash>, new: Clash) {
    let [a, b] = new.productions;
    match clashes.iter_mut().find(|clash| clash.productions == [a, b] || clash.productions == [b, a]) {
        Some(clash) if clash.kind == new.kind => {
            clash.tokens.add_all(&new.tokens);
            clash.greed_is_harmless &= new.greed_is_harmless;
        }
        Some(_) => {}
        None => clashes.push(new),
    }
}

/// The first of the `guarded` productions whose guard holds, or else the choice.
fn behind_guards(nonterminal: &Nonterminal, guarded: Vec<usize>, otherwise: Choice) -> Choice {
    guarded.into_iter().rfold(otherwise, |refuses, index| match nonterminal.productions[index].guard {
        Some(guard) => Choice::guard(guard, Choice::Take(index), refuses),
        None => refuses,
    })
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
    behind_guards(nonterminal, guarded, fallback)
}
