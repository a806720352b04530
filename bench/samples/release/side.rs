//! The release's JSON and Lua grammars. This is built twice: on the release's crates, and on today's.

use std::hint::black_box;
use std::time::{Duration, Instant};

mod json {
    pub mod parser;
    pub mod value;
}
mod long_bracket;
mod syntax;

/// The time that an entry point takes on a file, without that of dropping its result.
pub fn time(language: &str, entry: &str, bytes: &[u8]) -> Duration {
    let text = if language == "json" { str::from_utf8(bytes).expect("JSON is UTF-8") } else { "" };
    match (language, entry) {
        ("json", "parse") => timed(text, json::parser::json::parse_value),
        ("json", "recover") => timed(text, json::parser::json::recover_value),
        ("json", _) => timed(text, json::parser::json::tree_value),
        (_, "parse") => timed(bytes, syntax::grammar::parse_chunk),
        (_, "recover") => timed(bytes, syntax::grammar::recover_chunk),
        _ => timed(bytes, syntax::grammar::tree_chunk),
    }
}

#[inline(never)]
fn timed<I, T>(input: I, work: impl FnOnce(I) -> T) -> Duration {
    let start = Instant::now();
    let _result = black_box(work(black_box(input)));
    start.elapsed()
}
