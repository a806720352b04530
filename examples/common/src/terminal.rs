//! Keeps names and arguments from driving the terminal that shows them.

/// Spells out every character that a terminal would obey instead of showing.
pub(crate) fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() || disturbs_text(character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// Unicode's line and paragraph separators, its directional embeddings, overrides and isolates, and the byte-order mark.
fn disturbs_text(character: char) -> bool {
    matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FEFF}')
}

#[cfg(test)]
mod tests {
    use super::printable;

    #[test]
    fn controls_are_spelled_out() {
        assert_eq!(printable("a\x1b[2J\n\u{9b}\u{202E}"), r"a\u{1b}[2J\n\u{9b}\u{202e}");
    }

    #[test]
    fn ordinary_paths_are_left_alone() {
        let path = r"C:\données\it's 日本.lua";
        assert_eq!(printable(path), path);
    }
}
