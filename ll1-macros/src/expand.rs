//! Runs the stages in order. Each goes on past errors, so that one build reports them all.

use proc_macro2::TokenStream;

use crate::report::Reports;
use crate::syntax::{Input, Parsed};
use crate::{analysis, diagnose, emit, resolve, syntax};

pub fn expand(input: TokenStream) -> TokenStream {
    let (input, mut reports) = (Input::new(input), Reports::default());
    let (mut output, allows) = match syntax::parse(&input, &mut reports) {
        None => Default::default(),
        // The next expansion makes the same reports.
        Some(Parsed::Unsettled(header, questions)) => return emit::inquiry(&input, &header, &questions),
        Some(Parsed::Fragment(fragment)) => (emit::fragment(&fragment), Vec::new()),
        Some(Parsed::Grammar(file)) => {
            let grammar = resolve::resolve(&file, &mut reports);
            let analysis = analysis::analyze(&grammar);
            diagnose::diagnose(&grammar, &analysis, &mut reports);
            (
                emit::module(&file.header, &grammar, &analysis, &mut reports),
                file.header.attributes.allows.metas,
            )
        }
    };
    output.extend(emit::reports(reports, &allows));
    output
}
