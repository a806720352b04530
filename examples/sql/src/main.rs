//! The `sql` command.

use std::process::ExitCode;

use clap::Parser;
use example_common::{Console, ManyFiles, Source, arguments};

/// Checks the syntax of files of SQL for SQLite 3.40, and reports every error in them.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    #[command(flatten)]
    input: ManyFiles,
}

fn main() -> ExitCode {
    let Arguments { input: ManyFiles { files, tree, style } } = arguments();
    Console::run(style, |console| {
        for file in &files {
            match (Source::read_bytes(file), tree.format()) {
                (Ok(source), None) => {
                    let errors = sql::grammar::recover_script(&source.text).errors;
                    console.report_all(&source, &errors);
                }
                (Ok(source), Some(format)) => {
                    console.print_tree(&source, &sql::syntax_tree(&source.text), format)?;
                }
                (Err(failure), _) => console.fail(failure),
            }
        }
        Ok(())
    })
}
