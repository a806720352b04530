ll1_runtime::ll1_grammar! {
    grammar example;

    token ID = r"[a-z]+";

    pub rule file = line*;
    rule line = ID? ";"?;
}

fn main() {}
