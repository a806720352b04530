//! The pieces of Rust that both kinds of function have.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::plan::{LoopId, Plan, TokenKind};
use super::signatures::Signatures;
use crate::analysis::Sequel;
use crate::bnf::{Level, NonterminalId, TokenSet};
use crate::emit::names::local;
use crate::emit::quoting::number;
use crate::resolve::TerminalId;

/// So many tokens in a row are matched as a range, and fewer by their names.
const SHORTEST_RANGE: usize = 16;

/// The parser's ways to check a token and pass over it.
#[derive(Clone, Copy)]
pub enum Expect {
    Token,
    Text,
    Name,
}

#[derive(Clone, Copy)]
pub struct Phrases<'a> {
    pub signatures: Signatures<'a>,
    pub plan: &'a Plan,
}

impl Phrases<'_> {
    /// The function's floor and its context, if it takes those.
    pub fn own_parameters(self) -> TokenStream {
        let [floor, follow, _] = self.own_arguments().map(Option::into_iter);
        quote!(#(#floor: __ll1::Level,)* #(#follow: __Wanted,)*)
    }

    /// The same to be passed on, and no sink.
    pub fn own_arguments(self) -> [Option<TokenStream>; 3] {
        let Self { signatures, plan } = self;
        let floor = signatures.takes_floor(plan.id).then(|| local("floor").into_token_stream());
        [floor, signatures.bits.takes_follow(plan.id).then(|| local("follow").into_token_stream()), None]
    }

    /// An expression for the contextual tokens that can come at some place.
    pub fn wanted(self, next: &Sequel) -> TokenStream {
        let (own, bits) = (&self.plan.nexts[Plan::FOLLOW], |tokens| self.signatures.bits.wanted(tokens));
        if next.keeps.is_empty() {
            let adds = bits(&next.adds);
            return quote!(__ll1::#adds);
        }
        let loses_some =
            [&own.adds, &own.keeps].iter().any(|it| !it.without(&next.adds).without(&next.keeps).is_empty());
        let within = loses_some.then(|| bits(&next.keeps)).into_iter();
        let with =
            (loses_some || !next.adds.without(&own.adds).is_empty()).then(|| bits(&next.adds)).into_iter();
        let follow = local("follow");
        quote!(#follow #(.within(__ll1::#within))* #(.with(__ll1::#with))*)
    }

    pub fn token(self, id: TerminalId) -> TokenStream {
        let name = &self.signatures.names.tokens[id];
        quote!(__tokens::#name)
    }

    /// This and the next two are calls of the parser's methods, without the parser.
    pub fn check(self, kind: TokenKind) -> TokenStream {
        match kind {
            TokenKind::One(id) => {
                let (token, name) = (self.token(id), kind.with_stand_ins(&self.signatures.grammar.lexicon));
                if name.is_some() { quote!(check_name(#token)) } else { quote!(check(#token)) }
            }
            TokenKind::Any(helper) => {
                let helper = number(helper.0);
                quote!(check_any(__ll1::Nonterminal(#helper)))
            }
        }
    }

    pub fn bump(self, next: &Sequel) -> TokenStream {
        self.unless_plain(next).map_or_else(|| quote!(bump()), |wanted| quote!(bump_before(#wanted)))
    }

    pub fn expect(self, method: Expect, id: TerminalId, next: &Sequel) -> TokenStream {
        let name = match method {
            Expect::Token => "expect",
            Expect::Text => "expect_text",
            Expect::Name => "expect_name",
        };
        let (token, wanted) = (self.token(id), self.unless_plain(next));
        let name = format_ident!("{name}{}", if wanted.is_some() { "_before" } else { "" });
        wanted.map_or_else(|| quote!(#name(#token)), |wanted| quote!(#name(#token, #wanted)))
    }

    fn unless_plain(self, next: &Sequel) -> Option<TokenStream> {
        (!next.adds.is_empty() || !next.keeps.is_empty()).then(|| self.wanted(next))
    }

    /// What a choice is made by: the next token, or the number of a production. `guards` is a closure that asks those.
    pub fn chosen(self, id: NonterminalId, follow: &Sequel, guards: Option<TokenStream>) -> TokenStream {
        let (p, decision) = (local("p"), &self.signatures.analysis.decisions[id]);
        if decision.is_plain() {
            return quote!(#p.peek());
        }
        let (index, follow) = (number(id.0), self.wanted(follow));
        let arguments = quote!(__ll1::Nonterminal(#index), #follow);
        match guards {
            _ if decision.tries() => quote!(#p.choose_by_trying(#arguments)),
            Some(guards) => quote!(#p.choose_guarded(#arguments, &mut #guards)),
            None if decision.is_peeked() => quote!(#p.choose(#arguments)),
            None => quote!(#p.choose_as_logged(#arguments)),
        }
    }

    /// Those of the `match` on that, from the code for each group of productions. Any other production is a mismatch.
    pub fn arms(self, id: NonterminalId, groups: Vec<(Vec<usize>, TokenStream)>) -> TokenStream {
        let (p, decision) = (local("p"), &self.signatures.analysis.decisions[id]);
        let (mismatch, is_plain) = (quote!(return #p.mismatch()), decision.is_plain());
        let (mut arms, mut default) = (TokenStream::new(), None);
        for (productions, body) in groups {
            if !is_plain {
                let numbers = productions.into_iter().map(number);
                arms.extend(quote!(#(#numbers)|* => { #body }));
            } else if decision.plain_default().is_some_and(|index| productions.contains(&index)) {
                default = Some(quote!({ #body }));
            } else {
                let mut tokens = TokenSet::default();
                productions.iter().for_each(|&index| _ = tokens.add_all(&decision.predict[index]));
                let pattern = (!tokens.is_empty()).then(|| self.pattern(tokens.iter().collect()));
                arms.extend(pattern.map(|pattern| quote!(#pattern => { #body })));
            }
        }
        if is_plain && !decision.special.is_empty() {
            let refused = self.pattern(decision.special.iter().map(|&(token, _)| token).collect());
            arms.extend(quote!(#refused => #mismatch,));
        }
        let default = default.unwrap_or(mismatch);
        quote!(#arms _ => #default)
    }

    fn pattern(self, tokens: Vec<TerminalId>) -> TokenStream {
        let runs = tokens.chunk_by(|a, b| a.0 + 1 == b.0).map(|run| {
            if run.len() >= SHORTEST_RANGE {
                let [first, last] = [run[0], run[run.len() - 1]].map(|token| number(token.0));
                return quote!(__ll1::Terminal(#first..=#last));
            }
            let names = run.iter().map(|&token| &self.signatures.names.tokens[token]);
            quote!(#(__tokens::#names)|*)
        });
        quote!(#(#runs)|*)
    }
}

pub fn level_of(level: Level) -> TokenStream {
    let level = number(level.0);
    quote!(__ll1::Level(#level))
}

pub fn label(id: LoopId) -> syn::Lifetime {
    syn::Lifetime::new(&format!("'loop_{}", id.0), Span::mixed_site())
}
