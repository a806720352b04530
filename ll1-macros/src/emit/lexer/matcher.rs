//! The function that finds the longest match of some patterns, where the shortcuts have not.
//!
//! logos makes code of an automaton, which costs the build some milliseconds for each state, and far more for a class
//! of Unicode. So it gets those that are small, in a grammar that is tuned. The others become tables.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use regex_syntax::hir::{Capture, Hir, HirKind, Repetition};

use super::context::Context;
use crate::emit::quoting::number;
use crate::emit::transitions::transitions;
use crate::resolve::TerminalId;
use crate::resolve::automaton::{Automaton, Match};

const MAX_STATES_FOR_LOGOS: usize = 64;

impl Context<'_> {
    /// A function from the text and an offset to the longest match of some patterns, which are in order of
    /// priority.
    pub(super) fn matcher(self, function: &Ident, patterns: Vec<(TerminalId, Hir)>) -> TokenStream {
        let text = &self.names.text;
        let matches = patterns.iter().map(|(id, pattern)| (Match::outright(*id), pattern.clone())).collect();
        let body = match Automaton::new(matches, self.lexicon.is_bytes).filter(|_| !patterns.is_empty()) {
            None => quote!(unmatched(text, start)),
            Some(automaton) if self.is_tuned && suits_logos(&automaton) => self.by_logos(patterns),
            Some(automaton) => {
                let kind = |state| automaton.winner(state).unwrap_or(TerminalId::END).0;
                let tables = transitions(&automaton, kind);
                quote!(const AUTOMATON: &Automaton = &#tables; AUTOMATON.longest_match(text, start))
            }
        };
        quote!(#[inline(never)] fn #function(text: &#text, start: usize) -> Lexeme { #body })
    }

    fn by_logos(self, patterns: Vec<(TerminalId, Hir)>) -> TokenStream {
        let (runtime, count) = (&self.names.runtime, patterns.len());
        let variants = patterns.into_iter().enumerate().map(|(rank, (id, pattern))| {
            let (name, pattern) = (&self.names.tokens[id], printable(pattern).to_string());
            let (priority, id) = (number(count - rank), number(id.0));
            quote!(#[regex(#pattern, priority = #priority, allow_greedy = true)] #name = #id)
        });
        let utf8 = !self.lexicon.is_bytes;
        quote! {
            #[derive(#runtime::__private::logos::Logos)]
            #[logos(crate = #runtime::__private::logos, utf8 = #utf8)]
            enum Kind { #(#variants),* }

            let mut lexer = logos::Lexer::<Kind>::new(&text[start..]);
            let kind = match ::core::iter::Iterator::next(&mut lexer) {
                Some(::core::result::Result::Ok(kind)) => Terminal(kind as u16),
                _ => Terminal::ERROR,
            };
            Lexeme(kind, start + lexer.span().end)
        }
    }
}

fn suits_logos(automaton: &Automaton) -> bool {
    automaton.alphabet.ranges.len() <= 1 && automaton.states().nth(MAX_STATES_FOR_LOGOS).is_none()
}

/// regex-syntax prints `(?:a+)?` as `a+?`, which means something else, so such an inner repetition gets a group.
fn printable(hir: Hir) -> Hir {
    let inner = |sub: Box<Hir>| Box::new(printable(*sub));
    match hir.into_kind() {
        HirKind::Repetition(repetition) => {
            let mut sub = inner(repetition.sub);
            if matches!(sub.kind(), HirKind::Repetition(_)) {
                sub = Box::new(Hir::capture(Capture { index: 1, name: None, sub }));
            }
            Hir::repetition(Repetition { sub, ..repetition })
        }
        HirKind::Capture(capture) => Hir::capture(Capture { sub: inner(capture.sub), ..capture }),
        HirKind::Concat(parts) => Hir::concat(parts.into_iter().map(printable).collect()),
        HirKind::Alternation(parts) => Hir::alternation(parts.into_iter().map(printable).collect()),
        HirKind::Class(class) => Hir::class(class),
        HirKind::Literal(literal) => Hir::literal(literal.0),
        HirKind::Look(look) => Hir::look(look),
        HirKind::Empty => Hir::empty(),
    }
}
