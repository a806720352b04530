//! The types of values, and a user's Rust with those of a rule's arguments put in.

use proc_macro2::TokenStream;
use quote::quote;

use super::names::Names;
use super::reports;
use crate::resolve::{RuleType, Setting, Types, ValueType, with_types};

pub fn spelled(ty: &ValueType, names: &Names) -> TokenStream {
    match ty {
        ValueType::Text => {
            let text = &names.text;
            quote!(&'src #text)
        }
        ValueType::Never => quote!(::core::convert::Infallible),
        ValueType::Inferred => quote!(_),
        ValueType::Optional(inner) => {
            let inner = spelled(inner, names);
            quote!(::core::option::Option<#inner>)
        }
        ValueType::List(inner) => {
            let inner = spelled(inner, names);
            quote!(__ll1::Vec<#inner>)
        }
        ValueType::Written(ty, types) => written(ty, types, names),
    }
}

pub fn written(ty: &RuleType, types: &Types, names: &Names) -> TokenStream {
    match ty {
        RuleType::Given(ty) => filled_in(ty, Setting::Type, types, names),
        RuleType::Absent => quote!(()),
        // rustc shows an error once however often it is given, and says no more about a value of this type.
        RuleType::Unknown(place, message) => reports::error(*place, message),
    }
}

pub fn code(code: &TokenStream, types: &Types, names: &Names) -> TokenStream {
    filled_in(code, Setting::Expression, types, names)
}

fn filled_in(code: &TokenStream, setting: Setting, types: &Types, names: &Names) -> TokenStream {
    let mut spell = |name: &str, begins_path: bool| {
        let ty = spelled(&types.iter().find(|(parameter, _)| **parameter == *name)?.1, names);
        Some(if begins_path { quote!(<#ty>) } else { ty })
    };
    let changed = (!types.is_empty()).then(|| with_types(code, setting, &mut spell));
    changed.flatten().unwrap_or_else(|| code.clone())
}
