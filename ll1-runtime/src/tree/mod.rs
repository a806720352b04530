//! Lossless syntax trees.
//!
//! A tree is two arrays: its leaves in order, and its nodes in post-order. A node is written when it
//! ends, so wrapping a left operand costs nothing. A node's last child comes right before it, and its
//! descendants before that. Skipped input is a range of leaves, which is shown as a node.

#[allow(missing_docs, reason = "only generated code uses it")]
mod build;
mod children;
mod entries;
mod index;
mod labels;
mod leaps;
mod node;
mod nodes;
mod parts;
mod print;
#[allow(missing_docs, reason = "only generated code uses it")]
mod record;
mod replay;
mod room;
#[allow(missing_docs, reason = "only generated code uses it")]
mod view;
mod walk;
mod whole;

pub use build::{guided_tree, tree};
pub use children::WalkEvent;
pub use node::{Element, Node, Token};
pub use view::{Binding, callee, caller, is_of};
pub use whole::{OwnedTree, Tree};
