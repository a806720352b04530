//! How the author writes, as a sample of the same input shows: which kinds of token follow which, and with what
//! between them.

use alloc::vec::Vec;
use core::array::from_fn;

use super::tally::Tally;
use crate::lex::is_line_break;
use crate::source::{Context, Position, Source, Token};
use crate::tables::{Spelling, Terminal};

/// How many tokens are sampled, at most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Sample {
    /// Enough to choose among the plain endings of a line.
    Small = 120,
    Full = 600,
}

/// The most that one token adds to the tally.
const KEYS_PER_TOKEN: usize = 4;

/// A sample of so many tokens is trusted in full.
const TRUSTED_SIZE: f64 = 120.0;

/// Each count is blended with what less context says, as if that had been seen so many times.
const PAIR_PRIOR: f64 = 9.0;
const TRIPLE_PRIOR: f64 = 3.0;
const TEXT_PRIOR: f64 = 6.0;
const SIDE_PRIOR: f64 = 1.0;
const BETWEEN_PRIOR: f64 = 2.0;

/// No habit is so firm that the author never departs from it. A kind keeps this much of its chance without context,
/// and a gap this chance.
const LEAST_SHARE: f64 = 0.02;
const LEAST_GAP: f64 = 0.005;

/// What lies between two tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    Nothing,
    Space,
    Line,
}

impl Gap {
    pub(super) const ALL: [Self; 3] = [Self::Nothing, Self::Space, Self::Line];
}

/// Of a text's length and its two ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct TextHash(u32);

impl TextHash {
    pub(super) fn of(text: &[u8]) -> Self {
        let ends = match (text.first_chunk(), text.last_chunk()) {
            (Some(&first), Some(&last)) => {
                u32::from_le_bytes(first).wrapping_mul(31) ^ u32::from_le_bytes(last)
            }
            _ => text.iter().fold(0, |bits, &byte| bits << 8 | u32::from(byte)),
        };
        Self(ends.wrapping_add((text.len() as u32).rotate_right(5)))
    }
}

/// A token, as far as habits go.
#[derive(Clone, Copy, Debug)]
pub(super) struct Word {
    pub(super) kind: Terminal,
    /// That of a pattern, unless it is supplied.
    pub(super) text: Option<TextHash>,
    /// Before it.
    pub(super) gap: Gap,
}

impl Word {
    /// What stands in for those before the first.
    pub(super) const NONE: Self = Self::supplied(Terminal::END);

    pub(super) const fn supplied(kind: Terminal) -> Self {
        Self { kind, text: None, gap: Gap::Nothing }
    }

    /// `after` is the end of the token before.
    #[inline]
    pub(super) fn new(source: &Source<'_>, after: usize, token: Token) -> Self {
        let gap = match source.bytes.get(after..token.start) {
            _ if token.kind == Terminal::END => Gap::Line,
            None | Some([]) => Gap::Nothing,
            Some(trivia) if trivia.iter().any(is_line_break) => Gap::Line,
            Some(_) => Gap::Space,
        };
        let has_text =
            source.tables.terminal(token.kind).spelling == Spelling::Pattern && token.start < token.end;
        Self { kind: token.kind, text: has_text.then(|| TextHash::of(&source.bytes[token.span()])), gap }
    }
}

/// What is counted. A context is counted by itself too, as the whole that its outcomes are shares of.
#[derive(Clone, Copy)]
enum Event {
    Kind(Terminal),
    Pair(Terminal, Terminal),
    GapAfter(Terminal, Gap),
    GapBefore(Gap, Terminal),
    Rare(Rare),
}

/// Too many of these are possible to give each a counter.
#[derive(Clone, Copy)]
enum Rare {
    Triple(Terminal, Terminal, Terminal),
    Text(TextHash),
    TextThen(TextHash, Terminal),
    GapBetween(Terminal, Gap, Terminal),
}

impl Rare {
    #[inline(always)]
    fn key(self) -> u64 {
        let (tag, a, b, c): (u64, u32, u16, u16) = match self {
            Self::Triple(a, b, c) => (0, a.0.into(), b.0, c.0),
            Self::Text(text) => (1, text.0, 0, 0),
            Self::TextThen(text, next) => (2, text.0, next.0, 0),
            Self::GapBetween(a, gap, b) => (3, gap as u32, a.0, b.0),
        };
        (u64::from(a) << 32 | u64::from(b) << 16 | u64::from(c)).wrapping_mul(4).wrapping_add(tag)
    }
}

/// How often each gap has been on each side of one kind of token.
#[derive(Clone, Copy, Default)]
struct Sides {
    before: [u16; 3],
    after: [u16; 3],
}

/// Whether the tokens that are asked about are themselves in the sample. They are then no evidence for themselves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sampled {
    Yes,
    No,
}

pub(super) struct Habits {
    rare: Tally,
    /// By kind.
    sides: Vec<Sides>,
    pub(super) sample: Sample,
    size: usize,
    /// The offsets between which the sample lies.
    start: usize,
    end: usize,
    kinds: u16,
}

impl Habits {
    /// Reads the text as it is, without a parse, so errors in it do no harm.
    /// The sample begins at the count `first`, which is at or after the position.
    pub(super) fn new(source: &mut Source<'_>, mut at: Position, first: usize, sample: Sample) -> Self {
        let mut next = source.next(&at, Context::ALL);
        while at.count < first && next.token.kind != Terminal::END {
            source.step_provisionally(&mut at, &mut next);
        }
        let start = at.place.offset;
        let (kinds, sides) =
            (source.tables.width, alloc::vec![Sides::default(); source.tables.terminals.len()]);
        let mut habits = Self {
            rare: Tally::new(KEYS_PER_TOKEN * sample as usize),
            sides,
            sample,
            size: 0,
            start,
            end: start,
            kinds,
        };
        let (mut a, mut b) = (Word::NONE, Word::NONE);
        while habits.size < sample as usize {
            let c = Word::new(source, habits.end, next.token);
            habits.sides[usize::from(b.kind.0)].after[c.gap as usize] += 1;
            habits.sides[usize::from(c.kind.0)].before[c.gap as usize] += 1;
            let mut count = |event: Rare| habits.rare.add(event.key());
            count(Rare::Triple(a.kind, b.kind, c.kind));
            count(Rare::GapBetween(b.kind, c.gap, c.kind));
            if let Some(text) = b.text {
                count(Rare::Text(text));
                count(Rare::TextThen(text, c.kind));
            }
            (a, b, habits.size, habits.end) = (b, c, habits.size + 1, next.token.end);
            if c.kind == Terminal::END {
                break;
            }
            source.step_provisionally(&mut at, &mut next);
        }
        habits
    }

    pub(super) fn covers(&self, offset: usize) -> Sampled {
        if (self.start..=self.end).contains(&offset) { Sampled::Yes } else { Sampled::No }
    }

    #[inline(always)]
    fn count(&self, event: Event, sampled: Sampled) -> f64 {
        let sides = |kind: Terminal| &self.sides[usize::from(kind.0)];
        let count: u32 = match event {
            Event::Kind(kind) => sides(kind).before.iter().sum::<u16>().into(),
            Event::Pair(a, b) => {
                let count = |gap| self.rare.count(Rare::GapBetween(a, gap, b).key());
                count(Gap::Nothing) + count(Gap::Space) + count(Gap::Line)
            }
            Event::GapAfter(kind, gap) => sides(kind).after[gap as usize].into(),
            Event::GapBefore(gap, kind) => sides(kind).before[gap as usize].into(),
            Event::Rare(event) => self.rare.count(event.key()),
        };
        count.saturating_sub((sampled == Sampled::Yes).into()).into()
    }

    /// False only if the text at the offset is no pattern's, as a word in a comment is not.
    pub(super) fn may_be_token(&self, text: &[u8], offset: usize) -> bool {
        self.covers(offset) == Sampled::No
            || self.count(Event::Rare(Rare::Text(TextHash::of(text))), Sampled::No) > 0.0
    }

    /// A small sample says little, so a chance is drawn towards that of any of so many outcomes.
    fn trusted(&self, chance: f64, outcomes: u16) -> f64 {
        let trust = (self.size as f64 / TRUSTED_SIZE).min(1.0);
        chance * trust + (1.0 - trust) / f64::from(outcomes)
    }

    /// The share of all tokens that are of the kind.
    pub(super) fn of_kind(&self, kind: Terminal, sampled: Sampled) -> f64 {
        blend(
            self.count(Event::Kind(kind), sampled),
            self.size as f64,
            1.0 / f64::from(self.kinds),
            self.kinds.into(),
        )
    }

    /// The chance that a token of the kind comes after two others.
    pub(super) fn of_next(&self, [a, b]: [Word; 2], kind: Terminal, sampled: Sampled) -> f64 {
        let count = |event| self.count(event, sampled);
        let alone = self.of_kind(kind, sampled);
        let after_one =
            blend(count(Event::Pair(b.kind, kind)), count(Event::Kind(b.kind)), alone, PAIR_PRIOR);
        let after_two = blend(
            count(Event::Rare(Rare::Triple(a.kind, b.kind, kind))),
            count(Event::Pair(a.kind, b.kind)),
            after_one,
            TRIPLE_PRIOR,
        );
        let after_text = |text| {
            blend(
                count(Event::Rare(Rare::TextThen(text, kind))),
                count(Event::Rare(Rare::Text(text))),
                after_two,
                TEXT_PRIOR,
            )
        };
        self.trusted(b.text.map_or(after_two, after_text) + LEAST_SHARE * alone, self.kinds)
    }

    /// The chance of each gap between two kinds of token.
    pub(super) fn of_gaps(&self, a: Terminal, b: Terminal, own: Option<Gap>) -> [f64; 3] {
        let after = self.shares(|gap| Event::GapAfter(a, gap), own, [1.0 / 3.0; 3], SIDE_PRIOR);
        let before = self.shares(|gap| Event::GapBefore(gap, b), own, [1.0 / 3.0; 3], SIDE_PRIOR);
        let both: [f64; 3] = from_fn(|gap| after[gap] * before[gap]);
        let whole: f64 = both.iter().sum();
        let between = self.shares(
            |gap| Event::Rare(Rare::GapBetween(a, gap, b)),
            own,
            from_fn(|gap| both[gap] / whole),
            BETWEEN_PRIOR,
        );
        from_fn(|gap| self.trusted(between[gap], 3) + LEAST_GAP)
    }

    #[inline]
    fn shares(
        &self,
        event: impl Fn(Gap) -> Event,
        own: Option<Gap>,
        prior: [f64; 3],
        strength: f64,
    ) -> [f64; 3] {
        let mut counts = [0.0; 3];
        for gap in Gap::ALL {
            counts[gap as usize] =
                self.count(event(gap), if own == Some(gap) { Sampled::Yes } else { Sampled::No });
        }
        from_fn(|gap| blend(counts[gap], counts.iter().sum(), prior[gap], strength))
    }
}

/// A share, as if `strength` more cases had gone as the `prior` says.
fn blend(part: f64, whole: f64, prior: f64, strength: f64) -> f64 {
    (part.min(whole) + prior * strength) / (whole + strength)
}
