//! The command line of the benchmarks.

use anyhow::{Result, ensure};
use clap::Parser;
use ll1_bench::{build_time, json, lookahead, lua, python, recovery, release, slips, sql, stream, toml};

/// Measures ll1 beside other parsers, and prints Markdown tables.
///
/// To compare two times, it runs the two sides in turn and takes the median of the ratios.
#[derive(Parser)]
enum Benchmark {
    /// JSON beside other parser tools, and the cost of one small parse
    Json(json::Options),
    /// Lossless Lua trees beside full_moon and tree-sitter; memory; growth with the input
    Lua(lua::Options),
    /// TOML trees and values beside toml_parser and toml; growth with valid and broken input
    Toml(toml::Options),
    /// The worst cases of lookahead without a bound
    Lookahead(lookahead::Options),
    /// Lossless SQL trees beside the AST of sqlite3-parser
    Sql(sql::Options),
    /// Lossless Python trees beside ruff_python_parser and tree-sitter
    Python(python::Options),
    /// JSON Lines from a reader, beside the same in memory and beside serde_json
    Stream(stream::Options),
    /// The quality and the cost of error recovery, on broken Lua files
    Recovery(recovery::Options),
    /// How near repairs come to what was meant, in five languages
    Slips(slips::Options),
    /// Half-typed Lua files beside tree-sitter's incremental parse
    Typing(slips::typing::Options),
    /// JSON and Lua beside an earlier release of ll1
    Release(release::Options),
    /// What a grammar adds to the time of `cargo build`
    Build(build_time::Options),
}

fn main() -> Result<()> {
    let benchmark = Benchmark::parse();
    ensure!(!cfg!(debug_assertions), "the times of a debug build mislead: use `cargo run --release`");
    match benchmark {
        Benchmark::Json(options) => json::run(&options),
        Benchmark::Lua(options) => lua::run(&options),
        Benchmark::Toml(options) => toml::run(&options),
        Benchmark::Lookahead(options) => lookahead::run(&options),
        Benchmark::Sql(options) => sql::run(&options),
        Benchmark::Python(options) => python::run(&options),
        Benchmark::Stream(options) => stream::run(&options),
        Benchmark::Recovery(options) => recovery::run(&options),
        Benchmark::Slips(options) => slips::run(&options),
        Benchmark::Typing(options) => slips::typing::run(&options),
        Benchmark::Release(options) => release::run(&options),
        Benchmark::Build(options) => build_time::run(&options),
    }
}
