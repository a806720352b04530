//! Which expressions can be assigned to, or deleted.

use crate::Node;
use crate::complaint::Complaint;
use crate::grammar::NodeKind;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Assigned,
    Deleted,
    /// By `+=` and its like, or with an annotation.
    Updated,
}

/// The first fault among the targets of a statement or a clause. Other nodes have none.
pub(crate) fn fault(node: Node<'_, '_>) -> Option<Complaint> {
    let mut children = node.children();
    match node.kind() {
        NodeKind::assignment_stmt => {
            let targets = node.children().count().saturating_sub(1);
            children.take(targets).find_map(|target| misfit(target, Use::Assigned))
        }
        NodeKind::augmented_assignment_stmt | NodeKind::annotated_assignment_stmt => {
            misfit(children.next()?, Use::Updated)
        }
        NodeKind::for_stmt | NodeKind::comp_for => misfit(children.next()?, Use::Assigned),
        NodeKind::with_item => misfit(children.nth(1)?, Use::Assigned),
        NodeKind::del_stmt => misfit(children.next()?, Use::Deleted),
        NodeKind::capture_pattern if node.text() == "_" => {
            Some(Complaint::new(node.span(), "`_` matches anything, and cannot be bound"))
        }
        _ => None,
    }
}

fn misfit(target: Node<'_, '_>, usage: Use) -> Option<Complaint> {
    let mut parts = target.children();
    match (target.kind(), usage) {
        (NodeKind::identifier | NodeKind::attributeref | NodeKind::subscription, _) => None,
        (NodeKind::parenth_form, _)
        | (NodeKind::tuple | NodeKind::list, Use::Assigned | Use::Deleted)
        | (NodeKind::starred, Use::Assigned) => parts.find_map(|part| misfit(part, usage)),
        (_, Use::Assigned) => Some(Complaint::new(target.span(), "this cannot be assigned to")),
        (_, Use::Deleted) => Some(Complaint::new(target.span(), "this cannot be deleted")),
        (_, Use::Updated) => Some(Complaint::new(
            target.span(),
            "only one name, attribute or subscript can be the target here",
        )),
    }
}
