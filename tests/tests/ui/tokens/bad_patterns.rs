ll1_runtime::ll1_grammar! {
    #[allow(unused)]
    grammar patterns;

    token CLASS = r"[a-z";
    token GROUP = r"(";
    token PLUS = r"+";
    token BRACE = r"a{";
    token RANGE = r"[z-a]";
    token ESCAPE = r"\q";
    token PROPERTY = r"\p{Klingon}";
    token AHEAD = r"a(?=b)c";
    token BEHIND = r"(?<=a)b";
    token ALWAYS = r"a(?=b*)";
    token BACK = r"(a)\1";
    token BOUNDARY = r"if\b";
    token CARET = r"^a";
    token DOLLAR = r"a$";
    token LAZY = r"/\*(?s:.)*?\*/";
    token LAZY_STRING = r#""(\\.|.)*?""#;
    token EMPTY = r"[0-9]*";
    token NOTHING = r"[a&&b]";
    token BYTE = r"(?-u)\xFF";

    pub rule start = "!";
}

ll1_runtime::ll1_grammar! {
    #[bytes]
    grammar bytes;

    token LETTER = r"\p{L}";

    pub rule start = LETTER;
}

ll1_runtime::ll1_grammar! {
    grammar huge;

    token TAIL = r"[ab]*a[ab]{20}";

    pub rule start = TAIL;
}

fn main() {}
