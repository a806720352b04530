//! Decides what each nonterminal does on each token.

use ll1_format::Recut;

use super::candidates::Candidates;
use super::choice::{Choice, Decision};
use super::eclipses::Eclipse;
use super::levels;
use super::lookahead::Lookahead;
use super::paths::Paths;
use super::settle::{Findings, Settler};
use crate::bnf::{Bnf, Firsts, Follows, Nonterminal, NonterminalId, TokenSet};
use crate::resolve::{Grammar, TerminalId};
use crate::sorted::SortedMap;

pub(super) struct Decider<'a> {
    grammar: &'a Grammar,
    bnf: &'a Bnf,
    firsts: &'a Firsts,
    follows: &'a Follows,
    soft_keywords: Vec<(TerminalId, TerminalId)>,
    has_guards: bool,
    lookahead: Lookahead<'a>,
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
        Self { grammar, bnf, firsts, follows, soft_keywords, has_guards, lookahead }
    }

    pub(super) fn decide(&mut self, id: NonterminalId, eclipses: &[Eclipse]) -> (Decision, Findings) {
        let candidates = &Candidates::new((self.bnf, self.firsts, self.follows), id);
        let (nonterminal, mut contested) =
            (candidates.nonterminal, candidates.contested(&self.soft_keywords));
        let overruled = eclipses.iter().filter(|it| it.nonterminal == id && !nonterminal.greedy.is_empty());
        let overruled: TokenSet = overruled.map(|eclipse| eclipse.winner).collect();
        contested.add_all(&overruled);
        if self.has_guards && !nonterminal.backtracks {
            contested.add_all(&candidates.hiding(&self.grammar.lexicon));
        }
        let predict = candidates.all.iter().map(|candidate| candidate.predict.without(&contested)).collect();
        let mut decision = Decision { predict, special: Vec::new(), default: candidates.default() };
        let mut findings =
            Findings { doubtful_keywords: self.doubtful_keywords(candidates), ..Findings::default() };
        findings
            .effective
            .extend(nonterminal.greedy.iter().filter(|_| candidates.needs_greed || !overruled.is_empty()));
        findings.guarded_tokens.add_all(&overruled);

        let Self { grammar, has_guards, ref mut lookahead, .. } = *self;
        let mut settler =
            Settler { grammar, has_guards, candidates, lookahead, findings, settled: SortedMap::default() };
        settler.check_empty_ways();
        for token in contested.iter() {
            let is_excepted = |&default: &usize| nonterminal.productions[default].except.contains(token);
            match settler.choice(token) {
                choice if overruled.contains(token) && !nonterminal.backtracks => {
                    let relex = Choice::Relex { cause: Recut::Greed, otherwise: Box::new(choice) };
                    decision.special.push((token, relex));
                }
                Choice::Take(production) => _ = decision.predict[production].insert(token),
                Choice::Fail if !decision.default.candidates().iter().any(is_excepted) => {}
                choice => decision.special.push((token, choice)),
            }
        }
        let Settler { mut findings, lookahead, .. } = settler;
        findings.doubtful_keywords.add_all(&std::mem::take(&mut lookahead.doubtful_keywords));
        (decision, findings)
    }

    /// In `alias = NAME?`, a soft keyword that follows one call is a name in another. Lookahead without a bound
    /// finds that out by itself.
    fn doubtful_keywords(&self, &Candidates { id, nonterminal, ref all, .. }: &Candidates<'_>) -> TokenSet {
        let only_follows = |keyword| {
            self.follows.follow[id].contains(keyword)
                && !nonterminal.looks_far()
                && all.iter().all(|candidate| candidate.is_guarded || !candidate.first.contains(keyword))
        };
        let is_doubtful = |&&(keyword, name): &&(TerminalId, TerminalId)| {
            self.firsts.first[id].contains(name)
                && (only_follows(keyword) || levels::may_shut_out(self.bnf, self.firsts, id, keyword))
        };
        let keywords = if self.firsts.nullable[id] { &self.soft_keywords[..] } else { &[] };
        keywords.iter().filter(is_doubtful).map(|&(keyword, _)| keyword).collect()
    }
}
