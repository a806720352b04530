//! A small grammar, with the tokens of `logos.rs`.

ll1_runtime::ll1_grammar! {
    grammar sums;

    skip r"[ \t\n]+";
    token NUMBER = r"[0-9]+";

    pub rule sum -> i64 = terms:product ++ "+" { terms.iter().sum() };
    rule product -> i64 = factors:factor ++ "*" { factors.iter().product() };
    rule factor -> i64 = n:NUMBER { n.parse()? } | "(" inner:sum ")" { inner };
}

fn main() {
    for text in std::env::args().skip(1) {
        match sums::parse_sum(&text) {
            Ok(value) => println!("{value}"),
            Err(error) => eprintln!("{error}"),
        }
    }
}
