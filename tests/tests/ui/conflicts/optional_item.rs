ll1_runtime::ll1_grammar! {
    grammar example;

    token ID = r"[a-z]+";

    pub rule parameter = label? ID ":" ID;
    rule label = ID;
}

fn main() {}
