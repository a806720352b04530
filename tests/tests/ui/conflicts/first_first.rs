ll1_runtime::ll1_grammar! {
    grammar example;

    token ID = r"[a-z]+";
    token NUM = r"[0-9]+";

    pub rule block = "{" stmt* "}";
    rule stmt = assign | call;
    rule assign = ID "=" NUM;
    rule call = ID "(" ")";
}

fn main() {}
