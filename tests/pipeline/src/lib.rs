//! A procedural macro crate can export nothing but macros, so its stages are built a second time here.

#[path = "../../../ll1-macros/src/analysis/mod.rs"]
pub mod analysis;
#[path = "../../../ll1-macros/src/bnf/mod.rs"]
pub mod bnf;
#[path = "../../../ll1-macros/src/diagnose/mod.rs"]
pub mod diagnose;
#[path = "../../../ll1-macros/src/emit/mod.rs"]
pub mod emit;
#[path = "../../../ll1-macros/src/expand.rs"]
pub mod expand;
#[path = "../../../ll1-macros/src/ids.rs"]
pub mod ids;
#[path = "../../../ll1-macros/src/report.rs"]
pub mod report;
#[path = "../../../ll1-macros/src/resolve/mod.rs"]
pub mod resolve;
#[path = "../../../ll1-macros/src/rewrite/mod.rs"]
pub mod rewrite;
#[path = "../../../ll1-macros/src/sorted.rs"]
pub mod sorted;
#[path = "../../../ll1-macros/src/syntax/mod.rs"]
pub mod syntax;

mod whole;

pub use whole::{file, grammars_in};
