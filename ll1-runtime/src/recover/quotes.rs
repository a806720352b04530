//! Mends a line that has lost a quote.
//!
//! From that place on, strings and the text between them have changed sides, so no edit of a few tokens helps.
//! The rest of the line is dropped instead.

use alloc::vec::Vec;

use super::search::Search;
use crate::lex::{is_line_break, line_start};
use crate::source::Edit;
use crate::tables::{Spelling, Terminal};

/// How far the ends of lines are looked for, on each side of the error.
const MAX_BYTES: usize = 2_000;

impl Search<'_, '_> {
    /// Edits that leave out all from the error to the end of a line, where the quotes up to there do not pair up.
    pub(super) fn unpaired_lines(&mut self) -> Vec<Edit> {
        let (tables, bytes, at) =
            (self.machine.tables, self.machine.source.bytes, self.fault.slot.token.start);
        let start =
            line_start(bytes, at.saturating_sub(MAX_BYTES)..at).unwrap_or(at.saturating_sub(MAX_BYTES));
        let near = &bytes[..bytes.len().min(at + MAX_BYTES)];
        let line_end = |from: usize| {
            let end = near[from..].iter().position(is_line_break).map(|length| from + length);
            end.or((near.len() == bytes.len()).then_some(near.len()))
        };
        let mut ends = Vec::new();
        for terminal in tables.declared() {
            let Spelling::Quoted(quotes) = tables.terminal(terminal).spelling else { continue };
            let Some(own) = line_end(at) else { break };
            for &quote in quotes {
                // A string of several lines ends in a run of quotes.
                let next = (own..near.len()).find(|&at| near[at] == quote);
                let later = next.filter(|&at| near.get(at + 1) == Some(&quote)).and_then(line_end);
                ends.extend(
                    [own].into_iter().chain(later).filter(|&end| is_unpaired(&bytes[start..end], quote)),
                );
            }
        }
        ends.sort_unstable();
        ends.dedup();
        ends.into_iter().filter_map(|end| self.removing_before(end)).collect()
    }

    fn removing_before(&mut self, end: usize) -> Option<Edit> {
        let (error, mut last) = (self.fault.slot, None);
        let mut next = error;
        while next.token.start < end && next.token.kind != Terminal::END {
            *self.credit = self.credit.saturating_sub(1);
            (last, next) = (Some(next), self.machine.source.slot_after(&next));
        }
        // A string that is never closed has no end of its own, and can be cut short.
        let mut last = last.filter(|last| last.token.end <= end || last.token.kind == Terminal::ERROR)?;
        last.token.end = last.token.end.min(end);
        Some(error.removing_up_to(&last))
    }
}

fn is_unpaired(text: &[u8], quote: u8) -> bool {
    let (mut is_open, mut is_escaped) = (false, false);
    for &byte in text {
        is_open ^= byte == quote && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
    }
    is_open
}
