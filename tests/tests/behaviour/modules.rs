//! The grammar's header, and the places where a grammar can stand.

use std::collections::HashMap;
use std::fmt::Debug;
use std::str::FromStr;

use ll1_runtime::ll1_grammar;
use pretty_assertions::assert_eq;
use typed_arena::Arena;

#[derive(Default)]
struct Interner(HashMap<String, usize>);

impl Interner {
    fn intern(&mut self, name: &str) -> usize {
        let next = self.0.len();
        *self.0.entry(name.into()).or_insert(next)
    }
}

#[derive(Debug, PartialEq)]
enum Term<'a> {
    Name(usize),
    Pair(&'a Term<'a>, &'a Term<'a>),
}

ll1_grammar! {
    grammar terms<'a>(interner: &mut Interner, arena: &'a Arena<Term<'a>>);

    skip " ";
    token ID = r"[a-z]+";

    pub rule term -> &'a Term<'a>
        = name:ID { arena.alloc(Term::Name(interner.intern(name))) }
        | "(" a:term b:term ")" { arena.alloc(Term::Pair(a, b)) };
}

#[test]
fn actions_use_a_mutable_interner_and_an_arena() {
    let (mut interner, arena) = (Interner::default(), Arena::new());
    let term = terms::parse_term("(a (b a))", &mut interner, &arena).unwrap();
    assert_eq!(term, &Term::Pair(&Term::Name(0), &Term::Pair(&Term::Name(1), &Term::Name(0))));
    assert_eq!(terms::recover_term("c", &mut interner, &arena).value, Some(&Term::Name(2)));
}

#[test]
fn building_a_tree_takes_the_parameters_and_runs_no_actions() {
    let (mut interner, arena) = (Interner::default(), Arena::new());
    assert_eq!(terms::tree_term("a", &mut interner, &arena).to_sexpr(), r#"(term "a")"#);
    assert_eq!(arena.len(), 0);
}

ll1_grammar! {
    grammar numbers<T: FromStr<Err: std::error::Error + Send + Sync + 'static>>;

    token NUM = r"[0-9.]+";

    pub rule list -> Vec<T> = number ** ",";
    rule number -> T = digits:NUM { digits.parse()? };
}

#[test]
fn a_type_parameter_is_chosen_by_the_caller() {
    assert_eq!(numbers::parse_list::<u8>("1,2").unwrap(), [1, 2]);
    assert_eq!(numbers::parse_list::<f32>("1.5").unwrap(), [1.5]);
}

ll1_grammar! {
    grammar by_value<T: Debug, const N: usize>(prefix: String, marks: &[T; N], convert: &dyn Fn(&str) -> usize);

    token ID = r"[a-z]+";

    pub rule list -> Vec<String> = name ** ",";
    rule name -> String = name:ID { format!("{prefix}{}{marks:?}", convert(name)) };
}

#[test]
fn parameters_may_be_values_closures_and_const_generic() {
    assert_eq!(by_value::parse_list("a,bc", "#".into(), &[0], &str::len).unwrap(), ["#1[0]", "#2[0]"]);
}

ll1_grammar! {
    grammar collecting(seen: &mut Vec<&'src str>);

    token ID = r"[a-z]+";

    pub rule list = (name:ID { seen.push(name) }) ** ",";
}

#[test]
fn a_parameter_may_borrow_from_the_input() {
    let mut seen = Vec::new();
    collecting::parse_list("a,b", &mut seen).unwrap();
    assert_eq!(seen, ["a", "b"]);
}

ll1_grammar! {
    grammar imports;

    use std::collections::{BTreeSet, VecDeque as Queue};
    use std::fmt::Write as _;

    token ID = r"[a-z]+";

    pub rule set -> BTreeSet<&'src str> = names:ID ** "," { Queue::from(names).into_iter().collect() };
    pub rule shout -> String = name:ID {
        let mut text = String::new();
        write!(text, "{}!", private_helper(name))?;
        text
    };
}

fn private_helper(name: &str) -> String {
    name.to_uppercase()
}

#[test]
fn actions_see_use_items_and_the_private_items_of_the_enclosing_module() {
    assert_eq!(Vec::from_iter(imports::parse_set("b,a,b").unwrap()), ["a", "b"]);
    assert_eq!(imports::parse_shout("hi").unwrap(), "HI!");
}

#[test]
fn a_grammar_may_stand_in_a_function() {
    ll1_grammar! {
        grammar local;
        token ID = r"[a-z]+";
        pub rule name -> String = name:ID { private_helper(name) };
    }
    assert_eq!(local::parse_name("a").unwrap(), "A");
}

mod outer {
    pub mod inner {
        ll1_runtime::ll1_grammar! {
            pub(crate) grammar visible;
            pub rule one -> u8 = "1" { 1 };
        }
    }
}

#[test]
fn the_module_has_the_visibility_of_the_grammar() {
    assert_eq!(outer::inner::visible::parse_one("1").unwrap(), 1);
}

ll1_macros::ll1_grammar! {
    grammar direct;
    pub rule one -> u8 = "1" { 1 };
}

#[test]
fn the_macro_works_from_its_own_crate_too() {
    assert_eq!(direct::parse_one("1").unwrap(), 1);
}

macro_rules! keywords {
    ($(#[$meta:meta])* $visibility:vis $name:ident -> $type:ty { $($text:literal => $value:expr),* }) => {
        ll1_grammar! {
            $(#[$meta])*
            $visibility grammar $name;
            skip " ";
            pub rule all -> Vec<$type> = words:word* { words };
            rule word -> $type = $(| $text { $value })*;
        }
    };
}

keywords! {
    /// Two numbers.
    #[ignore_case]
    pub(crate) digits -> u8 { "one" => 1, "two" => 1 + 1 }
}
keywords!(truths -> Option<bool> { "yes" => Some(true), "maybe" => None });

#[test]
fn macro_rules_may_write_a_grammar_from_fragments() {
    assert_eq!(digits::parse_all("TWO one").unwrap(), [2, 1]);
    assert_eq!(truths::parse_all("yes maybe").unwrap(), [Some(true), None]);
}

macro_rules! list_of {
    ($name:ident($parameter:ident), $pattern:literal, |$binding:ident| $action:block) => {
        ll1_grammar! {
            grammar $name($parameter: usize);
            token ITEM = $pattern;
            pub rule list -> Vec<usize> = item ** ",";
            rule item -> usize = $binding:ITEM $action;
        }
    };
}

list_of!(lengths(scale), r"[a-z]+", |word| { word.len() * scale });

#[test]
fn bindings_parameters_patterns_and_blocks_may_come_from_the_caller_of_a_macro() {
    assert_eq!(lengths::parse_list("a,bcd", 10).unwrap(), [10, 30]);
}
