//! The lexer: a matcher for each mode, with shortcuts before it and the special kinds of token after it.

mod contest;
mod context;
mod endings;
mod keywords;
mod long;
mod matcher;
mod mode;
mod shortcut;
mod states;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use context::Context;
pub use keywords::host_of;
use long::LongTokens;
use mode::ModeCode;
use shortcut::BlankRun;

use super::bits::Bits;
use super::names::Names;
use super::quoting::number;
use crate::resolve::automaton::Automaton;
use crate::resolve::{Lexicon, ModeId, TerminalId};

pub struct Lexer<'a> {
    context: Context<'a>,
    /// The trivia that the parser passes over by itself.
    blanks: Option<BlankRun>,
}

impl<'a> Lexer<'a> {
    pub fn new(lexicon: &'a Lexicon, names: &'a Names, bits: &'a Bits<'a>) -> Self {
        let lexer = Self { context: Context { lexicon, names, bits, is_tuned: false }, blanks: None };
        Self { blanks: lexer.blank_run(), ..lexer }
    }

    /// The trivia that is a run of blanks, and the highest of those in ASCII.
    pub fn blanks(&self) -> Option<(TerminalId, u8)> {
        self.blanks.as_ref().and_then(|run| Some((run.token, *run.members.last()?)))
    }

    /// The module `__lexer`, and the scanners beside it.
    pub fn code(&self, is_tuned: bool) -> TokenStream {
        let context @ Context { lexicon, names, bits, .. } = Context { is_tuned, ..self.context };
        let modes: Vec<ModeCode> = lexicon.modes.ids().filter_map(|mode| context.mode(mode)).collect();
        let items = modes.iter().map(|mode| &mode.items);
        let lexeme = by_mode(modes.iter().map(|mode| &mode.lexeme));
        let quick_lexeme = by_mode(modes.iter().map(|mode| &mode.quick_lexeme));
        let ranks = modes.iter().any(|mode| mode.has_contest).then(|| self.context.ranks());
        let (before_dispatch, conditions) = (self.before_dispatch(), self.context.keyword_conditions());
        let LongTokens { forms, scanners, finish } = self.context.long_tokens();
        let (text, words) = (&names.text, number(bits.words));
        quote! {
            #scanners

            mod __lexer {
                use super::__ll1::*;
                use super::__tokens as tokens;
                use ::core::prelude::v1::*;
                use ::core::primitive::{u8, u16, usize};

                pub fn lex(text: &#text, start: usize, mode: Mode, wanted: Wanted<#words>, flaw: &mut Option<Flaw>) -> Lexeme {
                    let bytes = raw(text);
                    if start >= bytes.len() {
                        return Lexeme(Terminal::END, start);
                    }
                    let lexeme = #lexeme;
                    #finish
                }

                #[inline(always)]
                pub fn lex_quickly(bytes: &[u8], start: usize, mode: Mode, wanted: Wanted<#words>, likely: Kinds) -> Option<Lexeme> {
                    #quick_lexeme
                }

                #before_dispatch
                #(#items)*
                #ranks
                #conditions
                #forms
            }
        }
    }

    /// What the parser tries before it calls `lex`: blanks, and punctuation of one byte.
    fn before_dispatch(&self) -> TokenStream {
        let Context { lexicon, bits, .. } = self.context;
        let mut punctuation = [0; 256];
        for (byte, id) in self.only_automaton().into_iter().flat_map(|it| shortcut::whole_bytes(lexicon, it))
        {
            if !self.context.is_special(id) && !lexicon.is_trivia(id) && bits.of(id).is_none() {
                punctuation[usize::from(byte)] = u8::try_from(id.0).unwrap_or(0);
            }
        }
        let punctuation = Literal::byte_string(&punctuation);
        let blanks = self.blanks.as_ref().map(|run| run.code(&self.context.constant(run.token)));
        let blanks = blanks.unwrap_or_else(|| quote!(Lexeme(Terminal::END, start)));
        quote! {
            pub const PUNCTUATION: &[u8; 256] = #punctuation;

            #[inline(always)]
            pub fn blanks(bytes: &[u8], start: usize) -> Lexeme {
                #blanks
            }
        }
    }

    /// That of `main`, unless there are other modes.
    fn only_automaton(&self) -> Option<&Automaton> {
        let lexicon = self.context.lexicon;
        lexicon.modes[ModeId::MAIN].automaton.as_ref().filter(|_| !lexicon.has_modes())
    }

    fn blank_run(&self) -> Option<BlankRun> {
        let run = shortcut::blank_run(self.context.lexicon, self.only_automaton()?)?;
        (!self.context.is_special(run.token) && self.context.lexicon.is_trivia(run.token)).then_some(run)
    }
}

/// Takes an expression for each mode, and chooses by the current one.
fn by_mode<'a>(mut expressions: impl Iterator<Item = &'a TokenStream>) -> TokenStream {
    let main = expressions.next();
    let others: TokenStream =
        expressions.zip((1..).map(number)).map(|(other, mode)| quote!(#mode => #other,)).collect();
    if others.is_empty() { quote!(#main) } else { quote!(match mode.0 { #others _ => #main }) }
}
