ll1_runtime::ll1_grammar! {
    grammar example;

    token ID = r"[a-z]+";

    pub rule stmt = ID "=" | ID "(" | ID "(";
}

fn main() {}
