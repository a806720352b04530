ll1_runtime::ll1_grammar! {
    grammar example;

    pub rule half_typed -> usize = text:"x" { text. };
    pub rule no_operand -> usize = "y" { 1 + };
}

fn main() {}
