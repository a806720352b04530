//! A *walk* passes over what a rule matches, and makes its nodes if the parser keeps a tree. It runs none of the user's
//! code and never looks whether a step has failed, so it is short, and rustc checks it quickly.

mod print;
mod share;
mod steps;

pub use print::WalkPrinter;
