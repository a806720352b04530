ll1_runtime::ll1_grammar! {
    grammar example;

    token ID = r"[a-z]+";

    pub rule stmt = "if" ID "then" stmt ("else" stmt)? | "pass";
}

fn main() {}
