//! A grammar as plain data: what the macro emits and the machine runs.
//!
//! Every production is a run of [`Op`]s that ends in `Return` or `Jump`. Nonterminal `n` is rule
//! `n` for as long as there are rules; the rest are helpers made from groups, loops and rewrites.

/// A kind of token. Those that rules can see come before the trivia.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Terminal(pub u16);

impl Terminal {
    pub const END: Self = Self(0);
    /// Text that no token matches. No production takes it.
    pub const ERROR: Self = Self(1);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Nonterminal(pub u16);

/// A production, counted within its nonterminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Alternative(pub u16);

/// A level of a `precedence` block. Tighter is greater, and no two blocks share a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Level(pub u16);

impl Level {
    /// Below every operator.
    pub const LOOSEST: Self = Self(0);
}

/// A variant of the grammar's `NodeKind`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NodeId(pub u16);

impl NodeId {
    pub const ERROR: Self = Self(0);

    /// The kinds of the rules follow that of errors, in order.
    pub(crate) fn of_rule(rule: Nonterminal) -> Self {
        Self(rule.0 + 1)
    }
}

/// A place in [`Tables::code`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Address(pub(crate) u32);

impl Address {
    /// The code begins `Token(END), Stop, Yield`.
    pub(crate) const FINISH: Self = Self(0);
    pub(crate) const STOP: Self = Self(1);
    pub(crate) const YIELD: Self = Self(2);

    pub(crate) fn next(self) -> Self {
        Self(self.0 + 1)
    }
}

/// Each token and call leaves one slot on a stack, for `Merge` to gather. That is how pairs are found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Op {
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
    /// Makes one slot of so many, which lie under so many others. The flag says that only more of these
    /// come before `Return`.
    Merge(u16, u16, bool),

    /// Ends one attempt of a `#[backtrack]` rule.
    Yield,
    Stop,
}

/// What a nonterminal does on a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    Fail,
    Take(Alternative),
    Fork(ForkId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ForkId(pub u16);

/// A choice that one token does not settle.
#[derive(Debug)]
pub enum Fork {
    /// Decided by the token so many places ahead.
    Peek {
        distance: u8,
        arms: &'static [(Terminal, Choice)],
        otherwise: Choice,
        /// Every alternative that an arm can lead to.
        candidates: &'static [Alternative],
    },
    /// The alternative if its guard holds, or else the choice.
    Guard(Alternative, Choice),
    /// The first alternative that matches whole.
    Try(&'static [Alternative]),
}

/// The most tokens that a `Peek` looks at.
pub(crate) const MAX_LOOKAHEAD: usize = 4;

/// A cell is two little-endian bytes: zero to fail, or an index plus one, under these flags.
const CELL_FORK: u16 = 1 << 15;
const CELL_DEFAULT: u16 = 1 << 14;
const CELL_INDEX: u16 = CELL_DEFAULT - 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    /// Only one text has this kind, and the name is that text.
    Literal,
    Pattern,
    /// A pattern that begins and ends with one of these quotes, and is the only one to begin with it.
    Quoted(&'static [u8]),
}

#[derive(Debug)]
pub struct TerminalInfo {
    /// What `expected()` calls it.
    pub name: &'static str,
    pub label: Option<&'static str>,
    pub spelling: Spelling,
    /// For a soft keyword, what it is wherever the grammar cannot take it.
    pub soft: Option<Terminal>,
    /// Whether it ends a pair, such as a bracket or `end`.
    pub closes: bool,
    /// Whether any rule takes it. One that none does is there to name a mistake, by its label.
    pub is_used: bool,
}

/// The larger tables are strings of bytes, which rustc reads far faster than arrays of structs. Each
/// holds records of `N` numbers, which are little-endian and have 32 bits.
#[derive(Debug)]
pub struct Records<const N: usize>(pub &'static [u8]);

impl<const N: usize> Records<N> {
    #[inline(always)]
    fn get(&self, index: usize) -> [u32; N] {
        self.0.as_chunks().0.as_chunks::<N>().0[index].map(u32::from_le_bytes)
    }

    fn len(&self) -> usize {
        self.0.len() / (4 * N)
    }

    /// The second number of the record that begins with `key`, where they are sorted.
    fn look_up(&self, key: Address) -> Option<u16> {
        let records = self.0.as_chunks().0.as_chunks::<N>().0;
        let index = records.binary_search_by_key(&key.0, |record| u32::from_le_bytes(record[0])).ok()?;
        Some(self.get(index)[1] as u16)
    }
}

#[derive(Debug)]
pub struct RuleInfo {
    pub name: &'static str,
    pub label: Option<&'static str>,
    pub nullable: bool,
    pub inline: bool,
}

#[derive(Debug)]
pub struct Tables {
    pub terminals: &'static [TerminalInfo],
    /// How many terminals are not trivia.
    pub width: u16,
    /// Where its cells begin, where its productions do, and the one that finishes in the fewest tokens.
    /// The fourth number is padding, which spares each look-up a division.
    pub nonterminals: Records<4>,
    /// The address of each.
    pub productions: Records<1>,
    /// The variant's number and above it the first field, then the second field and above it the third.
    pub code: Records<2>,
    pub cells: &'static [u8],
    pub forks: &'static [Fork],
    pub rules: &'static [RuleInfo],
    /// FIRST then FOLLOW of each rule as written, one bit per terminal, in whole bytes.
    pub rule_sets: &'static [u8],
    /// The productions that begin a labelled rule, sorted, each with that rule.
    pub labels: Records<2>,
    /// The `Token` ops that close a pair, sorted, with how many slots back the opener lies.
    pub closers: Records<2>,
    pub max_depth: u32,
    pub has_modes: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum RuleSet {
    First,
    Follow,
}

impl Tables {
    #[inline]
    fn cell(&self, nonterminal: Nonterminal, token: Terminal) -> u16 {
        let [row, ..] = self.nonterminals.get(usize::from(nonterminal.0));
        u16::from_le_bytes(self.cells.as_chunks().0[row as usize + usize::from(token.0)])
    }

    /// A nonterminal that can be empty takes that way on every token that it has no use for.
    #[inline]
    pub(crate) fn choice(&self, nonterminal: Nonterminal, token: Terminal) -> Choice {
        let cell = self.cell(nonterminal, token);
        match (cell & CELL_INDEX).checked_sub(1) {
            None => Choice::Fail,
            Some(index) if cell & CELL_FORK == 0 => Choice::Take(Alternative(index)),
            Some(index) => Choice::Fork(ForkId(index)),
        }
    }

    /// Whether a textbook's table would have an entry here.
    pub(crate) fn predicts(&self, nonterminal: Nonterminal, token: Terminal) -> bool {
        let cell = self.cell(nonterminal, token);
        cell & CELL_DEFAULT == 0
    }

    #[inline]
    pub(crate) fn production(&self, nonterminal: Nonterminal, alternative: Alternative) -> Address {
        let [_, first, ..] = self.nonterminals.get(usize::from(nonterminal.0));
        Address(self.productions.get(first as usize + usize::from(alternative.0))[0])
    }

    pub(crate) fn shortest(&self, nonterminal: Nonterminal) -> Alternative {
        Alternative(self.nonterminals.get(usize::from(nonterminal.0))[2] as u16)
    }

    pub(crate) fn nonterminals(&self) -> impl Iterator<Item = Nonterminal> + use<> {
        (0..).map(Nonterminal).take(self.nonterminals.len())
    }

    pub(crate) fn alternatives(&self, nonterminal: Nonterminal) -> impl Iterator<Item = Alternative> + use<> {
        let first = |index: usize| match index < self.nonterminals.len() {
            true => self.nonterminals.get(index)[1] as usize,
            false => self.productions.len(),
        };
        let index = usize::from(nonterminal.0);
        (0..).map(Alternative).take(first(index + 1) - first(index))
    }

    #[inline(always)]
    pub(crate) fn op(&self, address: Address) -> Op {
        let [head, tail] = self.code.get(address.0 as usize);
        let (first, second, third) = ((head >> 16) as u16, tail as u16, (tail >> 16) as u16);
        match head as u16 {
            0 => Op::Token(Terminal(first)),
            1 => Op::Call(Nonterminal(first), Level(second), third != 0),
            2 => Op::Last(Nonterminal(first)),
            3 => Op::Jump(Nonterminal(first)),
            4 => Op::Return,
            5 => Op::Operator(Level(first)),
            6 => Op::Bar(Level(first)),
            7 => Op::Merge(first, second, third != 0),
            8 => Op::Yield,
            _ => Op::Stop,
        }
    }

    #[inline]
    pub(crate) fn fork(&self, fork: ForkId) -> &'static Fork {
        &self.forks[usize::from(fork.0)]
    }

    #[inline]
    pub(crate) fn terminal(&self, terminal: Terminal) -> &'static TerminalInfo {
        &self.terminals[usize::from(terminal.0)]
    }

    pub(crate) fn has_guards(&self) -> bool {
        self.forks.iter().any(|fork| matches!(fork, Fork::Guard(..)))
    }

    pub(crate) fn rule(&self, rule: Nonterminal) -> &'static RuleInfo {
        &self.rules[usize::from(rule.0)]
    }

    /// The tokens that a repair can supply.
    pub(crate) fn declared(&self) -> impl Iterator<Item = Terminal> + use<> {
        (Terminal::ERROR.0 + 1..self.width).map(Terminal)
    }

    /// Everything that can be expected, in the order in which messages list it.
    pub(crate) fn columns(&self) -> impl Iterator<Item = Terminal> + use<> {
        self.declared().chain([Terminal::END])
    }

    pub(crate) fn set_contains(&self, rule: Nonterminal, set: RuleSet, token: Terminal) -> bool {
        let size = usize::from(self.width).div_ceil(8);
        let start = (2 * usize::from(rule.0) + set as usize) * size;
        self.rule_sets[start + usize::from(token.0 / 8)] >> (token.0 % 8) & 1 == 1
    }

    pub(crate) fn labelled_rule(&self, production: Address) -> Option<Nonterminal> {
        self.labels.look_up(production).map(Nonterminal)
    }

    pub(crate) fn slots_to_opener(&self, closer: Address) -> Option<u16> {
        self.closers.look_up(closer)
    }

    /// The alternatives that a choice can lead to.
    pub(crate) fn candidates(&self, mut choice: Choice, mut visit: impl FnMut(Alternative)) {
        loop {
            match choice {
                Choice::Fail => return,
                Choice::Take(alternative) => return visit(alternative),
                Choice::Fork(fork) => match *self.fork(fork) {
                    Fork::Peek { candidates, .. } | Fork::Try(candidates) => {
                        return candidates.iter().copied().for_each(visit);
                    }
                    Fork::Guard(alternative, otherwise) => {
                        visit(alternative);
                        choice = otherwise;
                    }
                },
            }
        }
    }
}

/// The choice that a `Peek` makes on a token.
#[inline]
pub(crate) fn peek_arm(arms: &[(Terminal, Choice)], otherwise: Choice, token: Terminal) -> Choice {
    let arm = arms.iter().find(|(terminal, _)| *terminal == token);
    arm.map_or(otherwise, |&(_, choice)| choice)
}
