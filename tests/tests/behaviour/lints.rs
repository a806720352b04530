//! Lints fire in a user's Rust, and nowhere else. Those of Clippy are checked when Clippy builds this.

#![deny(unfulfilled_lint_expectations)]

use pretty_assertions::assert_eq;

/// A module in which a grammar must raise a lint.
macro_rules! raises {
    ($lint:path, $module:ident, $($rules:tt)*) => {
        #[expect($lint)]
        mod $module {
            ll1_runtime::ll1_grammar! { pub grammar linted; $($rules)* }
        }
    };
}

raises!(clippy::eq_op, in_an_action, pub rule same -> bool = a:"x" { a == a };);
raises!(clippy::eq_op, in_a_guard, pub rule same = #[when(|ahead| { let a = ahead.text(0); a == a })] "x" | "x" "y";);
raises!(clippy::approx_constant, in_a_stand_in, #[recover(3.14)] pub rule pi -> f32 = "x" { 3.0 };);
raises!(unused_qualifications, in_a_type, pub rule text -> std::string::String = "x" { String::new() };);
raises!(unreachable_code, after_a_panic, pub rule never = "x" { panic!(); drop(vec![1]) };);
raises!(unused_braces, in_a_scanner, #[scan(|_, _| Some({ 1 }))] token X = "x"; pub rule x = X;);
raises!(unused_imports, in_an_import, use std::rc::Rc; pub rule x = "x";);

#[forbid(dead_code, unreachable_code, unused_mut, unused_variables, unused_assignments, unused_parens)]
#[forbid(non_snake_case, non_camel_case_types, non_upper_case_globals, private_interfaces, clippy::pedantic)]
mod sound {
    use std::cell::{RefCell, RefMut};

    fn bump(number: &mut u8, by: u8) -> u8 {
        *number += by;
        *number
    }

    fn give_up() -> ! {
        panic!("no test gets here")
    }

    struct OnlyForAnUncalledRule;

    macro_rules! grow {
        ($list:ident) => {
            $list.push("z")
        };
    }

    ll1_runtime::ll1_grammar! {
        pub(super) grammar Mixed(unused: u8);

        token lower = r"[a-z]";

        pub rule Diverging -> u8
            = "0" { unimplemented!() }
            | "1" { return Err("refused".into()) }
            | "2" { give_up() }
            | "3" ("!" { give_up() })? all:("?" { if true { 1 } else { give_up() } })* { all.len().try_into()? };
        pub rule untyped = "0" { unimplemented!() } | "1" { give_up(); };
        #[recover(give_up())]
        pub rule tolerant -> u8 = "0" { give_up() } | "1" { return Err("refused".into()); };
        pub rule listed -> Vec<u8> = item*;
        rule item -> u8 = "0" _value:Diverging { give_up() };

        pub rule unchanged -> usize = all:lower* _ignored:"!" span:@ { all.len() + span.end };
        pub rule by_method -> Vec<&'src str> = all:lower* { all.pop(); all };
        pub rule by_borrow -> Vec<&'src str> = all:lower* { Vec::pop(&mut all); all };
        pub rule by_macro -> Vec<&'src str> = r#all:lower* { grow!(all); all };
        pub rule by_assignment -> u8 = n:Diverging { n += 1; n };
        pub rule by_call -> u8 = next:counter { next() + next() };
        pub rule among_others -> (Vec<&'src str>, Option<&'src str>, Vec<&'src str>)
            = kept:lower* "," popped:lower* "," last:lower* { (kept, popped.pop(), last) };
        pub rule by_index -> Vec<Vec<&'src str>> = all:(row:lower+ "," { row })* { all[0].pop(); all };
        pub rule by_destructuring -> (u8, u8) = a:Diverging "," b:Diverging { (a, b) = (b, a); (a, b) };
        pub rule by_call_in_brackets -> u8 = next:counter { (next)() };
        pub rule by_reborrow -> u8 = one:cell { bump(*one, 1) };
        pub rule by_reborrow_at_index -> u8 = all:("," cell:leaked { cell })+ { bump(all[0], 2) };
        rule cell -> RefMut<'static, &'static mut u8> = n:leaked { Box::leak(Box::new(RefCell::new(n))).borrow_mut() };
        rule leaked -> &'static mut u8 = { Box::leak(Box::new(7)) };
        pub rule with_attribute -> u8 = { #![allow(clippy::identity_op)] u8::min(1, 2) + 0 };
        rule counter -> Box<dyn FnMut() -> u8> = { let mut n = 0; Box::new(move || { n += 1; n }) };

        pub rule uncalled -> OnlyForAnUncalledRule = "x" { OnlyForAnUncalledRule };
    }
}

#[test]
fn an_action_may_diverge_without_a_warning() {
    assert_eq!(sound::Mixed::parse_Diverging("3??", 0).unwrap(), 2);
    assert_eq!(sound::Mixed::parse_Diverging("1", 0).unwrap_err().to_string(), "1:1: refused");
}

#[test]
fn an_action_may_change_a_binding_in_any_way_or_not_at_all_without_a_warning() {
    use sound::Mixed;
    assert_eq!(Mixed::parse_unchanged("ab!", 0).unwrap(), 5);
    assert_eq!(Mixed::parse_by_method("ab", 0).unwrap(), ["a"]);
    assert_eq!(Mixed::parse_by_borrow("ab", 0).unwrap(), ["a"]);
    assert_eq!(Mixed::parse_by_macro("a", 0).unwrap(), ["a", "z"]);
    assert_eq!(Mixed::parse_by_assignment("3?", 0).unwrap(), 2);
    assert_eq!(Mixed::parse_by_call("", 0).unwrap(), 3);
    assert_eq!(Mixed::parse_among_others("a,bc,d", 0).unwrap(), (vec!["a"], Some("c"), vec!["d"]));
    assert_eq!(Mixed::parse_by_index("ab,c,", 0).unwrap(), [["a"], ["c"]]);
    assert_eq!(Mixed::parse_by_destructuring("3,3?", 0).unwrap(), (1, 0));
    assert_eq!(Mixed::parse_by_call_in_brackets("", 0).unwrap(), 1);
    assert_eq!(Mixed::parse_by_reborrow("", 0).unwrap(), 8);
    assert_eq!(Mixed::parse_by_reborrow_at_index(",", 0).unwrap(), 9);
}

#[deny(warnings)]
mod allowed {
    #[deprecated]
    fn old() -> usize {
        1
    }

    ll1_runtime::ll1_grammar! {
        pub(super) grammar moved;

        #[allow(deprecated)]
        #[scan(|_, _| Some(old()))]
        token SCANNED = "<";

        #[left_factor]
        pub rule host -> usize = guest | "a" "c" { 2 } | SCANNED { 3 };
        #[allow(deprecated, unused_variables)]
        rule guest -> usize = first:"a" second:"b" { assert!(old() > 0); old() };
    }
}

#[test]
fn an_allow_covers_its_code_wherever_that_is_put() {
    assert_eq!(allowed::moved::parse_host("ab").unwrap(), 1);
    assert_eq!(allowed::moved::parse_host("<.").unwrap(), 3);
}

#[forbid(unreachable_code)]
mod uninhabited {
    use std::convert::Infallible;

    ll1_runtime::ll1_grammar! {
        pub(super) grammar refusing;

        pub rule list -> usize = all:refused* { all.len() };
        pub rule one -> u8 = never:refused { match never {} };
        rule refused -> Infallible = "x" { return Err("refused".into()) } | "y" { unimplemented!() };
    }
}

#[test]
fn a_rule_may_have_a_type_without_values() {
    assert_eq!(uninhabited::refusing::parse_list("").unwrap(), 0);
    assert_eq!(uninhabited::refusing::parse_one("x").unwrap_err().to_string(), "1:1: refused");
}
