//! The grammars of the snapshots in `ui/conflicts`, after their first helps, take what `#[greedy]` would have cost.

use ll1_runtime::ll1_grammar;

#[test]
fn blanks_that_rules_spell_out_are_looked_past() {
    ll1_grammar! {
        grammar pairs;

        pub rule pair = key " "* "=" " "* "a";
        #[lookahead(*)]
        rule key = "a" (" "* "." " "* "a")*;
    }
    for input in ["a=a", "a = a", "a   . a      = a"] {
        assert!(pairs::parse_pair(input).is_ok(), "{input}");
    }
    assert!(pairs::parse_pair("a a = a").is_err());
}

#[test]
fn an_optional_prefix_may_be_left_out() {
    ll1_grammar! {
        grammar commands;

        skip " ";
        token ID = r"[a-z]+";

        #[lookahead(2)]
        pub rule drop -> (Option<&'src str>, &'src str) = "drop" schema:(name:ID "." { name })? table:ID { (schema, table) };
    }
    assert_eq!(commands::parse_drop("drop t").unwrap(), (None, "t"));
    assert_eq!(commands::parse_drop("drop s.t").unwrap(), (Some("s"), "t"));
}

#[test]
fn a_left_recursive_list_may_end_in_its_separator() {
    ll1_grammar! {
        grammar lists;

        token ID = r"[a-z]+";

        pub rule init = sum | "{" list ","? "}";
        #[left_recursive]
        #[lookahead(2)]
        rule list = init | list "," init;
        #[left_recursive]
        rule sum = ID | sum "+" ID;
    }
    for input in ["{a,}", "{a}", "{a+b,{c,},}"] {
        assert!(lists::parse_init(input).is_ok(), "{input}");
    }
    assert!(lists::parse_init("{a,,}").is_err());
}

#[test]
#[deny(deprecated)]
fn one_fix_settles_a_rule_and_the_rule_that_it_calls() {
    ll1_grammar! {
        grammar schema;

        skip " ";

        pub rule doc -> usize = all:(def | body)+ { all.len() };
        #[left_factor]
        #[greedy]
        rule def = a | b;
        rule a = "s"? "type" body | "s"? "type";
        rule b = "s"? "scalar";
        rule body = "{" "}";
    }
    assert_eq!(schema::parse_doc("s type {} {} s scalar {} type").unwrap(), 5);
}

#[test]
fn three_tokens_settle_what_factoring_on_the_header_leaves() {
    ll1_grammar! {
        #[left_factor]
        grammar arrays;

        token ID = r"[a-z]+";

        #[lookahead(3)]
        pub rule dim -> bool = "[" cond "]" { true } | "[" "*" "]" { false };
        rule cond = mul | mul "?" cond;
        rule mul = unary ("*" unary)*;
        rule unary = ID | "*" unary | #[when(|ahead| ahead.text(1) == "int")] "(" ID ")" unary | "(" cond ")";
    }
    assert_eq!(
        ["[*]", "[*p]", "[(int)a*b?c]"].map(|input| arrays::parse_dim(input).unwrap()),
        [false, true, true]
    );
}

#[test]
fn lookahead_reaches_the_guard_that_backtracking_cannot() {
    ll1_grammar! {
        grammar arrows;

        skip r"\s+";
        token ID = r"[a-z]+";

        #[lookahead(*)]
        pub rule expr -> bool = "(" ID* ")" "=>" body { true } | "(" expr ")" { false } | ID { false };
        rule body = "{" (ID end)* "}";
        rule end = ";" | #[when(|ahead| ahead.starts_line(0))] ();
    }
    assert!(arrows::parse_expr("(a) => { a\n b; }").unwrap());
    assert!(!arrows::parse_expr("(a)").unwrap());
    assert!(arrows::parse_expr("(a) => { a b; }").is_err());
}

#[test]
fn readings_that_cut_the_text_differently_each_get_their_own_tokens() {
    ll1_grammar! {
        grammar generics;

        skip " ";
        token ID = r"[a-z]+";
        #[contextual]
        token ">>";

        #[lookahead(*)]
        pub rule stmt -> bool = ty ID ";" { true } | expr ";" { false };
        rule ty = ID ("<" ty ">")?;
        rule expr = ID (("<" | ">>") ID)* "!";
    }
    assert!(generics::parse_stmt("a<b<c>> x;").unwrap());
    assert!(!generics::parse_stmt("a<b<c>> x!;").unwrap());
}

#[test]
fn alternatives_that_one_guard_leads_to_both_keep_their_inputs() {
    ll1_grammar! {
        grammar parameters;

        skip " ";
        token ID = r"[a-z]+";

        #[lookahead(*)]
        pub rule parameter -> u8 = ty "*"* ID { 1 } | ty "*"* { 2 } | ID "*"* "!" { 3 };
        rule ty = #[when(|ahead| ahead.text(0) == "int")] ID;
    }
    let inputs = ["int *****x", "int *****", "int *****!", "x!"];
    assert_eq!(inputs.map(|input| parameters::parse_parameter(input).unwrap()), [1, 2, 3, 3]);
}

#[test]
fn a_soft_keyword_stays_a_name_after_a_common_prefix() {
    ll1_grammar! {
        grammar fields;

        skip " ";
        token ID = r"[a-z]+";
        #[soft(ID)]
        token "group";

        #[lookahead(4)]
        pub rule item = "optional" ID ++ "." ID ";" | "optional" "group" ID "{" "}";
    }
    for input in ["optional group.x a;", "optional group a;", "optional group a {}"] {
        assert!(fields::parse_item(input).is_ok(), "{input}");
    }
}

#[test]
#[deny(deprecated)]
fn either_help_for_an_ambiguity_that_is_not_meant_lets_the_other_reading_win() {
    ll1_grammar! {
        #[lookahead(*)]
        grammar swapped;

        skip " ";
        token ID = r"[a-z]+";

        #[greedy]
        pub rule is_option -> bool = "option" ident "=" ("1" | "true") { true } | ident ident "=" ("1" | "2") { false };
        rule ident = ID | "option";
    }
    ll1_grammar! {
        #[lookahead(*)]
        grammar softened;

        skip " ";
        token ID = r"[a-z]+";
        #[soft(ID)]
        token "option";

        pub rule is_option -> bool = ident ident "=" ("1" | "2") { false } | "option" ident "=" ("1" | "true") { true };
        rule ident = ID;
    }
    for (input, is_option) in [("option a = 1", true), ("option a = 2", false), ("a option = 1", false)] {
        assert_eq!(swapped::parse_is_option(input).unwrap(), is_option, "{input}");
        assert_eq!(softened::parse_is_option(input).unwrap(), is_option, "{input}");
    }
}
