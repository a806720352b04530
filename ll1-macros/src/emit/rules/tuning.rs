//! Spends code on speed in a grammar that is small enough to afford it. Nothing here changes a result.
//!
//! Each token is followed by the lexer's shortcuts for those that can come next. And a rule whose value goes
//! into a list takes a *sink*, a closure that puts it there, since returning a value that was just written in
//! pieces stalls the processor. With `pairs = pair*; pair = k:KEY v:value { (k, v) }`:
//!
//! ```text
//! __rule_pair(p, push_onto(&mut list))                in `pairs`
//! __rule_value(p, move |v| sink((k, v)))              in `pair`, which forwards its own sink
//! ```
//!
//! rustc makes a copy of such a rule for each sink. It is inlined, except for what can recurse.

use fnv::{FnvHashMap, FnvHashSet};

use super::plan::{Call, Plan, Purpose, VariableId};
use crate::bnf::NonterminalId;

/// The default spends nothing.
#[derive(Default)]
pub struct Tuning {
    pub lexes_in_place: bool,
    /// The rules that have no effects, and that a parse reads by their walks. A tuned grammar has none.
    pub(super) only_walked: FnvHashSet<NonterminalId>,
    /// The rules that take a sink.
    pub(super) sinks: FnvHashMap<NonterminalId, Inlining>,
    /// By caller, and by the variable for the call's value.
    pub(super) deliveries: FnvHashMap<(NonterminalId, VariableId), Delivery>,
}

/// How much of a function is written into its callers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Inlining {
    Nothing,
    /// The arms of its first choice that call no rule. The others get a function to themselves.
    Leaves,
    Whole,
}

/// Where the value of a call goes.
#[derive(Clone, Copy)]
pub enum Delivery {
    Return,
    /// Straight into the list of the statement after it.
    Push,
    /// Through the rest of its block, which makes this variable, to the caller's own sink.
    Forward(VariableId),
}

impl Tuning {
    /// That of the function by which a parse reads a rule.
    pub fn purpose(&self, rule: NonterminalId) -> Purpose {
        if self.only_walked.contains(&rule) { Purpose::Walk } else { Purpose::Values }
    }

    pub fn takes_sink(&self, rule: NonterminalId) -> bool {
        self.sinks.contains_key(&rule)
    }

    pub fn inlining(&self, rule: NonterminalId) -> Inlining {
        self.sinks.get(&rule).copied().unwrap_or(Inlining::Nothing)
    }

    pub fn delivery(&self, caller: &Plan, call: Call) -> Delivery {
        self.deliveries.get(&(caller.id, call.value)).copied().unwrap_or(Delivery::Return)
    }
}
