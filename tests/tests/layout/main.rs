//! The sources depend on each other in one direction.

mod imports;

use std::fs;
use std::path::{Path, PathBuf};

use imports::Imports;

const CRATES: &[&str] = &["ll1-macros", "ll1-runtime"];

const STAGES: [&str; 7] = ["syntax", "resolve", "bnf", "rewrite", "analysis", "diagnose", "emit"];

fn sources(package: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(package).join("src")
}

fn imports_of(package: &str) -> Imports {
    Imports::read(&|file| fs::read_to_string(sources(package).join(file)).ok())
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    for package in CRATES {
        if let Some(circle) = imports_of(package).circle() {
            panic!("in {package}: {}", circle.join(" imports "));
        }
    }
}

#[test]
fn no_stage_imports_a_later_one_and_only_the_last_quotes_rust() {
    let stage = |file: &str| STAGES.iter().position(|stage| Path::new(file).starts_with(stage));
    let imports = imports_of("ll1-macros");
    assert!(imports.0["expand.rs"].contains("emit/mod.rs"));
    for (file, imported) in imports.0.iter().filter(|(file, _)| stage(file).is_some()) {
        for other in imported {
            assert!(stage(other) <= stage(file), "{file} imports {other}");
        }
        let text = fs::read_to_string(sources("ll1-macros").join(file)).unwrap();
        assert!(file.starts_with("emit") || !text.contains("quote!"), "{file} quotes Rust");
    }
}

/// In a crate with a folder `a`, whose children are `b` and `c`.
fn circle_among(parent: &str, b: &str, c: &str) -> Option<String> {
    let parent = format!("mod b; mod c; {parent}");
    let files = [("lib.rs", "mod a;"), ("a/mod.rs", &parent), ("a/b.rs", b), ("a/c.rs", c)];
    let read = |file: &str| files.iter().find(|(name, _)| *name == file).map(|&(_, text)| text.into());
    Imports::read(&read).circle().map(|circle| circle.join(" "))
}

#[test]
fn a_circle_is_found_through_re_exports_globs_and_paths() {
    let circle = Some("a/b.rs a/c.rs a/b.rs".into());
    let b = "use super::c::C; pub struct B;";
    assert_eq!(circle_among("", b, "pub struct C(crate::a::b::B);"), circle);
    assert_eq!(circle_among("pub use b::B as D;", b, "use super::D; pub struct C;"), circle);
    assert_eq!(circle_among("pub use b::*;", b, "pub fn C() { use super::{B}; }"), circle);
    assert_eq!(circle_among("", "use super::c; fn B(_: c::C) {}", "use super::b::B; ids! { C }"), circle);
}

#[test]
fn a_parent_may_re_export_a_child_that_imports_it_but_not_use_it() {
    let b = "use super::Shared; pub struct B;";
    assert_eq!(circle_among("pub use b::B; struct Shared;", b, ""), None);
    assert_eq!(circle_among("pub use b::B; struct Shared(B);", b, ""), Some("a/b.rs a/mod.rs a/b.rs".into()));
}
