//! Runs the stages in order. Each goes on past errors, so that one build reports them all.

use proc_macro2::TokenStream;

use crate::report::Reports;
use crate::{analysis, diagnose, emit, resolve, syntax};

pub fn expand(input: TokenStream) -> TokenStream {
    let mut reports = Reports::default();
    let mut output = TokenStream::new();
    let file = syntax::parse(input, &mut reports);
    if let Some(file) = &file {
        let grammar = resolve::resolve(file, &mut reports);
        let analysis = analysis::analyze(&grammar);
        diagnose::diagnose(&grammar, &analysis, &mut reports);
        output = emit::module(&file.header, &grammar, &analysis, &mut reports);
    }
    output.extend(emit::reports(reports, file.as_ref().map(|file| &file.header)));
    output
}
