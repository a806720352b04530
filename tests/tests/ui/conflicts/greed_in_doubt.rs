ll1_runtime::ll1_grammar! {
    grammar example;

    token ID = r"[a-z]+";

    pub rule words = (ID ID)* ID*;
    pub rule shout = phrase "!"*;
    rule phrase = ID* (ID "!")?;
}

fn main() {}
