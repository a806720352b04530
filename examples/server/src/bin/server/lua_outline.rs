//! The functions of a Lua file, found with the grammar's views.

use std::iter::successors;
use std::ops::Range;

use lsp_types::SymbolKind;
use lua::grammar::view::{Field, Funcbody, Functiondef, Stat};
use server::Symbol;

type Node<'tree, 'src> = ll1_runtime::Node<'tree, 'src, lua::grammar::Language>;

/// Lua itself takes no more values in one assignment.
const MAX_VALUES: usize = 255;

/// A function that is declared, or is the whole value of a variable or a field.
pub fn function(node: Node<'_, '_>) -> Option<Symbol> {
    if let Some(statement) = Stat::cast(node) {
        let body = statement.body()?;
        let name = statement.name().map(|name| name.node().span());
        return Some(symbol(name.or_else(|| Some(statement.local_name()?.span()))?, body));
    }
    let body = Functiondef::cast(node)?.body()?;
    Some(symbol(name_of_value(node.parent()?)?, body))
}

fn symbol(name: Range<usize>, body: Funcbody<'_, '_>) -> Symbol {
    let detail = body.parameters().map(|parameters| parameters.node().span());
    Symbol { name, detail, kind: SymbolKind::FUNCTION }
}

fn name_of_value(value: Node<'_, '_>) -> Option<Range<usize>> {
    let parent = value.parent()?;
    if let Some(field) = Field::cast(parent) {
        return Some(field.key()?.span());
    }
    let statement =
        Stat::cast(parent.parent()?).filter(|it| it.values().is_some_and(|it| it.node() == parent))?;
    let earlier = successors(value.previous_sibling(), |node| node.previous_sibling());
    let index = earlier.filter(|node| !node.is_error()).take(MAX_VALUES).count();
    match statement.locals() {
        _ if index == MAX_VALUES => None,
        Some(locals) => Some(locals.names().nth(index)?.span()),
        None => Some(statement.targets()?.node().children().filter(|it| !it.is_error()).nth(index)?.span()),
    }
}
