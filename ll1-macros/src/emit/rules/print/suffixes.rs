//! `x?`, `x*` and `x+` over a plain call of a rule, each as one call of the runtime.
//!
//! Those are most of the suffixes in a grammar with types, and written out they are much of what rustc has to check.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::printer::Printer;
use crate::bnf::{Build, NonterminalId};
use crate::emit::quoting::number;
use crate::emit::rules::plan::{Block, Built, Call, Decided, End, Purpose, Statement, VariableId};

impl Printer<'_> {
    /// The code for the first few of some statements, if they are such an item, and the rest of them.
    pub(super) fn suffixed_call<'s>(&self, all: &'s [Statement]) -> Option<(TokenStream, &'s [Statement])> {
        if self.tuning.lexes_in_place || self.plan.is_tolerant {
            return None;
        }
        let (value, call, rest) = match all {
            [Statement::Nested { value, block }, rest @ ..] => (*value, self.optional(block)?, rest),
            [Statement::Build(Built { build: Build::NewList(_), value: list, .. }), rest @ ..] => {
                let [Statement::Nested { value, block }, rest @ ..] = self.past_idle(rest) else {
                    return None;
                };
                (*value, self.repeated(block, *list)?, rest)
            }
            _ => return None,
        };
        self.is_live(value).then(|| (self.receive(value, &call), rest))
    }

    fn optional(&self, block: &Block) -> Option<TokenStream> {
        let (choice, [taken, skipped]) = self.fork(self.bare_end(block)?)?;
        let (function, Built { build: Build::Some, .. }) = self.call_and_build(taken)? else { return None };
        let is_none = matches!(
            self.past_idle(&skipped.statements),
            [Statement::Build(Built { build: Build::None(_), .. })]
        );
        let (p, ends) = (&self.p, matches!((&taken.end, &skipped.end), (End::Value(_), End::Value(_))));
        let choice = number(choice.0);
        (is_none && ends).then(|| quote!(#p.optional(__ll1::Nonterminal(#choice), #function)))
    }

    fn repeated(&self, block: &Block, list: VariableId) -> Option<TokenStream> {
        let End::Loop(id, body) = self.bare_end(block)? else { return None };
        let goes_round = |end: &End| matches!(end, End::Continue(own, pairs) if own == id && pairs.iter().all(|it| !self.is_live(it.0)));
        let (method, (choice, [again, done]), round) = match self.bare_end(body)? {
            End::Match(_, only) if let [round] = &only[..] => {
                let fork @ (_, [again, _]) = self.fork(&round.end)?;
                self.bare_end(again)?;
                (quote!(one_or_more), fork, round)
            }
            end => {
                let fork @ (_, [round, _]) = self.fork(end)?;
                (quote!(zero_or_more), fork, round)
            }
        };
        let (function, push @ Built { build: Build::Push, .. }) = self.call_and_build(round)? else {
            return None;
        };
        let gives_list = matches!(*self.bare_end(done)?, End::Value(value) if value == list);
        let (p, choice, id) = (&self.p, number(choice.0), self.list_id(push));
        (gives_list && push.arguments[0].value == list && goes_round(&again.end))
            .then(|| quote!(#p.#method(__ll1::Nonterminal(#choice), #id, #function)))
    }

    /// A choice by one token between going on and, for any other token, stopping.
    fn fork<'b>(&self, end: &'b End) -> Option<(NonterminalId, &'b [Block; 2])> {
        let End::Match(Decided { nonterminal, .. }, arms) = end else { return None };
        let (decision, arms) = (&self.analysis.decisions[*nonterminal], arms.as_array()?);
        let is_simple =
            decision.is_plain() && decision.special.is_empty() && decision.plain_default() == Some(1);
        is_simple.then_some((*nonterminal, arms))
    }

    /// For a block that calls a function which takes only the parser, and makes something of that value.
    fn call_and_build<'b>(&self, block: &'b Block) -> Option<(Ident, &'b Built)> {
        let [Statement::Call(Call { callee, site, value, .. }), rest @ ..] =
            self.past_idle(&block.statements)
        else {
            return None;
        };
        let ([Statement::Build(built)], signatures) = (self.past_idle(rest), self.signatures) else {
            return None;
        };
        let is_plain = self.tuning.purpose(*callee) == Purpose::Values
            && !self.descents.nests(*site)
            && signatures.takes_only_parser(*callee)
            && built.arguments.last()?.value == *value;
        is_plain.then(|| (signatures.name(*callee, Purpose::Values), built))
    }

    /// That of a block which does nothing before it.
    fn bare_end<'b>(&self, block: &'b Block) -> Option<&'b End> {
        self.past_idle(&block.statements).is_empty().then_some(&block.end)
    }

    /// Without the marks at the start that nothing needs.
    fn past_idle<'s>(&self, mut statements: &'s [Statement]) -> &'s [Statement] {
        while let [Statement::Mark(mark) | Statement::CopyMark(mark, _), rest @ ..] = statements
            && !self.is_live(*mark)
        {
            statements = rest;
        }
        statements
    }
}
