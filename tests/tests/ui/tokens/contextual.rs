ll1_runtime::ll1_grammar! {
    grammar run_over;

    skip r"\s+";
    #[contextual]
    token NEWLINE = r"\r?\n";
    #[contextual]
    skip r"#.*";

    pub rule line = "a" NEWLINE;
}

ll1_runtime::ll1_grammar! {
    #[contextual]
    grammar always_together;

    token KEY = r"[a-z0-9]+";
    token NUMBER = r"[0-9]+";

    pub rule pair = KEY "=" (KEY | NUMBER);
}

ll1_runtime::ll1_grammar! {
    grammar could_be_parted;

    token KEY = r"[a-z0-9]+";
    token NUMBER = r"[0-9]+";

    pub rule pair = KEY "=" NUMBER;
}

ll1_runtime::ll1_grammar! {
    grammar cut_differently;

    token NAME = r"[a-z]+";
    #[contextual]
    token ">>";

    #[lookahead(4)]
    pub rule statement = NAME "<" NAME ">" ">" ";" | NAME "<" NAME ">>" NAME;
}

fn main() {}
