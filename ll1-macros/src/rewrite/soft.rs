//! Copies nonterminals so that FOLLOW sets are exact about soft keywords.
//!
//! ```text
//! query = "select" NAME alias "from" NAME alias;   alias = NAME?;
//! ```
//!
//! A soft `from` can follow the first `alias`, where it is the keyword, and not the second, where it is
//! a name. One decision cannot do both, so each set of keywords that can follow gets its own copy.

use std::collections::HashMap;

use crate::bnf::{Bnf, Firsts, NonterminalId, StepKind, TokenSet};
use crate::ids::IdVec;
use crate::resolve::Grammar;

/// Past this many copies of one nonterminal, further uses share the original, and the keyword wins
/// wherever it can follow any of them.
const MAX_COPIES: usize = 32;

pub(super) fn specialise(grammar: &Grammar, bnf: &mut Bnf, firsts: &Firsts, entries: &[NonterminalId]) {
    if grammar.lexicon.soft_keywords().is_empty() {
        return;
    }
    let sensitive = sensitivity(grammar, bnf, firsts);
    let written = bnf.clone();
    let mut copies =
        Copies { versions: HashMap::new(), counts: written.nonterminals.parallel(0), waiting: Vec::new() };
    for &entry in entries {
        copies.version(bnf, &written, entry, TokenSet::default());
    }
    while let Some((original, context, copy)) = copies.waiting.pop() {
        for (site, callee) in written.calls(original) {
            let (mut following, is_last) = firsts.of_steps(written.rest(site.next()));
            // An operand is in the same place as its operator.
            if matches!(written.step(site).kind, StepKind::Operand { .. }) {
                following = context.clone();
            } else if is_last {
                following.add_all(&context);
            }
            let version = copies.version(bnf, &written, callee, following.and(&sensitive[callee]));
            if let StepKind::Call(callee) | StepKind::Operand { callee, .. } =
                &mut bnf.nonterminals[copy].productions[site.production].steps[site.step].kind
            {
                *callee = version;
            }
        }
    }
}

struct Copies {
    versions: HashMap<(NonterminalId, TokenSet), NonterminalId>,
    counts: IdVec<NonterminalId, usize>,
    waiting: Vec<(NonterminalId, TokenSet, NonterminalId)>,
}

impl Copies {
    /// The first context to be asked for keeps the original.
    fn version(
        &mut self,
        bnf: &mut Bnf,
        written: &Bnf,
        original: NonterminalId,
        context: TokenSet,
    ) -> NonterminalId {
        *self.versions.entry((original, context.clone())).or_insert_with(|| {
            self.counts[original] += 1;
            let version = match self.counts[original] {
                1 => original,
                count if count > MAX_COPIES => return original,
                _ => bnf.nonterminals.add(written.nonterminals[original].clone()),
            };
            self.waiting.push((original, context, version));
            version
        })
    }
}

/// For each nonterminal, the keywords whose coming after it changes how it is parsed.
fn sensitivity(grammar: &Grammar, bnf: &Bnf, firsts: &Firsts) -> IdVec<NonterminalId, TokenSet> {
    let keywords = grammar.lexicon.soft_keywords();
    let own = |id: NonterminalId| {
        let first = &firsts.first[id];
        let depends =
            |&&(keyword, name): &&_| firsts.nullable[id] && first.contains(name) && !first.contains(keyword);
        keywords.iter().filter(depends).map(|&(keyword, _)| keyword).collect()
    };
    let mut sensitive: IdVec<NonterminalId, TokenSet> = bnf.nonterminals.ids().map(own).collect();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &id in &firsts.order {
            for (site, callee) in bnf.calls(id) {
                if !sensitive[callee].is_empty()
                    && let (following, true) = firsts.of_steps(bnf.rest(site.next()))
                {
                    let inherited = sensitive[callee].without(&following);
                    changed |= sensitive[id].add_all(&inherited);
                }
            }
        }
    }
    sensitive
}
