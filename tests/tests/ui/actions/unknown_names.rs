ll1_runtime::ll1_grammar! {
    grammar names;

    token NUM = r"[0-9]+";

    pub rule misspelt -> usize = digits:NUM { digit.len() };
    pub rule outer_binding -> usize = first:NUM n:("," { first.len() }) { n };
    pub rule unknown_type -> Number = NUM { todo!() };
}

fn main() {}
