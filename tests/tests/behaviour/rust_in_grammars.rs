//! Actions and types are ordinary Rust, with all that that allows.

use std::rc::Rc;

use ll1_runtime::{ErrorKind, ll1_grammar};
use pretty_assertions::assert_eq;

macro_rules! number {
    ($digits:expr) => {
        $digits.parse()?
    };
}

ll1_grammar! {
    grammar actions;

    skip " ";
    token NUM = r"[0-9]+";
    token TEXT = "'" .. "'";

    pub rule hidden_question_mark -> u8 = n:NUM { number!(n) };
    pub rule own_question_mark -> Option<char> = n:NUM { Some(n).and_then(|n| n.get(1..)?.chars().next()) };
    pub rule first_even -> Option<u8> = all:hidden_question_mark* {
        'search: {
            for n in all {
                if n % 2 == 0 {
                    break 'search Some(n);
                }
            }
            None
        }
    };
    pub rule with_items -> u8 = n:hidden_question_mark {
        const FACTOR: u8 = 2;
        fn scale(n: u8) -> u8 { n * FACTOR }
        scale(n)
    };
    pub rule quoted -> u8 = text:TEXT { crate::rust_in_grammars::actions::parse_with_items(text.trim_matches('\''))? };
    pub rule raw_binding -> &'src str = r#type:NUM _:NUM { r#type };
    pub rule r#loop = NUM;

    pub rule function -> fn(u8, u8) -> u8 = "+" { |a, b| a + b } | "*" { |a, b| a * b };
    pub rule closure -> Box<dyn Fn(usize) -> usize + 'src> = n:NUM { Box::new(move |x| x + n.len()) };
    pub rule iterator -> Box<dyn Iterator<Item = char> + 'src> = n:NUM { Box::new(n.chars()) } | { Box::new(None.into_iter()) };
    pub rule coerced -> Box<dyn ToString> = n:NUM { Box::new(n.parse::<u8>()?) };
    pub rule result -> Result<u8, std::num::ParseIntError> = n:NUM { n.parse() };
    pub rule array -> [u8; 1 << 1] = a:hidden_question_mark b:hidden_question_mark { [a, b] };
}

#[test]
fn a_question_mark_may_come_from_a_macro() {
    assert_eq!(actions::parse_hidden_question_mark("300").unwrap_err().kind(), ErrorKind::Action);
}

#[test]
fn a_question_mark_in_a_closure_belongs_to_the_closure() {
    assert_eq!(actions::parse_own_question_mark("12").unwrap(), Some('2'));
}

#[test]
fn an_action_may_hold_loops_labels_and_items() {
    assert_eq!(actions::parse_first_even("1 4 6").unwrap(), Some(4));
    assert_eq!(actions::parse_with_items("4").unwrap(), 8);
}

#[test]
fn an_action_may_call_a_parser_and_pass_its_error_on() {
    assert_eq!(actions::parse_quoted("'4'").unwrap(), 8);
    assert!(actions::parse_quoted("'x'").unwrap_err().source().unwrap().is::<ll1_runtime::Error>());
}

#[test]
fn raw_identifiers_are_names() {
    assert_eq!(actions::parse_raw_binding("1 2").unwrap(), "1");
    assert_eq!(actions::tree_loop("1").root().kind(), actions::NodeKind::r#loop);
    assert_eq!(actions::GRAMMAR.nullable("loop"), Some(false));
}

#[test]
fn a_type_may_hold_arrows_and_equals_signs_and_an_action_coerces_to_it() {
    assert_eq!(actions::parse_function("*").unwrap()(2, 3), 6);
    assert_eq!(actions::parse_closure("123").unwrap()(1), 4);
    assert_eq!(actions::parse_iterator("12").unwrap().count(), 2);
    assert_eq!(actions::parse_coerced("07").unwrap().to_string(), "7");
    assert_eq!(actions::parse_array("1 2").unwrap(), [1, 2]);
}

#[test]
fn a_result_is_a_value_like_any_other() {
    assert!(actions::parse_result("300").unwrap().is_err());
}

const LEVEL: &str = "outer";

mod inner {
    const LEVEL: &str = "inner";

    ll1_runtime::ll1_grammar! {
        pub(super) grammar paths;

        use super::super::LEVEL as OUTER;

        pub rule levels -> [&'static str; 4] = { [LEVEL, self::LEVEL, super::LEVEL, OUTER] };
    }
}

#[test]
fn a_grammar_is_a_module_so_super_is_the_one_that_encloses_it() {
    assert_eq!(inner::paths::parse_levels("").unwrap(), ["inner", "inner", "inner", "outer"]);
}

ll1_grammar! {
    grammar bounded<T>(make: impl Fn(usize) -> T + Copy, names: &[&str], out: &mut impl Extend<usize>,)
    where
        T: Default;

    token ID = r"[a-z]+";

    #[recover(T::default())]
    pub rule index -> T = name:ID {
        let index = names.iter().position(|known| *known == name).ok_or("unknown")?;
        out.extend([index]);
        make(index)
    };
}

#[test]
fn the_header_takes_impl_trait_and_a_where_clause() {
    let mut out = Vec::new();
    assert_eq!(bounded::parse_index("b", |n| n * 10, &["a", "b"], &mut out).unwrap(), 10);
    assert_eq!(bounded::recover_index("c", |n| n * 10, &["a", "b"], &mut out).value, Some(0));
    assert_eq!(out, [1]);
}

ll1_grammar! {
    #[cfg(any())]
    grammar configured;
    pub rule value -> Missing = "x" { missing() };
}

ll1_grammar! {
    #[cfg(test)]
    grammar configured;
    pub rule value -> u8 = "x" { 1 };
}

#[test]
fn cfg_removes_a_grammar() {
    assert_eq!(configured::parse_value("x").unwrap(), 1);
}

ll1_grammar! {
    grammar owning(shared: &Rc<()>);

    pub rule list -> Vec<Rc<()>> = "[" all:item* "]" { all };
    rule item -> Rc<()> = "o" { Rc::clone(shared) } | "!" { Err("refused")? };
}

#[test]
fn values_are_dropped_when_the_parse_fails() {
    let shared = Rc::new(());
    for src in ["[ooo", "[oo!o]", "[oo]o"] {
        assert!(owning::parse_list(src, &shared).is_err());
        assert!(!owning::recover_list(src, &shared).errors.is_empty());
        assert_eq!(Rc::strong_count(&shared), 1);
    }
}

type Nothing = ();

ll1_grammar! {
    grammar units<I: Iterator<Item = ()>>;

    pub rule plain -> () = "a" "b" | ();
    pub rule aliased -> Nothing = "a" "b" | ("c" "d");
    #[recover(())]
    pub rule projected -> I::Item = "a" "b" | _span:@;
}

#[test]
fn a_rule_whose_type_is_unit_by_any_name_needs_no_action() {
    type Units = std::iter::Empty<()>;
    assert!(units::parse_plain::<Units>("").is_ok());
    assert!(units::parse_aliased::<Units>("cd").is_ok());
    assert_eq!(units::recover_projected::<Units>("a").value, Some(()));
}
