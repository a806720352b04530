ll1_runtime::ll1_grammar! {
    grammar example;

    token ID = r"[a-z]+";

    pub rule frame = expr "preceding" | expr "following";
    pub rule bound = (expr "to")? expr;
    rule expr = ID ("+" ID)*?;
}

fn main() {}
