//! What a lexer gives.

use crate::tables::Terminal;

/// A token's kind and where it ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme(pub Terminal, pub usize);

/// Why some text is an error, where there is more to say than that nothing matches it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    Unclosed {
        terminal: Terminal,
        opener_length: usize,
        closer: Option<&'static str>,
    },
    /// A string that its pattern fails on, at this offset.
    Malformed(Terminal, usize),
    BadScan(Terminal),
    UnbalancedPop,
    /// A line is indented less than its block, and more than the block around that.
    UnmatchedDedent,
    /// Which of two lines is deeper depends on the width of a tab.
    MixedIndentation,
    /// The tape of a user's lexer has words for it.
    Reported,
}

/// Some kinds of token, and perhaps more: kinds that are 64 apart share a bit.
#[derive(Clone, Copy, Debug)]
pub struct Kinds(pub u64);

impl Kinds {
    pub const ALL: Self = Self(u64::MAX);

    pub const fn of(mut kinds: &[Terminal]) -> Self {
        let mut bits = 0;
        while let [first, rest @ ..] = kinds {
            (bits, kinds) = (bits | 1 << (first.0 % 64), rest);
        }
        Self(bits)
    }
}
