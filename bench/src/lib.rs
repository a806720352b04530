//! Measures ll1 beside other parsers. Each measurement prints Markdown, with its targets.
//!
//! Two binaries share this library. `ll1-bench` takes the times, on the system allocator. It runs
//! `heap` for the figures about memory, so that no timed code pays for counting allocations.

pub mod build_time;
pub mod corpus;
pub mod expression;
pub mod json;
pub mod lookahead;
pub mod lua;
pub mod python;
pub mod recovery;
pub mod release;
pub mod report;
pub mod slips;
pub mod sql;
pub mod stream;
pub mod toml;

mod cargo;
mod checkout;
mod timing;
mod trees;
