use ll1_runtime::ll1_grammar;

ll1_grammar! {
    grammar uses;
    token N = r"[0-9]";
    rule list<X> = X ++ ",";
    rule either<A, B> = A | B;
    rule wrapped<X> = "(" either<X, "x"> ")";

    pub rule harmless = list<N> ";" either<N, "x">;
    pub rule followed = list<N> "," "end";
    pub rule alike = wrapped<("x" "y")>;
}

ll1_grammar! {
    grammar shared;
    rule branch<Body> = "if" branch<Body> ("else" branch<Body>)? | Body;
    pub rule start = branch<"a"> ";" branch<"b">;
}

ll1_grammar! {
    grammar streamed;
    token N = r"[0-9]";
    #[stream]
    pub rule sum = "-"? N ("-" N)*;
    #[stream]
    pub rule maybe = "x"?;
}

fn main() {}
