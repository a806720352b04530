ll1_runtime::ll1_grammar! {
    grammar example;

    token ID = r"[a-z]+";

    pub rule block = block stmt | stmt;
    rule stmt = ID "=" sum ";" | ID ":" | "if" sum stmt ("else" stmt)?;
    rule sum = sum "+" product | product;
    rule product = product "*" call | call;
    rule call = ID | ID "(" arguments ")";
    rule arguments = argument | arguments "," argument;
    rule argument = sum | ID "=" sum;
}

fn main() {}
