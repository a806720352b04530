//! The matches that count only under a condition, each made apart from the rest and compared with them.
//!
//! A matcher gives its best match and no other. So there is one for the tokens that always count, and one for each
//! group of patterns that count together.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use regex_syntax::hir::Hir;

use super::context::Context;
use crate::emit::bits::Bit;
use crate::emit::quoting::number;
use crate::resolve::{Form, LookAhead, TerminalId, Token, matchers};
use crate::sorted::SortedMap;

/// Whether a token stays out of the first matcher altogether.
fn stands_apart(token: &Token) -> bool {
    token.is_conditional() || token.is_anchored() || token.needs_word_end
}

/// When a token counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Condition {
    bit: Option<Bit>,
    is_anchored: bool,
}

/// The statements that enter matches, and the functions that they call.
struct Entrants<'a> {
    context: Context<'a>,
    /// The contest's function, after which those are named.
    name: &'a Ident,
    items: TokenStream,
    count: usize,
}

impl Context<'_> {
    /// What the first matcher matches of `tokens`.
    pub(super) fn plain_patterns(self, tokens: &[TerminalId]) -> Vec<(TerminalId, Hir)> {
        let plain = tokens.iter().filter(|&&id| !stands_apart(&self.lexicon.tokens[id]));
        plain.filter_map(|&id| self.outright(id)).collect()
    }

    fn outright(self, id: TerminalId) -> Option<(TerminalId, Hir)> {
        let mut matchers = matchers(id, &self.lexicon.tokens[id]).into_iter();
        matchers.find(|(found, _)| found.is_sure()).map(|(_, pattern)| (id, pattern))
    }

    /// A function that lets the rest of `tokens` compete with what the `first` matcher has found, if any are left.
    pub(super) fn contest(self, name: &Ident, first: &Ident, tokens: &[TerminalId]) -> Option<TokenStream> {
        let mut entrants = Entrants { context: self, name, items: TokenStream::new(), count: 0 };
        // The runtime's `Contest` needs this order.
        let (conditional, others): (Vec<_>, Vec<_>) =
            tokens.iter().partition(|&&id| self.lexicon.tokens[id].is_conditional());
        let statements: TokenStream =
            [others, conditional].iter().map(|tokens| entrants.enter(tokens)).collect();
        let (items, text, words) = (entrants.items, &self.names.text, number(self.bits.words));
        (!statements.is_empty()).then(|| quote! {
            #items

            #[inline(never)]
            fn #name(text: &#text, start: usize, wanted: Wanted<#words>, first: Lexeme) -> Lexeme {
                let (bytes, mut contest) = (raw(text), Contest::new(RANKS, first));
                let _runs_on = |end: usize| !wanted.is_all() && #name(text, start, Wanted::ALL, #first(text, start)).1 > end;
                #statements
                contest.best
            }
        })
    }

    /// The constant that every contest goes by.
    pub(super) fn ranks(self) -> TokenStream {
        let lexicon = self.lexicon;
        let mut ranks = lexicon.tokens.parallel(0);
        for mode in lexicon.modes.ids() {
            lexicon.by_priority(mode).into_iter().enumerate().for_each(|(rank, id)| ranks[id] = rank);
        }
        let ranks = ranks.entries().map(|(id, &rank)| {
            let rank = number(rank);
            match lexicon.tokens[id].is_conditional() {
                true => quote!(Rank::Contextual(#rank)),
                false if lexicon.is_trivia(id) => quote!(Rank::Trivia(#rank)),
                false => quote!(Rank::Plain(#rank)),
            }
        });
        quote!(const RANKS: &[Rank] = &[#(#ranks),*];)
    }
}

impl Entrants<'_> {
    fn enter(&mut self, tokens: &[TerminalId]) -> TokenStream {
        let context = self.context;
        let mut statements = TokenStream::new();
        let mut groups: SortedMap<Condition, Vec<(TerminalId, Hir)>> = SortedMap::default();
        let mut literals: SortedMap<u8, TokenStream> = SortedMap::default();
        for &id in tokens {
            let token = &context.lexicon.tokens[id];
            match &token.form {
                _ if !stands_apart(token) => {}
                Form::Literal(text) if text.is_ascii() || !token.ignore_case => {
                    let (kind, ignore_case) = (context.constant(id), token.ignore_case);
                    let entry = self.entry(id, &quote!(literal(bytes, start, #text, #ignore_case, #kind)));
                    literals.entry(text.as_bytes()[0].to_ascii_lowercase(), TokenStream::new()).extend(entry);
                }
                _ if token.needs_word_end => {
                    let function = self.matcher(context.outright(id).into_iter().collect());
                    statements.extend(self.entry(id, &quote!(#function(text, start))));
                }
                _ => groups
                    .entry(
                        Condition { bit: context.bits.of(id), is_anchored: token.is_anchored() },
                        Vec::new(),
                    )
                    .extend(context.outright(id)),
            }
            for branch in token.branches() {
                statements
                    .extend(branch.ahead.as_ref().map(|ahead| self.looking_ahead(id, &branch.hir, ahead)));
            }
        }
        for (_, patterns) in groups.into_vec() {
            if let Some(&(id, _)) = patterns.first() {
                let function = self.matcher(patterns);
                statements.extend(self.entry(id, &quote!(#function(text, start))));
            }
        }
        if !literals.is_empty() {
            let (bytes, entries): (Vec<_>, Vec<_>) =
                literals.iter().map(|(byte, entries)| (Literal::byte_character(*byte), entries)).unzip();
            statements.extend(
                quote!(match bytes[start].to_ascii_lowercase() { #(#bytes => { #entries })* _ => {} }),
            );
        }
        statements
    }

    fn looking_ahead(&mut self, id: TerminalId, body: &Hir, ahead: &LookAhead) -> TokenStream {
        let (body, matches_end) = (self.matcher(vec![(id, body.clone())]), ahead.matches_end);
        let patterns =
            Some((id, ahead.hir.clone())).filter(|(_, hir)| hir.properties().minimum_len().is_some());
        let (look, wanted) = (self.matcher(patterns.into_iter().collect()), !ahead.is_negated);
        let holds = quote!(|end| #wanted == if end < bytes.len() { #look(text, end).0 != Terminal::ERROR } else { #matches_end });
        self.entry(id, &quote!(with_look_ahead(text, start, #body, #holds)))
    }

    /// Enters a `lexeme` under the conditions of a token.
    fn entry(&self, id: TerminalId, lexeme: &TokenStream) -> TokenStream {
        let token = &self.context.lexicon.tokens[id];
        let statement = match token.needs_word_end {
            true => quote!(contest.enter_word(bytes, #lexeme, _runs_on);),
            false => quote!(contest.enter(#lexeme);),
        };
        let at_start = token.is_anchored().then(|| quote!(start == content_start(bytes)));
        let conditions: Vec<TokenStream> = self.context.wants(id).into_iter().chain(at_start).collect();
        if conditions.is_empty() { statement } else { quote!(if #(#conditions)&&* { #statement }) }
    }

    fn matcher(&mut self, patterns: Vec<(TerminalId, Hir)>) -> Ident {
        self.count += 1;
        let function = format_ident!("entrant_{}_{}", self.count, self.name);
        self.items.extend(self.context.matcher(&function, patterns));
        function
    }
}
