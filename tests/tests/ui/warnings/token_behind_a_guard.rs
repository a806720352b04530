#![deny(warnings)]

ll1_runtime::ll1_grammar! {
    grammar example;

    skip r"\s+";
    token ID = r"[a-z]+";
    #[contextual]
    token REGEX = r"/[^/\n]+/";

    pub rule script = (expr end)*;
    rule expr = (ID | REGEX) ++ "/";
    rule end = ";" | #[when(|ahead| ahead.starts_line(0))] ();
}

fn main() {}
