//! Uses indentation to choose among the places where a missing closer would do equally well.
//!
//! A lost `end` or `}` shows only at the end of the input, because each block around it takes the
//! closer of the next one out. The block that lost it is the first whose closer is indented less
//! than its opener, and it ends before the first line that is indented no more than its opener.

use super::indentation::{MAX_LINE_BYTES, begins_line, indentation};
use super::race::{Race, Reach};
use super::search::{Search, Trail};
use crate::lex::line_end;
use crate::machine::{Limit, Pair};
use crate::source::{Edit, Fetched, Line, Position, Token};

/// How many of the lines that could end the block are tried; `else` and its like come first.
const MAX_TRIES: usize = 16;

/// An edit that supplies a closer where the indentation has it.
pub(super) struct Aligned {
    pub(super) edit: Edit,
    pub(super) reach: Reach,
    pub(super) opener: Token,
}

impl Search<'_, '_> {
    pub(super) fn aligned(&mut self, edit: &Edit, reach: Reach) -> Option<Aligned> {
        let supplied = edit.supplied();
        // Brackets that join lines are all closed at one line end.
        let supplies_closer = edit.removed == 0
            && (supplied.len() == 1 || edit.slot.gap.state.line == Line::Joined)
            && supplied.iter().all(|&terminal| self.machine.tables.terminal(terminal).closes);
        // Finding the pairs can take a run from the start of the input.
        if !supplies_closer || !self.credit.covers(edit.slot.gap.count) {
            return None;
        }
        self.credit.spend(edit.slot.gap.count);
        self.earlier_place(edit, reach)
    }

    fn earlier_place(&mut self, edit: &Edit, reach: Reach) -> Option<Aligned> {
        let (Pair { opener, closer }, bytes) = (self.misaligned_block(edit)?, self.machine.source.bytes);
        let (indent, floor) = (indentation(bytes, opener.token)?, self.floor);
        let mut tries = 0..MAX_TRIES;
        let (tables, first_line) = (self.machine.tables, line_end(bytes, opener.token.end, MAX_LINE_BYTES));
        let next_line = bytes.len() - bytes[first_line..].trim_ascii_start().len();
        let is_continued = indentation(bytes, Token { start: next_line, ..opener.token }) > Some(indent);
        let mut lines = Trail(alloc::vec::Vec::new(), |at: &Position, next: &Fetched| {
            let Token { kind, end, .. } = next.token;
            let starts_outer_line = || {
                begins_line(bytes, at.place.offset, next.token)
                    && indentation(bytes, next.token).is_some_and(|own| own <= indent)
            };
            // An item of a list has its comma after its closer.
            let ends_item = || end == first_line && tables.terminal(kind).name == "," && !is_continued;
            (opener.start < next.start && floor <= next.start && next.start <= closer.start)
                && (starts_outer_line() || ends_item())
                && tries.next().is_some()
        });
        let limit = Limit::place(closer.start.min(edit.slot.gap.place).after());
        let mut thread = self.starting_point(opener.start.max(floor));
        self.paying(|machine| machine.advance_guessing(&mut thread, limit, &mut lines));
        lines.0.into_iter().find_map(|(at, next)| {
            let slot = self.machine.source.slot_of(&at, &next);
            let (mut race, base) = (Race::new(), self.base(&slot));
            let edit = slot.keeping().supplying(edit.supplied());
            self.enter(&mut race, edit.clone().into(), base, slot.end());
            self.finish(&mut race, slot.end());
            let moved = race.finalists(|_, own, _| own >= reach.min(Reach::FarEnough))?;
            Some(Aligned { edit, reach: moved.reach, opener: opener.token })
        })
    }

    /// The first pair whose closer is out of line, or else the one that the edit closes.
    fn misaligned_block(&mut self, edit: &Edit) -> Option<Pair> {
        let (bytes, floor, kind) = (self.machine.source.bytes, self.floor, edit.supplied()[0]);
        let is_closed =
            |Pair { closer, .. }: &Pair| closer.start == edit.slot.gap.place && closer.token.is_supplied;
        let is_misaligned = |Pair { opener, closer }: &Pair| {
            closer.start >= floor
                && closer.token.kind == kind
                && begins_line(bytes, closer.gap, closer.token)
                && indentation(bytes, closer.token) < indentation(bytes, opener.token)
        };
        let (checkpoints, is_wanted) =
            (&self.past.checkpoints, |pair: &Pair| is_closed(pair) || is_misaligned(pair));
        self.machine.source.try_out(edit);
        let pairs = self.paying(|machine| {
            machine.pairs(checkpoints, &edit.slot.gap, &is_wanted, &|machine, thread, finder| {
                machine.advance_guessing(thread, Limit::place(edit.end()), finder);
            })
        });
        let closed = pairs.iter().copied().rfind(is_closed)?;
        Some(pairs.into_iter().find(|pair| pair.opener.start > closed.opener.start).unwrap_or(closed))
    }
}
