//! An editor expands the macro at every keystroke, so a damaged grammar must still give Rust.
//!
//! The large grammars take minutes, so CI tries only a sample of their tokens.
//! `cargo test --release -p ll1-tests --test half_typed -- --ignored` tries them all.

use std::panic::{AssertUnwindSafe, catch_unwind};

use ll1_pipeline::expand::expand;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

const CALC: &str = include_str!("../../examples/calc/src/syntax.rs");
const JSON: &str = include_str!("../../examples/json/src/syntax.rs");
const LUA: &str = include_str!("../../examples/lua/src/syntax.rs");
const PL0: &str = include_str!("../../examples/pl0/src/syntax.rs");
const TOML: &str = include_str!("../../examples/toml/src/syntax.rs");

struct Damaged {
    stream: TokenStream,
    culprit: TokenTree,
    /// The macro passes an action on as it is, so that the compiler and the editor can speak about it.
    breaks_action: bool,
}

#[derive(Clone, Copy, Debug)]
enum Slip {
    Delete,
    SwapWithNext,
}

impl Slip {
    fn apply(self, tokens: &[TokenTree], index: usize) -> Option<TokenStream> {
        let mut tokens = tokens.to_vec();
        match self {
            Self::Delete => drop(tokens.remove(index)),
            Self::SwapWithNext => tokens.get_mut(index..index + 2)?.reverse(),
        }
        Some(tokens.into_iter().collect())
    }

    /// What this slip makes of the stream at each token of any depth.
    fn everywhere(self, stream: TokenStream) -> Vec<Damaged> {
        let tokens: Vec<TokenTree> = stream.into_iter().collect();
        let mut results = Vec::new();
        for (index, token) in tokens.iter().enumerate() {
            let at_token = |stream| Damaged { stream, culprit: token.clone(), breaks_action: false };
            results.extend(self.apply(&tokens, index).map(at_token));
            let TokenTree::Group(group) = token else { continue };
            if is_doc_comment(group) {
                continue;
            }
            let is_action = is_rust_block(group);
            for inner in self.everywhere(group.stream()) {
                let group = Group::new(group.delimiter(), inner.stream);
                let breaks_action = inner.breaks_action || is_action && !is_rust_block(&group);
                let mut tokens = tokens.clone();
                tokens[index] = group.into();
                results.push(Damaged { stream: tokens.into_iter().collect(), breaks_action, ..inner });
            }
        }
        results
    }
}

/// To whoever types it, a comment has no parts.
fn is_doc_comment(group: &Group) -> bool {
    group.delimiter() == Delimiter::Bracket && group.stream().to_string().starts_with("doc =")
}

fn is_rust_block(group: &Group) -> bool {
    syn::parse2::<syn::Block>(TokenTree::from(group.clone()).into()).is_ok()
}

/// Tries each slip at one token in every `stride`.
fn assert_always_expands_to_rust(source: &str, stride: usize) {
    let grammar = ll1_pipeline::grammars_in(source).remove(0);
    assert!(!expand(grammar.clone()).to_string().contains("compile_error"));
    let mut failures = Vec::new();
    for slip in [Slip::Delete, Slip::SwapWithNext] {
        for damaged in slip.everywhere(grammar.clone()).into_iter().step_by(stride) {
            let Damaged { stream, culprit, breaks_action } = damaged;
            let trouble = match catch_unwind(AssertUnwindSafe(|| expand(stream))) {
                Err(_) => Some("a panic".into()),
                Ok(_) if breaks_action => None,
                Ok(output) => syn::parse2::<syn::File>(output).err().map(|error| error.to_string()),
            };
            let line = culprit.span().start().line;
            failures
                .extend(trouble.map(|trouble| format!("{slip:?} at `{culprit}` on line {line}: {trouble}")));
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}

#[test]
fn calc_survives_any_one_slip() {
    assert_always_expands_to_rust(CALC, 1);
}

#[test]
fn json_survives_any_one_slip() {
    assert_always_expands_to_rust(JSON, 1);
}

#[test]
#[ignore = "slow, and left to .ci/run"]
fn the_large_grammars_survive_a_sample_of_slips() {
    assert_always_expands_to_rust(LUA, 37);
    assert_always_expands_to_rust(PL0, 17);
    assert_always_expands_to_rust(TOML, 29);
}

#[test]
#[ignore = "slow"]
fn the_large_grammars_survive_any_one_slip() {
    assert_always_expands_to_rust(LUA, 1);
    assert_always_expands_to_rust(PL0, 1);
    assert_always_expands_to_rust(TOML, 1);
}
