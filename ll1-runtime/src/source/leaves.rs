//! Where lexemes go as they are passed.

use crate::tables::Terminal;

/// Is told of each lexeme, trivia too. A tree keeps them, and `()` does not.
pub(crate) trait Leaves {
    const ARE_KEPT: bool = true;

    fn keep(&mut self, kind: Terminal, start: usize);

    /// False if it would take a call to make room. An absent leaf is not kept, which takes no branch to decide.
    fn try_keep(&mut self, kind: Terminal, start: usize, is_present: bool) -> bool;

    fn count(&self) -> usize;

    /// Takes back all but so many.
    fn truncate(&mut self, count: usize);
}

impl Leaves for () {
    const ARE_KEPT: bool = false;

    #[inline(always)]
    fn keep(&mut self, _: Terminal, _: usize) {}

    #[inline(always)]
    fn try_keep(&mut self, _: Terminal, _: usize, _: bool) -> bool {
        true
    }

    #[inline(always)]
    fn count(&self) -> usize {
        0
    }

    #[inline(always)]
    fn truncate(&mut self, _: usize) {}
}
