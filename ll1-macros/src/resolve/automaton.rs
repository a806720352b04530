//! A deterministic automaton over bytes for a set of tokens, built only as far as it is walked.
//!
//! logos builds the real one. This is for asking questions: can a token ever win, and which cases
//! are simple enough to match before calling logos.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use regex_automata::nfa::thompson::{self, NFA, State as NfaState, WhichCaptures};
use regex_automata::util::primitives::StateID;
use regex_syntax::hir::Hir;

use super::ids::TerminalId;
use crate::ids::{IdVec, ids};
use crate::sorted::{SortedSet, sort};

const MAX_NFA_BYTES: usize = 2 << 20;

ids! { StateId }

pub struct Automaton {
    nfa: NFA,
    /// By priority, as the NFA numbers its patterns.
    tokens: Vec<TerminalId>,
    built: RefCell<Built>,
}

#[derive(Default)]
struct Built {
    states: IdVec<StateId, State>,
    ids: HashMap<Rc<[StateID]>, StateId>,
}

struct State {
    members: Rc<[StateID]>,
    accepted: Rc<[TerminalId]>,
    /// By class of bytes. Empty until it is first asked for.
    next: Vec<Option<Option<StateId>>>,
}

impl Automaton {
    pub const START: StateId = StateId(0);

    /// `tokens` are in order of priority, each with its pattern. `None` if those are too large.
    pub fn new(tokens: impl Iterator<Item = (TerminalId, Hir)>) -> Option<Self> {
        let (tokens, patterns): (Vec<_>, Vec<_>) = tokens.unzip();
        let config = thompson::Config::new()
            .utf8(false)
            .which_captures(WhichCaptures::None)
            .nfa_size_limit(Some(MAX_NFA_BYTES));
        let nfa = thompson::Compiler::new().configure(config).build_many_from_hir(&patterns).ok()?;
        let automaton = Self { nfa, tokens, built: RefCell::default() };
        automaton.intern(automaton.closure(vec![automaton.nfa.start_anchored()]));
        Some(automaton)
    }

    /// The tokens that match the text so far, the winner first.
    pub fn accepted(&self, state: StateId) -> Rc<[TerminalId]> {
        self.built.borrow().states[state].accepted.clone()
    }

    pub fn winner(&self, state: StateId) -> Option<TerminalId> {
        self.built.borrow().states[state].accepted.first().copied()
    }

    /// Whether no byte leads on from the state.
    pub fn is_final(&self, state: StateId) -> bool {
        let state = &self.built.borrow().states[state];
        state.members.len() == state.accepted.len()
    }

    pub fn next(&self, state: StateId, byte: u8) -> Option<StateId> {
        let class = usize::from(self.nfa.byte_classes().get(byte));
        if let Some(&Some(known)) = self.built.borrow().states[state].next.get(class) {
            return known;
        }
        let members = self.built.borrow().states[state].members.clone();
        let step = |&member: &StateID| match self.nfa.state(member) {
            NfaState::ByteRange { trans } => trans.matches_byte(byte).then_some(trans.next),
            NfaState::Sparse(sparse) => sparse.matches_byte(byte),
            NfaState::Dense(dense) => dense.matches_byte(byte),
            _ => None,
        };
        let targets: Vec<StateID> = members.iter().filter_map(step).collect();
        let next = (!targets.is_empty()).then(|| self.intern(self.closure(targets)));
        let row = &mut self.built.borrow_mut().states[state].next;
        row.resize(self.nfa.byte_classes().alphabet_len(), None);
        row[class] = Some(next);
        next
    }

    pub fn walk(&self, state: StateId, bytes: &[u8]) -> Option<StateId> {
        bytes.iter().try_fold(state, |state, &byte| self.next(state, byte))
    }

    /// The states that can be reached by bytes up to `last_byte`, nearest first, each with a text
    /// that leads to it.
    pub fn reachable(&self, from: StateId, last_byte: u8) -> impl Iterator<Item = (StateId, Vec<u8>)> {
        let classes = self.nfa.byte_classes();
        let mut bytes: Vec<u8> = (0..=last_byte).collect();
        bytes.dedup_by_key(|byte| classes.get(*byte));
        let mut seen = HashSet::from([from]);
        let mut queue = std::collections::VecDeque::from([(from, Vec::new())]);
        std::iter::from_fn(move || {
            let (state, text) = queue.pop_front()?;
            for &byte in &bytes {
                if let Some(next) = self.next(state, byte).filter(|&next| seen.insert(next)) {
                    queue.push_back((next, [&text[..], &[byte]].concat()));
                }
            }
            Some((state, text))
        })
    }

    /// The states that a text leads to, in each mix of cases if those are ignored.
    pub fn states_after(&self, text: &str, ignore_case: bool) -> Vec<StateId> {
        let mut states = vec![Self::START];
        for byte in text.bytes() {
            let cases =
                if ignore_case { [byte.to_ascii_lowercase(), byte.to_ascii_uppercase()] } else { [byte; 2] };
            let mut reached = SortedSet::default();
            for state in states {
                reached.extend(self.next(state, cases[0]));
                reached.extend(self.next(state, cases[1]));
            }
            states = reached.into_vec();
        }
        states
    }

    /// The states that read a byte or match, among those that `pending` lead to for free.
    fn closure(&self, mut pending: Vec<StateID>) -> Vec<StateID> {
        let mut forks = HashSet::new();
        let mut members = Vec::new();
        while let Some(id) = pending.pop() {
            match self.nfa.state(id) {
                NfaState::Union { alternates } if forks.insert(id) => pending.extend(alternates),
                NfaState::BinaryUnion { alt1, alt2 } if forks.insert(id) => pending.extend([alt1, alt2]),
                NfaState::Capture { next, .. } | NfaState::Look { next, .. } => pending.push(*next),
                NfaState::Union { .. } | NfaState::BinaryUnion { .. } | NfaState::Fail => {}
                _ => members.push(id),
            }
        }
        sort(&mut members);
        members.dedup();
        members
    }

    fn intern(&self, members: Vec<StateID>) -> StateId {
        let mut built = self.built.borrow_mut();
        if let Some(&id) = built.ids.get(&members[..]) {
            return id;
        }
        let pattern = |&member: &StateID| match self.nfa.state(member) {
            NfaState::Match { pattern_id } => Some(pattern_id.as_usize()),
            _ => None,
        };
        let mut patterns: Vec<usize> = members.iter().filter_map(pattern).collect();
        sort(&mut patterns);
        let accepted = patterns.into_iter().map(|pattern| self.tokens[pattern]).collect();
        let members: Rc<[StateID]> = members.into();
        let id = built.states.add(State { members: members.clone(), accepted, next: Vec::new() });
        built.ids.insert(members, id);
        id
    }
}
