//! Sees early that factoring would not end, which spares it the rest of its budget.
//!
//! A helper's productions are stacks of alternatives that have been begun. If a helper has the same tops as one that
//! it came from, and has only grown, then the tokens that led from that one to this will do so again:
//!
//! ```text
//! a = "(" a ")" | X      after "(":      a ")" A         | b ")" B
//! b = "(" b ")" | Y      after "(" "(":  a ")" A ")" A   | b ")" B ")" B
//! ```

use fnv::FnvHashSet;

use super::residual::pending;
use crate::bnf::{Build, Production, Step, StepKind};

/// The helpers of one nonterminal, by their indices.
#[derive(Default)]
pub(super) struct Lineage(Vec<Shape>);

struct Shape {
    parent: Option<usize>,
    /// Of each production, the steps after its waiting builds.
    rests: Vec<Vec<StepKind>>,
    /// Those steps as far as the end of the innermost alternative.
    tops: FnvHashSet<Vec<StepKind>>,
    /// How many builds wait, and how many alternatives the shallowest production is in.
    waiting: usize,
    depth: usize,
    /// Whether each production is in one alternative twice.
    is_recursive: bool,
}

impl Lineage {
    pub(super) fn add(&mut self, parent: Option<usize>, productions: &[Production]) {
        let rests = || productions.iter().map(|production| &production.steps[pending(production)..]);
        let kinds = |steps: &[Step]| steps.iter().map(|step| step.kind).collect();
        let top = |rest: &[Step]| kinds(rest.split_inclusive(ends_alternative).next().unwrap_or_default());
        let open = |rest: &[Step]| {
            rest.iter().filter(|step| ends_alternative(step)).map(|step| step.kind).collect::<Vec<_>>()
        };
        let repeats = |open: Vec<StepKind>| (1..open.len()).any(|index| open[..index].contains(&open[index]));
        self.0.push(Shape {
            parent,
            rests: rests().map(kinds).collect(),
            tops: rests().map(top).collect(),
            waiting: productions.iter().map(pending).sum(),
            depth: rests().map(|rest| open(rest).len()).min().unwrap_or(0),
            is_recursive: rests().map(open).all(repeats),
        });
    }

    pub(super) fn truncate(&mut self, length: usize) {
        self.0.truncate(length);
    }

    pub(super) fn last_grows_for_ever(&self) -> bool {
        let Some(last) = self.0.last() else { return false };
        let ancestors =
            || std::iter::successors(last.parent, |&index| self.0[index].parent).map(|index| &self.0[index]);
        let nests =
            |earlier: &Shape| last.is_recursive && earlier.depth < last.depth && earlier.tops == last.tops;
        // The first round of a loop may leave a build that later ones do not.
        let piles_up = |earlier: &&Shape| earlier.waiting < last.waiting && earlier.rests == last.rests;
        ancestors().any(nests) || ancestors().filter(piles_up).count() > 1
    }
}

fn ends_alternative(step: &Step) -> bool {
    matches!(step.kind, StepKind::Build { build: Build::Alternative(..), .. })
}
