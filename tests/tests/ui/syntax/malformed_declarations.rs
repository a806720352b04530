mod no_header {
    ll1_runtime::ll1_grammar! {
        pub rule a = "a";
    }
}

mod nothing {
    ll1_runtime::ll1_grammar! {}
}

ll1_runtime::ll1_grammar! {
    grammar two_grammars;
    pub rule a = "a";
    grammar second;
}

ll1_runtime::ll1_grammar! {
    grammar parameters(depth: u8, depth: u8);
    pub rule a = "a";
}

ll1_runtime::ll1_grammar! {
    grammar declarations;

    use std::;
    pub token A = "a";
    token B;
    token = "c";
    token D = "d" | "e";
    tokn F = "f";
    fn helper() {}

    pub rule a = A;
}

fn main() {}
