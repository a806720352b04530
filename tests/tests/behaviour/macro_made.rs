//! A grammar may be put together by `macro_rules!`, and each fragment then means what it does in plain Rust.

#![deny(warnings)]

use std::fmt::Debug;

use ll1_runtime::ll1_grammar;
use pretty_assertions::assert_eq;

macro_rules! with_expressions {
    ($sum:expr, $twice:expr, $negative:literal, $less:expr, $field:expr, $block:block) => {
        ll1_grammar! {
            grammar expressions;

            token ID = r"[a-z]+";
            #[scan(|_, _| Some($sum * 2))]
            token SCANNED = "<";
            #[scan(if $less == true { |_, _| Some(1) } else { |_, _| None })]
            token CHOSEN = ">";

            pub rule action -> u32 = { $sum * 10 };
            pub rule fallible -> u32 = { u32::try_from($sum * 10_u64)? };
            pub rule block -> u32 = $block;
            #[recover($sum * 10)]
            pub rule recovered -> usize = name:ID { name.len() };
            #[recover($twice * 10)]
            pub rule nested -> usize = name:ID { name.len() };
            #[recover(usize::min($sum * 10, 99))]
            pub rule enclosed -> usize = name:ID { name.len() };
            #[recover($negative.pow(2))]
            pub rule squared -> i32 = _name:ID { 0 };
            #[recover($field())]
            pub rule called -> u8 = _name:ID { 0 };
            pub rule guarded -> bool = #[when(|ahead| ahead.text(0).len() == $sum * 2)] ID { true } | ID { false };
            pub rule scanned -> &'src str = SCANNED | CHOSEN;
        }
    };
}

macro_rules! with_fragments_in_fragments {
    ($sum:expr) => {
        with_expressions!($sum, $sum * 2 + 1, -3_i32, 1 < 2, HOLDER.seven, { $sum * 100 });
    };
}

struct Holder {
    seven: fn() -> u8,
}

const HOLDER: Holder = Holder { seven: || 7 };

with_fragments_in_fragments!(1 + 2);

#[test]
fn an_expression_keeps_its_grouping_in_an_action() {
    assert_eq!(expressions::parse_action("").unwrap(), 30);
    assert_eq!(expressions::parse_fallible("").unwrap(), 30);
    assert_eq!(expressions::parse_block("").unwrap(), 300);
}

#[test]
fn an_expression_keeps_its_grouping_in_a_stand_in() {
    assert_eq!(expressions::recover_recovered("").value, Some(30));
    assert_eq!(expressions::recover_nested("").value, Some(70));
    assert_eq!(expressions::recover_enclosed("").value, Some(30));
    assert_eq!(expressions::recover_squared("").value, Some(9));
    assert_eq!(expressions::recover_called("").value, Some(7));
}

#[test]
fn an_expression_keeps_its_grouping_in_a_guard_and_in_a_scanner() {
    assert!(expressions::parse_guarded("abcdef").unwrap());
    assert!(!expressions::parse_guarded("abcde").unwrap());
    assert_eq!(expressions::parse_scanned("<123456").unwrap(), "<123456");
    assert_eq!(expressions::parse_scanned(">1").unwrap(), ">1");
}

/// Each `+` puts the expression into one more fragment.
macro_rules! with_a_deep_fragment {
    ($difference:expr;) => {
        ll1_grammar! {
            grammar deep;
            token ID = r"[a-z]+";
            #[recover($difference)]
            pub rule alternating -> i32 = _name:ID { 9 };
        }
    };
    ($difference:expr; + $($rest:tt)*) => {
        with_a_deep_fragment!(3 - $difference; $($rest)*);
    };
}

with_a_deep_fragment!(1; + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + );

#[test]
fn fragments_keep_their_grouping_however_deep() {
    assert_eq!(deep::recover_alternating("").value, Some(1));
}

struct Size<const N: usize>;

impl<const N: usize> Size<N> {
    const VALUE: usize = N;
}

const TWO: usize = 2;

macro_rules! with_types {
    ($object:ty, $opaque:ty, $lent:ty, $plain:ty, $sum:expr, $shift:expr, $bound:path, $life:lifetime) => {
        ll1_grammar! {
            grammar types<$life, T: $bound + Into<[u8; $sum * 2]>, U>(
                object: &$life $object,
                opaque: &$opaque,
                log: $lent,
                array: [u8; $sum * 2],
                _size: &Size<$shift>,
                items: (T, U),
            )
            where
                U: $bound + Into<[u8; $sum * 3]>,
                for<'any> &'any $object: Debug;

            pub rule borrowed -> &$life $object = logged { object };
            pub rule sizes -> [usize; $sum * 1] = { [array.len(), items.0.into().len(), items.1.into().len()] };
            pub rule argument -> Size<$shift> = { Size };
            pub rule summed -> Size<$sum> = { Size };
            #[recover(Size::<$sum>::VALUE + $plain::MIN)]
            pub rule recovered -> $plain = name:ID { name.len() };
            rule logged = { log.push(format!("{:?}", opaque)) };
            token ID = r"[a-z]+";
        }
    };
}

with_types!(dyn Debug + Sync, impl Debug + Sync, &mut Vec<String>, usize, TWO + 1, 1 << 2, Copy, 'a);

#[test]
fn fragments_keep_their_grouping_in_types_generics_and_bounds() {
    let mut log = Vec::new();
    macro_rules! run {
        ($entry:ident) => {
            types::$entry("", &1, &'o', &mut log, [0; 6], &Size::<4>, ([0; 6], [0; 9]))
        };
    }
    assert_eq!(format!("{:?}", run!(parse_borrowed).unwrap()), "1");
    assert_eq!(run!(parse_sizes).unwrap(), [6, 6, 9]);
    let (Size::<4>, Size::<3>) = (run!(parse_argument).unwrap(), run!(parse_summed).unwrap());
    assert_eq!(run!(recover_recovered).value, Some(3));
    assert_eq!(log, ["'o'"]);
}

macro_rules! with_declarations {
    (
        $public:vis, $private:vis, $name:ident, $path:path, $import:item,
        $(#[$meta:meta])* $text:literal, $pattern:literal, $label:literal, $count:literal, $doc:expr
    ) => {
        ll1_grammar! {
            #[doc = $doc]
            $public grammar $name;

            use $path as Wrapped;
            $import

            #[label($label)]
            token WORD = $pattern;

            $(#[$meta])*
            $public rule length -> u8 = word:WORD { max(Wrapped(word.len() as u8).0, 2) };
            #[lookahead($count)]
            $public rule marked -> bool = mark $text { true } | mark { false };
            $private rule mark = $text;
        }
    };
}

mod declared {
    use ll1_runtime::ll1_grammar;

    macro_rules! with_a_fragment_in_an_attribute {
        ($sum:expr) => {
            with_declarations!(
                pub(super), , words, std::num::Wrapping, use std::cmp::max;,
                #[recover($sum * 10)] #[doc = "Its length."] "!", r"[a-z]+", "a word", 2, concat!("Some ", "words.")
            );
        };
    }
    with_a_fragment_in_an_attribute!(1 + 2);
}

#[test]
fn fragments_may_be_names_literals_visibilities_imports_and_attributes() {
    use declared::words;
    assert_eq!(words::parse_length("a").unwrap(), 2);
    assert_eq!(words::recover_length("").value, Some(30));
    assert!(words::parse_length("").unwrap_err().to_string().contains("expected a word"));
    assert!(words::parse_marked("!!").unwrap());
}
