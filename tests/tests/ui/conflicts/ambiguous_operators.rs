ll1_runtime::ll1_grammar! {
    grammar example;

    token NUM = r"[0-9]+";

    pub rule expr = expr "+" expr | expr "*" expr | NUM;
}

fn main() {}
