//! Uses indentation to choose among the places where a missing closer would do equally well.
//!
//! A lost `end` or `}` shows only at the end of the input, because each block around it takes the
//! closer of the next one out. The block that lost it is the first whose closer is indented less
//! than its opener, and it ends before the first line that is indented no more than its opener.

use super::edit::Edit;
use super::race::{Race, Ranked, Reach};
use super::repair::Search;
use crate::lex::{is_line_break, line_start};
use crate::machine::{Pair, PairFinder};

/// How many of the lines that could end the block are tried; `else` and its like come first.
const MAX_TRIES: usize = 16;

/// How far back the start of a line is looked for, so that one long line is not read many times.
const MAX_LINE: usize = 400;

impl Search<'_, '_> {
    pub(super) fn place_by_layout(&mut self, best: Ranked) -> Ranked {
        let supplies_closer = match best.edit.supplied() {
            &[terminal] => best.edit.removed == 0 && self.machine.tables.terminal(terminal).closes,
            _ => false,
        };
        // Finding the pairs takes a run from the start of the input.
        if !supplies_closer || *self.credit < best.edit.at {
            return best;
        }
        *self.credit -= best.edit.at;
        self.earlier_place(&best).unwrap_or(best)
    }

    fn earlier_place(&mut self, best: &Ranked) -> Option<Ranked> {
        let block = self.misaligned_block(&best.edit)?;
        let indent = self.indentation(block.opener)?;
        let mut tries = 0;
        for at in (block.opener + 1).max(self.floor)..=block.closer.min(best.edit.at - 1) {
            if !self.begins_line(at) || self.indentation(at)? > indent {
                continue;
            }
            let mut race = Race::default();
            let base = self.base(at);
            self.enter(&mut race, Edit { at, ..best.edit.clone() }, base, at + 1);
            if let Some(moved) =
                self.finish(race, at + 1).filter(|moved| moved.reach >= best.reach.min(Reach::FarEnough))
            {
                return Some(moved);
            }
            tries += 1;
            if tries == MAX_TRIES {
                break;
            }
        }
        None
    }

    /// The first pair whose closer is out of line, or else the one that the edit closes.
    fn misaligned_block(&mut self, edit: &Edit) -> Option<Pair> {
        let mut pairs = alloc::vec::Vec::new();
        let mut thread = self.machine.start(self.rule);
        let mut finder = PairFinder::new(self.machine.tables, |pair| pairs.push(pair));
        self.machine.forget_attempts();
        self.machine.advance_guessing(&mut thread, &mut edit.apply_to(self.stream), edit.at + 1, &mut finder);
        let closed = pairs.pop().filter(|pair| pair.closer == edit.at)?;
        let misaligned = pairs.into_iter().find(|pair| {
            pair.opener > closed.opener
                && pair.closer >= self.floor
                && self.stream.token(pair.closer).kind == edit.supplied()[0]
                && self.begins_line(pair.closer)
                && self.indentation(pair.closer) < self.indentation(pair.opener)
        });
        Some(misaligned.unwrap_or(closed))
    }

    fn begins_line(&mut self, position: usize) -> bool {
        let gap = self.stream.gap_before(position)..self.stream.token(position).start;
        self.stream.bytes()[gap].iter().any(is_line_break)
    }

    /// How many blanks begin the token's line.
    fn indentation(&mut self, position: usize) -> Option<usize> {
        let start = self.stream.token(position).start;
        let bytes = self.stream.bytes();
        let first =
            line_start(bytes, start.saturating_sub(MAX_LINE)..start).or((start <= MAX_LINE).then_some(0))?;
        let line = &bytes[first..start];
        Some(line.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count())
    }
}
