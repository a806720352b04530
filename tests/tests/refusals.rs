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

#[test]
fn no_suggestion_silently_drops_an_action_or_changes_a_value() {
    let with =
        |rule: &str, words| is_refused_with(&format!(r#"token ID = r"[a-z]+"; pub rule {rule};"#), words);
    assert!(with(r#"l = ID ("," n:ID { keep(n); })* ","?"#, "adjust the action"));
    assert!(with(r#"l -> usize = ID rest:("," ID)* ","? { 1 + rest.len() }"#, "adjust the action"));
    assert!(with(r#"l -> bool = ID ** "," last:","? { last.is_some() }"#, "adjust the action"));
    assert!(with(r#"l = ID ("," ID)* ","? at:@ ";" { keep(at) }"#, r#"++ \",\" at:@ \";\""#));
    assert!(with("l = (ID*)?", "one suffix is enough"));
    assert!(!with("l -> Option<Vec<&'src str>> = (ID*)?", "one suffix is enough"));
}

#[test]
fn guarded_loops_that_nest_deeply_are_refused_and_do_not_hang() {
    let rule =
        format!(r#"pub rule r = {}"x"{};"#, r#"(#[when(|_| true)] "(" "#.repeat(30), r#" ")")+"#.repeat(30));
    assert!(is_refused_with(&rule, "too tangled"));
}

#[test]
fn past_fifty_conflicts_the_rest_are_reported_without_fixes() {
    let rules = |count| {
        (0..count).map(|index| format!(r#"pub rule r{index} = "a" "b" | "a" "c";"#)).collect::<String>()
    };
    assert!(!is_refused_with(&rules(50), "mend some of those first"));
    assert!(is_refused_with(&rules(51), "mend some of those first"));
    assert!(is_refused_with(&rules(51), "`r50` cannot choose"));
}

#[test]
fn lookahead_that_gives_up_does_not_claim_to_be_too_short() {
    let choice = (0..70).map(|index| format!(r#""t{index}""#)).collect::<Vec<_>>().join(" | ");
    let rules = format!(r#"#[lookahead(4)] pub rule r = t t t "a" | t t t "b"; rule t = {choice};"#);
    assert!(!is_refused_with(&rules, "is not enough"));
}

#[test]
fn a_twin_that_can_never_win_is_to_be_removed() {
    assert!(is_refused_with(r#"#[backtrack] pub rule r = "a" | "a";"#, "remove one of them"));
}

#[test]
fn an_attribute_after_a_binding_is_shown_its_place() {
    assert!(is_refused_with(r#"pub rule r = all: #[trailing] "x" ** ",";"#, "goes before the whole item"));
}

#[test]
fn factoring_that_cannot_finish_leaves_the_clash_that_was_written() {
    let rules = r#"
        #[left_factor] pub rule dim = "[" cond "]" | "[" "*" "]";
        #[left_factor] rule cond = mul | mul "?" cond;
        rule mul = unary ("*" unary)*;
        rule unary = "a" | "*" unary | #[when(|_| true)] "(" "a" ")" unary | "(" cond ")";
    "#;
    assert!(is_refused_with(rules, r#"`dim` cannot choose between two alternatives on \"[\""#));
    assert!(is_refused_with(rules, "#[lookahead(3)]"));
}
