//! FOLLOW, by fixed point. Callers go before callees, so a few rounds are enough.
//!
//! The operators after a right operand are shared out by their levels, which is no conflict. So they count as
//! following its atom, and not its own loop of operators. After `rule::level` that holds of the looser operators, and
//! of all that comes after the end of an operator's alternative.

use super::{Bnf, Firsts, NonterminalId, Site, StepKind, TokenSet, graph};
use crate::ids::IdVec;
use crate::resolve::TerminalId;

type Sets = IdVec<NonterminalId, TokenSet>;

#[derive(Clone)]
pub struct Follows {
    pub follow: Sets,
    /// What can follow before any operator's alternative ends. Only a grammar that names levels has it.
    near: Sets,
    /// Reached from a `pub` rule.
    pub is_used: IdVec<NonterminalId, bool>,
    /// Used, or reached from a rule that is not. What a rewrite has left behind is neither.
    pub is_checked: IdVec<NonterminalId, bool>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Range {
    Near,
    All,
}

/// What follows one nonterminal follows another.
struct Flow {
    from: NonterminalId,
    to: NonterminalId,
    except: TokenSet,
}

impl Follows {
    /// The end of input follows each of `entries`. The `unused` rules are checked too, but have no
    /// say in what follows a rule that is used.
    pub fn new(bnf: &Bnf, firsts: &Firsts, entries: &[NonterminalId], unused: &[NonterminalId]) -> Self {
        let mut follows = Self {
            follow: Sets::default(),
            near: Sets::default(),
            is_used: graph::reachable(&firsts.calls, entries.iter().copied()),
            is_checked: graph::reachable(&firsts.calls, entries.iter().chain(unused).copied()),
        };
        if !bnf.named_levels().is_empty() {
            follows.near = follows.solve(bnf, firsts, entries, Range::Near);
        }
        follows.follow = follows.solve(bnf, firsts, entries, Range::All);
        follows
    }

    /// The operators that come after the `rule::level` at `site` only if it leaves them, and so clash with nothing.
    pub fn left_to_levels(&self, bnf: &Bnf, firsts: &Firsts, site: Site) -> TokenSet {
        let Some((rule, floor)) = bnf.step(site).named_level() else { return TokenSet::default() };
        let (mut looser, mut tighter) = (TokenSet::default(), TokenSet::default());
        // A guard that refuses leaves its token to what follows.
        for operator in &bnf.nonterminals[bnf.block(rule).operators].productions {
            if let (Some(level), None) = (operator.level(), operator.guard) {
                let tokens = if level < floor { &mut looser } else { &mut tighter };
                tokens.add_all(&firsts.of_production(operator).0);
            }
        }
        let rest = bnf.rest(site.next());
        let end = rest.iter().position(|step| bnf.ends_operator(step));
        let (mut near, is_last) = firsts.of_steps(&rest[..end.unwrap_or(rest.len())]);
        if is_last && end.is_none() {
            near.add_all(&self.near[site.nonterminal]);
        }
        looser.add_all(&tighter);
        looser.without(&tighter.and(&near))
    }

    fn solve(&self, bnf: &Bnf, firsts: &Firsts, entries: &[NonterminalId], range: Range) -> Sets {
        let mut follow = firsts.calls.parallel(TokenSet::default());
        for &entry in entries {
            follow[entry].insert(TerminalId::END);
        }
        let mut flows = Vec::new();
        for &id in firsts.order.iter().rev().filter(|&&id| self.is_checked[id]) {
            for (index, production) in bnf.nonterminals[id].productions.iter().enumerate() {
                let (mut after, mut is_last) = (TokenSet::default(), true);
                for (position, step) in production.steps.iter().enumerate().rev() {
                    let mut precedes = |to: NonterminalId, except: TokenSet| {
                        if self.is_used[id] || !self.is_used[to] {
                            follow[to].add_all(&after.without(&except));
                            if is_last && to != id {
                                flows.push(Flow { from: id, to, except });
                            }
                        }
                    };
                    match step.kind {
                        StepKind::Call(callee) => precedes(callee, TokenSet::default()),
                        StepKind::Operand { callee, is_named, .. } => {
                            let block = bnf.block(callee);
                            precedes(block.operand, TokenSet::default());
                            if is_named && range == Range::All {
                                let site = Site { nonterminal: id, production: index, step: position };
                                precedes(block.operators, self.left_to_levels(bnf, firsts, site));
                            }
                        }
                        _ => {}
                    }
                    if !firsts.is_nullable(step) || range == Range::Near && bnf.ends_operator(step) {
                        (after, is_last) = (TokenSet::default(), false);
                    }
                    firsts.add_first(step, &mut after);
                }
            }
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for Flow { from, to, except } in &flows {
                let set = follow[*from].without(except);
                changed |= follow[*to].add_all(&set);
            }
        }
        follow
    }
}
