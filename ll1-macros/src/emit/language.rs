//! The grammar's `Language`, through which the runtime reaches its lexer and its tables.

use proc_macro2::TokenStream;
use quote::quote;

use super::kinds;
use super::lexer::Lexer;
use super::names::Names;
use super::quoting::{number, stub};
use crate::resolve::Grammar;

const DEFAULT_MAX_DEPTH: u32 = 1000;

pub fn implementation(grammar: &Grammar, names: &Names, lexer: &Lexer<'_>, is_stub: bool) -> TokenStream {
    let Names { runtime, text, .. } = names;
    let width = number(grammar.lexicon.width);
    let max_depth = grammar.attributes.max_depth.unwrap_or(DEFAULT_MAX_DEPTH);
    let [tables, lex, lex_quickly, blanks, punctuation] = [
        quote!(&__tables::TABLES),
        quote!(__lexer::lex(__text, __start, __state)),
        quote!(__lexer::lex_quickly(__bytes, __start, __state, __likely)),
        quote!(__lexer::blanks(__bytes, __start)),
        quote!(__ll1::Terminal(
            __lexer::PUNCTUATION[__byte as ::core::primitive::usize] as ::core::primitive::u16
        )),
    ]
    .map(|body| if is_stub { stub() } else { body });
    let has_blanks = lexer.has_blanks();
    let conversions = kinds::conversions(grammar);
    quote! {
        impl #runtime::Language for Language {
            type Text = #text;
            type NodeKind = NodeKind;
            type TokenKind = TokenKind;
            const FIRST_TRIVIA: __ll1::Terminal = __ll1::Terminal(#width);
            const MAX_DEPTH: ::core::primitive::u32 = #max_depth;
            const HAS_BLANKS: ::core::primitive::bool = #has_blanks;

            #[inline]
            fn tables() -> &'static __ll1::Tables {
                #tables
            }

            #[inline]
            fn lex(__text: &#text, __start: ::core::primitive::usize, __state: &mut __ll1::LexState) -> __ll1::Lexeme {
                #lex
            }

            #[inline(always)]
            fn lex_quickly(__bytes: &[::core::primitive::u8], __start: ::core::primitive::usize, __state: &__ll1::LexState, __likely: __ll1::Kinds) -> ::core::option::Option<__ll1::Lexeme> {
                #lex_quickly
            }

            #[inline(always)]
            fn blanks(__bytes: &[::core::primitive::u8], __start: ::core::primitive::usize) -> __ll1::Lexeme {
                #blanks
            }

            #[inline(always)]
            fn punctuation(__byte: ::core::primitive::u8) -> __ll1::Terminal {
                #punctuation
            }

            #conversions
        }
    }
}
