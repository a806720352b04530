fn scanner(_: &str) -> usize {
    0
}

ll1_runtime::ll1_grammar! {
    grammar attributes;

    #[scan(scanner)]
    token RAW = "<";

    #[recover("zero")]
    pub rule recovering -> u8 = RAW { 1 };
    pub rule guarded = #[when(|ahead| ahead.text(0))] RAW | RAW "!";
}

fn main() {}
