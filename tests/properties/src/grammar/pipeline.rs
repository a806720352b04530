//! Runs the macro's stages on the text of a grammar.

use ll1_pipeline::analysis::{Analysis, analyze};
use ll1_pipeline::report::{Report, Reports, Severity};
use ll1_pipeline::{diagnose, expand, resolve};

const IS_RUST: &str = "the text is made of Rust tokens";

pub struct Analyzed {
    pub grammar: resolve::Grammar,
    pub analysis: Analysis,
}

impl Analyzed {
    /// Panics on any error that is not a conflict.
    pub fn new(source: &str) -> Self {
        let mut reports = Reports::default();
        let file = ll1_pipeline::file(source.parse().expect(IS_RUST), &mut reports);
        let grammar = file.map(|file| resolve::resolve(&file, &mut reports));
        assert!(!reports.has_errors(), "{source}\nis malformed: {reports:#?}");
        let grammar = grammar.expect("there was no error");
        Self { analysis: analyze(&grammar), grammar }
    }

    pub fn is_accepted(&self) -> bool {
        self.analysis.conflicts.is_empty()
    }

    pub fn errors(&self) -> Vec<Report> {
        self.reports().into_iter().filter(|report| report.severity == Severity::Error).collect()
    }

    pub fn reports(&self) -> Vec<Report> {
        let mut reports = Reports::default();
        diagnose::diagnose(&self.grammar, &self.analysis, &mut reports);
        reports.in_source_order()
    }
}

pub fn accepts(grammar: &super::Grammar) -> bool {
    Analyzed::new(&grammar.to_string()).is_accepted()
}

/// Whether the macro has no error of any kind for the text.
pub fn compiles(source: &str) -> bool {
    // Errors stand at the top level. The one that a stream has for builds without `std` does not.
    let mut trees = expand::expand(source.parse().expect(IS_RUST)).into_iter();
    trees.all(|tree| tree.to_string() != "compile_error")
}

pub fn expansion(grammar: &super::Grammar) -> String {
    expand::expand(grammar.to_string().parse().expect(IS_RUST)).to_string()
}
