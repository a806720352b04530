//! Checks, before anything is timed, that both sides read the same from each file.

use anyhow::{Result, ensure};
use toml::{Table, Value};
use toml_peer::Value as PeerValue;

use super::files::Document;

/// The texts that both sides accept. The peers read TOML 1.1, so a file may suit only them.
pub fn checked_texts(documents: Vec<Document>) -> Result<Vec<String>> {
    let mut texts = Vec::new();
    for Document { path, text } in documents {
        let path = path.display();
        match (toml::parse(&text), text.parse::<toml_peer::Table>()) {
            (Ok(ours), Ok(theirs)) => ensure!(same_table(&ours, &theirs), "the values of {path} differ"),
            (Err(error), _) => {
                eprintln!("leaving out {path}:{error}");
                continue;
            }
            (_, Err(error)) => {
                eprintln!("leaving out {path}, which the toml crate rejects: {}", error.message());
                continue;
            }
        }
        let tree = toml::syntax_tree(&text);
        let leaves: String = tree.tokens().map(|token| token.text()).collect();
        ensure!(tree.errors().is_empty() && leaves == text, "the tree of {path} is wrong");
        texts.push(text);
    }
    Ok(texts)
}

fn same_table(ours: &Table, theirs: &toml_peer::Table) -> bool {
    ours.len() == theirs.len()
        && ours.iter().all(|(name, ours)| theirs.get(name).is_some_and(|theirs| same_value(ours, theirs)))
}

fn same_value(ours: &Value, theirs: &PeerValue) -> bool {
    match (ours, theirs) {
        // The peer keeps the line ends of a multi-line string as the file has them.
        (Value::String(ours), PeerValue::String(theirs)) => {
            ours == theirs || *ours == theirs.replace("\r\n", "\n")
        }
        (Value::Integer(ours), PeerValue::Integer(theirs)) => ours == theirs,
        (Value::Float(ours), PeerValue::Float(theirs)) => ours == theirs || ours.is_nan() && theirs.is_nan(),
        (Value::Boolean(ours), PeerValue::Boolean(theirs)) => ours == theirs,
        // Each side has its own way to spell one, so ours reads the peer's.
        (_, PeerValue::Datetime(theirs)) => {
            toml::parse(&format!("a = {theirs}")).is_ok_and(|table| table.get("a") == Some(ours))
        }
        (Value::Array(ours), PeerValue::Array(theirs)) => {
            ours.len() == theirs.len()
                && ours.iter().zip(theirs).all(|(ours, theirs)| same_value(ours, theirs))
        }
        (Value::Table(ours), PeerValue::Table(theirs)) => same_table(ours, theirs),
        _ => false,
    }
}
