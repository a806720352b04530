//! The documentation of a grammar's module: the user's own, then each rule in EBNF, then the tokens.

mod labels;
mod markdown;
#[cfg(feature = "railroad")]
mod railroad;

use std::mem;

use proc_macro2::TokenStream;
use quote::quote;

use labels::Labels;

use super::quoting::attributes;
use crate::resolve::notation::{self, Notation};
use crate::resolve::{Form, Grammar, Lexicon, ModeId, TerminalId};

pub fn module_docs(grammar: &Grammar, is_stub: bool) -> TokenStream {
    let grammar = grammar.as_declared();
    let mut page = Page::default();
    page.add_comment(attributes(&grammar.attributes.docs.text));
    if grammar.attributes.docs.text.is_empty() {
        page.add(&format!("The parser of the grammar `{}`.", grammar.name.text));
    }
    if is_stub {
        return page.finish();
    }
    let rules: Vec<_> = grammar.rules.entries().filter(|(_, rule)| !rule.attributes.docs.is_hidden).collect();
    if !rules.is_empty() {
        page.add("# Rules");
        #[cfg(feature = "railroad")]
        page.add(railroad::STYLE);
    }
    let mut labels = Labels::new(&grammar.attributes.docs.text);
    for (id, rule) in rules {
        page.add(&format!("#### `{}`", rule.title));
        if !rule.attributes.docs.text.is_empty() {
            page.add_comment(labels.keep_apart(&rule.attributes.docs.text, &rule.name.text));
        }
        page.add(&fenced(&Notation::bare(grammar).rule(id)));
        #[cfg(feature = "railroad")]
        page.add(&railroad::diagram(grammar, id));
    }
    let lexicon = &grammar.lexicon;
    let parts =
        lexicon.parts.iter().map(|(name, text)| format!("pattern {name} = {};", notation::raw_string(text)));
    let lines: Vec<String> =
        parts.chain(lexicon.tokens.ids().filter_map(|id| declaration(lexicon, id))).collect();
    if !lines.is_empty() {
        page.add(&format!("# Tokens\n\n{}", fenced(&lines.join("\n"))));
    }
    page.finish()
}

fn declaration(lexicon: &Lexicon, id: TerminalId) -> Option<String> {
    let token = &lexicon.tokens[id];
    let keyword = if lexicon.is_trivia(id) { "skip" } else { "token" };
    let name = token.name.as_ref().map(|name| format!("{} = ", name.text));
    let is_declared = !matches!(token.form, Form::Special)
        && (name.is_some() || lexicon.is_trivia(id) || token.attributes.contextual.is_some());
    let keyword = if token.is_contextual { "#[contextual] token" } else { keyword };
    let mode = if token.mode == ModeId::MAIN {
        String::new()
    } else {
        format!(" // in mode {}", lexicon.modes[token.mode].name)
    };
    let form = token.role.map_or_else(|| notation::form(&token.form), |role| role.keyword().into());
    (is_declared && !token.attributes.docs.is_hidden)
        .then(|| format!("{keyword} {}{form};{mode}", name.unwrap_or_default()))
}

/// Our paragraphs between two of the user's comments share one attribute.
#[derive(Default)]
struct Page {
    attributes: TokenStream,
    paragraphs: Vec<String>,
}

impl Page {
    fn add(&mut self, paragraph: &str) {
        self.paragraphs.push(paragraph.into());
    }

    fn add_comment(&mut self, comment: TokenStream) {
        self.attributes = mem::take(self).finish();
        self.attributes.extend(comment);
    }

    /// The text is indented by one space, as `///` comments are, since rustdoc strips only what all lines share. It also
    /// strips a string's first and last lines if they are blank, and a blank line must be left on each side.
    fn finish(mut self) -> TokenStream {
        if !self.paragraphs.is_empty() {
            let text = format!("\n\n {}\n\n\n\n", self.paragraphs.join("\n\n").replace('\n', "\n "));
            self.attributes.extend(quote!(#[doc = #text]));
        }
        self.attributes
    }
}

/// A block of plain text, with a fence that nothing in it can close.
fn fenced(text: &str) -> String {
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}text\n{text}\n{fence}")
}
