//! Each stage of the macro uses only earlier ones.

use std::fs;
use std::path::Path;

const STAGES: [&str; 7] = ["syntax", "resolve", "bnf", "rewrite", "analysis", "diagnose", "emit"];

#[test]
fn no_stage_names_a_later_one() {
    let sources = Path::new(env!("CARGO_MANIFEST_DIR")).join("../ll1-macros/src");
    for (index, stage) in STAGES.iter().enumerate() {
        for file in fs::read_dir(sources.join(stage)).unwrap() {
            let path = file.unwrap().path();
            let text = fs::read_to_string(&path).unwrap();
            for later in &STAGES[index + 1..] {
                assert!(!text.contains(&format!("crate::{later}")), "{} uses {later}", path.display());
            }
            assert!(*stage == "emit" || !text.contains("quote!"), "{} quotes Rust", path.display());
        }
    }
}
