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
fn the_output_for_many_conflicts_stays_short() {
    let rules = |count| {
        (0..count).map(|index| format!(r#"pub rule r{index} = "a" "b" | "a" "c";"#)).collect::<String>()
    };
    assert!(is_refused_with(&rules(4), "`r3` cannot choose"));
    assert!(is_refused_with(
        &rules(300),
        "300 conflicts, and one attribute on the header settles all of them"
    ));
    assert!(is_refused_with(&rules(300), "r39, and 260 more"));
    assert!(!is_refused_with(&rules(300), "cannot choose"));
}

#[test]
fn factoring_is_not_advised_where_it_would_change_a_cut_or_make_greed_costly() {
    let tokens = r#"token ID = r"[a-z]+"; #[contextual] token ">>";"#;
    let rule = r#"pub rule r = ID ">" ">" ID | ID ">>" ID "!";"#;
    assert!(is_refused_with(&format!("{tokens} {rule}"), "help: add `#[lookahead(*)]` to `r`"));
    let others: String = (0..5).map(|index| format!(r#"pub rule r{index} = "a" "b" | "a" "c";"#)).collect();
    assert!(is_refused_with(
        &format!("{tokens} {rule} {others}"),
        "help: add `#[lookahead(*)]` to the header"
    ));
    let rules = r#"pub rule s = r "b" "c"; #[greedy] rule r = "a" | "a" "b";"#;
    assert!(is_refused_with(rules, "help: add `#[lookahead(3)]` to `r`"));
}

#[test]
fn greed_comes_first_wherever_it_is_plainly_harmless() {
    for rules in [
        r#"pub rule e = t ("+" t)*; rule t = ID | "fn" ID e;"#,
        r#"pub rule e = precedence { left = e "+" e; left = e "*" e; atom = ID | "let" ID "=" e "in" e; };"#,
        r#"pub rule s = "if" ID s tail | "while" ID s | ID; rule tail = "else" s | ();"#,
        r#"pub rule s = "if" ID s ("elif" ID s)* ("else" s)? | ID;"#,
        r#"pub rule e = "match" ID ("|" ID "=>" e)+ | ID;"#,
        r#"pub rule s = note* item; rule item = note* ID; rule note = "[" note* "]";"#,
        r#"pub rule b = s*; rule s = "return" e? | e; rule e = ID | "(" e ")";"#,
    ] {
        let rules = format!(r#"token ID = r"[a-z]+"; {rules}"#);
        assert!(
            is_refused_with(&rules, "help: add `#[greedy]`") && !is_refused_with(&rules, "#[lookahead"),
            "{rules}"
        );
    }
}

#[test]
fn a_guard_that_two_alternatives_lead_to_does_not_choose_between_them() {
    let rules = r#"pub rule r = ty "x" | ty "y"; rule ty = #[when(|_| true)] "t";"#;
    assert!(is_refused_with(rules, "help: add `#[left_factor]` to `r`"));
}

#[test]
fn two_suffixes_are_shown_in_the_order_in_which_they_were_written() {
    assert!(is_refused_with(r#"pub rule r = ("a" | "b")? ++ "c";"#, "as in `(x?) ++ t`"));
    assert!(is_refused_with(r#"pub rule r = "a" ** "c"?;"#, "as in `(x ** s)?`"));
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

#[test]
fn greed_is_not_offered_for_an_option_that_another_help_removes() {
    let rules = r#"
        #[left_factor] pub rule list = () | "b" (#[trailing] "n" ** "b" list? | (list?) list) (list | (sum)* sum)?;
        #[greedy] #[lookahead(2)] rule sum = precedence { left = sum "n" "b" sum; atom = "n"; };
    "#;
    assert!(is_refused_with(rules, "`(list | (sum)* sum)` can already be empty"));
    assert!(!is_refused_with(rules, "add `#[greedy]` before"));
}

#[test]
fn a_nul_is_not_taken_for_a_reference() {
    assert!(is_refused_with(r#"token C = r"[^\0]"; pub rule r = C;"#, "in hexadecimal"));
}

#[test]
fn literals_that_a_pattern_takes_whole_are_warned_of_unless_spaces_can_part_them() {
    let warns = |rules: &str| is_refused_with(&format!(r#"skip " "; {rules}"#), "literals_are_one_token");
    assert!(warns(r##"token S = r#""[^"]*""#; pub rule r = "\"" "v1" "\"" S;"##));
    assert!(!warns(r#"token SHIFT = r">>+"; pub rule r = ">" ">" SHIFT;"#));
    assert!(!warns(r##"#[contextual] token S = r#""[^"]*""#; pub rule r = "\"" "v1" "\"" S;"##));
}
