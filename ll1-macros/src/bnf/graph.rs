//! Walks over a graph, which is mostly one of nonterminals, without recursion.

use super::NonterminalId;
use crate::ids::{Id, IdVec};
use crate::sorted::sort;

pub type Graph<I = NonterminalId> = IdVec<I, Vec<I>>;

/// What can be reached from `roots`, each after all that it leads to, cycles aside.
pub fn post_order<I: Id>(graph: &Graph<I>, roots: impl IntoIterator<Item = I>) -> Vec<I> {
    let mut order = Vec::new();
    let mut seen = graph.parallel(false);
    for root in roots {
        visit(graph, root, &mut seen, &mut order);
    }
    order
}

fn visit<I: Id>(graph: &Graph<I>, root: I, seen: &mut IdVec<I, bool>, order: &mut Vec<I>) {
    if std::mem::replace(&mut seen[root], true) {
        return;
    }
    let mut path = vec![(root, 0)];
    while let Some((node, edge)) = path.last_mut() {
        if let Some(&next) = graph[*node].get(*edge) {
            *edge += 1;
            if !seen[next] {
                seen[next] = true;
                path.push((next, 0));
            }
        } else {
            order.push(*node);
            path.pop();
        }
    }
}

pub fn reachable<I: Id>(graph: &Graph<I>, roots: impl IntoIterator<Item = I>) -> IdVec<I, bool> {
    let mut seen = graph.parallel(false);
    for root in roots {
        visit(graph, root, &mut seen, &mut Vec::new());
    }
    seen
}

pub fn reversed<I: Id>(graph: &Graph<I>) -> Graph<I> {
    let mut reversed = graph.parallel(Vec::new());
    for (from, targets) in graph.entries() {
        for &to in targets {
            reversed[to].push(from);
        }
    }
    reversed
}

/// The strongly connected components that have a cycle, each sorted. This is Kosaraju's algorithm.
pub fn cycles(graph: &Graph) -> Vec<Vec<NonterminalId>> {
    let reversed = reversed(graph);
    let mut seen = graph.parallel(false);
    let mut components = Vec::new();
    for root in post_order(graph, graph.ids()).into_iter().rev() {
        let mut component = Vec::new();
        visit(&reversed, root, &mut seen, &mut component);
        if component.len() > 1 || component.len() == 1 && graph[root].contains(&root) {
            sort(&mut component);
            components.push(component);
        }
    }
    components
}
