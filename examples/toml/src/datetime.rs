//! Dates and times. Their patterns have checked the form, so each field is at a known place.
//!
//! `Display` writes them as RFC 3339 does.

use std::fmt;
use std::iter;
use std::ops::RangeInclusive;

const NANOSECOND_DIGITS: usize = 9;

/// A day of the Gregorian calendar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Date {
    /// 0 to 9999
    pub year: u16,
    /// 1 to 12
    pub month: u8,
    /// 1 to the length of the month
    pub day: u8,
}

/// A time of day.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Time {
    /// 0 to 23
    pub hour: u8,
    /// 0 to 59
    pub minute: u8,
    /// 0 to 59, or 60 for a leap second
    pub second: u8,
    /// 0 to 999,999,999
    pub nanosecond: u32,
}

/// A time on a day, in no time zone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DateTime {
    /// The day.
    pub date: Date,
    /// The time on that day.
    pub time: Time,
}

/// An instant, as a clock somewhere shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OffsetDateTime {
    /// What the clock shows.
    pub local: DateTime,
    /// How far the clock is ahead of UTC.
    pub offset_minutes: i16,
}

/// `1979-05-27`
pub(crate) fn date(text: &str) -> Result<Date, String> {
    let year = decimal(text[..4].bytes()) as u16;
    let month = field("the month", &text[5..7], 1..=12)?;
    let day = field(format_args!("a day of {}", &text[..7]), &text[8..10], 1..=days_in(year, month))?;
    Ok(Date { year, month, day })
}

/// `07:32:00.5`
pub(crate) fn time(text: &str) -> Result<Time, String> {
    let fraction = text[8..].trim_start_matches('.');
    Ok(Time {
        hour: field("the hour", &text[..2], 0..=23)?,
        minute: field("the minute", &text[3..5], 0..=59)?,
        second: field("the second", &text[6..8], 0..=60)?,
        nanosecond: decimal(fraction.bytes().chain(iter::repeat(b'0')).take(NANOSECOND_DIGITS)),
    })
}

/// `1979-05-27T07:32:00.5`
pub(crate) fn date_time(text: &str) -> Result<DateTime, String> {
    Ok(DateTime { date: date(&text[..10])?, time: time(&text[11..])? })
}

/// `1979-05-27T07:32:00.5-08:00`
pub(crate) fn offset_date_time(text: &str) -> Result<OffsetDateTime, String> {
    if let Some(local) = text.strip_suffix(['Z', 'z']) {
        return Ok(OffsetDateTime { local: date_time(local)?, offset_minutes: 0 });
    }
    let (local, offset) = text.split_at(text.len() - "+00:00".len());
    let local = date_time(local)?;
    let hours = field("the hours of an offset", &offset[1..3], 0..=23)?;
    let minutes = field("the minutes of an offset", &offset[4..], 0..=59)?;
    let sign = if offset.starts_with('-') { -1 } else { 1 };
    Ok(OffsetDateTime { local, offset_minutes: sign * (i16::from(hours) * 60 + i16::from(minutes)) })
}

fn field(name: impl fmt::Display, two_digits: &str, range: RangeInclusive<u8>) -> Result<u8, String> {
    let value = decimal(two_digits.bytes()) as u8;
    if !range.contains(&value) {
        return Err(format!("{name} must be from {:02} to {}, not {two_digits}", range.start(), range.end()));
    }
    Ok(value)
}

fn decimal(digits: impl Iterator<Item = u8>) -> u32 {
    digits.fold(0, |value, digit| value * 10 + u32::from(digit - b'0'))
}

fn days_in(year: u16, month: u8) -> u8 {
    let is_leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
    match month {
        2 => 28 + u8::from(is_leap),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:04}-{:02}-{:02}", self.year, self.month, self.day)
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:02}:{:02}:{:02}", self.hour, self.minute, self.second)?;
        if self.nanosecond > 0 {
            f.write_str(format!(".{:0NANOSECOND_DIGITS$}", self.nanosecond).trim_end_matches('0'))?;
        }
        Ok(())
    }
}

impl fmt::Display for DateTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}T{}", self.date, self.time)
    }
}

impl fmt::Display for OffsetDateTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.offset_minutes < 0 { '-' } else { '+' };
        match self.offset_minutes.unsigned_abs() {
            0 => write!(f, "{}Z", self.local),
            minutes => write!(f, "{}{sign}{:02}:{:02}", self.local, minutes / 60, minutes % 60),
        }
    }
}
