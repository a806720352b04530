//! A fault that the grammar does not see.

use std::ops::Range;

/// An [`Error`](ll1_runtime::Error) that has yet to be given its line and column.
pub(crate) struct Complaint {
    pub(crate) span: Range<usize>,
    pub(crate) words: &'static str,
}

impl Complaint {
    pub(crate) fn new(span: Range<usize>, words: &'static str) -> Self {
        Self { span, words }
    }
}
