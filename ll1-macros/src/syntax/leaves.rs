//! The smallest parts of the AST, which declarations and attributes are both made of.

use std::rc::Rc;

use proc_macro2::TokenStream;

use crate::report::Place;

#[derive(Clone, Debug)]
pub struct Name {
    /// Without any `r#`.
    pub text: Rc<str>,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub struct Text {
    pub value: String,
    pub place: Place,
}

/// Rust code in an attribute.
#[derive(Clone)]
pub struct Rust {
    pub code: Rc<TokenStream>,
    pub place: Place,
}

/// The predicate of a `#[cfg]`.
#[derive(Clone)]
pub struct Condition(pub Rc<TokenStream>);
