//! Nothing that a user declares or imports can capture or break generated code.
//!
//! Each name in some real expansions is declared beside the grammars of `probes.rs.in`, as each kind of item.
//! The program that results has to build, and to parse as it would without them.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use ll1_pipeline::expand::expand;
use proc_macro2::{TokenStream, TokenTree};

const EXAMPLES: [&str; 7] = ["calc", "json", "lua", "pl0", "python", "sql", "toml"];

const PROBES: &str = include_str!("probes.rs.in");

/// What the derives of Rust and of logos may use, which the macro's own expansion does not show.
const IN_DERIVES: &str = "f other state lex offset assert debug_assert matches panic unreachable vec write";

/// The expansions of the grammars in a file, as words and signs.
fn expansions(source: &str) -> Vec<String> {
    fn flatten(tokens: TokenStream, words: &mut Vec<String>) {
        for tree in tokens {
            match tree {
                TokenTree::Group(group) => flatten(group.stream(), words),
                tree => words.push(tree.to_string()),
            }
        }
    }
    let mut words = Vec::new();
    for grammar in ll1_pipeline::grammars_in(source) {
        let expansion = expand(grammar);
        assert!(expansion.clone().into_iter().all(|tree| tree.to_string() != "compile_error"));
        flatten(expansion, &mut words);
    }
    assert!(words.iter().any(|word| word == "GRAMMAR"));
    words
}

fn real_expansions() -> Vec<String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let example = |name: &str| {
        let folder = root.join(format!("../examples/{name}/src/syntax"));
        let parts = fs::read_dir(&folder).into_iter().flatten().map(|entry| entry.unwrap().path());
        parts
            .chain([folder.with_extension("rs")])
            .map(|path| fs::read_to_string(path).unwrap())
            .collect::<String>()
    };
    let sources =
        EXAMPLES.map(example).into_iter().chain([fs::read_to_string(root.join("src/lib.rs")).unwrap()]);
    sources.flat_map(|source| expansions(&source)).collect()
}

fn probe_expansions() -> Vec<String> {
    expansions(&PROBES.replace("IMPORTS", ""))
}

/// For each way to capture a name, some items to stand beside the grammars and some imports to stand in them.
fn traps(names: &BTreeSet<String>) -> Vec<(String, &'static str)> {
    let each =
        |template: &str| names.iter().map(|name| template.replace("NAME", name) + "\n").collect::<String>();
    let blanket = |name: &str, item: &str| {
        format!("pub trait {name} {{ {} }} impl<__T: ?::core::marker::Sized> {name} for __T {{}}", each(item))
    };
    let (variants, by_value) = (
        format!("pub enum __Kind {{ {} }}", each("NAME,")),
        "fn NAME(self) where Self: ::core::marker::Sized {}",
    );
    vec![
        (each("const NAME: () = (); mod NAME {}"), ""),
        (each("static NAME: () = (); trait NAME {}"), ""),
        (each("struct NAME; macro_rules! NAME { () => {} }"), ""),
        (format!("{variants} use __Kind::*; {}", blanket("__ByValue", by_value)), ""),
        (blanket("__ByReference", "fn NAME(&self) {}") + &blanket("__Constants", "const NAME: () = ();"), ""),
        (
            format!("mod __far {{ {variants} {} }}", blanket("__Imported", "fn NAME(&mut self) {}")),
            "use super::__far::{__Imported, __Kind::*};",
        ),
    ]
}

#[test]
#[ignore = "slow, and left to .ci/run"]
fn no_name_of_an_expansion_can_be_captured() {
    let mut names: BTreeSet<String> = real_expansions().into_iter().chain(probe_expansions()).collect();
    names.extend(IN_DERIVES.split(' ').map(String::from));
    names.retain(|word| !word.starts_with("__") && syn::parse_str::<syn::Ident>(word).is_ok());
    let (mut program, mut checks) = (String::from(include_str!("main.rs.in")), String::new());
    for (index, (items, imports)) in traps(&names).into_iter().enumerate() {
        let probes = PROBES.replace("IMPORTS", imports);
        program += &format!("mod trap_{index} {{\nuse crate::__prelude::*;\n{items}\n{probes}}}\n");
        checks += &format!("check!(trap_{index});\n");
    }
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("capture.rs");
    fs::write(&path, format!("{program}fn main() {{\n{checks}}}\n")).unwrap();
    trybuild::TestCases::new().pass(path);
}

#[test]
fn the_probes_use_all_that_real_grammars_use_of_the_runtime() {
    let used = |words: Vec<String>| -> BTreeSet<String> {
        let name = |window: &[String]| match [&*window[0], &*window[1]] {
            ["__p", "."] => Some(window[2].clone()),
            ["__ll1", ":"] => Some(window[3].clone()),
            _ => None,
        };
        words.windows(4).filter_map(name).collect()
    };
    let (real, probed) = (used(real_expansions()), used(probe_expansions()));
    assert!(real.contains("peek") && real.contains("Outcome"));
    assert_eq!(real.difference(&probed).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn an_expansion_sets_the_level_of_no_lint() {
    let is_level =
        |words: &[String]| words[0] == "#" && ["allow", "expect", "warn", "deny"].contains(&&*words[1]);
    assert_eq!(probe_expansions().windows(3).find(|words| is_level(words)), None);
}
