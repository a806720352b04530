ll1_runtime::ll1_grammar! {
    grammar example;

    token ID = r"[a-z]+";

    #[backtrack]
    pub rule stmt = name "=" | name "!";
    rule name = #[when(|ahead| ahead.text(0) == "int")] ID ID | ID;
}

fn main() {}
