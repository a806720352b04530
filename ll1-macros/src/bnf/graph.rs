//! Walks over a graph of nonterminals, without recursion.

use super::NonterminalId;
use crate::ids::IdVec;
use crate::sorted::sort;

pub type Graph = IdVec<NonterminalId, Vec<NonterminalId>>;

/// What can be reached from `roots`, each after all that it leads to, cycles aside.
pub fn post_order(graph: &Graph, roots: impl IntoIterator<Item = NonterminalId>) -> Vec<NonterminalId> {
    let mut order = Vec::new();
    let mut seen = graph.parallel(false);
    for root in roots {
        visit(graph, root, &mut seen, &mut order);
    }
    order
}

fn visit(
    graph: &Graph,
    root: NonterminalId,
    seen: &mut IdVec<NonterminalId, bool>,
    order: &mut Vec<NonterminalId>,
) {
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

pub fn reachable(
    graph: &Graph,
    roots: impl IntoIterator<Item = NonterminalId>,
) -> IdVec<NonterminalId, bool> {
    let mut seen = graph.parallel(false);
    for root in roots {
        visit(graph, root, &mut seen, &mut Vec::new());
    }
    seen
}

pub fn reversed(graph: &Graph) -> Graph {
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
