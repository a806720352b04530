ll1_runtime::ll1_grammar! {
    #[left_factor]
    grammar example;

    token ID = r"[a-z]+";

    pub rule dim = "[" cond "]" | "[" "*" "]";
    rule cond = mul | mul "?" cond;
    rule mul = unary ("*" unary)*;
    rule unary = ID | "*" unary | #[when(|ahead| ahead.text(1) == "int")] "(" ID ")" unary | "(" cond ")";
}

fn main() {}
