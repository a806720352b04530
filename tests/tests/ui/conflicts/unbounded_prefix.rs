ll1_runtime::ll1_grammar! {
    grammar example;

    token ID = r"[a-z]+";
    token NUM = r"[0-9]+";

    pub rule item = value | pattern;
    rule value = "(" value ")" | NUM;
    rule pattern = "(" pattern ")" | ID;
}

fn main() {}
