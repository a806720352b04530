//! Random grammars and inputs, and oracles that are written from the language's description alone.
//!
//! | Test | Sets against an oracle |
//! | --- | --- |
//! | `pipeline` | the analysis, the rewritten productions and the conflict reports of thousands of grammars |
//! | `compiled` | the parsers, trees, recovery, prefixes and streams of the grammars that `build/` writes |
//! | `lexer` | the lexers of the token sets that `build/` writes |
//! | `patterns` | letter case, flags and parts in thousands of patterns |
//!
//! All but the first need the feature `compiled`. `LL1_SEED=7 LL1_SCALE=5 cargo test -p ll1-properties --all-features`
//! takes other samples, and five times as many.

pub mod actions;
pub mod cases;
pub mod effect;
pub mod grammar;
pub mod input;
pub mod lexemes;
pub mod lexicon;
pub mod oracle;
pub mod pattern;
pub mod reader;
pub mod settings;
