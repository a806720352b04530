ll1_runtime::ll1_grammar! {
    grammar example;

    token ID = r"[a-z]+";

    pub rule command = "drop" (ID ".")? ID ";" | "show" (ID "." ID ".")? ID "." ID ";";
    pub rule lists = "(" ID ("," ID)* ","? ")" "[" ID ++ ";" ";"? "]";
}

fn main() {}
