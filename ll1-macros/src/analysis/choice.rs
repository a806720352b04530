//! What a nonterminal does on each token, once that is decided.

use ll1_format::Recut;

use super::sequel::Sequel;
use crate::bnf::TokenSet;
use crate::resolve::{AlternativeId, TerminalId};
use crate::sorted::SortedSet;

/// Productions are given by their indices.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Choice {
    Fail,
    Take(usize),
    /// Decided by the token after the last one that has been looked at.
    Peek {
        /// What that token is lexed for.
        sequel: Sequel,
        /// In order. A soft keyword that has none goes by that of its name.
        arms: Vec<(TerminalId, Choice)>,
        otherwise: usize,
    },
    /// The runtime follows these until it knows. On a tie the first wins. The tokens can come after the nonterminal.
    Far(Vec<usize>, TokenSet),
    /// Decided by the guard of an alternative, which may be one that a production leads to.
    Guard {
        guard: AlternativeId,
        holds: Box<Choice>,
        refuses: Box<Choice>,
    },
    /// If the text is another token without this one, the choice is made anew.
    Relex {
        cause: Recut,
        otherwise: Box<Choice>,
    },
    /// The first that matches whole.
    Try(Vec<usize>),
}

#[derive(Clone, Debug)]
pub struct Decision {
    /// For each production, the tokens that choose it outright.
    pub predict: Vec<TokenSet>,
    /// The tokens that need more thought, or that must fail although there is a default.
    pub special: Vec<(TerminalId, Choice)>,
    /// For all other tokens. Taking the empty way on a wrong token is harmless, since nothing else
    /// takes that token either, and it makes a rule's match independent of what follows.
    pub default: Choice,
}

impl Decision {
    /// Whether there is only one way, whatever the token.
    pub fn is_trivial(&self) -> bool {
        self.predict.len() == 1 && self.special.is_empty() && self.default == Choice::Take(0)
    }

    pub fn tries(&self) -> bool {
        self.special.iter().any(|(_, choice)| matches!(choice, Choice::Try(_)))
    }

    pub fn looks_far(&self) -> bool {
        self.choices().iter().any(|choice| matches!(choice, Choice::Far(..)))
    }

    /// Each choice that one token does not make outright, with all that lie inside those.
    pub fn choices(&self) -> Vec<&Choice> {
        Choice::with_parts(self.special.iter().map(|(_, choice)| choice).chain([&self.default]).collect())
    }

    /// Whether it only looks at tokens, and so leaves the next one as it is.
    pub fn is_peeked(&self) -> bool {
        !self
            .choices()
            .iter()
            .any(|it| matches!(it, Choice::Guard { .. } | Choice::Relex { .. } | Choice::Try(_)))
    }

    /// The production of a plain decision for any token that it has no use for.
    pub fn plain_default(&self) -> Option<usize> {
        if let Choice::Take(production) = self.default
            && self.is_plain()
        {
            Some(production)
        } else {
            None
        }
    }

    /// Whether a `match` on the next token is all that it takes.
    pub fn is_plain(&self) -> bool {
        self.special
            .iter()
            .map(|(_, choice)| choice)
            .chain([&self.default])
            .all(|choice| matches!(choice, Choice::Fail | Choice::Take(_)))
    }
}

impl Choice {
    pub fn guard(guard: AlternativeId, holds: Self, refuses: Self) -> Self {
        Self::Guard { guard, holds: Box::new(holds), refuses: Box::new(refuses) }
    }

    /// The productions that it can lead to, in order.
    pub fn candidates(&self) -> Vec<usize> {
        let mut candidates = SortedSet::default();
        for choice in Self::with_parts(vec![self]) {
            match choice {
                Self::Take(production) | Self::Peek { otherwise: production, .. } => {
                    candidates.insert(*production);
                }
                Self::Far(productions, _) | Self::Try(productions) => {
                    candidates.extend(productions.iter().copied());
                }
                Self::Fail | Self::Guard { .. } | Self::Relex { .. } => {}
            }
        }
        candidates.into_vec()
    }

    fn with_parts(mut choices: Vec<&Self>) -> Vec<&Self> {
        let mut next = 0;
        while let Some(&choice) = choices.get(next) {
            next += 1;
            match choice {
                Self::Peek { arms, .. } => choices.extend(arms.iter().map(|(_, arm)| arm)),
                Self::Guard { holds, refuses, .. } => choices.extend([&**holds, &**refuses]),
                Self::Relex { otherwise, .. } => choices.push(otherwise),
                Self::Fail | Self::Take(_) | Self::Far(..) | Self::Try(_) => {}
            }
        }
        choices
    }
}
