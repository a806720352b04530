ll1_runtime::ll1_grammar! {
    grammar example;

    token ID = r"[a-z]+";

    pub rule drop = "drop" (ID ".")? ID;
}

fn main() {}
