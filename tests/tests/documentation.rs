//! The documentation that a grammar gives its module, which no running program can see.

use ll1_pipeline::expand::expand;
use pulldown_cmark::{Event, Options, Parser, Tag};
use quote::ToTokens;
use syn::{Attribute, Expr, ExprLit, Item, Lit};

fn text_of(attributes: &[Attribute]) -> String {
    let line = |attribute: &Attribute| match &attribute.meta.require_name_value().ok()?.value {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(text.value() + "\n"),
        _ => None,
    };
    attributes.iter().filter(|attribute| attribute.path().is_ident("doc")).filter_map(line).collect()
}

fn docs_of_modules(items: &[Item]) -> String {
    let docs = items.iter().filter_map(|item| match item {
        Item::Mod(module) => Some(text_of(&module.attrs) + &docs_of_modules(&module.content.as_ref()?.1)),
        _ => None,
    });
    docs.collect()
}

fn module_docs(grammar: &str) -> String {
    docs_of_modules(&syn::parse2::<syn::File>(expand(grammar.parse().unwrap())).unwrap().items)
}

#[test]
fn the_module_shows_each_rule_with_its_comment_and_without_its_actions() {
    let docs = module_docs(
        r#"
        /// Lists of names.
        pub grammar lists;
        token ID = r"[a-z]+";
        /// A whole list.
        pub rule list -> usize = "[" all:item ** "," "]" { all.len() };
        /// One name.
        rule item = ID "!"?;
        "#,
    );
    for part in ["Lists of names.", "A whole list.", r#""[" item ** "," "]""#, "One name.", r#"ID "!"?"#] {
        assert!(docs.contains(part), "{part} is not in {docs}");
    }
    assert!(!docs.contains("all.len"), "{docs}");
}

#[test]
fn token_text_is_in_a_code_block_that_it_cannot_close() {
    let docs = module_docs(r#"grammar marks; pub rule mark = "<script>" | "|" | "```";"#);
    let block = docs.split("````").nth(1).expect("a longer fence than the token");
    assert!(block.starts_with("text\n") && block.contains("<script>") && block.contains("\"```\""), "{docs}");
    assert_eq!(docs.matches("<script>").count(), 1, "{docs}");
}

/// The events of a page as rustdoc reads it, once it has taken off the space that all lines begin with.
fn events(docs: &str) -> Vec<Event<'static>> {
    let page = docs.replace("\n ", "\n");
    Parser::new_ext(&page, Options::ENABLE_FOOTNOTES).map(Event::into_static).collect()
}

fn targets(docs: &str) -> Vec<String> {
    let target = |event| match event {
        Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
            Some(dest_url.into_string())
        }
        _ => None,
    };
    events(docs).into_iter().filter_map(target).collect()
}

fn shown(docs: &str) -> String {
    let text = |event| match event {
        Event::Text(text) | Event::Code(text) => Some(text.into_string()),
        _ => None,
    };
    events(docs).into_iter().filter_map(text).collect()
}

fn comment(text: &str) -> String {
    text.lines().map(|line| format!("/// {line}\n")).collect()
}

#[test]
fn the_header_and_each_rule_keep_their_own_links() {
    let [header, a, b, c] =
        ["header", "a", "b", "c"].map(|target| comment(&format!("See [spec].\n\n[spec]: {target}")));
    let docs = module_docs(&format!(
        r#"{header} grammar g; {a} pub rule a = b A; {b} rule b = "b"; {c} rule A = "c";"#
    ));
    assert_eq!(targets(&docs), ["header", "a", "b", "c"]);
    assert_eq!(shown(&docs).matches("See spec.").count(), 4);
}

#[test]
fn a_comment_whose_labels_are_taken_reads_as_it_would_alone() {
    let texts = [
        "[spec], [Spec][], [text][ SPEC ], ![image][spec] and [`code`].\n\n[spec]: own 'A title'\n[`code`]:\n  <own code>",
        "[the\nspec] and [spec](inline) and [a [nested] text][spec]\n\n[the spec]: own\n[spec]: own",
        "`[spec]`, ``a ` [spec]``, \\[spec] and a lone ` [spec]\n\n[spec]: own",
        "```\nlet a = b[spec];\n\n[spec]: no\n```\n[spec]\n\n    c[spec]\n\n~~~~\n~~~\n[spec]\n~~~~\n[spec]: own",
        "- [spec]\n\n    more [spec]\n\n> [spec]\n>\n> [spec]: own",
        "# [spec]\n[spec]: own\n\n[spec]: is how this sentence begins.",
    ];
    let first = comment("[spec]: first\n[the spec]: first\n[`code`]: first");
    for text in texts {
        let alone = module_docs(&format!("grammar g; {} pub rule a = ();", comment(text)));
        let second =
            module_docs(&format!("grammar g; {first} pub rule a = (); {} pub rule a2 = ();", comment(text)));
        assert!(targets(&alone).iter().any(|target| target == "own"), "{text}");
        assert_eq!(targets(&second), targets(&alone), "{text}");
        let (alone, second) = (shown(&alone), shown(&second));
        let own = alone.split_once("Rulesa").unwrap().1.trim_end_matches("a = ();\n");
        assert!(second.contains(own), "{own} is not in {second}");
    }
}

#[test]
fn each_rule_keeps_its_own_footnotes() {
    let [a, b] = ["A", "B"].map(|note| comment(&format!("Text[^1][^2].\n\n[^1]: {note}1\n[^2]: {note}2")));
    let events = events(&module_docs(&format!("grammar g; {a} pub rule a = (); {b} pub rule b = ();")));
    let note = |event: &Event<'static>| {
        let Event::FootnoteReference(label) = event else { return None };
        let start = Event::Start(Tag::FootnoteDefinition(label.clone()));
        Some(events[events.iter().position(|event| *event == start)? + 2].clone())
    };
    assert_eq!(
        events.iter().filter_map(note).collect::<Vec<_>>(),
        ["A1", "A2", "B1", "B2"].map(|text| Event::Text(text.into()))
    );
}

#[test]
fn a_rule_may_use_a_link_that_another_defines() {
    let (a, b) = (comment("See [spec]."), comment("[spec]: shared"));
    assert_eq!(
        targets(&module_docs(&format!("grammar g; {a} rule a = (); {b} pub rule b = a;"))),
        ["shared"]
    );
}

/// The re-exports and variants that are marked as hidden.
fn hidden_names(items: &[Item]) -> Vec<String> {
    let is_hidden = |attributes: &[Attribute]| {
        attributes
            .iter()
            .any(|attribute| attribute.parse_args::<syn::Ident>().is_ok_and(|word| word == "hidden"))
    };
    let names = |item: &Item| match item {
        Item::Mod(module) => hidden_names(&module.content.as_ref().unwrap().1),
        Item::Use(import) if is_hidden(&import.attrs) => {
            vec![import.tree.to_token_stream().to_string().rsplit(' ').next().unwrap().into()]
        }
        Item::Enum(kinds) => {
            let hidden = kinds.variants.iter().filter(|variant| is_hidden(&variant.attrs));
            hidden.map(|variant| variant.ident.to_string()).collect()
        }
        _ => Vec::new(),
    };
    items.iter().flat_map(names).collect()
}

#[test]
fn a_hidden_rule_or_token_is_left_out_with_its_functions_and_its_kind() {
    let grammar = r#"
        grammar g;
        #[doc(hidden)] token SECRET = "s";
        token OPEN = "o";
        /// For tests only.
        #[doc(hidden)] pub rule secret = SECRET;
        pub rule open = OPEN;
    "#;
    let docs = module_docs(grammar);
    assert!(docs.contains("open = OPEN;") && docs.contains("token OPEN"), "{docs}");
    assert!(!docs.to_lowercase().contains("secret") && !docs.contains("For tests"), "{docs}");
    let file: syn::File = syn::parse2(expand(grammar.parse().unwrap())).unwrap();
    assert_eq!(
        hidden_names(&file.items),
        ["parse_secret", "recover_secret", "tree_secret", "secret", "SECRET"]
    );
}
