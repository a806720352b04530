#![deny(warnings)]

ll1_runtime::ll1_grammar! {
    grammar leftovers;

    token ID = r"[a-z]+";
    token NUM = r"[0-9]+";
    #[allow(unused)]
    token EXCUSED = "?";
    mode text {
        token TEXT = r".+";
    }

    pub rule start = ID TEXT;
    rule forgotten = "!";
    #[allow(unused)]
    rule excused = "!";
}

ll1_runtime::ll1_grammar! {
    grammar no_entry;

    rule start = "x";
}

fn main() {}
