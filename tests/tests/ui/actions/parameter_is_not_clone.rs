pub struct Settings(u8);

ll1_runtime::ll1_grammar! {
    grammar example(settings: Settings);

    pub rule list -> Vec<u8> = item*;
    rule item -> u8 = "x" { settings.0 };
}

fn main() {}
