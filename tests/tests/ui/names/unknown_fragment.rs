use ll1_runtime::ll1_grammar;

ll1_grammar! { fragment numbers; rule number = "1"; }

ll1_grammar! {
    grammar misspelt;
    include numbers;
    include numbrs;
    pub rule start = number;
}

fn main() {}
