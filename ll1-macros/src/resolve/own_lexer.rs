//! Checks a grammar that has a `lexer`, and refuses what only the generated one can do.

use proc_macro2::{TokenStream, TokenTree};

use super::ids::{ModeId, TerminalId};
use super::model::{Form, Lexicon, Token};
use super::notation;
use crate::report::{Place, Report, Reports};
use crate::syntax::ast::File;

pub(super) fn check(file: &File, lexicon: &Lexicon, reports: &mut Reports) {
    let mut refuse = |place: Place, what: &str, instead: &str| {
        let message = format!("{what} needs the generated lexer, and this grammar has a `lexer` of its own");
        reports.add(Report::error(place, message).help(instead));
    };
    const DO_IT_THERE: &str = "remove this, and do the same in your lexer";
    let header = &file.header.attributes;
    let on_header = [("contextual", header.contextual), ("ignore_case", header.ignore_case)];
    let mut attributes: Vec<_> =
        on_header.into_iter().filter_map(|(name, place)| Some((name, place?))).collect();
    for token in lexicon.tokens.iter() {
        attributes.extend(token.attributes.about_text());
        attributes.extend(token.attributes.joined.as_ref().map(|&(_, place)| ("joined", place)));
        if let Some(role) = token.role {
            let instead =
                "have your lexer give such a token, whose span may be empty, and write its pattern here";
            refuse(token.text_place, &format!("`{}`", role.keyword()), instead);
        }
    }
    for (name, place) in attributes {
        let instead = match name {
            "contextual" => "remove this; `#[soft]` still lets a keyword stand as a name",
            _ => DO_IT_THERE,
        };
        refuse(place, &format!("`#[{name}]`"), instead);
    }
    file.modes.iter().for_each(|mode| refuse(mode.place, "a mode", DO_IT_THERE));
    file.patterns.iter().for_each(|part| refuse(part.name.place, "a `pattern`", DO_IT_THERE));

    let tokens = lexicon.by_priority(ModeId::MAIN);
    for (index, &id) in tokens.iter().enumerate() {
        reports.take(check_rivals(lexicon, id, &tokens[..index]));
        reports.take(check_soft(lexicon, id));
    }
}

/// Only rustc can tell what patterns cover, and it warns of one that is unreachable.
fn check_rivals(lexicon: &Lexicon, id: TerminalId, better: &[TerminalId]) -> Result<(), Report> {
    let (token, name) = (&lexicon.tokens[id], notation::declared(lexicon, id));
    let pattern = |token: &Token| token.lexed.as_ref().map(|lexed| lexed.pattern.code.to_string());
    let own = pattern(token);
    for (other, rival) in better.iter().map(|&other| (other, &lexicon.tokens[other])) {
        let report = if token.form.literal().is_some_and(|text| rival.is_literal(text)) {
            Report::error(token.text_place, "two tokens have this text")
                .help("give one of them both patterns, as in `Tok::A | Tok::B`")
        } else if own.is_some() && own == pattern(rival) {
            let other = notation::declared(lexicon, other);
            Report::error(
                token.text_place,
                format!("`{name}` can never win: it has the same pattern as `{other}`"),
            )
        } else {
            continue;
        };
        return Err(report.also(rival.text_place, "the other token"));
    }
    Ok(())
}

/// Where a keyword stands in for a name with a type, the value is made by the name's pattern.
fn check_soft(lexicon: &Lexicon, id: TerminalId) -> Result<(), Report> {
    let keyword = &lexicon.tokens[id];
    let Some(soft) = &keyword.attributes.soft else { return Ok(()) };
    if !matches!(keyword.form, Form::Literal(_)) || lexicon.is_trivia(id) {
        return Err(Report::error(soft.place, "only a token that is literal text can be a soft keyword")
            .help(r#"give it its text, as in `"match" as Tok::Match`"#));
    }
    let name = keyword.soft.map(|name| &lexicon.tokens[name]).filter(|name| name.value_type().is_some());
    let Some((own, name)) = keyword.lexed.as_ref().zip(name.and_then(|name| name.lexed.as_ref())) else {
        return Ok(());
    };
    let (own, others) = (variants(&own.pattern.code), variants(&name.pattern.code));
    if others.is_empty() || own.iter().all(|variant| others.contains(variant)) {
        return Ok(());
    }
    let message =
        format!("this keyword does not fit the pattern of `{0}`, so as a `{0}` it has no value", soft.text);
    Err(Report::error(soft.place, message)
        .help(format!("remove the type of `{}`, whose value is then its text", soft.text))
        .help(r#"or have the lexer give the keyword as a name: `"match" as Tok::Name("match")`"#))
}

/// The last name of each path of several at the top of a pattern.
fn variants(pattern: &TokenStream) -> Vec<String> {
    let trees: Vec<TokenTree> = pattern.clone().into_iter().collect();
    let is_colon =
        |index: usize| matches!(trees.get(index), Some(TokenTree::Punct(punct)) if punct.as_char() == ':');
    let ends_path = |&index: &usize| {
        matches!(trees[index], TokenTree::Ident(_)) && is_colon(index - 1) && !is_colon(index + 1)
    };
    (1..trees.len()).filter(ends_path).map(|index| trees[index].to_string()).collect()
}
