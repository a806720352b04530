#![forbid(dead_code, unreachable_code, unused_mut, unused_variables, non_snake_case)]

ll1_runtime::ll1_grammar! {
    grammar lints;

    token NUM = r"[0-9]+";

    pub rule unreachable -> usize = digits:NUM { return Err(digits.into()); 1 };
    pub rule needless_mut -> usize = NUM { let mut one = 1; one };
    pub rule shadowed -> usize = digits:NUM { let digits = "1"; digits.len() };
    pub rule loud -> usize = DIGITS:NUM { DIGITS.len() };
    pub rule guarded = #[when(|ahead| true)] NUM | NUM "!";
    #[recover({ let mut zero = 0; zero })]
    pub rule recovering -> usize = NUM { 1 } | "-" { 2 };
}

fn main() {}
