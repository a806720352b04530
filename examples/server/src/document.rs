//! An open file with its tree, behind a trait, so that one server can have files of several grammars.

use std::rc::Rc;

use ll1_runtime::{Error, Language, OwnedTree};
use lsp_types::{CompletionItem, DocumentSymbol, FoldingRange, SelectionRange, SemanticToken};

use crate::source::Source;
use crate::syntax::Syntax;
use crate::{completion, highlight, outline, ranges};

pub(crate) trait Document {
    fn source(&self) -> &Source;
    fn errors(&self) -> &[Error];
    fn with_source(&self, source: Source) -> Box<dyn Document>;
    fn completions(&self, cursor: usize) -> Vec<CompletionItem>;
    fn semantic_tokens(&self) -> Vec<SemanticToken>;
    fn folds(&self) -> Vec<FoldingRange>;
    fn selection(&self, cursor: usize) -> SelectionRange;
    fn outline(&self) -> Vec<DocumentSymbol>;
}

struct Parsed<L: Language> {
    syntax: Rc<Syntax<L>>,
    source: Source,
    tree: OwnedTree<L>,
    errors: Vec<Error>,
}

pub(crate) fn parse<L: Language>(syntax: Rc<Syntax<L>>, source: Source) -> Box<dyn Document> {
    let tree = (syntax.tree)(&source.text);
    let mut errors = (syntax.further_errors)(&tree, &source.text);
    errors.extend_from_slice(tree.errors());
    errors.sort_by_key(|error| error.span().start);
    Box::new(Parsed { tree: tree.into_owned(), syntax, source, errors })
}

impl<L: Language> Document for Parsed<L> {
    fn source(&self) -> &Source {
        &self.source
    }

    fn errors(&self) -> &[Error] {
        &self.errors
    }

    fn with_source(&self, source: Source) -> Box<dyn Document> {
        parse(self.syntax.clone(), source)
    }

    fn completions(&self, cursor: usize) -> Vec<CompletionItem> {
        completion::complete(&self.syntax, &self.tree, &self.source, cursor)
    }

    fn semantic_tokens(&self) -> Vec<SemanticToken> {
        highlight::tokens(&self.syntax, &self.tree, &self.source)
    }

    fn folds(&self) -> Vec<FoldingRange> {
        ranges::folds(&self.tree, &self.source)
    }

    fn selection(&self, cursor: usize) -> SelectionRange {
        ranges::selection(&self.tree, &self.source, cursor)
    }

    fn outline(&self) -> Vec<DocumentSymbol> {
        outline::outline(&self.syntax, &self.tree, &self.source)
    }
}
