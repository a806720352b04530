//! The `python` command.

use std::process::ExitCode;

use clap::Parser;
use example_common::{Console, ManyFiles, Source, arguments};

/// Checks the syntax of Python 3.11 files, and reports every error in them.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    #[command(flatten)]
    input: ManyFiles,
}

fn main() -> ExitCode {
    let Arguments { input: ManyFiles { files, tree: options, style } } = arguments();
    Console::run(style, |console| {
        for file in &files {
            match Source::read_transcoded(file, python::transcode) {
                Ok(source) => {
                    let tree = python::syntax_tree(&source.text);
                    console.report_all(&source, &python::further_errors(&tree, &source.text));
                    match options.format() {
                        Some(format) => console.print_tree(&source, &tree, format)?,
                        None => console.report_all(&source, tree.errors()),
                    }
                }
                Err(failure) => console.fail(failure),
            }
        }
        Ok(())
    })
}
