//! What the server has to know of a language.

use ll1_runtime::{Error, Grammar, Language, Node, Tree};

use crate::outline::Symbol;

type Parse<L> = for<'src> fn(&'src str) -> Tree<'src, L>;
type FindErrors<L> = fn(&Tree<'_, L>, &str) -> Vec<Error>;
type FindSymbol<L> = fn(Node<'_, '_, L>) -> Option<Symbol>;

/// A language to serve.
pub struct Syntax<L: Language> {
    pub(crate) extensions: &'static [&'static str],
    pub(crate) tree: Parse<L>,
    pub(crate) further_errors: FindErrors<L>,
    pub(crate) symbol: FindSymbol<L>,
    productions: String,
}

impl<L: Language> Syntax<L> {
    /// For the files whose names end in a dot and one of the `extensions`. `tree` calls a `tree_R` of the grammar.
    pub fn new(extensions: &'static [&'static str], grammar: &Grammar<L>, tree: Parse<L>) -> Self {
        let productions = grammar.bnf().to_string();
        Self { extensions, tree, further_errors: |_, _| Vec::new(), symbol: |_| None, productions }
    }

    /// Reports what `find` makes of the tree and its text, besides the errors of syntax.
    #[must_use]
    pub fn with_errors(self, find: FindErrors<L>) -> Self {
        Self { further_errors: find, ..self }
    }

    /// Gives an outline of the nodes for which `find` has a symbol.
    #[must_use]
    pub fn with_outline(self, find: FindSymbol<L>) -> Self {
        Self { symbol: find, ..self }
    }

    /// Whether a token's name is its text. The productions have those in quotes, and a pattern's name without.
    pub(crate) fn is_literal(&self, name: &str) -> bool {
        !name.is_empty() && self.productions.contains(&format!(" {name:?}"))
    }
}

pub(crate) fn is_word_part(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}
