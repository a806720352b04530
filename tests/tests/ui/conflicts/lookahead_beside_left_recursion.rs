ll1_runtime::ll1_grammar! {
    grammar example;

    token ID = r"[a-z]+";
    token NUM = r"[0-9]+";

    pub rule sum = sum "+" NUM | NUM;

    // No number of tokens settles this one, whatever becomes of `sum`.
    pub rule item = value | pattern;
    rule value = "(" value ")" | NUM;
    rule pattern = "(" pattern ")" | ID;

    // Nobody can tell yet whether some number settles this one.
    pub rule argument = single | sums;
    #[backtrack]
    rule single = "[" ID "]";
    #[backtrack]
    rule sums = "[" sum "]";
}

fn main() {}
