ll1_runtime::ll1_grammar! {
    #[views]
    grammar clashes;

    token NAME = r"[a-z]+";

    pub rule file = node:if_else cast:NAME (#[node(IfElse)] "?")? _1 self_;
    rule if_else = "if";
    rule _1 = "1";
    rule self_ = "2";
}

macro_rules! crowded {
    ($($name:ident)*) => {
        ll1_runtime::ll1_grammar! {
            #[views]
            grammar crowded;

            pub rule row = first:($($name:"a")*) second:($($name:"b")*) third:($($name:"c")*);
        }
    };
}

crowded!(a b c d e f g h i j k l m n o p q r s t u v w x y z a1 b1 c1 d1 e1 f1 g1 h1 i1 j1 k1 l1 m1 n1 o1 p1 q1);

fn main() {
    let tree = clashes::tree_file("if a 1 2");
    clashes::view::File::cast(tree.root()).unwrap().node();
}
