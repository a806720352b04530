ll1_runtime::ll1_grammar! {
    grammar example;

    token ID = r"[a-z]+";

    pub rule init = sum | "{" list ","? "}";
    rule list = init | list "," init;
    rule sum = ID | sum "+" ID;
}

ll1_runtime::ll1_grammar! {
    grammar without_sums;

    token ID = r"[a-z]+";

    pub rule init = ID | "{" list ","? "}";
    rule list = init | list "," init;
}

fn main() {}
