//! The tokens that go on past what the automaton matches: delimited ones, and those with a scanner.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::context::Context;
use crate::emit::quoting::attributes;
use crate::resolve::automaton::Automaton;
use crate::resolve::{Form, TerminalId};

/// The code of all such tokens.
pub(super) struct LongTokens {
    /// For the lexer's module.
    pub(super) forms: TokenStream,
    /// They stand beside the rules, where the user's paths mean what the user thinks.
    pub(super) scanners: TokenStream,
    /// An expression that makes a `lexeme` whole.
    pub(super) finish: TokenStream,
}

impl Context<'_> {
    /// Whether reading a token takes more than to match it.
    pub(super) fn is_special(self, id: TerminalId) -> bool {
        let token = &self.lexicon.tokens[id];
        matches!(token.form, Form::Delimited { .. })
            || token.attributes.scan.is_some()
            || token.attributes.pop.is_some()
            || token.push.is_some()
            || self.lexicon.layout.as_ref().is_some_and(|layout| layout.watches(id))
    }

    pub(super) fn long_tokens(self) -> LongTokens {
        let (mut forms, mut scanners, mut arms) =
            (TokenStream::new(), TokenStream::new(), TokenStream::new());
        let text = &self.names.text;
        for (id, token) in self.lexicon.tokens.entries() {
            let kind = self.constant(id);
            if let Form::Delimited { opener, closer } = &token.form {
                let (name, nested, ignore_case) =
                    (self.form_name(id), token.attributes.nested.is_some(), token.ignore_case);
                forms.extend(quote!(const #name: Delimited = Delimited { opener: #opener, closer: #closer, nested: #nested, ignore_case: #ignore_case };));
                arms.extend(quote!(#kind => #name.close(bytes, lexeme, flaw),));
            } else if let Some(scan) = &token.attributes.scan {
                let (name, path) = (format_ident!("__SCAN_{}", self.names.tokens[id]), &*scan.code);
                let allows = attributes(&token.attributes.allows.metas);
                scanners.extend(quote!(#allows const #name: fn(&#text, &#text) -> ::core::option::Option<::core::primitive::usize> = #path;));
                arms.extend(quote!(#kind => scan(text, start, lexeme, super::#name, flaw),));
            }
        }
        LongTokens { forms, scanners, finish: quote!(match lexeme.0 { #arms _ => lexeme }) }
    }

    /// Lets the delimited tokens whose openers a pattern can swallow compete with its `lexeme`, by their whole
    /// length. `automaton` matches all of `tokens`.
    pub(super) fn outrun(
        self,
        automaton: &Automaton,
        pattern: TerminalId,
        tokens: &[TerminalId],
    ) -> Option<TokenStream> {
        let rivals = tokens.iter().rev().filter(|&&rival| self.can_swallow_opener(automaton, pattern, rival));
        rivals.fold(None, |otherwise, &rival| {
            let loses_ties = self.lexicon.is_trivia(rival) && self.lexicon.tokens[pattern].is_contextual;
            let (form, end) =
                (self.form_name(rival), if loses_ties { quote!(lexeme.1 + 1) } else { quote!(lexeme.1) });
            let mut outruns = quote!(#form.outruns(bytes, start, #end));
            if let Some(wants) = self.wants(rival) {
                outruns = quote!(#wants.then(|| #outruns).flatten());
            }
            let (rival, otherwise) = (self.constant(rival), otherwise.unwrap_or_else(|| quote!(lexeme)));
            Some(quote!(match #outruns { Some(body) => Lexeme(#rival, body), None => #otherwise }))
        })
    }

    fn can_swallow_opener(self, automaton: &Automaton, pattern: TerminalId, delimited: TerminalId) -> bool {
        let tokens = &self.lexicon.tokens;
        let (Form::Pattern { .. }, Form::Delimited { opener, .. }) =
            (&tokens[pattern].form, &tokens[delimited].form)
        else {
            return false;
        };
        let opened = automaton.states_after(opener, tokens[delimited].ignore_case);
        opened.into_iter().any(|state| automaton.alive(state).contains(&pattern))
    }

    fn form_name(self, id: TerminalId) -> Ident {
        format_ident!("{}_FORM", self.names.tokens[id])
    }
}
