//! The choice at every decision, and the conflicts, as data.
//!
//! [`analyze`] is a pure function of the grammar, so a fix can be tried by running it again. If it finds
//! no conflict, every checked nonterminal has one choice for each token.

mod candidates;
mod choice;
mod conflict;
mod cuts;
mod decide;
pub mod depth;
mod eclipses;
mod guards;
mod levels;
mod lookahead;
mod paths;
mod readings;
mod review;
mod sequel;
mod sequels;
mod settle;
mod shadows;
mod structure;

pub use choice::{Choice, Decision};
pub use conflict::{Cause, Clash, ClashKind, Conflict, Shortfall};
pub use eclipses::Eclipse;
use review::Review;
pub use sequel::Sequel;
pub use sequels::{Bounds, Sequels};
pub use shadows::Shadow;

use crate::bnf::{self, Bnf, Firsts, Follows, NonterminalId, Production, Site, TokenSet, graph};
use crate::ids::IdVec;
use crate::resolve::{Grammar, Lexicon};
use crate::rewrite::{self, Effective, Factored, Spared};

pub struct Analysis {
    /// After all rewrites.
    pub bnf: Bnf,
    pub firsts: Firsts,
    pub follows: Follows,
    pub decisions: IdVec<NonterminalId, Decision>,
    pub conflicts: Vec<Conflict>,
    /// Those that have the cause of an earlier one, and so are not reported.
    pub echoes: Vec<Conflict>,
    /// The clashes under `#[lookahead(*)]` that a few tokens do not settle, where some input might fit both ways.
    pub ties: Vec<Clash>,
    pub eclipses: Vec<Eclipse>,
    /// The clashes that `#[lookahead]` may or may not settle once some left recursion is mended.
    pub postponed: Vec<Cause>,
    pub effective: Effective,
    /// The `pub` rules.
    pub entries: Vec<NonterminalId>,
    /// The rules that no `pub` rule reaches in the grammar as written.
    pub unused: Vec<NonterminalId>,
    /// Those whose left recursion is still there.
    recursive: Vec<NonterminalId>,
    /// The tokens of which the lexer has to be told whether they can come next.
    pub watched: TokenSet,
    /// Those that some choice takes only under a guard.
    pub guarded_tokens: TokenSet,
}

impl Analysis {
    /// Whether even valid input has to be read with the runtime's machine at hand: for guards, or to backtrack.
    pub fn needs_machine(&self) -> bool {
        let mut checked = self.decisions.entries().filter(|&(id, _)| self.follows.is_checked[id]);
        checked.any(|(id, decision)| decision.tries() || self.bnf.nonterminals[id].has_guards())
    }

    pub fn looks_far(&self) -> bool {
        self.decisions.entries().any(|(id, decision)| self.follows.is_checked[id] && decision.looks_far())
    }

    /// Whether a rule stops at any token that it cannot take, just as it would at the end of input.
    pub fn stops_by_itself(&self) -> bool {
        let is_misled =
            |choice: &&Choice| matches!(choice, Choice::Peek { .. } | Choice::Far(..) | Choice::Try(_));
        let refuses = |production: &Production| {
            !production.except.is_empty() || production.steps.iter().any(|step| step.barred_level().is_some())
        };
        self.decisions.entries().filter(|&(id, _)| self.follows.is_checked[id]).all(|(id, decision)| {
            !decision.choices().iter().any(is_misled)
                && !self.bnf.nonterminals[id].productions.iter().any(refuses)
        })
    }

    /// Those that can come after the step, in any call of its nonterminal.
    pub fn tokens_after(&self, site: Site) -> TokenSet {
        let (mut next, is_last) = self.firsts.of_steps(self.bnf.rest(site.next()));
        if is_last {
            next.add_all(&self.follows.follow[site.nonterminal]);
        }
        next
    }

    pub fn sequels(&self, watched: TokenSet) -> Sequels<'_> {
        Sequels::new((&self.bnf, &self.firsts, &self.follows), &self.entries, watched)
    }

    pub fn shadows(&self, lexicon: &Lexicon) -> Vec<Shadow> {
        let sets = (&self.bnf, &self.firsts, &self.follows);
        shadows::shadows(
            lexicon,
            sets,
            &self.decisions,
            paths::Paths::new(sets, &self.entries, &self.recursive),
        )
    }

    /// Of the conflicts, and of those that are postponed.
    pub fn causes(&self) -> impl Iterator<Item = Cause> {
        self.conflicts.iter().map(Conflict::cause).chain(self.postponed.iter().copied())
    }
}

pub fn analyze(grammar: &Grammar) -> Analysis {
    let mut review = Review::default();
    loop {
        let (analysis, factored, clashes) = attempt(grammar, &mut review.spared);
        if review.is_content(&factored, &clashes) {
            return analysis;
        }
    }
}

/// Also gives what was factored, and where there are clashes.
fn attempt(
    grammar: &Grammar,
    spared: &mut Spared,
) -> (Analysis, Vec<Factored>, Vec<(NonterminalId, TokenSet)>) {
    let mut written = bnf::lower(grammar);
    let firsts = Firsts::new(&written);
    bnf::widen_bars(grammar, &mut written, &firsts);
    let rules = || grammar.rules.ids().map(NonterminalId::from);
    let entries: Vec<NonterminalId> =
        grammar.rules.entries().filter(|(_, rule)| rule.is_public).map(|(id, _)| id.into()).collect();
    let is_used = graph::reachable(&firsts.calls, entries.iter().copied());
    let unused: Vec<NonterminalId> = rules().filter(|&rule| !is_used[rule]).collect();
    let mut faults = structure::Faults::new(grammar, &written, &firsts);

    let rewrite::Rewritten { bnf, firsts, cycles, factored, mut effective } =
        rewrite::rewrite(grammar, written, firsts, spared);
    faults.add_cycles(&bnf, &firsts, cycles);
    let follows = Follows::new(&bnf, &firsts, &entries, &unused);

    let eclipses = eclipses::eclipses(&grammar.lexicon, (&bnf, &firsts, &follows), &entries);
    let mut decider = decide::Decider::new(grammar, &bnf, &firsts, &follows, &entries, &faults.recursive);
    let (mut conflicts, mut postponed, mut ties) = (Vec::new(), Vec::new(), Vec::new());
    let (mut watched, mut guarded_tokens) = (TokenSet::default(), TokenSet::default());
    let mut decide = |id| {
        let (decision, outcome) = decider.decide(id, &eclipses);
        if follows.is_checked[id] {
            watched.add_all(&outcome.doubtful_keywords);
            guarded_tokens.add_all(&outcome.guarded_tokens);
            effective.extend(outcome.effective.iter().map(|place| place.order));
            ties.extend(outcome.ties);
            for clash in outcome.clashes.into_iter().filter(|clash| !faults.explains(clash)) {
                match clash.shortfall {
                    Some(Shortfall::LeftRecursion) => postponed.push(Cause::Clash(clash.origins)),
                    _ => conflicts.push(Conflict::Clash(Clash {
                        factoring_is_endless: spared.is_endless(id, &clash.tokens),
                        ..clash
                    })),
                }
            }
        }
        decision
    };
    let decisions = bnf.nonterminals.ids().map(&mut decide).collect();
    watched.add_all(
        &grammar.lexicon.tokens.ids().filter(|&id| grammar.lexicon.tokens[id].is_conditional()).collect(),
    );
    conflicts.extend(faults.conflicts);
    conflicts.extend(structure::backtracking(grammar, &bnf, &firsts));
    let clashes = review::clashes(&conflicts);
    let echoes = conflict::keep_one_per_cause(&mut conflicts);
    let analysis = Analysis {
        bnf,
        firsts,
        follows,
        decisions,
        conflicts,
        echoes,
        ties,
        eclipses,
        postponed,
        effective,
        entries,
        unused,
        recursive: faults.recursive,
        watched,
        guarded_tokens,
    };
    (analysis, factored, clashes)
}
