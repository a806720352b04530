//! A deterministic automaton for a set of tokens, built only as far as it is walked.
//!
//! It reads the letters of an [`Alphabet`]. Those of ASCII are the bytes themselves.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use fnv::FnvHashMap;
use regex_automata::nfa::thompson::{self, NFA, State as NfaState, Transition, WhichCaptures};
use regex_automata::util::primitives::StateID;
use regex_syntax::hir::Hir;

use super::alphabet::Alphabet;
use super::byte_set::ByteSet;
use super::ids::TerminalId;
use crate::ids::{IdVec, ids};
use crate::sorted::{SortedSet, sort};

const MAX_NFA_BYTES: usize = 2 << 20;

/// Each is some seconds of the macro's time. The number of a state has to fit in 16 bits.
const MAX_STATES: usize = 65_000;
const MAX_WORK: usize = 20_000_000;

/// A unit of work is one step of a closure, which takes about as long as to gather so many seeds.
const SEEDS_PER_WORK: usize = 8;

ids! { StateId }

/// A way for a token to match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match {
    pub token: TerminalId,
    /// The branch of its pattern, if that ends in look-ahead.
    pub looking_branch: Option<usize>,
}

impl Match {
    pub fn outright(token: TerminalId) -> Self {
        Self { token, looking_branch: None }
    }

    /// Whether it holds whatever text comes after it.
    pub fn is_sure(self) -> bool {
        self.looking_branch.is_none()
    }
}

/// Where a range of letters leads from some state.
#[derive(Clone, Copy)]
pub struct Move {
    pub first: u8,
    pub last: u8,
    pub to: StateId,
}

pub struct Automaton {
    pub alphabet: Alphabet,
    nfa: NFA,
    /// By priority, as the NFA numbers its patterns.
    matches: Vec<Match>,
    /// The token of each state of the NFA.
    owners: OnceCell<Vec<TerminalId>>,
    built: RefCell<Built>,
    work: Cell<usize>,
}

#[derive(Default)]
struct Built {
    states: IdVec<StateId, State>,
    /// By members, and by any other states of the NFA that lead to those for free.
    ids: FnvHashMap<Rc<[u32]>, StateId>,
}

struct State {
    members: Rc<[StateID]>,
    accepted: Rc<[Match]>,
    alive: Option<Rc<[TerminalId]>>,
    moves: Option<Rc<[Move]>>,
}

impl Automaton {
    pub const START: StateId = StateId(0);
    /// The last letter of ASCII.
    pub const ASCII: u8 = 0x7F;

    /// `matches` are in order of priority, each with its pattern. `None` if those are too large.
    pub fn new(matches: Vec<(Match, Hir)>, is_bytes: bool) -> Option<Self> {
        let (matches, mut patterns): (Vec<_>, Vec<_>) = matches.into_iter().unzip();
        let alphabet = if is_bytes { None } else { Alphabet::of(patterns.iter()) };
        if let Some(alphabet) = &alphabet {
            patterns.iter_mut().for_each(|pattern| *pattern = alphabet.translate(pattern));
        }
        let config = thompson::Config::new()
            .utf8(false)
            .which_captures(WhichCaptures::None)
            .nfa_size_limit(Some(MAX_NFA_BYTES));
        let nfa = thompson::Compiler::new().configure(config).build_many_from_hir(&patterns).ok()?;
        let (owners, built, work) = Default::default();
        let automaton = Self { alphabet: alphabet.unwrap_or_default(), nfa, matches, owners, built, work };
        automaton.intern(vec![automaton.nfa.start_anchored().as_u32()]);
        Some(automaton)
    }

    /// For a pattern that is no token.
    pub fn of_one(pattern: &Hir, is_bytes: bool) -> Option<Self> {
        Self::new(vec![(Match::outright(TerminalId::END), pattern.clone())], is_bytes)
    }

    /// Builds every state, unless that takes too many of them or too much work.
    pub fn is_small(&self) -> bool {
        self.states().all(|state| state.0 < MAX_STATES && self.work.get() <= MAX_WORK)
    }

    /// All of them, each built when it is come to.
    pub fn states(&self) -> impl Iterator<Item = StateId> {
        let states = (0..).map(StateId).take_while(|state| state.0 < self.built.borrow().states.len());
        states.inspect(|&state| drop(self.moves(state)))
    }

    /// What matches the text so far, the best first.
    pub fn accepted(&self, state: StateId) -> Rc<[Match]> {
        self.built.borrow().states[state].accepted.clone()
    }

    pub fn winner(&self, state: StateId) -> Option<TerminalId> {
        self.built.borrow().states[state].accepted.first().map(|best| best.token)
    }

    /// The tokens that match the text so far, or may match more of it.
    pub fn alive(&self, state: StateId) -> Rc<[TerminalId]> {
        let owners = self.owners.get_or_init(|| self.find_owners());
        let State { members, alive, .. } = &mut self.built.borrow_mut().states[state];
        let find = || {
            let mut tokens = SortedSet::default();
            tokens.extend(members.iter().map(|member| owners[member.as_usize()]));
            tokens.into_vec().into()
        };
        alive.get_or_insert_with(find).clone()
    }

    /// The bytes that can begin the text of a move.
    pub fn first_bytes(&self, Move { first, last, .. }: Move) -> ByteSet {
        self.alphabet.first_bytes(first, last)
    }

    /// The bytes that can begin a text on which the state goes on.
    pub fn onward_bytes(&self, state: StateId) -> ByteSet {
        self.moves(state).iter().fold(ByteSet::default(), |bytes, &step| bytes.or(self.first_bytes(step)))
    }

    /// Whether no letter leads on from the state.
    pub fn is_final(&self, state: StateId) -> bool {
        let state = &self.built.borrow().states[state];
        state.members.len() == state.accepted.len()
    }

    /// In the order of their letters.
    pub fn moves(&self, state: StateId) -> Rc<[Move]> {
        if let Some(known) = &self.built.borrow().states[state].moves {
            return known.clone();
        }
        let members = self.built.borrow().states[state].members.clone();
        let moves: Rc<[Move]> = self.find_moves(&members).into();
        self.built.borrow_mut().states[state].moves = Some(moves.clone());
        moves
    }

    pub fn next(&self, state: StateId, letter: u8) -> Option<StateId> {
        let moves = self.moves(state);
        let mut rest = &moves[..];
        while let [step, others @ ..] = rest {
            if letter <= step.last {
                return (step.first <= letter).then_some(step.to);
            }
            rest = others;
        }
        None
    }

    pub fn walk(&self, state: StateId, text: &[u8]) -> Option<StateId> {
        self.alphabet.spell(text).into_iter().try_fold(state, |state, letter| self.next(state, letter))
    }

    /// The states that can be reached by letters up to `last_letter`, nearest first, each with a text
    /// that leads to it.
    pub fn reachable(&self, from: StateId, last_letter: u8) -> impl Iterator<Item = (StateId, Vec<u8>)> {
        let mut is_seen = vec![false; from.0];
        is_seen.push(true);
        let mut queue = VecDeque::from([(from, Vec::new())]);
        std::iter::from_fn(move || {
            let (state, text) = queue.pop_front()?;
            for &Move { first, to, .. } in self.moves(state).iter() {
                if is_seen.len() <= to.0 {
                    is_seen.resize(2 * to.0 + 1, false);
                }
                if first <= last_letter && !is_seen[to.0] {
                    is_seen[to.0] = true;
                    queue.push_back((to, [&text[..], &self.alphabet.example(first)].concat()));
                }
            }
            Some((state, text))
        })
    }

    /// The states that a text leads to, in each mix of cases if those are ignored.
    pub fn states_after(&self, text: &str, ignore_case: bool) -> Vec<StateId> {
        let mut states = vec![Self::START];
        for letter in self.alphabet.spell(text.as_bytes()) {
            let mut reached = SortedSet::default();
            for state in states {
                reached.extend(self.next(state, letter));
                if ignore_case && letter.is_ascii_alphabetic() {
                    reached.extend(self.next(state, letter ^ (b'a' ^ b'A')));
                }
            }
            states = reached.into_vec();
        }
        states
    }

    fn transitions(&self, id: StateID) -> &[Transition] {
        match self.nfa.state(id) {
            NfaState::ByteRange { trans } => std::slice::from_ref(trans),
            NfaState::Sparse(sparse) => &sparse.transitions,
            NfaState::Dense(_) => unreachable!("the compiler of patterns makes no dense states"),
            _ => &[],
        }
    }

    fn find_moves(&self, members: &[StateID]) -> Vec<Move> {
        let mut transitions = Vec::new();
        members.iter().for_each(|&member| transitions.extend_from_slice(self.transitions(member)));
        let mut borders = SortedSet::default();
        for transition in &transitions {
            borders.insert(u16::from(transition.start));
            borders.insert(u16::from(transition.end) + 1);
        }
        // From each border to the next.
        let mut targets = vec![Vec::new(); borders.len()];
        for &Transition { start, end, next } in &transitions {
            let mut index = borders.partition_point(|&border| border < u16::from(start));
            while borders[index] <= u16::from(end) {
                targets[index].push(next.as_u32());
                index += 1;
            }
        }
        let mut moves: Vec<Move> = Vec::new();
        for (index, targets) in targets.into_iter().enumerate().filter(|(_, targets)| !targets.is_empty()) {
            let (first, last, to) =
                (borders[index] as u8, (borders[index + 1] - 1) as u8, self.intern(targets));
            match moves.last_mut() {
                Some(before) if before.to == to && before.last + 1 == first => before.last = last,
                _ => moves.push(Move { first, last, to }),
            }
        }
        moves
    }

    fn find_owners(&self) -> Vec<TerminalId> {
        let mut owners = vec![None; self.nfa.states().len()];
        for (pattern, found) in self.nfa.patterns().zip(&self.matches) {
            let mut pending: Vec<StateID> = self.nfa.start_pattern(pattern).into_iter().collect();
            while let Some(id) = pending.pop() {
                match self.nfa.state(id) {
                    _ if owners[id.as_usize()].replace(found.token).is_some() => {}
                    NfaState::Union { alternates } => pending.extend(alternates),
                    NfaState::BinaryUnion { alt1, alt2 } => pending.extend([alt1, alt2]),
                    NfaState::Capture { next, .. } | NfaState::Look { next, .. } => pending.push(*next),
                    _ => pending.extend(self.transitions(id).iter().map(|it| it.next)),
                }
            }
        }
        owners.into_iter().map(|owner| owner.unwrap_or(TerminalId::END)).collect()
    }

    /// The states that read a letter or match, among those that `seeds` lead to for free.
    fn closure(&self, seeds: &[u32]) -> Vec<u32> {
        let (mut pending, mut forks, mut members) = (seeds.to_vec(), SortedSet::default(), Vec::new());
        while let Some(id) = pending.pop() {
            self.work.update(|work| work + 1);
            match self.nfa.state(StateID::new_unchecked(id as usize)) {
                NfaState::Union { alternates } if forks.insert(id) => {
                    pending.extend(alternates.iter().map(StateID::as_u32))
                }
                NfaState::BinaryUnion { alt1, alt2 } if forks.insert(id) => {
                    pending.extend([alt1.as_u32(), alt2.as_u32()])
                }
                NfaState::Capture { next, .. } | NfaState::Look { next, .. } => pending.push(next.as_u32()),
                NfaState::Union { .. } | NfaState::BinaryUnion { .. } | NfaState::Fail => {}
                _ => members.push(id),
            }
        }
        sort(&mut members);
        members.dedup();
        members
    }

    /// The state that has all that `seeds` lead to for free.
    fn intern(&self, seeds: Vec<u32>) -> StateId {
        self.work.update(|work| work + 1 + seeds.len() / SEEDS_PER_WORK);
        let Built { states, ids } = &mut *self.built.borrow_mut();
        if let Some(&id) = ids.get(&seeds[..]) {
            return id;
        }
        let id = *ids.entry(self.closure(&seeds).into()).or_insert_with_key(|members| {
            let members: Rc<[StateID]> =
                members.iter().map(|&id| StateID::new_unchecked(id as usize)).collect();
            let pattern = |&member: &StateID| match self.nfa.state(member) {
                NfaState::Match { pattern_id } => Some(pattern_id.as_usize()),
                _ => None,
            };
            let mut patterns: Vec<usize> = members.iter().filter_map(pattern).collect();
            sort(&mut patterns);
            let accepted = patterns.into_iter().map(|pattern| self.matches[pattern]).collect();
            states.add(State { members, accepted, alive: None, moves: None })
        });
        ids.insert(seeds.into(), id);
        id
    }
}
