ll1_runtime::ll1_grammar! {
    #[lookahead(*)]
    grammar example;

    token ID = r"[a-z]+";

    pub rule program = (expr end)*;
    rule expr = ID ("(" expr ")")* | "(" expr ")";
    rule end = ";" | #[when(|ahead| ahead.starts_line(0))] ();
}

ll1_runtime::ll1_grammar! {
    #[lookahead(*)]
    grammar sizes;

    token ID = r"[a-z]+";

    pub rule size = "size" "(" ty ")" | "size" "(" ID ")";
    pub rule atomic = ("atomic" ("(" ty ")")?) ("(" ID ")")?;
    rule ty = #[when(|ahead| ahead.text(0) == "int")] ID;
}

fn main() {}
