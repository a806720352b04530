ll1_runtime::ll1_grammar! {
    #[allow(unused)]
    grammar modes;

    #[push(text)]
    token OPEN = "'";
    mode text {
        #[pop]
        token CLOSE = "'";
        skip r"\A#";
        rule inside = CLOSE;
    }
    mode text {
        token OTHER = "o";
    }
    mode main {
        token MAIN = "m";
    }
    mode empty {}

    pub rule string = "'" CLOSE;
}

fn main() {}
