ll1_runtime::ll1_grammar! {
    grammar example;

    token ID = r"[a-z]+";

    pub rule test = precedence {
        left = test "and" test;
        nonassoc = test "between" test "and" test;
        atom = ID;
    };
}

fn main() {}
