//! The letters that an automaton reads in place of a text's bytes.
//!
//! `\w` takes hundreds of states to spell out in UTF-8, and again at each place where a pattern has it. So the
//! characters outside ASCII that no pattern tells apart are one letter, and a table of ranges says which.

use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, ClassUnicode, Hir, HirKind, Repetition};

use super::byte_set::ByteSet;
use crate::sorted::SortedSet;

const PAST_ASCII: char = '\u{80}';

/// In the default one, each byte is its own letter.
#[derive(Default)]
pub struct Alphabet {
    /// The first character of each range, with its letter. A range ends where the next begins.
    pub ranges: Vec<(char, u8)>,
    /// For each letter past ASCII.
    meanings: Vec<Meaning>,
}

struct Meaning {
    example: char,
    /// Those that its characters begin with.
    first_bytes: ByteSet,
}

impl Alphabet {
    /// For patterns that match only UTF-8. `None` if they tell more characters apart than there are letters.
    pub fn of<'a>(patterns: impl Iterator<Item = &'a Hir>) -> Option<Self> {
        let (mut classes, mut characters) = (Vec::new(), SortedSet::default());
        patterns.for_each(|pattern| collect(pattern, &mut classes, &mut characters));
        let mut alphabet = Self { ranges: vec![(PAST_ASCII, PAST_ASCII as u8)], meanings: Vec::new() };
        for class in classes {
            alphabet.split(class.iter().map(|range| (range.start(), range.end())))?;
        }
        for &character in characters.iter() {
            alphabet.split([(character, character)].into_iter())?;
        }
        alphabet.find_meanings();
        Some(alphabet)
    }

    /// Parts each letter into what lies in some ranges and what does not. Letters are numbered as they first occur.
    fn split(&mut self, inside: impl Iterator<Item = (char, char)>) -> Option<()> {
        let mut borders = Vec::new();
        for (first, last) in inside.filter(|&(_, last)| last >= PAST_ASCII) {
            borders.push((first.max(PAST_ASCII), true));
            borders.extend((last..=char::MAX).nth(1).map(|after| (after, false)));
        }
        let (old, mut renamed, mut unused) =
            (std::mem::take(&mut self.ranges), [[None; 2]; 256], 0x80..=u8::MAX);
        let (mut old, mut borders, mut letter, mut is_inside) = (&old[..], &borders[..], 0, false);
        while let Some(start) =
            [old.first().map(|it| it.0), borders.first().map(|it| it.0)].into_iter().flatten().min()
        {
            if let [(first, next), rest @ ..] = old
                && *first == start
            {
                (letter, old) = (*next, rest);
            }
            while let [(first, next), rest @ ..] = borders
                && *first == start
            {
                (is_inside, borders) = (*next, rest);
            }
            let new = &mut renamed[usize::from(letter)][usize::from(is_inside)];
            *new = new.or_else(|| unused.next());
            self.ranges.push((start, (*new)?));
        }
        Some(())
    }

    fn find_meanings(&mut self) {
        let first_byte = |character: char| character.encode_utf8(&mut [0; 4]).as_bytes()[0];
        for (index, &(first, letter)) in self.ranges.iter().enumerate() {
            let last = self.ranges.get(index + 1).and_then(|&(next, _)| (first..next).next_back());
            let bytes = ByteSet::range(first_byte(first), first_byte(last.unwrap_or(char::MAX)));
            match self.meanings.get_mut(usize::from(letter - 0x80)) {
                Some(meaning) => meaning.first_bytes = meaning.first_bytes.or(bytes),
                None => self.meanings.push(Meaning { example: first, first_bytes: bytes }),
            }
        }
    }

    pub fn is_of_bytes(&self) -> bool {
        self.ranges.is_empty()
    }

    pub fn last_letter(&self) -> u8 {
        if self.is_of_bytes() { u8::MAX } else { 0x7F + self.meanings.len() as u8 }
    }

    /// The bytes that can begin the text of some letters.
    pub fn first_bytes(&self, first: u8, last: u8) -> ByteSet {
        let letters = ByteSet::range(first, last);
        if self.is_of_bytes() || last.is_ascii() {
            return letters;
        }
        let meanings = &self.meanings[usize::from(first.max(0x80) - 0x80)..=usize::from(last - 0x80)];
        meanings.iter().fold(letters.and(ByteSet::ASCII), |bytes, meaning| bytes.or(meaning.first_bytes))
    }

    pub fn spell(&self, text: &[u8]) -> Vec<u8> {
        if self.is_of_bytes() || text.is_ascii() {
            return text.to_vec();
        }
        String::from_utf8_lossy(text).chars().map(|character| self.letter(character)).collect()
    }

    /// Some text that is spelt as this letter.
    pub fn example(&self, letter: u8) -> Vec<u8> {
        match letter.checked_sub(0x80).and_then(|index| self.meanings.get(usize::from(index))) {
            Some(meaning) => meaning.example.to_string().into_bytes(),
            None => vec![letter],
        }
    }

    fn letter(&self, character: char) -> u8 {
        match self.ranges.partition_point(|&(first, _)| first <= character).checked_sub(1) {
            Some(index) => self.ranges[index].1,
            None => character as u8,
        }
    }

    /// A pattern for the spellings of what one of the alphabet's own patterns matches.
    pub fn translate(&self, pattern: &Hir) -> Hir {
        let each = |parts: &[Hir]| parts.iter().map(|part| self.translate(part)).collect();
        match pattern.kind() {
            HirKind::Literal(literal) => Hir::literal(self.spell(&literal.0)),
            HirKind::Class(Class::Unicode(class)) if !class.is_ascii() => self.translate_class(class),
            HirKind::Repetition(Repetition { min, max, greedy, sub }) => Hir::repetition(Repetition {
                min: *min,
                max: *max,
                greedy: *greedy,
                sub: self.translate(sub).into(),
            }),
            HirKind::Capture(capture) => self.translate(&capture.sub),
            HirKind::Concat(parts) => Hir::concat(each(parts)),
            HirKind::Alternation(parts) => Hir::alternation(each(parts)),
            HirKind::Class(_) | HirKind::Empty | HirKind::Look(_) => pattern.clone(),
        }
    }

    fn translate_class(&self, class: &ClassUnicode) -> Hir {
        let ranges = class.ranges();
        let has = |character: char| {
            let range = ranges.get(ranges.partition_point(|range| range.end() < character));
            range.is_some_and(|range| range.start() <= character)
        };
        let ascii = ranges.iter().take_while(|range| range.start().is_ascii());
        let ascii =
            ascii.map(|range| ClassBytesRange::new(range.start() as u8, range.end().min('\x7F') as u8));
        let others = self.meanings.iter().zip(0x80..=u8::MAX).filter(|(meaning, _)| has(meaning.example));
        let others = others.map(|(_, letter)| ClassBytesRange::new(letter, letter));
        Hir::class(Class::Bytes(ClassBytes::new(ascii.chain(others))))
    }
}

/// Adds the classes that reach past ASCII, and the characters there that stand in literals.
fn collect<'a>(pattern: &'a Hir, classes: &mut Vec<&'a ClassUnicode>, characters: &mut SortedSet<char>) {
    match pattern.kind() {
        HirKind::Literal(literal) if !literal.0.is_ascii() => {
            characters.extend(String::from_utf8_lossy(&literal.0).chars().filter(|it| !it.is_ascii()))
        }
        HirKind::Class(Class::Unicode(class)) if !class.is_ascii() && !classes.contains(&class) => {
            classes.push(class)
        }
        kind => kind.subs().iter().for_each(|part| collect(part, classes, characters)),
    }
}
