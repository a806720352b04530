#![deny(warnings)]

ll1_runtime::ll1_grammar! {
    grammar slips;

    token NUM = r"[0-9]+";

    pub rule sums -> Vec<u32> = sum ** ",";
    rule sum -> u32 = a:number "+" b:number at:@ { a + a };
    #[recover(0)]
    rule number -> u32 = sign:"-"? n:NUM { n.parse()? } | _tilde:"~" n:NUM { format!("{n}0").parse()? };
    #[allow(unused)]
    pub rule excused -> u32 = n:NUM { 0 };
}

fn main() {}
