//! Looking at a grammar: its sets, productions and table, and the machine at work.

mod bnf;
mod grammar;
mod grid;
mod trace;

pub use bnf::{Bnf, Table};
pub use grammar::Grammar;
pub use trace::Trace;
