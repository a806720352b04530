//! Writes the samples that are compiled, if their tests are asked for.

#![allow(dead_code, reason = "the tests use the rest of the shared modules")]

#[cfg(feature = "compiled")]
#[path = "../src/grammar/mod.rs"]
mod grammar;
#[cfg(feature = "compiled")]
#[path = "../src/lexicon/mod.rs"]
mod lexicon;
#[cfg(feature = "compiled")]
#[path = "../src/pattern.rs"]
mod pattern;
#[cfg(feature = "compiled")]
mod samples;
#[cfg(feature = "compiled")]
#[path = "../src/settings.rs"]
mod settings;

fn main() {
    // Cargo runs this again whenever it recompiles it, which covers the shared modules and the settings.
    println!("cargo::rerun-if-changed=build/main.rs");
    #[cfg(feature = "compiled")]
    samples::write();
}
