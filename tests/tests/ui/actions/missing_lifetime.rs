ll1_runtime::ll1_grammar! {
    grammar words;

    token WORD = r"[a-z]+";

    pub rule count -> usize = words:word* { words.len() };
    rule word -> &str = WORD;
}

fn main() {}
