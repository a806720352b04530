//! What the patterns of strings leave out: the end of a long one, and the escapes.

use crate::complaint::Complaint;

/// How much of `rest` belongs to the string that `opener` began, which ends in three quotes.
pub(crate) fn long_string(opener: &str, rest: &str) -> Option<usize> {
    let closer = &opener[opener.len() - 3..];
    let quote = char::from(closer.as_bytes()[0]);
    let mut from = 0;
    loop {
        let at = from + rest[from..].find(quote)?;
        let backslashes = rest[from..at].bytes().rev().take_while(|&byte| byte == b'\\').count();
        if backslashes % 2 == 0 && rest[at..].starts_with(closer) {
            return Some(at + closer.len());
        }
        from = at + 1;
    }
}

/// The first fault in a string or a bytes literal, which begins at `start` in its file.
pub(crate) fn fault(literal: &str, start: usize) -> Option<Complaint> {
    let prefix = &literal[..literal.find(['"', '\''])?];
    let is_bytes = prefix.contains(['b', 'B']);
    let at =
        |offset: usize, length: usize, words| Complaint::new(start + offset..start + offset + length, words);
    if let Some(offset) = literal.find('\0') {
        return Some(at(offset, 1, "source code cannot hold a null character"));
    }
    if is_bytes && let Some((offset, wide)) = literal.char_indices().find(|(_, wide)| !wide.is_ascii()) {
        return Some(at(offset, wide.len_utf8(), "a bytes literal can hold only ASCII characters"));
    }
    if prefix.contains(['r', 'R']) {
        return None;
    }
    let mut backslashes = literal.match_indices('\\').map(|(offset, _)| offset);
    while let Some(offset) = backslashes.next() {
        let escape = &literal[offset + 1..];
        if escape.starts_with('\\') {
            backslashes.next();
        } else if let Some(words) = escape_fault(escape, is_bytes) {
            return Some(at(offset, 2, words));
        }
    }
    None
}

/// `escape` is all that comes after a backslash.
fn escape_fault(escape: &str, is_bytes: bool) -> Option<&'static str> {
    let number = |length: usize| {
        let digits =
            escape.get(1..=length).filter(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()));
        u32::from_str_radix(digits?, 16).ok()
    };
    let has_name = || {
        let is_in_name = |character: char| character.is_ascii_alphanumeric() || " -".contains(character);
        let name = escape.strip_prefix("N{").filter(|name| name.starts_with(is_in_name));
        name.is_some_and(|name| name.trim_start_matches(is_in_name).starts_with('}'))
    };
    match escape.bytes().next()? {
        b'x' if number(2).is_none() => Some(r"`\x` needs two hexadecimal digits"),
        _ if is_bytes => None,
        b'u' if number(4).is_none() => Some(r"`\u` needs four hexadecimal digits"),
        b'U' if number(8).is_none_or(|code| code > char::MAX.into()) => {
            Some(r"`\U` needs eight hexadecimal digits, up to 0010FFFF")
        }
        b'N' if !has_name() => Some(r"`\N` needs the name of a character, in braces"),
        _ => None,
    }
}
