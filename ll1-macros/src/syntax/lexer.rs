//! `lexer TYPE = CLOSURE`, and what follows `token` and `skip` in a grammar that has one.

use std::rc::Rc;

use proc_macro2::{Delimiter, TokenStream};
use syn::parse::Parser;

use super::ast::{Form, Lexed, OwnLexer, Rust, Text, TokenDeclaration};
use super::cursor::{Cursor, Quotes};
use super::rules::equals_sign;
use super::tokens::layout;
use crate::report::{Report, Reports};

/// The cursor stands at the keyword.
pub(super) fn parse(mut cursor: Cursor<'_>, reports: &mut Reports) -> OwnLexer {
    let place = cursor.bump();
    let ty = cursor.outside_angles_until(|cursor| cursor.at("="));
    let checked = ty.rust::<syn::Type>("the type of the lexer's tokens").and_then(|_| {
        cursor.eat("=").ok_or_else(|| cursor.expected("`=` and a closure"))?;
        cursor.rust::<syn::Expr>("a closure")
    });
    let example = "it is declared like `lexer Tok<'src> = |src| Tok::lexer(src).spanned();`";
    match reports.take(checked.map_err(|report| report.help(example))) {
        Some(_) => OwnLexer { place, ty: ty.to_stream(), closure: cursor.to_stream() },
        None => OwnLexer { place, ty: TokenStream::new(), closure: TokenStream::new() },
    }
}

/// `blank` has all that is known before the name.
pub(super) fn tokens(
    mut cursor: Cursor<'_>,
    blank: &TokenDeclaration,
    reports: &mut Reports,
) -> Result<Vec<TokenDeclaration>, Report> {
    let after = cursor.skipping(1);
    let is_named = !blank.is_trivia || after.at("=") || after.at("->");
    let name = if is_named && !after.at("::") { cursor.eat_name() } else { None };
    let declare = |body: Option<(Form, Option<Lexed>)>, place| {
        let (form, lexed) = body.unzip();
        TokenDeclaration {
            name: name.clone(),
            form,
            lexed: lexed.flatten().map(Rc::new),
            place,
            ..blank.clone()
        }
    };
    if name.is_some() || blank.is_trivia {
        let place = name.as_ref().map_or(blank.place, |name| name.place);
        let head = if name.is_some() { head(&mut cursor, blank.is_trivia, reports) } else { Ok(None) };
        return Ok(vec![declare(reports.take(head.and_then(|ty| body(cursor, ty))), place)]);
    }
    let mut declarations = Vec::new();
    while !cursor.is_empty() || declarations.is_empty() {
        let start = cursor;
        if !matches!({ cursor }.eat_string(), Ok(Some(_))) {
            return Err(cursor.expected("the token's name"));
        }
        while !cursor.is_empty() && !cursor.at(",") {
            cursor.bump();
        }
        let (form, lexed) = match body(start.until(cursor), None) {
            Ok(body) => body,
            // The text is declared even so, which spares its uses errors of their own.
            Err(report) if let Ok(Some((text, Quotes::Plain))) = { start }.eat_string() => {
                reports.add(report);
                (Form::Literal(text), None)
            }
            Err(report) => return Err(report),
        };
        declarations.push(declare(Some((form, lexed)), start.place()));
        cursor.eat(",");
    }
    Ok(declarations)
}

/// Passes any `-> TYPE` and the `=`, and gives the type.
fn head(
    cursor: &mut Cursor<'_>,
    is_trivia: bool,
    reports: &mut Reports,
) -> Result<Option<TokenStream>, Report> {
    let mut ty = None;
    if let Some(arrow) = cursor.eat("->") {
        let written = cursor.outside_angles_until(|cursor| cursor.at("="));
        written.rust::<syn::Type>("a type")?;
        if is_trivia {
            return Err(Report::error(
                arrow.to(written.extent()),
                "trivia has no value, since no rule sees it",
            ));
        }
        ty = Some(written.to_stream());
    }
    equals_sign(cursor, reports).map(|()| ty)
}

fn body(mut cursor: Cursor<'_>, ty: Option<TokenStream>) -> Result<(Form, Option<Lexed>), Report> {
    if let Some(layout) = layout(cursor) {
        return Ok((layout, None));
    }
    // Any other literal is a Rust pattern.
    let form = match { cursor }.eat_string() {
        Ok(Some((text, quotes))) => {
            cursor.bump();
            Form::Literal(literal(&mut cursor, text, quotes)?)
        }
        _ => Form::Lexed,
    };
    let last = cursor.last();
    let block = last.group(Delimiter::Brace);
    let value = match (ty, block) {
        (None, _) => None,
        (Some(ty), Some(block)) => {
            cursor = cursor.without_last();
            Some((ty, block.clone()))
        }
        (Some(_), None) => {
            return Err(Report::error(last.place(), "expected the token's value, in braces, after this")
                .help("a token with a type is declared like `token NUMBER -> f64 = Tok::Number(n) { n };`"));
        }
    };
    check_pattern(cursor, value.is_none() && block.is_some())?;
    let pattern = Rust { code: Rc::new(cursor.to_stream()), place: cursor.extent() };
    Ok((form, Some(Lexed { pattern, value })))
}

/// Passes the `as` after a token's text.
fn literal(cursor: &mut Cursor<'_>, text: Text, quotes: Quotes) -> Result<Text, Report> {
    if matches!(quotes, Quotes::Raw) || cursor.at("..") {
        return Err(Report::error(text.place, "this grammar has a `lexer`, so it matches no text by itself")
            .help("match it in your lexer, and write a Rust pattern here, such as `Tok::Name`"));
    }
    if !cursor.eat_word("as") {
        let help = format!("say which of the lexer's tokens it is: `{:?} as Tok::Variant`", text.value);
        return Err(cursor.expected("`as` and a Rust pattern").help(help));
    }
    Ok(text)
}

fn check_pattern(pattern: Cursor<'_>, ends_in_braces: bool) -> Result<(), Report> {
    let parse = |cursor: Cursor<'_>| syn::Pat::parse_multi_with_leading_vert.parse2(cursor.to_stream());
    let Err(error) = parse(pattern) else { return Ok(()) };
    if pattern.is_empty() {
        return Err(pattern.expected("a Rust pattern, such as `Tok::Name`,"));
    }
    if ends_in_braces && parse(pattern.without_last()).is_ok() {
        return Err(Report::error(pattern.last().place(), "a token needs a type to have a value")
            .help("add one after its name, as in `token NUMBER -> f64 = …`"));
    }
    let mut guard = pattern;
    while !guard.is_empty() && !guard.at_word("if") {
        guard.bump();
    }
    if !guard.is_empty() {
        return Err(Report::error(guard.extent(), "a token's pattern takes no `if`")
            .help("tell these tokens apart in your lexer, or with `#[when]` in a rule"));
    }
    Err(Report::error(pattern.extent(), format!("this is not a Rust pattern: {error}")))
}
