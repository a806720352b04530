ll1_runtime::ll1_grammar! {
    grammar example;

    token ID = r"[a-z]+";

    pub rule test = "not" test | test "or" test | test "is" "null" | test "is" "not" "null" | ID;
    pub rule range -> Option<Vec<&'src str>>
        = range "and" range { None }
        | range "between" range "and" range { None }
        | ID { None };
}

fn main() {}
