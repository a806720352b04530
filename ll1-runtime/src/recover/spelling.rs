//! Finds the literal that some text may have been meant for: a keyword that is misspelt, or an operator as another
//! language has it.

use alloc::vec::Vec;
use core::ops::Range;

use crate::tables::{Spelling, Tables, Terminal};

/// Each row has the usual spellings of one operator.
const SYNONYMS: [&[&[u8]]; 8] = [
    &[b"!=", b"~=", b"<>", b"!=="],
    &[b"==", b"=", b"==="],
    &[b"=", b":=", b":"],
    &[b"&&", b"and"],
    &[b"||", b"or"],
    &[b"!", b"not"],
    &[b"**", b"^"],
    &[b"->", b"=>"],
];

/// A word that is longer is taken for no keyword.
const MAX_WORD: usize = 32;

/// How many bytes on each side of a word are looked through for another use of it.
const VICINITY: usize = 1000;

/// Two slips in one keyword are allowed for only from this length on.
const LONG_KEYWORD: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Likeness {
    /// But for the case of its letters.
    Same,
    /// With a letter lost, doubled or out of order.
    Mistyped,
    /// With a wrong letter, or one too many.
    Near,
    /// With two of all these.
    Far,
    Synonym,
}

/// A literal, for so many bytes of the text.
#[derive(Clone, Copy)]
pub(super) struct Respelling {
    pub(super) meant: Terminal,
    pub(super) length: usize,
    pub(super) likeness: Likeness,
}

pub(super) fn is_in_word(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || *byte == b'_' || !byte.is_ascii()
}

/// Whether the word at a span is written again near it.
pub(super) fn recurs(bytes: &[u8], span: Range<usize>) -> bool {
    let (before, after) = (&bytes[span.start.saturating_sub(VICINITY)..span.start], &bytes[span.end..]);
    let mut words = [before, &after[..after.len().min(VICINITY)]]
        .into_iter()
        .flat_map(|text| text.split(|byte| !is_in_word(byte)));
    words.any(|word| *word == bytes[span.clone()])
}

/// The literals of a grammar, for a quick search of many words.
pub(super) struct Literals {
    all: Vec<(Terminal, &'static [u8])>,
    keywords: Vec<(Letters, Terminal, &'static [u8])>,
}

/// A bit for each letter that a word has, in either case.
#[derive(Clone, Copy)]
struct Letters(u32);

impl Letters {
    fn of(word: &[u8]) -> Self {
        Self(word.iter().fold(0, |bits, byte| bits | 1 << (byte % 32)))
    }
}

impl Literals {
    pub(super) fn new(tables: &Tables) -> Self {
        let room = usize::from(tables.width);
        let mut literals = Self { all: Vec::with_capacity(room), keywords: Vec::with_capacity(room) };
        for kind in tables.declared() {
            let info = tables.terminal(kind);
            if let (Spelling::Literal, name) = (info.spelling, info.name.as_bytes()) {
                literals.all.push((kind, name));
                if name.len() >= 2 && name.iter().all(is_in_word) {
                    literals.keywords.push((Letters::of(name), kind, name));
                }
            }
        }
        literals
    }

    /// Whether the word is a keyword, but for its case or one slip of the fingers.
    pub(super) fn are_close_to(&self, word: &[u8]) -> bool {
        if word.len() > MAX_WORD || !word.first().is_some_and(is_in_word) {
            return false;
        }
        let Letters(own) = Letters::of(word);
        self.keywords.iter().any(|&(Letters(all), _, name)| {
            own & !all == 0 && matches!(likeness(word, name), Some(Likeness::Same | Likeness::Mistyped))
        })
    }

    /// For the text that begins at an offset.
    pub(super) fn respellings(&self, bytes: &[u8], start: usize) -> Vec<Respelling> {
        let rest = &bytes[start..];
        let word = &rest[..rest.iter().take(MAX_WORD).take_while(|byte| is_in_word(byte)).count()];
        let mut found = Vec::new();
        if !word.is_empty() && bytes[..start].last().is_some_and(is_in_word) {
            return found;
        }
        let is_typed = |text: &[u8]| {
            rest.first().is_some_and(|first| first.eq_ignore_ascii_case(&text[0]))
                && if word.is_empty() { rest.starts_with(text) } else { word.eq_ignore_ascii_case(text) }
        };
        for row in SYNONYMS {
            for &typed in row {
                if is_typed(typed) {
                    for meant in self.others_in(row, typed) {
                        found.push(Respelling { meant, length: typed.len(), likeness: Likeness::Synonym });
                    }
                }
            }
        }
        if word.first().is_some_and(|first| !first.is_ascii_digit()) {
            let Letters(own) = Letters::of(word);
            for &(Letters(all), meant, name) in &self.keywords {
                // Each of two slips can bring one letter and take one away.
                if (own ^ all).count_ones() <= 4
                    && let Some(likeness) = likeness(word, name)
                {
                    found.push(Respelling { meant, length: word.len(), likeness });
                }
            }
        }
        found
    }

    /// Those that a row of `SYNONYMS` has beside what was typed.
    fn others_in(&self, row: &[&[u8]], typed: &[u8]) -> impl Iterator<Item = Terminal> {
        let is_other = move |name: &[u8]| {
            row.iter().any(|text| text.eq_ignore_ascii_case(name)) && !name.eq_ignore_ascii_case(typed)
        };
        self.all.iter().filter(move |(_, name)| is_other(name)).map(|&(kind, _)| kind)
    }
}

fn likeness(word: &[u8], keyword: &[u8]) -> Option<Likeness> {
    if word.len().abs_diff(keyword.len()) > 2 || word == keyword {
        return None;
    }
    let common =
        |a: &mut dyn Iterator<Item = (&u8, &u8)>| a.take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count();
    let start = common(&mut word.iter().zip(keyword));
    let end = common(&mut word[start..].iter().rev().zip(keyword[start..].iter().rev()));
    let same = |a: &u8, b: &u8| a.eq_ignore_ascii_case(b);
    Some(match (&word[start..word.len() - end], &keyword[start..keyword.len() - end]) {
        ([], []) => Likeness::Same,
        ([], [_]) => Likeness::Mistyped,
        ([extra], []) if word[..start].last().is_some_and(|before| same(before, extra)) => Likeness::Mistyped,
        ([a, b], [c, d]) if same(a, d) && same(b, c) => Likeness::Mistyped,
        ([_], [] | [_]) => Likeness::Near,
        (typed, meant) if word.len().max(keyword.len()) >= LONG_KEYWORD && is_within(typed, meant, 2) => {
            Likeness::Far
        }
        _ => return None,
    })
}

/// Whether so many letters, each lost, added or changed, make one of the other.
fn is_within(a: &[u8], b: &[u8], edits: usize) -> bool {
    match (a, b) {
        ([x, a @ ..], [y, b @ ..]) if x.eq_ignore_ascii_case(y) => is_within(a, b, edits),
        ([_, x @ ..], [_, y @ ..]) => {
            edits > 0 && [(x, y), (x, b), (a, y)].iter().any(|(a, b)| is_within(a, b, edits - 1))
        }
        _ => a.len() + b.len() <= edits,
    }
}
