pub enum Tok<'src> {
    Plus,
    Minus,
    Match,
    Name(&'src str),
    Number(f64),
}

pub fn lex(_: &str) -> Vec<(Result<Tok<'_>, ()>, std::ops::Range<usize>)> {
    Vec::new()
}

ll1_runtime::ll1_grammar! {
    #[allow(unused)]
    #[ignore_case]
    grammar generated_only;

    lexer Tok<'src> = |src| lex(src);

    pattern DIGITS = r"[0-9]+";
    token NEWLINE = newline;
    #[contextual]
    token NAME = Tok::Name(_);
    #[push(text)]
    token "+" as Tok::Plus;
    mode text {
        #[pop]
        token "-" as Tok::Minus;
    }

    pub rule all = NAME "+" "-";
}

ll1_runtime::ll1_grammar! {
    #[allow(unused)]
    grammar malformed;

    lexer Tok<'src> = |src| lex(src);

    token WORD = r"[a-z]+";
    token "+";
    token NO_VALUE -> f64 = Tok::Number(n);
    token NO_TYPE = Tok::Number(n) { n };
    token GUARDED = Tok::Number(n) if n > 0.0;
    skip COMMENT -> f64 = Tok::Number(n) { n };

    pub rule all = WORD "+" "*";
}

ll1_runtime::ll1_grammar! {
    #[allow(unused)]
    grammar rivals;

    lexer Tok<'src> = |src| lex(src);

    token "+" as Tok::Plus, "+" as Tok::Minus;
    token NAME -> String = Tok::Name(name) { name.into() };
    token AGAIN = Tok::Name(name);
    #[soft(NAME)]
    token "match" as Tok::Match;

    pub rule all = "+" NAME;
}

ll1_runtime::ll1_grammar! {
    grammar no_lexer;

    token PLUS = "+" as Tok::Plus;
    token NAME = Tok::Name(_);

    pub rule all = PLUS NAME;
}

ll1_runtime::ll1_grammar! {
    grammar no_closure;

    lexer Tok<'src>;
    token PLUS = Tok::Plus;

    pub rule all = PLUS;
}

fn main() {}
