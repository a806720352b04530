//! Tokens that are looked for only where they can come next.

use ll1_runtime::ll1_grammar;
use pretty_assertions::assert_eq;

use crate::support::{assert_entry_points_agree, expected, message, sentences, sorted};

ll1_grammar! {
    grammar script;

    skip " ";
    token ID = r"[a-z]+";
    #[contextual]
    token REGEX = r"/([^/\\\n]|\\.)+/[a-z]*";

    pub rule operands -> Vec<&'src str> = (ID | REGEX) ++ "/";
}

#[test]
fn a_regex_is_looked_for_only_where_an_operand_can_come() {
    assert_eq!(script::parse_operands("a / b / c").unwrap(), ["a", "b", "c"]);
    assert_eq!(script::parse_operands("/x/ / /y/g/z").unwrap(), ["/x/", "/y/g", "z"]);
    assert_eq!(script::tree_operands("a/b/ /c/").to_sexpr(), r#"(operands "a" "/" "b" "/" "/c/")"#);
    let inputs = sentences(&["a", "/", "/x/", "?"], 5);
    assert_entry_points_agree!(
        inputs,
        script::parse_operands,
        script::recover_operands,
        script::tree_operands
    );
}

#[test]
fn the_grammar_at_run_time_cuts_text_as_the_parser_does() {
    assert_eq!(sorted(script::GRAMMAR.completions("operands", "a / b /").unwrap()), ["ID", "REGEX"]);
    assert_eq!(sorted(script::GRAMMAR.completions("operands", "a / /b/").unwrap()), ["/", "end of input"]);
    assert!(script::GRAMMAR.trace("operands", "a / b / c").unwrap().accepted());
}

ll1_grammar! {
    grammar generics;

    skip " ";
    token ID = r"[A-Za-z]+";
    #[contextual]
    token ">>", ">=", ">>=";

    pub rule binding = ty ("=" expr)?;
    pub rule ty -> usize = ID inner:("<" inner:ty ">" { inner })? { inner.map_or(0, |depth| depth + 1) };
    pub rule expr = precedence {
        right = expr ">>=" expr;
        nonassoc = expr "<" expr | expr ">" expr | expr ">=" expr;
        left = expr ">>" expr;
        atom = ID;
    };

    #[backtrack]
    pub rule statement -> &'static str = ty ID ";" { "declaration" } | expr ";" { "expression" };
}

#[test]
fn closing_angles_are_not_shifts() {
    assert_eq!(generics::parse_ty("A<B<C>>").unwrap(), 2);
    assert!(generics::parse_binding("A<B>= x >> y").is_ok());
    assert!(generics::parse_binding("A<B<C>>= x >>= y").is_ok());
    assert_eq!(message(generics::parse_expr("a > > b")), "1:5: expected ID, found `>`");
}

#[test]
#[ignore = "slow, and left to .ci/run"]
fn each_attempt_lexes_for_itself() {
    assert_eq!(generics::parse_statement("A<B<C>> x;").unwrap(), "declaration");
    assert_eq!(generics::parse_statement("a < b >> c;").unwrap(), "expression");
    assert_eq!(
        generics::tree_statement("a<b>>c;").to_sexpr(),
        r#"(statement (expr (expr "a") "<" (expr (expr "b") ">>" (expr "c"))) ";")"#
    );
    let inputs = sentences(&["a", "<", ">", ">>", ";"], 6).into_iter().map(|text| text.replace("> ", ">"));
    use generics::{parse_statement, recover_statement, tree_statement};
    assert_entry_points_agree!(
        inputs.step_by(7).collect::<Vec<_>>(),
        parse_statement,
        recover_statement,
        tree_statement
    );
}

#[test]
fn an_error_names_the_token_that_the_lexer_would_find_without_the_attribute() {
    assert_eq!(message(generics::parse_ty("A<>>")), "1:3: expected ID, found `>>`");
    assert_eq!(message(script::parse_operands("a b/c/")), "1:3: expected `/` or end of input, found `b`");
}

ll1_grammar! {
    #[contextual]
    grammar words;

    skip " ";
    token KEY = r"[a-z0-9-]+";
    token NUMBER = r"[0-9]+(\.[0-9]+)?";
    #[ignore_case]
    token "é";

    pub rule setting -> (Vec<&'src str>, &'src str) = path:KEY ++ "." "=" value:(NUMBER | "true") { (path, value) };
    pub rule condition -> &'src str = "if" rest:(KEY | "-" | "é") { rest };
}

#[test]
fn on_the_header_every_token_is_contextual() {
    assert_eq!(words::parse_setting("1.2 = 1.2").unwrap(), (vec!["1", "2"], "1.2"));
    assert_eq!(words::parse_setting("true.if = true").unwrap(), (vec!["true", "if"], "true"));
    assert_eq!(expected(words::parse_setting("a = b")), ["NUMBER", "true"]);
}

#[test]
fn a_word_is_not_cut_in_two_where_any_token_would_run_on() {
    assert_eq!(message(words::parse_condition("iffy")), "1:1: expected `if`, found `iffy`");
    assert_eq!(words::parse_condition("if fy").unwrap(), "fy");
    // `KEY` would run on over the first, which is no word, and nothing would over the second.
    assert_eq!(words::parse_condition("if-").unwrap(), "-");
    assert_eq!(words::parse_condition("ifÉ").unwrap(), "É");
}

ll1_grammar! {
    grammar lines;

    skip r"[^\S\r\n]+|[\r\n]";
    #[contextual]
    token NEWLINE = r"\r?\n";
    token ID = r"[a-z]+";

    pub rule sums -> Vec<usize> = #[trailing] sum ** NEWLINE;
    rule sum -> usize = terms:term ++ "+" { terms.iter().sum() };
    rule term -> usize = ID { 1 } | "(" inner:sum ")" { inner };
}

#[test]
#[ignore = "slow, and left to .ci/run"]
fn a_contextual_token_beats_trivia_only_where_it_can_come() {
    assert_eq!(lines::parse_sums("\n a +\r\n b \r\n\n(c\n+ d\n)\n\n").unwrap(), [2, 2]);
    assert_eq!(message(lines::parse_sums("a\n+ b")), "2:1: expected ID, `(` or end of input, found `+`");
    let tree = lines::tree_sums("a+\nb\n");
    let ends = tree.tokens().filter(|token| token.text() == "\n").map(|token| token.is_trivia());
    assert!(ends.eq([true, false]));
    assert_entry_points_agree!(
        sentences(&["a", "+", "\n", "(", ")"], 5),
        lines::parse_sums,
        lines::recover_sums,
        lines::tree_sums
    );
}

ll1_grammar! {
    grammar typedefs(types: &[&str]);

    skip " ";
    #[contextual]
    token TYPE = r"[a-z]+";
    token ID = r"[a-z]+";
    #[contextual]
    token PAIR = "<>";

    pub rule statement -> &'static str
        = #[when(|ahead| types.contains(&ahead.text(0)))] TYPE ID { "declaration" }
        | ID { "use" }
        | #[when(|ahead| ahead.text(1).is_empty())] PAIR { "pair" }
        | "<" ">" ID { "brackets" };
}

#[test]
fn text_is_cut_again_without_a_token_that_guards_refuse() {
    let parse = |text| typedefs::parse_statement(text, &["t"]);
    assert_eq!(
        ["t x", "x", "<>", "<>x"].map(|text| parse(text).unwrap()),
        ["declaration", "use", "pair", "brackets"]
    );
    assert_eq!(message(parse("x y")), "1:3: expected end of input, found `y`");
    let tree = typedefs::tree_statement(" <>x", &[]);
    assert_eq!(tree.to_sexpr(), r#"(statement "<" ">" "x")"#);
    assert_entry_points_agree!(
        sentences(&["t", "x", "<>", "<", ">"], 4),
        |text| typedefs::parse_statement(text, &["t"]),
        |text| typedefs::recover_statement(text, &["t"]),
        |text| typedefs::tree_statement(text, &["t"])
    );
}

ll1_grammar! {
    grammar callees(types: &[&str]);

    skip " ";
    #[contextual]
    token TYPE = r"[a-z]+";
    token ID = r"[a-z]+";
    #[contextual]
    token PAIR = "<>";

    pub rule statement -> &'static str
        = declaration { "declaration" }
        | ID { "use" }
        | "!" pair? "<" ">" { "brackets" }
        | "," ID* type_name { "list" }
        | "?" late { "late" };
    rule declaration = type_name ID;
    rule type_name = #[when(|ahead| types.contains(&ahead.text(0)))] TYPE;
    rule pair = #[when(|ahead| !ahead.text(1).is_empty())] PAIR;
    rule late = (() { assert!(!types.is_empty()) }) type_name | ID;
}

#[test]
fn a_callees_guard_has_the_text_cut_again_for_its_callers() {
    let parse = |text| callees::parse_statement(text, &["t"]);
    assert_eq!(
        ["t x", "x", "!<>", "!<><>", ", x y t", "? t"].map(|text| parse(text).unwrap()),
        ["declaration", "use", "brackets", "brackets", "list", "late"]
    );
    assert_eq!(message(parse("x y")), "1:3: expected end of input, found `y`");
    assert_entry_points_agree!(
        sentences(&["t", "x", "<>", "!", ",", "?"], 4),
        |text| callees::parse_statement(text, &["t"]),
        |text| callees::recover_statement(text, &["t"]),
        |text| callees::tree_statement(text, &["t"])
    );
}

#[test]
fn a_choice_stands_if_an_action_comes_before_the_guard() {
    assert_eq!(callees::parse_statement("? x", &["t"]).unwrap_err().span(), 2..3);
}

macro_rules! guarded_keyword {
    ($name:ident $(, $sight:tt)?) => {
        ll1_grammar! {
            grammar $name;

            skip " ";
            token ID = r"[a-z]+";
            #[soft(ID)]
            token "match";

            $(#[lookahead($sight)])?
            pub rule statement -> &'static str = switch { "switch" } | ID ID? "."? { "call" } | "@" ID* switch { "marked" };
            rule switch = #[when(|ahead| ahead.text(2) == ":")] "match" ID ":";
        }
    };
}

guarded_keyword!(plain_match);
guarded_keyword!(near_match, 2);
guarded_keyword!(far_match, *);

#[test]
fn a_callees_guard_makes_a_soft_keyword_a_name_for_its_callers() {
    for parse in [plain_match::parse_statement, near_match::parse_statement, far_match::parse_statement] {
        let parsed = ["match x:", "match x", "match", "match match."].map(|text| parse(text).unwrap());
        assert_eq!(parsed, ["switch", "call", "call", "call"]);
        assert_eq!(parse("@ match x match y:").unwrap(), "marked");
    }
    let texts = || sentences(&["match", "x", ":", ".", "@"], 4);
    assert_entry_points_agree!(
        texts(),
        plain_match::parse_statement,
        plain_match::recover_statement,
        plain_match::tree_statement
    );
    assert_entry_points_agree!(
        texts(),
        near_match::parse_statement,
        near_match::recover_statement,
        near_match::tree_statement
    );
    assert_entry_points_agree!(
        texts(),
        far_match::parse_statement,
        far_match::recover_statement,
        far_match::tree_statement
    );
}

ll1_grammar! {
    #[contextual]
    grammar peeks;

    skip " ";
    token ID = r"[a-z]+";

    #[lookahead(3)]
    pub rule statement -> &'static str
        = ID "=" ID { "assignment" }
        | ID "==" ID { "test" }
        | ID "as" ID { "cast" }
        | ID ID ";" { "declaration" }
        | ID ID "(" { "function" };
}

#[test]
fn lookahead_takes_overlaps_on_which_no_other_reading_could_go_on() {
    let kinds =
        ["a = b", "a == as", "as as as", "as b;", "a b("].map(|text| peeks::parse_statement(text).unwrap());
    assert_eq!(kinds, ["assignment", "test", "cast", "declaration", "function"]);
}

fn up_to_semicolon(_: &str, rest: &str) -> Option<usize> {
    rest.find(';')
}

ll1_grammar! {
    grammar long;

    skip " ";
    token ID = r"[a-z]+";
    #[contextual]
    token PATH = "<" .. ">";
    #[contextual]
    #[scan(up_to_semicolon)]
    token RAW = "raw";
    #[contextual]
    #[push(inner)]
    token OPEN = "((";
    mode inner {
        #[contextual]
        token NAME = r"[a-z]+";
        token TEXT = r"[a-z ]+";
        #[pop]
        token CLOSE = "))";
        token COLON = ":";
    }

    pub rule line -> Vec<&'src str>
        = "use" what:(PATH | RAW) ";" { vec![what] }
        | "let" OPEN name:NAME COLON text:TEXT CLOSE { vec![name, text] }
        | (ID | "(" | "<" | ">")+;
}

#[test]
fn delimited_scanned_and_pushing_tokens_can_be_contextual() {
    assert_eq!(long::parse_line("use <a b>;").unwrap(), ["<a b>"]);
    assert_eq!(long::parse_line("use raw < ;").unwrap(), ["raw < "]);
    assert_eq!(long::parse_line("let ((a:b))").unwrap(), ["a", "b"]);
    assert_eq!(long::parse_line("raw<a>((").unwrap(), ["raw", "<", "a", ">", "(", "("]);
}

macro_rules! aliases {
    ($($sign:tt $keyword:tt)*) => {
        ll1_grammar! {
            grammar aliases;

            skip " ";
            token ID = r"[a-z][a-z0-9]*";
            #[soft(ID)]
            token $($keyword),*;

            pub rule line -> Option<&'src str> = $(| $sign name:alias $keyword { name })*;
            rule alias -> Option<&'src str> = ID?;
        }

        const ALIASES: &[(&str, &str)] = &[$(($sign, $keyword)),*];
    };
}

aliases! {
    "@1" "k1" "@2" "k2" "@3" "k3" "@4" "k4" "@5" "k5" "@6" "k6" "@7" "k7" "@8" "k8"
    "@9" "k9" "@10" "k10" "@11" "k11" "@12" "k12" "@13" "k13" "@14" "k14" "@15" "k15" "@16" "k16"
    "@17" "k17" "@18" "k18" "@19" "k19" "@20" "k20" "@21" "k21" "@22" "k22" "@23" "k23" "@24" "k24"
    "@25" "k25" "@26" "k26" "@27" "k27" "@28" "k28" "@29" "k29" "@30" "k30" "@31" "k31" "@32" "k32"
    "@33" "k33" "@34" "k34" "@35" "k35" "@36" "k36" "@37" "k37" "@38" "k38" "@39" "k39" "@40" "k40"
    "@41" "k41" "@42" "k42" "@43" "k43" "@44" "k44" "@45" "k45" "@46" "k46" "@47" "k47" "@48" "k48"
    "@49" "k49" "@50" "k50" "@51" "k51" "@52" "k52" "@53" "k53" "@54" "k54" "@55" "k55" "@56" "k56"
    "@57" "k57" "@58" "k58" "@59" "k59" "@60" "k60" "@61" "k61" "@62" "k62" "@63" "k63" "@64" "k64"
    "@65" "k65" "@66" "k66" "@67" "k67" "@68" "k68" "@69" "k69" "@70" "k70"
}

#[test]
fn soft_keywords_are_exact_in_any_number_of_contexts() {
    for (sign, own) in ALIASES {
        assert_eq!(aliases::parse_line(&format!("{sign} {own}")).unwrap(), None);
        for (_, other) in ALIASES.iter().filter(|(_, other)| other != own) {
            let text = format!("{sign} {other} {own}");
            assert_eq!(aliases::parse_line(&text).unwrap(), Some(*other));
            assert!(aliases::tree_line(&text).errors().is_empty(), "{text}");
        }
    }
}

ll1_grammar! {
    grammar barred_line_ends;

    skip r" |\n";
    #[contextual]
    token LINE = "\n";

    #[greedy]
    pub rule expr = precedence {
        nonassoc = expr LINE expr;
        atom = "a";
    };
    pub rule followed = expr LINE;
    pub rule ended = expr ";";
}

#[test]
fn a_barred_operator_is_not_looked_for_even_if_its_token_can_follow_the_expression() {
    assert!(barred_line_ends::parse_ended("a\na\n;").is_ok());
    assert_eq!(message(barred_line_ends::parse_ended("a\na\na;")), "3:1: expected `;`, found `a`");
}
