ll1_runtime::ll1_grammar! {
    grammar example;

    token ID = r"[a-z]+";
    token NUM = r"[0-9]+";

    #[lookahead(2)]
    pub rule stmt = ID "." ID "=" NUM | ID "." ID "(" ")";
}

fn main() {}
