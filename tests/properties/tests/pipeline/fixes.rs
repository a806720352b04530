//! Helps are judged by the language of the grammar that they lead to.

use fastrand::Rng;
use ll1_pipeline::analysis::Conflict;
use ll1_pipeline::report::{Lint, Report, Severity};
use ll1_pipeline::rewrite::Obstacle;
use ll1_properties::cases::{check_all, explained};
use ll1_properties::grammar::family::FAMILIES;
use ll1_properties::grammar::pipeline::Analyzed;
use ll1_properties::grammar::plain::Plain;
use ll1_properties::grammar::print::Style;
use ll1_properties::grammar::random::Generator;
use ll1_properties::grammar::{Feature, Grammar, Sight, Token};
use ll1_properties::input;
use ll1_properties::oracle::Oracle;
use ll1_properties::settings::seeds;

use crate::analysis::grammar_near_ll1;
use crate::editor::{Editor, helps};
use crate::interpreter::Interpreter;

/// Longer inputs of a very ambiguous grammar take the interpreter too long.
const MAX_TOKENS: usize = 9;

const KINDS_OF_HELP: [&str; 8] = [
    "#[left_recursive]",
    "#[left_factor]",
    "#[lookahead(2)]",
    "#[lookahead(*)]",
    "#[greedy]",
    "to the header",
    "precedence {",
    "remove the `?`",
];

#[test]
#[ignore = "slow, and left to .ci/run"]
fn the_first_helps_together_give_the_language_as_written() {
    let wild = |features, count| seeds(count).map(move |seed| Generator::new(seed, features).grammar());
    let operators = wild(&[Feature::Precedence], 60).map(|grammar| grammar.without(Feature::Precedence));
    let grammars = (seeds(500).map(grammar_near_ll1).chain(operators))
        .chain(wild(&[Feature::LeftRecursive], 100))
        .chain(wild(&[Feature::LeftFactor, Feature::Greedy], 100))
        .chain(wild(&[Feature::Lookahead, Feature::Precedence], 100));
    let (mut rounds, mut given) = ([0; 3], [0; KINDS_OF_HELP.len()]);
    check_all(grammars.map(bare).filter(is_productive), |grammar| {
        let mut source = grammar.to_string();
        for (round, built) in rounds.iter_mut().enumerate() {
            let describe = || format!("in\n{grammar}\nafter {round} rounds:\n{source}");
            let analyzed = explained(describe, || Analyzed::new(&source));
            if analyzed.is_accepted() {
                explained(describe, || assert_no_idle_attribute(&analyzed));
                explained(describe, || assert_same_language(&grammar, &analyzed));
                *built += 1;
                break;
            }
            let Some(next) = explained(describe, || after_first_helps(&source, &analyzed, round, &mut given))
            else {
                break;
            };
            source = next;
        }
    });
    println!(
        "grammars by their rounds: {rounds:?}; {:?}",
        KINDS_OF_HELP.iter().zip(given).collect::<Vec<_>>()
    );
    assert!(rounds[1] >= 150 && given.iter().all(|&count| count >= 5), "one kind of help is barely tested");
}

#[test]
#[ignore = "slow, and left to .ci/run"]
fn the_first_helps_work_beside_attributes_in_any_place() {
    let (mut mended, mut given) = (0, [0; KINDS_OF_HELP.len()]);
    check_all(seeds(400).zip(FAMILIES.iter().cycle()), |(seed, family)| {
        let mut generator = Generator::new(seed, family.features);
        let mut grammar = generator.grammar();
        for rule in &mut grammar.rules {
            [rule.left_recursive, rule.left_factor, rule.greedy] =
                [20, 20, 15].map(|it| generator.percent(it));
            rule.backtrack = generator.percent(10) && !rule.has_levels();
            rule.lookahead = generator.percent(20).then_some(2);
            rule.for_each_item(&mut |item| item.greedy = item.suffix.is_some() && generator.percent(15));
        }
        let mut source = Some(grammar.to_string()).filter(|_| is_productive(&grammar));
        for round in 0.. {
            let Some(text) = source else { break };
            let describe = || format!("in\n{grammar}\nafter {round} rounds:\n{text}");
            let analyzed = explained(describe, || Analyzed::new(&text));
            if analyzed.errors().is_empty() {
                mended += usize::from(round > 0);
                break;
            }
            source = explained(describe, || after_first_helps(&text, &analyzed, round, &mut given));
        }
    });
    println!("{mended} grammars were mended");
    assert!(mended >= 50, "few grammars were mended");
}

#[test]
#[ignore = "slow, and left to .ci/run"]
fn the_first_helps_let_a_soft_keyword_be_a_name_in_the_rules_that_they_change() {
    let (mut whole, mut given) = (0, [0; KINDS_OF_HELP.len()]);
    let grammars = seeds(300).map(|seed| bare(Generator::new(seed, &[Feature::SoftKeyword]).grammar()));
    check_all(grammars.filter(is_productive), |grammar| {
        let grammar = Grammar { has_soft_keyword: true, ..grammar };
        let mut source = Some(grammar.to_string());
        for round in 0.. {
            let Some(text) = source else { break };
            let describe = || format!("in\n{grammar}\nafter {round} rounds:\n{text}");
            let analyzed = Analyzed::new(&text);
            if analyzed.is_accepted() {
                explained(describe, || assert_no_idle_attribute(&analyzed));
                whole += usize::from(explained(describe, || check_names(&grammar, &analyzed)) && round > 0);
                break;
            }
            source = explained(describe, || after_first_helps(&text, &analyzed, round, &mut given));
        }
    });
    println!("{whole} grammars were mended, and let the keyword be any name");
    assert!(whole >= 50, "few grammars were mended");
}

/// Whether the soft keyword can be any name. It may shut one out only in a rule that has been given no attribute.
fn check_names(grammar: &Grammar, fixed: &Analyzed) -> bool {
    let shadows = fixed.analysis.shadows(&fixed.grammar.lexicon);
    for shadow in &shadows {
        let (own, header) = (&fixed.grammar.rules[shadow.rule].attributes, &fixed.grammar.attributes);
        let rewrites = [own.left_factor, own.left_recursive, header.left_factor, header.left_recursive];
        assert!(rewrites.iter().all(Option::is_none) && own.lookahead.or(header.lookahead).is_none());
    }
    if shadows.is_empty() {
        let interpreter = Interpreter::new(fixed, grammar);
        for mut tokens in input::sentences(&Plain::new(grammar), 12, &mut Rng::with_seed(0)) {
            tokens.iter_mut().filter(|token| **token == Token::Name).for_each(|token| *token = Token::Key);
            assert!(tokens.len() > MAX_TOKENS || interpreter.parse(&tokens).is_some(), "{tokens:?} is lost");
        }
    }
    shadows.is_empty()
}

/// Without all that changes the language, or settles a conflict.
fn bare(grammar: Grammar) -> Grammar {
    use Feature::*;
    let features = [LeftRecursive, LeftFactor, Greedy, Lookahead, Guard, Backtrack, SoftKeyword];
    let mut grammar = features.iter().fold(grammar, |grammar, &feature| grammar.without(feature));
    grammar.renumber();
    let plain = Plain::new(&grammar);
    grammar.rules.iter_mut().zip(&plain.nonterminals).for_each(|(rule, it)| rule.is_public |= !it.is_reached);
    grammar
}

fn is_productive(grammar: &Grammar) -> bool {
    Plain::new(grammar).nonterminals.iter().all(|each| each.can_finish)
}

/// `None` if some mistake has no mechanical fix.
fn after_first_helps(source: &str, analyzed: &Analyzed, round: usize, given: &mut [usize]) -> Option<String> {
    let mut editor = Editor::new(source);
    let errors = analyzed.errors();
    for report in &errors {
        let help = helps(report)[0];
        if !help.starts_with("the fixes of the other") && editor.follow(help, report.place).is_none() {
            let is_by_hand =
                ["move `", "put this alternative", "give the reading"].iter().any(|it| help.starts_with(it));
            assert!(
                is_by_hand || analyzed.analysis.conflicts.iter().any(needs_thought),
                "no fix: {}",
                report.message
            );
            return None;
        }
    }
    assert!(round < 2, "still refused: {errors:#?}");
    for (count, words) in given.iter_mut().zip(KINDS_OF_HELP) {
        *count += usize::from(errors.iter().any(|report| helps(report)[0].contains(words)));
    }
    Some(editor.finish())
}

fn needs_thought(conflict: &Conflict) -> bool {
    match conflict {
        Conflict::LeftRecursion(cycle) => cycle.obstacle != Obstacle::NotAsked,
        other => matches!(other, Conflict::EmptyLoop(_) | Conflict::BarredKeyword { .. }),
    }
}

/// The random grammars allow what is unused, which would hide these.
fn assert_no_idle_attribute(analyzed: &Analyzed) {
    let mut strict = Analyzed {
        grammar: analyzed.grammar.clone(),
        analysis: ll1_pipeline::analysis::analyze(&analyzed.grammar),
    };
    strict.grammar.attributes.allows.covers_unused = false;
    let mut reports = strict.reports().into_iter();
    let idle = reports.find(|report| report.severity == Severity::Warning(Lint::NoEffect));
    assert!(idle.is_none(), "a help was needless: {idle:?}");
}

fn assert_same_language(grammar: &Grammar, fixed: &Analyzed) {
    // Where an operator's token can also follow the expression, the grammar has the inputs that need it there.
    let mut as_written = grammar.clone();
    as_written.header.lookahead = Some(Sight::Unbounded);
    let (oracle, interpreter) = (Oracle::new(&as_written), Interpreter::new(fixed, grammar));
    let sentences = input::sentences(&oracle.plain, 12, &mut Rng::with_seed(0));
    for tokens in
        input::almost_viable(&oracle, 60).into_iter().chain(sentences).filter(|it| it.len() <= MAX_TOKENS)
    {
        let was_valid = !oracle.explore(0, &tokens).derivations.is_empty();
        assert_eq!(interpreter.parse(&tokens).is_some(), was_valid, "on {tokens:?}");
    }
}

/// How many helps of each kind were checked one by one.
#[derive(Debug, Default)]
pub struct Checked {
    pub attributes: usize,
    pub pasted_rules: usize,
    pub lost_inputs: usize,
}

/// An input that greed is said to cost is valid, and is not once the item is greedy.
pub fn check_lost_input(grammar: &Grammar, report: &Report, checked: &mut Checked) {
    for help in helps(report).into_iter().filter(|help| help.contains("` before `")) {
        let Some((_, input)) = help.split_once("this valid input is refused: ") else { continue };
        let words = input.split_whitespace().filter(|_| input != "the empty input");
        let tokens: Vec<Token> = words.map(Token::named).collect();
        let named =
            help.split('`').nth(3).and_then(|item| item.rsplit(':').next()).expect("an item is named");
        let items = grammar.rules.iter().flat_map(|rule| rule.items());
        let mut edits = items.filter(|item| Style::Bare(None).item(item, None) == named).map(|greedy| {
            let mut edited = grammar.clone();
            edited
                .rules
                .iter_mut()
                .for_each(|rule| rule.for_each_item(&mut |item| item.greedy |= item.id == greedy.id));
            edited
        });
        let takes =
            |grammar: &Grammar, rule| !Oracle::new(grammar).explore(rule, &tokens).derivations.is_empty();
        let entries =
            || (0..grammar.rules.len()).filter(|&rule| grammar.rules[rule].is_public && takes(grammar, rule));
        assert!(edits.any(|edited| entries().any(|rule| !takes(&edited, rule))), "{tokens:?} is not lost");
        checked.lost_inputs += 1;
    }
}

/// Each help of a grammar's only conflict is enough, and keeps the language unless it says that it may not.
pub fn check(grammar: &Grammar, report: &Report, checked: &mut Checked) {
    let source = grammar.to_string();
    for help in helps(report) {
        let mut editor = Editor::new(&source);
        if editor.follow(help, report.place).is_none() {
            continue;
        }
        let edited = editor.finish();
        let fixed = Analyzed::new(&edited);
        assert!(fixed.is_accepted(), "this does not help: {help}");
        if !["refused", "only after an item", "adjust the action"].iter().any(|caveat| help.contains(caveat))
        {
            explained(|| format!("after: {help}"), || assert_same_language(grammar, &fixed));
        }
        for tokens in 3..=4 {
            let (asked, less) = (format!("lookahead({tokens})"), format!("lookahead({})", tokens - 1));
            assert!(
                !help.contains(&asked) || !Analyzed::new(&edited.replace(&asked, &less)).is_accepted(),
                "`{less}` would do"
            );
        }
        *if help.contains(":\n") { &mut checked.pasted_rules } else { &mut checked.attributes } += 1;
    }
}
