//! Rust, from a grammar and its analysis. No other stage quotes any.
//!
//! ```text
//! mod __ll1_sums {              sees the user's names, and adds only ones that begin with `__`
//!     fn __rule_sum(…)          makes a rule's value
//!     fn __deeper__rule_sum(…)  its recursive alternatives, where tuning sets them apart
//!     fn __walk_sum(…)          passes over it, and makes its nodes
//!     fn __parse_sum(…)         the entry points
//!     mod __tokens, __lexer, __tables, and __reach for a stream
//!     pub mod sums { … }        the public names, where no action can see them
//! }
//! use __ll1_sums::sums;
//! ```
//!
//! A grammar with errors gets the same public module, with stubs, so that its callers add no errors.
//!
//! A parser has no `allow` but the user's own: one would silence lints in actions, and is an error under `forbid`.
//! rustc keeps most lints off tokens that have the macro's spans, so only the user's Rust keeps the user's.

mod bits;
mod code;
mod docs;
mod entries;
mod inquiry;
mod kinds;
mod language;
mod leaps;
mod lexer;
mod names;
mod own_lexer;
mod quoting;
mod reach;
mod records;
mod reports;
mod rules;
mod tables;
mod transitions;
mod types;
mod views;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use bits::Bits;
use entries::Entries;
pub use inquiry::{fragment, inquiry};
use lexer::Lexer;
use names::Names;
use own_lexer::OwnLexer;
use quoting::attributes;
use records::Texts;
pub use reports::reports;
use rules::{Functions, Signatures};
use tables::Tables;

use crate::analysis::{Analysis, depth};
use crate::bnf;
use crate::report::{Report, Reports};
use crate::resolve::Grammar;
use crate::syntax::ast::{Header, Parameter};

pub fn module(header: &Header, grammar: &Grammar, analysis: &Analysis, reports: &mut Reports) -> TokenStream {
    let names = Names::new(header, grammar, analysis);
    let bits = Bits::new(&grammar.lexicon, analysis);
    let lexer = Lexer::new(&grammar.lexicon, &names, &bits);
    let is_guided = analysis.needs_machine();
    let own_lexer = OwnLexer::new(header, grammar, &names);
    let own_lexer = own_lexer.as_ref();
    let is_passed = |parameter: &&Parameter| own_lexer.is_none_or(|lexer| !lexer.keeps(parameter));
    let passed: Vec<&Parameter> = header.parameters.iter().filter(is_passed).collect();
    let looks_ahead = analysis.decisions.iter().any(|decision| !decision.is_plain());
    let signatures = Signatures {
        header,
        grammar,
        analysis,
        names: &names,
        bits: &bits,
        own_lexer,
        passed: &passed,
        looks_ahead,
        is_guided,
    };
    let parser = if reports.has_errors() { None } else { reports.take(parser(signatures, &lexer)) };
    let is_stub = parser.is_none();
    let Functions { code: parser, tuning } = parser.unwrap_or_default();
    let (entries, exports) = Entries { signatures, tuning: &tuning, is_stub }.code();
    let (kinds, docs) = (kinds::enums(grammar), docs::module_docs(grammar, is_stub));
    let language = language::implementation(grammar, &names, (&lexer, own_lexer), &bits, (analysis, is_stub));
    let views = views::module(grammar, &analysis.bnf.labels, &names);

    let Header { attributes: given, visibility, name, uses, .. } = header;
    let Names { runtime, module: public, helpers, .. } = &names;
    let private = format_ident!("__ll1_{}", &*name.text);
    let (cfgs, allows, doc_options) =
        (attributes(&given.cfgs), attributes(&given.allows.metas), attributes(&given.docs.options));
    let helpers: Texts = helpers.iter().filter(|_| !is_stub).map(String::as_str).collect();
    // Stubs use nothing that the user has declared for the actions.
    let quiet = is_stub.then(|| quote!(#[allow(unused_imports, unused_variables)]));
    quote! {
        #cfgs
        #allows
        #quiet
        mod #private {
            use super::*;
            #(#uses)*
            use #runtime::__private as __ll1;

            #entries
            #parser

            #docs
            #doc_options
            pub mod #public {
                // For links in the user's doc comments.
                use super::*;
                #exports
                #kinds
                #views

                /// This grammar, as a type.
                #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
                pub enum Language {}
                #language

                /// A lossless syntax tree of this grammar.
                pub type Tree<'src> = #runtime::Tree<'src, Language>;

                /// The same with its own text.
                pub type OwnedTree = #runtime::OwnedTree<Language>;

                /// This grammar's sets, productions and parse table.
                pub static GRAMMAR: #runtime::Grammar<Language> = #runtime::Grammar::new(__ll1::#helpers);
            }
        }
        #cfgs
        #doc_options
        #visibility use #private::#public;
    }
}

/// The rules' functions, with the lexer and the tables that they need.
fn parser(signatures: Signatures<'_>, lexer: &Lexer<'_>) -> Result<Functions, Report> {
    let Signatures { grammar, analysis, names, bits, .. } = signatures;
    let descents = depth::descents(&analysis.bnf, &analysis.entries);
    let written = bnf::lower(grammar);
    let firsts = bnf::Firsts::new(&written);
    let leaps = &leaps::Leaps::new(grammar, &written, &firsts);
    let tables =
        Tables { grammar, analysis, written: (&written, &firsts), leaps, descents: &descents, names, bits }
            .code()?;
    let mut functions = rules::functions(signatures, &descents, leaps, lexer.blanks().is_some())?;
    let lexer = match signatures.own_lexer {
        Some(own) => own.code(|has_types, lifetime| signatures.generics_with(lifetime, has_types, None)),
        None => lexer.code(functions.tuning.lexes_in_place),
    };
    let stream = grammar.rules.iter().find_map(|rule| rule.attributes.stream);
    functions.code.extend(stream.map(|(_, place)| reach::module(&grammar.lexicon, bits, place)).transpose()?);
    // rustc would check the number once for each signature that had it.
    let words = quoting::number(bits.words);
    let wanted = quote!(type __Wanted = __ll1::Wanted<#words>;);
    functions.code.extend([wanted, tables::token_constants(names), lexer, tables]);
    Ok(functions)
}
