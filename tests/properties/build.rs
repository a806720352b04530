//! Writes random grammars and token sets as `ll1_grammar!` calls. The tests rebuild each one's model from its seed.

#![allow(dead_code, reason = "the tests use the rest of the shared modules")]

#[path = "src/grammar/mod.rs"]
mod grammar;
#[path = "src/lexicon/mod.rs"]
mod lexicon;
#[path = "src/settings.rs"]
mod settings;

use std::path::PathBuf;
use std::{env, fs};

use grammar::family::FAMILIES;
use grammar::sample::sample;
use lexicon::Lexicon;

const GRAMMARS_PER_FAMILY: u64 = 3;
const TOKEN_SETS: u64 = 16;
const LONG_RULE: usize = 200;

fn main() {
    // Cargo runs this again whenever it recompiles it, which covers the shared modules and the settings.
    println!("cargo::rerun-if-changed=build.rs");
    let folder = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    fs::write(folder.join("parsers.rs"), parsers()).expect("OUT_DIR is writable");
    fs::write(folder.join("lexers.rs"), lexers()).expect("OUT_DIR is writable");
}

fn parsers() -> String {
    let (mut modules, mut entries) = (String::new(), String::new());
    for (index, family) in FAMILIES.iter().enumerate() {
        for seed in settings::seeds(GRAMMARS_PER_FAMILY) {
            let (module, grammar) = (format!("{}_{seed}", family.name), sample(family, seed));
            modules += &format!(
                "mod {module} {{\nuse super::Log;\nll1_runtime::ll1_grammar! {{\n{grammar}\n}}\n}}\n\n"
            );
            entries += &format!("    parser!({module}, {index}, {seed}),\n");
        }
    }
    format!("{modules}pub static PARSERS: &[Parser] = &[\n{entries}];\n")
}

fn lexers() -> String {
    let (mut modules, mut entries) = (String::new(), String::new());
    for seed in settings::seeds(TOKEN_SETS) {
        let lexicon = Lexicon::sample(seed);
        let (mut grammar, plain) = (lexicon.grammar(), lexicon.logos_enum());
        // A large grammar calls its lexer in another way than a small one.
        if seed % 2 == 1 {
            grammar += &format!("\npub rule long = {};", lexicon.first_token().repeat(LONG_RULE));
        }
        let convert = if lexicon.is_bytes { "std::convert::identity" } else { "as_str" };
        modules +=
            &format!("mod set_{seed} {{\nll1_runtime::ll1_grammar! {{\n{grammar}\n}}\n{plain}\n}}\n\n");
        entries += &format!("    lexer!(set_{seed}, {seed}, {convert}),\n");
    }
    format!("{modules}static LEXERS: &[Lexer] = &[\n{entries}];\n")
}
