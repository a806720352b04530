//! A deterministic automaton over bytes for a set of tokens, built only as far as it is walked.
//!
//! logos builds the real one. This is for asking questions: can a token ever win, and which cases
//! are simple enough to match before calling logos.

use std::cell::{OnceCell, RefCell};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use regex_automata::nfa::thompson::{self, NFA, State as NfaState, WhichCaptures};
use regex_automata::util::primitives::StateID;
use regex_syntax::hir::Hir;

use super::byte_set::ByteSet;
use super::ids::TerminalId;
use crate::ids::{IdVec, ids};
use crate::sorted::{SortedSet, sort};

const MAX_NFA_BYTES: usize = 2 << 20;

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

pub struct Automaton {
    nfa: NFA,
    /// By priority, as the NFA numbers its patterns.
    matches: Vec<Match>,
    /// The token of each state of the NFA.
    owners: OnceCell<Vec<TerminalId>>,
    built: RefCell<Built>,
}

#[derive(Default)]
struct Built {
    states: IdVec<StateId, State>,
    ids: HashMap<Rc<[StateID]>, StateId>,
}

struct State {
    members: Rc<[StateID]>,
    accepted: Rc<[Match]>,
    alive: Option<Rc<[TerminalId]>>,
    /// By class of bytes. Empty until it is first asked for.
    next: Vec<Option<Option<StateId>>>,
}

impl Automaton {
    pub const START: StateId = StateId(0);
    /// The last byte of ASCII.
    pub const ASCII: u8 = 0x7F;

    /// `matches` are in order of priority, each with its pattern. `None` if those are too large.
    pub fn new(matches: Vec<(Match, Hir)>) -> Option<Self> {
        let (matches, patterns): (Vec<_>, Vec<_>) = matches.into_iter().unzip();
        let config = thompson::Config::new()
            .utf8(false)
            .which_captures(WhichCaptures::None)
            .nfa_size_limit(Some(MAX_NFA_BYTES));
        let nfa = thompson::Compiler::new().configure(config).build_many_from_hir(&patterns).ok()?;
        let automaton = Self { nfa, matches, owners: OnceCell::new(), built: RefCell::default() };
        automaton.intern(automaton.closure(vec![automaton.nfa.start_anchored()]));
        Some(automaton)
    }

    /// For a pattern that is no token.
    pub fn of_one(pattern: &Hir) -> Option<Self> {
        Self::new(vec![(Match::outright(TerminalId::END), pattern.clone())])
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

    /// The bytes that no state tells apart, each with the first of them.
    pub fn classes(&self) -> Vec<(u8, ByteSet)> {
        let bytes: Vec<u8> = (0..=u8::MAX).collect();
        let classes =
            bytes.chunk_by(|&a, &b| self.nfa.byte_classes().get(a) == self.nfa.byte_classes().get(b));
        classes.map(|class| (class[0], class.iter().copied().collect())).collect()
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

    fn find_owners(&self) -> Vec<TerminalId> {
        let mut owners = vec![None; self.nfa.states().len()];
        for (pattern, found) in self.nfa.patterns().zip(&self.matches) {
            let mut pending: Vec<StateID> = self.nfa.start_pattern(pattern).into_iter().collect();
            while let Some(id) = pending.pop() {
                match self.nfa.state(id) {
                    _ if owners[id.as_usize()].replace(found.token).is_some() => {}
                    NfaState::ByteRange { trans } => pending.push(trans.next),
                    NfaState::Sparse(sparse) => pending.extend(sparse.transitions.iter().map(|it| it.next)),
                    NfaState::Dense(dense) => {
                        pending.extend((0..=u8::MAX).filter_map(|it| dense.matches_byte(it)))
                    }
                    NfaState::Union { alternates } => pending.extend(alternates),
                    NfaState::BinaryUnion { alt1, alt2 } => pending.extend([alt1, alt2]),
                    NfaState::Capture { next, .. } | NfaState::Look { next, .. } => pending.push(*next),
                    NfaState::Fail | NfaState::Match { .. } => {}
                }
            }
        }
        owners.into_iter().map(|owner| owner.unwrap_or(TerminalId::END)).collect()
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
        let accepted = patterns.into_iter().map(|pattern| self.matches[pattern]).collect();
        let members: Rc<[StateID]> = members.into();
        let id =
            built.states.add(State { members: members.clone(), accepted, alive: None, next: Vec::new() });
        built.ids.insert(members, id);
        id
    }
}
