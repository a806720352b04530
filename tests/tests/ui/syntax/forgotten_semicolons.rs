ll1_runtime::ll1_grammar! {
    grammar forgetful

    token ID = r"[a-z]+"

    pub rule list = "[" item* "]"
    rule item -> usize = name:ID { name.len() }

    /// The comment belongs to the next rule.
    pub rule sum = precedence {
        left = sum "+" sum
        atom = ID;
    }
}

fn main() {}
