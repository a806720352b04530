//! Which clashes may look quite different once a rule that is in error has been mended.

use ll1_format::MAX_LOOKAHEAD;

use crate::analysis::{Analysis, Clash};
use crate::bnf::{NonterminalId, Shortest, Site, StepKind, TokenSet, graph};
use crate::resolve::{Atom, Form, Grammar, TerminalId, notation};

/// The tokens that stand, in rules, for something that is in error.
pub(super) fn stand_ins(grammar: &Grammar) -> TokenSet {
    let stand_in = |atom: &Atom| match *atom {
        Atom::Token(token) => matches!(grammar.lexicon.tokens[token].form, Form::Special).then_some(token),
        _ => None,
    };
    grammar.items.iter().filter_map(|item| stand_in(&item.atom)).collect()
}

/// The name of something in error that lookahead from the clash could meet.
pub(super) fn in_sight(grammar: &Grammar, analysis: &Analysis, clash: &Clash) -> Option<String> {
    let (stand_ins, bnf, calls) = (stand_ins(grammar), &analysis.bnf, &analysis.firsts.calls);
    if stand_ins.is_empty() {
        return None;
    }
    let shortest = Shortest::new(bnf, &analysis.firsts);
    let productions = clash.productions.map(|index| bnf.rest(Site::start(clash.nonterminal, index)));
    let mut roots: Vec<NonterminalId> =
        productions.iter().copied().flatten().filter_map(|step| step.callee()).collect();
    if productions.iter().any(|steps| shortest.length(steps).is_some_and(|length| length < MAX_LOOKAHEAD)) {
        roots.extend(graph::post_order(&graph::reversed(calls), [clash.nonterminal]));
    }
    let reached = graph::post_order(calls, roots);
    let inner = reached.iter().flat_map(|&id| &bnf.nonterminals[id].productions).flat_map(|it| &it.steps);
    let token: TerminalId =
        productions.into_iter().flatten().chain(inner).find_map(|step| match step.kind {
            StepKind::Token(token) if stand_ins.contains(token) => Some(token),
            _ => None,
        })?;
    Some(notation::declared(&grammar.lexicon, token))
}
