ll1_runtime::ll1_grammar! {
    grammar unknown;
    token N = r"[0-9]+";

    pub rule uses = e::summ "," list::sum "," N::sum "," plain::sum "," missing::sum;
    rule list = N+;
    rule plain = precedence { atom = N; };
    rule e = precedence {
        left sum = e "+" e::factor;
        left product = e "*" e;
        atom = N;
    };
}

ll1_runtime::ll1_grammar! {
    grammar malformed;
    token N = r"[0-9]+";

    pub rule unfinished = twice::;
    pub rule quiet = twice::sum "+" unfinished::sum;
    pub rule twice = precedence {
        left sum = twice "+" twice;
        left sum = twice "-" twice;
        atom = N;
    };
    pub rule e = precedence {
        left = e::sum "<" e::sum
        left sum = e "+" e;
        atom = N;
    };
}

ll1_runtime::ll1_grammar! {
    grammar clashing;
    token N = r"[0-9]+";

    pub rule range = e::sum "and" e::sum "+" "!";
    rule e = precedence {
        left = e "and" e;
        left sum = e "+" e;
        atom = N;
    };
}

fn main() {}
