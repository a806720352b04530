//! What follows the header. A spoilt declaration keeps its name and type where it can, which spares its users errors of
//! their own.

use proc_macro2::{Delimiter, Punct, Spacing, Span, TokenStream, TokenTree};

use super::ast::{self, File, Header, Name, OwnLexer, TokenDeclaration};
use super::attributes::{
    self, LexerAttributes, ModeAttributes, RuleAttributes, TokenAttributes, UseAttributes,
};
use super::cursor::{Cursor, Quotes};
use super::hygiene::respanned;
use super::inquiry::Inquiry;
use super::pieces::{self, Piece};
use super::{lexer, rules, tokens};
use crate::report::{Part, Report, Reports, nearest};

const KEYWORDS: [&str; 8] = ["rule", "token", "skip", "pattern", "mode", "lexer", "include", "use"];

/// No `include` is among the pieces.
pub fn parse(header: Header, pieces: &[Piece<'_>], inquiry: &mut Inquiry, reports: &mut Reports) -> File {
    let (modes, patterns, tokens, rules, left_out) = Default::default();
    let mut file = File { header, modes, patterns, tokens, rules, left_out };
    file.header.lexer = own_lexer(pieces, reports).or(file.header.lexer);
    parse_all(pieces.iter().copied(), None, &mut file, inquiry, reports);
    file
}

/// It may stand anywhere, and changes how tokens are declared.
fn own_lexer(pieces: &[Piece<'_>], reports: &mut Reports) -> Option<OwnLexer> {
    let mut declarations = pieces.iter().map(|piece| piece.keyword()).filter(|it| it.at_word("lexer"));
    let first = lexer::parse(declarations.next()?, reports);
    for other in declarations {
        reports.add(Report::error(other.place(), "a grammar has one `lexer`").also(first.place, "the first"));
    }
    Some(first)
}

fn parse_all<'a>(
    pieces: impl Iterator<Item = Piece<'a>>,
    mode: Option<&Name>,
    file: &mut File,
    inquiry: &mut Inquiry,
    reports: &mut Reports,
) {
    for piece in pieces {
        let result = parse_declaration(piece.checked(reports), mode, file, inquiry, reports);
        reports.take(result);
    }
}

fn parse_declaration(
    mut cursor: Cursor<'_>,
    mode: Option<&Name>,
    file: &mut File,
    inquiry: &mut Inquiry,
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
            let attributes: TokenAttributes = attributes::parse(&mut cursor, reports);
            refuse_visibility(reports);
            if inquiry.holds(&attributes.cfgs) == Some(false) {
                file.left_out.extend(rest.eat_name());
                return Ok(());
            }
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
            let attributes: RuleAttributes = attributes::parse(&mut cursor, reports);
            if inquiry.holds(&attributes.cfgs) == Some(false) {
                file.left_out.extend(rest.eat_name());
                return Ok(());
            }
            let mut rule = rules::parse(rest, attributes, !visibility.is_empty(), reports)?;
            rule.body.iter_mut().for_each(|body| inquiry.leave_out_alternatives(body));
            file.rules.push(rule);
        }
        "mode" => {
            let ModeAttributes = attributes::parse(&mut cursor, reports);
            refuse_visibility(reports);
            let name = rest.eat_name().ok_or_else(|| rest.expected("the mode's name"))?;
            let body = rest.enter(Delimiter::Brace)?.ok_or_else(|| rest.expected("`{`"))?;
            parse_all(pieces::all(body), Some(&name), file, inquiry, reports);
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
        "grammar" | "fragment" => {
            return Err(Report::error(keyword.place(), format!("one `ll1_grammar!` holds one {word}")));
        }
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
    // With the macro's spans, rustc does not warn that this grammar has no use for what a fragment imports.
    let is_included = keyword.place().part != Part::OWN;
    Ok(if is_included { respanned(item, &|span, _| span.resolved_at(Span::call_site())) } else { item })
}

/// Reports what is no declaration. If it plainly lacks only its keyword, its name is declared anyway.
fn unknown_declaration(
    cursor: Cursor<'_>,
    is_public: bool,
    file: &mut File,
    reports: &mut Reports,
) -> Result<(), Report> {
    let report = cursor.expected("`rule`, `token`, `skip`, `pattern`, `mode`, `lexer`, `include` or `use`");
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
        let (attributes, parameters) = Default::default();
        file.rules.push(ast::Rule { attributes, is_public, name, parameters, ty, body: None });
    }
    Ok(())
}
