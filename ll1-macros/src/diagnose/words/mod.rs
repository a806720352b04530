//! The words of every report.
//!
//! They are about the grammar as written. Steps remember their items and productions their origins, so no helper is
//! ever named.

mod advice;
mod clash;
mod context;
mod eclipse;
mod faults;
mod recursion;
mod summary;
mod tie;
mod uses;

pub(super) use advice::Advice;
pub(super) use context::{Context, MAX_IN_FULL, briefly};

use crate::analysis::Conflict;
use crate::report::Report;

impl Context<'_> {
    pub(super) fn report(&self, conflict: &Conflict, advice: &Advice) -> Report {
        let helps = self.helps(conflict, advice);
        let report = match *conflict {
            Conflict::Clash(ref clash) => self.clash(clash, advice.ambiguous.as_deref(), &helps),
            Conflict::LeftRecursion(ref cycle) => self.left_recursion(cycle, &helps),
            Conflict::EmptyLoop(item) => self.empty_loop(item, &helps),
            Conflict::NeverFinishes(ref rules) => self.never_finishes(rules),
            Conflict::NeverWins { loser, winner } => self.never_wins(loser, winner, helps),
            Conflict::BarredKeyword { keyword, name } => self.barred_keyword(keyword, name),
            Conflict::GuardUnderBacktracking { rule, guarded } => {
                self.guard_under_backtracking(rule, guarded, &helps)
            }
        };
        self.with_use(report, conflict)
    }
}
