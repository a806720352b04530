ll1_runtime::ll1_grammar! {
    grammar example;

    token ID = r"[a-z]+";

    pub rule expr = call | field | ID;
    rule call = expr "(" ")";
    rule field = expr "." ID;
}

fn main() {}
