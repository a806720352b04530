ll1_runtime::ll1_grammar! {
    grammar example;

    token ID = r"[a-z]+";

    pub rule a = "m"? b;
    rule b = a "!" | ID;
}

fn main() {}
