//! What the manual promises, one module for each topic. They share a binary so that it is linked once.

mod combinations;
mod contextual;
mod corners;
mod errors;
mod factoring;
mod fragments;
mod guards;
mod hygiene;
mod inspect;
mod left_recursion;
mod limits;
mod lints;
mod long_tokens;
mod lookahead;
#[cfg(feature = "miette")]
mod miette;
mod modes;
mod modules;
mod named_levels;
mod navigation;
mod patterns;
mod precedence;
mod recovery;
mod relexing;
mod render;
mod rules;
mod rust_in_grammars;
mod shortcuts;
mod sizes;
mod spans;
mod strict_crate;
mod support;
mod tokens;
mod trees;
mod tuning;
