//! The `calc` command.

use std::process::ExitCode;

use calc::Calculator;
use calc::grammar::GRAMMAR;
use clap::Parser;
use example_common::{Console, ErrorStyle, Failure, Lines, Source, arguments};

const LANGUAGE: &str = "\
Operators: + - * / % ^ and parentheses
Functions: abs ceil cos exp floor ln log10 max min round sin sqrt tan
Variables: pi, e, and any that an earlier line set with `name = value`";

/// A calculator that can show how it parses.
#[derive(Parser)]
#[command(version, after_help = LANGUAGE)]
struct Arguments {
    /// What to compute, such as "2 * (3 + 4)" [default: each line of standard input]
    #[arg(allow_hyphen_values = true, value_parser = not_an_option)]
    expression: Option<String>,

    /// Show each move of the table-driven parser before the value
    #[arg(long)]
    trace: bool,

    /// Print the grammar's productions and its parse table
    #[arg(long, conflicts_with_all = ["expression", "trace", "sets"])]
    table: bool,

    /// Print each rule's FIRST and FOLLOW sets, and whether it can be empty
    #[arg(long, conflicts_with_all = ["expression", "trace"])]
    sets: bool,

    #[command(flatten)]
    style: ErrorStyle,
}

/// An expression may begin with `-`, but `--tabel` is a slip and not a double negation.
fn not_an_option(argument: &str) -> Result<String, &'static str> {
    match argument.strip_prefix("--") {
        Some(rest) if rest.starts_with(char::is_alphabetic) => Err("there is no such option"),
        _ => Ok(argument.to_owned()),
    }
}

fn main() -> ExitCode {
    let arguments: Arguments = arguments();
    Console::run(arguments.style, |console| {
        if arguments.table {
            console.print(format_args!("{}\n{}", GRAMMAR.bnf(), GRAMMAR.table()))
        } else if arguments.sets {
            print_sets(console)
        } else if let Some(expression) = arguments.expression {
            compute([Ok(Source::argument(expression))], arguments.trace, console)
        } else {
            compute(Lines::stdin(), arguments.trace, console)
        }
    })
}

fn compute(
    lines: impl IntoIterator<Item = Result<Source<String>, Failure>>,
    trace: bool,
    console: &mut Console,
) -> Result<(), Failure> {
    let mut calculator = Calculator::default();
    for line in lines {
        let line = match line {
            Ok(line) => line,
            Err(failure) => {
                console.fail(failure);
                continue;
            }
        };
        if trace && let Some(moves) = GRAMMAR.trace("line", &line.text) {
            console.print(moves)?;
        }
        match calculator.enter(&line.text) {
            Ok(Some(value)) => console.print(format_number(value))?,
            Ok(None) => {}
            Err(error) => console.report(&line, error),
        }
    }
    Ok(())
}

fn print_sets(console: &mut Console) -> Result<(), Failure> {
    let set = |tokens: Option<Vec<&str>>| {
        let quoted: Vec<_> = tokens.iter().flatten().map(|t| format!("`{t}`")).collect();
        quoted.join(" ")
    };
    for rule in GRAMMAR.rules() {
        console.print(format_args!(
            "{rule}\n  nullable  {}\n  FIRST     {}\n  FOLLOW    {}",
            GRAMMAR.nullable(rule) == Some(true),
            set(GRAMMAR.first(rule)),
            set(GRAMMAR.follow(rule)),
        ))?;
    }
    Ok(())
}

/// The shortest digits that read back as `value`, with an exponent in place of a long run of zeros.
fn format_number(value: f64) -> String {
    if value == 0.0 {
        // Floating point has a `-0`, which arithmetic does not.
        "0".to_owned()
    } else if (1e-7..1e21).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}
