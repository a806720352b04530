//! What a key can stand for.

use std::borrow::Cow;

use crate::{Date, DateTime, OffsetDateTime, Table, Time};

/// A TOML value, which borrows from its text wherever it can.
#[derive(Clone, Debug, PartialEq)]
pub enum Value<'src> {
    /// A string of any of the four kinds, decoded.
    String(Cow<'src, str>),
    /// An integer in any base.
    Integer(i64),
    /// A float, which may be `inf` or `nan`.
    Float(f64),
    /// `true` or `false`
    Boolean(bool),
    /// `1979-05-27T07:32:00-08:00`
    OffsetDateTime(OffsetDateTime),
    /// `1979-05-27T07:32:00`
    LocalDateTime(DateTime),
    /// `1979-05-27`
    LocalDate(Date),
    /// `07:32:00`
    LocalTime(Time),
    /// An array, in brackets or made by `[[headers]]`.
    Array(Vec<Value<'src>>),
    /// A table, however it was written.
    Table(Table<'src>),
}
