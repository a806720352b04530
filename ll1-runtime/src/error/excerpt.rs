//! One line of the source, made fit to print: valid UTF-8, no control characters, and cut down to what is
//! marked if it is long.

use alloc::string::String;
use alloc::vec::Vec;

use unicode_width::UnicodeWidthStr;

use super::escape::is_unsafe_to_print;
use crate::lex::{content_start, is_line_break, line_start};

/// A line that is longer than this many bytes is cut, to half as many on each side of each point.
const MAX_LENGTH: usize = 120;

pub(super) struct Excerpt {
    pub(super) text: String,
    /// For each character that was copied, and for the end, its offset in the source and in `text`.
    offsets: Vec<(usize, usize)>,
}

impl Excerpt {
    /// The line that holds some offsets, of which the first is the least. Nothing far from them is read.
    pub(super) fn new(bytes: &[u8], points: &[usize]) -> Self {
        let (first, last) = (points[0], points.iter().copied().max().unwrap_or(0));
        let from = first.saturating_sub(MAX_LENGTH + 1).max(content_start(bytes));
        let until = bytes.len().min(last + MAX_LENGTH + 1);
        let start = line_start(bytes, from..first).unwrap_or(from);
        let end = bytes[last..until].iter().position(is_line_break).map_or(until, |length| last + length);

        let mut excerpt = Self { text: String::new(), offsets: Vec::new() };
        let mut at = start;
        while at < end {
            let is_near = |point: &usize| point.abs_diff(at) < MAX_LENGTH / 2;
            if end - start <= MAX_LENGTH || points.iter().any(is_near) {
                at += excerpt.copy_character(bytes, at);
                continue;
            }
            excerpt.text.push('…');
            let Some(next) = points.iter().filter(|&&point| point > at).min() else { return excerpt };
            at = next + 1 - MAX_LENGTH / 2;
            at += bytes[at..].iter().take(3).take_while(|&&byte| byte & 0xC0 == 0x80).count();
        }
        excerpt.offsets.push((end, excerpt.text.len()));
        excerpt
    }

    /// Gives its length in the source.
    fn copy_character(&mut self, bytes: &[u8], at: usize) -> usize {
        const CONTROL_PICTURES: u32 = 0x2400;
        self.offsets.push((at, self.text.len()));
        let mut chunks = bytes[at..bytes.len().min(at + 4)].utf8_chunks();
        let character = chunks.next().and_then(|chunk| chunk.valid().chars().next());
        match character {
            Some('\t') => self.text.push_str("    "),
            Some(control @ '\0'..' ') => {
                self.text.extend(char::from_u32(CONTROL_PICTURES + u32::from(control)))
            }
            Some(character) if !is_unsafe_to_print(character) => self.text.push(character),
            _ => self.text.push(char::REPLACEMENT_CHARACTER),
        }
        character.map_or(1, char::len_utf8)
    }

    /// How many cells of a terminal come before an offset in the source.
    pub(super) fn column(&self, source_offset: usize) -> usize {
        let after = self.offsets.partition_point(|&(offset, _)| offset <= source_offset);
        after.checked_sub(1).map_or(0, |index| self.text[..self.offsets[index].1].width())
    }
}
