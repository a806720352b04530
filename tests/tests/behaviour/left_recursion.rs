//! `#[left_recursive]`.

use std::ops::Range;

use ll1_runtime::ll1_grammar;
use pretty_assertions::assert_eq;

use crate::support::{assert_entry_points_agree, expected, message, sentences};

ll1_grammar! {
    #[left_recursive]
    grammar arithmetic(log: &mut Vec<Range<usize>>);

    skip " ";
    token NUM = r"[0-9]+";

    pub rule sum -> i32
        = a:sum "-" b:product span:@ { log.push(span); a - b }
        | product;
    rule product -> i32
        = a:product "/" b:factor span:@ { log.push(span); a.checked_div(b).ok_or("division by zero")? }
        | factor;
    rule factor -> i32 = n:NUM { n.parse()? } | "(" inner:sum ")" { inner };
}

#[test]
fn values_associate_to_the_left() {
    assert_eq!(arithmetic::parse_sum("20 - 16 / 4 / 2 - (3 - 1)", &mut Vec::new()).unwrap(), 16);
}

#[test]
fn spans_and_the_order_of_actions_are_those_of_the_grammar_as_written() {
    let mut log = Vec::new();
    arithmetic::parse_sum(" 9 - 4 / 2 - 1 ", &mut log).unwrap();
    assert_eq!(log, [5..10, 1..10, 1..14]);
    assert_eq!(arithmetic::parse_sum("1 - 8 / 2 / 0 / 3", &mut log).unwrap_err().span(), 4..13);
}

#[test]
fn the_tree_leans_to_the_left() {
    assert_eq!(
        arithmetic::tree_sum("1 - 2", &mut Vec::new()).to_sexpr(),
        r#"(sum (sum (product (factor "1"))) "-" (product (factor "2")))"#
    );
}

ll1_grammar! {
    grammar textbook;

    skip " ";

    #[left_recursive]
    pub rule S -> String = a:A "a" { format!("S({a}a)") } | "b" { "S(b)".into() };
    rule A -> String = a:A "c" { format!("A({a}c)") } | s:S "d" { format!("A({s}d)") } | { "A()".into() };
}

#[test]
fn the_textbooks_indirect_recursion_runs_every_action() {
    let cases = [
        ("b", "S(b)"),
        ("a", "S(A()a)"),
        ("cca", "S(A(A(A()c)c)a)"),
        ("bda", "S(A(S(b)d)a)"),
        ("adca", "S(A(A(S(A()a)d)c)a)"),
    ];
    for (src, derivation) in cases {
        assert_eq!(textbook::parse_S(src).unwrap(), derivation);
    }
}

#[test]
fn the_textbooks_indirect_recursion_has_exact_errors_and_its_own_tree() {
    assert_eq!(expected(textbook::parse_S("")), ["a", "b", "c"]);
    assert_eq!(expected(textbook::parse_S("bd")), ["a", "c"]);
    assert_eq!(expected(textbook::parse_S("bc")), ["d", "end of input"]);
    assert_eq!(textbook::tree_S("adca").to_sexpr(), r#"(S (A (A (S (A) "a") "d") "c") "a")"#);
}

#[test]
fn the_entry_points_agree() {
    let inputs = sentences(&["a", "b", "c", "d"], 4);
    assert_entry_points_agree!(&inputs, textbook::parse_S, textbook::recover_S, textbook::tree_S);
}

ll1_grammar! {
    grammar lists;

    skip " ";
    token ID = r"[a-z]+";

    #[left_recursive]
    pub rule names -> Vec<&'src str> = list:names name:ID { list.push(name); list } | { Vec::new() };

    // The rules of this cycle have different types, and each is an entry point.
    #[left_recursive]
    pub rule count -> usize = text:text "#" { text.len() } | "0" { 0 };
    pub rule text -> String = count:count "$" { count.to_string() } | name:ID { name.into() };

    pub rule assignment = ID "=" path;
    #[left_recursive]
    #[label("a path")]
    rule path = path "." ID | ID | "self";
}

#[test]
fn the_base_may_be_empty() {
    assert_eq!(lists::parse_names("").unwrap(), [""; 0]);
    assert_eq!(lists::parse_names("a b c").unwrap(), ["a", "b", "c"]);
}

#[test]
fn a_cycle_can_be_entered_at_each_of_its_rules() {
    assert_eq!(lists::parse_count("abc # $ #").unwrap(), 1);
    assert_eq!(lists::parse_text("abc # $").unwrap(), "3");
    assert_eq!(expected(lists::parse_text("abc #")), ["$"]);
}

#[test]
fn a_label_stands_in_only_at_the_start_of_the_rule() {
    assert_eq!(message(lists::parse_assignment("a = .")), "1:5: expected a path, found `.`");
    assert_eq!(message(lists::parse_assignment("a = b c")), "1:7: expected `.` or end of input, found `c`");
}

ll1_grammar! {
    grammar lua;

    skip " ";
    token NAME = r"[a-z]+";

    pub rule block -> Vec<String> = stat*;
    #[left_factor]
    rule stat -> String
        = targets:var ++ "," "=" value:prefixexp { format!("set({}; {value})", targets.join(", ")) }
        | call:functioncall { format!("do({call})") };
    rule var -> String
        = name:NAME { name.into() }
        | table:prefixexp "." key:NAME { format!("field({table}, {key})") };
    #[left_recursive]
    #[greedy]
    rule prefixexp -> String = var | functioncall | "(" inner:prefixexp ")" { format!("group({inner})") };
    rule functioncall -> String
        = function:prefixexp "(" argument:prefixexp? ")" { format!("call({function}{})", argument.map_or_else(String::new, |a| format!(", {a}"))) };
}

#[test]
fn a_lua_statement_is_an_assignment_or_a_call() {
    assert_eq!(
        lua::parse_block("f().x, y = z  a.b(c)").unwrap(),
        ["set(field(call(f), x), y; z)", "do(call(field(a, b), c))"]
    );
    assert_eq!(
        lua::tree_block("f()").to_sexpr(),
        r#"(block (stat (functioncall (prefixexp (var "f")) "(" ")")))"#
    );
}

#[test]
fn the_lua_grammar_itself_refuses_a_bare_field_and_an_assigned_call() {
    assert_eq!(expected(lua::parse_block("a.b")), ["(", ",", ".", "="]);
    assert_eq!(lua::parse_block("f() = x").unwrap_err().span(), 4..5);
}

#[test]
fn greedy_continues_a_lua_call_as_lua_does() {
    assert_eq!(lua::parse_block("a = b (f)()").unwrap(), ["set(a; call(call(b, f)))"]);
}
