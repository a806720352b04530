ll1_runtime::ll1_grammar! {
    grammar example;

    token ID = r"[a-z]+";
    token NUM = r"[0-9]+";

    pub rule sum = sum "+" NUM | NUM;

    // No number of tokens settles this one, whatever becomes of `sum`.
    pub rule item = value | pattern;
    rule value = "(" value ")" | NUM;
    rule pattern = "(" pattern ")" | ID;

    // This one is tried with `sum` already mended.
    pub rule argument = single | sums;
    #[backtrack]
    rule single = "[" ID "]";
    #[backtrack]
    rule sums = "[" sum "]";
}

ll1_runtime::ll1_grammar! {
    grammar hidden;

    token NUM = r"[0-9]+";

    // No attribute mends this, so nothing can be tried for `argument`.
    rule sum = "-"? sum "+" NUM | NUM;
    pub rule argument = ("[" NUM)? "[" sum "]";
}

fn main() {}
