//! What follows `token`, `skip` and `pattern`.

use super::ast::{Form, Name, PatternDeclaration, Text, TokenDeclaration};
use super::attributes::{PatternAttributes, TokenAttributes};
use super::cursor::{Cursor, Quotes};
use super::rules::equals_sign;
use crate::report::{Report, Reports};

pub(super) fn tokens(
    mut cursor: Cursor<'_>,
    attributes: TokenAttributes,
    is_trivia: bool,
    mode: Option<&Name>,
    reports: &mut Reports,
) -> Result<Vec<TokenDeclaration>, Report> {
    let name = cursor.eat_name();
    let declare = |form, place| {
        let (attributes, name, mode) = (attributes.clone(), name.clone(), mode.cloned());
        TokenDeclaration { attributes, is_trivia, name, mode, form, place }
    };
    if name.is_none() && !is_trivia {
        let declare = |text: Text| declare(Some(Form::Literal(text.clone())), text.place);
        return Ok(literals(cursor)?.into_iter().map(declare).collect());
    }
    let place = name.as_ref().map_or(cursor.extent(), |name| name.place);
    let sign = if name.is_some() { equals_sign(&mut cursor, reports) } else { Ok(()) };
    Ok(vec![declare(reports.take(sign.and_then(|()| form(cursor))), place)])
}

fn literals(mut cursor: Cursor<'_>) -> Result<Vec<Text>, Report> {
    let mut literals = Vec::new();
    loop {
        let what = if literals.is_empty() { "the token's name" } else { "literal text" };
        let (text, quotes) = cursor.eat_string()?.ok_or_else(|| cursor.expected(what))?;
        if matches!(quotes, Quotes::Raw) || cursor.at("..") {
            return Err(Report::error(text.place, "only literal text can be a token without a name")
                .help("give this one a declaration of its own: `token NAME = …;`"));
        }
        literals.push(text);
        if cursor.eat(",").is_none() || cursor.is_empty() {
            return cursor.finish("`,` or `;`").map(|()| literals);
        }
    }
}

pub(super) fn pattern(
    mut cursor: Cursor<'_>,
    attributes: PatternAttributes,
    reports: &mut Reports,
) -> Result<PatternDeclaration, Report> {
    let name = cursor.eat_name().ok_or_else(|| cursor.expected("the pattern's name"))?;
    let text = equals_sign(&mut cursor, reports).and_then(|()| match cursor.eat_string()? {
        Some((text, Quotes::Raw)) => cursor.finish("`;`").map(|()| text),
        Some((text, Quotes::Plain)) => {
            Err(Report::error(text.place, "a pattern is a raw string, such as `r\"[0-9]+\"`"))
        }
        None => Err(cursor.expected("a pattern such as `r\"[0-9]+\"`")),
    });
    Ok(PatternDeclaration { attributes, name, text: reports.take(text) })
}

fn form(mut cursor: Cursor<'_>) -> Result<Form, Report> {
    let expected = |cursor: &Cursor<'_>| {
        cursor.expected("literal text such as `\"+\"`, or a pattern such as `r\"[0-9]+\"`")
    };
    let (first, quotes) = cursor.eat_string()?.ok_or_else(|| expected(&cursor))?;
    let literal = |text: Text, quotes| match quotes {
        Quotes::Plain => Ok(text),
        Quotes::Raw => Err(Report::error(text.place, "an opener or a closer is literal text, not a pattern")
            .help("for a closer that depends on the opener, use `#[scan]`")),
    };
    let form = if cursor.eat("..").is_some() {
        let (closer, closer_quotes) = cursor.eat_string()?.ok_or_else(|| cursor.expected("the closer"))?;
        Form::Delimited(literal(first, quotes)?, literal(closer, closer_quotes)?)
    } else if matches!(quotes, Quotes::Raw) {
        Form::Pattern(first)
    } else {
        Form::Literal(first)
    };
    cursor.finish("`;`").map_err(|report| {
        if cursor.at("|") {
            report.help("a token is one literal or one pattern, such as `r\"a|b\"`")
        } else if cursor.at(",") {
            report.help("only literals without names can share a declaration: `token \"a\", \"b\";`")
        } else {
            report
        }
    })?;
    Ok(form)
}
