use ll1_runtime::ll1_grammar;

ll1_grammar! {
    grammar misplaced;
    #[prefix]
    rule private = "a";
    #[stream]
    rule list<X> = X;
    #[stream(64)]
    pub rule bare = private list<"b">;
    #[stream(max = 0)]
    pub rule zero = "c";
}

ll1_grammar! {
    grammar guarded;
    #[stream]
    pub rule item = "a" (#[when(|_| true)] "b")?;
}

ll1_grammar! {
    grammar scanned;
    #[scan(|_, _| Some(1))]
    token ANY = "\\";
    #[stream]
    pub rule item = ANY;
}

ll1_grammar! {
    grammar lexed;
    lexer u8 = |_| [(Ok::<u8, ()>(0), 0..0)];
    token ZERO = 0;
    #[stream]
    pub rule item = ZERO;
}

ll1_grammar! {
    grammar overlapping;
    #[nested]
    token COMMENT = "<-+" .. "-";
    #[stream]
    pub rule item = COMMENT;
}

fn main() {
    let _ = guarded::stream_item(std::io::empty()).next();
}
