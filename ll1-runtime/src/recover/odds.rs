//! How likely it is that an edit undoes what went wrong. This only ranks repairs that get equally far.
//!
//! The odds are those of the slip itself, times how much more like the author's habits the text becomes. Keeping what
//! the user wrote comes first: a token is sooner missing than too many, and punctuation sooner than a word.
//!
//! The weights were fitted to the slips of `bench/`. Only `+`, `*` and `/` are used, so they round alike everywhere.

use alloc::vec::Vec;
use core::cell::Cell;

use super::habits::{Gap, Habits, Sampled, Word};
use super::spelling::{Likeness, is_in_word, recurs};
use crate::lex::Flaw;
use crate::source::{Edit, Source, Token};
use crate::tables::{LayoutRole, Spelling, Tables, Terminal, TerminalInfo};

/// What an edit takes to have happened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slip {
    /// Each token that it supplies was lost, and each that it drops is one too many.
    Tokens,
    Misspelt(Likeness),
    /// The end of a line has yet to be typed.
    Unfinished,
    /// The rest of a line is not code.
    Prose,
    /// A string has lost its closing quote.
    Quote,
}

#[derive(Clone, Debug)]
pub(super) struct Candidate {
    pub(super) edit: Edit,
    pub(super) slip: Slip,
}

impl From<Edit> for Candidate {
    fn from(edit: Edit) -> Self {
        Self { edit, slip: Slip::Tokens }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Class {
    Unmatched,
    /// An `indent` or a `dedent`.
    Shift,
    Closer,
    Separator,
    Punctuation,
    Keyword,
    Pattern,
}

pub(super) fn is_separator(info: TerminalInfo) -> bool {
    matches!(info.name, "," | ";")
}

pub(super) fn class(tables: &Tables, terminal: Terminal) -> Class {
    let info = tables.terminal(terminal);
    match info.spelling {
        _ if terminal == Terminal::ERROR || !info.is_used => Class::Unmatched,
        _ if let Some(role) = tables.layout_role(terminal) => match role {
            LayoutRole::Newline => Class::Punctuation,
            LayoutRole::Indent | LayoutRole::Dedent => Class::Shift,
        },
        // It may be standing in for a name, whose text must not be made up.
        Spelling::Literal if info.soft.is_some() => Class::Keyword,
        Spelling::Literal if info.closes => Class::Closer,
        Spelling::Literal if info.name.starts_with(char::is_alphanumeric) => Class::Keyword,
        Spelling::Literal if is_separator(info) => Class::Separator,
        Spelling::Literal => Class::Punctuation,
        Spelling::Pattern | Spelling::Quoted(_) => Class::Pattern,
    }
}

/// The tokens around an error, unedited.
#[derive(Default)]
pub(super) struct Scene {
    pub(super) tokens: Vec<(Token, Word)>,
    /// Theirs, in a row.
    kinds: Vec<Terminal>,
    /// How many tokens of the input lie before them.
    pub(super) first: usize,
}

impl Scene {
    pub(super) fn starting_at(first: usize, room: usize) -> Self {
        Self { tokens: Vec::with_capacity(room), kinds: Vec::with_capacity(room), first }
    }

    /// `after` is the end of the token before.
    pub(super) fn push(&mut self, source: &Source<'_>, after: usize, token: Token) {
        self.tokens.push((token, Word::new(source, after, token)));
        self.kinds.push(token.kind);
    }

    pub(super) fn end_before(&mut self, count: usize) {
        self.tokens.truncate(count - self.first);
        self.kinds.truncate(count - self.first);
    }

    pub(super) fn kinds_from(&self, count: usize) -> &[Terminal] {
        count.checked_sub(self.first).and_then(|index| self.kinds.get(index..)).unwrap_or_default()
    }

    pub(super) fn get(&self, count: usize) -> Option<&(Token, Word)> {
        self.tokens.get(count.checked_sub(self.first)?)
    }

    pub(super) fn word(&self, count: usize) -> Word {
        self.get(count).map_or(Word::NONE, |&(_, word)| word)
    }

    pub(super) fn before(&self, count: usize) -> [Word; 2] {
        [2, 1].map(|back| self.word(count.wrapping_sub(back)))
    }
}

pub(super) struct Judge<'a, 'src> {
    pub(super) source: &'a Source<'src>,
    pub(super) habits: &'a Habits,
    pub(super) scene: &'a Scene,
    /// The count of the token at which the parse has failed.
    pub(super) error: usize,
    /// The first of the fewest tokens that would finish the input there.
    pub(super) due: Option<Terminal>,
    /// Those of the last few tokens that were asked about, by their counts. Most edits touch the same ones.
    pub(super) written: [Cell<Option<(usize, Chances)>>; 8],
}

/// Those of a token and of the gap before it, without any edit.
#[derive(Clone, Copy)]
pub(super) struct Chances {
    kind: f64,
    gap: f64,
}

impl Judge<'_, '_> {
    pub(super) fn odds(&self, Candidate { edit, slip }: &Candidate) -> f64 {
        let (count, supplied) = (edit.slot.gap.count, edit.supplied());
        let each = |factor: f64, times: usize| (0..times.min(40)).fold(1.0, |odds, _| odds * factor);
        let odds = match slip {
            Slip::Tokens => {
                let lost: f64 = supplied.iter().map(|&kind| self.of_losing(edit, kind)).product();
                let extra: f64 = (count..count + edit.removed).map(|count| self.of_adding(count)).product();
                let is_swap =
                    edit.removed > 0 && !supplied.is_empty() && edit.slot.token.kind != Terminal::ERROR;
                lost * extra
                    * each(0.01, edit.removed.saturating_sub(1))
                    * self.gain(edit)
                    * if is_swap { 0.06 } else { 1.0 }
            }
            Slip::Misspelt(likeness) => {
                let is_a_name = class(self.source.tables, edit.slot.token.kind) == Class::Pattern
                    && recurs(self.source.bytes, edit.slot.token.span());
                // A keyword is sooner mistyped than a new name is just what that gives.
                let odds = match likeness {
                    Likeness::Same | Likeness::Mistyped => 3000.0,
                    Likeness::Near => 300.0,
                    Likeness::Far => 90.0,
                    Likeness::Synonym => 30.0,
                };
                odds * if is_a_name { 0.001 } else { 1.0 } * self.gain(edit)
            }
            Slip::Unfinished => 1.5 * each(0.2, supplied.len()) * self.gain_of_ending(count, supplied),
            Slip::Prose => {
                let whole = if self.scene.word(count).gap == Gap::Line { 4.0 } else { 1.0 };
                1e-7 * whole * each(0.7, edit.removed)
            }
            // A string seldom holds the punctuation that follows it, so the more is left the better.
            Slip::Quote => 100.0 / (edit.resume.0.offset - edit.slot.token.start + 8) as f64,
        };
        // A trial guesses at guards, and the further back it begins the more of them it may get wrong.
        let per_token = if self.source.tables.has_guards { 20.0 } else { 0.2 };
        odds / (1.0 + per_token * self.error.saturating_sub(count) as f64)
    }

    fn of_losing(&self, edit: &Edit, kind: Terminal) -> f64 {
        let (info, gap) = (self.source.tables.terminal(kind), self.scene.word(edit.slot.gap.count).gap);
        match class(self.source.tables, kind) {
            _ if edit.removed > 0
                && let Some(Flaw::Malformed(meant, _) | Flaw::Unclosed { terminal: meant, .. }) =
                    edit.slot.flaw
                && meant == kind =>
            {
                1000.0
            }
            Class::Separator if info.name == ";" && gap != Gap::Line => 0.05,
            // Habits know nothing of what is open.
            Class::Closer if self.due == Some(kind) && edit.slot.gap.count == self.error => 16.0,
            Class::Shift | Class::Closer | Class::Separator => 1.0,
            // It can only help by cutting the text after it anew, which habits do not see.
            Class::Punctuation if kind == edit.slot.token.kind && edit.slot.gap.count < self.error => 0.01,
            Class::Punctuation => 0.4,
            Class::Pattern => 0.015,
            Class::Keyword if info.soft.is_some() => 0.005,
            Class::Keyword | Class::Unmatched => 0.1,
        }
    }

    /// That the token with this count was typed by mistake.
    fn of_adding(&self, count: usize) -> f64 {
        let (tables, kind) = (self.source.tables, self.scene.word(count).kind);
        let neighbours = [count.wrapping_sub(1), count + 1].map(|count| self.scene.word(count).kind);
        let odds = match class(tables, kind) {
            Class::Unmatched | Class::Shift => 1.0,
            Class::Separator if tables.terminal(neighbours[1]).closes || neighbours.contains(&kind) => 5.0,
            Class::Closer if neighbours.contains(&kind) => 0.5,
            Class::Closer => 0.08,
            Class::Separator | Class::Punctuation => 0.02,
            Class::Keyword => 0.007,
            Class::Pattern => 0.004,
        };
        odds * self.habits.of_kind(kind, self.sampled(count))
    }

    fn sampled(&self, count: usize) -> Sampled {
        self.scene.get(count).map_or(Sampled::No, |(token, _)| self.habits.covers(token.start))
    }

    fn as_written(&self, count: usize) -> Chances {
        let known = &self.written[count % self.written.len()];
        if let Some((_, chances)) = known.get().filter(|known| known.0 == count) {
            return chances;
        }
        let (before, own, sampled) = (self.scene.before(count), self.scene.word(count), self.sampled(count));
        let gaps =
            self.habits.of_gaps(before[1].kind, own.kind, (sampled == Sampled::Yes).then_some(own.gap));
        let chances =
            Chances { kind: self.habits.of_next(before, own.kind, sampled), gap: gaps[own.gap as usize] };
        known.set(Some((count, chances)));
        chances
    }

    /// As [`gain`](Self::gain), where the supplied tokens only stand in for whatever the line has lost.
    fn gain_of_ending(&self, count: usize, supplied: &[Terminal]) -> f64 {
        let (before, next, sampled) = (self.scene.before(count), self.scene.word(count), self.sampled(count));
        let last = supplied.iter().fold(before, |[_, b], &kind| [b, Word::supplied(kind)]);
        let after_ending =
            self.habits.of_next(last, next.kind, Sampled::No).max(self.habits.of_kind(next.kind, sampled));
        let ends_line = self.habits.of_gaps(last[1].kind, next.kind, None)[next.gap as usize];
        let written = self.as_written(count);
        after_ending * ends_line / written.kind / written.gap
    }

    /// How much likelier the tokens and gaps that an edit touches are with it than without.
    fn gain(&self, edit: &Edit) -> f64 {
        let (first, next) = (edit.slot.gap.count, edit.slot.gap.count + edit.removed);
        let (scene, habits) = (self.scene, self.habits);
        let after = (next..next + 2).map_while(|count| scene.get(count)).map(|&(_, word)| word);
        let mut gain = 1.0;
        for count in first..next + after.clone().count() {
            gain /= self.as_written(count).kind;
        }
        let mut before = scene.before(first);
        for word in edit.supplied().iter().copied().map(Word::supplied).chain(after) {
            gain *= habits.of_next(before, word.kind, Sampled::No);
            before = [before[1], word];
        }
        for count in first..=next {
            // A token that is one too many has brought a gap with it, of any sort.
            let any = if count > first && edit.supplied().is_empty() { 1.0 / 3.0 } else { 1.0 };
            gain *= any / self.as_written(count).gap;
        }
        gain * self.of_new_gaps(edit)
    }

    fn of_new_gaps(&self, edit: &Edit) -> f64 {
        let (first, scene) = (edit.slot.gap.count, self.scene);
        let (previous, own, next) =
            (scene.before(first)[1].kind, scene.word(first), scene.word(first + edit.removed));
        let chance = |a, gap: Gap, b| self.habits.of_gaps(a, b, None)[gap as usize];
        match *edit.supplied() {
            [] if edit.removed == 0 => 1.0,
            [] => chance(previous, own.gap, next.kind).max(chance(previous, next.gap, next.kind)),
            [only] if edit.removed == 0 => self.spacings(first, only).map(|(_, chance)| chance).sum(),
            [.., last] if edit.removed == 0 => chance(last, own.gap, next.kind),
            [first, ..] => {
                chance(previous, own.gap, first)
                    * chance(edit.supplied()[edit.supplied().len() - 1], next.gap, next.kind)
            }
        }
    }

    /// The gaps that a lost token may have had on its two sides, with the chance of each, given the one that is left.
    pub(super) fn spacings(&self, count: usize, lost: Terminal) -> impl Iterator<Item = ([Gap; 2], f64)> {
        let (previous, next) = (self.scene.before(count)[1].kind, self.scene.word(count));
        let (before, after) =
            (self.habits.of_gaps(previous, lost, None), self.habits.of_gaps(lost, next.kind, None));
        let is_word =
            |offset: Option<usize>| offset.and_then(|at| self.source.bytes.get(at)).is_some_and(is_in_word);
        let parts_words =
            is_word(self.scene.get(count.wrapping_sub(1)).and_then(|(token, _)| token.end.checked_sub(1)))
                && is_word(self.scene.get(count).map(|(token, _)| token.start));
        let pairs = Gap::ALL.into_iter().flat_map(|a| Gap::ALL.map(|b| [a, b]));
        pairs.map(move |[a, b]| {
            let fits = a.max(b) == next.gap
                || a.max(b) == Gap::Nothing && next.gap == Gap::Space && parts_words
                || [a, b] == [Gap::Space, Gap::Nothing] && next.gap == Gap::Nothing;
            ([a, b], before[a as usize] * after[b as usize] * if fits { 1.0 } else { 0.005 })
        })
    }
}
