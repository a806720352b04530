#![deny(warnings)]

ll1_runtime::ll1_grammar! {
    grammar comments;

    skip r"/\*([^*]|\*+[^*/])*\*+/";

    pub rule start = ("/" | "*")*;
}

fn main() {}
