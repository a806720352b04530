//! Lexes the input, and runs the machine over it to find the nodes.
//!
//! A node is recorded when it ends, so wrapping a left operand costs nothing.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::assemble::{Leaf, Parts, Shifted, Subtree, assemble};
use super::{Entry, EntryId, Kind, Tree};
use crate::error::{Error, locate_all};
use crate::language::{Language, Sealed};
use crate::lex::{LexState, Lexeme, Token, content_start};
use crate::machine::{Halt, Input, Machine, Observer};
use crate::recover::Recovery;
use crate::tables::{Address, NodeId, Nonterminal, Tables, Terminal};

impl<'src, L: Language> Tree<'src, L> {
    /// The tree of input that needs no recovery.
    pub(crate) fn of_valid(text: &'src L::Text, rule: Nonterminal) -> Option<Self> {
        if let Some(tree) = Self::too_large(text) {
            return Some(tree);
        }
        let (leaves, shifted) = lex::<L>(text);
        let parts = find_nodes(&mut Machine::new(L::tables()), rule, leaves, shifted);
        parts.is_complete.then(|| Self::from_parts(text, &parts, Vec::new()))
    }

    pub(crate) fn of_repaired(text: &'src L::Text, rule: Nonterminal, mut recovery: Recovery<'src>) -> Self {
        let mut errors = recovery.finish();
        locate_all(&mut errors, text.raw());
        let (leaves, _) = lex::<L>(text);
        let shifted = match_leaves(&leaves, &mut recovery);
        Self::from_parts(text, &find_nodes(&mut recovery.machine, rule, leaves, shifted), errors)
    }

    fn from_parts(text: &'src L::Text, parts: &Parts, errors: Vec<Error>) -> Self {
        match assemble(parts) {
            Some(entries) => Self { text, entries, errors },
            None => Self::one_error_token(text),
        }
    }

    pub(crate) fn too_large(text: &'src L::Text) -> Option<Self> {
        u32::try_from(text.raw().len()).is_err().then(|| Self::one_error_token(text))
    }

    fn one_error_token(text: &'src L::Text) -> Self {
        let entry = |kind| Entry { kind, start: 0, parent: EntryId::ROOT, after: EntryId(2) };
        let entries = Box::new([entry(Kind::Node(NodeId::ERROR)), entry(Kind::Token(Terminal::ERROR))]);
        Self { text, entries, errors: alloc::vec![Error::too_large()] }
    }
}

/// All the leaves and then the end of input, and those of them that are not trivia.
fn lex<L: Language>(text: &L::Text) -> (Vec<Leaf>, Vec<Shifted>) {
    let bytes = text.raw();
    let mut leaves = Vec::with_capacity(bytes.len() / 3 + 2);
    let mut shifted: Vec<Shifted> = Vec::with_capacity(bytes.len() / 4 + 1);
    let mut state = LexState::default();
    let mut start = content_start(bytes);
    if start > 0 {
        // The first kind of trivia is the byte-order mark.
        leaves.push(Leaf { kind: L::FIRST_TRIVIA, start: 0 });
    }
    loop {
        let Lexeme(kind, mut end) = L::lex(text, start, &mut state);
        if kind == Terminal::ERROR {
            let mut token = Token { kind, start, end };
            state.explain(L::tables(), bytes, &mut token);
            end = token.end;
            if leaves.last().is_some_and(|leaf| leaf.kind == kind) {
                start = end;
                continue;
            }
        }
        if kind < L::FIRST_TRIVIA {
            shifted.push(Shifted { kind, is_missing: false, leaf: leaves.len() as u32 });
        }
        leaves.push(Leaf { kind, start: start as u32 });
        if kind == Terminal::END {
            return (leaves, shifted);
        }
        start = end;
    }
}

/// The repaired tokens, each with the leaf that it is.
fn match_leaves(leaves: &[Leaf], recovery: &mut Recovery<'_>) -> Vec<Shifted> {
    let mut shifted = Vec::with_capacity(leaves.len());
    let mut leaf = 0;
    loop {
        let token = recovery.stream.token(shifted.len());
        while leaf + 1 < leaves.len() && (leaves[leaf].start as usize) < token.start {
            leaf += 1;
        }
        shifted.push(Shifted { kind: token.kind, is_missing: token.is_supplied(), leaf: leaf as u32 });
        if token.kind == Terminal::END {
            return shifted;
        }
    }
}

struct Kinds<'a>(&'a [Shifted]);

impl Input for Kinds<'_> {
    #[inline]
    fn kind(&mut self, position: usize) -> Terminal {
        self.0.get(position).map_or(Terminal::END, |token| token.kind)
    }
}

/// Where a slot begins, among the tokens and among the nodes.
#[derive(Clone, Copy)]
struct Slot {
    token: u32,
    node: u32,
}

struct NodeFinder {
    slots: Vec<Slot>,
    /// In post-order.
    nodes: Vec<Subtree>,
    softened: Vec<(usize, Terminal)>,
}

impl Observer for NodeFinder {
    const GATHERS: bool = true;

    #[inline]
    fn shift(&mut self, _: Address, position: usize) {
        self.slots.push(self.slot_at(position));
    }

    fn soften(&mut self, terminal: Terminal, position: usize) {
        self.softened.push((position, terminal));
    }

    #[inline(always)]
    fn gather(&mut self, node: Option<NodeId>, slots: u16, under: u16, position: usize) {
        if under > 0 {
            return self.gather_under(node, slots, under);
        }
        let end = self.slot_at(position);
        if slots == 0 {
            self.slots.push(end);
        }
        let first = self.slots.len() - usize::from(slots.max(1));
        let start = self.slots[first];
        self.slots.truncate(first + 1);
        if let Some(kind) = node {
            self.nodes.push(Subtree {
                kind,
                first: start.token,
                end: end.token,
                descendants: end.node - start.node,
            });
        }
    }
}

impl NodeFinder {
    #[inline]
    fn slot_at(&self, position: usize) -> Slot {
        Slot { token: position as u32, node: self.nodes.len() as u32 }
    }

    /// Gathers slots that factoring has left under later ones.
    #[cold]
    fn gather_under(&mut self, node: Option<NodeId>, slots: u16, under: u16) {
        let above = self.slots.len() - usize::from(under);
        let first = above - usize::from(slots);
        let (start, end) = (self.slots[first], self.slots[above]);
        if let Some(kind) = node {
            let subtree =
                Subtree { kind, first: start.token, end: end.token, descendants: end.node - start.node };
            self.nodes.insert(end.node as usize, subtree);
            self.slots[above..].iter_mut().for_each(|slot| slot.node += 1);
        }
        self.slots.splice(first..above, [start]);
    }
}

fn find_nodes(
    machine: &mut Machine,
    rule: Nonterminal,
    leaves: Vec<Leaf>,
    mut shifted: Vec<Shifted>,
) -> Parts {
    let tables: &Tables = machine.tables;
    let mut finder = NodeFinder {
        slots: Vec::with_capacity(64),
        nodes: Vec::with_capacity(2 * shifted.len()),
        softened: Vec::new(),
    };
    let mut thread = machine.start(rule);
    let is_complete = machine.advance_guessing(&mut thread, &mut Kinds(&shifted), usize::MAX, &mut finder)
        == Halt::Accepted;
    for (position, terminal) in finder.softened {
        shifted[position].kind = terminal;
    }
    // The end of input is not a leaf. If the parse gave up, what is left counts as skipped.
    shifted.truncate(thread.position.min(shifted.len() - 1));
    let mut nodes = finder.nodes;
    let own_node = nodes.pop_if(|_| is_complete && !tables.rule(rule).inline);
    // The kinds of the rules follow that of errors, in order.
    let root = own_node.map_or(NodeId(rule.0 + 1), |node| node.kind);
    Parts { root, nodes, shifted, leaves, first_trivia: Terminal(tables.width), is_complete }
}
