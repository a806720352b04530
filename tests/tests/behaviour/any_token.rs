//! `~x`.

use ll1_runtime::ll1_grammar;
use pretty_assertions::assert_eq;

use crate::support::{assert_entry_points_agree, expected, message, messages, sentences};

ll1_grammar! {
    grammar trees;

    skip " ";
    token WORD = r"[a-z]+";
    token NUMBER = r"[0-9]+";

    pub rule any -> &'src str = ~();
    pub rule line -> Vec<&'src str> = words:~";"* ";" { words };
    pub rule pairs -> Vec<&'src str> = WORD ++ ~(WORD | (NUMBER | "("));
    pub rule tree -> usize = "(" inner:tree* ")" { inner.iter().sum() } | ~("(" | ")") { 1 };

    #[left_factor]
    pub rule factored -> String
        = a:~";" "(" { format!("{a}(") }
        | a:~NUMBER ")" { format!("{a})") }
        | a:WORD ";" { format!("{a};") };
    #[lookahead(2)]
    pub rule peeked -> u8 = WORD ~";" { 1 } | ~NUMBER ";" { 2 };
}

#[test]
fn it_is_any_one_token_but_those_named() {
    assert_eq!(trees::parse_any(" ;").unwrap(), ";");
    assert_eq!(trees::parse_line("a 12 ( ;").unwrap(), ["a", "12", "("]);
    assert_eq!(trees::parse_pairs("a ; b ) c").unwrap(), ["a", "b", "c"]);
    assert_eq!(expected(trees::parse_pairs("a ( b")), [")", ";", "end of input"]);
    assert_eq!(trees::parse_tree("(a (1 ;) ())").unwrap(), 3);
}

#[test]
fn it_is_never_the_end_or_unmatched_text() {
    assert_eq!(expected(trees::parse_any("")), ["(", ")", ";", "NUMBER", "WORD"]);
    assert_eq!(trees::parse_line("a ? ;").unwrap_err().span(), 2..3);
}

#[test]
fn it_checks_a_token_even_if_only_one_is_left() {
    ll1_grammar! {
        grammar pairs;

        pub rule pair -> &'src str = "a" other:~"a" { other } | "b" { "" };
    }
    assert_eq!(pairs::parse_pair("ab").unwrap(), "b");
    assert_eq!(["a", "aa"].map(|input| expected(pairs::parse_pair(input))), [["b"], ["b"]]);
}

#[test]
fn it_is_a_leaf_of_its_own_kind() {
    let tree = trees::tree_line("a 1;");
    assert_eq!(tree.to_sexpr(), r#"(line "a" "1" ";")"#);
    assert!(tree.tokens().any(|token| token.kind() == trees::TokenKind::NUMBER));
}

#[test]
fn recovery_goes_on_past_it() {
    let recovered = trees::recover_line("a ? b c d e f");
    assert_eq!(recovered.errors.iter().map(|error| error.span()).collect::<Vec<_>>(), [2..3, 13..13]);
    assert_eq!(recovered.value.unwrap().last(), Some(&"f"));
    let inputs = sentences(&["a", "(", ")", "?"], 4);
    assert_entry_points_agree!(inputs, trees::parse_tree, trees::recover_tree, trees::tree_tree);
}

#[test]
fn factoring_and_lookahead_see_its_tokens() {
    for src in sentences(&["a", "1", ";", "(", ")"], 2) {
        let [first, second] = src.split_whitespace().collect::<Vec<_>>()[..] else { continue };
        let fits = match second {
            "(" => first != ";",
            ")" => first != "1",
            _ => (first, second) == ("a", ";"),
        };
        assert_eq!(trees::parse_factored(&src).ok(), fits.then(|| format!("{first}{second}")), "{src}");
        let value = if second == ";" { (first != "1").then_some(2) } else { (first == "a").then_some(1) };
        assert_eq!(trees::parse_peeked(&src).ok(), value, "{src}");
    }
}

ll1_grammar! {
    grammar special;

    skip " ";
    token NAME = r"[a-z]+";
    token "/", ">";
    #[soft(NAME)] token "end", "as";
    #[contextual] token ">>";
    #[contextual] token REGEX = r"/[a-z ]+/";

    pub rule block -> Vec<&'src str> = words:~"end"* "end" { words };
    pub rule other -> &'src str = ~"end";
    pub rule nameless -> &'src str = ~NAME;
    pub rule search -> Vec<&'src str> = ">>" words:~"end"* REGEX { words };
}

#[test]
fn a_soft_keyword_is_itself() {
    assert_eq!(special::parse_block("a as end").unwrap(), ["a", "as"]);
    assert_eq!(special::parse_other("end").unwrap_err().span(), 0..3);
    assert_eq!(special::parse_nameless("as").unwrap(), "as");
    assert!(special::parse_nameless("a").is_err());
    let inputs = sentences(&["a", "end", "as"], 2);
    assert_entry_points_agree!(inputs, special::parse_other, special::recover_other, special::tree_other);
}

#[test]
fn it_makes_no_contextual_token_looked_for() {
    assert_eq!(special::parse_block("a /b/ >> end").unwrap(), ["a", "/", "b", "/", ">", ">"]);
    assert_eq!(expected(special::parse_other("")), ["/", ">", "NAME", "as"]);
    assert_eq!(special::parse_search(">> a >> /b/").unwrap(), ["a", ">", ">"]);
}

ll1_grammar! {
    grammar strings;

    skip " ";
    #[push(text)] token OPEN = "<";
    token NAME = r"[a-z]+";
    mode text {
        #[pop] token CLOSE = ">";
        token TEXT = r"[^>]+";
    }

    pub rule line -> Vec<&'src str> = words:~";"* ";" { words };
}

#[test]
fn it_takes_the_tokens_of_whatever_mode_there_is() {
    assert_eq!(strings::parse_line("a <b ;> c;").unwrap(), ["a", "<", "b ;", ">", "c"]);
    assert_eq!(expected(strings::parse_line("a")), [";", "<", "NAME"]);
}

ll1_grammar! {
    grammar letters;

    token "a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l", "m", "n", "o", "p", "q", "r", "s";

    pub rule line -> usize = letters:~("b" | ";")+ ";" { letters.len() };
}

#[test]
fn a_message_sums_up_many_tokens() {
    assert_eq!(letters::parse_line("acs;").unwrap(), 3);
    assert_eq!(
        messages(&letters::recover_line("ab;").errors),
        ["1:2: expected `;` or another token, found `b`"]
    );
    assert_eq!(message(letters::parse_line(";")), "1:1: expected another token, found `;`");
    assert_eq!(expected(letters::parse_line(";")).len(), 18);
}

#[test]
fn its_code_does_not_grow_with_the_tokens() {
    let size = |count: usize, rule: &str| {
        let tokens: Vec<String> = (0..count).map(|index| format!(r#""t{index}""#)).collect();
        let source = format!("grammar g; token {}; {rule}", tokens.join(", "));
        let code = ll1_pipeline::expand::expand(source.parse().unwrap()).to_string();
        let (start, end) = (
            code.find("fn __rule_r").or(code.find("fn __walk_r")).unwrap(),
            code.find("mod __tokens").unwrap(),
        );
        end - start
    };
    for rule in
        [r#"pub rule r = ~"t1"* "t1" ~();"#, r#"#[left_factor] pub rule r = ~"t1" "t2" | ~"t2" "t3";"#]
    {
        assert!(size(600, rule) < size(300, rule) + 100, "{rule}");
    }
}
