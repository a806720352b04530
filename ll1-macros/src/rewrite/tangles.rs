//! Finds factoring that leaves a rule too tangled to be one function, in which each call of a helper is written out.

use super::groups::Factored;
use crate::bnf::{Bnf, NonterminalId, Role};
use crate::ids::IdVec;

/// Bounds on what the written-out helpers of one rule may grow to.
pub const MAX_SIZE: usize = 100_000;
pub const MAX_NESTING: usize = 256;

/// Under `#[lookahead(*)]`, the steps that a group's helpers may come to. Past that they are not worth their code.
const WORTHWHILE_SIZE: usize = 1_500;

/// The group to blame first, if there is one.
pub(super) fn culprit<'a>(bnf: &Bnf, factored: &'a [Factored]) -> Option<&'a Factored> {
    let mut owners = bnf.nonterminals.parallel(None);
    for (index, each) in factored.iter().enumerate() {
        (each.helpers.start.0..each.helpers.end.0)
            .for_each(|helper| owners[NonterminalId(helper)] = Some(index));
    }
    bnf.nonterminals.ids().filter(|&id| bnf.nonterminals[id].role == Role::Rule).find_map(|rule| {
        let mut walk = Walk {
            bnf,
            factored,
            owners: &owners,
            open: Vec::new(),
            size: 0,
            sizes: vec![None; factored.len()],
        };
        let tangle = walk.enter(rule, 0, None).err()?;
        let is_open = |index: usize| {
            walk.open.iter().any(|&id| id == factored[index].group.nonterminal || owners[id] == Some(index))
        };
        let suspects = (0..factored.len()).filter(|&index| match tangle {
            Tangle::Nesting => is_open(index),
            Tangle::Size => walk.sizes[index].is_some(),
            Tangle::NotWorthwhile(only) => index == only,
        });
        // A grammar may need what its rules ask for, and must build as well with the header's attribute as without.
        suspects
            .max_by_key(|&index| (factored[index].is_asked_by_header_alone, walk.sizes[index]))
            .map(|index| &factored[index])
    })
}

#[derive(Clone, Copy)]
enum Tangle {
    Nesting,
    Size,
    NotWorthwhile(usize),
}

struct Walk<'a> {
    bnf: &'a Bnf,
    factored: &'a [Factored],
    /// The index of the group that each helper was made for.
    owners: &'a IdVec<NonterminalId, Option<usize>>,
    open: Vec<NonterminalId>,
    size: usize,
    /// The share of each group that has been met.
    sizes: Vec<Option<usize>>,
}

impl Walk<'_> {
    /// The first `outer` of the open helpers have more to do afterwards, so a call of one cannot become a loop.
    fn enter(&mut self, id: NonterminalId, outer: usize, owner: Option<usize>) -> Result<(), Tangle> {
        match self.open.iter().rposition(|&open| open == id) {
            Some(position) if position >= outer => return Ok(()),
            None if self.open.len() <= MAX_NESTING => self.open.push(id),
            _ => return Err(Tangle::Nesting),
        }
        let (bnf, owner) = (self.bnf, self.owners[id].or(owner));
        for index in (0..self.factored.len()).filter(|&index| self.factored[index].group.nonterminal == id) {
            self.sizes[index].get_or_insert(0);
        }
        for production in &bnf.nonterminals[id].productions {
            for (index, step) in production.steps.iter().enumerate() {
                let is_last = index + 1 == production.steps.len();
                let helper = step
                    .callee()
                    .filter(|&callee| !matches!(bnf.nonterminals[callee].role, Role::Rule | Role::AnyToken));
                if helper.is_none() || !is_last {
                    self.count(owner)?;
                }
                if let Some(helper) = helper {
                    self.enter(helper, if is_last { outer } else { self.open.len() }, owner)?;
                }
            }
        }
        self.open.pop();
        Ok(())
    }

    fn count(&mut self, owner: Option<usize>) -> Result<(), Tangle> {
        // A step makes two variables at most.
        self.size += 2;
        if let Some(owner) = owner {
            let size = self.sizes[owner].get_or_insert(0);
            *size += 1;
            if *size > WORTHWHILE_SIZE
                && self.bnf.nonterminals[self.factored[owner].group.nonterminal].looks_far()
            {
                return Err(Tangle::NotWorthwhile(owner));
            }
        }
        if self.size > MAX_SIZE { Err(Tangle::Size) } else { Ok(()) }
    }
}
