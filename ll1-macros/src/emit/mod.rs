//! Rust, from a grammar and its analysis. No other stage quotes any.
//!
//! ```text
//! mod __ll1_sums {              sees the user's names, and adds only ones that begin with `__`
//!     fn __rule_sum(…)          one function for each rule
//!     fn __deeper__rule_sum(…)  its recursive alternatives, where tuning sets them apart
//!     fn __nodes_sum(…)         one that makes its tree
//!     fn __parse_sum(…)         the entry points
//!     mod __tokens, __lexer, __tables
//!     pub mod sums { … }        the public names, where no action can see them
//! }
//! use __ll1_sums::sums;
//! ```
//!
//! A grammar with errors gets the same public module, with stubs, so that its callers add no errors.

mod blocks;
mod budget;
mod calls;
mod docs;
mod entries;
mod function;
mod keywords;
mod kinds;
mod lexer;
mod names;
mod plan;
mod planner;
#[cfg(feature = "railroad")]
mod railroad;
mod reports;
mod shortcut;
mod states;
mod tables;
mod tuning;
mod values;

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use names::Names;
pub use reports::reports;
use shortcut::BlankRun;
use tuning::Tuning;

use crate::analysis::Analysis;
use crate::report::Reports;
use crate::resolve::Grammar;
use crate::syntax::Meta;
use crate::syntax::ast::Header;

struct Emitter<'a> {
    header: &'a Header,
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    names: Names,
    /// The trivia that the parser passes over by itself.
    blanks: Option<BlankRun>,
    /// The path of `ll1-runtime`.
    runtime: TokenStream,
}

pub fn module(header: &Header, grammar: &Grammar, analysis: &Analysis, reports: &mut Reports) -> TokenStream {
    let runtime = header.runtime.clone().unwrap_or_else(|| quote!(::ll1_runtime));
    let mut emitter =
        Emitter { header, grammar, analysis, names: Names::new(grammar, analysis), blanks: None, runtime };
    emitter.blanks = emitter.blank_run();
    let parser = if reports.has_errors() { None } else { reports.take(emitter.parser()) };
    emitter.module(parser)
}

impl Emitter<'_> {
    /// The private items, and how the entry points are to call them.
    fn parser(&self) -> Result<(TokenStream, Tuning), crate::report::Report> {
        let descents = crate::analysis::depth::descents(&self.analysis.bnf, &self.analysis.entries);
        let tables = self.tables(&descents)?;
        let (value_plans, node_plans) = planner::plans(self.grammar, self.analysis)?;
        let tuning = Tuning::new(self, &descents, &value_plans);
        let values = self.functions(&value_plans, &descents, &tuning);
        let nodes = self.functions(&node_plans, &descents, &Tuning::default());
        let (tokens, lexer) = (self.token_constants(), self.lexer());
        Ok((quote!(#values #nodes #tokens #lexer #tables), tuning))
    }

    fn module(&self, parser: Option<(TokenStream, Tuning)>) -> TokenStream {
        let Header { attributes: given, visibility, name, uses, .. } = self.header;
        let runtime = &self.runtime;
        let is_stub = parser.is_none();
        let (parser, tuning) = parser.unwrap_or_default();
        let public = names::user_ident(name);
        let private = format_ident!("__ll1_{}", &*name.text);
        let (cfgs, allows, doc_options) =
            (attributes(&given.cfgs), attributes(&given.allows), attributes(&given.doc_options));
        let (entries, exports) = self.entries(&tuning, is_stub);
        let (kinds, language) = (self.kinds(), self.language(is_stub));
        let docs = self.module_docs(is_stub);
        let helpers = self.names.helpers.iter().filter(|_| !is_stub);
        let quiet = is_stub.then(|| quote!(#[allow(unused)]));
        quote! {
            #cfgs
            #allows
            #quiet
            #[allow(dead_code, non_snake_case, non_camel_case_types, non_upper_case_globals, unused_mut, unreachable_code)]
            #[allow(private_interfaces, clippy::all, clippy::pedantic, clippy::nursery)]
            mod #private {
                #[allow(unused_imports)]
                use super::*;
                #(#uses)*
                use #runtime::__private as __ll1;

                #entries
                #parser

                #docs
                #doc_options
                pub mod #public {
                    // For links in the user's doc comments.
                    #[allow(unused_imports)]
                    use super::*;
                    #exports
                    #kinds

                    /// This grammar, as a type.
                    #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
                    pub enum Language {}
                    #language

                    /// A lossless syntax tree of this grammar.
                    pub type Tree<'src> = #runtime::Tree<'src, Language>;

                    /// This grammar's sets, productions and parse table.
                    pub static GRAMMAR: #runtime::Grammar<Language> = #runtime::Grammar::new(&[#(#helpers),*]);
                }
            }
            #cfgs
            #doc_options
            #[allow(unused_imports)]
            #visibility use #private::#public;
        }
    }

    fn language(&self, is_stub: bool) -> TokenStream {
        const DEFAULT_MAX_DEPTH: u32 = 1000;
        let (runtime, text) = (&self.runtime, self.text_type());
        let width = number(self.grammar.lexicon.width);
        let max_depth = self.grammar.attributes.max_depth.unwrap_or(DEFAULT_MAX_DEPTH);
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
        let has_blanks = self.blanks.is_some();
        let conversions = self.kind_conversions();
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

    fn text_type(&self) -> TokenStream {
        if self.grammar.lexicon.is_bytes {
            quote!([::core::primitive::u8])
        } else {
            quote!(::core::primitive::str)
        }
    }
}

/// The body of a function in a grammar that does not compile.
fn stub() -> TokenStream {
    quote!(::core::unreachable!("the grammar has errors"))
}

fn attributes(metas: &[Meta]) -> TokenStream {
    metas.iter().map(|meta| &**meta).map(|meta| quote!(#[#meta])).collect()
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}
