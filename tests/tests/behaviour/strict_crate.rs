//! This package's library is `no_std` and denies every lint. Its grammars have to work as well as build.

use ll1_tests::{everything, is_crosses, lexed, outline, undocumented};
use pretty_assertions::assert_eq;

#[test]
fn all_the_features_work_in_one_grammar() {
    let src = "#!run\nTYPE t; /* c */ t x; if 1 + 2% == <a> let a.type; else -- note\n";
    assert_eq!(everything::parse_file(src, &mut Vec::new(), &(), 1).unwrap(), (3, 6..src.len() - 1));
    assert_eq!(everything::parse_tuple("[2 ^ 3, 4%,]", &mut Vec::new(), &(), 10).unwrap(), [8, 40]);
}

#[test]
fn undocumented_and_private_grammars_work() {
    assert_eq!(undocumented::parse_bits(b"01").unwrap(), [false, true]);
    assert!(is_crosses("xx"));
}

#[test]
fn layout_and_a_lexer_of_the_user_work() {
    assert_eq!(outline::parse_depth("x\n (\n)\n  x").unwrap(), 2);
    assert_eq!(lexed::parse_digits("sum 1 _ + 2", 10).unwrap(), [11, 12]);
}
