//! Finds the labels of links and footnotes in Markdown, outside its code.

use std::ops::Range;

/// How much deeper than the text around it a block of code is indented.
const CODE_INDENT: usize = 4;

pub struct Mention {
    /// In lower case and with single spaces, as labels are compared. That of a footnote begins with `^`.
    pub label: String,
    pub role: Role,
    /// The offset at which to add to it, so that it has another label and shows the same.
    pub at: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// `[label]: target`
    Definition,
    /// `[text][label]`, or `[^label]`
    Reference,
    /// `[label][]`
    Collapsed,
    /// `[label]`
    Shortcut,
}

/// In the order of their offsets.
pub fn mentions(text: &str) -> Vec<Mention> {
    let mut mentions = Vec::new();
    for block in prose(text) {
        let rest = definitions(text, block, &mut mentions);
        references(text, rest, &mut mentions);
    }
    mentions
}

/// The runs of lines that are neither blank nor code. A heading is one by itself, and a footnote begins one.
fn prose(text: &str) -> Vec<Range<usize>> {
    let indent = |line: &str| line.len() - line.trim_start().len();
    let margin = text.lines().filter(|line| !line.trim().is_empty()).map(indent).min().unwrap_or(0);
    let mut blocks: Vec<Range<usize>> = Vec::new();
    let (mut end, mut fence, mut is_in_block, mut is_in_list) = (0, None::<&str>, false, false);
    for line in text.split_inclusive('\n') {
        end += line.len();
        let content = line.trim_start_matches([' ', '\t', '>']);
        let goes_on = std::mem::take(&mut is_in_block);
        if let Some(opener) = fence {
            let is_closer = content.starts_with(opener) && fence_of(content) == Some(content.trim_end());
            fence = fence.filter(|_| !is_closer);
            continue;
        }
        if content.trim().is_empty() || !goes_on && !is_in_list && indent(line) >= margin + CODE_INDENT {
            continue;
        }
        let is_footnote = content.starts_with("[^") && content.contains("]:");
        is_in_list = is_footnote || is_list_item(content) || is_in_list && (goes_on || indent(line) > margin);
        fence = fence_of(content);
        if fence.is_none() {
            is_in_block = !content.trim_start_matches('#').starts_with(' ');
            match blocks.last_mut() {
                Some(block) if goes_on && is_in_block && !is_footnote => block.end = end,
                _ => blocks.push(end - content.len()..end),
            }
        }
    }
    blocks
}

fn fence_of(line: &str) -> Option<&str> {
    let sign = line.chars().next().filter(|sign| ['`', '~'].contains(sign))?;
    let (fence, info) = line.split_at(line.len() - line.trim_start_matches(sign).len());
    (fence.len() >= 3 && !(sign == '`' && info.contains('`'))).then_some(fence)
}

fn is_list_item(line: &str) -> bool {
    let after_number = line.trim_start_matches(|character: char| character.is_ascii_digit());
    let markers: &[&str] = if after_number.len() < line.len() { &[". ", ") "] } else { &["- ", "* ", "+ "] };
    markers.iter().any(|marker| after_number.starts_with(marker))
}

/// Notes the definitions that a block begins with, and gives the rest of it.
fn definitions(text: &str, mut block: Range<usize>, mentions: &mut Vec<Mention>) -> Range<usize> {
    loop {
        let rest = text[block.clone()].trim_start_matches([' ', '\t', '\n', '>']);
        let Some((label, after)) = bracketed(rest) else { return block };
        let Some(after) = after.strip_prefix(':') else { return block };
        let Some(after) = (if label.starts_with('^') { Some(after) } else { after_target(after) }) else {
            return block;
        };
        let at = block.end - rest.len() + 1 + label.trim_end().len();
        mentions.push(Mention { label: normal(label), role: Role::Definition, at });
        block.start = block.end - after.len();
    }
}

/// What follows the target of a link's definition and any title, if that is all that their lines hold.
fn after_target(text: &str) -> Option<&str> {
    let text = text.trim_start();
    let after = match text.strip_prefix('<') {
        Some(enclosed) => enclosed.split_once('>')?.1,
        None if text.is_empty() => return None,
        None => text.trim_start_matches(|character: char| !character.is_whitespace()),
    };
    let after_title = [('"', '"'), ('\'', '\''), ('(', ')')].into_iter().find_map(|(opener, closer)| {
        let title = after.trim_start().strip_prefix(opener)?;
        Some(&title[unescaped(title, &[closer])? + 1..])
    });
    let ends_line = |rest: &&str| rest.lines().next().is_none_or(|line| line.trim().is_empty());
    after_title.into_iter().chain([after]).find(ends_line)
}

fn references(text: &str, block: Range<usize>, mentions: &mut Vec<Mention>) {
    let mut rest = &text[block.clone()];
    while let Some(start) = unescaped(rest, &['[', '`']) {
        rest = &rest[start..];
        let start = block.end - rest.len();
        let Some((label, after)) = bracketed(rest) else {
            rest = if rest.starts_with('`') { after_code(rest) } else { &rest[1..] };
            continue;
        };
        let (label_end, end) = (start + 1 + label.trim_end().len(), block.end - after.len());
        let second = bracketed(after).filter(|(second, _)| !second.starts_with('^'));
        rest = after;
        let (label, role, at) = match second {
            _ if label.starts_with('^') => (label, Role::Reference, label_end),
            _ if after.starts_with('(') => continue,
            // The text of this link has brackets of its own.
            None if text[..start].ends_with(']') && !is_after_footnote(&text[..start]) => {
                (label, Role::Reference, label_end)
            }
            None => (label, Role::Shortcut, end),
            Some(("", _)) => (label, Role::Collapsed, end + 1),
            Some((second, after)) => {
                rest = after;
                (second, Role::Reference, end + 1 + second.trim_end().len())
            }
        };
        mentions.push(Mention { label: normal(label), role, at });
    }
}

fn is_after_footnote(before: &str) -> bool {
    before.rsplit_once('[').is_some_and(|(_, label)| label.starts_with('^'))
}

/// What is in the brackets that the text begins with, if that holds no more of them, and what follows.
fn bracketed(text: &str) -> Option<(&str, &str)> {
    let inside = text.strip_prefix('[')?;
    let (label, after) = inside.split_at(unescaped(inside, &['[', ']'])?);
    Some((label, after.strip_prefix(']')?))
}

/// What follows the span of code that the text begins with, or only its backticks if nothing closes it.
fn after_code(text: &str) -> &str {
    let ticks = |text: &str| text.len() - text.trim_start_matches('`').len();
    let inside = &text[ticks(text)..];
    let mut rest = inside;
    while let Some(start) = rest.find('`') {
        let length = ticks(&rest[start..]);
        rest = &rest[start + length..];
        if length == ticks(text) {
            return rest;
        }
    }
    inside
}

/// The offset of the first of the signs that has no backslash before it.
fn unescaped(text: &str, signs: &[char]) -> Option<usize> {
    let mut is_escaped = false;
    text.char_indices().find_map(|(offset, character)| {
        let is_found = !is_escaped && signs.contains(&character);
        is_escaped = !is_escaped && character == '\\';
        is_found.then_some(offset)
    })
}

fn normal(label: &str) -> String {
    label.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}
