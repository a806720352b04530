//! Includes a fragment of a renamed dependency, whose condition follows this crate's features. It needs `std`.

parsers::ll1_grammar! {
    grammar list;

    include pieces::numbers;

    #[stream]
    pub rule item -> u32 = n:number ";" { n };
}

fn main() {
    assert_eq!(list::stream_item(&b"21;"[..]).next(), Some(Ok(42)));
    assert_eq!(list::parse_item("?;").is_ok(), cfg!(feature = "inspect"));
}
