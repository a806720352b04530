//! Takes back the factoring of a group that leaves a clash, since lookahead or guards may settle what was written.
//!
//! If that clashes too, factoring that had finished is done after all: what it leaves, such as a dangling `else`, is
//! the real clash. So a group is tried at most three times.

use super::conflict::Conflict;
use crate::bnf::{NonterminalId, TokenSet};
use crate::rewrite::{Factored, Group, Spared};

#[derive(Default)]
pub(super) struct Review {
    pub(super) spared: Spared,
    /// Spared, although factoring had finished.
    on_trial: Vec<Group>,
    /// Factored for good.
    confirmed: Vec<Group>,
}

pub(super) fn clashes(conflicts: &[Conflict]) -> Vec<(NonterminalId, TokenSet)> {
    let place = |conflict: &Conflict| match conflict {
        Conflict::Clash(clash) => Some((clash.nonterminal, clash.tokens.clone())),
        _ => None,
    };
    conflicts.iter().filter_map(place).collect()
}

impl Review {
    /// False if it has changed what is spared.
    pub(super) fn is_content(
        &mut self,
        factored: &[Factored],
        clashes: &[(NonterminalId, TokenSet)],
    ) -> bool {
        let clashes_in = |group: &Group| clashes.iter().any(|(id, tokens)| group.has(*id, tokens));
        let mut is_content = true;
        for group in self.on_trial.extract_if(.., |group| clashes_in(group)) {
            self.spared.remove(&group);
            self.confirmed.push(group);
            is_content = false;
        }
        for each in factored.iter().filter(|each| !self.confirmed.contains(&each.group)) {
            let has_clash =
                clashes_in(&each.group) || clashes.iter().any(|(id, _)| each.helpers.contains(id));
            let can_improve = each.has_other_means || !each.is_finished && has_clash;
            if can_improve && (has_clash || each.may_lose_type) {
                self.on_trial.extend((each.is_finished || !has_clash).then(|| each.group.clone()));
                self.spared.add(each.group.clone());
                is_content = false;
            }
        }
        is_content
    }
}
