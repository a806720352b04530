//! `grammar NAME<generics>(parameters)`, and `fragment NAME`.

use proc_macro2::{Delimiter, TokenStream};

use super::ast::{Fragment, Generics, Header, Name, Parameter};
use super::attributes;
use super::cursor::Cursor;
use crate::report::{Report, Reports};

pub fn parse(
    mut cursor: Cursor<'_>,
    runtime: Option<TokenStream>,
    reports: &mut Reports,
) -> Result<Header, Report> {
    let mut keyword = attributes::skip(cursor);
    let visibility = keyword.eat_visibility();
    if !keyword.eat_word("grammar") {
        return Err(Report::error(keyword.place(), "a grammar begins with its name, as in `grammar calc;`"));
    }
    let attributes = attributes::parse(&mut cursor, reports);
    cursor = keyword;
    let name = name(&mut cursor, "the grammar's name", "a name for a module")?;
    let visibility = checked_visibility(visibility, reports);
    let mut header = Header {
        runtime,
        attributes,
        visibility,
        name,
        generics: Generics::default(),
        parameters: Vec::new(),
        uses: Vec::new(),
        lexer: None,
    };
    let signature = parse_signature(cursor, &mut header);
    reports.take(signature);
    Ok(header)
}

/// `None` if the declaration does not begin a fragment. The declarations are left empty.
pub fn fragment(mut cursor: Cursor<'_>, reports: &mut Reports) -> Option<Result<Fragment, Report>> {
    let mut rest = attributes::skip(cursor);
    let visibility = rest.eat_visibility();
    rest.eat_word("fragment").then(|| {
        let attributes = attributes::parse(&mut cursor, reports);
        let name = name(&mut rest, "the fragment's name", "a name for a fragment")?;
        let help = "a fragment sees the parameters of the grammar that includes it, and declares none";
        let has_signature = rest.at("<") || rest.group(Delimiter::Parenthesis).is_some();
        reports.take(rest.finish("`;`").map_err(|it| if has_signature { it.help(help) } else { it }));
        let visibility = checked_visibility(visibility, reports);
        Ok(Fragment { attributes, visibility, name, declarations: TokenStream::new() })
    })
}

fn name(cursor: &mut Cursor<'_>, what: &str, in_rust: &str) -> Result<Name, Report> {
    let start = *cursor;
    let name = cursor.eat_name().ok_or_else(|| cursor.expected(what))?;
    start.until(*cursor).rust::<syn::Ident>(in_rust).map(|_| name)
}

fn checked_visibility(written: Cursor<'_>, reports: &mut Reports) -> TokenStream {
    let is_valid =
        written.is_empty() || reports.take(written.rust::<syn::Visibility>("a visibility")).is_some();
    if is_valid { written.to_stream() } else { TokenStream::new() }
}

fn parse_signature(mut cursor: Cursor<'_>, header: &mut Header) -> Result<(), Report> {
    if cursor.at("<") {
        header.generics = generics(cursor.outside_angles_until(|cursor| !cursor.at("<")))?;
    }
    if let Some(mut list) = cursor.enter(Delimiter::Parenthesis)? {
        while !list.is_empty() {
            let start = list;
            list.eat_name().ok_or_else(|| list.expected("a parameter's name"))?;
            let name: syn::Ident = start.until(list).rust("a parameter's name")?;
            if header.parameters.iter().any(|earlier| earlier.name == name) {
                return Err(Report::error(
                    list.previous,
                    format!("there is already a parameter called `{name}`"),
                ));
            }
            list.eat(":").ok_or_else(|| list.expected("`:` and a type"))?;
            let ty = list.outside_angles_until(|cursor| cursor.at(","));
            let is_reference = matches!(ty.rust("a type")?, syn::Type::Reference(_));
            header.parameters.push(Parameter {
                name,
                ty: ty.to_stream(),
                ty_place: ty.extent(),
                is_reference,
            });
            list.eat(",");
        }
    }
    if cursor.at_word("where") {
        cursor.rust::<syn::WhereClause>("a `where` clause")?;
        header.generics.where_clause = Some(cursor.to_stream());
        return Ok(());
    }
    let has_braces = cursor.group(Delimiter::Brace).is_some();
    cursor.finish("`;`").map_err(|report| {
        if has_braces { report.help("the rules follow the `;`, without braces") } else { report }
    })
}

/// Takes a list with its angle brackets.
fn generics(list: Cursor<'_>) -> Result<Generics, Report> {
    let mut generics = Generics::default();
    let mut inside = list.skipping(1).without_last();
    for parameter in list.rust::<syn::Generics>("a list of generic parameters")?.params {
        generics.declarations.push(inside.outside_angles_until(|cursor| cursor.at(",")).to_stream());
        inside.eat(",");
        match parameter {
            syn::GenericParam::Lifetime(declared) => {
                generics.declares_src |= declared.lifetime.ident == "src"
            }
            syn::GenericParam::Type(declared) => generics.names.push(declared.ident),
            syn::GenericParam::Const(declared) => generics.names.push(declared.ident),
        }
    }
    Ok(generics)
}
