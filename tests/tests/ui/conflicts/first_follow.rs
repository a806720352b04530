ll1_runtime::ll1_grammar! {
    grammar example;

    token ID = r"[a-z]+";

    pub rule program = path "." "end";
    rule path = "." ID path | ();
}

fn main() {}
