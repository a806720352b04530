#![deny(warnings)]

ll1_runtime::ll1_grammar! {
    grammar unlikely;

    skip " +";
    skip " ";
    pattern IDLE = r"[0-9]";
    token ID = r"[a-z]+";
    #[soft(ID)]
    token PLUS = "+";
    token "spare";

    pub rule test = ID ("not in" | "not" | PLUS) ID;
}

fn main() {}
