//! The states of a lexer's automaton that are worth writing out as code, and how that code can be nested.

use std::mem::take;

use fnv::FnvHashMap;

use super::endings::{Ending, endings};
use crate::bnf::TokenSet;
use crate::bnf::graph::{Graph, post_order, reachable, reversed};
use crate::ids::{IdVec, ids};
use crate::resolve::automaton::{Automaton, Move, StateId};
use crate::resolve::{ByteSet, Lexicon, Token};

/// The most nodes that are added for one first byte, and past which only first bytes get any.
const MAX_NODES_PER_BYTE: usize = 24;
const MAX_NODES: usize = 400;

/// The most bytes that are compared at once.
const MAX_TEXT: usize = 32;

ids! { NodeId }

/// A state, and what it does on each byte.
#[derive(Default)]
pub struct Node {
    pub endings: Vec<Ending>,
    /// The bytes that leave it where it is.
    pub run: Vec<u8>,
    /// If not empty, the bytes that must come next for anything to match. Its one edge comes after them.
    pub text: Vec<u8>,
    pub edges: Vec<Edge>,
    /// The bytes outside ASCII on which it goes on.
    pub others: Vec<u8>,
    /// The nodes that several edges lead to and whose code follows its own, in the order of that code.
    pub joins: Vec<NodeId>,
    /// The nearest node that every way to it goes through.
    dominator: Option<NodeId>,
    entrances: usize,
    rank: usize,
}

pub struct Edge {
    pub bytes: Vec<u8>,
    /// If it can lead only to tokens that are not always looked for, those tokens.
    pub only_for: Option<TokenSet>,
    state: StateId,
    /// `None` where the state was not chosen.
    target: Option<NodeId>,
}

/// How code gets along an edge.
pub enum Jump {
    /// The target's code stands right there.
    Into(NodeId),
    Forward(NodeId),
    /// To a node whose code encloses this.
    Back(NodeId),
    /// It is left to the matcher.
    None,
}

pub struct States {
    pub nodes: IdVec<NodeId, Node>,
    /// The targets of each node's edges.
    graph: Graph<NodeId>,
}

impl States {
    /// Before the first byte. No edge leads to it.
    pub const ENTRY: NodeId = NodeId(0);

    pub fn new(lexicon: &Lexicon, automaton: &Automaton) -> Self {
        let reader =
            Reader { lexicon, automaton, has_conditions: lexicon.tokens.iter().any(Token::is_conditional) };
        let mut nodes: IdVec<NodeId, Node> = IdVec::default();
        nodes.add(reader.edges(Automaton::START, false));
        let mut ids: FnvHashMap<StateId, NodeId> = FnvHashMap::default();
        for first in 0..nodes[Self::ENTRY].edges.len() {
            let limit = (nodes.len() + MAX_NODES_PER_BYTE).min(MAX_NODES).max(nodes.len() + 1);
            // Breadth first, so that it is the far states that are left out.
            let (mut queue, mut next) = (vec![(Self::ENTRY, first)], 0);
            while let Some(&(from, edge)) = queue.get(next) {
                let state = nodes[from].edges[edge].state;
                if !ids.contains_key(&state) && nodes.len() < limit {
                    let id = nodes.add(reader.node(state));
                    ids.insert(state, id);
                    (0..nodes[id].edges.len()).for_each(|edge| queue.push((id, edge)));
                }
                nodes[from].edges[edge].target = ids.get(&state).copied();
                next += 1;
            }
        }
        forget_dead_ends(&mut nodes);
        let mut states = Self { graph: graph_of(&nodes), nodes };
        states.nest();
        states
    }

    pub fn jump(&self, from: NodeId, edge: &Edge) -> Jump {
        match edge.target {
            Some(to) if self.nodes[to].rank > self.nodes[from].rank => match self.nodes[to].entrances {
                1 => Jump::Into(to),
                _ => Jump::Forward(to),
            },
            Some(to) if self.common_dominator(from, to) == to => Jump::Back(to),
            _ => Jump::None,
        }
    }

    /// The tokens that can be given after an edge.
    pub fn tokens(&self, edge: &Edge) -> TokenSet {
        post_order(&self.graph, edge.target)
            .into_iter()
            .flat_map(|id| &self.nodes[id].endings)
            .map(|it| it.token)
            .collect()
    }

    /// Ranks the nodes so that only edges that close a cycle lead back, and finds their dominators.
    fn nest(&mut self) {
        let mut order = post_order(&self.graph, [Self::ENTRY]);
        order.reverse();
        for (rank, &id) in order.iter().enumerate() {
            self.nodes[id].rank = rank;
        }
        for from in order {
            if let Node { entrances: 2.., dominator: Some(dominator), .. } = self.nodes[from] {
                self.nodes[dominator].joins.push(from);
            }
            for &to in &self.graph[from] {
                if self.nodes[to].rank <= self.nodes[from].rank {
                    continue;
                }
                let dominator = self.common_dominator(from, self.nodes[to].dominator.unwrap_or(from));
                self.nodes[to].dominator = Some(dominator);
                self.nodes[to].entrances += 1;
            }
        }
    }

    fn common_dominator(&self, mut a: NodeId, mut b: NodeId) -> NodeId {
        while a != b {
            let later = if self.nodes[a].rank > self.nodes[b].rank { &mut a } else { &mut b };
            *later = self.nodes[*later].dominator.unwrap_or(Self::ENTRY);
        }
        a
    }
}

fn graph_of(nodes: &IdVec<NodeId, Node>) -> Graph<NodeId> {
    nodes.iter().map(|node| node.edges.iter().filter_map(|edge| edge.target).collect()).collect()
}

/// Cuts the edges after which only the matcher could give a token.
fn forget_dead_ends(nodes: &mut IdVec<NodeId, Node>) {
    let ends = nodes.ids().filter(|&id| !nodes[id].endings.is_empty());
    let can_end = reachable(&reversed(&graph_of(nodes)), ends);
    for edge in nodes.iter_mut().flat_map(|node| &mut node.edges) {
        edge.target.take_if(|to| !can_end[*to]);
    }
}

struct Reader<'a> {
    lexicon: &'a Lexicon,
    automaton: &'a Automaton,
    has_conditions: bool,
}

impl Reader<'_> {
    fn node(&self, state: StateId) -> Node {
        let only_way = |node: &Node| match &node.edges[..] {
            [edge] if edge.bytes.len() == 1 && node.run.is_empty() && node.others.is_empty() => {
                Some((edge.bytes[0], edge.state)).filter(|_| node.endings.is_empty())
            }
            _ => None,
        };
        let mut node = self.edges(state, true);
        let mut step = only_way(&node);
        while let Some((byte, next)) = step.filter(|_| node.text.len() < MAX_TEXT) {
            node.text.push(byte);
            node.edges[0].state = next;
            step = only_way(&self.edges(next, true));
        }
        node
    }

    fn edges(&self, state: StateId, may_run: bool) -> Node {
        let mut node = Node { endings: endings(self.lexicon, self.automaton, state), ..Node::default() };
        let (moves, mut others) = (self.automaton.moves(state), ByteSet::default());
        for &step in moves.iter() {
            let bytes = self.automaton.first_bytes(step);
            let (mut ascii, mut rest) = (bytes.and(ByteSet::ASCII), bytes.and(ByteSet::PAST_ASCII));
            if step.to == state && may_run {
                node.run.extend(take(&mut ascii).iter());
                if self.lexicon.is_bytes {
                    node.run.extend(take(&mut rest).iter());
                } else if self.takes_all_but_ascii(step) {
                    rest = ByteSet::default();
                    node.run.extend(0x80..=u8::MAX);
                }
            }
            others = others.or(rest);
            match node.edges.iter_mut().find(|edge| edge.state == step.to) {
                _ if ascii.is_empty() => {}
                Some(edge) => edge.bytes.extend(ascii.iter()),
                None => node.edges.push(Edge {
                    bytes: ascii.iter().collect(),
                    only_for: self.only_for(step.to),
                    state: step.to,
                    target: None,
                }),
            }
        }
        node.others = others.iter().collect();
        node
    }

    fn only_for(&self, state: StateId) -> Option<TokenSet> {
        let alive = self.has_conditions.then(|| self.automaton.alive(state))?;
        alive
            .iter()
            .map(|&id| &self.lexicon.tokens[id])
            .all(Token::is_conditional)
            .then(|| alive.iter().copied().collect())
    }

    /// Whether it is the move on every character outside ASCII. Their bytes can then be passed over without decoding.
    fn takes_all_but_ascii(&self, step: Move) -> bool {
        let alphabet = &self.automaton.alphabet;
        !alphabet.is_of_bytes() && step.first <= 0x80 && step.last == alphabet.last_letter()
    }
}
