//! A library whose grammar has a page, on which each rule ends in a diagram.

parsers::ll1_grammar! {
    pub grammar sums;

    token NUMBER = r"[0-9]+";

    pub rule sum = term ++ "+";
    rule term = NUMBER | "(" sum ")";
}
