ll1_runtime::ll1_grammar! {
    grammar example;

    token ID = r"[a-z]+";

    pub rule expr = precedence {
        left = expr "is" expr;
        left = expr "is" "not" expr;
        atom = ID;
    };
}

fn main() {}
