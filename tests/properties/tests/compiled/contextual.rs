//! Parsers whose tokens overlap, against an oracle that lexes by trying each token that can come next.

use ll1_properties::actions::Log;
use ll1_properties::grammar::family::FAMILIES;
use ll1_properties::grammar::pipeline::expansion;
use ll1_properties::grammar::vocabulary::{Mode, Spelling};
use ll1_properties::grammar::{Feature, Grammar, Token};
use ll1_properties::input;
use ll1_properties::oracle::{Oracle, Reader, Readings};
use ll1_runtime::ErrorKind;
use pretty_assertions::assert_eq;

use crate::parsers::{OVERLAPPING, Parser};
use crate::parsing::{check_accepted, sorted};
use crate::recovery::assert_none_ran_twice;
use crate::snapshot::Fault;
use crate::{for_each_parser, for_each_text};

/// The oracle takes exponential time to backtrack, and each byte may be a token.
const MAX_BACKTRACKED: usize = 9;

/// In how many valid texts each feature showed.
#[derive(Debug, Default)]
struct Seen {
    other_token_than_without_context: usize,
    token_as_trivia: usize,
    inner_mode: usize,
    look_ahead: usize,
    delimited: usize,
    cut_again_after_guards: usize,
    alternatives_cut_differently: usize,
}

#[test]
fn parsers_lex_as_the_oracle_does() {
    let (mut accepted, mut refused) = ([0; FAMILIES.len()], [0; FAMILIES.len()]);
    let mut seen = Seen::default();
    for_each_parser(&OVERLAPPING, |parser, grammar, rng| {
        let oracle = Oracle::new(grammar);
        let reader = Reader::new(&oracle);
        let sentences = input::sentences(&oracle.plain, 20, rng);
        let damaged = sentences.iter().map(|each| input::damaged(each, 1, &oracle.alphabet, rng)).collect();
        let inputs = [input::almost_viable(&oracle, 60), sentences, damaged].concat();
        let mut texts = input::spelled(&grammar.vocabulary, &inputs, rng);
        texts.retain(|text| {
            !grammar.uses(Feature::Backtrack) || text.replace(' ', "").len() <= MAX_BACKTRACKED
        });
        for_each_text(texts, |text| {
            let readings = reader.read(text);
            seen.cut_again_after_guards += usize::from(readings.all.iter().any(|each| each.second_cuts > 0));
            match &readings.accepted {
                Some((input, derivation)) => {
                    check_accepted(parser, &oracle, input, derivation, &input.tokens);
                    seen.add(grammar, &reader, text, &readings);
                    accepted[parser.family] += 1;
                }
                None => {
                    check_refused(parser, grammar, &reader, text, &readings);
                    refused[parser.family] += 1;
                }
            }
            check_machine(parser, &oracle, text, &readings);
        });
    });
    println!("texts accepted in each family: {accepted:?}\nrefused: {refused:?}\n{seen:?}");
    let is_tested =
        |index: usize| accepted[index].min(refused[index]) >= [0, 2, 5][FAMILIES[index].overlapping as usize];
    assert!((0..FAMILIES.len()).all(is_tested), "a family is barely tested");
    let common = [seen.other_token_than_without_context, seen.inner_mode, seen.look_ahead, seen.delimited];
    assert!(common.iter().all(|&count| count >= 20), "a feature is barely tested");
    let rare = [seen.token_as_trivia, seen.cut_again_after_guards, seen.alternatives_cut_differently];
    assert!(rare.iter().all(|&count| count > 0), "a feature is not tested");
}

fn check_refused(parser: &Parser, grammar: &Grammar, reader: &Reader, text: &str, readings: &Readings) {
    let mut log = Log::default();
    let fault = Fault::new(&(parser.parse)(text, &mut log).expect_err("the text is not valid"));
    let start = readings.furthest();
    assert_eq!((fault.kind, fault.span.start), (ErrorKind::Syntax, start), "{fault:?}");
    assert_eq!(fault.expected, grammar.vocabulary.spellings(readings.expected_at(start)), "{fault:?}");
    let culprits = reader.culprits(text, readings);
    let is_named = culprits.iter().any(|cut| cut.token == Token::Junk || cut.span == fault.span);
    assert!(is_named, "{fault:?} is at none of {culprits:?}");
    assert_none_ran_twice(&log, &[]);

    let recovered = (parser.recover)(text, &mut Log::default());
    assert_eq!(recovered.errors.first().map(Fault::new).as_ref(), Some(&fault), "`recover_R`");
    assert_eq!((parser.tree)(text, &mut Log::default()).faults.first(), Some(&fault), "`tree_R`");
}

fn check_machine(parser: &Parser, oracle: &Oracle, text: &str, readings: &Readings) {
    let completions = sorted((parser.completions)(text).expect("the rule exists"));
    let promised = oracle.grammar.vocabulary.spellings(readings.expected_at(text.len()));
    if oracle.has_guards {
        // Other answers of the guards may add more.
        assert!(promised.iter().all(|each| completions.contains(each)), "{completions:?} lack {promised:?}");
    } else {
        assert_eq!(completions, promised, "the completions");
        assert_eq!((parser.trace_accepts)(text), Some(readings.accepted.is_some()), "the trace");
    }
}

impl Seen {
    fn add(&mut self, grammar: &Grammar, reader: &Reader, text: &str, readings: &Readings) {
        let (winner, losers) = readings.all.split_last().expect("one reading stands");
        let everything = Token::DECLARED.into_iter().collect();
        let (mut start, mut differs, mut skips, mut entries) = (0, false, false, Vec::new());
        for cut in &winner.cuts {
            let Some(entry) = grammar.vocabulary.entry(cut.token) else { break };
            differs |= reader.cutter.cut(text, cut.span.start, entry.mode, everything) != *cut;
            skips |= reader.cutter.cut(text, start, entry.mode, everything).span.start < cut.span.start;
            start = cut.span.end;
            entries.push(entry);
        }
        let has = |test: fn(Spelling) -> bool| usize::from(entries.iter().any(|entry| test(entry.spelling)));
        self.other_token_than_without_context += usize::from(differs);
        self.token_as_trivia += usize::from(skips);
        self.inner_mode += usize::from(entries.iter().any(|entry| entry.mode == Mode::Inner));
        self.look_ahead += has(|it| matches!(it, Spelling::Pattern(all, _) if all.concat().contains("(?")));
        self.delimited += has(|it| matches!(it, Spelling::Delimited(..)));
        let mut lost_cuts = losers.iter().flat_map(|loser| &loser.cuts);
        self.alternatives_cut_differently += usize::from(lost_cuts.any(|cut| !winner.cuts.contains(cut)));
    }
}

#[test]
fn both_tuned_and_untuned_parsers_are_sampled() {
    let mut counts = [0; 2];
    for_each_parser(&OVERLAPPING, |_, grammar, _| {
        counts[usize::from(expansion(grammar).contains("bump_towards"))] += 1;
    });
    println!("untuned and tuned: {counts:?}");
    assert!(counts.iter().all(|count| count * 4 >= OVERLAPPING.parsers.len()), "one kind is barely tested");
}
