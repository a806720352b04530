//! What `#[views]` asks for.
//!
//! | Part | Says |
//! | --- | --- |
//! | `shapes` | the type of each kind of node, from the rules as they are declared |
//! | `labels` | how a tree notes which item has matched each child |
//! | `check` | which names would clash |

mod check;
mod labels;
mod shapes;

pub(super) use check::check;
pub use check::{RESERVED_METHODS, type_names};
pub use labels::{Labels, Relabel};
pub use shapes::{Method, Shape, Yield, shapes};
