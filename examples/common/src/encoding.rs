//! Brings text to UTF-8 where its encoding is marked, and never guesses where it is not.
//!
//! A byte-order mark stays in the text: to an ll1 grammar it is trivia.

use std::ops::Range;

/// Bytes that could not be decoded.
#[derive(Debug)]
pub(crate) struct Undecodable {
    /// What could be decoded, with U+FFFD for the rest.
    pub text: String,
    /// The first fault, in `text`.
    pub span: Range<usize>,
    pub cause: String,
}

impl Undecodable {
    fn at(text: String, offset: usize, cause: String) -> Self {
        let span = offset..offset + char::REPLACEMENT_CHARACTER.len_utf8();
        Self { text, span, cause }
    }

    fn throughout(encoding: &str) -> Self {
        Self::as_a_whole(format!("the input is {encoding}; save it as UTF-8"))
    }

    pub(crate) fn as_a_whole(cause: String) -> Self {
        Self { text: String::new(), span: 0..0, cause }
    }
}

/// What the first bytes of an input say about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    /// UTF-8, or a code page: ASCII characters are single bytes.
    Narrow,
    Utf16Little,
    Utf16Big,
    UnmarkedUtf16,
    Utf32,
}

impl Encoding {
    pub fn detect(bytes: &[u8]) -> Self {
        // Source text begins with ASCII, so without a mark the zero bytes give the width away.
        match bytes {
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Self::Utf32,
            [0xFF, 0xFE, ..] => Self::Utf16Little,
            [0xFE, 0xFF, ..] => Self::Utf16Big,
            [1..=0x7F, 0, 0, 0, ..] | [0, 0, 0, 1..=0x7F, ..] => Self::Utf32,
            [1..=0x7F, 0, 1..=0x7F, 0, ..] | [0, 1..=0x7F, 0, 1..=0x7F, ..] => Self::UnmarkedUtf16,
            // One character, or a first line of one.
            [1..=0x7F, 0] | [1..=0x7F, 0, b'\n'] | [0, 1..=0x7F] => Self::UnmarkedUtf16,
            _ => Self::Narrow,
        }
    }
}

/// Turns UTF-16 into UTF-8, and leaves UTF-8 and code pages as they are.
pub(crate) fn narrow(bytes: Vec<u8>) -> Result<Vec<u8>, Undecodable> {
    match Encoding::detect(&bytes) {
        Encoding::Narrow => Ok(bytes),
        Encoding::Utf16Little => from_utf16(&bytes, u16::from_le_bytes).map(String::into_bytes),
        Encoding::Utf16Big => from_utf16(&bytes, u16::from_be_bytes).map(String::into_bytes),
        Encoding::UnmarkedUtf16 => {
            Err(Undecodable::throughout("probably UTF-16, but has no byte-order mark"))
        }
        Encoding::Utf32 => Err(Undecodable::throughout("UTF-32")),
    }
}

/// Leaves UTF-8 and code pages as they are, and names any other encoding.
pub(crate) fn refuse_wide(bytes: Vec<u8>) -> Result<Vec<u8>, Undecodable> {
    match Encoding::detect(&bytes) {
        Encoding::Utf16Little | Encoding::Utf16Big => Err(Undecodable::throughout("UTF-16")),
        _ => narrow(bytes),
    }
}

pub(crate) fn from_utf8(bytes: Vec<u8>) -> Result<String, Undecodable> {
    String::from_utf8(bytes).map_err(|error| {
        let offset = error.utf8_error().valid_up_to();
        let bytes = error.as_bytes();
        let cause =
            format!("the byte 0x{:02X} is not valid UTF-8 here; save the input as UTF-8", bytes[offset]);
        Undecodable::at(String::from_utf8_lossy(bytes).into_owned(), offset, cause)
    })
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Undecodable> {
    let (pairs, left_over) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    let mut first_fault = None;
    for decoded in char::decode_utf16(pairs.iter().copied().map(unit)) {
        if let (Err(error), None) = (&decoded, &first_fault) {
            let half = error.unpaired_surrogate();
            let cause = format!("the UTF-16 surrogate 0x{half:04X} lacks its other half");
            first_fault = Some((text.len(), cause));
        }
        text.push(decoded.unwrap_or(char::REPLACEMENT_CHARACTER));
    }
    if !left_over.is_empty() {
        let cause = "the input ends in the middle of a UTF-16 character";
        first_fault.get_or_insert((text.len(), cause.to_owned()));
        text.push(char::REPLACEMENT_CHARACTER);
    }
    match first_fault {
        None => Ok(text),
        Some((offset, cause)) => Err(Undecodable::at(text, offset, cause)),
    }
}

#[cfg(test)]
mod tests {
    use super::{from_utf8, narrow};

    #[test]
    fn utf16_is_read_in_both_byte_orders() {
        let text = "\u{FEFF}é😀\r\n";
        for unit in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes = text.encode_utf16().flat_map(unit).collect();
            assert_eq!(narrow(bytes).unwrap(), text.as_bytes());
        }
    }

    #[test]
    fn broken_utf16_is_placed_at_its_first_fault() {
        let lone = narrow(b"\xFF\xFEa\0\x00\xD8b\0\x00\xDC!".to_vec()).unwrap_err();
        assert_eq!(&lone.text[..lone.span.end], "\u{FEFF}a\u{FFFD}");
        assert!(lone.cause.contains("0xD800"), "{lone:?}");

        let cut = narrow(b"\xFF\xFEa\0b".to_vec()).unwrap_err();
        assert_eq!(cut.span.end, cut.text.len());
        assert!(cut.cause.contains("middle"), "{cut:?}");
    }

    #[test]
    fn other_wide_encodings_are_named() {
        for (bytes, name) in [
            (&b"\xFF\xFE\0\0[\0\0\0"[..], "UTF-32"),
            (b"\0\0\xFE\xFF\0\0\0[", "UTF-32"),
            (b"[\0\0\0", "UTF-32"),
            (b"[\0]\0", "UTF-16"),
            (b"\0[\0]", "UTF-16"),
            (b"7\0", "UTF-16"),
            (b"7\0\n", "UTF-16"),
            (b"\x007", "UTF-16"),
        ] {
            let fault = narrow(bytes.to_vec()).unwrap_err();
            assert!(fault.cause.contains(name), "{fault:?}");
        }
    }

    #[test]
    fn a_code_page_is_narrow_but_not_utf8() {
        let bytes = narrow(b"caf\xE9!".to_vec()).unwrap();
        let fault = from_utf8(bytes).unwrap_err();
        assert_eq!(fault.span.start, 3);
        assert!(fault.cause.contains("0xE9"), "{fault:?}");
    }
}
