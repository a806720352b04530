//! Items from a reader, one after another.
//!
//! Values borrow from the text, and actions run once, so an item cannot be parsed again when it turns out to be cut
//! short. Instead the parser reads until it meets a token that more text could change. The machine then finds the
//! item's end, reading on into a copy of the text, and the parser goes on in that copy. Most items never need it.
//!
//! | Part | Does |
//! | --- | --- |
//! | `intake` | reads bytes, and checks that they are text |
//! | `progress` | knows where the next item begins, and lets go of the text before it |
//! | `supply` | finds the end of an item, and explains why it failed |
//! | `feed` | joins a generated parser to that |
//! | `items` | is the stream itself |

mod feed;
mod intake;
mod items;
mod progress;
mod supply;

pub use items::Stream;
pub use progress::Items;
