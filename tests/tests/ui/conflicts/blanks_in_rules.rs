ll1_runtime::ll1_grammar! {
    grammar example;

    pub rule pair = key " "* "=" " "* "a";
    rule key = "a" (" "* "." " "* "a")*;
}

fn main() {}
