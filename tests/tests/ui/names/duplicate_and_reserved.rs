ll1_runtime::ll1_grammar! {
    grammar twice;

    token ID = r"[a-z]+";
    token ID = r"[A-Z]+";
    token number = r"[0-9]+";

    pub rule item = ID;
    pub rule item = ID ID;
    pub rule number = "#";
}

ll1_runtime::ll1_grammar! {
    grammar reserved;

    token Literal = "l";
    skip Trivia = " ";

    pub rule Error = "e";
    pub rule precedence = "p";
    pub rule self = "s";
}

fn main() {}
