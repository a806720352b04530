//! Names for what the user has not named, chosen so that the expansion reads well.

use fnv::{FnvHashMap, FnvHashSet};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

use crate::analysis::Analysis;
use crate::bnf::{NonterminalId, Role};
use crate::ids::IdVec;
use crate::resolve::{Form, Grammar, Name, TerminalId};
use crate::syntax::ast::Header;

pub struct Names {
    /// The path of `ll1-runtime`.
    pub runtime: TokenStream,
    /// The grammar's public module.
    pub module: Ident,
    /// The input's type.
    pub text: TokenStream,
    /// The constants in `__tokens`.
    pub tokens: IdVec<TerminalId, Ident>,
    /// What `bnf()` calls each nonterminal that is not one of the user's rules.
    pub helpers: Vec<String>,
}

impl Names {
    pub fn new(header: &Header, grammar: &Grammar, analysis: &Analysis) -> Self {
        Self {
            runtime: runtime_path(header),
            module: user_ident(&header.name),
            text: if grammar.lexicon.is_bytes {
                quote!([::core::primitive::u8])
            } else {
                quote!(::core::primitive::str)
            },
            tokens: token_names(grammar),
            helpers: helper_names(grammar, analysis),
        }
    }
}

pub fn runtime_path(header: &Header) -> TokenStream {
    header.runtime.clone().unwrap_or_else(|| quote!(::ll1_runtime))
}

/// A name as the user spelled it, raw if Rust needs that. Its letter case is no business of Rust's lints.
pub fn user_ident(name: &Name) -> Ident {
    let span = Span::call_site().located_at(name.place.first);
    let plain = Ident::new(&name.text, span);
    let is_keyword = plain == "gen" || syn::parse2::<Ident>(plain.to_token_stream()).is_err();
    if is_keyword { Ident::new_raw(&name.text, span) } else { plain }
}

/// A variable that no user's code can see.
pub fn local(name: &str) -> Ident {
    local_at(name, Span::mixed_site())
}

/// Hygiene does not keep a constant or a variant from capturing a pattern of its name, so this begins with `__`.
pub fn local_at(name: &str, at: Span) -> Ident {
    Ident::new(&format!("__{name}"), ours_at(at))
}

/// A span that errors show at the user's token, and that lints and hygiene treat as the macro's.
pub fn ours_at(span: Span) -> Span {
    Span::mixed_site().located_at(span)
}

fn token_names(grammar: &Grammar) -> IdVec<TerminalId, Ident> {
    let mut taken = FnvHashSet::default();
    let name = |(id, token): (TerminalId, &crate::resolve::Token)| {
        let name = match (&token.name, &token.form) {
            _ if id == TerminalId::END => "END_OF_INPUT".into(),
            _ if id == TerminalId::ERROR => "UNMATCHED".into(),
            (Some(name), _) => name.text.to_ascii_uppercase(),
            (None, Form::Literal(text)) => spell_out(text),
            (None, _) => "TRIVIA".into(),
        };
        // The first letter keeps it from being a keyword, a number or `_`.
        let name = if name.starts_with(|first: char| first.is_ascii_uppercase()) {
            name
        } else {
            format!("T_{name}")
        };
        let unique = std::iter::once(name.clone())
            .chain((2..).map(|count| format!("{name}_{count}")))
            .find(|name| taken.insert(name.clone()));
        Ident::new(&unique.unwrap_or(name), Span::call_site())
    };
    grammar.lexicon.tokens.entries().map(name).collect()
}

/// `LESS_EQUALS` for `<=`.
fn spell_out(text: &str) -> String {
    const SIGNS: &str = "!\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~ \n\t\r";
    const NAMES: [&str; 35] = [
        "BANG",
        "QUOTE",
        "HASH",
        "DOLLAR",
        "PERCENT",
        "AMPERSAND",
        "APOSTROPHE",
        "OPEN_PAREN",
        "CLOSE_PAREN",
        "STAR",
        "PLUS",
        "COMMA",
        "MINUS",
        "DOT",
        "SLASH",
        "COLON",
        "SEMICOLON",
        "LESS",
        "EQUALS",
        "GREATER",
        "QUESTION",
        "AT",
        "OPEN_BRACKET",
        "BACKSLASH",
        "CLOSE_BRACKET",
        "CARET",
        "BACKTICK",
        "OPEN_BRACE",
        "BAR",
        "CLOSE_BRACE",
        "TILDE",
        "SPACE",
        "NEWLINE",
        "TAB",
        "RETURN",
    ];
    let is_word = |character: char| character.is_ascii_alphanumeric() || character == '_';
    if text.chars().all(is_word) {
        return text.to_ascii_uppercase();
    }
    let word = |character: char| match SIGNS.find(character) {
        Some(index) => NAMES[index].into(),
        None if is_word(character) => character.to_ascii_uppercase().to_string(),
        None => format!("U{:04X}", u32::from(character)),
    };
    text.chars().map(word).collect::<Vec<String>>().join("_")
}

fn helper_names(grammar: &Grammar, analysis: &Analysis) -> Vec<String> {
    let nonterminals = &analysis.bnf.nonterminals;
    let rule_name = |id: NonterminalId| &*grammar.rules[nonterminals[id].rule].title;
    let mut counts: FnvHashMap<String, usize> = FnvHashMap::default();
    let name = |id: NonterminalId| {
        let (cause, is_numbered) = match nonterminals[id].role {
            Role::Rule => unreachable!("the rules come before all helpers"),
            Role::Group => ("group".into(), true),
            Role::AnyToken => ("any".into(), true),
            Role::Option => ("option".into(), true),
            Role::List => ("list".into(), true),
            Role::Element => ("item".into(), true),
            Role::Repeat => ("repeat".into(), true),
            Role::Trailing => ("trailing".into(), true),
            Role::Rest => ("rest".into(), true),
            Role::Operand => ("operand".into(), false),
            Role::Operators => ("operators".into(), false),
            Role::After(member) => (format!("after_{}", rule_name(member)), false),
        };
        let name = format!("{}.{cause}", rule_name(id));
        let count = counts.entry(name.clone()).or_default();
        *count += 1;
        if is_numbered || *count > 1 { format!("{name}{count}") } else { name }
    };
    nonterminals.ids().skip(grammar.rules.len()).map(name).collect()
}
