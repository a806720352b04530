//! Which calls need not be read again once a walk has made their nodes, and has then failed further on.

use super::records::Records;
use crate::bnf::{Bnf, Firsts, NonterminalId, Step, graph};
use crate::ids::IdVec;
use crate::resolve::{Body, Grammar, NodeId, RuleId, Token};

/// For each kind of node, the rule of which it is a whole call, if that is an item of a list. It is empty if the
/// lexer has a state or asks what can come next.
#[derive(Default)]
pub struct Leaps(IdVec<NodeId, Option<RuleId>>);

impl Leaps {
    /// A rule that can begin with itself has none, since its node may be that of an operand.
    pub fn new(grammar: &Grammar, written: &Bnf, firsts: &Firsts) -> Self {
        let lexicon = &grammar.lexicon;
        let depends_on_parse = |token: &Token| token.is_conditional() || token.soft.is_some();
        if lexicon.has_modes() || lexicon.layout.is_some() || lexicon.tokens.iter().any(depends_on_parse) {
            return Self::default();
        }
        let left_recursive = graph::cycles(&firsts.left_graph(written)).concat();
        let (mut rules, mut is_seen) = (grammar.nodes.parallel(None), grammar.nodes.parallel(false));
        for alternative in grammar.alternatives.iter() {
            let (Some(kind), rule) = (alternative.node, alternative.rule) else { continue };
            let is_whole = alternative.is_outermost
                && !firsts.nullable[rule.into()]
                && !left_recursive.contains(&rule.into())
                && matches!(grammar.rules[rule].body, Body::Choice(_))
                && (!is_seen[kind] || rules[kind] == Some(rule));
            (rules[kind], is_seen[kind]) = (is_whole.then_some(rule), true);
        }
        let mut leaps = Self(rules);
        let is_item = leaps.items_of_lists(written, left_recursive);
        leaps.0.iter_mut().for_each(|rule| *rule = rule.filter(|&rule| is_item[rule.into()]));
        leaps
    }

    /// The first that have leaps, under each nonterminal that can begin or end with itself. Only those make a text
    /// long, and a leap costs the rule's walk a test.
    fn items_of_lists(&self, bnf: &Bnf, mut pending: Vec<NonterminalId>) -> IdVec<NonterminalId, bool> {
        let mut tails = bnf.nonterminals.parallel(Vec::new());
        for (id, nonterminal) in bnf.nonterminals.entries() {
            for production in &nonterminal.productions {
                tails[id].extend(production.steps.iter().rfind(|step| step.reads()).and_then(Step::callee));
            }
        }
        pending.extend_from_slice(&graph::cycles(&tails).concat());
        let mut is_item = bnf.nonterminals.parallel(false);
        while let Some(id) = pending.pop() {
            for (_, callee) in bnf.calls(id) {
                if !std::mem::replace(&mut is_item[callee], true) && !self.include(callee) {
                    pending.push(callee);
                }
            }
        }
        is_item
    }

    pub fn include(&self, id: NonterminalId) -> bool {
        self.0.contains(&Some(RuleId(id.0)))
    }

    /// One more than the id of each rule, or zero.
    pub fn records(&self) -> Records<1> {
        Records(self.0.iter().map(|rule| [rule.map_or(0, |rule| rule.0 + 1)]).collect())
    }
}
