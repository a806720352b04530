ll1_runtime::ll1_grammar! {
    grammar example;

    token ID = r"[a-z]+";
    token NUM = r"[0-9]+";

    pub rule stmt
        = #[when(|ahead| ahead.text(0) == "int")] ID ID
        | ID "=" NUM
        | ID "(" ")";
}

fn main() {}
