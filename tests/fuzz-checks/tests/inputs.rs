//! Runs the fuzzer's checks on the inputs that are kept.

use std::fs;
use std::path::Path;

fn check_all(folder: &str, check: fn(&[u8])) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("inputs").join(folder);
    let paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!paths.is_empty());
    for path in paths {
        println!("{}", path.display());
        check(&fs::read(path).unwrap());
    }
}

#[test]
fn grammars_expand() {
    check_all("grammar", ll1_fuzz_checks::grammar);
}

#[test]
fn json_entry_points_agree_with_each_other_and_with_serde_json() {
    check_all("json", ll1_fuzz_checks::json);
}

#[test]
fn lua_entry_points_agree() {
    check_all("lua", ll1_fuzz_checks::lua);
}

#[test]
fn python_entry_points_agree() {
    check_all("python", ll1_fuzz_checks::python);
}

#[test]
fn toml_entry_points_agree() {
    check_all("toml", ll1_fuzz_checks::toml);
}
