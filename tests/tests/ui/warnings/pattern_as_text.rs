#![deny(warnings)]

ll1_runtime::ll1_grammar! {
    grammar example;

    token NUMBER = "[0-9]+";

    pub rule list = "[" NUMBER* "]" "[]" ".*";
}

fn main() {}
