//! The tokens of a text with layout, line by line as Python's reference gives the rules.

use std::ops::Range;

use crate::grammar::Token;
use crate::grammar::sources::{DEDENT, INDENT, NEWLINE};
use crate::grammar::vocabulary::Source;
use crate::input::Input;

/// The text is indented with spaces. A dedent to no level is `Junk`, and ends the tokens.
pub fn read_lines(text: &str, source: Source, takes_last_newline: bool) -> Input {
    let mut read: Vec<(Token, Range<usize>)> = Vec::new();
    let (mut levels, mut brackets, mut start) = (vec![0], 0_usize, 0);
    let mut is_in_line = false;
    for line in text.split_inclusive('\n') {
        let content = line.trim_end_matches(['\r', '\n']);
        for (token, span) in words(content) {
            if !is_in_line && source == Source::Blocks {
                let (after, first) = (read.last().map_or(0, |(_, span)| span.end), start + span.start);
                if levels.last() < Some(&span.start) {
                    levels.push(span.start);
                    read.push((INDENT, first..first));
                }
                while levels.pop_if(|level| *level > span.start).is_some() {
                    read.push((DEDENT, after..after));
                }
                if levels.last() != Some(&span.start) {
                    read.push((Token::Junk, first..first));
                    return finish(read, text);
                }
            }
            is_in_line = true;
            brackets = (brackets + usize::from(token == Token::Open))
                .saturating_sub(usize::from(token == Token::Close));
            read.push((token, start + span.start..start + span.end));
        }
        if is_in_line && brackets == 0 {
            read.push((NEWLINE, start + content.len()..start + line.len()));
            is_in_line = false;
        }
        start += line.len();
    }
    if !takes_last_newline {
        read.pop_if(|(token, _)| *token == NEWLINE);
        return finish(read, text);
    }
    let end = read.last().map_or(0, |(_, span)| span.end);
    read.extend(levels[1..].iter().map(|_| (DEDENT, end..end)));
    finish(read, text)
}

fn finish(read: Vec<(Token, Range<usize>)>, text: &str) -> Input {
    let (tokens, mut spans): (Vec<_>, Vec<_>) = read.into_iter().unzip();
    spans.push(text.len()..text.len());
    Input::cut(tokens, text, spans)
}

/// The tokens stand apart, and a comment begins with `#`.
fn words(line: &str) -> impl Iterator<Item = (Token, Range<usize>)> {
    let code = line.split('#').next().unwrap_or_default();
    let mut start = 0;
    code.split(' ').filter_map(move |word| {
        let span = start..start + word.len();
        start = span.end + 1;
        let token = Token::DECLARED.into_iter().find(|token| token.text() == word);
        (!word.is_empty()).then(|| (token.unwrap_or(Token::Junk), span))
    })
}
