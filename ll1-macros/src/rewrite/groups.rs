//! Says which groups of productions are factored. One whose factoring would do harm stays as it was written, so that
//! lookahead or guards can settle it, or else its own clash is reported.

use std::ops::Range;

use super::factor::{Factoring, Failure};
use super::regroup::regroup;
use super::written::{Written, begin_alike, overlapping};
use super::{Cycle, Effective};
use crate::bnf::{Bnf, Firsts, Nonterminal, NonterminalId, Production, TokenSet};
use crate::report::Place;
use crate::resolve::Grammar;
use crate::sorted::{SortedMap, sort_by};

/// The nonterminals to factor, each with the attributes that ask for it.
pub type Requests = SortedMap<NonterminalId, Vec<Place>>;

/// Productions of one nonterminal that begin alike. No other group of it begins with any of their tokens.
#[derive(Clone, PartialEq, Eq)]
pub struct Group {
    pub nonterminal: NonterminalId,
    pub tokens: TokenSet,
}

#[derive(Clone)]
pub struct Factored {
    pub group: Group,
    pub helpers: Range<NonterminalId>,
    /// Whether it has shared something, and left no productions that begin alike.
    pub is_finished: bool,
    /// Whether it has parted the ways of an item with actions, whose types Rust infers from each other.
    pub may_lose_type: bool,
    /// Whether lookahead or guards might settle the group as it was written.
    pub has_other_means: bool,
    pub is_asked_by_header_alone: bool,
}

/// The groups that stay as they were written.
#[derive(Default)]
pub struct Spared(Vec<(Group, Failure)>);

impl Group {
    pub fn has(&self, nonterminal: NonterminalId, tokens: &TokenSet) -> bool {
        self.nonterminal == nonterminal && self.tokens.overlaps(tokens)
    }
}

impl Spared {
    pub fn add(&mut self, group: Group) {
        self.0.push((group, Failure::Worse));
    }

    pub(super) fn add_tangled(&mut self, group: Group) {
        self.0.push((group, Failure::Tangled));
    }

    fn endless(&self) -> Vec<NonterminalId> {
        self.0
            .iter()
            .filter(|(_, failure)| *failure == Failure::Endless)
            .map(|(group, _)| group.nonterminal)
            .collect()
    }

    pub fn remove(&mut self, group: &Group) {
        self.0.retain(|(own, _)| own != group);
    }

    /// Whether factoring was given up at these tokens, because it would not end or would multiply the code.
    pub fn is_endless(&self, nonterminal: NonterminalId, tokens: &TokenSet) -> bool {
        self.0.iter().any(|(group, failure)| *failure != Failure::Worse && group.has(nonterminal, tokens))
    }
}

pub(super) fn requests(grammar: &Grammar, bnf: &Bnf) -> Requests {
    let mut requests = Requests::default();
    for (id, nonterminal) in bnf.nonterminals.entries() {
        if let Some(place) =
            grammar.rules[nonterminal.rule].attributes.left_factor.or(grammar.attributes.left_factor)
        {
            requests.entry(id, vec![place]);
        }
    }
    requests
}

/// `None` if nothing is to be factored.
pub(super) fn prepare<'a>(
    grammar: &'a Grammar,
    (bnf, firsts): (&Bnf, &'a Firsts),
    requests: Requests,
    cycles: &[Cycle],
) -> Option<Work<'a>> {
    let mut wanted = requests.into_vec();
    wanted.retain(|&(id, _)| {
        !bnf.nonterminals[id].backtracks
            && begin_alike(firsts, &bnf.nonterminals[id])
            && cycles.iter().all(|cycle| !cycle.members.contains(&id))
    });
    let written = (!wanted.is_empty()).then(|| Written::new(grammar, bnf.clone(), firsts, cycles))?;
    // Callees go first, so that their failures are known.
    sort_by(&mut wanted, |a, b| {
        written.rank[a.0].unwrap_or(usize::MAX) < written.rank[b.0].unwrap_or(usize::MAX)
    });
    Some(Work { written, wanted })
}

pub(super) struct Work<'a> {
    written: Written<'a>,
    wanted: Vec<(NonterminalId, Vec<Place>)>,
}

#[derive(Default)]
pub(super) struct Done {
    pub(super) bnf: Bnf,
    pub(super) factored: Vec<Factored>,
    pub(super) effective: Effective,
}

impl Work<'_> {
    /// Adds to `spared` the groups that it gives up.
    pub(super) fn run(&self, spared: &mut Spared) -> Done {
        let mut done = Done { bnf: self.written.bnf.clone(), ..Done::default() };
        for (id, places) in &self.wanted {
            done.effective.extend(places.iter().map(|place| place.order));
            self.nonterminal(*id, places, spared, &mut done);
        }
        done
    }

    fn nonterminal(&self, id: NonterminalId, places: &[Place], spared: &mut Spared, done: &mut Done) {
        let Written { grammar, firsts, .. } = self.written;
        let (original, first_helper) = (&self.written.bnf.nonterminals[id], done.bnf.nonterminals.next_id());
        let mut factoring = Factoring::new(&self.written, spared.endless(), first_helper);
        let mut root = Nonterminal { productions: Vec::new(), ..original.clone() };
        let (mut factored, mut greedy, mut has_shared) = (Vec::new(), Vec::new(), false);
        for indices in overlapping(firsts, &original.productions) {
            let members: Vec<Production> =
                indices.iter().map(|&index| original.productions[index].clone()).collect();
            let mut group = Group { nonterminal: id, tokens: TokenSet::default() };
            members.iter().for_each(|member| _ = group.tokens.add_all(&firsts.of_production(member).0));
            if members.len() == 1 || spared.0.iter().any(|(own, _)| *own == group) {
                root.productions.extend(members);
                continue;
            }
            let next_helper =
                |factoring: &Factoring<'_>| NonterminalId(first_helper.0 + factoring.helpers.len());
            let start = next_helper(&factoring);
            match factoring.group(&mut root, members.clone()) {
                Ok(outcome) => {
                    has_shared |= outcome.has_shared;
                    greedy.extend(outcome.greedy);
                    factored.push(Factored {
                        group,
                        helpers: start..next_helper(&factoring),
                        is_finished: outcome.has_shared && !outcome.is_stuck,
                        may_lose_type: outcome.may_lose_type,
                        has_other_means: original.lookahead.is_some() || self.written.has_guards,
                        is_asked_by_header_alone: places.iter().all(|place| {
                            grammar.attributes.left_factor.is_some_and(|header| header.order == place.order)
                        }),
                    });
                }
                Err(failure) => {
                    spared.0.push((group, failure));
                    root.productions.extend(members);
                }
            }
        }
        if !has_shared {
            return;
        }
        done.factored.extend(factored);
        done.effective.extend(greedy.iter().map(|place| place.order));
        let nonterminals = &mut done.bnf.nonterminals;
        nonterminals[id] = root;
        let helpers: Vec<_> = factoring.helpers.into_iter().map(|helper| nonterminals.add(helper)).collect();
        for owner in helpers.into_iter().chain([id]) {
            let next = nonterminals.next_id();
            let sets = regroup(grammar, &mut nonterminals[owner], next);
            sets.into_iter().for_each(|set| _ = nonterminals.add(set));
        }
    }
}
