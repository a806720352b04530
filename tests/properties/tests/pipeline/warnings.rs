//! What warnings say of random grammars under `#[lookahead(*)]` is true.

use ll1_pipeline::report::{Lint, Report, Severity};
use ll1_properties::cases::{check_all, explained};
use ll1_properties::grammar::family::FAMILIES;
use ll1_properties::grammar::pipeline::Analyzed;
use ll1_properties::grammar::random::Generator;
use ll1_properties::grammar::{Feature, Grammar, Token};
use ll1_properties::oracle::Oracle;
use ll1_properties::settings::seeds;

use crate::editor::{Editor, helps};

#[test]
#[ignore = "slow, and left to .ci/run"]
fn ambiguous_inputs_are_ambiguous_and_idle_attributes_are_idle() {
    let (mut ambiguous, mut idle) = (0, 0);
    check_all(seeds(300).zip(FAMILIES.iter().cycle()), |(seed, family)| {
        let mut generator = Generator::new(seed, family.features);
        let mut grammar = generator.grammar();
        generator.decorate(&mut grammar);
        let mut grammar = grammar.without(Feature::Greedy);
        grammar.rules.iter_mut().for_each(|rule| rule.is_public = true);
        let text = grammar.to_string().replacen("#[allow(unused)] pub grammar", "pub grammar", 1);
        let source = format!("#[left_recursive] #[lookahead(*)] {text}");
        let analyzed = Analyzed::new(&source);
        for report in analyzed.reports() {
            let describe = || format!("in\n{source}\nthe warning\n{}", report.message);
            match report.severity {
                Severity::Warning(Lint::Ambiguous) => {
                    explained(describe, || check_ambiguity(&grammar, &source, &report));
                    ambiguous += 1;
                }
                Severity::Warning(Lint::NoEffect) => {
                    explained(describe, || check_idleness(&source, &report));
                    idle += 1;
                }
                _ => {}
            }
        }
    });
    println!("{ambiguous} ambiguous inputs, {idle} idle attributes");
    assert!(ambiguous >= 100 && idle >= 5, "one kind of warning is barely tested");
}

fn check_ambiguity(grammar: &Grammar, source: &str, report: &Report) {
    let input = report
        .message
        .lines()
        .find_map(|line| line.trim().strip_prefix("input:"))
        .expect("there is an input");
    // The oracle lets a right operand take all that it can, even where only stopping lets the input go on.
    if !input.contains('…') && !grammar.uses(Feature::Precedence) {
        let tokens: Vec<Token> =
            input.split_whitespace().filter(|&word| word != "•").map(Token::named).collect();
        let oracle = Oracle::new(grammar);
        let is_ambiguous = |rule| oracle.explore(rule, &tokens).derivations.len() > 1;
        assert!((0..grammar.rules.len()).any(is_ambiguous), "the input is not ambiguous");
    }

    let mut editor = Editor::new(source);
    editor.follow(helps(report)[0], report.place).expect("the help is an attribute");
    for later in Analyzed::new(&editor.finish()).reports() {
        assert!(!later.message.starts_with("`#[greedy]` has no effect"), "the attribute is called idle");
        let is_same = later.message == report.message && later.place.order == report.place.order;
        assert!(!is_same, "the warning stays");
    }
}

fn check_idleness(source: &str, report: &Report) {
    let end = report.place.last.byte_range().end;
    let start = source[..end].rfind("#[").expect("it is at an attribute");
    let without = Analyzed::new(&format!("{}{}", &source[..start], &source[end..]));
    assert!(without.is_accepted(), "the attribute is needed");
}
