//! The work that searches for repairs may still do.
//!
//! They spend a unit for each token that a trial reads, and good tokens earn it back. So a rare error gets a wide
//! search, while noise costs a bounded amount per token.

const MOST: usize = 400_000;
const PER_TOKEN: usize = 40;

/// What even a tiny input starts with. It gets more for each byte, up to the most.
const FIRST: usize = 30_000;

/// More than searches can save by starting from the checkpoints of leaps.
const SAVED_BY_LEAPS: usize = 10_000;

#[derive(Clone, Copy)]
pub(super) struct Credit {
    left: usize,
    /// The count of tokens for which it has been earned.
    paid_up_to: usize,
    /// After leaps, by how much it may differ from that of a run without them.
    margin: Option<usize>,
    is_in_doubt: bool,
}

impl Credit {
    pub(super) fn for_input(length: usize) -> Self {
        let left = FIRST.saturating_add(length.saturating_mul(PER_TOKEN)).min(MOST);
        Self { left, paid_up_to: 0, margin: None, is_in_doubt: false }
    }

    /// `reading` is what it costs to read all the long tokens of the input.
    pub(super) fn allow_for_leaps(&mut self, reading: usize) {
        self.margin = Some(SAVED_BY_LEAPS + reading);
    }

    /// Whether a run without leaps may have had another answer from [`covers`](Self::covers).
    pub(super) fn is_in_doubt(&self) -> bool {
        self.is_in_doubt
    }

    #[inline]
    pub(super) fn covers(&mut self, cost: usize) -> bool {
        self.is_in_doubt |= self.margin.is_some_and(|margin| self.left < cost + margin);
        self.left >= cost
    }

    #[inline]
    pub(super) fn is_spent(&mut self) -> bool {
        !self.covers(1)
    }

    #[inline]
    pub(super) fn spend(&mut self, cost: usize) {
        self.left = self.left.saturating_sub(cost);
    }

    /// Gives back what has been spent since it was `earlier`. A doubt stays.
    pub(super) fn refund(&mut self, earlier: Self) {
        self.left = earlier.left;
    }

    pub(super) fn earn_up_to(&mut self, count: usize) {
        let tokens = count.saturating_sub(self.paid_up_to);
        self.paid_up_to += tokens;
        self.left = MOST.min(self.left.saturating_add(tokens.saturating_mul(PER_TOKEN)));
    }

    /// The tokens after an edit earn again, and those that it supplies earn nothing.
    pub(super) fn earn_from(&mut self, count: usize) {
        self.paid_up_to = count;
    }
}
