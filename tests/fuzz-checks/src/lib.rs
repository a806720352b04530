//! What must hold of any input. Each function panics if it does not.

use ll1_runtime::{Error, ErrorKind, Language, Tree};

/// Any tokens expand, to a parser or to errors. So does each call of the macro in them, with its fragments.
pub fn grammar(data: &[u8]) {
    let text = String::from_utf8_lossy(data);
    let header = if text.contains("grammar") { "" } else { "grammar g; " };
    let Ok(tokens) = format!("{header}{text}").parse() else { return };
    let calls = if header.is_empty() { ll1_pipeline::grammars_in(&text) } else { Vec::new() };
    for tokens in calls.into_iter().chain([tokens]) {
        assert!(!ll1_pipeline::expand::expand(tokens).is_empty());
    }
    // The source of every token stream is kept until this is called.
    proc_macro2::extra::invalidate_current_thread_spans();
}

pub fn json(data: &[u8]) {
    let Ok(text) = str::from_utf8(data) else { return };
    let parsed = json::grammar::parse_value(text);
    let recovered = json::grammar::recover_value(text);
    assert!(parsed.is_err() || recovered.value.as_ref() == parsed.as_ref().ok());
    check_entry_points(data, parsed.as_ref().err(), &recovered.errors, &json::grammar::tree_value(text));

    // serde_json takes no byte-order mark, no more than 128 levels, and no number beyond an `f64`.
    let theirs = serde_json::from_str::<serde_json::Value>(text.strip_prefix('\u{FEFF}').unwrap_or(text));
    let is_its_limit = |error: &serde_json::Error| {
        ["recursion limit", "number out of range"].iter().any(|limit| error.to_string().contains(limit))
    };
    if !theirs.as_ref().is_err_and(is_its_limit) {
        assert_eq!(parsed.is_ok(), theirs.is_ok(), "{parsed:?} against {theirs:?}");
    }
}

pub fn lua(data: &[u8]) {
    let recovered = lua::grammar::recover_chunk(data);
    check_entry_points(data, lua::check(data).as_ref().err(), &recovered.errors, &lua::syntax_tree(data));
}

pub fn python(data: &[u8]) {
    let Ok(text) = str::from_utf8(data) else { return };
    let (parsed, recovered) = (python::grammar::parse_module(text), python::grammar::recover_module(text));
    let tree = python::syntax_tree(text);
    check_entry_points(data, parsed.as_ref().err(), &recovered.errors, &tree);
    assert!(python::further_errors(&tree, text).iter().all(|error| text.get(error.span()).is_some()));
}

pub fn toml(data: &[u8]) {
    let Ok(text) = str::from_utf8(data) else { return };
    let (parsed, recovered) = (toml::parse(text), toml::recover(text));
    // As text, since `nan` is not equal to itself.
    let printed = |table: &toml::Table<'_>| toml::TaggedJson(table).to_string();
    if let Ok(table) = &parsed {
        assert_eq!(recovered.value.as_ref().map(printed), Some(printed(table)));
    }
    check_entry_points(data, parsed.as_ref().err(), &recovered.errors, &toml::syntax_tree(text));
}

fn check_entry_points<L>(data: &[u8], first: Option<&Error>, recovered: &[Error], tree: &Tree<'_, L>)
where
    L: Language<Text: AsRef<[u8]>>,
{
    let leaves: Vec<u8> = tree.tokens().flat_map(|token| token.text().as_ref()).copied().collect();
    assert_eq!(leaves, data, "the tree has lost text");
    for node in tree.root().descendants() {
        let (inner, outer) = (node.span(), node.parent().unwrap_or(node).span());
        assert!(outer.start <= inner.start && inner.start <= inner.end && inner.end <= outer.end);
    }

    let syntactic = |error: &&Error| error.kind() != ErrorKind::Action;
    let summary = |error: &Error| (error.kind(), error.span(), error.to_string());
    assert!(recovered.iter().filter(syntactic).map(summary).eq(tree.errors().iter().map(summary)));
    assert_eq!(first.is_none(), recovered.is_empty());
    if let Some(first) = first.filter(syntactic) {
        assert_eq!(Some(summary(first)), tree.errors().first().map(summary));
    }
    for error in first.into_iter().chain(recovered.first()).chain(recovered.last()) {
        let drawn = error.render("input", data);
        assert!(!drawn.contains(|character: char| character.is_control() && character != '\n'), "{drawn:?}");
    }
}
