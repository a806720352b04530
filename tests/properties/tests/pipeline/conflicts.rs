//! What the reports on random grammars with conflicts say is true.

use ll1_properties::cases::{check_all, explained};
use ll1_properties::grammar::family::FAMILIES;
use ll1_properties::grammar::pipeline::{Analyzed, expansion};
use ll1_properties::grammar::plain::Plain;
use ll1_properties::grammar::print::Dot;
use ll1_properties::grammar::random::Generator;
use ll1_properties::grammar::sample::sample;
use ll1_properties::grammar::{Grammar, Token};
use ll1_properties::oracle::Oracle;
use ll1_properties::settings::seeds;

use crate::analysis::grammar_near_ll1;
use crate::fixes;
use crate::witness::{Decision, Witnesses};

/// How many claims of each kind were checked.
#[derive(Debug, Default)]
struct Checked {
    grammars: usize,
    reports: usize,
    clashes: usize,
    cycles: usize,
    ambiguities: usize,
    helps: fixes::Checked,
}

#[test]
#[ignore = "slow, and left to .ci/run"]
fn reports_are_true_and_their_fixes_work() {
    let mut checked = Checked::default();
    let plain_grammars =
        seeds(1_200).map(grammar_near_ll1).filter(|grammar| has_few_conflicts(&Plain::new(grammar)));
    // Conflicts that an attribute settles are rare among those.
    let families = FAMILIES.iter().filter(|family| !family.features.is_empty());
    let stripped = families.flat_map(|family| {
        let strip = |grammar: Grammar| {
            family.features.iter().fold(grammar, |grammar, &feature| grammar.without(feature))
        };
        seeds(8).map(move |seed| strip(sample(family, seed)))
    });
    check_all(plain_grammars.chain(stripped), |grammar| {
        let analyzed = Analyzed::new(&grammar.to_string());
        let reports = explained(|| grammar.to_string(), || analyzed.errors());
        assert_eq!(reports.is_empty(), analyzed.is_accepted(), "{grammar}");
        checked.grammars += usize::from(!reports.is_empty());
        for report in &reports {
            explained(
                || format!("in\n{grammar}\nthe report\n{}", report.message),
                || {
                    assert_names_no_helper(&report.message);
                    report.companions.iter().for_each(|(_, message)| assert_names_no_helper(message));
                    check_claims(&Oracle::new(&grammar), &report.message, &mut checked);
                    fixes::check_lost_input(&grammar, report, &mut checked.helps);
                    if analyzed.analysis.conflicts.len() == 1 {
                        fixes::check(&grammar, report, &mut checked.helps);
                    }
                    checked.reports += 1;
                },
            );
        }
    });
    println!("{checked:?}");
    let fixes::Checked { attributes, pasted_rules, lost_inputs } = checked.helps;
    let counts =
        [checked.clashes, checked.cycles, checked.ambiguities, attributes, pasted_rules, lost_inputs];
    assert!(counts.iter().all(|&count| count >= 10), "one kind of claim is barely tested");
}

fn has_few_conflicts(plain: &Plain) -> bool {
    plain.nonterminals.iter().all(|each| each.can_finish && each.is_reached)
        && (1..=4).contains(&plain.clashes().len())
}

#[test]
fn attributes_in_any_place_never_panic_the_macro() {
    let families = FAMILIES.iter().cycle();
    check_all(seeds(150).zip(families), |(seed, family)| {
        let mut generator = Generator::new(seed, family.features);
        let mut grammar = generator.grammar();
        generator.decorate(&mut grammar);
        for rule in &mut grammar.rules {
            [rule.left_recursive, rule.left_factor, rule.greedy, rule.backtrack] =
                [40, 25, 25, 15].map(|chance| generator.percent(chance));
            rule.lookahead = generator.percent(20).then_some(2);
            rule.for_each_item(&mut |item| item.greedy = item.suffix.is_some() && generator.percent(20));
        }
        explained(
            || grammar.to_string(),
            || {
                assert!(expansion(&grammar).contains("parse_r0"), "callers would get errors of their own");
            },
        );
    });
}

/// A helper is named after its rule, with a dot and a suffix.
fn assert_names_no_helper(message: &str) {
    let names_helper =
        |window: &[u8]| window[0].is_ascii_digit() && window[1] == b'.' && window[2].is_ascii_alphabetic();
    assert!(!message.as_bytes().windows(3).any(names_helper), "a helper is named");
}

fn row<'a>(message: &'a str, label: &str) -> Option<&'a str> {
    message.lines().find_map(|line| Some(line.trim().strip_prefix(label)?.trim()))
}

fn tokens(text: &str) -> Vec<Token> {
    text.split_whitespace().filter(|&word| word != "…").map(Token::named).collect()
}

/// The index of the rule that the text names first.
fn rule_named(text: &str) -> usize {
    let name = text.split('`').nth(1).expect("a rule is named");
    name[1..].parse().unwrap_or_else(|_| panic!("`{name}` is no rule"))
}

fn check_claims(oracle: &Oracle, message: &str, checked: &mut Checked) {
    let rules = &oracle.grammar.rules;
    let outcomes = |input: Vec<Token>| {
        (0..rules.len()).filter(|&rule| rules[rule].is_public).map(move |rule| oracle.explore(rule, &input))
    };
    // A report that is cut short, or that counts many conflicts, has no readings to check.
    if !message.contains("\n\n") {
        return;
    }
    let is_clash = row(message, "either:").is_some();
    // An example that would be empty is left out.
    let example = row(message, "input:").or((!is_clash).then_some("• …")).expect("there is no example");
    let (before, after) = example.split_once('•').expect("the example has a dot");
    let next = if after.is_empty() { Some(Token::End) } else { tokens(after).first().copied() };
    let whole = [tokens(before), tokens(after)].concat();
    assert!(
        outcomes(whole.clone()).any(|outcome| outcome.viable == whole.len()),
        "the example is not viable"
    );

    let ambiguous = row(message, "note: the grammar is ambiguous: both readings fit");
    if let Some(input) = ambiguous.filter(|input| !input.starts_with('…')) {
        let input = if input == "the empty input" { Vec::new() } else { tokens(input) };
        assert!(outcomes(input).any(|outcome| outcome.derivations.len() > 1), "the input is not ambiguous");
        checked.ambiguities += 1;
    }
    if let Some((blamed, _)) = row(message, "help: `").and_then(|help| help.split_once("` can be empty")) {
        assert!(Token::DECLARED.iter().all(|token| token.name() != blamed), "a token cannot be empty");
    }
    let witnesses = Witnesses { grammar: oracle.grammar, plain: &oracle.plain };
    if row(message, "cycle:").is_some() {
        check_cycle(&witnesses, message);
        checked.cycles += 1;
    } else if is_clash && !oracle.plain.has_left_recursion() {
        check_clash(&witnesses, message, &tokens(before), next.expect("the example goes on"));
        checked.clashes += 1;
    }
}

/// Each row must mark a call of the next row's rule, which its own rule can begin with.
fn check_cycle(witnesses: &Witnesses, message: &str) {
    let lines = message.lines().skip_while(|line| !line.contains("cycle:"));
    let rows = lines.map_while(|line| {
        line.trim().trim_start_matches("cycle:").trim().strip_prefix('r')?.split_once(" → ")
    });
    let rows: Vec<(usize, &str)> =
        rows.map(|(rule, text)| (rule.parse().expect("a rule's number"), text)).collect();
    assert_eq!(rows[0].0, rule_named(message), "the cycle starts elsewhere");
    for (&(caller, text), &(callee, _)) in rows.iter().zip(rows.iter().cycle().skip(1)) {
        let items = witnesses.grammar.rules[caller].items();
        let mut calls = items.iter().filter(|item| item.callee() == Some(callee));
        assert!(
            calls.any(|call| witnesses.dotted(Dot::Before(call.id)) == text),
            "`{text}` is no call of r{callee}"
        );
        assert!(witnesses.plain.share_cycle(caller, callee), "r{caller} and r{callee} are in no cycle");
    }
}

fn check_clash(witnesses: &Witnesses, message: &str, before: &[Token], token: Token) {
    let readings = ["either:", "or:"].map(|label| row(message, label).expect("there are two readings"));
    let clashes = witnesses.plain.clashes().into_iter().flat_map(|clash| {
        let ([a, b], nonterminal) = (clash.productions, clash.nonterminal);
        [[a, b], [b, a]].map(|productions| Decision { nonterminal, productions })
    });
    let is_described = |decision: &Decision| {
        decision.productions.iter().zip(readings).all(|(&production, reading)| {
            witnesses.readings(decision.nonterminal, production, token).iter().any(|real| real == reading)
        })
    };
    let mut decisions: Vec<Decision> = clashes.filter(is_described).collect();
    assert!(!decisions.is_empty(), "no conflict has these two readings");

    let stacks = witnesses.stacks_after(before.iter().copied().map(Some));
    decisions.retain(|&decision| !witnesses.contexts(&stacks, decision, token).is_empty());
    assert!(!decisions.is_empty(), "the example does not lead to both readings");

    if let Some(then) = row(message, "then:") {
        let place = then.rsplit(" → ").next();
        let contexts = decisions.iter().flat_map(|&decision| witnesses.contexts(&stacks, decision, token));
        let mut ways = contexts.flat_map(|rest| witnesses.ways_to(rest, token, &[]));
        assert!(ways.any(|way| way.rsplit(" → ").next() == place), "the token does not follow in that place");
    }
    for length in 0..before.len() {
        let stacks = witnesses.stacks_after(vec![None; length]);
        decisions.retain(|&decision| witnesses.contexts(&stacks, decision, token).is_empty());
        assert!(!decisions.is_empty(), "{length} tokens are enough to reach the conflict");
    }
}
