//! The macro of the ll1 parser generator. Depend on `ll1-runtime`, which re-exports it and documents it.
//!
//! The macro is a one-way pipeline, and each stage imports only earlier ones:
//!
//! | Stage | Makes |
//! | --- | --- |
//! | `syntax` | a faithful AST of the macro's tokens |
//! | `resolve` | the grammar as written, with names turned into ids and patterns checked |
//! | `bnf` | plain productions that carry their actions, and their FIRST and FOLLOW sets |
//! | `rewrite` | the productions after the transformations that the user asked for |
//! | `analysis` | the choice at every decision, and the conflicts, as data |
//! | `diagnose` | examples, verified fixes, and words |
//! | `emit` | Rust |

mod analysis;
mod bnf;
mod diagnose;
mod emit;
mod expand;
mod ids;
mod report;
mod resolve;
mod rewrite;
mod sorted;
mod syntax;

/// Checks a grammar and expands it to a parser. The expansion needs `ll1-runtime`, under that name.
#[proc_macro]
pub fn ll1_grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand::expand(input.into()).into()
}
