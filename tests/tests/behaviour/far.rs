//! `#[lookahead(*)]`, lookahead on the header, and soft keywords under lookahead.

use ll1_runtime::{ErrorKind, ll1_grammar};
use pretty_assertions::assert_eq;

use crate::support::{
    assert_entry_points_agree, expected, message, messages, on_small_stack, sentences, sorted,
};

ll1_grammar! {
    #[lookahead(*)]
    grammar arrows(log: &mut Vec<String>);

    skip " ";
    token ID = r"[a-z]";

    pub rule program -> Vec<String> = expr ++ ";";
    #[recover("?".into())]
    rule expr -> String
        = "(" names:parameter ** "," ")" "=>" body:expr { format!("fn({}) {body}", names.join(" ")) }
        | "(" items:expr ++ "," ")" { format!("<{}>", items.join(" ")) }
        | name:ID { log.push(format!("use {name}")); name.into() };
    rule parameter -> String = name:ID default:("=" it:expr { it })? {
        log.push(format!("bind {name}"));
        format!("{name}{}", default.map(|it| format!("={it}")).unwrap_or_default())
    };
}

fn parse(src: &str) -> Result<Vec<String>, ll1_runtime::Error> {
    arrows::parse_program(src, &mut Vec::new())
}

#[test]
fn a_choice_looks_as_far_as_it_must_and_only_the_winner_runs_actions() {
    let mut log = Vec::new();
    let values = arrows::parse_program("(a, b, c) => d; (a, b, c)", &mut log).unwrap();
    assert_eq!(values, ["fn(a b c) d", "<a b c>"]);
    assert_eq!(log, ["bind a", "bind b", "bind c", "use d", "use a", "use b", "use c"]);
    assert_eq!(parse("((a, b, c = (d, e, f)) => a, g)").unwrap(), ["<fn(a b c=<d e f>) a g>"]);
}

#[test]
fn an_error_is_at_the_first_token_that_no_reading_takes_and_expects_what_any_would() {
    assert_eq!(message(parse("(a, b, c d")), "1:10: expected `,`, `)` or `=`, found `d`");
    assert_eq!(expected(parse("(a, b, c) d")), [";", "=>", "end of input"]);
    assert_eq!(expected(parse("((a, b, c) d")), [")", ",", "=>"]);
    assert_eq!(expected(parse("(a, b, c = d);")), ["=>"]);
    assert_eq!(sorted(arrows::GRAMMAR.completions("program", "(a, b, c").unwrap()), [")", ",", "="]);
}

#[test]
fn an_error_inside_an_undecided_part_is_repaired_for_the_reading_that_goes_on() {
    let recovered = arrows::recover_program("(a, b, c d, e) => f; (a, b, c d, (e))", &mut Vec::new());
    assert_eq!(recovered.errors.len(), 2, "{:?}", messages(&recovered.errors));
    assert_eq!(recovered.value.unwrap(), ["fn(a b c d e) f", "<a b c d <e>>"]);
}

#[test]
fn the_entry_points_agree_with_the_trace_on_every_short_input() {
    let inputs = sentences(&["(", ")", "a", ",", "=>"], 5);
    for src in &inputs {
        assert_eq!(arrows::GRAMMAR.trace("program", src).unwrap().accepted(), parse(src).is_ok(), "{src}");
    }
    assert_entry_points_agree!(
        inputs.iter().step_by(5),
        parse,
        |src| arrows::recover_program(src, &mut Vec::new()),
        |src| arrows::tree_program(src, &mut Vec::new())
    );
}

ll1_grammar! {
    #[lookahead(*)]
    grammar callers;

    skip " ";
    token N = r"[0-9]";

    // How many `x` the inner rule may take depends on who has called it.
    pub rule all -> Vec<usize> = ("a" it:run five { it } | "b" it:run "x" five { it } | "(" it:lost ")" { it })*;
    rule run -> usize = all:"x"* { all.len() };
    rule five = "x" "x" "x" "x" "x";
    #[recover(99)]
    rule lost -> usize = it:failing { it };
    rule failing -> usize = it:number run five "," run five { it };
    rule number -> usize = n:N { if n == "0" { Err("zero")? } else { 1 } };
}

#[test]
fn a_choice_is_made_in_its_real_context() {
    assert_eq!(callers::parse_all("a xxxxxxx b xxxxxxx a xxxxx b xxxxxx").unwrap(), [2, 1, 0, 0]);
    assert_eq!(message(callers::parse_all("b xxxxx a")), "1:9: expected `x`, found `a`");
    let tree = callers::tree_all("b xxxxxxx");
    assert_eq!(tree.root().children().map(|node| node.text()).collect::<Vec<_>>(), ["x", "xxxxx"]);
}

#[test]
fn the_choices_in_a_call_that_has_lost_its_value_are_passed_over() {
    let recovered = callers::recover_all("a xxxxxx (0 xxxxxxx, xxxxxx) b xxxxxxxxx");
    assert_eq!(messages(&recovered.errors), ["1:11: zero"]);
    assert_eq!(recovered.value.unwrap(), [1, 99, 3]);
}

ll1_grammar! {
    #[lookahead(*)]
    #[allow(deprecated)]
    grammar ties;

    skip " ";

    pub rule stmt -> String
        = "if" yes:stmt #[greedy] no:("else" it:stmt { it })? { format!("if({yes} {})", no.unwrap_or_default()) }
        | "try" body:stmt "else" "fail" { format!("try({body})") }
        | "x" { "x".into() };
    pub rule earlier -> u8 = "x"+ { 1 } | "x" "x"+ { 2 } | "x"* "y" { 3 };
    pub rule split -> (usize, usize) = a:"x"* b:"x"* { (a.len(), b.len()) };
    pub rule starving -> usize = #[greedy] a:"x"* "x" { a.len() };
}

#[test]
fn on_a_tie_the_earlier_alternative_wins_and_going_on_wins_over_stopping() {
    assert_eq!(["x x x x x x", "x x x x x y"].map(|src| ties::parse_earlier(src).unwrap()), [1, 3]);
    assert_eq!(ties::parse_split("x x x x x x").unwrap(), (6, 0));
    assert_eq!(ties::parse_stmt("if if x else if if x else x").unwrap(), "if(if(x if(if(x x) )) )");
}

#[test]
fn greedy_only_breaks_ties() {
    assert_eq!(ties::parse_starving("x x x").unwrap(), 2);
    assert_eq!(ties::parse_stmt("try if if x else x else fail").unwrap(), "try(if(if(x x) ))");
}

ll1_grammar! {
    #[lookahead(*)]
    grammar generics;

    skip " ";
    token ID = r"[a-zA-Z]";
    #[contextual]
    token ">>";

    #[greedy]
    pub rule stmt -> &'static str = ty ID ";" { "declaration" } | expr ";" { "expression" };
    rule ty = ID ("<" ty ">")?;
    rule expr = ID ++ ("<" | ">" | ">>");
}

#[test]
fn each_reading_lexes_for_itself() {
    assert_eq!(generics::parse_stmt("A<B<C>> x;").unwrap(), "declaration");
    assert_eq!(generics::parse_stmt("A<B<C>> x < y;").unwrap(), "expression");
    let texts = |src| generics::tree_stmt(src).tokens().map(|token| token.text()).collect::<Vec<_>>();
    assert_eq!(texts("A<B<C>>x;"), ["A", "<", "B", "<", "C", ">", ">", "x", ";"]);
    assert_eq!(texts("A<B>>x;"), ["A", "<", "B", ">>", "x", ";"]);
    assert_eq!(expected(generics::parse_stmt("A<B<C> > x <")), [";"]);
}

ll1_grammar! {
    #[lookahead(3)]
    grammar soft;

    skip " ";
    token ID = r"[a-z]+";
    #[soft(ID)]
    token "window", "match";

    pub rule query -> (Option<&'src str>, bool)
        = "select" ID alias:ID? window:("window" ID "as" ID)? { (alias, window.is_some()) };

    #[lookahead(*)]
    pub rule stmt -> &'static str = expr { "call" } | "match" expr ":" { "match" } | "match" "(" ")" { "empty" };
    rule expr = (ID | "(" expr ")") ("(" expr ** "," ")")*;
}

#[test]
fn a_soft_keyword_is_a_name_where_the_tokens_in_sight_rule_it_out() {
    assert_eq!(soft::parse_query("select a window").unwrap(), (Some("window"), false));
    assert_eq!(soft::parse_query("select a window w as x").unwrap(), (None, true));
    assert_eq!(soft::parse_query("select a window window as x").unwrap(), (None, true));
    assert_eq!(soft::parse_query("select a window window w as x").unwrap(), (Some("window"), true));
    let inputs = ["match (f(a, b))", "match (f(a, b)):", "match", "match ()"];
    assert_eq!(inputs.map(|src| soft::parse_stmt(src).unwrap()), ["call", "match", "call", "empty"]);
}

ll1_grammar! {
    #[lookahead(*)]
    grammar operators;

    skip " ";
    token ID = r"[a-z]";

    pub rule expr -> String = precedence {
        left     = a:expr "not"+ "in" b:expr { format!("({a} in {b})") };
        nonassoc = a:expr "not"+ "<" b:expr { format!("({a} < {b})") };
        left     = a:expr "not"+ "*" b:expr { format!("({a} * {b})") };
        atom     = name:ID { name.into() };
    };
}

#[test]
fn levels_decide_first() {
    let parse = |src: &str| operators::parse_expr(&src.replace('~', "not not not not not "));
    assert_eq!(parse("a ~< b ~* c ~in d ~* e ~in f").unwrap(), "(((a < (b * c)) in (d * e)) in f)");
    assert_eq!(expected(parse("a ~< b ~< c")), ["*", "in", "not"]);
}

ll1_grammar! {
    #[lookahead(*)]
    grammar mixed;

    skip " ";
    token ID = r"[a-z]";

    // `first` keeps the short match, so that `a.b` cannot be read as the first alternative.
    pub rule outer -> u8 = "("+ first ")" { 1 } | "("+ ID "." ID ")" { 2 };
    #[backtrack]
    rule first = ID "!"? | ID "." ID;

    #[backtrack]
    pub rule tried -> u8 = it:inner ";" { it } | inner "," { 0 };
    rule inner -> u8 = "("+ "a" { 1 } | "("+ "b" { 2 };
}

#[test]
fn backtracking_decides_first_and_may_reach_choices_that_look_far() {
    assert_eq!(["(((((c)", "(((((c.d)"].map(|src| mixed::parse_outer(src).unwrap()), [1, 2]);
    assert_eq!(["(((((b;", "(((((a;", "(((((b,"].map(|src| mixed::parse_tried(src).unwrap()), [2, 1, 0]);
    assert_eq!(expected(mixed::parse_tried("((((((;")), ["(", "a", "b"]);
    assert_eq!(expected(mixed::parse_tried("((((((a")), [",", ";"]);
}

ll1_grammar! {
    #[lookahead(*)]
    grammar guarded(strict: bool);

    skip " ";
    token ID = r"[a-z]";

    pub rule all -> Vec<String> = item ++ ";";
    rule item -> String
        = #[when(|_| strict)] "(" "!" { "strict".into() }
        | "(" words:word* ")" "=>" { format!("fn {}", words.concat()) }
        | "(" words:word* ")" count:tail "." "." "." "." "." { format!("group {} {count}", words.concat()) };
    rule word -> &'static str = #[when(|ahead| ahead.text(0) == "u")] ID { "U" } | ID { "w" };
    rule tail -> usize = dots:"."* { dots.len() };
}

#[test]
fn the_guards_at_the_choice_are_asked_and_those_further_on_count_as_both_answers() {
    let src = "(a u b c) => ; (u a b c) . . . . . . .";
    assert_eq!(guarded::parse_all(src, false).unwrap(), ["fn wUww", "group Uwww 2"]);
    assert_eq!(expected(guarded::parse_all(src, true)), ["!"]);
    assert_eq!(message(guarded::parse_all("(a u b c ;", false)), "1:10: expected ID or `)`, found `;`");
    assert_entry_points_agree!(
        [src, "(a u b c => ; (u a b c) . . . . . . .", "(a u b c) . . . ; (u) =>", "(a ! u b c) =>"],
        |src| guarded::parse_all(src, false),
        |src| guarded::recover_all(src, false),
        |src| guarded::tree_all(src, false)
    );
}

ll1_grammar! {
    #[lookahead(*)]
    #[max_depth(120)]
    grammar brackets;

    pub rule nest -> usize = "(" n:nest ")" "a" { n + 1 } | "(" n:nest ")" "b" { n } | "x" { 0 };
    pub rule list -> bool = "x"* "a" { true } | "x"* "b" { false };
}

#[test]
fn nested_undecided_brackets_take_polynomial_time_for_values_errors_and_repairs() {
    let open = "(".repeat(100);
    assert_eq!(brackets::parse_nest(&format!("{open}x{}", ")a)b".repeat(50))).unwrap(), 50);
    assert_eq!(expected(brackets::parse_nest(&format!("{open}x)"))), ["a", "b"]);
    assert_eq!(brackets::recover_nest(&format!("{open}x){}", ")a".repeat(99))).errors.len(), 1);
}

#[test]
fn lookahead_needs_no_stack_and_leaves_the_depth_limit_where_it_is() {
    on_small_stack(|| {
        assert!(!brackets::parse_list(&("x".repeat(50_000) + "b")).unwrap());
        let error = brackets::parse_nest(&"(".repeat(50_000)).unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::TooDeep, 121..122));
    });
}

ll1_grammar! {
    #[lookahead(*)]
    #[allow(deprecated)]
    grammar juxtaposed;

    skip " ";
    token ID = r"[a-z]";

    pub rule all -> Vec<String> = expr*;
    rule expr -> String = precedence {
        left     = a:expr "|" b:expr { format!("({a} | {b})") };
        nonassoc = a:expr "<" b:expr { format!("({a} < {b})") };
        postfix  = f:expr "(" x:expr ")" { format!("{f}[{x}]") };
        atom     = name:ID { name.into() } | "(" inner:expr ")" { inner };
    };
}

#[test]
fn an_operand_leaves_no_operator_to_a_looser_level_to_get_round_nonassoc() {
    assert_eq!(juxtaposed::parse_all("a < f(x)").unwrap(), ["(a < f[x])"]);
    assert_eq!(juxtaposed::parse_all("a < f(x) < b").unwrap(), ["(a < f)", "(x < b)"]);
    assert_eq!(juxtaposed::parse_all("c | a < f(x) < b").unwrap(), ["(c | (a < f))", "(x < b)"]);
    assert_eq!(expected(juxtaposed::parse_all("a < b < c")), ["(", "ID", "end of input", "|"]);
    assert_entry_points_agree!(
        sentences(&["a", "< a", "(a)", "|", "("], 4),
        juxtaposed::parse_all,
        juxtaposed::recover_all,
        juxtaposed::tree_all
    );
}

ll1_grammar! {
    #[lookahead(*)]
    #[allow(deprecated)]
    grammar hollow;

    skip " ";

    pub rule twice -> (u8, u8) = a:part b:part { (a, b) };
    pub rule once -> u8 = it:lone "a"? { it };
    rule part -> u8 = ("a" "b")? { 1 } | "a" { 2 };
    rule lone -> u8 = ("a" "b")? { 1 } | "a" { 2 };
}

#[test]
fn an_earlier_alternative_that_could_take_the_token_wins_a_tie_even_if_it_ends_up_empty() {
    assert_eq!(hollow::parse_once("a").unwrap(), 1);
    assert_eq!(hollow::parse_twice("a").unwrap(), (1, 2));
}

#[test]
#[allow(deprecated)]
fn recovery_copes_with_readings_that_count_their_tokens_differently() {
    ll1_grammar! {
        #[lookahead(*)]
        #[contextual]
        #[allow(unused)]
        grammar angles;

        token ONE = ">";
        token MANY = r">+";
        token TWO = ">>";
        token THREE = ">>>";

        pub rule outer = () | head tail THREE;
        rule head = TWO #[trailing] ONE ** THREE MANY
            | TWO #[trailing] ONE ** THREE
            | TWO #[trailing] ONE ** THREE MANY (THREE head MANY) ** outer;
        rule tail = TWO MANY? MANY? | outer TWO;
    }
    let text = ">".repeat(29);
    assert!(!angles::tree_outer(&text).errors().is_empty());
}

#[test]
fn a_pop_with_nothing_to_return_to_hides_no_other_reading() {
    ll1_grammar! {
        #[lookahead(*)]
        #[contextual]
        grammar g;

        #[pop]
        token LEAVE = ">>";
        #[push(inner)]
        token ENTER = "<";
        mode inner {
            #[pop]
            token TEXT = "t";
        }

        pub rule all = "a" LEAVE | "a" ">" ">" | ENTER TEXT;
    }
    assert_eq!(g::parse_all("a>>"), Ok(()));
    assert_eq!(g::tree_all("a>>").to_sexpr(), r#"(all "a" ">" ">")"#);
}
