//! What can be checked of a fragment before a grammar includes it.

use fnv::FnvHashMap;
use proc_macro2::{TokenStream, TokenTree};

use super::ast::{Fragment, Generics, Header, OwnLexer};
use super::cursor::{Cursor, rewrite};
use super::declarations;
use super::includes::Splicer;
use super::inquiry::Inquiry;
use crate::report::{Place, Report, Reports};

pub fn parse(head: Fragment, body: Cursor<'_>, reports: &mut Reports) -> Fragment {
    // Its tokens may be those of a `lexer` that the grammar declares.
    let place = head.name.place;
    let lexer = OwnLexer { place, ty: TokenStream::new(), closure: TokenStream::new() };
    let mut readings = vec![syntax_errors(&head, body, None)];
    if !readings[0].is_empty() {
        readings.push(syntax_errors(&head, body, Some(lexer)));
    }
    readings.into_iter().min_by_key(Vec::len).into_iter().flatten().for_each(|report| reports.add(report));

    let mut refuse_dollar = |trees: &[TokenTree], index: usize| match &trees[index] {
        TokenTree::Punct(sign) if sign.as_char() == '$' => {
            let place = Place { first: sign.span(), last: sign.span(), ..place };
            reports.add(
                Report::error(place, "a fragment cannot hold a `$`, since it is kept in a macro")
                    .help("define your own macro outside the fragment"),
            );
            Some(TokenStream::new())
        }
        _ => None,
    };
    Fragment { declarations: rewrite(body.to_stream(), &mut refuse_dollar, &|span| span), ..head }
}

fn syntax_errors(head: &Fragment, body: Cursor<'_>, lexer: Option<OwnLexer>) -> Vec<Report> {
    let (mut reports, mut inquiry, fragments) =
        (Reports::default(), Inquiry::default(), FnvHashMap::default());
    let (runtime, attributes, visibility, parameters, uses) = Default::default();
    let (name, generics) = (head.name.clone(), Generics::default());
    let header = Header { runtime, attributes, visibility, name, generics, parameters, uses, lexer };
    let pieces = Splicer::pieces(body, &fragments, &mut inquiry, &mut reports);
    declarations::parse(header, &pieces, &mut inquiry, &mut reports);
    reports.in_source_order()
}
