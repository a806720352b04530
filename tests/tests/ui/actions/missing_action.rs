ll1_runtime::ll1_grammar! {
    grammar missing;

    token NUM = r"[0-9]+";

    pub rule several -> u8 = "x" { 1 } | "(" several ")";
    pub rule nothing -> Option<u8> = NUM { None } | ();
    pub rule grouped -> u8 = (NUM "," | "," NUM);
    #[recover(0)]
    pub rule operator -> u8 = precedence {
        left = operator "+" operator;
        atom = NUM { 1 };
    };
}

fn main() {}
