//! Settles one contested token of one nonterminal, by the cheapest means that its attributes allow.

use ll1_format::Recut;

use super::candidates::Candidates;
use super::choice::Choice;
use super::conflict::{Clash, ClashKind};
use super::guards::{Condition, Guards};
use super::lookahead::{Lookahead, Rivals, Separated, Undecided};
use crate::bnf::TokenSet;
use crate::report::Place;
use crate::resolve::{Grammar, TerminalId};
use crate::sorted::{SortedMap, sort_by};
use crate::syntax::Sight;

/// How many productions of one choice are paired with one another, to look for an ambiguous input.
const MAX_TIED: usize = 8;

/// What deciding a nonterminal has shown, besides the decision.
#[derive(Default)]
pub(super) struct Findings {
    pub(super) clashes: Vec<Clash>,
    /// Those that `#[lookahead(*)]` leaves to the runtime, or to the order of the productions.
    pub(super) ties: Vec<Clash>,
    /// The attributes that settled something.
    pub(super) effective: Vec<Place>,
    /// The soft keywords that are themselves in some calls of the nonterminal, and names in others.
    pub(super) doubtful_keywords: TokenSet,
    pub(super) guarded_tokens: TokenSet,
}

pub(super) struct Settler<'s, 'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) has_guards: bool,
    pub(super) candidates: &'s Candidates<'a>,
    pub(super) lookahead: &'s mut Lookahead<'a>,
    pub(super) findings: Findings,
    /// The choice on a name is also that on most soft keywords.
    pub(super) settled: SortedMap<TerminalId, Choice>,
}

impl Settler<'_, '_> {
    pub(super) fn choice(&mut self, token: TerminalId) -> Choice {
        if let Some(choice) = self.settled.get(token) {
            return choice.clone();
        }
        let backtracks = self.candidates.nonterminal.backtracks;
        let choice = if backtracks { self.by_trying(token) } else { self.by_guards(token) };
        self.settled.entry(token, choice).clone()
    }

    /// Two ways to match nothing clash even if nothing can follow.
    pub(super) fn check_empty_ways(&mut self) {
        let (Candidates { nonterminal, all, .. }, findings) = (self.candidates, &mut self.findings);
        let empty = self.candidates.those(|it| it.is_nullable && !it.is_guarded);
        let (&[first, second, ..], false) = (&empty[..], nonterminal.backtracks) else { return };
        let tokens = all[first].predict.and(&all[second].predict);
        let clash = self.candidates.clash(ClashKind::BothEmpty, [first, second], tokens);
        if let Some((Sight::Unbounded, place)) = nonterminal.lookahead {
            findings.effective.extend(nonterminal.greedy.iter().chain([&place]));
            findings.ties.push(clash);
        } else {
            findings.clashes.push(clash);
        }
    }

    fn name_of(&self, token: TerminalId) -> Option<TerminalId> {
        self.grammar.lexicon.tokens[token].soft
    }

    fn by_trying(&mut self, token: TerminalId) -> Choice {
        let (candidates, name) = (self.candidates, self.name_of(token));
        let begins = |index| {
            candidates.begins(index, token) || name.is_some_and(|name| candidates.begins(index, name))
        };
        let mut tried: Vec<usize> = (0..candidates.all.len())
            .filter(|&index| begins(index) || candidates.all[index].is_nullable)
            .collect();
        // An alternative that can be empty cannot fail on a token that is not its own.
        tried.truncate(tried.iter().position(|&index| !begins(index)).map_or(tried.len(), |last| last + 1));
        let predicted = candidates.those(|it| it.predict.contains(token));
        if name.is_some() {
            sort_by(&mut tried, |a, b| predicted.contains(a) && !predicted.contains(b));
        }
        if predicted.len() > 1 || tried.len() > 1 {
            self.findings
                .effective
                .extend(self.grammar.rules[candidates.nonterminal.rule].attributes.backtrack);
        }
        match tried[..] {
            [] => Choice::Fail,
            [only] => Choice::Take(only),
            _ => Choice::Try(tried),
        }
    }

    /// The productions' own guards, then those that they lead to, and then whatever settles the rest.
    fn by_guards(&mut self, token: TerminalId) -> Choice {
        let candidates = self.candidates;
        let guarded = candidates.those(|it| it.is_guarded && it.predict.contains(token));
        let mut open = candidates.those(|it| !it.is_guarded && it.predict.contains(token));
        let mut conditions = self.conditions(token, &open);
        // With no clash to settle, they change only what happens when they refuse.
        let if_held = (open.len() == 1 && !conditions.is_empty()).then(|| self.among(token, &open));
        // They settle a clash only where lookahead cannot.
        let sighted =
            (open.len() > 1 && !conditions.is_empty()).then(|| self.by_a_few_tokens(token, &open)).flatten();
        conditions.retain(|_| sighted.is_none());
        open.retain(|index| conditions.iter().all(|(led, _)| led != index));
        let mut choice = sighted.unwrap_or_else(|| self.among(token, &open));
        if guarded.len() + conditions.len() > 0 && open.iter().all(|&index| !candidates.begins(index, token))
        {
            self.findings.guarded_tokens.insert(token);
            if self.name_of(token).is_some() || self.grammar.lexicon.tokens[token].is_conditional() {
                let cause = if open.is_empty() { Recut::Refused } else { Recut::RefusedUnlessItFollows };
                choice = Choice::Relex { cause, otherwise: Box::new(choice) };
            }
        }
        for (leader, condition) in conditions.iter().rev() {
            // The same guards cannot tell productions apart.
            let alike: Vec<usize> =
                conditions.iter().filter(|it| it.1 == *condition).map(|it| it.0).collect();
            if alike[0] == *leader {
                let holds = if_held.clone().unwrap_or_else(|| self.led_by(&alike, token, &open));
                choice = condition.choice(&holds, &choice);
            }
        }
        candidates.behind_guards(guarded, choice)
    }

    /// The productions that take the token only if some guards that they lead to allow it, where another could have its
    /// text: as the same token, or as a name or a token that it beats.
    fn conditions(&mut self, token: TerminalId, open: &[usize]) -> Vec<(usize, Condition)> {
        let &Candidates { id, nonterminal, .. } = self.candidates;
        let mut conditions = Vec::new();
        for &index in open.iter().filter(|_| self.has_guards) {
            let has_rival =
                open.len() > 1 || self.candidates.hides_rival(index, token, &self.grammar.lexicon);
            if has_rival && (nonterminal.greedy.is_empty() || self.candidates.begins(index, token)) {
                let condition =
                    Guards::new(self.grammar, &mut self.lookahead.paths, token).condition(id, index);
                conditions.extend(condition.map(|condition| (index, condition)));
            }
        }
        conditions
    }

    /// The choice once the guards that a production leads to have held. They are final, as its own would be,
    /// unless that would cost `#[lookahead(*)]` an input.
    fn led_by(&mut self, leaders: &[usize], token: TerminalId, open: &[usize]) -> Choice {
        let alone = if let [only] = *leaders { Choice::Take(only) } else { self.among(token, leaders) };
        let mut rivals = self.rivals(token, open);
        rivals.productions.splice(0..0, leaders.iter().map(|&leader| (leader, token)));
        let nonterminal = self.candidates.nonterminal;
        let separated = (nonterminal.looks_far() && rivals.productions.len() > leaders.len())
            .then(|| self.lookahead.separate(&rivals, Sight::Unbounded).ok());
        let Some(Separated { choice, .. }) = separated.flatten().filter(|it| it.choice != alone) else {
            return alone;
        };
        self.findings.effective.extend(nonterminal.lookahead.map(|(_, place)| place));
        choice
    }

    fn by_a_few_tokens(&mut self, token: TerminalId, open: &[usize]) -> Option<Choice> {
        let (sight, place) = self.candidates.nonterminal.lookahead?;
        let separated =
            self.lookahead.separate(&self.rivals(token, open), sight).ok().filter(|it| !it.may_tie)?;
        self.findings.effective.push(place);
        Some(separated.choice)
    }

    fn rivals(&self, token: TerminalId, open: &[usize]) -> Rivals {
        self.candidates.rivals(token, self.name_of(token), open)
    }

    /// Settles a token that some unguarded productions want, or else records the clash.
    fn among(&mut self, token: TerminalId, open: &[usize]) -> Choice {
        let nonterminal = self.candidates.nonterminal;
        let Some(&first) = open.first() else {
            let name = self.name_of(token).filter(|_| !nonterminal.refused_keywords().contains(token));
            return name.map_or(Choice::Fail, |name| self.choice(name));
        };
        let rivals = self.rivals(token, open);
        if rivals.productions.iter().all(|&(index, _)| index == first) {
            return Choice::Take(first);
        }
        let Some((sight, place)) = nonterminal.lookahead else { return self.clash_among(token, open, None) };
        let choice = match self.lookahead.separate(&rivals, sight) {
            Ok(Separated { choice, may_tie }) => {
                if may_tie && open.len() > 1 {
                    self.note_ties(token, open);
                }
                choice
            }
            Err(_) if open.len() == 1 => Choice::Take(first),
            Err(undecided) => self.clash_among(token, open, Some(undecided)),
        };
        self.findings.effective.extend((open.len() > 1 || choice != Choice::Take(first)).then_some(place));
        choice
    }

    fn clash_among(&mut self, token: TerminalId, open: &[usize], left: Option<Undecided>) -> Choice {
        let pair =
            left.as_ref().map(|left| left.productions).filter(|pair| pair.iter().all(|it| open.contains(it)));
        let mut clash =
            Clash { others: open.len() - 2, ..self.clash(token, pair.unwrap_or([open[0], open[1]])) };
        if let Some(Undecided { sequence, shortfall, .. }) = left {
            (clash.sequence, clash.shortfall) = (sequence, Some(shortfall));
        }
        note(&mut self.findings.clashes, clash);
        // Only `GRAMMAR` can get here, in a rule that a rewrite has left behind.
        Choice::Try(open.to_vec())
    }

    fn note_ties(&mut self, token: TerminalId, open: &[usize]) {
        self.findings.effective.extend(&self.candidates.nonterminal.greedy);
        for (index, &first) in open.iter().enumerate().take(MAX_TIED) {
            for &second in open[index + 1..].iter().take(MAX_TIED) {
                let tie = self.clash(token, [first, second]);
                note(&mut self.findings.ties, tie);
            }
        }
    }

    fn clash(&mut self, token: TerminalId, [a, b]: [usize; 2]) -> Clash {
        let (kind, pair) = match [a, b].map(|index| self.candidates.begins(index, token)) {
            [true, true] => (ClashKind::FirstFirst, [a, b]),
            [false, false] => (ClashKind::BothEmpty, [a, b]),
            [true, false] => (ClashKind::FirstFollow, [a, b]),
            [false, true] => (ClashKind::FirstFollow, [b, a]),
        };
        let greed_is_harmless =
            kind == ClashKind::FirstFollow && self.lookahead.only_puts_off(self.candidates.id, pair, token);
        Clash { greed_is_harmless, ..self.candidates.clash(kind, pair, [token].into_iter().collect()) }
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
