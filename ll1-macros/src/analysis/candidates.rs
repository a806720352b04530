//! The productions of a nonterminal, as its decision sees them.

use super::choice::Choice;
use super::conflict::{Clash, ClashKind};
use super::lookahead::Rivals;
use crate::bnf::{Bnf, Firsts, Follows, Nonterminal, NonterminalId, Production, Role, TokenSet};
use crate::resolve::{Lexicon, TerminalId, Token};
use crate::sorted::sort_by;

pub(super) struct Candidate {
    pub(super) first: TokenSet,
    pub(super) is_nullable: bool,
    pub(super) is_guarded: bool,
    pub(super) predict: TokenSet,
}

pub(super) struct Candidates<'a> {
    pub(super) id: NonterminalId,
    pub(super) nonterminal: &'a Nonterminal,
    pub(super) all: Vec<Candidate>,
    /// Whether it is `#[greedy]`, and some token can both begin it and come after it.
    pub(super) needs_greed: bool,
}

impl<'a> Candidates<'a> {
    pub(super) fn new((bnf, firsts, follows): (&'a Bnf, &Firsts, &Follows), id: NonterminalId) -> Self {
        let (nonterminal, follow) = (&bnf.nonterminals[id], &follows.follow[id]);
        let candidate = |production: &Production| {
            let (first, is_nullable) = firsts.of_production(production);
            Candidate { predict: first.clone(), first, is_nullable, is_guarded: production.guard.is_some() }
        };
        let mut all: Vec<Candidate> = nonterminal.productions.iter().map(candidate).collect();
        let (mut taken, mut needs_greed) = (TokenSet::default(), false);
        for candidate in all.iter().filter(|it| !it.is_guarded && !nonterminal.greedy.is_empty()) {
            taken.add_all(&candidate.first);
        }
        let lost = if nonterminal.is_greedy() { &taken } else { &TokenSet::default() };
        for (empty, production) in
            all.iter_mut().zip(&nonterminal.productions).filter(|(it, _)| it.is_nullable)
        {
            needs_greed |= follow.overlaps(&taken) && !follow.and(&taken).without(&empty.first).is_empty();
            empty.predict.add_all(&follow.without(&production.except).without(lost));
        }
        Self { id, nonterminal, all, needs_greed }
    }

    pub(super) fn those(&self, test: impl Fn(&Candidate) -> bool) -> Vec<usize> {
        (0..self.all.len()).filter(|&index| test(&self.all[index])).collect()
    }

    pub(super) fn begins(&self, index: usize, token: TerminalId) -> bool {
        self.all[index].first.contains(token)
    }

    /// The tokens that may need more than the one production that they predict.
    pub(super) fn contested(&self, soft_keywords: &[(TerminalId, TerminalId)]) -> TokenSet {
        let (mut seen, mut contested) = (TokenSet::default(), TokenSet::default());
        for (candidate, production) in self.all.iter().zip(&self.nonterminal.productions) {
            if candidate.is_guarded {
                contested.add_all(&candidate.predict);
            } else if seen.overlaps(&candidate.predict) {
                contested.add_all(&seen.and(&candidate.predict));
            }
            contested.add_all(&production.except);
            seen.add_all(&candidate.predict);
        }
        for &(keyword, _) in soft_keywords.iter().filter(|&&(_, name)| seen.contains(name)) {
            contested.insert(keyword);
        }
        if self.nonterminal.backtracks && self.all.iter().any(|candidate| candidate.is_nullable) {
            contested.add_all(&seen);
        }
        contested
    }

    /// The tokens for which some production [hides a rival](Self::hides_rival).
    pub(super) fn hiding(&self, lexicon: &Lexicon) -> TokenSet {
        let mut tokens = TokenSet::default();
        for (index, candidate) in self.all.iter().enumerate() {
            for token in candidate.predict.iter().filter(|&token| self.hides_rival(index, token, lexicon)) {
                tokens.insert(token);
            }
        }
        tokens
    }

    /// Whether the text of a token that predicts a production could be another token, which predicts only others. Where
    /// a token that only follows hides a shorter one, that is an eclipse, and left to the user.
    pub(super) fn hides_rival(&self, index: usize, token: TerminalId, lexicon: &Lexicon) -> bool {
        let Token { soft, overlaps, .. } = &lexicon.tokens[token];
        let is_hidden = |rival: TerminalId| {
            !self.all[index].predict.contains(rival) && self.all.iter().any(|it| it.predict.contains(rival))
        };
        soft.is_some_and(is_hidden)
            || overlaps.iter().any(|it| (it.ties || self.begins(index, token)) && is_hidden(it.loser))
    }

    /// The choice on a token that no production has a use for.
    pub(super) fn default(&self) -> Choice {
        if let [only] = &self.all[..]
            && !only.is_guarded
            // Its choice is all that checks the token.
            && self.nonterminal.role != Role::AnyToken
            && self.nonterminal.productions[0].except.is_empty()
        {
            return Choice::Take(0);
        }
        let open = self.those(|it| it.is_nullable && !it.is_guarded);
        let fallback = open.first().map_or(Choice::Fail, |&index| Choice::Take(index));
        self.behind_guards(self.those(|it| it.is_nullable && it.is_guarded), fallback)
    }

    /// The first of the `guarded` productions whose guard holds, or else the choice.
    pub(super) fn behind_guards(&self, guarded: Vec<usize>, otherwise: Choice) -> Choice {
        guarded.into_iter().rfold(otherwise, |refuses, index| {
            match self.nonterminal.productions[index].guard {
                Some(guard) => Choice::guard(guard, Choice::Take(index), refuses),
                None => refuses,
            }
        })
    }

    /// The `open` productions, and under lookahead those that would take a soft keyword as its `name`.
    pub(super) fn rivals(&self, token: TerminalId, name: Option<TerminalId>, open: &[usize]) -> Rivals {
        let mut productions: Vec<_> = open.iter().map(|&index| (index, token)).collect();
        if let Some(name) = name.filter(|_| self.nonterminal.lookahead.is_some()) {
            let takers = self.those(|it| !it.is_guarded && it.predict.contains(name));
            productions.extend(takers.into_iter().map(|index| (index, name)));
        }
        if self.nonterminal.looks_far() {
            let is_empty = |&(index, token): &(usize, TerminalId)| !self.begins(index, token);
            sort_by(&mut productions, |a, b| (is_empty(a), a.0) < (is_empty(b), b.0));
            // All empty productions have the same rest to read.
            let first_empty = productions.iter().find(|rival| is_empty(rival)).map(|&(index, _)| index);
            productions.retain(|rival| !is_empty(rival) || Some(rival.0) == first_empty);
        }
        Rivals { nonterminal: self.id, token, productions }
    }

    pub(super) fn clash(&self, kind: ClashKind, productions: [usize; 2], tokens: TokenSet) -> Clash {
        let [a, b] = productions.map(|index| &self.nonterminal.productions[index].origins);
        let parting = a.iter().zip(b).position(|(a, b)| a != b).unwrap_or(0);
        Clash {
            kind,
            nonterminal: self.id,
            productions,
            origins: [a[parting], b[parting]],
            tokens,
            others: 0,
            sequence: Vec::new(),
            shortfall: None,
            factoring_is_endless: false,
            greed_is_harmless: false,
        }
    }
}
