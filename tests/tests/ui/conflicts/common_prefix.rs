ll1_runtime::ll1_grammar! {
    grammar example;

    token ID = r"[a-z]+";

    pub rule function = "fn" ID "(" ID* ")" ";" | "fn" ID "(" ID* ")" body;
    rule body = "{" "}";
}

fn main() {}
