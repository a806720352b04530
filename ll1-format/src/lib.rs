//! The numbers in a grammar's tables, which `ll1-macros` writes and `ll1-runtime` reads.
//!
//! This is not public API, and may change in any release.

#![no_std]

mod records;

pub use records::{RuleRecord, TerminalRecord, TextId};

/// The most tokens that `#[lookahead(K)]` looks at.
pub const MAX_LOOKAHEAD: usize = 4;

/// The most tokens, nonterminals, levels, kinds of node, and values on the stack of one production.
pub const MAX_IDS: usize = u16::MAX as usize - 1;

/// The most labels in one kind of node, under `#[views]`. A label has a byte, of which one bit marks separators.
pub const MAX_LABELS: usize = 128;

/// The most productions of one nonterminal, and the most forks.
pub const MAX_CHOICES: usize = Cell::INDEX as usize - 1;

/// Why a choice may have its token lexed again, without the contextual one that was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Recut {
    /// Guards have refused it, and no other production begins with it.
    Refused,
    /// The same, unless it can come after this call of the nonterminal.
    RefusedUnlessItFollows,
    /// It could follow only behind a guard, and the nonterminal would rather go on, if it can.
    Greed,
}

/// A kind of token. Those that rules can see come before the trivia.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Terminal(pub u16);

impl Terminal {
    pub const END: Self = Self(0);
    /// Text that no token matches. No production takes it.
    pub const ERROR: Self = Self(1);
}

/// Nonterminal `n` is rule `n` for as long as there are rules. The rest are helpers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Nonterminal(pub u16);

/// A production, counted within its nonterminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Alternative(pub u16);

/// A level of a `precedence` block. Tighter is greater, and no two blocks share a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Level(pub u16);

impl Level {
    /// Below every operator.
    pub const LOOSEST: Self = Self(0);
}

/// A choice that one token does not settle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ForkId(pub u16);

/// A place in the code, which is the ops of every production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address(pub u32);

impl Address {
    pub const FINISH: Self = Self(0);
    pub const STOP: Self = Self(1);
    pub const YIELD: Self = Self(2);
    /// Stands for the end of every production, for a reader that gathers no slots.
    pub const RETURN: Self = Self(3);

    /// What the code begins with, at those addresses.
    pub const PRELUDE: [Op; 4] = [Op::Token(Terminal::END), Op::Stop, Op::Yield, Op::Return];

    #[inline(always)]
    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }
}

/// A production is a run of these that ends in `Return` or `Jump`.
///
/// Each token and call leaves one slot on a stack, for `Merge` to gather. That is how pairs are found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    Token(Terminal),
    /// The callee takes no operator below the level. The flag counts the call towards the depth.
    Call(Nonterminal, Level, bool),
    /// A call after which only slots are gathered, so a recogniser needs no frame for it.
    Last(Nonterminal),
    Jump(Nonterminal),
    Return,
    /// Begins an operator. Returns if it is too loose for this call, and fails if it is barred, unless it is
    /// a soft keyword.
    Operator(Level),
    /// Bars the operators of a `nonassoc` level from coming next.
    Bar(Level),
    /// Makes one slot of so many, which lie under so many others.
    Merge(u16, u16),
    /// Ends one attempt of a `#[backtrack]` rule.
    Yield,
    Stop,
}

impl Op {
    pub fn callee(self) -> Option<Nonterminal> {
        match self {
            Self::Call(callee, ..) | Self::Last(callee) | Self::Jump(callee) => Some(callee),
            _ => None,
        }
    }

    /// The variant's number and above it the first field, then the second field and above it the third.
    pub fn encode(self) -> [u32; 2] {
        let fields = match self {
            Self::Token(terminal) => [0, terminal.0, 0, 0],
            Self::Call(callee, floor, nests) => [1, callee.0, floor.0, nests.into()],
            Self::Last(callee) => [2, callee.0, 0, 0],
            Self::Jump(callee) => [3, callee.0, 0, 0],
            Self::Return => [4, 0, 0, 0],
            Self::Operator(level) => [5, level.0, 0, 0],
            Self::Bar(level) => [6, level.0, 0, 0],
            Self::Merge(slots, under) => [7, slots, under, 0],
            Self::Yield => [8, 0, 0, 0],
            Self::Stop => [9, 0, 0, 0],
        };
        let [variant, first, second, third] = fields.map(u32::from);
        [variant | first << 16, second | third << 16]
    }

    #[inline(always)]
    pub fn decode([head, tail]: [u32; 2]) -> Self {
        let (first, second, third) = ((head >> 16) as u16, tail as u16, (tail >> 16) as u16);
        match head as u16 {
            0 => Self::Token(Terminal(first)),
            1 => Self::Call(Nonterminal(first), Level(second), third != 0),
            2 => Self::Last(Nonterminal(first)),
            3 => Self::Jump(Nonterminal(first)),
            4 => Self::Return,
            5 => Self::Operator(Level(first)),
            6 => Self::Bar(Level(first)),
            7 => Self::Merge(first, second),
            8 => Self::Yield,
            9 => Self::Stop,
            _ => unreachable!("the tables are of another version"),
        }
    }
}

/// What a nonterminal does on a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    Fail,
    Take(Alternative),
    Fork(ForkId),
}

/// An entry of the parse table: zero to fail, or an index plus one, under two flags.
#[derive(Clone, Copy, Debug)]
pub struct Cell(pub u16);

impl Cell {
    const FORK: u16 = 1 << 15;
    const DEFAULT: u16 = 1 << 14;
    const INDEX: u16 = Self::DEFAULT - 1;

    pub fn new(choice: Choice) -> Self {
        match choice {
            Choice::Fail => Self(0),
            Choice::Take(alternative) => Self(alternative.0.wrapping_add(1)),
            Choice::Fork(fork) => Self(fork.0.wrapping_add(1) | Self::FORK),
        }
    }

    /// For a token that the nonterminal has no use for.
    pub fn by_default(choice: Choice) -> Self {
        Self(Self::new(choice).0 | Self::DEFAULT)
    }

    #[inline(always)]
    pub fn choice(self) -> Choice {
        match (self.0 & Self::INDEX).checked_sub(1) {
            None => Choice::Fail,
            Some(index) if self.0 & Self::FORK == 0 => Choice::Take(Alternative(index)),
            Some(index) => Choice::Fork(ForkId(index)),
        }
    }

    pub fn is_default(self) -> bool {
        self.0 & Self::DEFAULT != 0
    }
}

/// A way to get from the tokens that can come after a production to those that can come at a place in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SequelId(pub u32);

impl SequelId {
    /// Changes nothing.
    pub const SAME: Self = Self(0);
}
