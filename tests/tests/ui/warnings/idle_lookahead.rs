#![deny(warnings)]

ll1_runtime::ll1_grammar! {
    #[lookahead(*)]
    grammar plain;

    pub rule start = "a" | "b";
}

ll1_runtime::ll1_grammar! {
    #[lookahead(2)]
    grammar outdone;

    #[lookahead(3)]
    pub rule start = "a" "b" "c" | "a" "b" "d";
}

ll1_runtime::ll1_grammar! {
    #[lookahead(*)]
    grammar repeated;

    #[lookahead(2)]
    pub rule start = "a" "b" | "a" "c";
}

fn main() {}
