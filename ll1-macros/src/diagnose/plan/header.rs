//! Moves the attributes that many conflicts need to the header.

use super::changes::{Attributes, all_clashes};
use super::ladder::{Plan, SEVERAL};
use super::remedy::{Fix, Remedy};
use super::risks;
use crate::analysis::analyze;
use crate::diagnose::search::Routes;
use crate::resolve::Token;
use crate::syntax::Sight;

/// From so many on, the reports would not fit on two screens.
pub const MANY_CONFLICTS: usize = 5;

pub struct Hoisted {
    pub header: Attributes,
    /// For each conflict, what is left to do. `None` if the header settles it.
    pub remedies: Vec<Option<Remedy>>,
}

pub fn hoist(plan: &Plan, remedies: &[Remedy]) -> Option<Hoisted> {
    let fixes = || remedies.iter().filter_map(|it| if let Remedy::Fix(fix) = it { Some(fix) } else { None });
    let count = |needs: &dyn Fn(&Attributes) -> bool| {
        fixes().filter(|fix| fix.attributes.iter().any(|(_, attributes)| needs(attributes))).count()
    };
    let sights = fixes().flat_map(|fix| &fix.attributes).filter_map(|(_, attributes)| attributes.lookahead);
    let is_common = |&sight: &Sight| count(&|it| it.lookahead == Some(sight)) >= SEVERAL;
    let serves_several =
        |&sight: &Sight| count(&|it| it.lookahead.is_some_and(|own| own <= sight)) >= SEVERAL;
    let mut header = Attributes {
        left_recursive: count(&|it| it.left_recursive) >= SEVERAL,
        left_factor: count(&|it| it.left_factor) >= SEVERAL,
        lookahead: sights
            .clone()
            .filter(is_common)
            .max()
            .or_else(|| sights.clone().filter(serves_several).min()),
        ..Attributes::default()
    };
    if header.is_empty() {
        return None;
    }
    // A few more conflicts are not worth a report each, once the header has such attributes anyway.
    if count(&|it| !it.beyond(header).is_empty()) >= MANY_CONFLICTS - 1 {
        header.left_recursive = count(&|it| it.left_recursive) > 0;
        header.left_factor = count(&|it| it.left_factor) > 0;
        header.lookahead = sights.max();
    }
    if has_shadows(plan, header) {
        header.lookahead = Some(Sight::Unbounded);
    }
    if !works(plan, header) {
        header = Attributes { left_factor: false, lookahead: Some(Sight::Unbounded), ..header };
    }
    let left_to_do = |remedy: &Remedy| match remedy {
        Remedy::Fix(fix) => {
            let mut attributes: Vec<_> =
                fix.attributes.iter().map(|&(rule, it)| (rule, it.beyond(header))).collect();
            attributes.retain(|(_, attributes)| !attributes.is_empty());
            Some(Fix { attributes, ..fix.clone() }).filter(|fix| !fix.is_empty()).map(Remedy::Fix)
        }
        Remedy::Shared => None,
        Remedy::Waits | Remedy::Unknown => Some(remedy.clone()),
    };
    Some(Hoisted { header, remedies: remedies.iter().map(left_to_do).collect() })
}

/// The header is for all rules, so in none of them may a soft keyword shut out a name.
fn has_shadows(plan: &Plan, header: Attributes) -> bool {
    let lexicon = &plan.grammar.lexicon;
    header.lookahead != Some(Sight::Unbounded)
        && !lexicon.soft_keywords().is_empty()
        && !analyze(&plan.applied(header)).shadows(lexicon).is_empty()
}

/// Only factoring in more rules than were tried can go wrong.
fn works(plan: &Plan, header: Attributes) -> bool {
    let looks_far = header.lookahead == Some(Sight::Unbounded);
    if !header.left_factor || looks_far && !plan.grammar.lexicon.tokens.iter().any(Token::is_conditional) {
        return true;
    }
    let grammar = plan.applied(Attributes { lookahead: header.lookahead.filter(|_| !looks_far), ..header });
    let trial = analyze(&grammar);
    let was_factored = |rule| plan.grammar.rules[rule].attributes.left_factor.is_some();
    all_clashes(&trial).iter().all(|clash| looks_far || plan.left.contains(&clash.cause()))
        && risks::badly_factored(&grammar, &trial, &Routes::new(&grammar, &trial))
            .into_iter()
            .all(was_factored)
}
