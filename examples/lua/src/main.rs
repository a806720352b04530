//! The `lua` command.

use std::process::ExitCode;

use clap::Parser;
use example_common::{Console, ManyFiles, Source, arguments};

/// Checks the syntax of Lua 5.4 files, and reports every error in them.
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
                    let errors = lua::grammar::recover_chunk(&source.text).errors;
                    console.report_all(&source, &errors);
                }
                (Ok(source), Some(format)) => {
                    console.print_tree(&source, &lua::syntax_tree(&source.text), format)?;
                }
                (Err(failure), _) => console.fail(failure),
            }
        }
        Ok(())
    })
}
