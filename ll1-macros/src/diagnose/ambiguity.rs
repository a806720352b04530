//! Looks for one input with two derivations. Finding none proves nothing, since the search is bounded.

use std::collections::{HashSet, VecDeque};

use super::context::Context;
use super::example::{Example, MAX_INPUT};
use crate::analysis::Clash;
use crate::bnf::{Site, StepKind, TokenSet};
use crate::resolve::TerminalId;

const MAX_WORK: usize = 2_000;

/// What is left to match, the next step last.
type Stack = Vec<Site>;

impl Context<'_> {
    /// A whole input that can take either production of the clash, after the example's input.
    pub(super) fn ambiguous_input(&self, clash: &Clash, example: &Example) -> Option<Vec<TerminalId>> {
        let stack = |production| {
            let calls = example.calls.iter().map(|call| call.next());
            self.settled(calls.chain([Site::start(clash.nonterminal, production)]).collect())
        };
        let mut work = 0;
        let mut seen = HashSet::new();
        let mut queue = VecDeque::from([(clash.productions.map(stack), example.input.clone())]);
        while let Some(([a, b], mut input)) = queue.pop_front().filter(|_| work < MAX_WORK) {
            let ((first_a, a_can_end), (first_b, b_can_end)) = (self.first(&a), self.first(&b));
            if a_can_end && b_can_end {
                return Some(input);
            }
            if a == b {
                for &site in a.iter().rev() {
                    self.shortest.length(self.analysis.bnf.rest(site))?;
                    self.shortest.write(
                        &self.analysis.bnf,
                        self.analysis.bnf.rest(site),
                        &mut input,
                        MAX_INPUT,
                    );
                }
                return Some(input);
            }
            for token in first_a.and(&first_b).iter() {
                let after_b = self.after(&b, token, &mut work);
                for next_a in self.after(&a, token, &mut work) {
                    for pair in after_b.iter().map(|next_b| [next_a.clone(), next_b.clone()]) {
                        work += 1;
                        if seen.insert(pair.clone()) {
                            queue.push_back((pair, [&input[..], &[token]].concat()));
                        }
                    }
                }
            }
        }
        None
    }

    /// The stack without the steps on top that read nothing.
    fn settled(&self, mut stack: Stack) -> Stack {
        while let Some(site) = stack.pop() {
            let rest = self.analysis.bnf.rest(site);
            if let Some(skipped) = rest
                .iter()
                .position(|step| step.callee().is_some() || matches!(step.kind, StepKind::Token(_)))
            {
                stack.push(Site { step: site.step + skipped, ..site });
                break;
            }
        }
        stack
    }

    fn first(&self, stack: &Stack) -> (TokenSet, bool) {
        let mut tokens = TokenSet::default();
        let can_end = stack.iter().rev().all(|&site| {
            let (first, nullable) = self.analysis.firsts.of_steps(self.analysis.bnf.rest(site));
            tokens.add_all(&first);
            nullable
        });
        (tokens, can_end)
    }

    /// The stacks that are left after taking the token.
    fn after(&self, stack: &Stack, token: TerminalId, work: &mut usize) -> Vec<Stack> {
        let (bnf, firsts) = (&self.analysis.bnf, &self.analysis.firsts);
        let mut found = Vec::new();
        let mut waiting = vec![stack.clone()];
        while let Some(mut stack) = waiting.pop().filter(|_| *work < MAX_WORK) {
            *work += 1;
            let Some(site) = stack.pop() else { continue };
            let step = bnf.step(site);
            stack.push(site.next());
            let rest = self.settled(stack);
            match step.callee() {
                None if step.kind == StepKind::Token(token) => found.push(rest),
                None => {}
                Some(callee) => {
                    let starts = (0..bnf.nonterminals[callee].productions.len())
                        .map(|index| Site::start(callee, index));
                    let takers = starts.filter(|&start| {
                        bnf.production(start).guard.is_none() && self.first_taker(start, token).is_some()
                    });
                    waiting.extend(takers.map(|start| self.settled([&rest[..], &[start]].concat())));
                    waiting.extend(firsts.nullable[callee].then_some(rest));
                }
            }
        }
        found
    }
}
