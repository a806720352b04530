//! A small grammar gets other code than a large one. Nothing but the speed may differ.

use std::cell::{Cell, RefCell};

use ll1_runtime::ErrorKind;
use pretty_assertions::assert_eq;

use crate::support::{messages, on_small_stack, sentences};

thread_local! {
    static MADE: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
    static ALIVE: Cell<usize> = const { Cell::new(0) };
}

/// Logs the order in which values are made, and counts those that have not been dropped.
#[derive(Debug)]
pub struct Value(String);

impl Drop for Value {
    fn drop(&mut self) {
        ALIVE.set(ALIVE.get() - 1);
    }
}

fn made(name: &str, parts: &[Value]) -> Value {
    let parts: Vec<&str> = parts.iter().map(|part| &part.0[..part.0.len().min(40)]).collect();
    let text = format!("{name}({})", parts.join(" "));
    MADE.with_borrow_mut(|made| made.push(text.clone()));
    ALIVE.set(ALIVE.get() + 1);
    Value(text)
}

/// Makes the grammar as it is, and again with a long rule that nothing calls.
macro_rules! twins {
    (@double [$($ballast:tt)*] [$($rules:tt)*]) => {
        ll1_runtime::ll1_grammar! { #[max_depth(20_000)] grammar small; $($rules)* }
        ll1_runtime::ll1_grammar! { #[max_depth(20_000)] grammar large; $($rules)* pub rule long = $($ballast)*; }
        const TEXTS: [&str; 2] = [stringify!($($rules)*), stringify!($($rules)* pub rule long = $($ballast)*;)];
    };
    (@double [$($ballast:tt)*] $rules:tt $step:tt $($steps:tt)*) => {
        twins!(@double [$($ballast)* $($ballast)*] $rules $($steps)*);
    };
    ($($rules:tt)*) => {
        twins!(@double ["a" "a" "a"] [$($rules)*] 1 2 3 4 5 6);
    };
}

twins! {
    skip r"\s+";
    token NUM = r"[0-9]+";

    pub rule file -> Value = entries:entry* { made("file", &entries) };
    rule entry -> Value = key:key ":" value:value { made("entry", &[key, value]) } | "-" inner:value { inner };
    rule key -> Value = "a" { made("a", &[]) };
    rule value -> Value
        = n:NUM { made(&n.parse::<u8>()?.to_string(), &[]) }
        | "[" items:entry* "]" { made("list", &items) }
        | ":" inner:value { made("again", &[inner]) }
        | #[node(nothing)] "." { made("dot", &[]) };
}

/// The outcome, and the values that were made on the way.
fn observe(parse: impl FnOnce() -> String) -> (String, Vec<String>) {
    let outcome = parse();
    assert_eq!(ALIVE.get(), 0, "a value has leaked");
    (outcome, MADE.take())
}

#[test]
fn the_twins_have_different_code() {
    let [small, large] = TEXTS.map(|rules| {
        ll1_pipeline::expand::expand(format!("grammar twin; {rules}").parse().unwrap()).to_string()
    });
    for sign in ["bump_towards", "push_onto", "by_words", "__deeper__rule_value", "move |"] {
        assert!(small.contains(sign) && !large.contains(sign), "{sign}");
    }
}

#[test]
fn values_errors_and_the_order_of_actions_are_the_same() {
    for src in sentences(&["a", ":", "-", "[", "]", "1", "999"], 5) {
        assert_eq!(
            observe(|| format!("{:?}", small::parse_file(&src).map_err(|error| error.to_string()))),
            observe(|| format!("{:?}", large::parse_file(&src).map_err(|error| error.to_string()))),
            "parsing {src:?}"
        );
    }
}

#[test]
#[ignore = "slow, and left to .ci/run"]
fn recovery_is_the_same() {
    let show = |recovered: ll1_runtime::Recovered<Value>| {
        format!("{:?} {:?}", recovered.value, messages(&recovered.errors))
    };
    for src in sentences(&["a :", "-", "[", "]", ".", "999", "?"], 4) {
        assert_eq!(
            observe(|| show(small::recover_file(&src))),
            observe(|| show(large::recover_file(&src))),
            "recovering {src:?}"
        );
    }
}

#[test]
fn a_value_finds_its_list_across_stacks_and_the_limit_is_the_same() {
    on_small_stack(|| {
        let nested = |depth| "a:[-. ".repeat(depth) + &"]".repeat(depth);
        for (depth, kind) in [(10_000, None), (20_001, Some(ErrorKind::TooDeep))] {
            let src = nested(depth);
            assert_eq!(small::parse_file(&src).err().as_ref().map(ll1_runtime::Error::kind), kind);
            MADE.take();
            assert!(
                observe(|| format!("{:?}", small::parse_file(&src)))
                    == observe(|| format!("{:?}", large::parse_file(&src)))
            );
        }
    });
}

ll1_runtime::ll1_grammar! {
    grammar generic<T: Default + Clone, const N: usize>(seen: &mut Vec<&'src str>, filler: T);

    token WORD = r"[a-z]";

    pub rule rows -> Vec<[T; N]> = row*;
    rule row -> [T; N] = cell | "(" rows:row+ ")" { rows[0].clone() };
    rule cell -> [T; N] = word:WORD { seen.push(word); std::array::from_fn(|_| filler.clone()) };
}

#[test]
fn generics_and_parameters_reach_the_items_of_a_list() {
    let mut seen = Vec::new();
    assert_eq!(generic::parse_rows::<u8, 2>("a(b(c))", &mut seen, 7).unwrap(), [[7, 7]; 2]);
    assert_eq!(seen, ["a", "b", "c"]);
}

ll1_runtime::ll1_grammar! {
    grammar table;

    pub rule rows -> Vec<Vec<u64>> = row*;
    rule row -> Vec<u64> = cells:("x" { 0 })* ";" { cells };
    pub rule units -> Vec<()> = unit*;
    rule unit -> () = "x" { () };
}

fn capacities(lengths: &[usize]) -> Vec<usize> {
    let src: String = lengths.iter().map(|&length| "x".repeat(length) + ";").collect();
    let rows = table::parse_rows(&src).unwrap();
    assert_eq!(rows.iter().map(Vec::len).collect::<Vec<_>>(), lengths);
    rows.iter().map(Vec::capacity).collect()
}

#[test]
fn lists_whose_lengths_repeat_come_to_have_no_spare_room() {
    let pattern = [3, 41, 1, 0, 7];
    assert_eq!(capacities(&pattern.repeat(4))[10..], pattern.repeat(2));
}

#[test]
fn one_long_list_does_not_make_many_short_ones_large() {
    let lengths = [&[1, 250, 1, 250][..], &[1; 1_000], &[600, 256, 255]].concat();
    let room: usize = capacities(&lengths).iter().sum();
    assert!(room <= 3 * lengths.iter().sum::<usize>(), "room for {room}");
}

#[test]
fn items_may_take_no_room() {
    assert_eq!(table::parse_units(&"x".repeat(300)).unwrap().len(), 300);
}

ll1_runtime::ll1_grammar! {
    grammar nested;

    pub rule room -> usize
        = "x" { 0 }
        | "[" rooms:room* "]" { rooms.capacity() + rooms.iter().sum::<usize>() }
        | "{" "{" "{" "{" "{" rooms:room* "}" { rooms.capacity() + rooms.iter().sum::<usize>() }
        | "(" rooms:room* ")" { rooms.capacity() + rooms.iter().sum::<usize>() };
}

/// At one of these depths or another, the outer list shares its entry in the tables with the inner ones.
#[test]
fn an_open_list_does_not_make_the_lists_inside_it_large() {
    for depth in 1..=32 {
        let inner = "[".repeat(depth) + "x" + &"]".repeat(depth);
        for opener in ["[", "{{{{{", "("] {
            let closer = opener[..1].replace('[', "]").replace('{', "}").replace('(', ")");
            let room = nested::parse_room(&format!("{opener}{}{closer}", inner.repeat(500))).unwrap();
            assert!(room <= 4 * 500 * (depth + 1), "room for {room} in {opener} at depth {depth}");
        }
    }
}

#[derive(Debug, PartialEq)]
pub struct Word<'src>(&'src str);

ll1_runtime::ll1_grammar! {
    grammar from_pool<'a>(pool: &'a [Word<'static>]);

    pub rule words -> Vec<&'a Word<'src>> = word*;
    rule word -> &'a Word<'src> = "x" { &pool[0] };
}

#[test]
fn the_type_of_an_item_implies_the_bounds_that_it_needs() {
    assert_eq!(from_pool::parse_words("xx", &[Word("a")]).unwrap(), [&Word("a"); 2]);
}

ll1_runtime::ll1_grammar! {
    grammar coerced;

    pub rule all -> Vec<Box<dyn std::fmt::Debug>> = (#[when(|ahead| ahead.text(1) == "x")] any | number)*;
    rule any -> Box<dyn std::fmt::Debug> = "x" { Box::new("x") };
    rule number -> Box<u8> = "x" { Box::new(1) };
}

#[test]
fn the_item_of_a_repeated_group_is_coerced() {
    assert_eq!(format!("{:?}", coerced::parse_all("xx").unwrap()), r#"["x", 1]"#);
}

#[test]
fn a_sink_is_not_forwarded_further_than_rustc_can_follow() {
    let forwards = |length: usize| {
        let chain: String =
            (0..length).map(|index| format!("rule r{index} -> u8 = r{};", index + 1)).collect();
        let text = format!(
            "grammar chain; pub rule all -> Vec<u8> = r0*; {chain} rule r{length} -> u8 = \"x\" {{ 0 }};"
        );
        ll1_pipeline::expand::expand(text.parse().unwrap()).to_string().contains("move |")
    };
    assert_eq!([5, 140].map(forwards), [true, false]);
}
