ll1_runtime::ll1_grammar! {
    grammar example;

    token ID = r"[a-z]+";
    token NUM = r"[0-9]+";

    pub rule stmt = ID "=" NUM | ID "(" ")" | ID ":";
}

fn main() {}
