ll1_runtime::ll1_grammar! {
    grammar example;

    token NAME = r"[a-z]+";
    #[soft(NAME)]
    token IS = "is";

    pub rule test = precedence {
        nonassoc = test "is" test;
        left = test NAME test;
        atom = "0";
    };
}

fn main() {}
