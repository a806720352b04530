//! Follows the advice of a report as a user would, by editing the text of the grammar.

use ll1_pipeline::analysis::Conflict;
use ll1_properties::grammar::Grammar;
use ll1_properties::grammar::pipeline::Analyzed;
use ll1_properties::grammar::print::Style;
use ll1_properties::input;
use ll1_properties::oracle::Oracle;

use crate::conflicts::rule_named;
use crate::interpreter::Interpreter;

/// Returns how many sets of attributes were offered, and how many rules to paste.
pub fn check(grammar: &Grammar, original: &Analyzed, message: &str) -> [usize; 2] {
    let mut offered = [0, 0];
    for help in message.split("\nhelp: ").skip(1).map(|help| help.trim_start_matches("or ")) {
        let (edits, is_pasted) = match help.split_once(":\n") {
            Some(_) if help.contains("leaves another conflict") => continue,
            Some((_, rule)) => (vec![with_pasted_rule(grammar, rule)], true),
            None if help.starts_with("add `#[") => (with_attributes(grammar, help), false),
            None => continue,
        };
        let mut fixed = edits.iter().map(|source| Analyzed::new(source));
        let fixed =
            fixed.find(|fixed| has_fewer(fixed, original) && (is_pasted || adds_none(fixed, original)));
        let fixed = fixed.unwrap_or_else(|| panic!("this does not help: {help}"));
        if fixed.is_accepted() && !help.contains("#[greedy]") {
            assert_same_language(grammar, &fixed, help);
        }
        for tokens in 3..=4 {
            let (asked, less) = (format!("lookahead({tokens})"), format!("lookahead({})", tokens - 1));
            if help.contains(&asked) && original.analysis.conflicts.len() == 1 {
                let with_less = Analyzed::new(&edits[0].replace(&asked, &less));
                assert!(!with_less.is_accepted(), "`{less}` would do");
            }
        }
        offered[usize::from(is_pasted)] += 1;
    }
    offered
}

/// Causes can be compared only while alternatives and items stay where they were.
fn adds_none(fixed: &Analyzed, original: &Analyzed) -> bool {
    let known: Vec<_> = original.analysis.conflicts.iter().map(Conflict::cause).collect();
    fixed.analysis.conflicts.iter().all(|conflict| known.contains(&conflict.cause()))
}

/// A grammar that had only one conflict must be accepted.
fn has_fewer(fixed: &Analyzed, original: &Analyzed) -> bool {
    fixed.analysis.conflicts.len() < original.analysis.conflicts.len()
}

fn edited(grammar: &Grammar, rule: usize, edit: impl FnOnce(&str) -> String) -> String {
    let mut texts = grammar.rule_texts();
    texts[rule] = edit(&texts[rule]);
    grammar.declarations() + &texts.join("\n")
}

fn with_pasted_rule(grammar: &Grammar, text: &str) -> String {
    let name = text.split_whitespace().skip_while(|&word| word != "rule").nth(1).expect("a rule is declared");
    let text = match text.split_once("and add `") {
        Some((rule, more)) => format!("{} {rule}", more.split('`').next().expect("an attribute is named")),
        None => text.into(),
    };
    edited(grammar, rule_named(&format!("`{name}`")), |_| text)
}

/// There are several edits if the item that is to be greedy is written more than once.
fn with_attributes(grammar: &Grammar, help: &str) -> Vec<String> {
    let quoted: Vec<&str> = help.split('`').skip(1).step_by(2).collect();
    let count = quoted.iter().take_while(|text| text.starts_with("#[") && text.ends_with(']')).count();
    let (attributes, target) = (&quoted[..count], &quoted[count]);
    if !help.contains("` before `") {
        let rule = rule_named(&format!("`{target}`"));
        return vec![edited(grammar, rule, |text| format!("{} {text}", attributes.join(" ")))];
    }
    let items = grammar.rules.iter().flat_map(|rule| rule.items());
    let matching = items.filter(|item| Style::Bare(None).item(item, None) == *target);
    let with_greedy = |id: usize| {
        let mut grammar = grammar.clone();
        grammar
            .rules
            .iter_mut()
            .for_each(|rule| rule.for_each_item(&mut |item| item.greedy |= item.id == id));
        grammar.to_string()
    };
    matching.map(|item| with_greedy(item.id)).collect()
}

fn assert_same_language(grammar: &Grammar, fixed: &Analyzed, help: &str) {
    let (oracle, interpreter) = (Oracle::new(grammar), Interpreter::new(fixed, grammar));
    for tokens in input::almost_viable(&oracle, 60) {
        let was_valid = !oracle.explore(0, &tokens).derivations.is_empty();
        assert_eq!(interpreter.parse(&tokens).is_some(), was_valid, "{tokens:?} after: {help}");
    }
}
