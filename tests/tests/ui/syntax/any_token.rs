ll1_runtime::ll1_grammar! {
    grammar malformed;
    skip BLANK = " ";
    token ID = r"[a-z]+";

    pub rule of_a_rule = ~twice;
    pub rule twice = ~~ID;
    pub rule of_a_sequence = ~(ID | "a" "b") ~(ID?) ~(x:ID) ~(ID { 1 }) ~(~ID);
    pub rule of_unknown = ~IDD* ID ~BLANK;
    pub rule of_nothing = ID ~;
}

ll1_runtime::ll1_grammar! {
    grammar characters;

    pub rule string = "'" ~"'"* "'";
}

ll1_runtime::ll1_grammar! {
    #[contextual]
    grammar contextual;
    token ID = r"[a-z]+";

    pub rule line = ID ~";"* ";";
}

ll1_runtime::ll1_grammar! {
    grammar clashing;
    token ID = r"[a-z]+";

    pub rule statement = ID "=" | ~(";" | "=") ";";
}

fn main() {}
