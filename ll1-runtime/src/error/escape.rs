//! Makes text from the input safe to print.

use alloc::string::String;
use core::fmt::Write;

use unicode_width::UnicodeWidthStr;

const MAX_EXCERPT: usize = 32;

/// Whether a character could move the cursor, break the line, reorder the text around it or hide in it.
pub(super) fn is_unsafe_to_print(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{AD}' | '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{FEFF}')
        || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2060}'..='\u{2069}')
}

/// Text that is safe to print on one line.
pub(crate) fn escape(bytes: &[u8]) -> String {
    escape_at_most(bytes, usize::MAX)
}

/// As [`escape`], and short. Text that would show as a blank or as nothing is spelled out too.
pub(crate) fn excerpt(bytes: &[u8]) -> String {
    let text = escape_at_most(&bytes[..bytes.len().min(4 * (MAX_EXCERPT + 1))], MAX_EXCERPT);
    if text.trim().width() == 0 { text.escape_default().collect() } else { text }
}

fn escape_at_most(bytes: &[u8], limit: usize) -> String {
    let chunks = bytes.utf8_chunks();
    let units = chunks.flat_map(|chunk| chunk.valid().chars().map(Ok).chain(chunk.invalid().iter().map(Err)));
    let mut text = String::new();
    for (count, unit) in units.enumerate() {
        match unit {
            _ if count == limit => return text + "…",
            Ok(character) if is_unsafe_to_print(character) => text.extend(character.escape_default()),
            Ok(character) => text.push(character),
            Err(byte) => _ = write!(text, "\\x{byte:02X}"),
        }
    }
    text
}
