//! Five tokens that have a large class of Unicode, which is counted in one of them.

ll1_runtime::ll1_grammar! {
    grammar posts;

    skip r"[ \t\n]+";
    token WORD = r"\w+";
    token MENTION = r"@\w{1,32}";
    token TAG = r"#\w+(/\w+)*";
    token ADDRESS = r"\w+@\w+(\.\w+)+";
    token EMOJI = r":\w+:";

    pub rule post -> usize = parts:(WORD | MENTION | TAG | ADDRESS | EMOJI)* { parts.len() };
}

fn main() {
    for text in std::env::args().skip(1) {
        println!("{:?}", posts::parse_post(&text));
    }
}
