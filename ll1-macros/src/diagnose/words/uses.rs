//! The places that lead to a conflict from outside the declaration in which it is shown.

use super::context::Context;
use crate::analysis::{Clash, ClashKind, Conflict};
use crate::bnf::Site;
use crate::diagnose::plan::rule_of;
use crate::diagnose::search::Follower;
use crate::report::{Place, Report};
use crate::resolve::{ItemId, Making, TerminalId};

impl Context<'_> {
    /// For a conflict in a rule with parameters, adds the use that causes it.
    pub(super) fn with_use(&self, report: Report, conflict: &Conflict) -> Report {
        let rule = &self.grammar.rules[rule_of(self.grammar, self.analysis, conflict)];
        let Making::Instance { first_use, .. } = rule.making else { return report };
        let on_the_way = if let Conflict::Clash(clash) = conflict { self.last_use(clash) } else { None };
        let place = on_the_way.unwrap_or(first_use);
        report.also(place, format!("the use that leads to `{}`", rule.title))
    }

    /// The last call on the way to the clash that is written outside all rules with parameters.
    fn last_use(&self, clash: &Clash) -> Option<Place> {
        let following = self.routes.token_to_show(clash).filter(|_| clash.kind != ClashKind::FirstFirst);
        let calls = self.routes.reach(clash.nonterminal, following)?.calls;
        let mut items = self.items(&calls).into_iter().map(|item| &self.grammar.items[item]);
        items.rfind(|item| !self.grammar.rules[item.rule].is_instance()).map(|item| item.atom_place)
    }

    /// Where a reading goes on into another file before it takes the token, adds the place at which it does.
    pub(super) fn with_other_parts(&self, mut report: Report, clash: &Clash, token: TerminalId) -> Report {
        let takers = if clash.kind == ClashKind::FirstFirst {
            2
        } else {
            usize::from(clash.kind == ClashKind::FirstFollow)
        };
        for &production in &clash.productions[..takers] {
            let path = self.routes.descend(Site::start(clash.nonterminal, production), token);
            let place = self.items(&path).pop().map(|item| self.grammar.items[item].atom_place);
            if let Some(place) = place.filter(|place| report.places().all(|known| known.part != place.part)) {
                report =
                    report.also(place, format!("the {} that one of the readings takes", self.token(token)));
            }
        }
        report
    }

    /// If the token comes after the choice only as the start of a stream's next item.
    pub(super) fn stream_note(&self, follower: &Follower) -> Option<String> {
        let rule = &self.grammar.rules[self.analysis.bnf.nonterminals[follower.from.nonterminal].rule];
        let Making::Stream(item) = rule.making else { return None };
        Some(format!(
            "\nnote: `#[stream]` reads one `{}` after another, as `{}` would",
            self.name(item),
            rule.title
        ))
    }

    pub(super) fn items(&self, path: &[Site]) -> Vec<ItemId> {
        path.iter().filter_map(|&site| self.analysis.bnf.step(site).item).collect()
    }
}
