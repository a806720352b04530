//! Plain productions that carry their actions, and what can be computed from them.
//!
//! A production is a little program for a stack of values. A token or a call pushes one, and a
//! [`Build`] step makes one out of several. Rewrites move steps about but never change what they
//! build or the order of actions, which is why they cannot be seen from outside.
//!
//! Every nonterminal takes its `inputs` from the stack and leaves one value. Rules take none; the
//! helper behind `x*` takes the list so far.

mod bars;
mod follows;
pub mod graph;
mod ids;
mod lasts;
mod lower;
mod pairs;
mod production;
mod sets;
mod shortest;
mod token_set;

pub use bars::widen_bars;
pub use follows::Follows;
pub use ids::{Level, NonterminalId};
pub use lasts::can_end_in;
pub use lower::lower;
pub use production::{Bnf, Build, Nonterminal, Origin, Production, Role, Site, Step, StepKind};
pub use sets::Firsts;
pub use shortest::Shortest;
pub use token_set::TokenSet;
