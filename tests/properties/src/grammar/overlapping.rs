//! Gives a random grammar tokens that overlap, so that the parse and the modes have to tell them apart.

use std::sync::Arc;

use fastrand::Rng;

use super::extras::move_first_guard_to_callee;
use super::family::Family;
use super::far::sample_far;
use super::pipeline::{Analyzed, compiles};
use super::plain::Plain;
use super::sample::{salt, sample};
use super::sentences::sentences;
use super::vocabulary::Spelling::{self, Delimited, Literal, Pattern};
use super::vocabulary::{Entry, Mode, Source, Vocabulary};
use super::{Alternative, Atom, Feature, Grammar, Guard, Item, Token};

const VOCABULARIES_PER_GRAMMAR: usize = 40;
const MODE_ATTEMPTS: usize = 400;

const WORD: Spelling = Pattern(&["[a-z]+"], &["ab", "k", "kk", "ifk"]);
const KEY: Spelling = Pattern(&["[a-z0-9]+"], &["a1", "k", "12", "k2"]);
const NUMBER: Spelling = Pattern(&["[0-9]+"], &["1", "12"]);

/// The spellings of one theme take text from each other.
const THEMES: [&[Spelling]; 7] = [
    &[Literal(">"), Literal(">>"), Literal(">="), Literal("="), Literal(">>=")],
    &[Literal("/"), Pattern(&["/[a-z >]+/"], &["/a/", "/ k /"]), WORD, Literal("/>")],
    &[WORD, KEY, NUMBER, Literal("k"), Literal("if"), Literal("k-"), Pattern(&["[a-z]"], &["x", "k"])],
    &[
        NUMBER,
        Pattern(&[r"[0-9]+\.[0-9]+", r"[0-9]+\.(?![.a-z])"], &["1.", "1.2"]),
        Pattern(&[r"[0-9a-z]+(?=\.| |$)"], &["2", "k1"]),
        Literal("."),
        Literal(".."),
        Literal("1"),
    ],
    &[Pattern(&[r"\r\n", r"\n"], &["\n"]), Literal("\n"), Pattern(&[";+"], &[";;", ";"]), Literal(";")],
    &[
        Delimited("<<", ">", &["<<>", "<< k\n>"]),
        Literal("<"),
        Literal("<<="),
        Literal(">"),
        Pattern(&["<+[a-z]"], &["<a", "<<k"]),
    ],
    &[Literal("("), Literal(")"), Literal("()"), Pattern(&[r"\(+(?!\))"], &["((", "("]), Literal("))")],
];

/// Each can be read as some others, which is what it takes for guards and backtracking to change a cut.
const RUNS: [Spelling; 6] = [
    Literal(">"),
    Literal(">>"),
    Literal(">>>"),
    Pattern(&[">+"], &[">>>>", ">"]),
    Pattern(&[">{1,2}=?"], &[">=", ">>"]),
    Pattern(&[">*="], &["=", ">="]),
];

/// Line ends stand alone, since trivia must not run over a contextual one.
const BLANKS: Spelling = Pattern(&[" +", r"\n"], &[" "]);
const COMMENTS: [Spelling; 2] = [Pattern(&["//[a-z]*"], &["//a"]), Delimited("(;", ")", &["(;k)"])];

/// The seed also says whether it has modes, and whether it is too large to be tuned.
pub fn sample_overlapping(family: &Family, seed: u64) -> Grammar {
    let mut rng = Rng::with_seed(seed ^ salt(family));
    let turn = seed.wrapping_add(salt(family));
    loop {
        let sample = if family.features.contains(&Feature::Far) { sample_far } else { sample };
        let mut grammar = sample(family, rng.u64(..));
        grammar.is_large = turn % 2 == 1;
        if family.features == [Feature::Guard] {
            guard_first_tokens(&mut grammar);
        }
        if asks_before_a_callee_does(&grammar) {
            continue;
        }
        let sentences = sentences(&Plain::new(&grammar), 30, &mut rng);
        for _ in 0..VOCABULARIES_PER_GRAMMAR {
            let mut vocabulary = random_vocabulary(&grammar, &mut rng);
            // The oracle would expect the tokens of every mode at a `~`.
            let has_modes = turn.is_multiple_of(3) && !grammar.uses(Feature::AnyToken);
            if has_modes && !add_modes(&mut vocabulary, &grammar, &sentences, &mut rng) {
                break;
            }
            respell(&mut grammar, vocabulary);
            if family.features == [Feature::Guard] && seed % 3 < 2 && !cuts_again(&grammar) {
                continue;
            }
            let mut grammar = grammar.clone();
            if family.features == [Feature::Guard] && seed % 3 == 1 {
                move_first_guard_to_callee(&mut grammar);
            }
            // The oracle would ask a guard further on before it cuts the text, which no parser can.
            let source = grammar.to_string();
            if compiles(&source) && Analyzed::new(&source).analysis.eclipses.is_empty() {
                return grammar;
            }
        }
    }
}

/// If a callee's guard has the text cut again, the caller's answer stands. The oracle would ask for it again.
fn asks_before_a_callee_does(grammar: &Grammar) -> bool {
    let (plain, rules) = (Plain::new(grammar), grammar.rules.iter().enumerate());
    let guarded: Vec<usize> = rules
        .filter(|(_, rule)| rule.alternatives.iter().any(|each| each.guard.is_some()))
        .map(|(index, _)| index)
        .collect();
    guarded.iter().any(|&caller| guarded.iter().any(|&callee| plain.can_begin_with_call(caller, callee)))
}

/// Whether the first rule refuses its first token, and can then take a shorter one from the same text.
fn cuts_again(grammar: &Grammar) -> bool {
    let opener = |alternative: &Alternative| match alternative.items.first()?.atom {
        Atom::Token(token) => Some(token),
        _ => None,
    };
    let [first, others @ ..] = &grammar.rules[0].alternatives[..] else { return false };
    let Some((guard, own)) = first.guard.zip(opener(first)) else { return false };
    let is_within = |token: Token| {
        grammar.vocabulary.literal(token).is_some_and(|text| token != own && guard.text.starts_with(text))
    };
    (guard.distance, guard.token, guard.wants_equal) == (0, own, false)
        && grammar.vocabulary.is_contextual
        && others.iter().all(|other| opener(other).is_some_and(|token| token != own))
        && others.iter().filter_map(opener).any(is_within)
}

/// The sampler's guards settle conflicts, so another alternative takes each token that they refuse.
fn guard_first_tokens(grammar: &mut Grammar) {
    for alternative in grammar.rules.iter_mut().filter_map(|rule| rule.alternatives.first_mut()) {
        if let Some(&Item { atom: Atom::Token(token), suffix: None, .. }) = alternative.items.first() {
            alternative.guard.get_or_insert(Guard {
                distance: 0,
                token,
                text: "",
                wants_equal: false,
                is_in_callee: false,
            });
        }
    }
}

fn random_vocabulary(grammar: &Grammar, rng: &mut Rng) -> Vocabulary {
    let mut tokens: Vec<Token> = grammar.tokens().iter().collect();
    rng.shuffle(&mut tokens);
    let mut entries = Vec::new();
    if grammar.has_soft_keyword {
        tokens.retain(|token| ![Token::Name, Token::Key].contains(token));
        entries.push(Entry::new(Some(Token::Name), [WORD, WORD, KEY, NUMBER][rng.usize(..4)]));
        entries.push(Entry::new(Some(Token::Key), Literal("k")));
    }
    let cuts_again = grammar.uses(Feature::Guard) || grammar.uses(Feature::Backtrack) || grammar.looks_far();
    if cuts_again && rng.u8(..4) > 0 {
        entries.extend(tokens.drain(..).zip(RUNS).map(|(token, run)| Entry::new(Some(token), run)));
    }
    while !tokens.is_empty() {
        let mut theme = THEMES[rng.usize(..THEMES.len())].to_vec();
        theme.retain(|&spelling| entries.iter().all(|entry| entry.spelling != spelling));
        rng.shuffle(&mut theme);
        theme.truncate(rng.usize(3..=5));
        entries
            .extend(theme.into_iter().map_while(|spelling| Some(Entry::new(Some(tokens.pop()?), spelling))));
    }
    let is_contextual = cuts_again || rng.u8(..3) == 0;
    entries.iter_mut().for_each(|entry| entry.is_contextual = !is_contextual && rng.u8(..3) > 0);
    entries.push(Entry::new(None, BLANKS));
    entries.extend(COMMENTS.get(rng.usize(..5)).map(|&comment| Entry::new(None, comment)));
    rng.shuffle(&mut entries);
    Vocabulary { entries, is_contextual, source: Source::Generated }
}

/// Tries modes at random, and keeps those that suit the most sentences. False if too few suit any.
fn add_modes(
    vocabulary: &mut Vocabulary,
    grammar: &Grammar,
    sentences: &[Vec<Token>],
    rng: &mut Rng,
) -> bool {
    let drafts = (0..MODE_ATTEMPTS).map(|_| with_random_modes(vocabulary, grammar, rng));
    let scored = drafts.map(|draft| (sentences.iter().filter(|each| suits(&draft, each)).count(), draft));
    let (count, best) = scored.max_by_key(|(count, _)| *count).expect("there are attempts");
    *vocabulary = best;
    count >= 3
}

fn with_random_modes(vocabulary: &Vocabulary, grammar: &Grammar, rng: &mut Rng) -> Vocabulary {
    let mut draft = vocabulary.clone();
    for entry in &mut draft.entries {
        let is_soft = grammar.has_soft_keyword && matches!(entry.token, Some(Token::Name | Token::Key));
        if entry.token.is_some() && !is_soft {
            entry.mode = if rng.bool() { Mode::Main } else { Mode::Inner };
            entry.pops = rng.u8(..4) == 0;
            entry.pushes = [Mode::Inner, Mode::Inner, Mode::Main].get(rng.usize(..8)).copied();
        }
    }
    draft.entries.extend((rng.u8(..4) > 0).then(|| Entry { mode: Mode::Inner, ..Entry::new(None, BLANKS) }));
    draft
}

/// Whether each token of the sentence comes in its own mode, and one of them leaves the inner one.
fn suits(vocabulary: &Vocabulary, sentence: &[Token]) -> bool {
    let entries = || sentence.iter().filter_map(|&token| vocabulary.entry(token));
    let mut modes = Vec::new();
    entries().all(|entry| entry.mode == Mode::current(&modes) && entry.switch(&mut modes))
        && entries().any(|entry| entry.mode == Mode::Inner && entry.pops)
}

/// Guards now look at the next token, since what they would see past it is provisional.
fn respell(grammar: &mut Grammar, vocabulary: Vocabulary) {
    for rule in &mut grammar.rules {
        rule.for_each_alternative(&mut |alternative| {
            let Some(guard) = &mut alternative.guard else { return };
            let entry = vocabulary.entry(guard.token);
            let entry = entry.or(vocabulary.entries.iter().find(|entry| entry.token.is_some()));
            guard.text = entry.expect("a grammar has a token").spelling.examples()[0];
            (guard.distance, guard.token) = (0, vocabulary.exemplified_by(guard.text));
        });
    }
    grammar.vocabulary = Arc::new(vocabulary);
}
