ll1_runtime::ll1_grammar! {
    grammar levels;

    pub rule shapes = precedence {
        left = shapes "+";
        right = "^" shapes;
        nonassoc = shapes;
        prefix = shapes "!";
        postfix = "-" shapes;
        atom = "1";
    };

    pub rule unknown_level = precedence {
        lefft = unknown_level "+" unknown_level;
        atom = "1";
    };

    pub rule no_atom = precedence {
        left = no_atom "+" no_atom;
    };

    pub rule no_levels = precedence {};

    pub rule not_alone = "=" precedence { atom = "1"; };

    #[backtrack]
    pub rule backtracking = precedence {
        left = backtracking "+" backtracking;
        atom = "1";
    };
}

ll1_runtime::ll1_grammar! {
    grammar recursive_atom;

    pub rule expr = precedence {
        left = expr "+" expr;
        atom = expr "!" | "1";
    };
}

ll1_runtime::ll1_grammar! {
    grammar empty_operator;

    pub rule expr = precedence {
        postfix = expr "!"?;
        atom = "1";
    };
}

fn main() {}
