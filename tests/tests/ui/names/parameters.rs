use ll1_runtime::ll1_grammar;

ll1_grammar! {
    grammar counts;
    token N = r"[0-9]";
    rule list<X> = X ** ",";
    rule pair<A, B> = A B;
    rule plain = N;
    pub rule none = list;
    pub rule few = pair<N>;
    pub rule many = list<N, N>;
    pub rule of_plain = plain<N>;
    pub rule of_token = N<N>;
    rule higher<F> = F<N>;
    rule typo<Item> = Itme;
    pub rule open<X> = X;
}

ll1_grammar! {
    grammar forms;
    token N = r"[0-9]";
    rule list<X> = X ** ",";
    rule twice<X, X> = X;
    rule bound<T: Clone> = T;
    rule lifetime<'a> = N;
    rule empty = list<>;
    rule suffix = list<N?>;
    rule unclosed = list<N;
}

ll1_grammar! {
    grammar endless;
    rule nest<X> = X | "(" nest<(X X)> ")";
    rule ping<X> = X | "<" pong<list<X>>;
    rule pong<Y> = ">" ping<Y>;
    rule list<X> = "[" X* "]";
    pub rule start = nest<"a"> ping<"b">;
}

ll1_grammar! {
    grammar arguments;
    token N = r"[0-9]";
    rule list<X> -> Vec<X> = X*;
    rule until<End> = (~End)* End;
    pub rule untyped = list<(n:N { n.len() })>;
    pub rule no_token = until<untyped>;
}

ll1_grammar! {
    grammar nothing;
    rule tagged<X> = "<" X;
    pub rule never = tagged<!>;
    pub rule switched_off = #[cfg(any())] "a";
}

fn main() {}
