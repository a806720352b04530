//! What follows `token`, `skip` and `pattern`.

use super::ast::{Form, LayoutRole, PatternDeclaration, Text, TokenDeclaration};
use super::attributes::PatternAttributes;
use super::cursor::{Cursor, Quotes};
use super::rules::equals_sign;
use crate::report::{Report, Reports};

const DECLARE_LEXER: &str =
    "to use a lexer of your own, declare it: `lexer Tok = |src| Tok::lexer(src).spanned();`";

/// `blank` has all that is known before the name.
pub(super) fn tokens(
    mut cursor: Cursor<'_>,
    blank: &TokenDeclaration,
    reports: &mut Reports,
) -> Result<Vec<TokenDeclaration>, Report> {
    let name = cursor.eat_name();
    let declare = |form, place| TokenDeclaration { name: name.clone(), form, place, ..blank.clone() };
    if name.is_none() && !blank.is_trivia {
        let declare = |text: Text| declare(Some(Form::Literal(text.clone())), text.place);
        return Ok(literals(cursor)?.into_iter().map(declare).collect());
    }
    let place = name.as_ref().map_or(cursor.extent(), |name| name.place);
    let sign = match name {
        Some(_) if let Some(arrow) = cursor.eat("->") => {
            Err(Report::error(arrow, "a token's value is its text")
                .help("make a value of it in a rule: `rule number -> f64 = n:NUMBER { n.parse()? };`")
                .help(format!("or, {DECLARE_LEXER}")))
        }
        Some(_) if cursor.at("::") => Err(cursor.expected("`=`").help(DECLARE_LEXER)),
        Some(_) => equals_sign(&mut cursor, reports),
        None => Ok(()),
    };
    Ok(vec![declare(reports.take(sign.and_then(|()| form(cursor))), place)])
}

/// `newline`, `indent` or `dedent`, if that is all there is.
pub(super) fn layout(cursor: Cursor<'_>) -> Option<Form> {
    let role = LayoutRole::ALL.into_iter().find(|role| cursor.at_word(role.keyword()))?;
    cursor.skipping(1).is_empty().then(|| Form::Layout(role, cursor.place()))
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
            let help =
                |report: Report| if cursor.at_word("as") { report.help(DECLARE_LEXER) } else { report };
            return cursor.finish("`,` or `;`").map(|()| literals).map_err(help);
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
    if let Some(layout) = layout(cursor) {
        return Ok(layout);
    }
    let expected = |cursor: &Cursor<'_>| {
        let report = cursor.expected("literal text such as `\"+\"`, or a pattern such as `r\"[0-9]+\"`");
        match cursor.ident() {
            Some(_) if cursor.skipping(1).at("::") => report.help(DECLARE_LEXER),
            Some(word) => report.suggest(&word.to_string(), LayoutRole::ALL.map(LayoutRole::keyword)),
            None => report,
        }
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
        } else if cursor.at_word("as") {
            report.help(DECLARE_LEXER)
        } else if cursor.at(",") {
            report.help("only literals without names can share a declaration: `token \"a\", \"b\";`")
        } else {
            report
        }
    })?;
    Ok(form)
}
