//! From the AST to the grammar as written.
//!
//! Afterwards every name is an id, every pattern is valid, and no rule has parameters. Whatever is in error has become a
//! token of its own, which clashes with nothing, so that later stages can still check the rest.

mod alphabet;
pub mod automaton;
mod byte_set;
mod classes;
mod ids;
mod instances;
mod layout;
mod levels;
mod lexer_checks;
mod lexer_lints;
mod lexicon;
mod matchers;
mod model;
mod names;
pub mod notation;
mod overlaps;
mod overruns;
mod own_lexer;
mod parts_of_input;
mod pattern;
mod references;
mod rules;
mod swallowed;
mod tokens;
mod types;
pub mod views;
mod words;

use std::rc::Rc;

pub use byte_set::ByteSet;
pub use ids::{AlternativeId, ItemId, ModeId, NodeId, RuleId, TerminalId};
pub use matchers::{automaton_of, matchers};
pub use model::*;
use names::Names;
pub use names::{RESERVED_NODE_KINDS, RESERVED_TOKEN_KINDS, is_variant_name};
pub use types::{Setting, with_types};
pub use words::may_be_word_byte;

use crate::report::Reports;
use crate::syntax::ast::File;

pub fn resolve(file: &File, reports: &mut Reports) -> Grammar {
    let mut names = Names::default();
    let mut tokens = tokens::Tokens::declare(file, &mut names, reports);
    let rules = rules::resolve(file, &mut names, &mut tokens, reports);
    let mut lexicon = tokens.finish(file);
    if lexicon.has_own_lexer {
        own_lexer::check(file, &lexicon, reports);
    } else {
        lexicon.layout = layout::resolve(&lexicon, reports);
        lexer_checks::check(&mut lexicon, reports);
    }
    parts_of_input::check(file, reports);
    let generic = Grammar {
        name: file.header.name.clone(),
        attributes: file.header.attributes.clone(),
        lexicon: Rc::new(lexicon),
        rules: rules.rules,
        alternatives: rules.alternatives,
        items: rules.items,
        nodes: Rc::new(rules.nodes),
        generic: None,
    };
    swallowed::check(&generic, reports);
    let grammar = instances::expand(generic, reports);
    views::check(&grammar, reports);
    grammar
}
