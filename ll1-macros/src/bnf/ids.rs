//! The ids that productions add to those of the grammar as written.

use crate::ids::ids;
use crate::resolve::RuleId;

ids! {
    /// The rules come first, in order.
    NonterminalId,
    /// A level of a `precedence` block. Tighter is greater, zero is none, and blocks share no numbers.
    Level,
}

impl Level {
    pub const NONE: Self = Self(0);
}

impl From<RuleId> for NonterminalId {
    fn from(rule: RuleId) -> Self {
        Self(rule.0)
    }
}
