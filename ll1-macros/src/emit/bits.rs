//! The bits by which the parser tells the lexer what can come next. Tokens that always come together share one.

use fnv::{FnvHashMap, FnvHashSet};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::analysis::{Analysis, Bounds, Choice, Sequel, Sequels};
use crate::bnf::{NonterminalId, TokenSet};
use crate::ids::{IdVec, ids};
use crate::resolve::{Lexicon, TerminalId};

ids! { Bit }

pub struct Bits<'a> {
    pub sequels: Sequels<'a>,
    pub bounds: IdVec<NonterminalId, Bounds>,
    bits: IdVec<TerminalId, Option<Bit>>,
    /// Of 64 bits each.
    pub words: usize,
}

impl<'a> Bits<'a> {
    pub fn new(lexicon: &Lexicon, analysis: &'a Analysis) -> Self {
        let sequels = analysis.sequels(analysis.watched.clone());
        let sets = telling_sets(&sequels, analysis);
        let (mut bits, mut known) = (lexicon.tokens.parallel(None), FnvHashMap::default());
        for token in sequels.watched.iter() {
            // Guards refuse one token at a time.
            let alone = analysis.guarded_tokens.contains(token).then_some(token);
            let signature: Vec<bool> = sets.iter().map(|set| set.contains(token)).collect();
            let next = Bit(known.len());
            bits[token] = Some(*known.entry((alone, signature)).or_insert(next));
        }
        Self { bounds: sequels.bounds(), sequels, bits, words: known.len().div_ceil(64) }
    }

    pub fn of(&self, token: TerminalId) -> Option<Bit> {
        self.bits[token]
    }

    pub fn words_of(&self, tokens: &TokenSet) -> Vec<u64> {
        let mut words = vec![0; self.words];
        tokens
            .iter()
            .filter_map(|token| self.of(token))
            .for_each(|Bit(bit)| words[bit / 64] |= 1 << (bit % 64));
        words
    }

    /// An expression for the runtime's `Wanted`, without its path.
    pub fn wanted(&self, tokens: &TokenSet) -> TokenStream {
        let words = self.words_of(tokens).into_iter().map(Literal::u64_unsuffixed);
        quote!(Wanted([#(#words),*]))
    }

    /// Whether a rule's function has to be told its context, which is otherwise the same in every call.
    pub fn takes_follow(&self, rule: NonterminalId) -> bool {
        !self.bounds[rule].sometimes.is_empty()
    }

    /// The context of a rule, in terms of what its function is told.
    pub fn own_context(&self, rule: NonterminalId) -> Sequel {
        Sequel::new(self.bounds[rule].always.clone(), &self.bounds[rule].sometimes)
    }
}

/// Every set that the parser or its tables make others from.
fn telling_sets(sequels: &Sequels<'_>, analysis: &Analysis) -> FnvHashSet<TokenSet> {
    let mut sets = FnvHashSet::default();
    for (id, decision) in analysis.decisions.entries().filter(|_| !sequels.watched.is_empty()) {
        let mut add = |sequel: Sequel| sets.extend([sequel.adds, sequel.keeps]);
        add(sequels.opening(id));
        sequels.reading_sites(id).into_iter().for_each(|site| add(sequels.after(site)));
        for choice in decision.choices() {
            if let Choice::Peek { sequel, .. } = choice {
                add(sequel.restricted_to(&sequels.watched));
            }
        }
        sets.insert(sequels.entry(id));
    }
    sets
}
