ll1_runtime::ll1_grammar! {
    grammar habits;

    token ID = r"[a-z]+";

    pub rule bnf ::= ID;
    pub rule peg <- ID;
    pub rule yacc : ID;
    pub rule slash = "a" / "b";
    pub rule brackets = "a" [ID];
    pub rule braces = "a" { "," ID } "b";
    pub rule character = 'x';
    pub rule arrow -> u8 = ID => 1;
    pub rule colon_type: u8 = ID { 1 };
    pub rule commas = ID, ID;
    pub rule tilde = ID ~ tilde;
    pub rule angles = <name:ID>;
    pub rule predicate = !"a" ID;
    pub rule slice = $(ID);
    pub rule percent = ID % ",";
    pub rule parentheses() = ID;
    pub rule pattern = r"[0-9]+";
    pub rule end = ID EOF;
    no_keyword = ID;
}

fn main() {}
