//! Lossless syntax trees.
//!
//! A tree is two arrays: its leaves in order, and its nodes in post-order. A node is written when it
//! ends, so wrapping a left operand costs nothing. A node's last child comes right before it, and its
//! descendants before that. Skipped input is a range of leaves, which is shown as a node.

#[allow(missing_docs, reason = "only generated code uses it")]
mod build;
mod node;
mod parts;
mod print;
#[allow(missing_docs, reason = "only generated code uses it")]
mod record;
mod replay;
mod room;
mod walk;

pub use build::{guided_tree, tree};
pub use node::{Element, Node, Token, Tree};
pub use record::{GuidedRecorder, NodeMark, Recorder};
