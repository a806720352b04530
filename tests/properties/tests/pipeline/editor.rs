//! Follows helps as a user would, by editing the text of the grammar.

use std::ops::Range;

use ll1_pipeline::report::{Place, Report};

pub fn helps(report: &Report) -> Vec<&str> {
    report.message.split("\nhelp: ").skip(1).map(|help| help.trim_start_matches("or ")).collect()
}

/// The text as it was when the reports were made, and the edits so far. An edit that is asked for twice is made once.
pub struct Editor<'a> {
    source: &'a str,
    edits: Vec<(Range<usize>, String)>,
}

fn bytes(place: Place) -> Range<usize> {
    place.first.byte_range().start..place.last.byte_range().end
}

impl<'a> Editor<'a> {
    pub fn new(source: &'a str) -> Self {
        Self { source, edits: Vec::new() }
    }

    /// `None` if the help takes some thought.
    pub fn follow(&mut self, help: &str, place: Place) -> Option<()> {
        let (help, more) = help.split_once("\n  and ").unwrap_or((help, ""));
        let Range { start, end } = bytes(place);
        if let Some((_, rule)) = help.split_once(":\n") {
            self.paste(rule.trim())?;
        } else if help == "remove one of them" {
            let action =
                self.source[end..].trim_start().starts_with('{').then(|| self.source[end..].find('}'));
            self.edit(
                self.source[..start].rfind('|')?..end + action.flatten().map_or(0, |last| last + 1),
                "",
            );
        } else if help.ends_with("so remove the `?`") {
            self.edit(end - 1..end, "");
        } else {
            self.attributes(help.trim_start_matches("if that is meant, "), start)?;
        }
        if more.is_empty() { Some(()) } else { self.attributes(more, start) }
    }

    fn attributes(&mut self, help: &str, item: usize) -> Option<()> {
        let is_order = |clause: &&str| {
            ["add `#[", "put `#[", "raise ", "take `#["].iter().any(|it| clause.starts_with(it))
        };
        let clauses: Vec<&str> = help.split(", and ").take_while(is_order).collect();
        for clause in &clauses {
            let quoted = clause.split('`').skip(1).step_by(2);
            let (attributes, names): (Vec<&str>, Vec<&str>) =
                quoted.partition(|text| text.starts_with("#[") && text.ends_with(']'));
            let head = match () {
                () if clause.contains(" the header") => 0..self.source.find("pub grammar")?,
                () if clause.contains("` before `") => {
                    let binding = names[0].split_once(':').map_or(0, |(binding, _)| binding.len() + 1);
                    item - binding..item
                }
                () => self.declaration(names[0])?.0,
            };
            for attribute in attributes {
                let old = if clause.starts_with("raise") { "#[lookahead(" } else { "#[backtrack]" };
                if attribute.starts_with(old) {
                    let start = head.start + self.source[head.clone()].find(old)?;
                    self.edit(start..start + self.source[start..].find(']')? + 1, "");
                }
                if attribute != "#[backtrack]" {
                    self.edit(head.start..head.start, &format!("{attribute} "));
                }
            }
        }
        (!clauses.is_empty()).then_some(())
    }

    /// The attributes of a rule, and the rest of it. Each rule begins a line, and its other lines are indented.
    fn declaration(&self, name: &str) -> Option<(Range<usize>, Range<usize>)> {
        let keyword = self.source.find(&format!("rule {name} "))?;
        let line = self.source[..keyword].rfind('\n')? + 1;
        let start = keyword - if self.source[..keyword].ends_with("pub ") { 4 } else { 0 };
        let ends = self.source[keyword..].match_indices('\n').map(|(offset, _)| keyword + offset);
        let end = ends.into_iter().find(|&end| !self.source[end + 1..].starts_with([' ', '}']));
        Some((line..start, start..end.unwrap_or(self.source.len())))
    }

    fn paste(&mut self, rule: &str) -> Option<()> {
        let name = rule.split_whitespace().skip_while(|&word| word != "rule").nth(1)?;
        let (_, body) = self.declaration(name)?;
        let differs = |(range, text): &(Range<usize>, String)| *range == body && text != rule;
        assert!(!self.edits.iter().any(differs), "two helps disagree about `{name}`");
        self.edit(body, rule);
        Some(())
    }

    fn edit(&mut self, range: Range<usize>, text: &str) {
        let edit = (range, text.into());
        if !self.edits.contains(&edit) {
            self.edits.push(edit);
        }
    }

    /// What is pasted replaces the edits inside it.
    pub fn finish(mut self) -> String {
        self.edits.sort_by_key(|(range, _)| (range.start, range.end));
        let (mut text, mut done) = (String::new(), 0);
        for (range, new) in &self.edits {
            if range.start >= done {
                text = text + &self.source[done..range.start] + new;
                done = range.end;
            }
        }
        text + &self.source[done..]
    }
}
