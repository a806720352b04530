//! From tokens to a faithful AST.
//!
//! The input is first cut into declarations, so a syntax error spoils only its own. A spoilt one
//! keeps its name and type where it can, which spares its users errors of their own.

pub mod ast;
mod attributes;
mod cursor;
mod header;
mod leaves;
mod lexer;
mod rules;
mod tokens;

use proc_macro2::{Delimiter, Punct, Spacing, TokenStream, TokenTree};

pub use attributes::{GrammarAttributes, Meta, RuleAttributes, Sight, TokenAttributes};

use ast::{File, Name, OwnLexer, TokenDeclaration};
use attributes::{LexerAttributes, ModeAttributes, UseAttributes};
use cursor::{Cursor, Quotes};

use crate::report::{Report, Reports, nearest};

const KEYWORDS: [&str; 7] = ["rule", "token", "skip", "pattern", "mode", "lexer", "use"];

/// `None` if the grammar does not even have a name.
pub fn parse(input: TokenStream, reports: &mut Reports) -> Option<File> {
    let trees = cursor::read(input);
    let mut cursor = Cursor::new(&trees);
    let runtime = header::runtime_path(&mut cursor);
    let first = next_declaration(&mut cursor, reports);
    let header = header::parse(first, runtime, reports);
    let (modes, patterns, tokens, rules) = Default::default();
    let mut file = File { header: reports.take(header)?, modes, patterns, tokens, rules };
    file.header.lexer = own_lexer(cursor, reports);
    parse_declarations(cursor, None, &mut file, reports);
    Some(file)
}

/// It may stand anywhere, and changes how tokens are declared.
fn own_lexer(mut cursor: Cursor<'_>, reports: &mut Reports) -> Option<OwnLexer> {
    let mut found: Option<OwnLexer> = None;
    while !cursor.is_empty() {
        let mut declaration = attributes::skip(next_declaration(&mut cursor, &mut Reports::default()));
        declaration.eat_visibility();
        match &found {
            _ if !declaration.at_word("lexer") => {}
            Some(first) => reports.add(
                Report::error(declaration.place(), "a grammar has one `lexer`")
                    .also(first.place, "the first"),
            ),
            None => found = Some(lexer::parse(declaration, reports)),
        }
    }
    found
}

fn parse_declarations(mut cursor: Cursor<'_>, mode: Option<&Name>, file: &mut File, reports: &mut Reports) {
    while !cursor.is_empty() {
        let declaration = next_declaration(&mut cursor, reports);
        let result = parse_declaration(declaration, mode, file, reports);
        reports.take(result);
    }
}

/// Whether a declaration must begin here. No rule's body holds `=`, `->` or `,`, nor a raw string.
fn begins_declaration(cursor: Cursor<'_>) -> bool {
    let mut keyword = attributes::skip(cursor);
    let is_public = !keyword.eat_visibility().is_empty();
    let (name, after) = (keyword.skipping(1), keyword.skipping(2));
    let is_named = name.ident().is_some() && (after.at("=") || after.at("->"));
    let is_pattern = || matches!({ name }.eat_string(), Ok(Some((_, Quotes::Raw))));
    let is_list = || matches!({ name }.eat_string(), Ok(Some(_))) && (after.at(",") || after.at_word("as"));
    let is_path = || name.ident().is_some() && after.at("::");
    keyword.at_word("rule") && (is_named || is_public)
        || keyword.at_word("token") && (is_named || is_list())
        || keyword.at_word("pattern") && is_named
        || keyword.at_word("skip") && (is_named || is_pattern())
        || keyword.at_word("lexer") && name.ident().is_some() && (after.at("=") || after.at("<"))
        || keyword.at_word("use") && is_path()
}

/// Passes one declaration and its `;`, and gives the declaration.
fn next_declaration<'a>(cursor: &mut Cursor<'a>, reports: &mut Reports) -> Cursor<'a> {
    let start = *cursor;
    *cursor = attributes::skip(*cursor);
    cursor.eat_visibility();
    let is_known = ["grammar", "rule", "token", "skip", "pattern", "lexer", "use"]
        .iter()
        .any(|keyword| cursor.at_word(keyword));
    let is_mode = cursor.at_word("mode") && cursor.skipping(2).group(Delimiter::Brace).is_some();
    if is_mode {
        *cursor = cursor.skipping(3);
    } else if !cursor.at(";") {
        cursor.bump();
        while !cursor.is_empty() && !cursor.at(";") && !begins_declaration(*cursor) {
            cursor.bump();
        }
    }
    let declaration = start.until(*cursor);
    if cursor.eat(";").is_none() && is_known {
        reports.error(cursor.previous, "expected `;` after this");
    }
    declaration
}

fn parse_declaration(
    mut cursor: Cursor<'_>,
    mode: Option<&Name>,
    file: &mut File,
    reports: &mut Reports,
) -> Result<(), Report> {
    let whole = cursor;
    let mut keyword = attributes::skip(cursor);
    let visibility = keyword.eat_visibility();
    let word = keyword.ident().map(ToString::to_string).unwrap_or_default();
    let refuse_visibility = |reports: &mut Reports| {
        if !visibility.is_empty() {
            reports.error(visibility.extent(), "only a rule can be `pub`");
        }
    };
    let mut rest = keyword.skipping(1);
    match &*word {
        _ if whole.is_empty() => {}
        "token" | "skip" => {
            let attributes = attributes::parse(&mut cursor, reports);
            refuse_visibility(reports);
            let parse = if file.header.lexer.is_some() { lexer::tokens } else { tokens::tokens };
            let blank = TokenDeclaration {
                attributes,
                is_trivia: word == "skip",
                name: None,
                mode: mode.cloned(),
                form: None,
                lexed: None,
                place: rest.extent(),
            };
            file.tokens.extend(parse(rest, &blank, reports)?);
        }
        _ if mode.is_some() => return Err(keyword.expected("`token` or `skip`")),
        "pattern" => {
            let attributes = attributes::parse(&mut cursor, reports);
            refuse_visibility(reports);
            file.patterns.push(tokens::pattern(rest, attributes, reports)?);
        }
        "rule" => {
            let attributes = attributes::parse(&mut cursor, reports);
            file.rules.push(rules::parse(rest, attributes, !visibility.is_empty(), reports)?);
        }
        "mode" => {
            let ModeAttributes = attributes::parse(&mut cursor, reports);
            refuse_visibility(reports);
            let name = rest.eat_name().ok_or_else(|| rest.expected("the mode's name"))?;
            let body = rest.enter(Delimiter::Brace)?.ok_or_else(|| rest.expected("`{`"))?;
            parse_declarations(body, Some(&name), file, reports);
            file.modes.push(name);
        }
        "lexer" => {
            let LexerAttributes = attributes::parse(&mut cursor, reports);
            refuse_visibility(reports);
        }
        "use" => {
            let UseAttributes = attributes::parse(&mut cursor, reports);
            refuse_visibility(reports);
            file.header.uses.push(use_item(whole, keyword)?);
        }
        "grammar" => return Err(Report::error(keyword.place(), "one `ll1_grammar!` holds one grammar")),
        _ => return unknown_declaration(keyword, !visibility.is_empty(), file, reports),
    }
    Ok(())
}

/// The `whole` of a `use`, with its attributes, as an item for Rust to read.
fn use_item(whole: Cursor<'_>, keyword: Cursor<'_>) -> Result<TokenStream, Report> {
    let mut item = whole.to_stream();
    item.extend([TokenTree::Punct(Punct::new(';', Spacing::Alone))]);
    let invalid = |error| Report::error(keyword.extent(), format!("this is not a `use` item: {error}"));
    syn::parse2::<syn::ItemUse>(item.clone()).map_err(invalid)?;
    Ok(item)
}

/// Reports what is no declaration. If it plainly lacks only its keyword, its name is declared anyway.
fn unknown_declaration(
    cursor: Cursor<'_>,
    is_public: bool,
    file: &mut File,
    reports: &mut Reports,
) -> Result<(), Report> {
    let report = cursor.expected("`rule`, `token`, `skip`, `pattern`, `mode`, `lexer` or `use`");
    let word = cursor.ident().map(ToString::to_string).unwrap_or_default();
    let after = cursor.skipping(1);
    let (report, mut named) = if ["=", "->", ":", "<-"].iter().any(|sign| after.at(sign)) {
        let is_pattern = matches!(after.skipping(1).eat_string(), Ok(Some((_, Quotes::Raw))));
        let keyword = if is_pattern { "token" } else { "rule" };
        (report.help(format!("a declaration begins with its keyword: `{keyword} {word} = …;`")), cursor)
    } else if nearest(&word, KEYWORDS).is_some() {
        (report.suggest(&word, KEYWORDS), after)
    } else if ["fn", "struct", "enum", "const", "static", "type", "impl", "mod", "trait"].contains(&&*word) {
        return Err(report.help("put Rust items outside the macro; actions see the enclosing module"));
    } else {
        return Err(report);
    };
    let ty = ast::RuleType::Unknown(report.place, report.message.as_str().into());
    reports.add(report);
    if let Some(name) = named.eat_name() {
        file.rules.push(ast::Rule { attributes: RuleAttributes::default(), is_public, name, ty, body: None });
    }
    Ok(())
}
