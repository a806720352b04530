ll1_runtime::ll1_grammar! {
    #[max_depth(0)]
    #[backtrack]
    grammar attributes;

    #[label]
    token ID = r"[a-z]+";
    #[label("")]
    token NUM = r"[0-9]+";

    #[left_facter]
    pub rule misspelt = ID;
    #[derive(Debug)]
    pub rule unknown = ID;
    #[lookahead(5)]
    pub rule too_far = ID;
    #[inline(always)]
    pub rule argument = ID;
    #[label("one")]
    #[label("two")]
    pub rule twice = ID;
    #[trailing]
    pub rule wrong_place = ID ** ",";
    pub rule not_a_list = #[trailing] ID*;
    pub rule not_a_loop = #[greedy] NUM;
    pub rule guard_on_item = ID #[when(|_| true)] ID;
    pub rule after_item = ID* #[greedy];
}

fn main() {}
