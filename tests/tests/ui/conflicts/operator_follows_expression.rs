ll1_runtime::ll1_grammar! {
    grammar example;

    token ID = r"[a-z]+";

    pub rule tag = "<" expr ">";
    rule expr = precedence {
        left = expr ">" expr;
        atom = ID;
    };
}

fn main() {}
