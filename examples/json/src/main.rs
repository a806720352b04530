//! The `json` command.

use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use example_common::{Console, Failure, OneFile, Source, arguments};
use json::{grammar, lines};

/// Reads strict JSON (RFC 8259), and prints its value or every error in it.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    #[command(flatten)]
    input: OneFile,

    /// Check JSON Lines of any length, up to the first error, and print how many values there are
    #[arg(long, conflicts_with_all = ["tree", "dot"])]
    lines: bool,
}

fn main() -> ExitCode {
    let Arguments { input: OneFile { file, tree, style }, lines } = arguments();
    Console::run(style, |console| {
        if lines {
            return check_lines(console, &file);
        }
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

fn check_lines(console: &mut Console, path: &Path) -> Result<(), Failure> {
    let Source { text: reader, origin } = Source::open(path)?;
    let (mut records, mut count) = (lines::stream_record(reader), 0_u64);
    while let Some(record) = records.next() {
        match record {
            Ok(_) => count += 1,
            Err(error) => {
                console.report_streamed(&origin, &error);
                return Ok(());
            }
        }
    }
    console.print(count)
}
