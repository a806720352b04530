//! Mends a line that has lost a quote.
//!
//! From that place on, strings and the text between them have changed sides, so no edit of a few tokens helps. Each
//! place at which a string may have ended is tried. Failing that, the rest of the line is dropped.

use alloc::vec::Vec;

use super::odds::{Candidate, Slip};
use super::race::Race;
use super::search::Search;
use super::spelling::is_in_word;
use crate::lex::{Flaw, is_line_break, line_end, line_start};
use crate::source::{Edit, Slot};
use crate::tables::{Spelling, Terminal};

/// How far the ends of lines are looked for, on each side of the error.
const MAX_BYTES: usize = 2_000;

/// The most strings that are tried, and the most places in each, both from the last.
const MAX_STRINGS: usize = 6;
const MAX_CUTS: usize = 48;

impl Search<'_, '_> {
    /// Enters the edits that end a string on its first line, where the quotes from it to the end of that line do not
    /// pair up. `slots` lead up to the error.
    pub(super) fn enter_closed_strings(&mut self, race: &mut Race, slots: &[Slot]) {
        // The tokens of a user's lexer cannot be cut anew.
        if self.machine.source.has_tape() {
            return;
        }
        let (tables, bytes, error) = (self.machine.tables, self.machine.source.bytes, self.fault.slot);
        let strings = slots.iter().rev().filter_map(|slot| {
            let (kind, text) = match slot.flaw {
                Some(Flaw::Unclosed { terminal, .. } | Flaw::Malformed(terminal, _)) => {
                    (terminal, &bytes[slot.token.span()])
                }
                _ => (slot.token.kind, &bytes[slot.token.span()]),
            };
            let opener = text.iter().position(|byte| !is_in_word(byte))?;
            let is_quote = match tables.terminal(kind).spelling {
                Spelling::Quoted(quotes) => quotes.contains(&text[opener]),
                spelling => spelling == Spelling::Pattern && b"\"'".contains(&text[opener]),
            };
            let end = is_quote.then(|| line_end(bytes, slot.token.start, MAX_BYTES))?;
            is_unpaired(&bytes[slot.token.start..end], text[opener]).then_some((slot, kind, opener, end))
        });
        let strings: Vec<_> = strings.take(MAX_STRINGS).collect();
        for (slot, kind, opener, end) in strings {
            let (base, last) = (self.base(slot), slot.token.end.min(end));
            let is_edge =
                |&cut: &usize| cut == last || !is_in_word(&bytes[cut]) || !is_in_word(&bytes[cut - 1]);
            for cut in (slot.token.start + opener + 1..=last).rev().filter(is_edge).take(MAX_CUTS) {
                let mut part = *slot;
                part.token.end = cut;
                let edit = slot.removing_up_to(&part).supplying(&[kind]);
                self.enter(race, Candidate { edit, slip: Slip::Quote }, base, error.end());
            }
        }
    }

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
        ends.into_iter().filter_map(|end| self.removing_before(&self.fault.slot, end)).collect()
    }

    /// An edit that leaves out all from a slot up to an offset, if a token ends there or before.
    pub(super) fn removing_before(&mut self, first: &Slot, end: usize) -> Option<Edit> {
        let (mut next, mut last) = (*first, None);
        while next.token.start < end && next.token.kind != Terminal::END {
            self.credit.spend(1);
            (last, next) = (Some(next), self.machine.source.slot_after(&next));
        }
        // A string that is never closed has no end of its own, and can be cut short.
        let mut last = last.filter(|last| last.token.end <= end || last.token.kind == Terminal::ERROR)?;
        last.token.end = last.token.end.min(end);
        Some(first.removing_up_to(&last))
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
