ll1_runtime::ll1_grammar! {
    grammar example;

    token NUM = r"[0-9]+";

    #[left_recursive]
    pub rule expr = expr "+" expr | NUM;
}

fn main() {}
