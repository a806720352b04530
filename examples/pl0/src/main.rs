//! The `pl0` command.

use std::process::ExitCode;

use clap::Parser;
use example_common::{Console, Failure, Lines, OneFile, Source, arguments};
use pl0::ast::Arena;
use pl0::{Program, RunError, grammar};

/// Runs a PL/0 program, or reports every error in it.
///
/// `?` reads a whole number from standard input, and `!` writes one to standard output. With `--tree`
/// or `--dot` the program is only parsed.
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
        match tree.format() {
            Some(format) => {
                let tree = grammar::tree_program(&source.text, &mut Arena::default());
                console.print_tree(&source, &tree, format)
            }
            None => run(&source, console),
        }
    })
}

fn run(source: &Source<String>, console: &mut Console) -> Result<(), Failure> {
    let program = match Program::compile(&source.text) {
        Ok(program) => program,
        Err(errors) => {
            console.report_all(source, &errors);
            return Ok(());
        }
    };
    let lines = Lines::stdin().map(|line| Ok(line?.text));
    match program.run(lines, |value| console.print(value)) {
        Ok(()) => {}
        Err(RunError::Program(error)) => console.report(source, error),
        Err(RunError::Io(failure)) => return Err(failure),
    }
    Ok(())
}
