//! The ids of what a grammar declares.

use crate::ids::ids;

ids! {
    /// The end of input, unmatched text, the tokens that rules see, and then the trivia.
    TerminalId,
    ModeId,
    RuleId,
    AlternativeId,
    ItemId,
    /// A variant of `NodeKind`: `Error`, the rules in order, and then the names from `#[node]`.
    NodeId,
}

impl TerminalId {
    pub const END: Self = Self(0);
    pub const ERROR: Self = Self(1);
}

impl ModeId {
    pub const MAIN: Self = Self(0);
}
