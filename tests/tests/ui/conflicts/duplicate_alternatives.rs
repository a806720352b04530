ll1_runtime::ll1_grammar! {
    grammar example;

    token ID = r"[a-z]+";

    pub rule command = "go" ID | "go" ID;
}

fn main() {}
