//! `left sum = …;` and `expr::sum`.

use ll1_runtime::{ErrorKind, ll1_grammar};
use pretty_assertions::assert_eq;

use crate::support::{assert_entry_points_agree, expected, message, on_small_stack, sentences, sorted};

ll1_grammar! {
    grammar sql;

    skip " ";
    token ID = r"[a-z]";

    pub rule range -> String = "from" a:e::sum "and" b:e::sum { format!("{a}..{b}") };
    pub rule chain -> Vec<String> = e::sum ++ "=";
    pub rule single -> String = e::primary;

    pub rule e -> String = precedence {
        left         = a:e "or" b:e { format!("({a} or {b})") };
        left         = a:e "and" b:e { format!("({a} and {b})") };
        prefix       = "not" a:e { format!("(not {a})") };
        left test    = a:e "=" b:e { format!("({a}={b})") };
        postfix      = a:e "between" b:e::sum "and" c:e::sum { format!("({a} in {b}..{c})") }
                     | a:e "like" b:e::sum #[greedy] c:("escape" c:e::sum { c })? { format!("({a} like {b} {c:?})") }
                     | a:e "glob" b:mask { format!("({a} glob {b})") };
        left sum     = a:e "+" b:e { format!("({a}+{b})") };
        left         = a:e "*" b:e { format!("({a}*{b})") };
        right        = a:e "^" b:e::sum { format!("({a}^{b})") };
        prefix       = "-" a:e::sum { format!("(-{a})") };
        atom primary = name:ID { name.into() } | "(" inner:e ")" { inner };
    };
    rule mask -> String = e::sum;
}

#[test]
fn a_level_leaves_the_looser_operators_to_what_follows() {
    assert_eq!(sql::parse_e("a between b + c and d * e and f").unwrap(), "((a in (b+c)..(d*e)) and f)");
    assert_eq!(sql::parse_e("a between (b and c) and d").unwrap(), "(a in (b and c)..d)");
    assert_eq!(sql::parse_range("from a + b and c").unwrap(), "(a+b)..c");
    assert_eq!(sql::parse_chain("a + b = c = d").unwrap(), ["(a+b)", "c", "d"]);
    assert_eq!(message(sql::parse_single("a ^ b")), "1:3: expected end of input, found `^`");
}

#[test]
fn where_it_ends_an_operator_it_takes_all_that_it_can() {
    let cases = [
        ("a between b and c + d = e", "((a in b..(c+d))=e)"),
        ("a like b + c", "(a like (b+c) None)"),
        ("a like b escape c + d or e", r#"((a like b Some("(c+d)")) or e)"#),
        ("a glob b + c", "(a glob (b+c))"),
        ("a * b ^ c + d = e", "((a*(b^(c+d)))=e)"),
        ("- a + b = c", "((-(a+b))=c)"),
    ];
    for (src, value) in cases {
        assert_eq!(sql::parse_e(src).unwrap(), value);
    }
}

#[test]
fn a_looser_prefix_operator_can_begin_it() {
    assert_eq!(sql::parse_range("from not a = b and c").unwrap(), "(not (a=b))..c");
}

#[test]
fn only_its_own_operators_are_expected() {
    assert_eq!(expected(sql::parse_e("a between b or c")), ["*", "+", "^", "and"]);
    assert_eq!(
        message(sql::parse_range("from a and b and c")),
        "1:14: expected `+`, `*`, `^` or end of input, found `and`"
    );
}

#[test]
fn it_makes_the_nodes_of_its_rule() {
    assert_eq!(
        sql::tree_range("from a+b and c").to_sexpr(),
        r#"(range "from" (e (e "a") "+" (e "b")) "and" (e "c"))"#
    );
}

#[test]
fn the_entry_points_agree() {
    let inputs = sentences(&["a", "a between", "a and", "a +", "a like", "a escape"], 3);
    assert_entry_points_agree!(inputs, sql::parse_e, sql::recover_e, sql::tree_e);
}

ll1_grammar! {
    #[max_depth(20)]
    grammar depths;

    pub rule e = precedence {
        left loose = e "+" e::tight;
        left tight = e "*" e::loose;
        atom       = "a";
    };
}

#[test]
fn a_level_is_nesting_unless_it_is_tighter_than_its_operator() {
    on_small_stack(|| {
        assert!(depths::parse_e(&format!("a{}", "+a".repeat(100_000))).is_ok());
        assert!(depths::parse_e(&format!("a{}", "*a".repeat(20))).is_ok());
        let deep = format!("a{}", "*a".repeat(21));
        assert_eq!(depths::parse_e(&deep).unwrap_err().kind(), ErrorKind::TooDeep);
        assert_eq!(depths::tree_e(&deep).errors()[0].kind(), ErrorKind::TooDeep);
    });
}

ll1_grammar! {
    grammar generics;

    skip " ";
    token ID = r"[a-z]+";
    #[contextual] token ">>";
    #[soft(ID)] token "or";

    pub rule ty -> String = "V" "<" inner:ty ">" { format!("V<{inner}>") } | e::call;
    pub rule e -> String = precedence {
        left      = a:e "or" b:e { format!("({a}|{b})") };
        left      = a:e ">" b:e { format!("({a}>{b})") };
        left      = a:e ">>" b:e { format!("({a}>>{b})") };
        postfix call = a:e unit:ID { format!("{a}.{unit}") };
        atom      = "1" { "1".into() } | "(" inner:e ")" { inner };
    };
}

#[test]
fn the_looser_operators_are_not_looked_for() {
    assert_eq!(generics::parse_ty("V<V<(1>>1)>>").unwrap(), "V<V<(1>>1)>>");
    assert_eq!(generics::parse_ty("V<1 or>").unwrap(), "V<1.or>");
    assert_eq!(generics::parse_ty("(1 or 1)").unwrap(), "(1|1)");
    let inputs = sentences(&["V<V<1", "(1", ">", ">>", "or"], 3);
    assert_entry_points_agree!(inputs, generics::parse_ty, generics::recover_ty, generics::tree_ty);
}

ll1_grammar! {
    grammar choices;

    skip " ";
    token ID = r"[a-z]";

    #[left_factor]
    pub rule factored -> u8 = e::sum "and" { 1 } | e::sum ";" { 2 };
    #[lookahead(2)]
    pub rule peeked -> u8 = e::primary "+" { 1 } | ID "and" { 2 };
    pub rule ended = e "and" ";" | "," e "+" ";";
    pub rule guarded = e::sum "?";

    #[lookahead(2)]
    pub rule e = precedence {
        postfix      = #[when(|ahead| ahead.text(1) == "?")] e "?" "?";
        left         = e "and" e;
        postfix      = e "between" e::sum "and" e::sum;
        left sum     = e "+" e;
        atom primary = ID;
    };
}

#[test]
fn factoring_shares_a_level() {
    assert_eq!(choices::parse_factored("a + b and").unwrap(), 1);
    assert_eq!(choices::parse_factored("a + b ;").unwrap(), 2);
}

#[test]
fn lookahead_knows_what_a_level_holds() {
    assert_eq!(choices::parse_peeked("a +").unwrap(), 1);
    assert_eq!(choices::parse_peeked("a and").unwrap(), 2);
    assert!(choices::parse_ended("a between b and c and d and ;").is_ok());
    assert!(choices::parse_ended(", a between b and c + d + ;").is_ok());
}

#[test]
fn a_looser_operator_is_left_whatever_its_guard_says() {
    assert!(choices::parse_guarded("a ?").is_ok());
    assert_eq!(message(choices::parse_guarded("a ? ?")), "1:5: expected end of input, found `?`");
}

#[test]
fn what_follows_a_level_follows_its_rule() {
    assert!(sorted(choices::GRAMMAR.follow("e").unwrap()).contains(&";"));
}
