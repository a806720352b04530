//! Rules with parameters.

#![deny(warnings)]

use std::convert::Infallible;

use ll1_runtime::ll1_grammar;
use pretty_assertions::assert_eq;

use crate::support::{assert_entry_points_agree, expected, message, messages, sentences};

#[derive(Debug, PartialEq)]
pub enum Value<V> {
    Variable(V),
    Number(u32),
    List(Vec<Value<V>>),
}

ll1_grammar! {
    grammar values;

    skip " ";
    token NUMBER = r"[0-9]+";
    token NAME = r"[a-z]+";

    pub rule query -> Value<&'src str> = value<variable>;
    pub rule constant -> Value<Infallible> = value<!>;

    rule list<X> -> Vec<X> = "[" #[trailing] items:X ** "," "]" { items };
    rule value<Var> -> Value<Var>
        = v:Var { Value::Variable(v) }
        | n:NUMBER { Value::Number(n.parse()?) }
        | items:list<value<Var>> { Value::List(items) };
    rule variable -> &'src str = "$" name:NAME { name };
}

#[test]
fn one_rule_serves_values_with_and_without_variables() {
    use Value::{List, Number, Variable};
    assert_eq!(values::parse_query("[1, [$a],]").unwrap(), List(vec![Number(1), List(vec![Variable("a")])]));
    assert_eq!(values::parse_constant("[[2]]").unwrap(), List(vec![List(vec![Number(2)])]));
    assert_eq!(message(values::parse_constant("[$a]")), "1:2: expected NUMBER, `[` or `]`, found `$`");
    assert_eq!(expected(values::parse_query("[")), ["$", "NUMBER", "[", "]"]);
    let inputs = || sentences(&["[", "]", ",", "1", "$a"], 4);
    assert_entry_points_agree!(inputs(), values::parse_query, values::recover_query, values::tree_query);
    assert_entry_points_agree!(
        inputs(),
        values::parse_constant,
        values::recover_constant,
        values::tree_constant
    );
}

#[test]
fn every_use_makes_nodes_of_the_one_kind() {
    use values::NodeKind::{constant, list, value};
    let kinds: Vec<_> = values::tree_constant("[1]").root().descendants().map(|node| node.kind()).collect();
    assert_eq!(kinds, [constant, value, list, value]);
    assert_eq!(values::tree_query("[$a]").root().descendants().nth(2).unwrap().kind(), list);
}

#[test]
fn the_grammar_names_instances_as_they_are_written() {
    let grammar = &values::GRAMMAR;
    let rules: Vec<_> = grammar.rules().collect();
    let lists = ["list<value<variable>>", "list<value<!>>"];
    assert_eq!(rules, ["query", "constant", lists[0], lists[1], "value<variable>", "value<!>", "variable"]);
    assert_eq!(grammar.first("value<!>").unwrap(), ["NUMBER", "["]);
    assert_eq!(grammar.completions("list< value<!> >", "[1").unwrap(), [",", "]"]);
    assert_eq!(grammar.first("list"), None);
    assert!(grammar.bnf().to_string().contains("value<!> → list<value<!>>\n"));
}

ll1_grammar! {
    grammar kinds;

    skip " ";
    token N = r"[0-9]";
    token W = r"[a-z]";

    rule pair<A, B> -> (A, B) = a:A b:B { (a, b) };
    rule count<X> -> usize = all:X* { all.len() };
    #[allow(clippy::unwrap_or_default)]
    rule or_default<X> -> X = found:X? { let value: Option<X> = found; value.unwrap_or_else(X::default) };
    rule until<End> -> Vec<&'src str> = all:(~End)* End { all };
    #[allow(clippy::map_identity)]
    rule some<item, sep> -> Vec<item> = items:item ++ sep { items.into_iter().map(|item| item).collect() };
    rule maybe<X> -> (Option<X>, Vec<X>) = one:X? "," all:X* { (one, all) };
    rule tagged<X> -> u8 = "<" X { 1 };
    rule twice<X> -> usize = count<(X X)>;
    rule digit -> u8 = n:N { n.parse()? };

    pub rule tokens -> (&'src str, &'src str) = pair<W, "=">;
    pub rule groups -> (Option<&'src str>, ()) = pair<(W?), (N N)>;
    pub rule actions -> usize = count<(n:N { n.parse::<std::num::NonZero<u8>>()? })>;
    pub rule defaulted -> (u8, &'src str) = pair<or_default<digit>, or_default<W>>;
    pub rule comment -> Vec<&'src str> = until<("," | "=")>;
    pub rule single -> Vec<u8> = some<digit, !>;
    pub rule nothing -> (Option<Infallible>, Vec<Infallible>) = maybe<!>;
    pub rule nothing_typed -> (Option<u8>, Vec<u8>) = maybe<tagged<!>>;
    pub rule pairs -> usize = twice<W>;
}

#[test]
fn an_argument_is_a_token_a_rule_a_group_or_a_use() {
    assert_eq!(kinds::parse_tokens("a =").unwrap(), ("a", "="));
    assert_eq!(kinds::parse_groups("a 1 2").unwrap(), (Some("a"), ()));
    assert_eq!(kinds::parse_actions("1 2").unwrap(), 2);
    assert_eq!(kinds::parse_actions("1 0").unwrap_err().span(), 2..3);
    assert_eq!(kinds::parse_pairs("a b c d").unwrap(), 2);
    assert_eq!(kinds::parse_comment("a 1 =").unwrap(), ["a", "1"]);
}

#[test]
fn a_parameter_is_a_type_in_actions_too() {
    assert_eq!(kinds::parse_defaulted("").unwrap(), (0, ""));
    assert_eq!(kinds::parse_defaulted("4 a").unwrap(), (4, "a"));
}

#[test]
fn what_matches_no_input_is_absent_wherever_it_may_be() {
    assert_eq!(kinds::parse_single("1").unwrap(), [1]);
    assert_eq!(message(kinds::parse_single("1 2")), "1:3: expected end of input, found `2`");
    assert_eq!(kinds::parse_nothing(",").unwrap(), (None, vec![]));
    assert_eq!(kinds::recover_nothing_typed(",").value, Some((None, vec![])));
    assert_eq!(message(kinds::parse_nothing_typed("<")), "1:1: expected `,`, found `<`");
}

ll1_grammar! {
    grammar attributes;

    skip " ";
    token N = r"[0-9]";
    token W = r"[a-z]";

    rule expr<Atom> -> String = precedence {
        left sum = a:expr<Atom> "+" b:expr<Atom> { format!("({a}+{b})") };
        left product = a:expr<Atom> "*" b:expr<Atom> { format!("({a}*{b})") };
        atom = a:Atom { a.into() } | "(" e:expr<Atom> ")" { e };
    };
    #[left_recursive]
    rule chain<X> -> usize = n:chain<X> "." X { n + 1 } | X { 1 };
    #[left_factor]
    rule ending<X> -> u8 = boxed<(X X)> "!" { 1 } | boxed<(X X)> "?" { 2 };
    #[lookahead(2)]
    rule named<X> -> bool = W "=" X { true } | X { false };
    #[inline]
    rule boxed<X> = "(" X ")";
    #[label("a setting")]
    #[recover(X::default())]
    rule setting<X> -> X = #[node(assignment)] "=" value:X ";" { value };
    rule digit -> u8 = n:N { n.parse()? };

    pub rule numeric -> String = expr<N>;
    pub rule tight -> (String, String) = a:expr<W>::product "+" b:expr<N> { (a, b) };
    pub rule path -> usize = chain<W>;
    pub rule mood -> u8 = ending<N>;
    pub rule argument -> bool = named<W>;
    pub rule settings -> Vec<u8> = setting<digit>+;
}

#[test]
fn attributes_and_levels_work_through_parameters() {
    assert_eq!(attributes::parse_numeric("1 + 2 * (3 + 4)").unwrap(), "(1+(2*(3+4)))");
    assert_eq!(attributes::parse_tight("a * b + 1").unwrap(), ("(a*b)".into(), "1".into()));
    assert_eq!(attributes::parse_path("a.b.c").unwrap(), 3);
    assert_eq!(attributes::parse_mood("(1 2)?").unwrap(), 2);
    assert_eq!([attributes::parse_argument("a = b"), attributes::parse_argument("a")], [Ok(true), Ok(false)]);
    assert_eq!(message(attributes::parse_settings("1")), "1:1: expected a setting, found `1`");
    let recovered = attributes::recover_settings("=1; =; =3;");
    assert_eq!((recovered.value, messages(&recovered.errors).len()), (Some(vec![1, 0, 3]), 1));
    let nodes = |tree: attributes::Tree| {
        format!("{:?}", tree.root().descendants().map(|it| it.kind()).collect::<Vec<_>>())
    };
    assert_eq!(nodes(attributes::tree_mood("(1 2)!")), "[mood, ending]");
    assert_eq!(nodes(attributes::tree_settings("=1;")), "[settings, assignment, digit]");
}
