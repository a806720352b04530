//! Between a string's text and its quoted form.

use std::borrow::Cow;
use std::fmt;

/// A `\u` escape that is half of a surrogate pair, and so stands for no character.
#[derive(Debug)]
pub(crate) struct LoneSurrogate(u16);

impl fmt::Display for LoneSurrogate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, r"the surrogate `\u{:04X}` lacks its other half", self.0)
    }
}

impl std::error::Error for LoneSurrogate {}

/// The text of a `STRING` token, whose pattern has already checked the form of each escape.
pub(crate) fn decode(quoted: &str) -> Result<Cow<'_, str>, LoneSurrogate> {
    let mut rest = &quoted[1..quoted.len() - 1];
    if !rest.contains('\\') {
        return Ok(Cow::Borrowed(rest));
    }
    let mut text = String::with_capacity(rest.len());
    while let Some(backslash) = rest.find('\\') {
        text.push_str(&rest[..backslash]);
        rest = &rest[backslash..];
        if rest.starts_with(r"\u") {
            // A character may take two escapes, so a run of them is decoded as one.
            for decoded in char::decode_utf16(std::iter::from_fn(|| take_code_unit(&mut rest))) {
                text.push(decoded.map_err(|error| LoneSurrogate(error.unpaired_surrogate()))?);
            }
        } else {
            text.push(match rest.as_bytes()[1] {
                b'b' => '\x08',
                b'f' => '\x0C',
                b'n' => '\n',
                b'r' => '\r',
                b't' => '\t',
                itself => char::from(itself),
            });
            rest = &rest[2..];
        }
    }
    text.push_str(rest);
    Ok(Cow::Owned(text))
}

/// Takes a `\uXXXX` from the front of `rest`, if one is there.
fn take_code_unit(rest: &mut &str) -> Option<u16> {
    let (digits, after) = rest.strip_prefix(r"\u")?.split_at_checked(4)?;
    *rest = after;
    u16::from_str_radix(digits, 16).ok()
}

/// Writes `text` in quotes.
pub(crate) fn encode(text: &str, out: &mut impl fmt::Write) -> fmt::Result {
    out.write_char('"')?;
    for character in text.chars() {
        match character {
            '"' => out.write_str(r#"\""#),
            '\\' => out.write_str(r"\\"),
            '\x08' => out.write_str(r"\b"),
            '\x0C' => out.write_str(r"\f"),
            '\n' => out.write_str(r"\n"),
            '\r' => out.write_str(r"\r"),
            '\t' => out.write_str(r"\t"),
            // JSON would let U+007F to U+009F stand, but a terminal obeys some of them.
            _ if character.is_control() => write!(out, r"\u{:04x}", u32::from(character)),
            _ => out.write_char(character),
        }?;
    }
    out.write_char('"')
}
