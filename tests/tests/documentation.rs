//! The documentation that a grammar gives its module, which no running program can see.

use ll1_pipeline::expand::expand;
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
