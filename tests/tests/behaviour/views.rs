//! `#[views]`: the types, and what their methods give.

use ll1_runtime::{Element, Language, Token, ll1_grammar};

ll1_grammar! {
    #[views]
    #[max_depth(50)]
    grammar tiny;

    skip " ";
    token NAME = r"[a-z]+";
    token NUMBER = r"[0-9]+";

    pub rule program = statements:statement ** ";";
    rule statement = branch | declaration | change | record;
    rule branch = "if" test:expr "then" yes:expr ("else" no:expr)?;
    rule declaration = "var" names:NAME ++ "," "=" values:list<expr>;
    #[left_factor]
    rule change
        = target:NAME "=" value:expr
        | function:NAME "(" argument:expr ")"
        | #[node(jump_label)] r#type:NAME ":";
    rule record = "{" fields:(keys:NAME "=" values:expr) ** (signs:("," | "|")) "}" end:ending;
    #[inline]
    rule ending = ("!" NAME ++ ",")?;
    rule list<X> = "[" items:X ** "," "]";

    pub rule expr = precedence {
        left = #[node(binary)] left:expr sign:("+" | "-") right:expr;
        left = #[node(binary)] left:expr sign:"*" right:expr;
        atom = #[node(number)] digits:NUMBER | #[node(nested)] "(" inner:expr ")";
    };

    #[left_recursive]
    pub rule path -> usize = base:path "." last:NAME { base + 1 } | last:NAME { 1 };
    #[inline]
    pub rule either = branch | record;
}

use tiny::view::{self, Expr, Statement};

fn texts<'tree, 'src: 'tree, L: Language<Text = str>>(
    parts: impl IntoIterator<Item = impl Into<Element<'tree, 'src, L>>>,
) -> Vec<&'src str> {
    let text = |element| match element {
        Element::Node(node) => ll1_runtime::Node::text(node),
        Element::Token(token) => token.text(),
    };
    parts.into_iter().map(Into::into).map(text).collect()
}

fn first<'tree, 'src>(tree: &'tree tiny::Tree<'src>) -> Statement<'tree, 'src> {
    view::Program::cast(tree.root()).unwrap().statements().next().unwrap()
}

fn branch(src: &str) -> [Option<&str>; 3] {
    let tree = tiny::tree_program(src);
    let Statement::Branch(branch) = first(&tree) else { panic!("{tree:?}") };
    [branch.test(), branch.yes(), branch.no()].map(|expr| Some(expr?.node().text()))
}

#[test]
fn a_method_gives_its_own_binding() {
    assert_eq!(branch("if 1 then 2 + 2 else 3"), [Some("1"), Some("2 + 2"), Some("3")]);
    assert_eq!(branch("if 1 then 2"), [Some("1"), Some("2"), None]);
}

#[test]
fn what_was_supplied_is_none_and_shifts_nothing() {
    assert_eq!(branch("if then 2 else 3"), [None, Some("2"), Some("3")]);
    assert_eq!(branch("if 1 then"), [Some("1"), None, None]);
    assert_eq!(branch("if 1 § then 2 else 3"), [Some("1"), Some("2"), Some("3")]);
}

#[test]
fn alternatives_with_nodes_make_an_enum() {
    fn value(expr: Expr<'_, '_>) -> Option<i32> {
        match expr {
            Expr::Number(number) => number.digits()?.text().parse().ok(),
            Expr::Nested(nested) => value(nested.inner()?),
            Expr::Binary(binary) => {
                let (left, right) = (value(binary.left()?)?, value(binary.right()?)?);
                Some(match binary.sign()?.text() {
                    "+" => left + right,
                    "-" => left - right,
                    _ => left * right,
                })
            }
        }
    }
    let tree = tiny::tree_expr("20 - 2 * (3 + 4) - 1");
    assert_eq!(Expr::cast(tree.root()).and_then(value), Some(5));
    assert_eq!((view::Number::cast(tree.root()), Statement::cast(tree.root())), (None, None));
}

#[test]
fn an_enum_of_calls_stands_for_the_callers_node() {
    let tree = tiny::tree_program("{}");
    let (statement, node) = (first(&tree), tree.root().children().next().unwrap());
    assert_eq!((statement.node(), node.kind()), (node, tiny::NodeKind::statement));
    let record = node.children().next().unwrap();
    assert_eq!(statement, Statement::Record(view::Record::cast(record).unwrap()));
    assert_eq!(view::Either::cast(record).map(view::Either::node), Some(record));
}

#[test]
fn a_list_leaves_out_its_separators_and_a_parameter_gives_elements() {
    let tree = tiny::tree_program("var a, b = [1, 2 + 3]");
    let Statement::Declaration(declaration) = first(&tree) else { panic!("{tree:?}") };
    assert_eq!(declaration.names().rev().map(Token::text).collect::<Vec<_>>(), ["b", "a"]);
    assert_eq!(texts(declaration.values().unwrap().items()), ["1", "2 + 3"]);
}

#[test]
fn bindings_reach_into_groups_and_separators() {
    let tree = tiny::tree_program("{a = 1, b = 2 | c = 3} ! x, y");
    let Statement::Record(record) = first(&tree) else { panic!("{tree:?}") };
    assert_eq!(texts(record.fields()).concat(), "a=1b=2c=3");
    assert_eq!(texts(record.keys()), ["a", "b", "c"]);
    assert_eq!(texts(record.values().map(Expr::node)), ["1", "2", "3"]);
    assert_eq!(texts(record.signs()), [",", "|"]);
    assert_eq!(texts(record.end()), ["!", "x", ",", "y"]);
}

#[test]
fn a_shared_prefix_has_the_binding_of_the_alternative_that_was_taken() {
    let tree = tiny::tree_program("a = 1; b(2); c:");
    let found = tree.root().descendants().filter_map(view::Change::cast).map(|change| {
        let label = view::JumpLabel::cast(change.node()).and_then(view::JumpLabel::r#type);
        [change.target(), change.function(), label].map(|token| token.map(Token::text))
    });
    let expected = [[Some("a"), None, None], [None, Some("b"), None], [None, None, Some("c")]];
    assert_eq!(found.collect::<Vec<_>>(), expected);
}

#[test]
fn left_recursion_is_viewed_as_it_is_written() {
    let tree = tiny::tree_path("a.b.c");
    let paths = std::iter::successors(view::Path::cast(tree.root()), |path| path.base());
    assert_eq!(texts(paths.flat_map(view::Path::last)), ["c", "b", "a"]);
    assert_eq!(tiny::parse_path("a.b.c"), Ok(3));
}

#[test]
fn a_parse_that_gives_up_binds_nothing_at_the_root() {
    let src = format!("{{}}; a = {}", "(".repeat(100));
    let tree = tiny::tree_program(&src);
    assert_eq!(tree.errors()[0].kind(), ll1_runtime::ErrorKind::TooDeep);
    assert_eq!(view::Program::cast(tree.root()).unwrap().statements().count(), 0);
}

#[test]
fn children_that_are_far_from_their_parent_keep_their_labels() {
    let src = format!("if {}1 then 2", "1 + ".repeat(5000));
    assert_eq!(branch(&src).map(|text| text.map(str::len)), [Some(20_001), Some(1), None]);
}

ll1_grammar! {
    #[views]
    grammar borrowing;

    pub rule statement = jump | call | again;
    rule jump = "goto" | #[node(call)] "tail";
    rule call = "call";
    rule again = "redo" | #[node(call)] "retry";

    #[inline]
    pub rule any = jump | call;
    #[inline]
    pub rule bit = #[node(zero)] "0" | #[node(one)] "1";
}

#[test]
fn the_variant_is_the_rule_that_was_called_whatever_node_that_has_made() {
    use borrowing::view::Statement;
    let called = |src| match Statement::cast(borrowing::tree_statement(src).root()).unwrap() {
        Statement::Jump(_) => "jump",
        Statement::Call(_) => "call",
        Statement::Again(_) => "again",
    };
    assert_eq!(["goto", "tail", "call", "retry"].map(called), ["jump", "jump", "call", "again"]);
}

#[test]
fn an_inline_enum_is_cast_from_the_root_too() {
    use borrowing::view::{Any, Bit};
    assert!(matches!(Any::cast(borrowing::tree_any("goto").root()), Some(Any::Jump(_))));
    assert!(matches!(Any::cast(borrowing::tree_any("call").root()), Some(Any::Call(_))));
    assert!(matches!(Bit::cast(borrowing::tree_bit("1").root()), Some(Bit::One(_))));
}
