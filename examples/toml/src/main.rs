//! The `toml` command.

use std::process::ExitCode;

use clap::Parser;
use example_common::{Console, OneFile, Source, arguments};
use toml::TaggedJson;

/// Reads TOML 1.0, and prints its value as the tagged JSON of toml-test, or every error in it.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    #[command(flatten)]
    input: OneFile,
}

fn main() -> ExitCode {
    let OneFile { file, tree, style } = arguments::<Arguments>().input;
    Console::run(style, |console| {
        let source = Source::read_utf8(&file)?;
        if let Some(format) = tree.format() {
            return console.print_tree(&source, &toml::syntax_tree(&source.text), format);
        }
        let recovered = toml::recover(&source.text);
        console.report_all(&source, &recovered.errors);
        match recovered.value {
            // The value of repaired input is a guess, which must not flow down a pipe.
            Some(table) if recovered.errors.is_empty() => console.print(TaggedJson(&table)),
            _ => Ok(()),
        }
    })
}
