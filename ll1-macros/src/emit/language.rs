//! The grammar's `Language`, through which the runtime reaches its lexer and its tables.

use proc_macro2::TokenStream;
use quote::quote;

use super::bits::Bits;
use super::kinds;
use super::lexer::Lexer;
use super::names::Names;
use super::own_lexer::OwnLexer;
use super::quoting::{number, option, stub};
use crate::analysis::Analysis;
use crate::resolve::{Grammar, Layout, Lexicon, TerminalId};

const DEFAULT_MAX_DEPTH: u32 = 1000;

/// Of the tokens and calls in all productions.
const MAX_STEPS_IN_PLACE: usize = 800;

pub fn implementation(
    grammar: &Grammar,
    names: &Names,
    (lexer, own_lexer): (&Lexer<'_>, Option<&OwnLexer<'_>>),
    bits: &Bits<'_>,
    (analysis, is_stub): (&Analysis, bool),
) -> TokenStream {
    let Names { runtime, text, .. } = names;
    let width = number(grammar.lexicon.width);
    let max_depth = grammar.attributes.max_depth.unwrap_or(DEFAULT_MAX_DEPTH);
    let tables = if is_stub { stub() } else { quote!(&__tables::TABLES) };
    let lexer_items = match own_lexer {
        _ if is_stub => TokenStream::new(),
        Some(own) => own.language_items(),
        None => generated_lexer(&grammar.lexicon, text),
    };
    let (has_modes, words) = (grammar.lexicon.has_modes(), number(bits.words));
    let blanks = lexer.blanks().map(|(kind, last)| {
        let kind = number(kind.0);
        quote!(const BLANKS: ::core::option::Option<(__ll1::Terminal, ::core::primitive::u8)> =
            ::core::option::Option::Some((__ll1::Terminal(#kind), #last));)
    });
    let has_soft_bits =
        grammar.lexicon.soft_keywords().iter().any(|&(keyword, _)| {
            bits.of(keyword).is_some() && !grammar.lexicon.tokens[keyword].is_conditional()
        });
    let reaches =
        (!is_stub && grammar.rules.iter().any(|rule| rule.attributes.stream.is_some())).then(|| {
            quote!(
                const REACHES: ::core::option::Option<&'static __ll1::Reaches> =
                    ::core::option::Option::Some(&__reach::REACHES);
            )
        });
    let views = grammar.attributes.views.map(|_| {
        quote!(
            const HAS_VIEWS: ::core::primitive::bool = true;
        )
    });
    let checked = analysis.bnf.nonterminals.entries().filter(|&(id, _)| analysis.follows.is_checked[id]);
    let steps = checked.flat_map(|(_, it)| &it.productions).flat_map(|it| &it.steps).filter(|it| it.reads());
    let (is_vast, looks_far) = (steps.count() > MAX_STEPS_IN_PLACE, analysis.looks_far());
    let conversions = kinds::conversions(grammar);
    quote! {
        impl #runtime::Language for Language {
            type Text = #text;
            type NodeKind = NodeKind;
            type TokenKind = TokenKind;
            type Wanted = __ll1::Wanted<#words>;
            const FIRST_TRIVIA: __ll1::Terminal = __ll1::Terminal(#width);
            const MAX_DEPTH: ::core::primitive::u32 = #max_depth;
            #blanks
            const HAS_MODES: ::core::primitive::bool = #has_modes;
            const HAS_SOFT_BITS: ::core::primitive::bool = #has_soft_bits;
            const IS_VAST: ::core::primitive::bool = #is_vast;
            const LOOKS_FAR: ::core::primitive::bool = #looks_far;
            #reaches
            #views

            #[inline]
            fn tables() -> &'static __ll1::Tables {
                #tables
            }

            #lexer_items
            #conversions
        }
    }
}

fn generated_lexer(lexicon: &Lexicon, text: &TokenStream) -> TokenStream {
    let layout = lexicon.layout.as_ref().map(layout);
    quote! {
        #layout

        #[inline]
        fn lex(__text: &#text, __start: ::core::primitive::usize, __mode: __ll1::Mode, __wanted: Self::Wanted, __flaw: &mut ::core::option::Option<__ll1::Flaw>) -> __ll1::Lexeme {
            __lexer::lex(__text, __start, __mode, __wanted, __flaw)
        }

        #[inline(always)]
        fn lex_quickly(__bytes: &[::core::primitive::u8], __start: ::core::primitive::usize, __mode: __ll1::Mode, __wanted: Self::Wanted, __likely: __ll1::Kinds) -> ::core::option::Option<__ll1::Lexeme> {
            __lexer::lex_quickly(__bytes, __start, __mode, __wanted, __likely)
        }

        #[inline(always)]
        fn blanks(__bytes: &[::core::primitive::u8], __start: ::core::primitive::usize) -> __ll1::Lexeme {
            __lexer::blanks(__bytes, __start)
        }

        #[inline(always)]
        fn punctuation(__byte: ::core::primitive::u8) -> __ll1::Terminal {
            __ll1::Terminal(__lexer::PUNCTUATION[__byte as ::core::primitive::usize] as ::core::primitive::u16)
        }
    }
}

fn layout(Layout { newline, blocks, joined }: &Layout) -> TokenStream {
    let terminal = |id: TerminalId| {
        let id = number(id.0);
        quote!(__ll1::Terminal(#id))
    };
    let pair = |&(first, second): &(TerminalId, TerminalId)| {
        let (first, second) = (terminal(first), terminal(second));
        quote!((#first, #second))
    };
    let (newline, blocks, joined) =
        (terminal(*newline), option(blocks.as_ref().map(pair)), joined.iter().map(pair));
    quote! {
        const LAYOUT: ::core::option::Option<&'static __ll1::Layout> = ::core::option::Option::Some(&__ll1::Layout {
            newline: #newline,
            blocks: ::core::option::Option::#blocks,
            joined: &[#(#joined),*],
        });
    }
}
