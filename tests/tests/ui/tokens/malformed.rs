fn scanner(_: &str, _: &str) -> Option<usize> {
    None
}

ll1_runtime::ll1_grammar! {
    #[allow(unused)]
    grammar tokens;

    token EMPTY = "";
    token PATTERN_OPENER = r"<+" .. ">";
    token NO_CLOSER = "{" ..;
    #[nested]
    token NOT_DELIMITED = "n";
    #[nested]
    token SAME_ENDS = "'" .. "'";
    #[scan(scanner)]
    token TWO_ENDS = "[" .. "]";
    token ID = r"[a-z]+";
    #[soft(ID)]
    token SOFT_PATTERN = r"[0-9]+";
    token BANG = "!";
    #[soft(BANG)]
    token SOFT_ON_LITERAL = "as";

    pub rule start = ID;
}

fn main() {}
