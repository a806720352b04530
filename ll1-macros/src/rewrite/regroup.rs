//! Puts the tokens of a `~x` together again, once factoring has written them out and taken those that it needed.
//! Otherwise the code for what comes after it would be there once for each token.

use super::residual::{head, pending};
use crate::bnf::{Nonterminal, NonterminalId, Origin, Production, Role, Step, StepKind};
use crate::resolve::{Atom, Grammar, ItemId};

/// Gives the new helpers, whose ids begin at `next`.
pub(super) fn regroup(grammar: &Grammar, owner: &mut Nonterminal, next: NonterminalId) -> Vec<Nonterminal> {
    let mut groups: Vec<(Option<ItemId>, Vec<Production>)> = Vec::new();
    for production in std::mem::take(&mut owner.productions) {
        let item = head(&production)
            .filter(|step| matches!(step.kind, StepKind::Token(_)))
            .and_then(|step| step.item);
        let item = item.filter(|&item| matches!(grammar.items[item].atom, Atom::AnyBut(_)));
        match groups
            .iter_mut()
            .find(|(own, group)| item.is_some() && *own == item && differ_in_head(&group[0], &production))
        {
            Some((_, group)) => group.push(production),
            None => groups.push((item, vec![production])),
        }
    }
    let mut helpers = Vec::new();
    for (item, mut group) in groups {
        if let (Some(item), [_, _, ..]) = (item, &group[..]) {
            let at = pending(&group[0]);
            let token = |member: &Production| {
                Production::new(vec![Step { closes: None, ..member.steps[at] }], Origin::Take(item))
            };
            let productions = group.iter().map(token).collect();
            group[0].steps[at] =
                Step { item: Some(item), ..Step::call(NonterminalId(next.0 + helpers.len())) };
            helpers.push(Nonterminal { item: Some(item), productions, ..owner.derive(Role::AnyToken, 0) });
        }
        owner.productions.push(group.swap_remove(0));
    }
    helpers
}

fn differ_in_head(a: &Production, b: &Production) -> bool {
    let at = pending(a);
    let mut pairs = a.steps.iter().zip(&b.steps).enumerate();
    (a.steps.len(), at, &a.except, a.guard, a.label)
        == (b.steps.len(), pending(b), &b.except, b.guard, b.label)
        && pairs.all(|(index, (a, b))| index == at || a.kind == b.kind)
}
