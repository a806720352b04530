ll1_runtime::ll1_grammar! {
    grammar typos;

    skip COMMENT = r"#.*";
    skip " ";
    token NUMBER = r"[0-9]+";
    #[soft(NUMBR)]
    token ONE = "1";
    #[push(strng)]
    token QUOTE = "'";
    mode string {
        #[pop]
        token END = "!";
    }

    pub rule list = elemnt* Number nothing_like_it;
    pub rule trivia = COMMENT " ";
    rule element = NUMBER | ONE | QUOTE END;
}

fn main() {}
