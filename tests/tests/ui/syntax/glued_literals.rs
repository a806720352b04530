ll1_runtime::ll1_grammar! {
    grammar glued;

    pub rule sum = "("sum ")" | "1";
    pub rule b = b"x";
    pub rule c = c"x";
}

fn main() {}
