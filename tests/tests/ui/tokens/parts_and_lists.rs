ll1_runtime::ll1_grammar! {
    grammar parts;

    pattern DIGITS = r"[0-9]+";
    pattern DIGITS = r"\d+";
    pattern NESTED = r"\((?&NESTED)*\)";
    pattern BROKEN = r"[a-z";
    pattern PLAIN = "abc";
    token TYPO = r"-(?&DIGIT)";
    token OF_TOKEN = r"\+(?&TYPO)";
    token OF_BROKEN = r"@(?&BROKEN)";
    token NAMELESS = r"(?&)";

    pub rule start = TYPO OF_TOKEN OF_BROKEN NAMELESS DIGITS;
}

ll1_runtime::ll1_grammar! {
    grammar lists;

    token "a", r"[0-9]+";
    token "b" "c";
    token NAMED = "d", "e";
    #[nested]
    token "f", "g";

    pub rule start = "f" "g";
}

fn main() {}
