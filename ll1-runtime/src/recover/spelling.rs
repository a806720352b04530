//! Finds the literal that some text may have been meant for: a keyword that is misspelt, or an operator as another
//! language has it.

use alloc::vec::Vec;
use core::ops::Range;

use crate::tables::{Spelling, Tables, Terminal};

/// Each row has the usual spellings of one operator.
const SYNONYMS: [&[&str]; 8] = [
    &["!=", "~=", "<>", "!=="],
    &["==", "=", "==="],
    &["=", ":=", ":"],
    &["&&", "and"],
    &["||", "or"],
    &["!", "not"],
    &["**", "^"],
    &["->", "=>"],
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

/// The keywords of a grammar, for a quick search of many words.
pub(super) struct Keywords(Vec<(Letters, &'static [u8])>);

/// A bit for each letter that a word has, in either case.
#[derive(Clone, Copy)]
struct Letters(u32);

impl Letters {
    fn of(word: &[u8]) -> Self {
        Self(word.iter().fold(0, |bits, byte| bits | 1 << (byte % 32)))
    }
}

impl Keywords {
    pub(super) fn new(tables: &Tables) -> Self {
        let names = literals(tables).map(|(_, name)| name).filter(|name| name.iter().all(is_in_word));
        Self(names.map(|name| (Letters::of(name), name)).collect())
    }

    /// Whether the word is one of them, but for its case or one slip of the fingers.
    pub(super) fn are_close_to(&self, word: &[u8]) -> bool {
        let Letters(own) = Letters::of(word);
        let mut alike = self.0.iter().filter(|(Letters(all), _)| own & !all == 0 && !word.is_empty());
        alike.any(|(_, name)| matches!(likeness(word, name), Some(Likeness::Same | Likeness::Mistyped)))
    }
}

fn literals(tables: &Tables) -> impl Iterator<Item = (Terminal, &'static [u8])> {
    let all = tables.declared().map(|kind| (kind, tables.terminal(kind)));
    all.filter(|(_, info)| info.spelling == Spelling::Literal)
        .map(|(kind, info)| (kind, info.name.as_bytes()))
}

/// For the text that begins at an offset.
pub(super) fn respellings(tables: &Tables, bytes: &[u8], start: usize) -> Vec<Respelling> {
    let rest = &bytes[start..];
    let word = &rest[..rest.iter().take(MAX_WORD).take_while(|byte| is_in_word(byte)).count()];
    let mut found = Vec::new();
    if !word.is_empty() && bytes[..start].last().is_some_and(is_in_word) {
        return found;
    }
    for row in SYNONYMS {
        let is_typed = |text: &&[u8]| {
            if word.is_empty() { rest.starts_with(text) } else { word.eq_ignore_ascii_case(text) }
        };
        for typed in row.iter().map(|text| text.as_bytes()).filter(is_typed) {
            let is_other = |name: &[u8]| {
                !name.eq_ignore_ascii_case(typed)
                    && row.iter().any(|text| text.as_bytes().eq_ignore_ascii_case(name))
            };
            let others = literals(tables).filter(|(_, name)| is_other(name));
            found.extend(others.map(|(meant, _)| Respelling {
                meant,
                length: typed.len(),
                likeness: Likeness::Synonym,
            }));
        }
    }
    if word.first().is_some_and(|first| !first.is_ascii_digit()) {
        let alike = literals(tables).filter_map(|(meant, name)| Some((meant, likeness(word, name)?)));
        found.extend(alike.map(|(meant, likeness)| Respelling { meant, length: word.len(), likeness }));
    }
    found
}

fn likeness(word: &[u8], keyword: &[u8]) -> Option<Likeness> {
    if word.len().abs_diff(keyword.len()) > 2
        || keyword.len() < 2
        || !keyword.iter().all(is_in_word)
        || word == keyword
    {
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
