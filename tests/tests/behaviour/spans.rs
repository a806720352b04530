//! `name:@`.

use std::ops::Range;

use ll1_runtime::ll1_grammar;
use pretty_assertions::assert_eq;

ll1_grammar! {
    grammar spans;

    skip r"\s+";
    skip "/*" .. "*/";
    token ID = r"\p{L}+";

    pub rule whole -> Range<usize> = ID "=" ID span:@ { span };
    pub rule so_far -> [Range<usize>; 3] = none:@ ID one:@ "=" two:@ ID { [none, one, two] };
    pub rule angled -> Range<usize> = "<" inner:list ">" { inner };
    pub rule padded -> Range<usize> = "!"? ID "?"? span:@ { span };
    pub rule each -> Vec<Range<usize>> = "<" spans:(ID "!"? span:@ { span })* ">" { spans };
    rule list -> Range<usize> = ID* span:@ { span };
}

#[test]
fn a_span_leaves_out_the_trivia_around_it() {
    assert_eq!(spans::parse_whole(" /**/ a = b /**/ ").unwrap(), 6..11);
}

#[test]
fn a_span_ends_at_the_last_token_so_far() {
    assert_eq!(spans::parse_so_far(" ab = c").unwrap(), [1..1, 1..3, 1..5]);
}

#[test]
fn a_span_without_tokens_is_empty_and_sits_at_the_next_token() {
    assert_eq!(spans::parse_angled("<   >").unwrap(), 4..4);
    assert_eq!(spans::parse_angled("< a b >").unwrap(), 2..5);
}

#[test]
fn absent_items_do_not_pad_a_span() {
    assert_eq!(spans::parse_padded("  a  ").unwrap(), 2..3);
}

#[test]
fn a_span_in_a_group_covers_that_turn_of_the_group() {
    assert_eq!(spans::parse_each("< a ! b >").unwrap(), [2..5, 6..7]);
}

#[test]
fn spans_count_the_bytes_of_the_input_as_given() {
    assert_eq!(spans::parse_whole("\u{FEFF}é = 名").unwrap(), 3..11);
}

#[test]
fn spans_are_the_same_under_recovery() {
    assert_eq!(spans::recover_whole("a § = b ").value, Some(0..8));
    assert_eq!(spans::recover_angled("<   >").value, Some(4..4));
}
