ll1_runtime::ll1_grammar! {
    grammar example;

    pub rule list = item*;
    rule item = "x";
}

fn main() {
    let _ = example::parse_item("x");
}
