//! What a nonterminal does on each token, once that is decided.

use super::sequel::Sequel;
use crate::bnf::TokenSet;
use crate::resolve::TerminalId;
use crate::sorted::sort;

/// Productions are given by their indices.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Choice {
    Fail,
    Take(usize),
    /// Decided by the token after the last one that has been looked at.
    Peek {
        /// What that token is lexed for.
        sequel: Sequel,
        arms: Vec<(TerminalId, Choice)>,
        otherwise: usize,
    },
    /// The production if its guard holds, or else the choice.
    Guard(usize, Box<Choice>),
    /// Guards have refused a token that no other production begins with. If the text is another token without it,
    /// the choice is made anew, unless it `may_follow` an empty production and does so in this call.
    Relex {
        may_follow: bool,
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
    /// The productions that it can lead to, in order.
    pub fn candidates(&self) -> Vec<usize> {
        let mut candidates = match self {
            Self::Fail => Vec::new(),
            Self::Take(production) => vec![*production],
            Self::Try(productions) => productions.clone(),
            Self::Guard(production, otherwise) => [vec![*production], otherwise.candidates()].concat(),
            Self::Relex { otherwise, .. } => otherwise.candidates(),
            Self::Peek { arms, otherwise, .. } => {
                arms.iter().flat_map(|(_, arm)| arm.candidates()).chain([*otherwise]).collect()
            }
        };
        sort(&mut candidates);
        candidates.dedup();
        candidates
    }
}
