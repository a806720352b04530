//! How the tokens that can come next at one place follow from those that can come after its production.

use crate::bnf::TokenSet;

/// Stands for `adds ∪ (context ∩ keeps)`, where the context is what can come after the production in one call.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sequel {
    pub adds: TokenSet,
    /// Never has any of `adds`, so that equal sequels compare equal.
    pub keeps: TokenSet,
}

impl Sequel {
    pub fn new(adds: TokenSet, keeps: &TokenSet) -> Self {
        Self { keeps: keeps.without(&adds), adds }
    }

    pub fn of(&self, context: &TokenSet) -> TokenSet {
        let mut tokens = context.and(&self.keeps);
        tokens.add_all(&self.adds);
        tokens
    }

    /// The same, from further out: `outer` gives its context.
    pub fn within(&self, outer: &Self) -> Self {
        Self::new(self.of(&outer.adds), &self.keeps.and(&outer.keeps))
    }

    pub fn restricted_to(&self, tokens: &TokenSet) -> Self {
        Self { adds: self.adds.and(tokens), keeps: self.keeps.and(tokens) }
    }
}
