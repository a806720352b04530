//! Which kinds of node show that a call of a rule has run to its end, so that the machine need not read it again.

use crate::bnf::{Bnf, Firsts, graph};
use crate::emit::records::Records;
use crate::resolve::{Body, Grammar, Token};

/// For each kind, one more than the id of its rule, or zero. A rule that can begin with itself has none, since
/// its node may be that of an operand. The table is empty if the lexer has a state or asks what can come next.
pub(super) fn whole_matches(grammar: &Grammar, written: &Bnf, firsts: &Firsts) -> Records<1> {
    let lexicon = &grammar.lexicon;
    let depends_on_parse = |token: &Token| token.is_conditional() || token.soft.is_some();
    if lexicon.has_modes() || lexicon.layout.is_some() || lexicon.tokens.iter().any(depends_on_parse) {
        return Records::default();
    }
    let mut is_unclear = firsts.nullable.clone();
    graph::cycles(&firsts.left_graph(written)).into_iter().flatten().for_each(|id| is_unclear[id] = true);
    let mut rules = grammar.nodes.parallel(None);
    for alternative in grammar.alternatives.iter() {
        let Some(kind) = alternative.node else { continue };
        let is_whole = alternative.is_outermost
            && !is_unclear[alternative.rule.into()]
            && matches!(grammar.rules[alternative.rule].body, Body::Choice(_));
        let own = if is_whole { alternative.rule.0 + 1 } else { 0 };
        rules[kind] = Some(if rules[kind].is_none_or(|other| other == own) { own } else { 0 });
    }
    Records(rules.iter().map(|rule| [rule.unwrap_or(0)]).collect())
}
