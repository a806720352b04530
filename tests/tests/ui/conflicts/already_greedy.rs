ll1_runtime::ll1_grammar! {
    grammar example;

    token ID = r"[a-z]+";

    #[greedy]
    pub rule stmt = "if" ID "then" stmt | "if" ID "then" stmt "else" stmt | "pass";
}

fn main() {}
