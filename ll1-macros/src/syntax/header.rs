//! `grammar NAME<generics>(parameters)`.

use proc_macro2::{Delimiter, TokenStream};

use super::ast::{Generics, Header, Parameter};
use super::attributes;
use super::cursor::Cursor;
use crate::report::{Report, Reports};

/// Passes the `@runtime(path)` that the wrapper in `ll1-runtime` puts first.
pub fn runtime_path(cursor: &mut Cursor<'_>) -> Option<TokenStream> {
    let is_marked = cursor.at("@") && cursor.skipping(1).at_word("runtime");
    let path = cursor.skipping(2).group(Delimiter::Parenthesis).filter(|_| is_marked)?.stream();
    *cursor = cursor.skipping(3);
    Some(path)
}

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
    let name_cursor = cursor;
    let name = cursor.eat_name().ok_or_else(|| cursor.expected("the grammar's name"))?;
    name_cursor.until(cursor).rust::<syn::Ident>("a name for a module")?;
    let visibility = match visibility.is_empty()
        || reports.take(visibility.rust::<syn::Visibility>("a visibility")).is_some()
    {
        true => visibility.to_stream(),
        false => TokenStream::new(),
    };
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
