//! The left recursion that a rewrite has left in place.

use crate::bnf::{NonterminalId, Site};

/// Nonterminals that can each reach all the others without taking a token.
#[derive(Clone)]
pub struct Cycle {
    pub members: Vec<NonterminalId>,
    pub obstacle: Obstacle,
}

/// Why a cycle is still there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    NotAsked,
    /// This call comes after something that can be empty, and nothing says how often that was there.
    Hidden(Site),
    ConsumesNothing,
    Precedence,
    Backtracking,
}
