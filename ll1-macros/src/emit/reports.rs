//! Errors and warnings, as tokens that make rustc show them.

use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use super::quoting::attributes;
use crate::report::{Lint, Place, Reports, Severity};
use crate::syntax::Meta;

pub fn reports(reports: Reports, allows: &[Meta]) -> TokenStream {
    let allows = attributes(allows);
    let mut output = TokenStream::new();
    for report in reports.in_source_order() {
        match report.severity {
            Severity::Error => {
                output.extend(error(report.place, report.message.trim_end()));
                output.extend(report.companions.iter().map(|(place, message)| error(*place, message)));
            }
            Severity::Warning(lint) => {
                let warning = warning(lint, report.place, &report.message);
                output.extend(quote!(#allows #warning));
            }
        }
    }
    output
}

/// rustc underlines from the first token of the call to the last, so those get the two ends of the place.
pub(super) fn error(place: Place, message: &str) -> TokenStream {
    let mut text = Literal::string(message);
    text.set_span(place.last);
    let mut body = Group::new(Delimiter::Brace, TokenTree::from(text).into());
    body.set_span(place.last);
    let mut bang = Punct::new('!', Spacing::Alone);
    bang.set_span(place.first);
    quote_spanned!(place.first=> ::core::compile_error #bang #body)
}

/// Stable Rust gives a macro no way to warn, except by using something deprecated.
fn warning(lint: Lint, place: Place, message: &str) -> TokenStream {
    let name = match lint {
        Lint::Unused => "unused_in_grammar",
        Lint::NoEffect => "attribute_without_effect",
        Lint::Ambiguous => "ambiguous_grammar",
        Lint::SlowPattern => "slow_pattern",
        Lint::NoName => "soft_keyword_is_no_name",
        Lint::SplitWord => "literal_splits_word",
        Lint::Swallowed => "literals_are_one_token",
        Lint::PatternAsText => "pattern_in_plain_string",
    };
    let (declared, used) = (Ident::new(name, Span::call_site()), Ident::new(name, place.last));
    quote! {
        const _: () = {
            #[deprecated(note = #message)]
            const #declared: () = ();
            #used
        };
    }
}
