#![deny(deprecated)]

use ll1_runtime::ll1_grammar;

ll1_grammar! {
    grammar idle;
    rule unused<X> = X helper;
    rule helper = "h";
    rule first<A, B> = A;
    #[greedy]
    rule boxed<X> = "(" X ")";
    rule only_passed = "p";
    pub rule start = first<boxed<"a">, only_passed> boxed<"b">;
}

fn main() {}
