use ll1_runtime::ll1_grammar;

mod part {
    include!("fragments.in");
}

ll1_grammar! {
    grammar clashing;
    include part::words;
    pub rule start = name | WORD "!";
}

ll1_grammar! {
    grammar twice;
    include part::words;
    token WORD = "word";
    pub rule start = name;
}

ll1_grammar! { fragment hen; include egg; }
ll1_grammar! { fragment egg; include hen; }
ll1_grammar! { grammar cycle; include hen; pub rule start = "x"; }

ll1_grammar! { fragment needy; rule call = argument; }
ll1_grammar! { grammar lacking; include needy; pub rule start = call; }

ll1_grammar! {
    grammar left_out;
    #[cfg(any())]
    token SECRET = "s";
    pub rule start = SECRET;
}

ll1_grammar! {
    #[left_factor]
    fragment malformed(env: u8);
    include "other.ll1";
    rule broken = [ "x" ];
    rule with_macro = "x" { macro_rules! one { ($x:expr) => { 1 } } };
}

fn main() {}
