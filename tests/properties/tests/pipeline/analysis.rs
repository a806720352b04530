//! The verdict, nullable, FIRST and FOLLOW of grammars with no attributes.

use ll1_pipeline::bnf::{NonterminalId, TokenSet};
use ll1_pipeline::resolve::notation;
use ll1_properties::cases::{check_all, explained};
use ll1_properties::grammar::pipeline::Analyzed;
use ll1_properties::grammar::plain::Plain;
use ll1_properties::grammar::random::Generator;
use ll1_properties::grammar::{Grammar, Token, Tokens};
use ll1_properties::settings::seeds;
use pretty_assertions::assert_eq;

#[test]
fn the_analysis_is_the_textbooks() {
    let mut verdicts = [0, 0];
    check_all(seeds(3_000), |seed| {
        let grammar = grammar_near_ll1(seed);
        let is_accepted = explained(|| format!("in grammar {seed}:\n{grammar}"), || check(&grammar));
        verdicts[usize::from(is_accepted)] += 1;
    });
    println!("refused and accepted: {verdicts:?}");
    assert!(verdicts.iter().all(|&count| count >= 500), "one verdict is barely tested");
}

/// Most random grammars have many conflicts, and any one of them gives the right verdict. So this
/// replaces rules that have one, up to a random number of times.
pub fn grammar_near_ll1(seed: u64) -> Grammar {
    let mut generator = Generator::new(seed, &[]);
    let mut grammar = generator.grammar();
    for _ in 0..generator.rng.usize(..12) {
        let plain = Plain::new(&grammar);
        let Some(clash) = generator.rng.choice(plain.clashes()) else { break };
        let rule = plain.nonterminals[clash.nonterminal].rule;
        grammar.rules[rule] = generator.rule(rule);
    }
    grammar.rules.iter_mut().for_each(|rule| rule.is_public |= generator.percent(30));
    grammar.renumber();
    grammar
}

fn check(grammar: &Grammar) -> bool {
    let (plain, analyzed) = (Plain::new(grammar), Analyzed::new(&grammar.to_string()));
    assert_eq!(analyzed.is_accepted(), plain.is_ll1(), "the verdict");
    let tokens = |set: &TokenSet| -> Tokens {
        set.iter().map(|token| Token::named(&notation::token(&analyzed.grammar.lexicon, token))).collect()
    };
    let (firsts, follows) = (&analyzed.analysis.firsts, &analyzed.analysis.follows);
    for (index, rule) in plain.nonterminals[..grammar.rules.len()].iter().enumerate() {
        let id = NonterminalId(index);
        let sets = (firsts.nullable[id], tokens(&firsts.first[id]), tokens(&follows.follow[id]));
        assert_eq!(sets, (rule.is_nullable, rule.first, rule.follow), "the sets of r{index}");
    }
    analyzed.is_accepted()
}
