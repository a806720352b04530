//! The `json` command.

use std::process::ExitCode;

use clap::Parser;
use example_common::{Console, OneFile, Source, arguments};
use json::grammar;

/// Reads strict JSON (RFC 8259), and prints its value or every error in it.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    #[command(flatten)]
    input: OneFile,
}

fn main() -> ExitCode {
    let OneFile { file, tree, style } = arguments::<Arguments>().input;
    Console::run(style, |console| {
        let source = Source::read_text(&file)?;
        if let Some(format) = tree.format() {
            return console.print_tree(&source, &grammar::tree_value(&source.text), format);
        }
        let recovered = grammar::recover_value(&source.text);
        console.report_all(&source, &recovered.errors);
        match recovered.value {
            // The value of repaired input is a guess, which must not flow down a pipe.
            Some(value) if recovered.errors.is_empty() => console.print(value),
            _ => Ok(()),
        }
    })
}
