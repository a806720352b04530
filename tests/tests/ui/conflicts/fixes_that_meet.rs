ll1_runtime::ll1_grammar! {
    grammar example;

    pub rule doc = (def | body)+;
    rule def = a | b;
    rule a = "s"? "type" body | "s"? "type";
    rule b = "s"? "scalar";
    rule body = "{" "}";
}

fn main() {}
