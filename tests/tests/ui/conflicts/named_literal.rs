ll1_runtime::ll1_grammar! {
    grammar example;

    token ID = r"[a-z]+";
    token FROM = "from";

    pub rule import = "from" ID | "from" "*";
}

fn main() {}
