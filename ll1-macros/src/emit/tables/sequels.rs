//! The runtime's `Sequels`: each distinct one, as bits, and which applies where.

use fnv::FnvHashMap;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::analysis::Sequel;
use crate::bnf::{Bnf, Site, StepKind, TokenSet};
use crate::emit::bits::Bits;
use crate::emit::quoting::number;
use crate::emit::records::Records;
use crate::resolve::Lexicon;

pub(super) struct SequelTable<'a> {
    bits: &'a Bits<'a>,
    ids: FnvHashMap<Sequel, usize>,
    words: Vec<u64>,
}

impl<'a> SequelTable<'a> {
    pub(super) const SAME: usize = ll1_format::SequelId::SAME.0 as usize;

    pub(super) fn new(bits: &'a Bits<'a>) -> Self {
        let mut table = Self { bits, ids: FnvHashMap::default(), words: Vec::new() };
        table.id(&bits.sequels.same());
        table
    }

    pub(super) fn id(&mut self, sequel: &Sequel) -> usize {
        let next = self.ids.len();
        *self.ids.entry(sequel.restricted_to(&self.bits.sequels.watched)).or_insert_with_key(|sequel| {
            self.words
                .extend([&sequel.adds, &sequel.keeps].into_iter().flat_map(|set| self.bits.words_of(set)));
            next
        })
    }

    pub(super) fn after(&mut self, site: Site) -> usize {
        self.id(&self.bits.sequels.after(site))
    }

    fn constant(&mut self, tokens: TokenSet) -> usize {
        self.id(&Sequel::new(tokens, &TokenSet::default()))
    }

    pub(super) fn code(mut self, bnf: &Bnf, lexicon: &Lexicon, by_address: &Records<1>) -> TokenStream {
        let Bits { sequels, words, .. } = self.bits;
        if *words == 0 {
            return quote!(Sequels::NONE);
        }
        let of_nonterminal = |id| [self.id(&sequels.opening(id)), self.constant(sequels.entry(id))];
        let by_nonterminal = Records(bnf.nonterminals.ids().map(of_nonterminal).collect());
        let by_terminal =
            self.after_each_token(bnf, lexicon).into_iter().map(|tokens| [self.constant(tokens)]);
        let by_terminal = Records(by_terminal.collect());
        let (words, bits) = (number(*words), self.words.into_iter().map(Literal::u64_unsuffixed));
        quote!(Sequels { words: #words, bits: &[#(#bits),*], by_address: #by_address, by_nonterminal: #by_nonterminal, by_terminal: #by_terminal })
    }

    /// What can come after each token anywhere. After one that no rule takes, anything can.
    fn after_each_token(&self, bnf: &Bnf, lexicon: &Lexicon) -> Vec<TokenSet> {
        let Bits { sequels, bounds, .. } = self.bits;
        let mut after = lexicon.tokens.parallel(None::<TokenSet>);
        for (id, bounds) in bounds.entries() {
            let mut context = bounds.always.clone();
            context.add_all(&bounds.sometimes);
            for site in sequels.reading_sites(id) {
                if let StepKind::Token(token) = bnf.step(site).kind {
                    after[token].get_or_insert_default().add_all(&sequels.after(site).of(&context));
                }
            }
        }
        for (keyword, name) in lexicon.soft_keywords() {
            let as_name = after[name].clone().unwrap_or_default();
            after[keyword].get_or_insert_default().add_all(&as_name);
        }
        after.iter().map(|tokens| tokens.as_ref().unwrap_or(&sequels.watched).clone()).collect()
    }
}
