#![deny(warnings)]

ll1_runtime::ll1_grammar! {
    #[lookahead(*)]
    grammar example;

    token ID = r"[a-z]+";

    pub rule stmt = "if" ID stmt ("else" stmt)? | "pass";
}

ll1_runtime::ll1_grammar! {
    #[lookahead(*)]
    grammar alike;

    token ID = r"[a-z]+";

    pub rule item = value | pattern;
    rule value = "(" value ")" | ID;
    rule pattern = "(" pattern ")" | ID | "_";
}

ll1_runtime::ll1_grammar! {
    #[lookahead(*)]
    grammar quiet;

    token ID = r"[a-z]+";
    #[soft(ID)]
    token "async";

    pub rule meant = "if" ID meant #[greedy] ("else" meant)? | "pass";
    #[greedy]
    pub rule all_meant = ID* ID* | ID*;
    // Levels say who takes an operator, and a keyword beats a name.
    pub rule tag = "<" expr ">" ">"* "!";
    rule expr = precedence { nonassoc = expr "==" expr; left = expr ">" expr; left = expr "+" expr; atom = ID; };
    pub rule function = "async" ID* | ID ID* "!"?;
}

fn main() {}
