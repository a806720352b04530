//! What an edit costs. This only breaks ties between repairs that get equally far.
//!
//! Keeping what the user wrote comes first: punctuation is cheaper to supply or drop than a word. A
//! pattern token is cheaper to supply than a keyword, since it leaves a hole where `null` or `true`
//! would make up a value.

use super::search::Search;
use crate::lex::Flaw;
use crate::source::Edit;
use crate::tables::{LayoutRole, Spelling, Tables, Terminal};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cost(u32);

#[derive(Clone, Copy)]
enum Class {
    Unmatched,
    /// An `indent` or a `dedent`.
    Shift,
    Closer,
    Separator,
    Punctuation,
    Keyword,
    Pattern,
}

fn class(tables: &Tables, terminal: Terminal) -> Class {
    let info = tables.terminal(terminal);
    match info.spelling {
        _ if terminal == Terminal::ERROR => Class::Unmatched,
        _ if let Some(role) = tables.layout_role(terminal) => match role {
            LayoutRole::Newline => Class::Punctuation,
            LayoutRole::Indent | LayoutRole::Dedent => Class::Shift,
        },
        // It may be standing in for a name, whose text must not be made up.
        Spelling::Literal if info.soft.is_some() => Class::Keyword,
        Spelling::Literal if info.closes => Class::Closer,
        Spelling::Literal if info.name.starts_with(char::is_alphanumeric) => Class::Keyword,
        Spelling::Literal if matches!(info.name, "," | ";") => Class::Separator,
        Spelling::Literal => Class::Punctuation,
        Spelling::Pattern | Spelling::Quoted(_) => Class::Pattern,
    }
}

impl Search<'_, '_> {
    pub(super) fn cost(&mut self, edit: &Edit) -> Cost {
        let tables = self.machine.tables;
        let mut cost = 0;
        let mut meant = None;
        let mut slot = edit.slot;
        for index in 0..edit.removed {
            if index > 0 {
                slot = self.machine.source.slot_after(&slot);
            }
            if let Some(Flaw::Malformed(terminal, _) | Flaw::Unclosed { terminal, .. }) = slot.flaw {
                meant = Some(terminal);
            }
            cost += match class(tables, slot.token.kind) {
                Class::Unmatched => 20,
                Class::Shift => 60,
                Class::Closer | Class::Separator | Class::Punctuation => 110,
                Class::Keyword => 125,
                Class::Pattern => 140,
            };
        }
        for &terminal in edit.supplied() {
            cost += match class(tables, terminal) {
                _ if meant == Some(terminal) => 0,
                Class::Shift => 80,
                Class::Closer => 90,
                Class::Separator => 95,
                Class::Punctuation => 100,
                Class::Pattern => 120,
                Class::Keyword => 130,
                Class::Unmatched => unreachable!("only declared tokens are supplied"),
            };
        }
        let distance = self.fault.slot.gap.count.saturating_sub(edit.slot.gap.count);
        // Each doubling of the distance from the error costs the same.
        Cost(cost + 25 * (usize::BITS - distance.leading_zeros()))
    }
}
