#![deny(warnings)]

ll1_runtime::ll1_grammar! {
    // On the whole grammar an attribute is never reported.
    #[left_factor]
    #[left_recursive]
    grammar quiet;

    pub rule start = "a";
}

ll1_runtime::ll1_grammar! {
    grammar needless;

    #[left_factor]
    pub rule factored = "a" | "b";
    #[left_recursive]
    pub rule recursive = "a" recursive | "b";
    #[greedy]
    pub rule greedy = "a" | ();
    pub rule greedy_item = #[greedy] "a"* "b";
    #[lookahead(2)]
    pub rule looking = "a" | "b";
    #[backtrack]
    pub rule backtracking = "a" | "b";
}

ll1_runtime::ll1_grammar! {
    grammar needless_on_tokens;

    #[ignore_case]
    token PLUS = "+";

    pub rule start = PLUS;
}

fn main() {}
