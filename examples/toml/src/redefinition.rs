//! What TOML lets a header or a dotted key do with a name that is already taken.

use crate::Value;
use crate::table::Origin;

/// What a name in a key asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Claim {
    /// `a` in `[a.b]` or `[[a.b]]`
    HeaderParent,
    /// `a` in `a.b = 1`
    DottedParent,
    /// `a` in `[a]`
    Table,
    /// `a` in `[[a]]`
    ArrayItem,
}

impl Claim {
    /// The origin of a table that this claim makes or defines.
    pub fn origin(self) -> Origin {
        match self {
            Self::HeaderParent => Origin::Implied,
            Self::DottedParent => Origin::DottedKey,
            Self::Table | Self::ArrayItem => Origin::Header,
        }
    }

    /// Whether the claim may be made on a name that has `value`. A refusal reads on from that name.
    pub fn check(self, value: &Value<'_>) -> Result<(), &'static str> {
        match value {
            Value::Table(table) => self.check_table(table.origin),
            Value::Array(items) if is_made_by_headers(items) => match self {
                Self::HeaderParent | Self::ArrayItem => Ok(()),
                Self::DottedParent => Err("is an array of tables, which a dotted key cannot add to"),
                Self::Table => Err("is an array of tables, so its header needs double brackets"),
            },
            Value::Array(_) => Err("is an array that was given with `=`, so nothing can be added to it"),
            _ => Err("already has a value, which is not a table"),
        }
    }

    fn check_table(self, origin: Origin) -> Result<(), &'static str> {
        match (self, origin) {
            (Self::ArrayItem, _) => Err("is already a table, not an array of tables"),
            (_, Origin::Inline) => Err("is an inline table, so nothing can be added to it"),
            (Self::Table, Origin::Header) => Err("is already defined, by an earlier header"),
            (Self::Table, Origin::DottedKey) => Err("is already defined, by a dotted key"),
            (Self::DottedParent, Origin::Header) => {
                Err("has its own header, so a dotted key cannot add to it")
            }
            (Self::HeaderParent, _) | (_, Origin::Implied) | (Self::DottedParent, Origin::DottedKey) => {
                Ok(())
            }
        }
    }
}

/// Any table in an array in brackets is inline.
fn is_made_by_headers(items: &[Value<'_>]) -> bool {
    matches!(items.last(), Some(Value::Table(table)) if table.origin == Origin::Header)
}
