//! Tells productions apart by the tokens after the first.
//!
//! They are followed only down the tokens that more than one of them can take, so no set of all sequences is ever
//! built. This is strong LL(k). Without a bound, whatever a few tokens leave open is left to the runtime.

use ll1_format::MAX_LOOKAHEAD;

use super::choice::Choice;
use super::conflict::Shortfall;
use super::cuts::Cuts;
use super::paths::Paths;
use super::readings::{Opening, Outlook, Reading};
use super::sequel::Sequel;
use crate::bnf::{Bnf, NonterminalId, TokenSet};
use crate::resolve::{Lexicon, TerminalId};
use crate::sorted::{SortedMap, sort_by};
use crate::syntax::Sight;

/// The paths and arms that one token of a choice may need, before it counts as undecided.
const MAX_WORK: usize = 200_000;

/// Without a bound, a choice looks at one more token only while that takes less than this, for one first token
/// and for all of them. It changes only the speed of the parser.
const WORK_FOR_A_TOKEN: usize = 4_000;
const WORK_FOR_A_CHOICE: usize = 12_000;

/// The productions that a token predicts.
pub(super) struct Rivals {
    pub(super) nonterminal: NonterminalId,
    pub(super) token: TerminalId,
    /// The one that wins a tie first. Each with the token that it takes, which for a soft keyword may be its name.
    pub(super) productions: Vec<(usize, TerminalId)>,
}

pub(super) struct Separated {
    pub(super) choice: Choice,
    /// Whether some input might fit two of them.
    pub(super) may_tie: bool,
}

pub(super) struct Undecided {
    pub(super) productions: [usize; 2],
    pub(super) sequence: Vec<TerminalId>,
    pub(super) shortfall: Shortfall,
}

/// The readings that are still possible, by how they have taken soft keywords.
type Field = Vec<Reading>;

pub(super) struct Lookahead<'a> {
    lexicon: &'a Lexicon,
    bnf: &'a Bnf,
    pub(super) paths: Paths<'a>,
    /// That of the nonterminal which was decided last.
    work: (Option<NonterminalId>, usize),
    /// The soft keywords that only callers have, where a name would do too.
    pub(super) doubtful_keywords: TokenSet,
}

/// One search, for one token of one choice.
struct Search<'s, 'a> {
    lookahead: &'s mut Lookahead<'a>,
    rivals: &'s Rivals,
    limit: usize,
    is_unbounded: bool,
    sequence: Vec<TerminalId>,
    work: usize,
    max_work: usize,
    /// Whether anything is left to the runtime.
    looks_far: bool,
    /// A soft keyword that has won over a reading which took it as a name and could still go on.
    overruling: Option<TerminalId>,
}

impl<'a> Lookahead<'a> {
    pub(super) fn new(lexicon: &'a Lexicon, bnf: &'a Bnf, paths: Paths<'a>) -> Self {
        Self { lexicon, bnf, paths, work: (None, 0), doubtful_keywords: TokenSet::default() }
    }

    pub(super) fn separate(&mut self, rivals: &Rivals, sight: Sight) -> Result<Separated, Undecided> {
        let Some((field, has_avoided)) = self.first_field(rivals, sight == Sight::Unbounded) else {
            let productions = [0, 1].map(|index| rivals.productions[index].0);
            return Err(Undecided { productions, sequence: Vec::new(), shortfall: Shortfall::LeftRecursion });
        };
        if field.is_empty() {
            return Ok(Separated { choice: Choice::Take(rivals.productions[0].0), may_tie: false });
        }
        if let Sight::Tokens(limit) = sight {
            let choice = Search::new(self, rivals, limit, None).choose(&field)?;
            return Ok(Separated { choice, may_tie: false });
        }
        let mut spent = if self.work.0 == Some(rivals.nonterminal) { self.work.1 } else { 0 };
        let mut best = None;
        for limit in 2..=MAX_LOOKAHEAD {
            let left = WORK_FOR_A_TOKEN.min(WORK_FOR_A_CHOICE.saturating_sub(spent));
            let mut search =
                Search::new(self, rivals, limit, Some(if best.is_none() { usize::MAX } else { left }));
            let (choice, looks_far) = (search.choose(&field), search.looks_far);
            spent += search.work;
            match choice {
                Ok(choice) => best = Some(Separated { choice, may_tie: looks_far || has_avoided }),
                Err(Undecided { shortfall: Shortfall::Work, .. }) => break,
                Err(undecided) => return Err(undecided),
            }
            if !looks_far {
                break;
            }
        }
        self.work = (Some(rivals.nonterminal), spent);
        Ok(best.expect("the first search has no bound on its work"))
    }

    /// A soft keyword that settles the choice only by being preferred to its name.
    pub(super) fn overruling(&mut self, rivals: &Rivals, sight: Sight) -> Option<TerminalId> {
        let Sight::Tokens(limit) = sight else { return None };
        let (field, _) = self.first_field(rivals, false).filter(|(field, _)| !field.is_empty())?;
        let mut search = Search::new(self, rivals, limit, None);
        search.choose(&field).ok().and(search.overruling)
    }

    /// Whether the only way to take the token after the empty production is by a later call of the same nonterminal.
    /// Going on here then loses nothing, since what lay between the two calls can be left empty afterwards.
    pub(super) fn only_puts_off(&mut self, id: NonterminalId, pair: [usize; 2], token: TerminalId) -> bool {
        let rivals = Rivals { nonterminal: id, token, productions: pair.map(|index| (index, token)).into() };
        let field = self.first_field(&rivals, true);
        field.is_some_and(|(field, _)| field.iter().all(|reading| reading.production != pair[1]))
    }

    /// The readings after the first token, and whether any that only puts it off was left out.
    fn first_field(&mut self, rivals: &Rivals, leaves_out: bool) -> Option<(Field, bool)> {
        let id = rivals.nonterminal;
        let productions = &self.bnf.nonterminals[id].productions;
        let tightest = rivals.productions.iter().filter_map(|&(index, _)| productions[index].level()).max();
        let firsts = self.paths.firsts;
        let begins = |&(index, token): &(usize, TerminalId)| {
            firsts.of_production(&productions[index]).0.contains(token)
        };
        let last_taker = rivals.productions.iter().rfind(|rival| begins(rival)).map(|&(index, _)| index);
        let (mut field, mut has_avoided) = (Field::new(), false);
        for rival @ &(production, token) in &rivals.productions {
            // One that could take the token wins a tie with a later one, even where it matches nothing.
            let is_outranked = Some(production) == last_taker || !begins(rival);
            let opening = Opening { tightest, avoided: (leaves_out && is_outranked).then_some(id) };
            let start = Reading::start(&mut self.paths, id, production);
            let mut reading = start.next(token != rivals.token);
            has_avoided |= reading.take(&mut self.paths, &start, token, opening)?;
            field.extend((reading.width() > 0).then_some(reading));
        }
        Some((thinned(field), has_avoided))
    }

    /// What can come after a nonterminal anywhere.
    fn follow(&mut self, id: NonterminalId) -> TokenSet {
        self.paths.exits(id, None).tokens.clone()
    }
}

impl<'s, 'a> Search<'s, 'a> {
    /// `allowance` is the work that it may do, if the choice has no bound.
    fn new(
        lookahead: &'s mut Lookahead<'a>,
        rivals: &'s Rivals,
        limit: usize,
        allowance: Option<usize>,
    ) -> Self {
        let (is_unbounded, max_work) = (allowance.is_some(), allowance.unwrap_or(MAX_WORK));
        let sequence = vec![rivals.token];
        Self {
            lookahead,
            rivals,
            limit,
            is_unbounded,
            sequence,
            work: 0,
            max_work,
            looks_far: false,
            overruling: None,
        }
    }

    fn choose(&mut self, field: &Field) -> Result<Choice, Undecided> {
        if let Some(only) = only_production(field) {
            return Ok(Choice::Take(only));
        }
        let chosen = if self.is_at_its_end() {
            Err(self.undecided(field, Shortfall::Tokens))
        } else if self.work > self.max_work {
            Err(self.undecided(field, Shortfall::Work))
        } else {
            self.peek(field)
        };
        match (chosen, only_production(preferred(field))) {
            (Err(Undecided { shortfall: Shortfall::Tokens, .. }), _) if self.is_unbounded => {
                Ok(self.far(field))
            }
            // Nothing in sight rules the keyword out.
            (Err(_), Some(keyword)) if !self.is_unbounded => {
                // The readings part at the highest bit in which they differ.
                let loser = field.iter().find(|reading| reading.production != keyword);
                let back = loser.and_then(|loser| (loser.softened ^ field[0].softened).checked_ilog2());
                self.overruling =
                    back.and_then(|back| self.sequence.iter().rev().nth(back as usize).copied());
                Ok(Choice::Take(keyword))
            }
            (chosen, _) => chosen,
        }
    }

    fn is_at_its_end(&self) -> bool {
        self.sequence.len() == self.limit || self.sequence.last() == Some(&TerminalId::END)
    }

    fn far(&mut self, field: &Field) -> Choice {
        self.looks_far = true;
        let mut productions = Vec::new();
        for &(production, _) in &self.rivals.productions {
            if !productions.contains(&production)
                && field.iter().any(|reading| reading.production == production)
            {
                productions.push(production);
            }
        }
        Choice::Far(productions, self.lookahead.follow(self.rivals.nonterminal))
    }

    fn peek(&mut self, field: &Field) -> Result<Choice, Undecided> {
        let lexicon = self.lookahead.lexicon;
        let outlooks: Vec<Outlook> =
            field.iter().map(|reading| reading.outlook(&mut self.lookahead.paths)).collect();
        let mut all = Outlook::default();
        outlooks.iter().for_each(|outlook| all.add(outlook));
        // On any other token the input is wrong, unless a production has already matched whole.
        let whole = preferred(field).iter().zip(&outlooks).find(|(_, outlook)| outlook.is_whole);
        let otherwise = whole.map_or(&field[0], |(reading, _)| reading).production;
        let mut arms = SortedMap::default();
        for token in all.all.iter() {
            self.sequence.push(token);
            let arm = self.after(field, &outlooks).and_then(|field| self.choose(&field));
            self.sequence.pop();
            let cuts = Cuts { lexicon, field, outlooks: &outlooks, all: &all, is_strict: self.is_unbounded };
            let arm = arm?;
            // With nothing to return to it is unmatched text, for which there is no arm.
            if self.is_unbounded
                && lexicon.tokens[token].attributes.pop.is_some()
                && cuts.hidden_by(&mut self.lookahead.paths, token, &Choice::Take(otherwise)).is_some()
            {
                return Ok(self.far(field));
            }
            let arm = match cuts.hidden_by(&mut self.lookahead.paths, token, &arm) {
                None => arm,
                Some(_) if self.is_unbounded => self.far(field),
                Some((productions, loser)) => {
                    let shortfall = Shortfall::Cut { winner: token, loser };
                    return Err(Undecided { productions, sequence: self.sequence.clone(), shortfall });
                }
            };
            arms.entry(token, arm);
            let has_name = lexicon.tokens[token].soft.is_some_and(|name| all.all.contains(name));
            if has_name && !all.adds(token) && !self.is_unbounded {
                self.lookahead.doubtful_keywords.insert(token);
            }
        }
        if !arms.is_empty() && arms.iter().all(|(_, arm)| matches!(arm, Choice::Far(..))) {
            return Ok(self.far(field));
        }
        let default = Choice::Take(otherwise);
        let implied = |token: TerminalId| {
            lexicon.tokens[token].soft.and_then(|name| arms.get(name)).unwrap_or(&default)
        };
        let arms: Vec<_> = arms.iter().filter(|(token, arm)| arm != implied(*token)).cloned().collect();
        Ok(if arms.is_empty() {
            default
        } else {
            Choice::Peek { sequel: self.sequel(&all), arms, otherwise }
        })
    }

    /// The field after the last token of the sequence. It has paths only if they will be followed.
    fn after(&mut self, field: &Field, outlooks: &[Outlook]) -> Result<Field, Undecided> {
        let token = self.sequence[self.sequence.len() - 1];
        let name = self.lookahead.lexicon.tokens[token].soft;
        let mut takers = Vec::new();
        for (reading, outlook) in field.iter().zip(outlooks) {
            for taken in
                [Some(token), name].into_iter().flatten().filter(|&taken| outlook.all.contains(taken))
            {
                takers.push((reading, taken));
            }
        }
        self.work += 1;
        let goes_on = !self.is_at_its_end()
            && takers.iter().any(|(reading, _)| reading.production != takers[0].0.production);
        let mut later = Field::new();
        for (reading, taken) in takers {
            let mut next = reading.next(taken != token);
            if goes_on && next.take(&mut self.lookahead.paths, reading, taken, Opening::PAST).is_none() {
                let mut undecided = self.undecided(field, Shortfall::LeftRecursion);
                undecided.sequence.pop();
                return Err(undecided);
            }
            self.work += next.width();
            later.push(next);
        }
        Ok(thinned(later))
    }

    fn sequel(&self, all: &Outlook) -> Sequel {
        let tokens = &self.lookahead.lexicon.tokens;
        let may_be_watched =
            || all.all.iter().filter(|&id| tokens[id].is_conditional() || tokens[id].soft.is_some());
        Sequel::new(may_be_watched().filter(|&id| all.adds(id)).collect(), &may_be_watched().collect())
    }

    fn undecided(&self, field: &Field, shortfall: Shortfall) -> Undecided {
        let first = field[0].production;
        let second =
            field.iter().map(|reading| reading.production).find(|&other| other != first).unwrap_or(first);
        Undecided {
            productions: [first.min(second), first.max(second)],
            sequence: self.sequence.clone(),
            shortfall,
        }
    }
}

/// In order, and without the readings that take a soft keyword as a name only to do what a better one does.
fn thinned(mut field: Field) -> Field {
    sort_by(&mut field, |a, b| a.softened < b.softened);
    let mut kept = Field::new();
    for reading in field {
        let is_outdone = |better: &Reading| better.softened < reading.softened && reading.lies_within(better);
        if reading.width() == 0 || !kept.iter().any(is_outdone) {
            kept.push(reading);
        }
    }
    kept
}

/// The readings that have taken soft keywords as themselves wherever any has.
fn preferred(field: &Field) -> &[Reading] {
    &field[..field.partition_point(|reading| reading.softened == field[0].softened)]
}

fn only_production(readings: &[Reading]) -> Option<usize> {
    let first = readings.first()?.production;
    readings.iter().all(|reading| reading.production == first).then_some(first)
}
