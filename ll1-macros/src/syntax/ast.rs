//! The macro's input, as it was written.

use std::rc::Rc;

use proc_macro2::{Group, Ident, TokenStream};

pub use super::attributes::Docs;
use super::attributes::{
    FragmentAttributes, GrammarAttributes, PatternAttributes, RuleAttributes, TokenAttributes,
};
pub use super::leaves::{Condition, Name, Rust, Text};
use crate::report::Place;

pub struct File {
    pub header: Header,
    pub modes: Vec<Name>,
    pub patterns: Vec<PatternDeclaration>,
    pub tokens: Vec<TokenDeclaration>,
    pub rules: Vec<Rule>,
    /// The rules and tokens whose `#[cfg]` does not hold.
    pub left_out: Vec<Name>,
}

pub struct Fragment {
    pub attributes: FragmentAttributes,
    pub visibility: TokenStream,
    pub name: Name,
    pub declarations: TokenStream,
}

pub struct Header {
    /// The path of `ll1-runtime`, if its wrapper macro passed one.
    pub runtime: Option<TokenStream>,
    pub attributes: GrammarAttributes,
    pub visibility: TokenStream,
    pub name: Name,
    pub generics: Generics,
    pub parameters: Vec<Parameter>,
    pub uses: Vec<TokenStream>,
    pub lexer: Option<OwnLexer>,
}

/// `lexer TYPE = CLOSURE`. Both are empty after a syntax error.
pub struct OwnLexer {
    pub place: Place,
    pub ty: TokenStream,
    pub closure: TokenStream,
}

/// Rust is kept as the user's own tokens, since printing it from a parsed form loses the grouping of fragments.
#[derive(Default)]
pub struct Generics {
    /// Each parameter, with its bounds.
    pub declarations: Vec<TokenStream>,
    /// The names of those that are not lifetimes.
    pub names: Vec<Ident>,
    pub declares_src: bool,
    pub where_clause: Option<TokenStream>,
}

pub struct Parameter {
    pub name: Ident,
    pub ty: TokenStream,
    pub ty_place: Place,
    pub is_reference: bool,
}

pub struct PatternDeclaration {
    pub attributes: PatternAttributes,
    pub name: Name,
    /// `None` after a syntax error.
    pub text: Option<Text>,
}

/// A list of literals gives one for each.
#[derive(Clone)]
pub struct TokenDeclaration {
    pub attributes: TokenAttributes,
    pub is_trivia: bool,
    pub name: Option<Name>,
    /// `None` for `main`.
    pub mode: Option<Name>,
    /// `None` after a syntax error.
    pub form: Option<Form>,
    pub lexed: Option<Rc<Lexed>>,
    pub place: Place,
}

/// How a token is known among those of a user's lexer.
pub struct Lexed {
    pub pattern: Rust,
    /// The type, and the block that makes it.
    pub value: Option<(TokenStream, Group)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LayoutRole {
    Newline,
    Indent,
    Dedent,
}

impl LayoutRole {
    pub const ALL: [Self; 3] = [Self::Newline, Self::Indent, Self::Dedent];

    pub fn keyword(self) -> &'static str {
        match self {
            Self::Newline => "newline",
            Self::Indent => "indent",
            Self::Dedent => "dedent",
        }
    }
}

#[derive(Clone)]
pub enum Form {
    Literal(Text),
    Pattern(Text),
    Delimited(Text, Text),
    Layout(LayoutRole, Place),
    /// Only a user's lexer knows its text.
    Lexed,
}

pub struct Rule {
    pub attributes: RuleAttributes,
    pub is_public: bool,
    pub name: Name,
    pub parameters: Vec<Name>,
    pub ty: RuleType,
    /// `None` after a syntax error.
    pub body: Option<Body>,
}

#[derive(Clone)]
pub enum RuleType {
    Absent,
    Given(Rc<TokenStream>),
    /// There was this error in it.
    Unknown(Place, Rc<str>),
}

pub enum Body {
    Choice(Vec<Alternative>),
    Precedence(Vec<Level>),
}

pub struct Level {
    pub fixity: Fixity,
    pub name: Option<Name>,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    Left,
    Right,
    Nonassoc,
    Prefix,
    Postfix,
    Atom,
}

impl Fixity {
    pub const ALL: [Self; 6] =
        [Self::Left, Self::Right, Self::Nonassoc, Self::Prefix, Self::Postfix, Self::Atom];

    pub fn keyword(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::Nonassoc => "nonassoc",
            Self::Prefix => "prefix",
            Self::Postfix => "postfix",
            Self::Atom => "atom",
        }
    }
}

pub struct Alternative {
    pub cfgs: Vec<Condition>,
    pub guard: Option<Rust>,
    pub node: Option<Name>,
    pub items: Vec<Item>,
    /// Each `name:@`, with the number of items before it.
    pub spans: Vec<(Ident, usize)>,
    pub action: Option<Rc<Group>>,
    /// Its items, or its action if it has none.
    pub place: Place,
}

pub struct Item {
    pub binding: Option<Ident>,
    pub atom: Atom,
    pub suffix: Option<Suffix<Box<Item>>>,
    pub greedy: Option<Place>,
    /// Its atom and suffix.
    pub place: Place,
    pub atom_place: Place,
}

pub enum Atom {
    Reference(Reference),
    Literal(Text),
    /// `()` is a group of one alternative with no items.
    Group(Vec<Alternative>),
    /// `~x`.
    AnyBut(Box<Item>),
    /// `!`, which is only ever an argument.
    Never,
}

/// `name`, `name<arguments>`, or either with `::level`.
pub struct Reference {
    pub name: Name,
    pub arguments: Vec<Item>,
    pub level: Option<Name>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Suffix<S> {
    Optional,
    Repeated { at_least_one: bool },
    Separated { at_least_one: bool, separator: S, trailing: bool },
}

impl<S> Suffix<S> {
    pub fn map<T>(&self, change: impl FnOnce(&S) -> T) -> Suffix<T> {
        match *self {
            Self::Optional => Suffix::Optional,
            Self::Repeated { at_least_one } => Suffix::Repeated { at_least_one },
            Self::Separated { at_least_one, ref separator, trailing } => {
                Suffix::Separated { at_least_one, separator: change(separator), trailing }
            }
        }
    }

    pub fn allows_none(&self) -> bool {
        !matches!(self, Self::Repeated { at_least_one: true } | Self::Separated { at_least_one: true, .. })
    }
}
