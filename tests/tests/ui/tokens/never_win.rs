ll1_runtime::ll1_grammar! {
    grammar later_pattern;

    token WORD = r"\w+";
    token NUMBER = r"[0-9]+";

    pub rule item = WORD | NUMBER;
}

ll1_runtime::ll1_grammar! {
    grammar skipped;

    skip r"\s+";
    token NEWLINE = r"\n";

    pub rule line = NEWLINE;
}

ll1_runtime::ll1_grammar! {
    grammar beaten_by_literals;

    token SIGN = r"[+-]";

    pub rule item = "+" "-" SIGN;
}

ll1_runtime::ll1_grammar! {
    grammar same_text;

    token PLUS = "+";
    token ADD = "+";

    pub rule item = PLUS ADD;
}

fn main() {}
