//! Keeps the grouping of a `macro_rules!` fragment.
//!
//! rustc honours the invisible group around a fragment only while no macro has taken it out of its stream. So
//! one that stands directly among a grammar's tokens needs real delimiters: with `$e` for `1 + 2`, `$e * 10`
//! becomes `(1 + 2) * 10`. What lies inside brackets is passed on untouched.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use syn::{Expr, Type};

/// `is_argument` says that the fragment is the whole of a generic argument.
pub fn enclose(fragment: TokenStream, at: Span, is_argument: bool) -> TokenStream {
    let Some(delimiter) = delimiter(&fragment, is_argument) else { return fragment };
    let mut group = Group::new(delimiter, fragment);
    // As the macro's own, they are never reported as needless.
    group.set_span(Span::call_site().located_at(at));
    TokenTree::Group(group).into()
}

/// A macro is not told a fragment's kind. What might be a path, an attribute or the like has to stay bare.
fn delimiter(fragment: &TokenStream, is_argument: bool) -> Option<Delimiter> {
    let is_type = match syn::parse2(fragment.clone()) {
        // That is a sum, such as `N + M`.
        Ok(Type::TraitObject(object)) if object.dyn_token.is_none() => false,
        Ok(Type::TraitObject(_) | Type::ImplTrait(_)) => return Some(Delimiter::Parenthesis),
        parsed => parsed.is_ok(),
    };
    match syn::parse2(fragment.clone()).ok()? {
        _ if is_argument && !is_type => Some(Delimiter::Brace),
        Expr::Path(_) | Expr::Macro(_) | Expr::Call(_) => None,
        _ => Some(Delimiter::Parenthesis),
    }
}
