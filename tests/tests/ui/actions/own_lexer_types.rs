pub enum Tok {
    Plus,
    Name(String),
    Number(f64),
}

pub fn lex(_: &str) -> Vec<(Result<Tok, ()>, std::ops::Range<usize>)> {
    Vec::new()
}

ll1_runtime::ll1_grammar! {
    grammar patterns;

    lexer Tok = |src| lex(src);

    token "+" as Tok::Pluss;
    token "-" as '-';
    token NAME = Tok::Name;
    token NUMBER -> f64 = Tok::Number(n, m) { n };

    pub rule sum -> f64 = NAME "+" "-" n:NUMBER { n };
}

ll1_runtime::ll1_grammar! {
    grammar value;

    lexer Tok = |src| lex(src);

    token NUMBER -> u32 = Tok::Number(n) { n };

    pub rule number -> u32 = n:NUMBER { n };
}

ll1_runtime::ll1_grammar! {
    grammar no_spans;

    lexer Tok = |src| lex(src).into_iter().map(|(token, _)| token);

    token "+" as Tok::Plus;

    pub rule plus = "+";
}

fn main() {}
