ll1_runtime::ll1_grammar! {
    grammar example;

    token NUM = r"[0-9]+";

    pub rule signed = precedence { prefix = "-"? signed; atom = NUM; };
    pub rule list = () list "," NUM | NUM;
}

fn main() {}
