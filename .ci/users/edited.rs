//! Its grammar is in a file that rustc reads after the runtime's, and that changes between two builds.

parsers::ll1_grammar! {
    grammar first;

    pub rule letter = "a";
}

macro_rules! later {
    () => {
        include!("grammar.rs");
    };
}
later!();

fn main() {
    assert!(first::parse_letter("a").is_ok() && second::parse_letters("ba").is_ok());
}
