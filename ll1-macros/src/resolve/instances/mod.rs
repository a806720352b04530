//! Gives each rule with parameters its arguments, so that no later stage has to know of either.
//!
//! | Part | Does |
//! | --- | --- |
//! | `growth` | refuses the uses whose arguments would grow for ever |
//! | `expander` | makes an *instance* for each list of arguments that a rule is used with |
//! | `prune` | leaves out what `!` or a `#[cfg]` has left no way to match, and adds the `R*` of each stream |

mod expander;
mod growth;
mod mentions;
mod prune;

use std::rc::Rc;

use super::model::{Atom, Body, Grammar};
use crate::report::Reports;

pub(super) fn expand(mut generic: Grammar, reports: &mut Reports) -> Grammar {
    let is_plain =
        generic.rules.iter().all(|rule| {
            let has_alternatives = match &rule.body {
                Body::Choice(alternatives) => !alternatives.is_empty(),
                Body::Precedence(levels) => levels.iter().all(|level| !level.alternatives.is_empty()),
            };
            has_alternatives && rule.parameters.is_empty() && rule.attributes.stream.is_none()
        }) && generic.items.iter().all(|item| !matches!(&item.atom, Atom::Group(group) if group.is_empty()));
    if is_plain {
        return generic;
    }
    growth::refuse(&mut generic, reports);
    let expanded = expander::expand(&generic, reports);
    Grammar { generic: Some(Rc::new(generic)), ..prune::prune(&expanded, reports) }
}
