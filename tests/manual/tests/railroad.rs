//! A grammar's documentation under the `railroad` feature. Diagrams are raw HTML, so text must be escaped.

use ll1_pipeline::expand::expand;
use syn::{Attribute, Expr, ExprLit, Item, ItemMod, Lit};

const GRAMMAR: &str = r#"
    /// Awkward tokens.
    pub grammar marks;
    token NAME = r"[a-z]+";
    /// Text that means something in HTML or Markdown.
    pub rule mark = "<script>" | "</svg>" | "&lt;" | "|" | "`" | "```" | "\n\n" | call;
    /// A call.
    rule call = NAME "(" mark ** "," ")";
"#;

fn docs() -> String {
    let file: syn::File = syn::parse2(expand(GRAMMAR.parse().unwrap())).unwrap();
    let line = |attribute: &Attribute| match &attribute.meta.require_name_value().ok()?.value {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(text.value() + "\n"),
        _ => None,
    };
    find_module(&file.items, "marks").unwrap().attrs.iter().filter_map(line).collect()
}

fn find_module<'a>(items: &'a [Item], name: &str) -> Option<&'a ItemMod> {
    items.iter().find_map(|item| match item {
        Item::Mod(module) if module.ident == name => Some(module),
        Item::Mod(module) => find_module(&module.content.as_ref()?.1, name),
        _ => None,
    })
}

/// Each is one line, and so one block of HTML in which Markdown means nothing.
fn diagrams(docs: &str) -> Vec<&str> {
    let lines = docs.lines().map(str::trim);
    lines.filter(|line| line.starts_with("<div") && line.ends_with("</svg></div>")).collect()
}

/// The text of each box, as a browser shows it. It ends at the first `<`, so raw markup would be cut short.
fn labels(diagram: &str) -> Vec<String> {
    let label = |element: &str| {
        let text = element.split(['<', '>']).nth(1).unwrap();
        let entities = [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&amp;", "&")];
        entities.iter().fold(text.to_owned(), |text, (entity, character)| text.replace(entity, character))
    };
    diagram.split("<text").skip(1).map(label).collect()
}

#[test]
fn each_rule_has_its_comment_its_notation_and_then_its_diagram() {
    let docs = docs();
    let mut rest = &*docs;
    for part in [
        "Awkward tokens.",
        "Text that means something in HTML or Markdown.",
        r#"| "</svg>""#,
        "<svg",
        "A call.",
        r#"call = NAME "(" mark ** "," ")";"#,
        "<svg",
    ] {
        rest = rest.split_once(part).unwrap_or_else(|| panic!("{part} is not in its place in {docs}")).1;
    }
    assert_eq!(labels(diagrams(&docs)[1]), ["NAME", r#""(""#, r#"",""#, "mark", r#"")""#]);
}

#[test]
fn token_text_stays_text_in_a_diagram() {
    let tokens = ["<script>", "</svg>", "&lt;", "|", "`", "```", r"\n\n"].map(|text| format!("\"{text}\""));
    assert_eq!(labels(diagrams(&docs())[0]), [&tokens[..], &["call".into()]].concat());
}

#[test]
fn unescaped_token_text_is_only_in_a_fence_that_it_cannot_close() {
    let docs = docs();
    let [before, fenced, after] = docs.split("````").collect::<Vec<_>>()[..] else {
        panic!("not one fence of four backticks in {docs}");
    };
    assert!(fenced.starts_with("text\n") && fenced.contains("<script>") && fenced.contains("\"```\""));
    assert!(!before.contains("<script") && !after.contains("<script"), "{docs}");
}
