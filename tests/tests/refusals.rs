//! Refusals whose wording the snapshots already show, in spellings that could slip past them.

fn is_refused_with(rules: &str, words: &str) -> bool {
    ll1_pipeline::expand::expand(format!("grammar g; {rules}").parse().unwrap()).to_string().contains(words)
}

#[test]
fn a_caret_after_a_flag_is_refused() {
    assert!(is_refused_with(r#"token K = r"(?i)^k"; pub rule r = K;"#, "only at the start of the input"));
}

#[test]
fn an_attribute_of_items_is_refused_before_a_span() {
    assert!(is_refused_with(r#"pub rule r = #[trailing] s:@ "x" ** ",";"#, "goes before its item"));
}

#[test]
fn a_node_cannot_be_called_error() {
    assert!(is_refused_with(r#"pub rule r = #[node(Error)] "x";"#, "cannot be used as a name"));
}

#[test]
fn factoring_does_not_undo_the_greed_of_another_rule() {
    let rules = r#"
        #[left_factor] pub rule outer = inner "x" | "b";
        #[left_factor] #[greedy] rule inner = "b" "b" | "b" "b" "x" ")";
    "#;
    assert!(is_refused_with(rules, "FIRST/FIRST"));
}
