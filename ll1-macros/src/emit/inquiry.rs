//! The macros through which rustc answers a grammar's questions.
//!
//! Each is called as `step! { { items } key [next] rest… }`. It gives the items, and calls
//! `next! { rest… key { answer } }`. So the steps make a chain, whose last link is `ll1_grammar!` again. The tokens keep their spans, which
//! no reading of a file could do.

use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::{Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

use super::names::{runtime_path, user_ident};
use super::quoting::attributes;
use crate::syntax::ast::{Fragment, Header};
use crate::syntax::{Input, Key, Question, rewrite};

pub fn inquiry(input: &Input, header: &Header, questions: &[(Key, Question)]) -> TokenStream {
    let (runtime, Input { written, answers, .. }) = (runtime_path(header), input);
    let callee = |index: usize| match questions.get(index) {
        Some((_, Question::Holds(_))) => quote!(#runtime::__private::condition),
        Some((_, Question::Declares(path, _))) => path.clone(),
        None => quote!(#runtime::ll1_grammar),
    };
    let receipts: Vec<_> = questions.iter().map(|(key, question)| receipt(header, key, question)).collect();
    let steps = questions.iter().enumerate().map(|(index, (Key(key), question))| {
        let given = receipts[index].as_ref().map(|it| &it.given);
        let asked = receipts.get(index + 1).and_then(Option::as_ref).map(|it| &it.asked);
        let predicate = match question {
            Question::Holds(condition) => Some(&*condition.0).map(|predicate| quote!((#predicate))),
            Question::Declares(..) => None,
        };
        let next = callee(index + 1);
        quote!(#predicate { #given #asked } #key [#next])
    });
    let (first, cfgs) = (callee(0), attributes(&header.attributes.cfgs));
    let asked = receipts[0].as_ref().map(|it| &it.asked);
    quote! {
        #cfgs
        #runtime::__private::items! {
            #asked
            #first! { #(#steps)* @answered { #written } #answers }
        }
    }
}

/// rustc's words for a path that leads nowhere are about macros. A constant that only a fragment defines adds ours.
struct Receipt {
    asked: TokenStream,
    given: TokenStream,
}

fn receipt(header: &Header, key: &Key, question: &Question) -> Option<Receipt> {
    let Question::Declares(path, place) = question else { return None };
    let name = format_ident!("__ll1_{}_includes_{}", &*header.name.text, digest(&key.0));
    let message = format!(
        "there is no fragment `{}` here. A fragment is an `ll1_grammar!` that begins like `pub fragment numbers;`, and is found by its path, as a function is",
        path.to_string().replace(' ', "")
    );
    let (runtime, refusal) = (runtime_path(header), quote_spanned!(place.last=> ::core::panic!(#message)));
    let asked = quote! {
        enum #name {}
        const _: () = {
            use #runtime::__private::Unanswered as _;
            if !#name::IS_ANSWERED { #refusal }
        };
    };
    Some(Receipt { asked, given: quote!(impl #name { const IS_ANSWERED: ::core::primitive::bool = true; }) })
}

pub fn fragment(Fragment { attributes: given, visibility, name, declarations }: &Fragment) -> TokenStream {
    // An exported macro lies at its crate's root, so its name has to tell it from every other fragment there.
    let identity = digest(&(format!("{:?}", Span::call_site()), &*name.text, declarations.to_string()));
    let (name, private) = (user_ident(name), format_ident!("__ll1_fragment_{identity}"));
    let (cfgs, docs) =
        (attributes(&given.cfgs), attributes(&[&given.docs.text[..], &given.docs.options].concat()));
    let is_exported = visibility.to_string() == "pub";
    let export = is_exported.then(|| quote!(#[doc(hidden)] #[macro_export]));
    let inline = (is_exported && !given.docs.is_hidden).then(|| quote!(#[doc(inline)]));
    let declarations = with_own_crate(declarations.clone());
    let about = " A fragment of a grammar, for `include` in an `ll1_grammar!`.";
    quote! {
        #cfgs
        #export
        #[doc = ""]
        #[doc = #about]
        macro_rules! #private {
            ({ $($items:tt)* } $key:tt [$($next:tt)*] $($rest:tt)*) => {
                $($items)*
                $($next)*! { $($rest)* $key { #private #name { #declarations } } }
            };
        }
        #cfgs
        #docs
        #inline
        #visibility use #private as #name;
    }
}

/// Turns each `crate::` into `$crate::`.
fn with_own_crate(declarations: TokenStream) -> TokenStream {
    let mut leaf = |trees: &[TokenTree], index: usize| match &trees[index..] {
        [TokenTree::Ident(word), TokenTree::Punct(colon), ..]
            if word == "crate" && colon.as_char() == ':' =>
        {
            let mut dollar = Punct::new('$', Spacing::Alone);
            dollar.set_span(word.span());
            Some(quote!(#dollar #word))
        }
        _ => None,
    };
    rewrite(declarations, &mut leaf, &|span| span)
}

fn digest(value: &impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}
