//! `#[left_factor]` and `#[greedy]`.

use std::ops::Range;

use ll1_runtime::ll1_grammar;
use pretty_assertions::assert_eq;

use crate::support::{assert_entry_points_agree, expected, message, sentences};

ll1_grammar! {
    #[left_factor]
    grammar prefixes;

    skip " ";
    token ID = r"[a-z]+";
    token NUM = r"[0-9]+";

    pub rule repeated -> String
        = names:ID+ "<" "1st" { names.concat() }
        | words:ID+ ">" "2nd" { words.join("-") };

    pub rule function -> String
        = ty:ID name:ID "(" parameters:parameter ** "," ")" ";" { format!("declare {ty} {name} {parameters:?}") }
        | result:ID f:ID "(" inputs:parameter ** "," ")" "{" "}" { format!("define {result} {f} {inputs:?}") };
    rule parameter -> &'src str = ID name:ID { name };

    pub rule path -> u8 = ID { 1 } | ID "." ID { 2 } | ID "." ID "." ID { 3 };
    pub rule half_bound -> usize = ID* "<" { 0 } | names:ID* ">" { names.len() };
    pub rule in_group -> Vec<u8> = (ID "<" { 1 } | ID ">" { 2 })*;

    pub rule line = ">" statement;
    #[label("a statement")]
    rule statement = assign | call;
    #[label("an assignment")]
    rule assign = ID "=" value;
    rule call = ID "(" ")";
    #[label("a value")]
    rule value = ID | NUM;
}

#[test]
fn repetitions_are_factored_under_different_names() {
    assert_eq!(prefixes::parse_repeated("a b < 1st").unwrap(), "ab");
    assert_eq!(prefixes::parse_repeated("a b > 2nd").unwrap(), "a-b");
    assert_eq!(expected(prefixes::parse_repeated("a b")), ["<", ">", "ID"]);
    assert_eq!(prefixes::parse_half_bound("a b >").unwrap(), 2);
}

#[test]
fn a_declaration_is_told_from_a_definition_at_its_last_token() {
    assert_eq!(prefixes::parse_function("int f(int a, int b);").unwrap(), r#"declare int f ["a", "b"]"#);
    assert_eq!(prefixes::parse_function("int f(int a) {}").unwrap(), r#"define int f ["a"]"#);
}

#[test]
fn one_alternative_may_be_a_prefix_of_another() {
    assert_eq!(["a", "a.b", "a.b.c"].map(|src| prefixes::parse_path(src).unwrap()), [1, 2, 3]);
}

#[test]
fn the_alternatives_of_a_group_are_factored_too() {
    assert_eq!(prefixes::parse_in_group("a > b <").unwrap(), [2, 1]);
}

#[test]
fn labels_are_those_of_the_grammar_as_written() {
    assert_eq!(message(prefixes::parse_line("> 1")), "1:3: expected a statement, found `1`");
    assert_eq!(message(prefixes::parse_line("> a = (")), "1:7: expected a value, found `(`");
    assert_eq!(message(prefixes::parse_line("> a 1")), "1:5: expected `(` or `=`, found `1`");
}

ll1_grammar! {
    grammar through_rules(log: &mut Vec<(&'static str, Range<usize>)>);

    skip " ";
    token ID = r"[a-z]+";

    #[left_factor]
    pub rule stmt = assign span:@ { log.push(("stmt", span)) } | call ";";
    rule assign = target "=" ID span:@ { log.push(("assign", span)) };
    rule call = callee "(" ")" span:@ { log.push(("call", span)) };
    rule target = ID span:@ { log.push(("target", span)) };
    rule callee = ID span:@ { log.push(("callee", span)) };
}

#[test]
fn factoring_through_rules_runs_only_the_actions_of_the_alternative_taken() {
    let mut log = Vec::new();
    through_rules::parse_stmt(" ab = c", &mut log).unwrap();
    assert_eq!(log, [("target", 1..3), ("assign", 1..7), ("stmt", 1..7)]);
    log.clear();
    through_rules::parse_stmt(" f ( ) ;", &mut log).unwrap();
    assert_eq!(log, [("callee", 1..2), ("call", 1..6)]);
}

#[test]
fn factoring_through_rules_keeps_their_nodes() {
    let sexpr = |src| through_rules::tree_stmt(src, &mut Vec::new()).to_sexpr();
    assert_eq!(sexpr("a = b"), r#"(stmt (assign (target "a") "=" "b"))"#);
    assert_eq!(sexpr("f();"), r#"(stmt (call (callee "f") "(" ")") ";")"#);
}

ll1_grammar! {
    grammar dangling;

    skip " ";
    token ID = r"[a-z]";

    pub rule optional -> String
        = "if" then:optional #[greedy] other:("else" s:optional { s })? { conditional(then, other) }
        | name:ID { name.into() };

    pub rule empty_rule -> String
        = "if" then:empty_rule other:otherwise { conditional(then, other) }
        | name:ID { name.into() };
    #[greedy]
    rule otherwise -> Option<String> = "else" s:empty_rule { Some(s) } | { None };

    #[left_factor]
    #[greedy]
    pub rule factored -> String
        = "if" then:factored { conditional(then, None) }
        | "if" then:factored "else" other:factored { conditional(then, Some(other)) }
        | name:ID { name.into() };

    pub rule runs -> Vec<Vec<&'src str>> = (#[greedy] ID+)*;
    pub rule split -> (usize, usize) = #[greedy] first:ID* second:ID* { (first.len(), second.len()) };
    pub rule lists -> Vec<Vec<&'src str>> = ("#" #[greedy] names:ID ++ "," { names }) ++ ",";
}

fn conditional(then: String, otherwise: Option<String>) -> String {
    otherwise.map_or_else(|| format!("if({then})"), |otherwise| format!("if({then}, {otherwise})"))
}

#[test]
fn else_belongs_to_the_nearest_if_however_it_is_written() {
    for parse in [dangling::parse_optional, dangling::parse_empty_rule, dangling::parse_factored] {
        assert_eq!(parse("if if a else b").unwrap(), "if(if(a, b))");
        assert_eq!(parse("if if a else b else c").unwrap(), "if(if(a, b), c)");
        assert_eq!(expected(parse("if if a else b c")), ["else", "end of input"]);
        assert_eq!(expected(parse("if a else b else c")), ["end of input"]);
    }
}

#[test]
fn a_greedy_loop_takes_all_that_it_can() {
    assert_eq!(dangling::parse_runs("a b c").unwrap(), [["a", "b", "c"]]);
    assert_eq!(dangling::parse_split("a b").unwrap(), (2, 0));
}

#[test]
fn a_greedy_list_takes_a_separator_that_was_meant_for_its_caller() {
    assert_eq!(dangling::parse_lists("# a, b").unwrap(), [["a", "b"]]);
    assert_eq!(expected(dangling::parse_lists("# a, # b")), ["ID"]);
}

#[test]
fn the_entry_points_agree() {
    let inputs = sentences(&["if", "else", "a"], 5);
    assert_entry_points_agree!(
        &inputs,
        dangling::parse_factored,
        dangling::recover_factored,
        dangling::tree_factored
    );
}

ll1_grammar! {
    #[left_factor]
    grammar unfinished;

    skip " ";
    token ID = r"[a-z]+";

    #[lookahead(3)]
    pub rule dim -> u8 = "[" cond "]" { 1 } | "[" "*" "]" { 2 };
    rule cond = mul | mul "?" cond;
    rule mul = unary ("*" unary)*;
    rule unary = ID | "*" unary | #[when(|ahead| ahead.text(1) == "int")] "(" ID ")" unary | "(" cond ")";

    #[lookahead(*)]
    pub rule nested -> u8 = round { 1 } | square { 2 } | "?" cond "]" { 3 } | "?" cond ")" { 4 };
    rule round = "(" round ")" | "*";
    rule square = "(" square "]" | "*" "*";
}

#[test]
fn a_choice_that_factoring_cannot_finish_stays_as_written() {
    assert_eq!(unfinished::parse_dim("[ * a ? (int) b ]").unwrap(), 1);
    assert_eq!(unfinished::parse_dim("[ * ]").unwrap(), 2);
    assert_eq!(unfinished::parse_nested("((((((*))))))").unwrap(), 1);
    assert_eq!(unfinished::parse_nested("((((((**]]]]]]").unwrap(), 2);
}

#[test]
fn the_other_choices_of_its_rule_are_still_factored() {
    assert_eq!(unfinished::parse_nested("? a )").unwrap(), 4);
    assert!(unfinished::GRAMMAR.bnf().to_string().contains("nested → \"?\" cond nested.rest1\n"));
}

ll1_grammar! {
    #[left_factor]
    #[lookahead(3)]
    grammar untyped;

    pub rule count -> u32 = ones:("1" { 1_u32 })? "a" { ones.map_or(0, |n| n.pow(2)) } | "1" "b" { 7 };
    pub rule tangled = "<" ("[" tangled "]" "!" | "[" "<" "?") ">" | "a";
}

#[test]
fn lookahead_is_preferred_to_factoring_that_would_not_compile() {
    assert_eq!(["1a", "a", "1b"].map(|src| untyped::parse_count(src).unwrap()), [1, 0, 7]);
    assert!(untyped::parse_tangled("<[<[<?>]!>").is_ok());
}

ll1_grammar! {
    #[left_factor]
    grammar deep;

    pub rule pick -> u8 = "(" "(" "(" "(" "(" "x" { 1 } | tuple { 2 };
    rule tuple = "(" tuple ")" | "(" tuple "," tuple ")" | one | two;
    rule one = "a" "b";
    rule two = "a" "c";
}

#[test]
fn recursion_that_one_side_bounds_is_factored_to_its_end() {
    assert_eq!(["(((((x", "((((ab),ac)))"].map(|src| deep::parse_pick(src).unwrap()), [1, 2]);
}

#[test]
#[deny(deprecated)]
fn greed_that_lets_two_items_be_shared_is_not_idle() {
    ll1_grammar! {
        grammar twins;

        #[left_factor]
        pub rule run -> bool = ("b" #[greedy] "k"*) "k"* ")" { true } | ("b" #[greedy] "k"*) "k"* "(" { false };
    }
    assert_eq!(["bkk)", "bkk("].map(|src| twins::parse_run(src).unwrap()), [true, false]);
}

#[test]
fn a_closer_after_an_empty_list_finds_its_own_opener() {
    ll1_grammar! {
        grammar g;

        skip " ";

        pub rule all = block*;
        #[left_factor]
        rule block = "do" "+"* "end" | "do" "+" ";";
    }
    for (src, opener) in [("do", 0..2), ("do end do", 7..9), ("do end do + +", 7..9)] {
        assert_eq!(g::parse_all(src).unwrap_err().opener(), Some(opener), "{src}");
    }
}
