//! Grammars that need nothing of rustc: they have no `include` and no `#[cfg]`.

use std::collections::HashMap;

use proc_macro2::{TokenStream, TokenTree};

use crate::report::Reports;
use crate::syntax::ast::File;
use crate::syntax::{self, Input, Parsed};

pub fn file(tokens: TokenStream, reports: &mut Reports) -> Option<File> {
    match syntax::parse(&Input::new(tokens), reports)? {
        Parsed::Grammar(file) => Some(file),
        Parsed::Fragment(_) | Parsed::Unsettled(..) => None,
    }
}

/// Those at the top level of some Rust, with the fragments that stand there put in by their names. One that includes
/// any other fragment is left out.
pub fn grammars_in(source: &str) -> Vec<TokenStream> {
    let (mut grammars, mut fragments) = (Vec::new(), HashMap::new());
    let tokens: Vec<TokenTree> = source.parse::<TokenStream>().expect("it is Rust").into_iter().collect();
    for window in tokens.windows(3) {
        let [TokenTree::Ident(name), TokenTree::Punct(_), TokenTree::Group(call)] = window else { continue };
        match (name == "ll1_grammar")
            .then(|| syntax::parse(&Input::new(call.stream()), &mut Reports::default()))
            .flatten()
        {
            Some(Parsed::Fragment(it)) => _ = fragments.insert(it.name.text.to_string(), it.declarations),
            Some(_) => grammars.push(call.stream().into_iter().collect::<Vec<_>>()),
            None => {}
        }
    }
    let spliced = |declaration: &[TokenTree]| match declaration {
        [first, .., name, _] if first.to_string() == "include" => fragments.get(&name.to_string()).cloned(),
        _ => Some(declaration.iter().cloned().collect()),
    };
    let whole =
        |trees: &Vec<TokenTree>| trees.split_inclusive(|tree| tree.to_string() == ";").map(spliced).collect();
    grammars.iter().filter_map(whole).collect()
}
