//! The text of the four kinds of string, whose patterns have checked only their quotes.

use std::borrow::Cow;

type Decoded<'src> = Result<Cow<'src, str>, String>;

const BLANKS: [char; 2] = [' ', '\t'];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Backslash {
    Escapes,
    IsText,
}

/// `"…"`
pub(crate) fn basic(quoted: &str) -> Decoded<'_> {
    decode(inside(quoted, 1), Backslash::Escapes)
}

/// `'…'`
pub(crate) fn literal(quoted: &str) -> Decoded<'_> {
    decode(inside(quoted, 1), Backslash::IsText)
}

/// `"""…"""`
pub(crate) fn long_basic(quoted: &str) -> Decoded<'_> {
    decode(inside_long(quoted), Backslash::Escapes)
}

/// `'''…'''`
pub(crate) fn long_literal(quoted: &str) -> Decoded<'_> {
    decode(inside_long(quoted), Backslash::IsText)
}

fn inside(quoted: &str, quotes: usize) -> &str {
    &quoted[quotes..quoted.len() - quotes]
}

/// A line end right after the opening quotes is not part of the string.
fn inside_long(quoted: &str) -> &str {
    let text = inside(quoted, 3);
    after_line_end(text).unwrap_or(text)
}

fn after_line_end(text: &str) -> Option<&str> {
    text.strip_prefix('\n').or_else(|| text.strip_prefix("\r\n"))
}

fn decode(mut rest: &str, backslash: Backslash) -> Decoded<'_> {
    let is_special = |byte: u8| match byte {
        b'\\' => backslash == Backslash::Escapes,
        b'\t' | b'\n' => false,
        _ => byte.is_ascii_control(),
    };
    if !rest.bytes().any(is_special) {
        return Ok(Cow::Borrowed(rest));
    }
    let mut text = String::with_capacity(rest.len());
    while let Some(at) = rest.bytes().position(is_special) {
        text.push_str(&rest[..at]);
        let special = rest.as_bytes()[at];
        rest = &rest[at + 1..];
        match special {
            b'\\' => rest = unescape(rest, &mut text)?,
            b'\r' if rest.starts_with('\n') => {}
            _ => {
                return Err(format!(
                    r#"this string has the control character U+{special:04X}; write `\u{special:04X}` between `"`"#
                ));
            }
        }
    }
    text.push_str(rest);
    Ok(Cow::Owned(text))
}

/// Adds to `text` what the escape stands for, given what follows its backslash. Gives what follows the escape.
fn unescape<'src>(escape: &'src str, text: &mut String) -> Result<&'src str, String> {
    if let Some(mut rest) = after_line_end(escape.trim_start_matches(BLANKS)) {
        while let Some(next) = rest.strip_prefix(BLANKS).or_else(|| after_line_end(rest)) {
            rest = next;
        }
        return Ok(rest);
    }
    let mut characters = escape.chars();
    let letter = characters.next().expect("the patterns put a character after each backslash");
    let rest = characters.as_str();
    let (character, rest) = match letter {
        'b' => ('\x08', rest),
        't' => ('\t', rest),
        'n' => ('\n', rest),
        'f' => ('\x0C', rest),
        'r' => ('\r', rest),
        '"' | '\\' => (letter, rest),
        'u' => code_point(letter, 4, rest)?,
        'U' => code_point(letter, 8, rest)?,
        _ if letter.is_ascii_graphic() || letter.is_alphanumeric() => {
            return Err(format!(r"`\{letter}` is not an escape; for a backslash, write `\\`"));
        }
        _ => return Err(format!(r"a backslash cannot escape U+{:04X}; write `\\`", u32::from(letter))),
    };
    text.push(character);
    Ok(rest)
}

fn code_point(letter: char, width: usize, rest: &str) -> Result<(char, &str), String> {
    let (digits, rest) = rest
        .split_at_checked(width)
        .filter(|(digits, _)| digits.bytes().all(|digit| digit.is_ascii_hexdigit()))
        .ok_or_else(|| {
            format!(r"`\{letter}` needs {width} hexadecimal digits; for a backslash, write `\\`")
        })?;
    let character = u32::from_str_radix(digits, 16).ok().and_then(char::from_u32);
    Ok((character.ok_or_else(|| format!(r"`\{letter}{digits}` is not a Unicode scalar value"))?, rest))
}
