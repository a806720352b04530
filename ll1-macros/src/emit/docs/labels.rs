//! Keeps the links and footnotes of each rule its own.
//!
//! The comments of the header and of all the rules make one page, on which the first definition of a label wins.
//! So a rule that defines `[spec]` once more gets `[spec-in-rule]` in its place.

use fnv::FnvHashSet;
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Expr, ExprLit, Lit, LitStr, MetaNameValue};

use super::markdown::{self, Mention, Role};
use crate::emit::quoting::attributes;
use crate::syntax::Meta;

/// Those that the page defines so far.
pub struct Labels(FnvHashSet<String>);

impl Labels {
    pub fn new(header: &[Meta]) -> Self {
        let literals: Vec<LitStr> = header.iter().filter_map(literal).collect();
        Self(defined(&markdown::mentions(&joined(&literals))))
    }

    /// The attributes for the comment of the next rule.
    pub fn keep_apart(&mut self, comment: &[Meta], rule: &str) -> TokenStream {
        let literals: Vec<LitStr> = comment.iter().filter_map(literal).collect();
        let mut text = joined(&literals);
        let mentions = markdown::mentions(&text);
        let taken: FnvHashSet<String> =
            defined(&mentions).into_iter().filter(|label| !self.0.insert(label.clone())).collect();
        // What a macro such as `include_str!` gives cannot be read, and may use any of the labels.
        if taken.is_empty() || literals.len() < comment.len() {
            return attributes(comment);
        }
        // Labels ignore case, and the names of rules do not.
        let mut suffix = format!("-in-{}", rule.to_lowercase());
        while taken.iter().any(|label| self.0.contains(&format!("{label}{suffix}"))) {
            suffix.push('-');
        }
        self.0.extend(taken.iter().map(|label| format!("{label}{suffix}")));
        for Mention { label, role, at } in
            mentions.iter().rev().filter(|mention| taken.contains(&mention.label))
        {
            let addition = match role {
                Role::Definition | Role::Reference => suffix.clone(),
                Role::Collapsed => format!("{label}{suffix}"),
                Role::Shortcut => format!("[{label}{suffix}]"),
            };
            text.insert_str(*at, &addition);
        }
        // Each line keeps its span, by which rustdoc places warnings and names tests.
        let mut lines = text.split('\n');
        let rewritten = literals.iter().map(|literal| {
            let own: Vec<&str> = lines.by_ref().take(literal.value().split('\n').count()).collect();
            LitStr::new(&own.join("\n"), literal.span())
        });
        quote!(#(#[doc = #rewritten])*)
    }
}

fn literal(meta: &Meta) -> Option<LitStr> {
    match syn::parse2::<MetaNameValue>((**meta).clone()).ok()?.value {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(text),
        _ => None,
    }
}

fn joined(literals: &[LitStr]) -> String {
    literals.iter().map(LitStr::value).collect::<Vec<_>>().join("\n")
}

fn defined(mentions: &[Mention]) -> FnvHashSet<String> {
    let definitions = mentions.iter().filter(|mention| mention.role == Role::Definition);
    definitions.map(|mention| mention.label.clone()).collect()
}
