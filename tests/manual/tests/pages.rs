//! What doctests cannot check: quotations, the tutorial's output, and links.
//!
//! A block that follows the line `<!-- from: PATH -->` is a quotation of that file.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use pretty_assertions::assert_eq;

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// Git may have changed the line ends.
fn read(path: impl AsRef<Path>) -> String {
    let path = root().join(path);
    let text = fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    text.replace("\r\n", "\n")
}

/// Paths from the root.
fn pages() -> Vec<String> {
    let names = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().file_name());
    let paths = names.map(|name| format!("docs/{}", name.display())).filter(|path| path.ends_with(".md"));
    paths.chain(["README.md".into()]).collect()
}

struct Block {
    language: String,
    text: String,
    source: Option<String>,
}

/// The lines outside code blocks, and the blocks.
fn split(page: &str) -> (Vec<&str>, Vec<Block>) {
    let (mut prose, mut blocks) = (Vec::<&str>::new(), Vec::new());
    let mut lines = page.lines();
    while let Some(line) = lines.next() {
        if let Some(language) = line.strip_prefix("```") {
            let source = prose.last().and_then(|line| line.strip_prefix("<!-- from: ")?.strip_suffix(" -->"));
            let text = lines.by_ref().take_while(|&line| line != "```").flat_map(|line| [line, "\n"]);
            blocks.push(Block {
                language: language.into(),
                text: text.collect(),
                source: source.map(Into::into),
            });
        }
        prose.push(line);
    }
    (prose, blocks)
}

#[test]
fn every_quotation_is_in_its_file_word_for_word() {
    for page in pages() {
        let text = read(&page);
        let blocks = split(&text).1;
        let quotations: Vec<_> =
            blocks.iter().filter_map(|block| Some((block.source.as_ref()?, &block.text))).collect();
        assert_eq!(quotations.len(), text.matches("<!-- from:").count(), "{page} has a stray marker");
        for (source, quotation) in quotations {
            let original = read(source);
            assert!(
                !quotation.is_empty() && original.contains(quotation),
                "{page} quotes\n\n{quotation}\nbut {source} has\n\n{original}"
            );
        }
    }
}

#[test]
fn every_refused_grammar_and_every_error_is_a_quotation() {
    for page in pages() {
        for Block { language, text, source } in split(&read(&page)).1 {
            let is_refusal = language.contains("compile_fail") || text.starts_with("error");
            assert!(!is_refusal || source.is_some(), "{page} does not say where this is from:\n{text}");
        }
    }
}

#[test]
fn every_rust_block_is_a_doctest() {
    let included = read("tests/manual/src/lib.rs");
    for page in pages() {
        for Block { language, source, .. } in split(&read(&page)).1 {
            if language.starts_with("rust") {
                // A program that waits for input is run by a test below.
                let is_program = source.is_some_and(|path| path.starts_with("tests/manual/src/bin/"));
                let is_run = matches!(&*language, "rust" | "rust,compile_fail") || is_program;
                assert!(is_run, "{page} has `{language}`");
                assert!(included.contains(&page), "{page} is not in tests/manual/src/lib.rs");
            }
        }
    }
}

#[test]
fn the_tutorials_interpreter_prints_what_the_page_shows() {
    let folder = root().join("tests/manual/programs");
    for (name, succeeds) in [("area", true), ("broken", false), ("typo", false)] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tally"));
        let output = command.arg(format!("{name}.tally")).current_dir(&folder).output().unwrap();
        let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert_eq!(printed.trim_end(), read(folder.join(format!("{name}.out"))).trim_end());
        assert_eq!(output.status.success(), succeeds, "{name}");
    }
}

/// As GitHub makes it from a heading.
fn anchor(heading: &str) -> String {
    let kept = heading
        .trim_start_matches(['#', ' '])
        .chars()
        .filter(|&c| c.is_alphanumeric() || matches!(c, ' ' | '-' | '_'));
    kept.collect::<String>().to_lowercase().replace(' ', "-")
}

#[test]
fn every_local_link_leads_somewhere() {
    let mut broken = Vec::new();
    for page in pages() {
        let (path, text) = (root().join(&page), read(&page));
        let links = split(&text).0.into_iter().flat_map(|line| line.split("](").skip(1));
        for link in links.filter_map(|rest| rest.split(')').next()).filter(|link| !link.contains("://")) {
            let (file, fragment) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.parent().unwrap().join(file) };
            let is_wanted = |line: &&str| line.starts_with('#') && anchor(line) == fragment;
            if !target.exists() || !fragment.is_empty() && !split(&read(&target)).0.iter().any(is_wanted) {
                broken.push(format!("{page}: {link}"));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn the_server_of_the_manual_reports_an_error() {
    let file = r#"{"uri": "file:///a.conf", "languageId": "", "version": 1, "text": "set a on"}"#;
    let messages = [
        r#"{"id": 1, "method": "initialize"}"#,
        &format!(r#"{{"method": "textDocument/didOpen", "params": {{"textDocument": {file}}}}}"#),
        r#"{"id": 2, "method": "shutdown"}"#,
    ];
    let mut command = Command::new(env!("CARGO_BIN_EXE_config-server"));
    let server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    for message in messages {
        write!(server.stdin.as_ref().unwrap(), "Content-Length: {}\r\n\r\n{message}", message.len()).unwrap();
    }
    let output = server.wait_with_output().unwrap();
    let said = String::from_utf8(output.stdout).unwrap();
    assert!(output.status.success() && said.contains("expected `=`, found `on`"), "{said}");
}
