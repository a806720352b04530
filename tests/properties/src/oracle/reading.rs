//! Reads a text token by token, asking the grammar before each one what can come next.

use std::cell::RefCell;
use std::collections::HashMap;

use super::Oracle;
use super::cut::{Cut, Cutter};
use super::derivation::Derivation;
use super::search::{Decisions, Outcome, Pin};
use crate::grammar::vocabulary::Mode;
use crate::grammar::{Token, Tokens};
use crate::input::Input;

pub struct Reader<'a, 'g> {
    oracle: &'a Oracle<'g>,
    pub cutter: Cutter<'g>,
    wanted: RefCell<HashMap<Path, Tokens>>,
}

/// All that decides what can come next.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Path {
    tokens: Vec<Token>,
    /// What guards make of their texts.
    seen: Vec<Token>,
    pins: Vec<Pin>,
}

/// One way through the text. There are several only under `#[backtrack]`.
#[derive(Clone, Default)]
pub struct Reading {
    path: Path,
    /// The last is the end of input, or the token that cannot be right.
    pub cuts: Vec<Cut>,
    /// The modes before the last cut, and what could come there.
    modes: Vec<Mode>,
    pub wanted: Tokens,
    /// How often guards had the text cut again.
    pub second_cuts: usize,
}

pub struct Readings<'g> {
    /// Given up by `#[backtrack]`, and then the one that stands.
    pub all: Vec<Reading>,
    /// If the text is valid.
    pub accepted: Option<(Input, Derivation<'g>)>,
}

impl Reading {
    pub fn last(&self) -> &Cut {
        self.cuts.last().expect("even an empty text has an end")
    }
}

impl Readings<'_> {
    /// Those that stop at the offset.
    fn at(&self, offset: usize) -> impl Iterator<Item = &Reading> {
        self.all.iter().filter(move |reading| reading.last().span.start == offset)
    }

    /// Where the first token that cannot be right begins.
    pub fn furthest(&self) -> usize {
        self.all.iter().map(|reading| reading.last().span.start).max().expect("one reading stands")
    }

    pub fn expected_at(&self, offset: usize) -> Tokens {
        self.at(offset).flat_map(|reading| reading.wanted.iter()).collect()
    }
}

impl<'a, 'g> Reader<'a, 'g> {
    pub fn new(oracle: &'a Oracle<'g>) -> Self {
        Self { oracle, cutter: Cutter::new(oracle.grammar), wanted: RefCell::default() }
    }

    pub fn read(&self, text: &str) -> Readings<'g> {
        let mut all = Vec::new();
        let reading = self.go_on(text, self.with_next_cut(text, Reading::default()), &mut all);
        let mut derivations = self.parse(&reading.path).derivations;
        assert!(derivations.len() < 2, "the text has two derivations");
        let accepted = derivations.pop().filter(|_| reading.last().token == Token::End).map(|derivation| {
            let spans = reading.cuts.iter().map(|cut| cut.span.clone()).collect();
            (Input::cut(reading.path.tokens.clone(), text, spans), derivation)
        });
        all.push(reading);
        Readings { all, accepted }
    }

    /// The tokens that the error may name. There are several if readings that cut differently fail at one place.
    pub fn culprits(&self, text: &str, readings: &Readings) -> Vec<Cut> {
        let start = readings.furthest();
        let culprit = |reading: &Reading| {
            let mode = Mode::current(&reading.modes);
            let is_beaten =
                reading.second_cuts == 0 && self.cutter.any_matches(&text[start..], mode, reading.wanted);
            let everything = Token::DECLARED.into_iter().collect();
            // The language does not say which is named where a token that can come matches, and loses.
            let winner = is_beaten.then(|| reading.last().clone());
            let mut found = self.cutter.cut(text, start, mode, everything);
            // A token with no mode to return to is unmatched text.
            let entry = self.oracle.grammar.vocabulary.entry(found.token);
            if entry.is_some_and(|entry| !entry.switch(&mut reading.modes.clone())) {
                found = Cut { token: Token::Junk, span: start..start };
            }
            winner.into_iter().chain([found])
        };
        readings.at(start).flat_map(culprit).collect()
    }

    fn parse(&self, Path { tokens, seen, pins }: &Path) -> Outcome<'g> {
        self.oracle
            .parse(tokens, Decisions { input: seen, free_from: usize::MAX, pins, ..Decisions::default() })
    }

    fn wanted(&self, path: &Path) -> Tokens {
        let decisions = Decisions {
            input: &path.seen,
            free_from: path.tokens.len(),
            pins: &path.pins,
            ..Decisions::default()
        };
        let mut known = self.wanted.borrow_mut();
        *known.entry(path.clone()).or_insert_with(|| self.oracle.next_tokens(&path.tokens, decisions))
    }

    /// The first token of a `#[backtrack]` rule is cut for all its alternatives, even one that another would beat.
    fn looked_for(&self, path: &Path) -> Tokens {
        let rules = self.oracle.grammar.rules.iter().enumerate().filter(|(_, rule)| rule.backtrack);
        let start = path.tokens.len();
        let pins = rules.flat_map(|(rule, it)| {
            (0..it.alternatives.len()).map(move |alternative| Pin { rule, start, alternative })
        });
        let pinned = pins.map(|pin| Path { pins: [&path.pins[..], &[pin]].concat(), ..path.clone() });
        pinned.chain([path.clone()]).flat_map(|path| self.wanted(&path).iter()).collect()
    }

    fn with_next_cut(&self, text: &str, mut reading: Reading) -> Reading {
        let start = reading.cuts.last().map_or(0, |cut| cut.span.end);
        reading.wanted = self.wanted(&reading.path);
        let mut wanted = self.looked_for(&reading.path);
        loop {
            let cut = self.cutter.cut(text, start, Mode::current(&reading.modes), wanted);
            let mut path = reading.path.clone();
            if cut.token != Token::End {
                path.tokens.push(cut.token);
                let seen = || self.oracle.grammar.vocabulary.exemplified_by(&text[cut.span.clone()]);
                path.seen.extend(self.oracle.has_guards.then(seen));
            }
            let is_refused = self.oracle.has_guards
                && wanted.and(reading.wanted).contains(cut.token)
                && self.cutter.is_contextual(cut.token)
                && self.parse(&path).viable < path.tokens.len();
            if !is_refused {
                reading.cuts.push(cut);
                return Reading { path, ..reading };
            }
            wanted = wanted.iter().filter(|&token| token != cut.token).collect();
            reading.second_cuts += 1;
        }
    }

    /// Takes the token that was cut last, and reads as far as it can.
    fn go_on(&self, text: &str, mut reading: Reading, given_up: &mut Vec<Reading>) -> Reading {
        loop {
            let mut modes = reading.modes.clone();
            let entry = self.oracle.grammar.vocabulary.entry(reading.last().token);
            if !entry.is_some_and(|entry| entry.switch(&mut modes)) {
                // To the rules, a pop with nothing to return to is no token.
                reading.path.tokens.truncate(reading.cuts.len() - 1);
                reading.path.tokens.extend((reading.last().token != Token::End).then_some(Token::Junk));
                return reading;
            }
            let outcome = self.parse(&reading.path);
            if let Some(pin) = outcome.unpinned {
                return self.backtrack(text, &reading, pin, given_up);
            }
            if outcome.viable < reading.path.tokens.len() {
                return reading;
            }
            reading = self.with_next_cut(text, Reading { modes, ..reading });
        }
    }

    /// Each alternative reads on by itself from the first token, until one matches.
    fn backtrack(&self, text: &str, begun: &Reading, pin: Pin, given_up: &mut Vec<Reading>) -> Reading {
        let mut failures = Vec::new();
        for alternative in 0..self.oracle.grammar.rules[pin.rule].alternatives.len() {
            let (mut reading, pin) = (begun.clone(), Pin { alternative, ..pin });
            reading.path.pins.push(pin);
            // The call has been chosen for its first token, so an alternative that lacks that cannot take it back.
            let Outcome { matched, begun, .. } = self.parse(&reading.path);
            if !matched.contains(&pin) && !begun.contains(&pin) {
                continue;
            }
            let reading = self.go_on(text, reading, given_up);
            if self.parse(&reading.path).matched.contains(&pin) {
                given_up.extend(failures);
                return reading;
            }
            failures.push(reading);
        }
        failures.sort_by_key(|reading| reading.last().span.start);
        let furthest = failures.pop().expect("an alternative has taken the token");
        given_up.extend(failures);
        furthest
    }
}
