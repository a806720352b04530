//! `newline`, `indent`, `dedent` and `#[joined]`.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange, Hir};

use super::automaton::Automaton;
use super::classes::{Run, outright_alternatives, spelt};
use super::ids::{ModeId, TerminalId};
use super::model::{Layout, LayoutRole, Lexicon, Token};
use super::notation::{self, raw_string};
use crate::report::{Report, Reports};
use crate::sorted::SortedSet;
use crate::syntax::ast::Text;

const LINE_ENDS: [&str; 3] = ["\n", "\r\n", "\r"];

pub(super) fn resolve(lexicon: &Lexicon, reports: &mut Reports) -> Option<Layout> {
    let found = LayoutRole::ALL.map(|role| only_token(lexicon, role, reports));
    let [newline, indent, dedent] = found;
    if let Some(block) = indent.or(dedent).filter(|_| found.contains(&None)) {
        let missing = LayoutRole::ALL.into_iter().zip(found).filter(|(_, id)| id.is_none());
        let declarations: Vec<String> = missing
            .map(|(role, _)| format!("token {} = {};", role.keyword().to_uppercase(), role.keyword()))
            .collect();
        let message = "indentation needs all three of `newline`, `indent` and `dedent`";
        let report = Report::error(lexicon.tokens[block].text_place, message);
        reports.add(report.help(format!("declare `{}`", declarations.join(" "))));
    }
    let newline = newline?;
    let written = lexicon.tokens[newline].attributes.joined.iter().flat_map(|(pairs, _)| pairs);
    let joined =
        written.filter_map(|(opener, closer)| reports.take(pairs(lexicon, opener, closer))).flatten();
    Some(Layout { newline, blocks: indent.zip(dedent), joined: joined.collect() })
}

fn only_token(lexicon: &Lexicon, role: LayoutRole, reports: &mut Reports) -> Option<TerminalId> {
    let (mut first, keyword) = (None, role.keyword());
    for (id, token) in lexicon.tokens.entries().filter(|(_, token)| token.role == Some(role)) {
        let refusal = |message: String| Report::error(token.text_place, message);
        if lexicon.is_trivia(id) {
            reports.add(
                refusal(format!("`{keyword}` cannot be skipped")).help("write `token` in place of `skip`"),
            );
        } else if token.mode != ModeId::MAIN {
            reports.add(refusal(format!(
                "`{keyword}` is declared outside every mode, since lines are read in `main`"
            )));
        }
        match first {
            Some(first) => reports.add(
                refusal(format!("only one token can be `{keyword}`"))
                    .also(lexicon.tokens[first].text_place, "the first"),
            ),
            None => first = Some(id),
        }
        check_attributes(token, role, reports);
    }
    first
}

fn check_attributes(token: &Token, role: LayoutRole, reports: &mut Reports) {
    let joined = token.attributes.joined.as_ref().filter(|_| role != LayoutRole::Newline);
    joined
        .into_iter()
        .for_each(|&(_, place)| reports.error(place, "`#[joined]` goes on the token that is `newline`"));
    let soft = token.attributes.soft.as_ref().map(|name| ("soft", name.place));
    for (name, place) in token.attributes.about_text().into_iter().chain(soft) {
        let report = Report::error(place, format!("`#[{name}]` cannot go on `{}`", role.keyword()));
        reports.add(match (name, role) {
            ("contextual", LayoutRole::Newline) => report.help(
                r#"for a line end that counts only where it can come, declare `#[contextual] token EOL = r"\r\n?|\n";` and skip the same"#,
            ),
            _ => report,
        });
    }
}

/// Each token with the opener's text, with each that has the closer's. Modes may have their own.
fn pairs(lexicon: &Lexicon, opener: &Text, closer: &Text) -> Result<Vec<(TerminalId, TerminalId)>, Report> {
    let [openers, closers] = [opener, closer].map(|text| {
        let same: Vec<_> = lexicon
            .tokens
            .ids()
            .take(lexicon.width)
            .filter(|&id| lexicon.tokens[id].is_literal(&text.value))
            .collect();
        if same.iter().any(|&id| lexicon.tokens[id].soft.is_some()) {
            Err(Report::error(text.place, "a soft keyword cannot join lines, since it may be a name"))
        } else if same.is_empty() {
            Err(Report::error(text.place, format!("no rule or token has the text `{:?}`", text.value)))
        } else {
            Ok(same)
        }
    });
    let (openers, closers) = (openers?, closers?);
    if openers == closers {
        return Err(Report::error(opener.place.to(closer.place), "the opener and the closer must differ"));
    }
    Ok(openers.iter().flat_map(|&opener| closers.iter().map(move |&closer| (opener, closer))).collect())
}

/// Refuses trivia that matches a line end, since blanks before one would then hide it.
pub(super) fn check_line_ends(lexicon: &Lexicon, automaton: &Automaton, reports: &mut Reports) {
    let Some(layout) = &lexicon.layout else { return };
    let mut refused = SortedSet::default();
    for line_end in LINE_ENDS {
        let Some(state) = automaton.walk(Automaton::START, line_end.as_bytes()) else { continue };
        for found in automaton.accepted(state).iter() {
            if lexicon.is_trivia(found.token) && found.token != layout.newline && refused.insert(found.token)
            {
                let (trivia, name) =
                    (&lexicon.tokens[found.token], notation::declared(lexicon, layout.newline));
                let message =
                    format!("this trivia matches the line end {line_end:?}, which belongs to `{name}`");
                reports.add(
                    Report::error(trivia.text_place, message)
                        .help(without_line_ends(trivia, lexicon.is_bytes)),
                );
            }
        }
    }
}

fn without_line_ends(trivia: &Token, is_bytes: bool) -> String {
    const REASON: &str = "`newline` skips blank lines by itself";
    let ends_line = |pattern: &&Hir| {
        Automaton::of_one(pattern, is_bytes).is_some_and(|automaton| {
            let states =
                LINE_ENDS.iter().filter_map(|text| automaton.walk(Automaton::START, text.as_bytes()));
            states.into_iter().any(|state| automaton.winner(state).is_some())
        })
    };
    let alternatives = outright_alternatives(trivia);
    let culprits: Vec<&Hir> = alternatives.iter().copied().filter(ends_line).collect();
    let run = culprits.first().and_then(|&pattern| Run::of(pattern).or_else(|| Run::of_one(pattern)));
    let narrower = run.filter(|_| culprits.len() == 1).map(|Run { mut class, is_space }| {
        class.difference(&ClassUnicode::new(['\n', '\r'].map(|it| ClassUnicodeRange::new(it, it))));
        if is_space { r"^\S\r\n".into() } else { spelt(&class) }
    });
    match narrower {
        Some(class) if !class.is_empty() && alternatives.len() == 1 => {
            format!("write `{}`; {REASON}", raw_string(&format!("[{class}]+")))
        }
        Some(class) if !class.is_empty() => format!("for the blanks in it, write `[{class}]+`; {REASON}"),
        _ if alternatives.is_empty() || narrower.is_some() && alternatives.len() == 1 => {
            format!("remove it; {REASON}")
        }
        _ => format!(r#"leave `\n` and `\r` out of it, as `r"[ \t]+"` does; {REASON}"#),
    }
}
