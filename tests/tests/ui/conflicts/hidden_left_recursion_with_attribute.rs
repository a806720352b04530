ll1_runtime::ll1_grammar! {
    grammar example;

    token ID = r"[a-z]+";

    #[left_recursive]
    pub rule place = "*"? place "." ID | ID;
}

fn main() {}
