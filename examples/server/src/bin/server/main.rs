//! The `server` command.

mod lua_outline;

use std::process::ExitCode;

use clap::Parser;
use ll1_runtime::ErrorKind;
use server::{Server, Syntax};

/// A language server for .json, .jsonl, .lua, .pl0, .py, .sql and .toml files. An editor starts it, and talks to it on
/// standard input and output.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    /// Changes nothing; some editors pass it
    #[arg(long)]
    stdio: bool,
}

fn main() -> ExitCode {
    Arguments::parse();
    let lua = Syntax::new(&["lua"], &lua::grammar::GRAMMAR, |text| lua::syntax_tree(text.as_bytes()));
    let python = Syntax::new(&["py", "pyi"], &python::grammar::GRAMMAR, python::syntax_tree);
    let toml = Syntax::new(&["toml"], &toml::grammar::GRAMMAR, toml::syntax_tree).with_errors(|_, text| {
        toml::recover(text).errors.into_iter().filter(|error| error.kind() == ErrorKind::Action).collect()
    });
    Server::default()
        .with(Syntax::new(&["json"], &json::grammar::GRAMMAR, json::grammar::tree_value))
        .with(Syntax::new(&["jsonl"], &json::lines::GRAMMAR, json::lines::tree_file))
        .with(lua.with_outline(lua_outline::function))
        .with(Syntax::new(&["pl0"], &pl0::grammar::GRAMMAR, |text| {
            pl0::grammar::tree_program(text, &mut pl0::ast::Arena::default())
        }))
        .with(python.with_errors(python::further_errors))
        .with(Syntax::new(&["sql"], &sql::grammar::GRAMMAR, |text| sql::syntax_tree(text.as_bytes())))
        .with(toml)
        .run()
}
