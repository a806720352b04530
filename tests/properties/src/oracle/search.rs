//! An exhaustive parser over the grammar as written: every way to match from a position, and where it ends.
//!
//! It uses no FIRST or FOLLOW sets. The attributes that state a choice strike out matches; the others
//! are ignored, since they must make no difference.

use std::collections::HashMap;
use std::rc::Rc;

use super::derivation::{Derivation, Match};
use crate::grammar::plain::Plain;
use crate::grammar::{Alternative, Atom, Fixity, Grammar, Item, Suffix, Token};

/// Two derivations up to each end are enough to show an ambiguity, and keep cycles finite.
const ENOUGH_DERIVATIONS: usize = 2;

type Ends<T> = Vec<(usize, T)>;

/// How far attempts got, whether or not they matched.
#[derive(Clone, Copy, Default)]
struct Progress {
    furthest: usize,
    /// Leaves out alternatives that `#[backtrack]` gave up for a later one.
    committed: usize,
}

pub struct Outcome<'g> {
    /// Of the whole input.
    pub derivations: Vec<Derivation<'g>>,
    /// Whether some part had more derivations than were kept.
    pub is_partial: bool,
    /// The length of the longest viable prefix.
    pub viable: usize,
    /// The outermost call of a `#[backtrack]` rule that begins with the last token and has no pin.
    pub unpinned: Option<Pin>,
    /// The pins whose alternatives matched.
    pub matched: Vec<Pin>,
    /// Those whose alternatives took a token.
    pub begun: Vec<Pin>,
}

/// Guards look at `input` before position `free_from`, and go either way from there on.
#[derive(Clone, Copy, Default)]
pub struct Decisions<'a> {
    pub input: &'a [Token],
    pub free_from: usize,
    pub pins: &'a [Pin],
    /// Before this position, a keyword may be taken as a name too.
    pub soft_until: usize,
    /// How many derivations to keep up to each end, beyond those that show an ambiguity.
    pub spare_derivations: usize,
}

/// Holds a call of a `#[backtrack]` rule to one alternative.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Pin {
    pub rule: usize,
    pub start: usize,
    pub alternative: usize,
}

struct Search<'g, 'a> {
    grammar: &'g Grammar,
    plain: &'a Plain,
    tokens: &'a [Token],
    decisions: Decisions<'a>,
    progress: Progress,
    /// The rule whose text is being matched.
    current: usize,
    /// The left-recursive calls under way, by rule and position, with their matches so far.
    growing: Vec<(usize, usize, Ends<Derivation<'g>>)>,
    finished: HashMap<(usize, usize), (Ends<Derivation<'g>>, Progress)>,
    unpinned: Option<Pin>,
    matched: Vec<Pin>,
    begun: Vec<Pin>,
    is_partial: bool,
}

pub fn parse<'g>(
    grammar: &'g Grammar,
    plain: &Plain,
    rule: usize,
    tokens: &[Token],
    decisions: Decisions,
) -> Outcome<'g> {
    let (progress, growing, finished, unpinned, matched, begun, is_partial) = Default::default();
    let mut search = Search {
        grammar,
        plain,
        tokens,
        decisions,
        progress,
        current: rule,
        growing,
        finished,
        unpinned,
        matched,
        begun,
        is_partial,
    };
    let whole = search.call(rule, 0).into_iter().filter(|(end, _)| *end == tokens.len());
    Outcome {
        derivations: whole.map(|(_, derivation)| derivation).collect(),
        is_partial: search.is_partial,
        viable: search.progress.furthest,
        unpinned: search.unpinned,
        matched: search.matched,
        begun: search.begun,
    }
}

fn extended<T: Clone>(parts: &[T], last: T) -> Vec<T> {
    [parts, &[last]].concat()
}

impl<'g> Search<'g, '_> {
    fn add<T>(&mut self, ends: &mut Ends<T>, end: usize, value: T) {
        let known = ends.iter().filter(|(other, _)| *other == end).count();
        if known < ENOUGH_DERIVATIONS + self.decisions.spare_derivations {
            ends.push((end, value));
        } else {
            self.is_partial = true;
        }
    }

    /// Under `#[lookahead(*)]` the attribute only breaks ties.
    fn cuts(&self, is_greedy: bool) -> bool {
        is_greedy && !self.grammar.looks_far()
    }

    fn note(&mut self, progress: Progress) {
        self.progress.furthest = self.progress.furthest.max(progress.furthest);
        self.progress.committed = self.progress.committed.max(progress.committed);
    }

    /// Measures an attempt by itself. It counts only once it is noted.
    fn trial<T>(&mut self, start: usize, attempt: impl FnOnce(&mut Self) -> T) -> (T, Progress) {
        let outer = std::mem::replace(&mut self.progress, Progress { furthest: start, committed: start });
        let result = attempt(self);
        (result, std::mem::replace(&mut self.progress, outer))
    }

    /// Also says whether the attempt could take the token at `start`.
    fn attempt<T>(&mut self, start: usize, attempt: impl FnOnce(&mut Self) -> T) -> (T, bool) {
        let (result, progress) = self.trial(start, attempt);
        self.note(progress);
        (result, progress.furthest > start)
    }

    /// Whether an attempt would take the token at `start` if the guards inside it went its way.
    fn could_take_token<T>(&mut self, start: usize, attempt: impl FnOnce(&mut Self) -> T) -> bool {
        let free_from = std::mem::replace(&mut self.decisions.free_from, start);
        let finished = std::mem::take(&mut self.finished);
        let (_, progress) = self.trial(start, attempt);
        (self.decisions.free_from, self.finished) = (free_from, finished);
        progress.furthest > start
    }

    fn call(&mut self, rule: usize, start: usize) -> Ends<Derivation<'g>> {
        let here = || self.growing.iter().filter(|(_, position, _)| *position == start);
        if let Some((_, _, so_far)) = here().find(|(other, ..)| *other == rule) {
            return so_far.clone();
        }
        // A left corner is only part of a longer match, so it is neither final nor greedy.
        if here().any(|(other, ..)| self.plain.share_cycle(rule, *other)) {
            return self.rule(rule, start);
        }
        if !self.finished.contains_key(&(rule, start)) {
            let (mut ends, progress) = self.trial(start, |search| search.rule(rule, start));
            if self.cuts(self.grammar.rules[rule].greedy) {
                ends.retain(|(end, _)| *end == progress.committed);
            }
            self.finished.insert((rule, start), (ends, progress));
        }
        let (ends, progress) = self.finished[&(rule, start)].clone();
        self.note(progress);
        ends
    }

    fn rule(&mut self, index: usize, start: usize) -> Ends<Derivation<'g>> {
        let caller = std::mem::replace(&mut self.current, index);
        let ends = self.body(index, start);
        self.current = caller;
        ends
    }

    fn body(&mut self, index: usize, start: usize) -> Ends<Derivation<'g>> {
        let rule = &self.grammar.rules[index];
        if rule.has_levels() {
            return self.expression(index, None, false, start);
        }
        if rule.backtrack {
            return self.first_that_matches(index, start);
        }
        if !self.plain.share_cycle(index, index) {
            return self.choice(Some(index), &rule.alternatives, start);
        }
        let mut so_far = Vec::new();
        loop {
            let known = so_far.len();
            self.growing.push((index, start, so_far));
            so_far = self.choice(Some(index), &rule.alternatives, start);
            self.growing.pop();
            if so_far.len() <= known {
                return so_far;
            }
        }
    }

    /// An alternative matches whole if it ends where it got to: it cannot give back a token that it took.
    fn first_that_matches(&mut self, rule: usize, start: usize) -> Ends<Derivation<'g>> {
        let mut failures = Vec::new();
        let pin = self.decisions.pins.iter().copied().find(|pin| (pin.rule, pin.start) == (rule, start));
        for (index, alternative) in self.grammar.rules[rule].alternatives.iter().enumerate() {
            if pin.is_some_and(|pin| pin.alternative != index) {
                continue;
            }
            let (mut ends, progress) =
                self.trial(start, |search| search.alternative(Some(rule), alternative, start));
            ends.retain(|(end, _)| *end == progress.committed);
            if pin.is_none() && progress.furthest > start && start + 1 == self.tokens.len() {
                self.unpinned = Some(Pin { rule, start, alternative: index });
            }
            self.begun.extend(pin.filter(|_| progress.furthest > start));
            if !ends.is_empty() {
                self.matched.extend(pin);
                self.note(progress);
                return ends;
            }
            self.note(Progress { committed: start, ..progress });
            failures.push(progress);
        }
        failures.into_iter().for_each(|progress| self.note(progress));
        Vec::new()
    }

    fn choice(
        &mut self,
        rule: Option<usize>,
        choice: &'g [Alternative],
        start: usize,
    ) -> Ends<Derivation<'g>> {
        // All the ways in which a cycle of left recursion can begin are one choice.
        let is_in_cycle = choice.iter().any(|each| self.is_left_recursive(each, start));
        let members = (self.grammar.rules.iter().enumerate())
            .filter(|&(other, _)| is_in_cycle && self.plain.share_cycle(self.current, other));
        let rivals: Vec<_> = members.flat_map(|(_, member)| &member.alternatives).chain(choice).collect();
        let winner = self.chosen_by_guard(&rivals, start);
        let mut ends = Vec::new();
        for alternative in choice {
            // A guard chooses how a match begins, and left recursion may still extend that match.
            if !self.is_open(alternative, winner, start) && !self.is_left_recursive(alternative, start) {
                continue;
            }
            for (end, derivation) in self.alternative(rule, alternative, start) {
                self.add(&mut ends, end, derivation);
            }
        }
        ends
    }

    /// The first whose guard holds, of those that can take the token.
    fn chosen_by_guard(&mut self, rivals: &[&'g Alternative], start: usize) -> Option<&'g Alternative> {
        rivals.iter().copied().find(|rival| {
            self.has_guard_that_holds(rival, start)
                && self.could_take_token(start, |search| search.alternative(None, rival, start))
        })
    }

    fn has_guard_that_holds(&self, alternative: &Alternative, start: usize) -> bool {
        start < self.decisions.free_from
            && alternative.guard.is_some_and(|guard| guard.holds(&self.decisions.input[start..]))
    }

    fn is_open(&self, alternative: &Alternative, winner: Option<&Alternative>, start: usize) -> bool {
        start >= self.decisions.free_from
            || winner.map_or(alternative.guard.is_none(), |winner| std::ptr::eq(winner, alternative))
    }

    /// Greed leaves no conflict, so the only guards that it asks are those that can end the item itself.
    fn greed_takes_token(&mut self, atom: &'g Atom, can_be_refused: bool, start: usize) -> bool {
        match atom {
            _ if start >= self.decisions.free_from => false,
            Atom::Group(choice) if can_be_refused => choice.iter().any(|each| {
                (each.guard.is_none() || self.has_guard_that_holds(each, start))
                    && self.could_take_token(start, |search| search.alternative(None, each, start))
            }),
            _ => self.could_take_token(start, |search| search.atom(atom, start)),
        }
    }

    fn is_left_recursive(&self, alternative: &Alternative, start: usize) -> bool {
        alternative.items.first().is_some_and(|first| match &first.atom {
            Atom::Token(_) | Atom::AnyBut(_) => false,
            Atom::Rule(callee) | Atom::Level(callee, _) => (self.growing.iter())
                .any(|(rule, position, _)| *position == start && self.plain.share_cycle(*rule, *callee)),
            Atom::Group(choice) => choice.iter().any(|inner| self.is_left_recursive(inner, start)),
        })
    }

    /// Where factoring a group makes a choice between stopping and going on, a greedy rule goes on.
    fn group(&mut self, choice: &'g [Alternative], start: usize) -> Ends<Derivation<'g>> {
        let (mut ends, progress) = self.trial(start, |search| search.choice(None, choice, start));
        self.note(progress);
        let rule = &self.grammar.rules[self.current];
        if self.cuts(rule.greedy)
            && rule.left_factor
            && !choice.iter().any(|each| self.is_left_recursive(each, start))
        {
            ends.retain(|(end, _)| *end == progress.committed);
        }
        ends
    }

    fn alternative(
        &mut self,
        rule: Option<usize>,
        alternative: &'g Alternative,
        start: usize,
    ) -> Ends<Derivation<'g>> {
        self.finish(rule, alternative, start, (start, Vec::new()))
    }

    /// Matches the items of an alternative that come after those in `begun`.
    fn finish(
        &mut self,
        rule: Option<usize>,
        alternative: &'g Alternative,
        start: usize,
        begun: (usize, Vec<(usize, Derivation<'g>)>),
    ) -> Ends<Derivation<'g>> {
        let done = begun.1.len();
        let mut states = vec![begun];
        for (index, item) in alternative.items.iter().enumerate().skip(done) {
            let floor = alternative.right_floor().filter(|_| index + 1 == alternative.items.len());
            for (position, items) in std::mem::take(&mut states) {
                let ends = match rule.filter(|_| floor.is_some()) {
                    Some(rule) => self.expression(rule, floor, true, position),
                    None => self.item(item, position),
                };
                for (end, derivation) in ends {
                    self.add(&mut states, end, extended(&items, (end, derivation)));
                }
            }
        }
        let whole =
            |(end, items)| (end, Derivation::Match(Rc::new(Match { rule, alternative, start, items })));
        let mut ends: Ends<Derivation<'g>> = states.into_iter().map(whole).collect();
        if alternative.level.is_some() && alternative.right_floor().is_none() && !self.grammar.looks_far() {
            ends.retain(|(end, whole)| {
                !whole
                    .open_operands(false)
                    .into_iter()
                    .any(|(rule, floor)| self.could_go_on(rule, floor, *end))
            });
        }
        ends
    }

    /// Whether an operator from `floor` up would take the token at a position.
    fn could_go_on(&mut self, rule: usize, floor: usize, position: usize) -> bool {
        let alternatives = self.grammar.rules[rule].alternatives.iter();
        alternatives
            .filter(|each| each.follows_operand() && each.level.is_some_and(|(level, _)| level >= floor))
            .any(|operator| {
                let (_, progress) = self.trial(position, |search| search.item(&operator.items[1], position));
                progress.furthest > position
            })
    }

    /// With a `floor` it holds only the operators from that level up. A right operand holds all of those that come,
    /// but under `#[lookahead(*)]` it may leave a token to something that is no such operator.
    fn expression(
        &mut self,
        rule: usize,
        floor: Option<usize>,
        is_right_operand: bool,
        start: usize,
    ) -> Ends<Derivation<'g>> {
        let level_of = |alternative: &Alternative| alternative.level.expect("the rule has levels");
        let (mut operands, operators): (Vec<_>, Vec<_>) = (self.grammar.rules[rule].alternatives.iter())
            .partition(|alternative| matches!(level_of(alternative).1, Fixity::Atom | Fixity::Prefix));
        let winner = self.chosen_by_guard(&operands, start);
        operands.retain(|operand| self.is_open(operand, winner, start));
        let mut waiting = Vec::new();
        for operand in operands {
            waiting.extend(self.alternative(Some(rule), operand, start).into_iter().map(|left| (left, None)));
        }
        let (mut ends, mut handled) = (Vec::new(), Vec::new());
        while let Some(((position, left), barred)) = waiting.pop() {
            let open = if self.grammar.looks_far() { left.open_operands(false) } else { Vec::new() };
            let ceiling = open.iter().filter(|&&(own, _)| own == rule).map(|&(_, floor)| floor).min();
            let alike = handled.iter().filter(|&&each| each == (position, barred, ceiling)).count();
            if alike == ENOUGH_DERIVATIONS + self.decisions.spare_derivations {
                self.is_partial = true;
                continue;
            }
            handled.push((position, barred, ceiling));
            let is_held =
                |level: usize| Some(level) >= floor && ceiling.is_none_or(|ceiling| level < ceiling);
            let mut could_go_on = false;
            for &operator in operators.iter().filter(|operator| is_held(level_of(operator).0)) {
                let begun = (position, vec![(position, left.clone())]);
                let (longer, progress) =
                    self.trial(position, |search| search.finish(Some(rule), operator, start, begun));
                could_go_on |= progress.furthest > position;
                if operator.level != barred {
                    self.note(progress);
                    let bars = operator.level.filter(|(_, fixity)| *fixity == Fixity::Nonassoc);
                    waiting.extend(longer.into_iter().map(|left| (left, bars)));
                }
            }
            if !could_go_on || !self.cuts(is_right_operand || self.grammar.rules[rule].greedy) {
                self.add(&mut ends, position, left);
            }
        }
        ends
    }

    fn atom(&mut self, atom: &'g Atom, start: usize) -> Ends<Derivation<'g>> {
        let next = self.tokens.get(start).copied();
        let taken = match *atom {
            Atom::Token(Token::Name) if next == Some(Token::Key) && start < self.decisions.soft_until => {
                Some(Token::Name)
            }
            Atom::Token(token) => next.filter(|&next| next == token),
            Atom::AnyBut(excluded) => next.filter(|&next| self.grammar.all_but(excluded).contains(next)),
            Atom::Rule(rule) => return self.call(rule, start),
            Atom::Level(rule, floor) => {
                let caller = std::mem::replace(&mut self.current, rule);
                let ends = self.expression(rule, Some(floor), false, start);
                self.current = caller;
                return ends;
            }
            Atom::Group(ref alternatives) => return self.group(alternatives, start),
        };
        let Some(token) = taken else { return Vec::new() };
        self.note(Progress { furthest: start + 1, committed: start + 1 });
        vec![(start + 1, Derivation::Token(start, token))]
    }

    fn item(&mut self, item: &'g Item, start: usize) -> Ends<Derivation<'g>> {
        let (at_least_one, at_most_one, separator, trailing) = match &item.suffix {
            None => return self.atom(&item.atom, start),
            Some(Suffix::Optional) => (false, true, None, false),
            Some(Suffix::List { at_least_one, separator, trailing }) => {
                (*at_least_one, false, separator.as_deref(), *trailing)
            }
        };
        let mut ends = Vec::new();
        // The lists so far: those that want an element next, and those that want a separator.
        let mut lists: [Ends<Vec<Derivation>>; 2] = [vec![(start, Vec::new())], Vec::new()];
        let mut handled = [0, 0];
        while let Some(turn) = (0..2).find(|&turn| handled[turn] < lists[turn].len()) {
            let (position, parts) = lists[turn][handled[turn]].clone();
            handled[turn] += 1;
            let separator_next = separator.filter(|_| turn == 1);
            let is_full = at_most_one && !parts.is_empty();
            let atom = &separator_next.unwrap_or(item).atom;
            let (next, mut takes_token) = match is_full {
                true => (Vec::new(), false),
                false => self.attempt(position, |search| search.atom(atom, position)),
            };
            if self.cuts(item.greedy) && !is_full && !takes_token {
                takes_token = self.greed_takes_token(atom, separator.is_none(), position);
            }
            // After an empty separator, it is the element that would take the token.
            if self.cuts(item.greedy) && turn == 1 && next.iter().any(|(end, _)| *end == position) {
                takes_token |= self.attempt(position, |search| search.atom(&item.atom, position)).1
                    || self.greed_takes_token(&item.atom, false, position);
            }
            for (end, part) in next {
                let part = if turn == 1 { Derivation::Separator(Rc::new(part)) } else { part };
                self.add(
                    &mut lists[usize::from(separator.is_some() && turn == 0)],
                    end,
                    extended(&parts, part),
                );
            }
            let is_complete =
                if parts.is_empty() { !at_least_one } else { separator.is_none() || turn == 1 || trailing };
            if is_complete && !(self.cuts(item.greedy) && takes_token) {
                self.add(&mut ends, position, Derivation::List(parts));
            }
        }
        ends
    }
}
