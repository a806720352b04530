//! Tells productions apart by the tokens after the first.
//!
//! The productions are followed side by side, only down the tokens that more than one of them can take,
//! so no set of all sequences is ever built. Past the end of the deciding nonterminal, any of its callers
//! may go on: this is strong LL(k).

use std::collections::HashSet;

use super::choice::Choice;
use super::conflict::Shortfall;
use super::sequel::Sequel;
use super::{cuts, levels};
use crate::bnf::{Bnf, Follows, Level, NonterminalId, Site, StepKind, TokenSet};
use crate::ids::IdVec;
use crate::resolve::{Lexicon, Overlap, TerminalId};
use crate::sorted::SortedMap;

/// The places that one decision may visit before it counts as undecided.
const MAX_WORK: usize = 200_000;

pub(super) struct Undecided {
    pub(super) productions: [usize; 2],
    pub(super) sequence: Vec<TerminalId>,
    pub(super) shortfall: Shortfall,
}

/// The next step, over the steps to return to. Empty once the input has ended.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Path {
    stack: Vec<Site>,
    reach: Reach,
    /// Whether it has just stopped a `rule::level`, which takes all that it can where it ends an operator.
    has_stopped_level: bool,
}

/// How a path has come to its token.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Reach {
    /// Within the deciding nonterminal.
    Inside,
    /// By leaving it since the token before. The context of a call tells whether this can happen there.
    JustLeft,
    /// Further on in a caller, which may not be the real one.
    Guessed,
}

/// The paths of each production that is still possible.
type Field = SortedMap<usize, Vec<Path>>;

/// Where a field goes with one more token.
struct Advance {
    next: SortedMap<TerminalId, Field>,
    /// The first production that can end before that token.
    finished: Option<usize>,
}

impl Advance {
    /// Whether a token is taken in such a way, by any production or by the one that is given.
    fn takes(&self, token: TerminalId, only: Option<usize>, reach: Reach) -> bool {
        let mut productions = self.next.get(token).into_iter().flat_map(|field| field.iter());
        productions.any(|(production, paths)| {
            only.is_none_or(|only| only == *production) && paths.iter().any(|path| path.reach == reach)
        })
    }

    /// Whether a token is looked for whatever the context.
    fn adds(&self, token: TerminalId) -> bool {
        self.takes(token, None, Reach::Inside) || self.takes(token, None, Reach::Guessed)
    }
}

pub(super) struct Lookahead<'a> {
    lexicon: &'a Lexicon,
    bnf: &'a Bnf,
    follows: &'a Follows,
    entries: &'a [NonterminalId],
    soft_keywords: Vec<(TerminalId, TerminalId)>,
    /// Their left recursion is still there, so a search in them would not end.
    recursive: &'a [NonterminalId],
    /// Filled when first needed.
    callers: IdVec<NonterminalId, Vec<Site>>,
    work: usize,
    /// The soft keywords that only callers have, where a name would do too.
    pub(super) doubtful_keywords: TokenSet,
}

impl<'a> Lookahead<'a> {
    pub(super) fn new(
        lexicon: &'a Lexicon,
        bnf: &'a Bnf,
        follows: &'a Follows,
        entries: &'a [NonterminalId],
        recursive: &'a [NonterminalId],
    ) -> Self {
        let (soft_keywords, (callers, work, doubtful_keywords)) =
            (lexicon.soft_keywords(), Default::default());
        Self { lexicon, bnf, follows, entries, soft_keywords, recursive, callers, work, doubtful_keywords }
    }

    /// Chooses among productions that `token` predicts, by at most `limit` tokens.
    pub(super) fn separate(
        &mut self,
        id: NonterminalId,
        productions: &[usize],
        token: TerminalId,
        limit: usize,
    ) -> Result<Choice, Undecided> {
        self.find_callers();
        self.work = 0;
        let mut field = Field::default();
        for &production in productions {
            field.entry(
                production,
                vec![Path {
                    stack: vec![Site::start(id, production)],
                    reach: Reach::Inside,
                    has_stopped_level: false,
                }],
            );
        }
        let tightest =
            productions.iter().filter_map(|&it| self.bnf.production(Site::start(id, it)).level()).max();
        let advance =
            self.advance(&field, tightest).ok_or_else(|| undecided(&field, &[], Shortfall::LeftRecursion))?;
        match advance.next.get(token) {
            Some(field) => self.choose(field, &mut vec![token], limit),
            None => Ok(Choice::Take(productions[0])),
        }
    }

    fn find_callers(&mut self) {
        if self.callers.is_empty() {
            self.callers = self.bnf.nonterminals.parallel(Vec::new());
            let Follows { is_checked, is_used, .. } = self.follows;
            for caller in self.bnf.nonterminals.ids().filter(|&caller| is_checked[caller]) {
                for (site, callee) in self
                    .bnf
                    .calls(caller)
                    .into_iter()
                    .filter(|&(_, callee)| is_used[caller] || !is_used[callee])
                {
                    self.callers[callee].push(site);
                }
            }
        }
    }

    fn choose(
        &mut self,
        field: &Field,
        sequence: &mut Vec<TerminalId>,
        limit: usize,
    ) -> Result<Choice, Undecided> {
        if let [(only, _)] = field[..] {
            return Ok(Choice::Take(only));
        }
        if sequence.len() == limit || sequence.last() == Some(&TerminalId::END) {
            return Err(undecided(field, sequence, Shortfall::Tokens));
        }
        if self.work > MAX_WORK {
            return Err(undecided(field, sequence, Shortfall::Work));
        }
        let advance =
            self.advance(field, None).ok_or_else(|| undecided(field, sequence, Shortfall::LeftRecursion))?;
        // On any other token the input is wrong, unless a production has already matched whole.
        let otherwise = advance.finished.unwrap_or(field[0].0);
        let mut arms = SortedMap::default();
        for (token, field) in advance.next.iter() {
            sequence.push(*token);
            arms.entry(*token, self.choose(field, sequence, limit)?);
            sequence.pop();
        }
        self.check_cuts(field, &advance, &arms, sequence)?;
        for &(keyword, name) in &self.soft_keywords {
            if let Some(choice) = arms.get(name).cloned() {
                if advance.takes(keyword, None, Reach::JustLeft) && !advance.adds(keyword) {
                    self.doubtful_keywords.insert(keyword);
                }
                arms.entry(keyword, choice);
            }
        }
        let mut arms = arms.into_vec();
        arms.retain(|(_, choice)| *choice != Choice::Take(otherwise));
        Ok(Choice::Peek { sequel: self.sequel(&advance), arms, otherwise })
    }

    fn sequel(&self, advance: &Advance) -> Sequel {
        let tokens = &self.lexicon.tokens;
        let may_be_watched = || {
            advance
                .next
                .iter()
                .map(|&(id, _)| id)
                .filter(|&id| tokens[id].is_conditional() || tokens[id].soft.is_some())
        };
        Sequel::new(may_be_watched().filter(|&id| advance.adds(id)).collect(), &may_be_watched().collect())
    }

    fn check_cuts(
        &mut self,
        field: &Field,
        advance: &Advance,
        arms: &SortedMap<TerminalId, Choice>,
        sequence: &[TerminalId],
    ) -> Result<(), Undecided> {
        for &(winner, ref arm) in arms.iter().filter(|&&(id, _)| self.lexicon.tokens[id].is_conditional()) {
            for &(other, _) in field.iter().filter(|&&(other, _)| *arm != Choice::Take(other)) {
                let sees_winner = advance.takes(winner, Some(other), Reach::Inside)
                    || advance.takes(winner, Some(other), Reach::JustLeft) && !advance.adds(winner);
                let mut overlaps = self.lexicon.tokens[winner].overlaps.iter().filter(|_| !sees_winner);
                if let Some(overlap) = overlaps.find(|overlap| self.hides(advance, winner, overlap, other)) {
                    let taker = arm.candidates().into_iter().find(|&taker| taker != other).unwrap_or(other);
                    let shortfall = Shortfall::Cut { winner, loser: overlap.loser };
                    let productions = [taker.min(other), taker.max(other)];
                    return Err(Undecided { productions, sequence: sequence.to_vec(), shortfall });
                }
            }
        }
        Ok(())
    }

    /// Whether `winner` can take text on which a production would have gone on with the token that it overlaps.
    fn hides(&mut self, advance: &Advance, winner: TerminalId, overlap: &Overlap, production: usize) -> bool {
        if self.lexicon.is_trivia(overlap.loser) {
            return true;
        }
        let Some(paths) = advance.next.get(overlap.loser).and_then(|field| field.get(production)) else {
            return false;
        };
        let is_guessed = advance.adds(winner) && !advance.takes(winner, None, Reach::Inside);
        if overlap.ties && !cuts::is_plain_tie(self.lexicon, winner, overlap, is_guessed) {
            return true;
        }
        let mut alone = Field::default();
        alone.entry(production, paths.clone());
        !overlap.rests.is_empty()
            && self.advance(&alone, None).is_none_or(|after| {
                cuts::can_begin(self.lexicon, overlap.rests, &after.next.iter().map(|&(id, _)| id).collect())
            })
    }

    /// `None` if it meets left recursion.
    ///
    /// In a choice among operators up to the `tightest` level, a call does not count if levels decide for it.
    fn advance(&mut self, field: &Field, tightest: Option<Level>) -> Option<Advance> {
        let mut next = SortedMap::default();
        let mut finished = None;
        for &(production, ref paths) in field.iter() {
            let mut waiting = paths.clone();
            waiting
                .iter_mut()
                .filter(|path| path.reach == Reach::JustLeft)
                .for_each(|path| path.reach = Reach::Guessed);
            let mut seen = HashSet::new();
            let mut take = |token, path| {
                let paths = next.entry(token, Field::default()).entry(production, Vec::new());
                paths.push(Path { has_stopped_level: false, ..path });
            };
            while let Some(mut path) = waiting.pop() {
                self.work += 1;
                if !seen.insert(path.clone()) {
                    continue;
                }
                if path.reach != Reach::Inside {
                    finished.get_or_insert(production);
                }
                let Some(site) = path.stack.pop() else { continue };
                let Some(step) = self.bnf.rest(site).first() else {
                    if path.stack.is_empty() {
                        finished.get_or_insert(production);
                        let reach = if path.reach == Reach::Inside { Reach::JustLeft } else { path.reach };
                        for caller in &self.callers[site.nonterminal] {
                            let has_stopped_level = match (self.bnf.step(*caller).kind, tightest) {
                                (StepKind::Operand { floor, is_named, .. }, Some(tightest))
                                    if !is_named || tightest < floor =>
                                {
                                    continue;
                                }
                                (StepKind::Operand { .. }, Some(_)) => true,
                                _ => path.has_stopped_level,
                            };
                            waiting.push(Path { stack: vec![caller.next()], reach, has_stopped_level });
                        }
                        if self.entries.contains(&site.nonterminal) {
                            take(TerminalId::END, path);
                        }
                    } else {
                        waiting.push(path);
                    }
                    continue;
                };
                let is_too_loose = matches!(step.kind, StepKind::Operator(level) if Some(level) < levels::floor(self.bnf, &path.stack));
                if is_too_loose || path.has_stopped_level && self.bnf.ends_operator(step) {
                    continue;
                }
                path.stack.push(site.next());
                match (step.kind, step.callee()) {
                    (StepKind::Token(token), _) => take(token, path),
                    (_, Some(callee)) if self.recursive.contains(&callee) => return None,
                    (_, Some(callee)) => {
                        for inner in 0..self.bnf.nonterminals[callee].productions.len() {
                            let stack = [&path.stack[..], &[Site::start(callee, inner)]].concat();
                            waiting.push(Path { stack, ..path });
                        }
                    }
                    _ => waiting.push(path),
                }
            }
        }
        Some(Advance { next, finished })
    }
}

fn undecided(field: &Field, sequence: &[TerminalId], shortfall: Shortfall) -> Undecided {
    Undecided { productions: [field[0].0, field[1].0], sequence: sequence.to_vec(), shortfall }
}
