ll1_runtime::ll1_grammar! {
    grammar example;

    pub rule command
        = "a" sign "-"
        | "b" sign "-"
        | "c" sign "-"
        | "d" sign "-"
        | "e" sign "-"
        | "f" sign "-"
        | "g" sign "-"
        | "h" sign "-"
        | "i" sign "-"
        | "j" sign "-"
        | "k" sign "-"
        | "l" sign "-"
        | "m" sign "-"
        | "n" sign "-"
        | "o" sign "-"
        | "p" sign "-"
        | "q" sign "-"
        | "r" sign "-"
        | "s" sign "-"
        | "t" sign "-";
    rule sign = "-" | ();
}

fn main() {}
