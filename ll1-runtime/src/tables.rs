//! A grammar as plain data: what the macro emits and the machine runs. `ll1-format` defines its numbers.

use alloc::vec::Vec;

pub(crate) use ll1_format::{Address, Cell, MAX_LOOKAHEAD, Op};
pub use ll1_format::{Alternative, Choice, ForkId, Level, Nonterminal, Recut, SequelId, Terminal};
use ll1_format::{RuleRecord, TerminalRecord, TextId};

use crate::program::{Program, Row};
pub use crate::records::{Records, Texts};

/// A variant of the grammar's `NodeKind`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NodeId(pub u16);

impl NodeId {
    pub const ERROR: Self = Self(0);
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Mode(pub u16);

impl Mode {
    pub(crate) const MAIN: Self = Self(0);
}

/// Stands for some contextual tokens that can always come next together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bit(pub u16);

impl Bit {
    #[inline(always)]
    pub(crate) fn is_in(self, words: &[u64]) -> bool {
        words[usize::from(self.0 / 64)] >> (self.0 % 64) & 1 == 1
    }

    pub(crate) fn clear(self, words: &mut [u64]) {
        words[usize::from(self.0 / 64)] &= !(1 << (self.0 % 64));
    }
}

/// The `#[when]` of one alternative as written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GuardId(pub u32);

/// A bit for each terminal. Those past its end are not in it.
#[derive(Clone, Copy, Debug)]
pub struct TerminalSet(pub &'static [u8]);

impl TerminalSet {
    pub(crate) fn contains(self, token: Terminal) -> bool {
        self.0.get(usize::from(token.0 / 8)).is_some_and(|byte| byte >> (token.0 % 8) & 1 == 1)
    }
}

/// A choice that one token does not settle.
#[derive(Debug)]
pub enum Fork {
    /// Decided by the token after the last one that has been looked at.
    Peek {
        /// What that token is lexed for.
        sequel: SequelId,
        /// Tokens in order, each with its cell. A soft keyword that has none goes by that of its name.
        arms: Records<2>,
        otherwise: Choice,
        /// Every alternative that an arm can lead to.
        candidates: &'static [Alternative],
    },
    /// Decided by following the input as far as it takes. On a tie the first candidate wins.
    Far {
        candidates: &'static [Alternative],
        /// The tokens that can come after the nonterminal anywhere.
        follow: TerminalSet,
    },
    Guard {
        guard: GuardId,
        holds: Choice,
        refuses: Choice,
    },
    /// If the text is another token without this contextual one, the choice is made anew.
    Relex {
        cause: Recut,
        otherwise: Choice,
    },
    /// The first alternative that matches whole.
    Try(&'static [Alternative]),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    /// Only one text has this kind, and the name is that text.
    Literal,
    Pattern,
    /// A pattern that begins and ends with one of these quotes. A broken string in them is named after it.
    Quoted(&'static [u8]),
}

#[derive(Clone, Copy, Debug)]
pub struct TerminalInfo {
    /// What `expected()` calls it.
    pub name: &'static str,
    pub label: Option<&'static str>,
    pub spelling: Spelling,
    /// For a soft keyword, what it is wherever the grammar cannot take it.
    pub soft: Option<Terminal>,
    /// Only if the lexer has to know whether it can come next.
    pub bit: Option<Bit>,
    pub mode: Mode,
    pub pops: bool,
    pub pushes: Option<Mode>,
    /// Whether it ends a pair, such as a bracket or `end`.
    pub closes: bool,
    /// Whether any rule takes it. One that none does is there to name a mistake, by its label.
    pub is_used: bool,
}

#[derive(Debug)]
pub(crate) struct RuleInfo {
    pub name: &'static str,
    pub node: NodeId,
    pub label: Option<&'static str>,
    pub nullable: bool,
    pub inline: bool,
    /// Whether its last token can be a `newline` or a `dedent`.
    pub can_end_line: bool,
}

/// The tokens that lines and indentation make.
#[derive(Debug)]
pub struct Layout {
    pub newline: Terminal,
    /// `indent` and `dedent`.
    pub blocks: Option<(Terminal, Terminal)>,
    /// The openers and closers of `#[joined]`.
    pub joined: &'static [(Terminal, Terminal)],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LayoutRole {
    Newline,
    Indent,
    Dedent,
}

impl Layout {
    pub(crate) fn role(&self, kind: Terminal) -> Option<LayoutRole> {
        match self.blocks {
            Some((indent, _)) if kind == indent => Some(LayoutRole::Indent),
            Some((_, dedent)) if kind == dedent => Some(LayoutRole::Dedent),
            _ => (kind == self.newline).then_some(LayoutRole::Newline),
        }
    }
}

/// Which contextual tokens can come next. A grammar that has none has no words, and nothing else here.
#[derive(Debug)]
pub struct Sequels {
    /// How many words a set of [`Bit`]s has.
    pub words: usize,
    /// For each sequel, the bits that it adds, and then those that it keeps.
    pub bits: &'static [u64],
    /// For a token, what comes after it. For a call, what comes after the callee's productions.
    pub by_address: Records<1>,
    /// What it can begin with, and what comes after its productions if it is the whole input.
    pub by_nonterminal: Records<2>,
    /// What comes after it anywhere in the grammar.
    pub by_terminal: Records<1>,
}

impl Sequels {
    pub const NONE: Self = Self {
        words: 0,
        bits: &[],
        by_address: Records::new(&[]),
        by_nonterminal: Records::new(&[]),
        by_terminal: Records::new(&[]),
    };

    #[inline(always)]
    pub(crate) fn at(&self, address: Address) -> SequelId {
        self.find(&self.by_address, address.0 as usize, 0)
    }

    pub(crate) fn opening(&self, nonterminal: Nonterminal) -> SequelId {
        self.find(&self.by_nonterminal, nonterminal.0.into(), 0)
    }

    pub(crate) fn entry(&self, rule: Nonterminal) -> SequelId {
        self.find(&self.by_nonterminal, rule.0.into(), 1)
    }

    pub(crate) fn anywhere_after(&self, terminal: Terminal) -> SequelId {
        self.find(&self.by_terminal, terminal.0.into(), 0)
    }

    #[inline(always)]
    fn find<const N: usize>(&self, records: &Records<N>, index: usize, field: usize) -> SequelId {
        if self.words == 0 { SequelId::SAME } else { SequelId(records.get(index)[field]) }
    }

    pub(crate) fn count(&self) -> usize {
        self.bits.len().checked_div(2 * self.words).unwrap_or(0)
    }

    #[inline]
    pub(crate) fn apply(&self, sequel: SequelId, words: &mut [u64]) {
        if words.is_empty() {
            return;
        }
        let (added, kept) = self.bits[2 * self.words * sequel.0 as usize..].split_at(self.words);
        for ((word, added), kept) in words.iter_mut().zip(added).zip(kept) {
            *word = *word & kept | added;
        }
    }
}

#[derive(Debug)]
pub struct Tables {
    pub texts: Texts,
    /// See `TerminalRecord`.
    pub terminals: Records<8>,
    /// How many terminals are not trivia.
    pub width: u16,
    /// Where its cells begin, where its productions do, the one that finishes in the fewest tokens, and 1 for a `~x`.
    pub nonterminals: Records<4>,
    /// The address of each, and that of its first op that is no `Merge`.
    pub productions: Records<2>,
    /// See `Instruction`.
    pub code: Records<5>,
    pub cells: &'static [u8],
    pub forks: &'static [Fork],
    pub has_guards: bool,
    /// See `RuleRecord`.
    pub rules: Records<4>,
    /// FIRST then FOLLOW of each rule as written, one bit per terminal, in whole bytes.
    pub rule_sets: &'static [u8],
    /// By kind of node, one more than the id of the rule whose whole call it is, if that can be leapt over, or
    /// zero. It is empty unless the lexer is plain.
    pub whole_matches: Records<1>,
    /// For each terminal, those that can come right after it anywhere, as in `rule_sets`. It may be empty, and is
    /// unless the lexer is plain.
    pub successors: &'static [u8],
    /// The productions that begin a labelled rule, sorted, each with that rule.
    pub labels: Records<2>,
    /// The `Token` ops that close a pair, sorted, with how many slots back the opener lies.
    pub closers: Records<2>,
    pub sequels: Sequels,
    pub max_depth: u32,
    pub layout: Option<&'static Layout>,
}

#[derive(Clone, Copy)]
pub(crate) enum RuleSet {
    First,
    Follow,
}

impl Tables {
    #[inline(always)]
    pub(crate) fn row(&self, nonterminal: Nonterminal) -> Row {
        let [cells, productions, ..] = self.nonterminals.get(usize::from(nonterminal.0));
        Row(cells, productions)
    }

    #[inline(always)]
    pub(crate) fn program(&self) -> Program {
        Program {
            code: self.code.all(),
            cells: self.cells.as_chunks().0,
            productions: self.productions.all(),
        }
    }

    /// A nonterminal that can be empty takes that way on every token that it has no use for.
    #[inline]
    pub(crate) fn choice(&self, nonterminal: Nonterminal, token: Terminal) -> Choice {
        self.program().cell(self.row(nonterminal), token).choice()
    }

    /// Whether a textbook's table would have an entry here.
    pub(crate) fn predicts(&self, nonterminal: Nonterminal, token: Terminal) -> bool {
        !self.program().cell(self.row(nonterminal), token).is_default()
    }

    #[inline]
    pub(crate) fn production(&self, nonterminal: Nonterminal, alternative: Alternative) -> Address {
        self.program().start(self.row(nonterminal), alternative, true)
    }

    pub(crate) fn shortest(&self, nonterminal: Nonterminal) -> Alternative {
        Alternative(self.nonterminals.get(usize::from(nonterminal.0))[2] as u16)
    }

    /// Whether it stands for a `~x`.
    pub(crate) fn is_any_token(&self, nonterminal: Nonterminal) -> bool {
        self.nonterminals.get(usize::from(nonterminal.0))[3] != 0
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
        self.program().instruction(address).op()
    }

    #[inline]
    pub(crate) fn fork(&self, fork: ForkId) -> &'static Fork {
        &self.forks[usize::from(fork.0)]
    }

    /// Where this is inlined, only the fields that are used are read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn terminal(&self, terminal: Terminal) -> TerminalInfo {
        let record = TerminalRecord::decode(self.terminals.get(usize::from(terminal.0)));
        TerminalInfo {
            name: self.text(record.name),
            label: record.label.map(|label| self.text(label)),
            spelling: match record.quotes {
                _ if record.is_literal => Spelling::Literal,
                Some(quotes) => Spelling::Quoted(self.text(quotes).as_bytes()),
                None => Spelling::Pattern,
            },
            soft: record.soft,
            bit: record.bit.map(Bit),
            mode: Mode(record.mode),
            pops: record.pops,
            pushes: record.pushes.map(Mode),
            closes: record.closes,
            is_used: record.is_used,
        }
    }

    #[inline]
    fn text(&self, id: TextId) -> &'static str {
        self.texts.get(id.0 as usize)
    }

    pub(crate) fn layout_role(&self, kind: Terminal) -> Option<LayoutRole> {
        self.layout?.role(kind)
    }

    /// Whether the generated parser makes the choice, and logs its answer.
    #[inline]
    pub(crate) fn is_guard(&self, choice: Choice) -> bool {
        matches!(choice, Choice::Fork(fork) if matches!(self.fork(fork), Fork::Guard { .. } | Fork::Relex { .. }))
    }

    /// Whether the token is lexed again, if that gives another, whatever any guard says.
    pub(crate) fn always_recuts(&self, choice: Choice) -> bool {
        matches!(choice, Choice::Fork(fork) if matches!(self.fork(fork), Fork::Relex { .. }))
    }

    #[inline]
    pub(crate) fn rule(&self, rule: Nonterminal) -> RuleInfo {
        let RuleRecord { name, label, node, nullable, inline, can_end_line } =
            RuleRecord::decode(self.rules.get(usize::from(rule.0)));
        let (name, label) = (self.text(name), label.map(|label| self.text(label)));
        RuleInfo { name, node: NodeId(node), label, nullable, inline, can_end_line }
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
        self.set_in(self.rule_sets, 2 * usize::from(rule.0) + set as usize).contains(token)
    }

    /// False only if no input has the two side by side.
    #[inline]
    pub(crate) fn may_follow(&self, token: Terminal, next: Terminal) -> bool {
        self.successors.is_empty() || self.set_in(self.successors, token.0.into()).contains(next)
    }

    #[inline]
    fn set_in(&self, sets: &'static [u8], index: usize) -> TerminalSet {
        TerminalSet(&sets[index * usize::from(self.width).div_ceil(8)..])
    }

    pub(crate) fn backtracks(&self) -> bool {
        self.forks.iter().any(|fork| matches!(fork, Fork::Try(_)))
    }

    /// Whether the lexer has no state, and does not ask what can come next.
    pub(crate) fn has_plain_lexer(&self) -> bool {
        self.whole_matches.len() > 0
    }

    pub(crate) fn whole_match(&self, kind: NodeId) -> Option<Nonterminal> {
        let [number] = self.whole_matches.all().get(usize::from(kind.0))?;
        Some(Nonterminal(u32::from_le_bytes(*number).checked_sub(1)? as u16))
    }

    pub(crate) fn labelled_rule(&self, production: Address) -> Option<Nonterminal> {
        self.labels.look_up(production.0).map(Nonterminal)
    }

    pub(crate) fn slots_to_opener(&self, closer: Address) -> Option<u16> {
        self.closers.look_up(closer.0)
    }

    /// The alternatives that a choice can lead to. Behind guards, one may come more than once.
    pub(crate) fn candidates(&self, mut choice: Choice, visit: &mut dyn FnMut(Alternative)) {
        let mut pending = Vec::new();
        loop {
            match choice {
                Choice::Fail => {}
                Choice::Take(alternative) => visit(alternative),
                Choice::Fork(fork) => match *self.fork(fork) {
                    Fork::Peek { candidates, .. } | Fork::Far { candidates, .. } | Fork::Try(candidates) => {
                        candidates.iter().copied().for_each(&mut *visit);
                    }
                    Fork::Guard { holds, refuses, .. } => pending.extend([refuses, holds]),
                    Fork::Relex { otherwise, .. } => pending.push(otherwise),
                },
            }
            let Some(next) = pending.pop() else { return };
            choice = next;
        }
    }

    pub(crate) fn distinct_candidates(&self, choice: Choice) -> Vec<Alternative> {
        let mut all = Vec::new();
        self.candidates(choice, &mut |alternative| {
            all.extend((!all.contains(&alternative)).then_some(alternative))
        });
        all
    }

    /// The choice that a `Peek` makes on a token.
    #[inline]
    pub(crate) fn peek_arm(&self, arms: Records<2>, otherwise: Choice, token: Terminal) -> Choice {
        let arm = |token: Terminal| Some(Cell(arms.look_up(token.0.into())?).choice());
        arm(token).or_else(|| arm(self.terminal(token).soft?)).unwrap_or(otherwise)
    }
}
