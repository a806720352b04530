ll1_runtime::ll1_grammar! {
    grammar example;

    token ID = r"[a-z]+";

    pub rule stmt = "if" ID "then" stmt ("else" stmt | ()) | "pass";
    pub rule count -> u32 = "if" a:count b:("else" n:count { n } | { 0 }) { a + b } | "pass" { 1 };
}

fn main() {}
