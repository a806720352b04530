//! Refusals whose wording the snapshots already show, in spellings that could slip past them.

use ll1_pipeline::analysis::analyze;
use ll1_pipeline::diagnose::diagnose;
use ll1_pipeline::report::Reports;
use ll1_pipeline::resolve::resolve;

fn is_refused_with(rules: &str, words: &str) -> bool {
    ll1_pipeline::expand::expand(format!("grammar g; {rules}").parse().unwrap()).to_string().contains(words)
}

/// All that the macro says of a grammar with names, whose header has these attributes.
fn messages(header: &str, rules: &str) -> String {
    let source = format!(r#"{header} grammar g; skip " "; token ID = r"[a-z]+"; {rules}"#);
    let mut reports = Reports::default();
    let file = ll1_pipeline::file(source.parse().unwrap(), &mut reports).unwrap();
    let grammar = resolve(&file, &mut reports);
    diagnose(&grammar, &analyze(&grammar), &mut reports);
    reports.in_source_order().iter().map(|report| report.message.clone() + "\n").collect()
}

#[track_caller]
fn assert_says(messages: &str, words: &str) {
    assert!(messages.contains(words), "no `{words}` in:\n{messages}");
}

/// So many rules, each with one conflict.
fn copies(name: &str, count: usize, body: &str) -> String {
    (0..count).map(|index| format!("pub rule {name}{index} = {body};")).collect()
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
    let with =
        |pattern, words| is_refused_with(&format!(r#"token C = r"{pattern}"; pub rule r = C;"#), words);
    assert!(with(r"[^\0]", "write the code in hexadecimal"));
    assert!(with(r"\177", "write the code in hexadecimal"));
    assert!(with(r"(a)\1", "cannot refer back"));
}

#[test]
fn literals_that_a_pattern_takes_whole_are_warned_of_unless_spaces_can_part_them() {
    let warns = |rules: &str| is_refused_with(&format!(r#"skip " "; {rules}"#), "literals_are_one_token");
    assert!(warns(r##"token S = r#""[^"]*""#; pub rule r = "\"" "v1" "\"" S;"##));
    assert!(!warns(r#"token SHIFT = r">>+"; pub rule r = ">" ">" SHIFT;"#));
    assert!(!warns(r##"#[contextual] token S = r#""[^"]*""#; pub rule r = "\"" "v1" "\"" S;"##));
}

#[test]
fn tokens_and_rules_between_quotes_are_warned_of_if_a_pattern_takes_all_their_texts() {
    let warns = |string: &str, between: &str| {
        let rules = format!(
            r##"token S = r#"{string}"#; pub rule r = S | "x" "\"" {between} "\"";
            rule path = ID ("." path)?; rule maybe = ID?;"##
        );
        messages("", &rules).contains("as one `S`")
    };
    for between in ["ID", "path", "maybe", "ID ** \",\"", "(ID | \"-\") \":\" path"] {
        assert!(warns(r#""[^"]*""#, between), "{between}");
    }
    assert!(warns(r#""[^"]+""#, "path"));
    for (string, between) in [
        (r#""[^"]+""#, "maybe"),
        (r#""[^"]""#, "ID"),
        (r#""[a-y ]*""#, "ID"),
        (r#""[a-z]*""#, "ID"),
        (r#""[a-z ]*""#, "path"),
        (r#""[^"]*""#, "S"),
        (r#""[^"]*"(?!x)"#, "ID"),
    ] {
        assert!(!warns(string, between), "{string} and {between}");
    }
    assert_eq!(messages("", r##"#[contextual] token S = r#""[^"]*""#; pub rule r = "\"" ID "\"" S;"##), "");
}

#[test]
fn no_first_help_lets_a_soft_keyword_shut_out_a_name() {
    let said = |rules: &str| messages("", &format!(r#"#[soft(ID)] token "k"; {rules}"#));
    let cost = r#", but then `r` takes "k" as the keyword where ID may stand too, and refuses input"#;
    for (rule, first, cheaper) in [
        (r#""(" ID ++ "." ID ";" | "(" "k" ID "{""#, "`#[lookahead(4)]`", "`#[left_factor]`"),
        (r#""(" "k" ID* "!" | "(" ID* "?""#, "`#[lookahead(*)]`", "`#[left_factor]`"),
        (r#""k" ID | ID "=" | ID "(""#, "`#[left_factor]` and `#[lookahead(2)]`", "`#[left_factor]`"),
        (r#"r "+" ID | "k" ID | ID"#, "`#[left_recursive]` and `#[lookahead(2)]`", "`#[left_recursive]`"),
    ] {
        let said = said(&format!("pub rule r = {rule};"));
        assert_says(&said, &format!("help: add {first} to `r`"));
        assert_says(&said, &format!("help: or add {cheaper} to `r`{cost}"));
    }
    let dangling = said(r#"pub rule b = s*; rule s = "if" ID s ("k" s)? | ID ";";"#);
    assert_says(&dangling, "help: add `#[lookahead(*)]` to `s`");
    // Here the keyword takes nothing from the name, or does so in a rule that has no conflict.
    for rules in
        [r#"pub rule r = "=" "k" | "=" ID;"#, r#"pub rule r = "(" t | "(" ")"; rule t = "k" "!" | ID;"#]
    {
        assert_says(&said(rules), "help: add `#[left_factor]` to `r`\n");
    }

    let many = copies("f", 5, r#""(" "!" | "(" ")""#);
    assert_says(&said(&format!(r#"{many} pub rule r = "k" | ID;"#)), "add `#[left_factor]` to the header");
    let summary = said(&format!(r#"{many} pub rule r = "k" "!" | ID;"#));
    assert_says(&summary, "add `#[left_factor]` and `#[lookahead(*)]` to the header");
    assert_says(&summary, &format!("only what it needs{cost}"));
}

#[test]
fn a_summary_names_only_what_serves_the_conflicts_that_it_counts() {
    let factored = copies("f", 3, r#""(" "!" | "(" ")""#);
    let near = |count| copies("near", count, r#"(ID ".")* ID"#);
    let far = |count| copies("far", count, r#""(" ID* "!" | "(" "?" | "(" ID* "!" ID?"#);
    let said = messages("", &format!("{factored} {}", copies("far", 2, r#"ID "!"? | ID"#)));
    assert_says(&said, "one attribute on the header settles 3 of them");
    assert!(said.contains("on f0, f1, f2\n") && !said.contains("on far0"), "{said}");
    assert_says(&said, "add `#[lookahead(*)]` to `far0`");

    let said = messages("", &format!("{factored} {}", near(2)));
    assert_says(&said, "add `#[left_factor]` to the header");
    let said = messages("", &format!("{factored} {} {}", near(1), far(2)));
    assert_says(&said, "add `#[left_factor]` and `#[lookahead(*)]` to the header");
    assert_says(&said, "settle all of them");
}

#[test]
fn an_ambiguity_names_its_winner_and_how_to_change_that() {
    let said = |rules: &str| messages("#[lookahead(*)]", rules);
    let rest = r#"rule field = ident ident "=" "1"; rule option = "option" ident "=" ("1" | "true");"#;
    let with = |ident: &str, item: &str| said(&format!("{ident}; {item}; {rest}"));
    let (ident, item) = (r#"rule ident = ID | "option""#, "pub rule item = field | option");
    let first = with(ident, item);
    assert_says(&first, "and `field` wins");
    assert_says(&first, "if `option` should win, put it before `field`, and then add `#[greedy]` to `item`");
    assert_says(&first, r#"declare `#[soft(ID)] token "option";`, and take it out of `ident`"#);
    assert_says(&with(ident, "pub rule item = option | field"), "and `option` wins");
    assert_eq!(with(ident, "#[greedy] pub rule item = option | field"), "");
    assert_eq!(with(r#"#[soft(ID)] token "option"; rule ident = ID"#, item), "");
    for ident in [
        r#"rule ident = (ID | "true" | "option")"#,
        r#"rule ident = ID | word; rule word = "true" | "option""#,
    ] {
        assert_says(&with(ident, item), r#"as in `#[soft(ID)] token "true", …;`"#);
    }
    let alone = messages("", &format!("{ident}; #[lookahead(*)] {item}; {rest}"));
    assert_says(&alone, "with `#[lookahead(*)]` on the header");

    // Neither the order nor `#[soft]` would change these.
    for rules in [
        r#"pub rule r = a "!"?; rule a = "x" b; rule b = () | "!";"#,
        r#"pub rule r = "k" a? a?; rule a = ID | "k";"#,
    ] {
        assert_says(&said(rules), "help: or if not, change the rules");
    }
    assert_eq!(said(&copies("r", 6, "ID | ID ID?")).matches("either:").count(), 6);
}

#[test]
fn greed_is_not_offered_where_it_would_leave_a_clash_in_the_same_choice() {
    let offers_greed = |rules: &str| {
        assert!(is_refused_with(rules, "add `#[lookahead(*)]`"));
        is_refused_with(rules, "add `#[greedy]`")
    };
    assert!(offers_greed(r#"pub rule r = s "a"; rule s = "a" r | ();"#));
    assert!(!offers_greed(r#"pub rule r = s "a"; rule s = "a" r | () | "a";"#));
    assert!(!offers_greed(r#"pub rule r = s "b"; rule s = "("* "b" s | "("*;"#));
}

#[test]
fn the_example_ends_in_the_token_that_can_follow_soonest() {
    let rules = r#"pub rule r = "(" ("b"* | r?); pub rule s = "b" r "b";"#;
    assert!(is_refused_with(rules, r#"input:  \"(\" •\n"#));
    let rules = r#"pub rule r = "x" "x" s "a" | s "b"; rule s = ("a" | "b")?;"#;
    assert!(is_refused_with(rules, r#"input:  • \"b\""#));
}
