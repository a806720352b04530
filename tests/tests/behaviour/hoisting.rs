//! Guards that are seen from the callers.

use ll1_runtime::ll1_grammar;
use pretty_assertions::assert_eq;

use crate::support::{assert_entry_points_agree, message, sentences};

macro_rules! declarations {
    ($(#[$header:meta])* $name:ident) => {
        ll1_grammar! {
            $(#[$header])*
            grammar $name;

            skip " ";
            token ID = r"[a-zA-Z]";

            pub rule decl -> (usize, Option<&'src str>) = count:specs name:ID? ("=" "0")? ";" { (count, name) };
            rule specs -> usize = spec more:specs? { 1 + more.unwrap_or(0) };
            rule spec = "int" | "const"? alias;
            rule alias = #[when(|ahead| ahead.text(0) == "T")] ID;

            pub rule signature -> usize = names:ID* alias ";" { names.len() };
        }
    };
}
declarations!(strict);
declarations!(
    #[lookahead(*)]
    far
);

#[test]
fn a_guard_counts_in_the_choice_that_leads_to_it() {
    let inputs = ["int x;", "int T x;", "T T;", "const T int;"];
    let values = [(1, Some("x")), (2, Some("x")), (2, None), (2, None)];
    assert_eq!(inputs.map(|src| strict::parse_decl(src).unwrap()), values);
    assert_eq!(inputs.map(|src| far::parse_decl(src).unwrap()), values);
    assert_eq!(message(strict::parse_decl("int x y;")), "1:7: expected `=` or `;`, found `y`");
}

#[test]
fn a_guard_that_comes_after_a_loop_can_end_it() {
    assert_eq!(strict::parse_signature("a b T;").unwrap(), 2);
    assert!(strict::parse_signature("a T T;").is_err());
    assert_eq!(far::parse_signature("a T T;").unwrap(), 2);
}

#[test]
fn the_entry_points_agree() {
    let inputs = sentences(&["int", "T", "x", ";"], 4);
    assert_entry_points_agree!(&inputs, strict::parse_decl, strict::recover_decl, strict::tree_decl);
    assert_entry_points_agree!(&inputs, far::parse_decl, far::recover_decl, far::tree_decl);
}

ll1_grammar! {
    grammar chain;

    skip " ";
    token ID = r"[a-z]+";

    pub rule word -> &'static str = both { "both" } | short { "short" } | ID { "other" };
    rule both = #[when(|ahead| ahead.text(0).starts_with('a'))] inner;
    rule inner = #[when(|ahead| ahead.text(0).ends_with('z'))] ID | #[when(|ahead| ahead.text(0) == "all")] ID;
    rule short = "!"? (#[when(|ahead| ahead.text(0).len() < 3)] ID);
}

#[test]
fn all_the_guards_on_the_way_count_and_alternatives_are_asked_in_order() {
    let inputs = ["az", "all", "ab", "abc", "z"];
    assert_eq!(
        inputs.map(|src| chain::parse_word(src).unwrap()),
        ["both", "both", "short", "other", "short"]
    );
}

macro_rules! casts {
    ($(#[$header:meta])* $name:ident) => {
        ll1_grammar! {
            $(#[$header])*
            grammar $name;

            token ID = r"[a-zA-Z]";

            pub rule product -> String = all:unary ++ "*" { all.join("×") };
            #[left_factor]
            rule unary -> String
                = "(" inner:product ")" { format!("[{inner}]") }
                | "(" ty+ ")" value:unary { format!("cast {value}") }
                | "*" value:unary { format!("at {value}") }
                | name:ID { name.into() };
            rule ty = "!" | alias;
            rule alias = #[when(|ahead| ahead.text(0) == "T")] ID;
        }
    };
}
casts!(near_casts);
casts!(
    #[lookahead(*)]
    #[allow(unused)]
    far_casts
);

#[test]
fn factoring_that_cannot_finish_stops_where_a_guard_decides() {
    let (inputs, values) = (["(T)*p", "(a)*p", "((!T)a)*(b)"], ["cast at p", "[a]×p", "[cast a]×[b]"]);
    assert_eq!(inputs.map(|src| near_casts::parse_product(src).unwrap()), values);
    assert_eq!(inputs.map(|src| far_casts::parse_product(src).unwrap()), values);
    use near_casts::{parse_product, recover_product, tree_product};
    assert_entry_points_agree!(
        sentences(&["(", ")", "T", "*"], 4),
        parse_product,
        recover_product,
        tree_product
    );
}

macro_rules! divisions {
    ($(#[$header:meta])* $name:ident) => {
        ll1_grammar! {
            $(#[$header])*
            grammar $name;

            skip r"\s+";
            token ID = r"[a-z]";
            #[contextual]
            token REGEX = r"/[^/\n]+/";

            pub rule script -> Vec<String> = (value:expr end { value } | "!" end { "!".into() })*;
            rule end = ";" | #[when(|ahead| ahead.starts_line(0) || ahead.text(0).is_empty())] ();
            rule expr -> String = left:sum #[greedy] right:("/=" expr)? { left + right.map_or("", |_| "=") };
            #[greedy]
            rule sum -> String = precedence {
                left = a:sum "+" b:sum { format!("({a}+{b})") };
                left = a:sum "/" b:sum { format!("({a}÷{b})") };
                atom = text:(ID | REGEX) { text.into() };
            };
        }
    };
}
divisions!(near_divisions);
divisions!(
    #[lookahead(*)]
    #[allow(unused)]
    far_divisions
);

#[test]
fn greed_takes_text_back_from_a_token_that_could_only_follow_a_guard() {
    let text = "a / b / c + d / /e/ \n f \n /g/ h; i /= j / k \n ! \n /l/";
    let values = ["(((a÷b)÷c)+(d÷/e/))", "((f÷g)÷h)", "i=", "!", "/l/"];
    assert_eq!(near_divisions::parse_script(text).unwrap(), values);
    assert_eq!(far_divisions::parse_script(text).unwrap(), values);
    let recovered = near_divisions::recover_script("a / + b / c / d");
    assert_eq!((recovered.errors.len(), recovered.value.unwrap().len()), (1, 1));
    use near_divisions::{parse_script, recover_script, tree_script};
    assert_entry_points_agree!(
        sentences(&["a", "/", "\n", "!"], 5),
        parse_script,
        recover_script,
        tree_script
    );
}
