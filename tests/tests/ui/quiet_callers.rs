// Each grammar has one mistake, and the code that uses it must add no error of its own.

ll1_runtime::ll1_grammar! {
    grammar conflict<'a>(names: &mut Vec<&'a str>);

    token ID = r"[a-z]+";

    pub rule item -> u8 = ID "=" { 1 } | ID "!" { 2 };
}

ll1_runtime::ll1_grammar! {
    grammar syntax_error;

    token ID = r"[a-z]+";

    pub rule broken -> Vec<&'src str> = "[" ID ** ;
    pub rule sound -> usize = names:broken { names.len() };
}

ll1_runtime::ll1_grammar! {
    #[bytes]
    grammar bad_pattern;

    token ID = r"[a-z";

    pub rule name -> &'src [u8] = ID;
}

ll1_runtime::ll1_grammar! {
    grammar half_typed_action;

    pub rule pair -> (u8, u8) = "x" { (1, match) };
}

fn main() {
    let _: Result<u8, ll1_runtime::Error> = conflict::parse_item("", &mut Vec::new());
    let _: Option<u8> = conflict::recover_item("", &mut Vec::new()).value;
    let _ = conflict::tree_item("", &mut Vec::new()).root().kind() == conflict::NodeKind::item;
    let _ = (conflict::TokenKind::ID, conflict::GRAMMAR.first("item"));

    let _: Vec<&str> = syntax_error::parse_broken("").unwrap();
    let _: usize = syntax_error::parse_sound("").unwrap();

    let _: &[u8] = bad_pattern::parse_name(b"").unwrap();
    let _ = bad_pattern::TokenKind::ID;

    let _: (u8, u8) = half_typed_action::parse_pair("").unwrap();
}
