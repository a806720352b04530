ll1_runtime::ll1_grammar! {
    grammar items;

    token ID = r"[a-z]+";

    pub rule no_body = ;
    pub rule last_bar = ID | ;
    pub rule double_bar = ID | | "!";
    pub rule two_suffixes = ID+?;
    pub rule no_separator = ID **;
    pub rule nameless_span = ID @;
    pub rule nothing_bound = name:;
    pub rule bound_twice = name:ID name:ID;
    pub rule keyword_binding = type:ID;
    pub rule mutable = mut names:ID*;
    pub rule after_action = ID { } ID;
    pub rule no_type -> = ID;
    pub rule empty_literal = "";
}

fn main() {}
