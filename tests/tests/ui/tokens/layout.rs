ll1_runtime::ll1_grammar! {
    grammar incomplete;

    token INDENT = indent;

    pub rule block = INDENT "x";
}

ll1_runtime::ll1_grammar! {
    #[allow(unused)]
    grammar hidden_line_ends;

    token NEWLINE = newline;
    skip r"\s+";
    skip r"[ ~\n]+|#[^\r\n]*";
    skip "\r";

    pub rule line = "x" NEWLINE;
}

ll1_runtime::ll1_grammar! {
    #[allow(unused)]
    grammar misplaced;

    #[contextual]
    token NEWLINE = newline;
    token AGAIN = newline;
    #[joined("(" .. ")")]
    token INDENT = indent;
    skip DEDENT = dedent;
    #[joined("(" .. ")")]
    token NAME = r"[a-z]+";

    pub rule line = "(" NAME ")" NEWLINE;
}

ll1_runtime::ll1_grammar! {
    #[allow(unused)]
    grammar brackets;

    #[joined("[" .. "]", "|" .. "|", "begin" .. "end")]
    token NEWLINE = newline;
    token NAME = r"[a-z]+";
    #[soft(NAME)]
    token "begin", "end";

    pub rule line = "|" "begin" NAME "end" NEWLINE;
}

ll1_runtime::ll1_grammar! {
    #[allow(unused)]
    grammar in_a_mode;

    #[push(text)]
    token OPEN = "<";
    mode text {
        token NEWLINE = newline;
        #[pop]
        token CLOSE = ">";
    }

    pub rule line = OPEN NEWLINE CLOSE;
}

fn main() {}
