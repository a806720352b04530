//! Finds keywords that a rule lets stand as names, as in `ID | "option"`, where `#[soft]` would settle a tie.

use super::search::{Routes, Tie, allowance, fits_once};
use crate::analysis::analyze;
use crate::resolve::{AlternativeId, Atom, Body, Grammar, Item, Lexicon, RuleId, TerminalId};

/// A choice between a pattern and keywords that it matches.
#[derive(Clone)]
pub struct Names {
    pub rule: RuleId,
    pub name: TerminalId,
    pub keywords: Vec<TerminalId>,
    /// Those that give the keywords.
    alternatives: Vec<AlternativeId>,
}

/// For each tie, the choice without whose keywords its input has one reading. Once they are soft, that one wins.
pub(super) fn to_soften(grammar: &Grammar, ties: &[&Tie]) -> Vec<Option<Names>> {
    let mut found: Vec<Option<Names>> = ties.iter().map(|_| None).collect();
    let choices = grammar.choices().filter(|_| !ties.is_empty());
    for names in choices.filter_map(|choice| Names::of(grammar, choice)) {
        let is_open = |&index: &usize| {
            found[index].is_none() && ties[index].input.iter().any(|token| names.keywords.contains(token))
        };
        let open: Vec<usize> = (0..ties.len()).filter(is_open).collect();
        if open.is_empty() {
            continue;
        }
        let copy = names.taken_out_of(grammar);
        let trial = analyze(&copy);
        let routes = Routes::new(&copy, &trial);
        for index in open.into_iter().filter(|&index| fits_once(&routes, ties[index], allowance(ties.len())))
        {
            found[index] = Some(names.clone());
        }
    }
    found
}

impl Names {
    fn of(grammar: &Grammar, choice: &[AlternativeId]) -> Option<Self> {
        let lexicon = &grammar.lexicon;
        let token = |&id: &AlternativeId| match lone_atom(grammar, id)? {
            Atom::Token(token) => Some(*token),
            _ => None,
        };
        let name = choice.iter().filter_map(token).find(|&id| !lexicon.tokens[id].branches().is_empty())?;
        let rule = grammar.alternatives[choice[0]].rule;
        let mut names = Self { rule, name, keywords: Vec::new(), alternatives: Vec::new() };
        for id in choice {
            let tokens = match lone_atom(grammar, *id) {
                Some(&Atom::Rule(rule)) => {
                    grammar.rules[rule].body.alternatives().iter().map(token).collect()
                }
                _ => token(id).map(|token| vec![token]),
            };
            let can_be_soft =
                |tokens: &Vec<TerminalId>| tokens.iter().all(|&it| can_be_soft(lexicon, it, name));
            if let Some(keywords) = tokens.filter(can_be_soft) {
                names.keywords.extend(keywords);
                names.alternatives.push(*id);
            }
        }
        (!names.keywords.is_empty() && !grammar.rules[rule].is_instance()).then_some(names)
    }

    /// A copy that is only read, and so needs none of the attributes that are slow to analyse.
    fn taken_out_of(&self, grammar: &Grammar) -> Grammar {
        let mut copy = grammar.clone();
        (copy.attributes.lookahead, copy.attributes.left_factor) = (None, None);
        for rule in copy.rules.iter_mut() {
            (rule.attributes.lookahead, rule.attributes.left_factor) = (None, None);
            if let Body::Choice(choice) = &mut rule.body {
                choice.retain(|id| !self.alternatives.contains(id));
            }
        }
        for item in copy.items.iter_mut() {
            if let Atom::Group(choice) = &mut item.atom {
                choice.retain(|id| !self.alternatives.contains(id));
            }
        }
        copy
    }
}

/// That of an alternative which has nothing else, and so can be taken out without loss.
fn lone_atom(grammar: &Grammar, id: AlternativeId) -> Option<&Atom> {
    let alternative = &grammar.alternatives[id];
    let &[item] = &alternative.items[..] else { return None };
    let Item { atom, suffix: None, .. } = &grammar.items[item] else { return None };
    let is_renamed = alternative.node.is_some_and(|node| node != grammar.rules[alternative.rule].node);
    (alternative.guard.is_none() && alternative.action.is_none() && !is_renamed).then_some(atom)
}

fn can_be_soft(lexicon: &Lexicon, keyword: TerminalId, name: TerminalId) -> bool {
    let token = &lexicon.tokens[keyword];
    let (Some(text), Some(automaton)) = (token.form.literal(), &lexicon.modes[token.mode].automaton) else {
        return false;
    };
    let is_name = |&state: &_| automaton.accepted(state).iter().any(|found| found.token == name);
    token.soft.is_none()
        && token.attributes.scan.is_none()
        && automaton.states_after(text, token.ignore_case).iter().any(is_name)
}
