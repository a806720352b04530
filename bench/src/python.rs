//! Lossless trees of real Python files, beside ruff_python_parser and tree-sitter.
//!
//! Ruff's AST is typed, owns its names and decodes its strings, and it parses what is inside an f-string. Ruff also
//! checks targets and escapes as it parses, which the example does afterwards, so one row times that too.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Result, bail, ensure};

use crate::corpus;
use crate::report::{Target, scorecard};
use crate::trees::Contest;

#[derive(clap::Args)]
pub struct Options {
    /// A folder of Python 3.11 files, such as the standard library. Its subfolders are not read
    corpus: PathBuf,
    /// How many pairs of runs make each comparison
    #[arg(long, default_value = "21")]
    rounds: NonZeroUsize,
}

pub fn run(options: &Options) -> Result<()> {
    let files = corpus::read(&options.corpus, "py")?;
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_python::LANGUAGE.into())?;
    let mut tree_sitter = |text: &str| parser.parse(text, None);
    let ruff = ruff_python_parser::parse_module;

    let mut texts = Vec::new();
    for file in &files {
        match file.text() {
            Ok(text)
                if ruff(text).is_ok()
                    && tree_sitter(text).is_some_and(|tree| !tree.root_node().has_error()) =>
            {
                let tree = python::syntax_tree(text);
                if let Some(error) = tree.errors().first() {
                    bail!("ll1 rejects {}: {error}", file.name);
                }
                let leaves: String = tree.tokens().map(|token| token.text()).collect();
                ensure!(leaves == text, "the tree of {} loses text", file.name);
                texts.push(text);
            }
            _ => eprintln!("leaving out {}, which a peer rejects", file.name),
        }
    }
    ensure!(!texts.is_empty(), "no file is left to time");

    let checked = |text| {
        let tree = python::syntax_tree(text);
        (python::further_errors(&tree, text), tree)
    };
    let contest = Contest { texts: &texts, rounds: options.rounds };
    let scores = [
        contest.score("over ruff_python_parser", Target::AtLeast(1.5), python::syntax_tree, ruff),
        contest.score("with their targets and escapes checked, over the same", Target::None, checked, ruff),
        contest.score("over tree-sitter-python", Target::None, python::syntax_tree, tree_sitter),
    ];
    println!("{}", scorecard("Python", scores));
    Ok(())
}
