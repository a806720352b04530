//! What can be wrong with a grammar whose names all resolve.

use fnv::FnvHashSet;

use crate::bnf::{NonterminalId, Origin, TokenSet};
use crate::resolve::{AlternativeId, ItemId, RuleId, TerminalId};
use crate::rewrite::Cycle;

pub enum Conflict {
    Clash(Clash),
    /// A loop over something that can be empty.
    EmptyLoop(ItemId),
    LeftRecursion(Cycle),
    /// Rules that all need one another.
    NeverFinishes(Vec<RuleId>),
    /// Under `#[backtrack]`, `winner` matches whenever `loser` would.
    NeverWins {
        loser: AlternativeId,
        winner: AlternativeId,
    },
    /// Where `nonassoc` bars the soft keyword of one operator, it could begin another as a name.
    BarredKeyword {
        keyword: AlternativeId,
        name: AlternativeId,
    },
    GuardUnderBacktracking {
        rule: RuleId,
        guarded: AlternativeId,
    },
}

/// Two productions that the same tokens predict.
pub struct Clash {
    pub kind: ClashKind,
    pub nonterminal: NonterminalId,
    /// For FIRST/FOLLOW, the one that takes the token and then the one that can be empty.
    pub productions: [usize; 2],
    /// Where the two part in the grammar as written.
    pub origins: [Origin; 2],
    pub tokens: TokenSet,
    /// How many more productions want one of those tokens.
    pub others: usize,
    /// Under `#[lookahead]`, tokens that both can begin with, as far as it looked.
    pub sequence: Vec<TerminalId>,
    pub shortfall: Option<Shortfall>,
    pub factoring_is_endless: bool,
    /// Whether it is proved that `#[greedy]` would refuse no valid input, as for a dangling `else`.
    pub greed_is_harmless: bool,
}

/// Why `#[lookahead]` has not settled a clash.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortfall {
    Tokens,
    Work,
    /// The search met left recursion, so nobody can tell yet.
    LeftRecursion,
    /// After the sequence, one production looks for the contextual `winner`, where the other would find `loser`.
    Cut {
        winner: TerminalId,
        loser: TerminalId,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ClashKind {
    FirstFirst,
    FirstFollow,
    BothEmpty,
}

/// What a conflict is about in the grammar as written. It is the same in a copy with other attributes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cause {
    Clash([Origin; 2]),
    EmptyLoop(ItemId),
    LeftRecursion(NonterminalId),
    NeverFinishes(RuleId),
    NeverWins(AlternativeId),
    BarredKeyword(AlternativeId),
    Guard(AlternativeId),
}

impl Clash {
    /// The one to show it with.
    pub fn token(&self) -> Option<TerminalId> {
        let mut by_interest =
            self.tokens.iter().filter(|&token| token != TerminalId::END).chain(self.tokens.iter());
        self.sequence.first().copied().or_else(|| by_interest.next())
    }

    pub fn cause(&self) -> Cause {
        Cause::Clash(self.origins)
    }
}

impl Conflict {
    pub fn cause(&self) -> Cause {
        match self {
            Self::Clash(clash) => clash.cause(),
            Self::EmptyLoop(item) => Cause::EmptyLoop(*item),
            Self::LeftRecursion(cycle) => Cause::LeftRecursion(cycle.members[0]),
            Self::NeverFinishes(rules) => Cause::NeverFinishes(rules[0]),
            Self::NeverWins { loser, .. } => Cause::NeverWins(*loser),
            Self::BarredKeyword { keyword, .. } => Cause::BarredKeyword(*keyword),
            Self::GuardUnderBacktracking { guarded, .. } => Cause::Guard(*guarded),
        }
    }
}

/// Rewrites copy decisions, and a list makes several, so one cause can show more than once. Gives the others.
pub(super) fn keep_one_per_cause(conflicts: &mut Vec<Conflict>) -> Vec<Conflict> {
    let mut seen = FnvHashSet::default();
    conflicts.extract_if(.., |conflict| !seen.insert(conflict.cause())).collect()
}
