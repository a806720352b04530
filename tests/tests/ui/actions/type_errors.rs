ll1_runtime::ll1_grammar! {
    grammar types;

    token NUM = r"[0-9]+";

    pub rule wrong_result -> u8 = digits:NUM { digits };
    pub rule wrong_method -> usize = digits:NUM { digits.size() };
    pub rule passed_on -> u8 = NUM;
    pub rule one_of_two -> u8 = "a" { 1 } | "b" { "two" };
    pub rule in_group -> u8 = n:("a" { 1 } | "b" { "two" }) { n };
    pub rule not_an_error -> u8 = NUM { Err(5)? };
    pub rule option -> char = digits:NUM { digits.chars().next()? };
}

fn main() {}
