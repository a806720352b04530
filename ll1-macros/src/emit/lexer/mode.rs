//! The lexer of one mode: the shortcuts, then the matcher, then the keywords, then the contest.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::context::Context;
use super::keywords::{KeywordLookup, host_of};
use super::shortcut;
use crate::ids::IdVec;
use crate::resolve::{ModeId, TerminalId, automaton_of};

pub(super) struct ModeCode {
    pub(super) items: TokenStream,
    pub(super) has_contest: bool,
    /// An expression for the next lexeme.
    pub(super) lexeme: TokenStream,
    /// One for an `Option` of it, which needs no call.
    pub(super) quick_lexeme: TokenStream,
}

impl Context<'_> {
    pub(super) fn mode(self, id: ModeId) -> Option<ModeCode> {
        let (lexicon, mode) = (self.lexicon, &self.lexicon.modes[id]);
        let whole = mode.automaton.as_ref()?;
        let mut tokens = lexicon.by_priority(id);
        let mut keywords: IdVec<TerminalId, Vec<TerminalId>> = lexicon.tokens.parallel(Vec::new());
        tokens.retain(|&id| host_of(lexicon, whole, id).map(|host| keywords[host].push(id)).is_none());
        let unanchored: Vec<TerminalId> =
            tokens.iter().copied().filter(|&id| !lexicon.tokens[id].is_anchored()).collect();
        let has_keywords = keywords.iter().any(|words| !words.is_empty());
        let reduced = has_keywords.then(|| automaton_of(lexicon, &unanchored)).flatten();

        let [longest, unrolled, contest] =
            ["longest", "unrolled", "contest"].map(|what| format_ident!("{what}_in_{}", &*mode.name));
        let mut items = self.matcher(&longest, self.plain_patterns(&tokens));
        items.extend(shortcut::unrolled(self, &unrolled, reduced.as_ref().unwrap_or(whole)));
        let (mut lookups, mut outruns, mut quick_arms) =
            (TokenStream::new(), TokenStream::new(), TokenStream::new());
        for &token in &tokens {
            let (kind, words) = (self.constant(token), &keywords[token]);
            let outrun = self.outrun(mode.at_start.as_ref().unwrap_or(whole), token, &tokens);
            let is_slow = outrun.is_some() || self.is_special(token);
            outruns.extend(outrun.map(|outrun| quote!(#kind => #outrun,)));
            quick_arms.extend(is_slow.then(|| quote!(#kind => None,)));
            if words.is_empty() {
                continue;
            }
            let KeywordLookup { items: functions, exact, quick } = self.lookup(token, words);
            items.extend(functions);
            lookups.extend(quote!(#kind => Lexeme(#exact, lexeme.1),));
            let special = words.iter().filter(|&&id| self.is_special(id)).map(|&id| self.constant(id));
            quick_arms.extend((!is_slow).then(
                || quote!(#kind => match #quick? { #(#special => None,)* kind => Some(Lexeme(kind, lexeme.1)) },),
            ));
        }

        let contest_function = self.contest(&contest, &longest, &tokens);
        let has_contest = contest_function.is_some();
        let contest = has_contest.then(|| {
            quote!(let lexeme = if quick.is_some() { lexeme } else { #contest(text, start, wanted, lexeme) };)
        });
        // The shortcuts know nothing of `\A`.
        let past_start = mode.at_start.as_ref().map(|_| quote!(.filter(|_| start != content_start(bytes))));
        items.extend(contest_function);
        let lexeme = quote! {{
            let quick = #unrolled(bytes, start, wanted, Kinds::ALL) #past_start;
            let lexeme = match quick { Some(lexeme) => lexeme, None => #longest(text, start) };
            let lexeme = match lexeme.0 { #lookups _ => lexeme };
            #contest
            match lexeme.0 { #outruns _ => lexeme }
        }};
        let quick_lexeme = quote! {{
            let lexeme = #unrolled(bytes, start, wanted, likely)?;
            match lexeme.0 { #quick_arms _ => Some(lexeme) }
        }};
        Some(ModeCode { items, has_contest, lexeme, quick_lexeme })
    }
}
