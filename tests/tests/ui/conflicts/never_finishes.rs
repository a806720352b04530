ll1_runtime::ll1_grammar! {
    grammar example;

    token ID = r"[a-z]+";

    pub rule list = ID "," list;
}

fn main() {}
