//! The record from which idle attributes are warned of.

use crate::report::Order;
use crate::sorted::SortedSet;

/// The attributes that have had an effect.
pub type Effective = SortedSet<Order>;
