//! The code for a user's lexer: the call of its closure, and the `match` that sorts its tokens.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::Parser;

use super::code::mentions;
use super::names::{Names, local};
use super::quoting::attributes;
use crate::resolve::{Grammar, Lexed, ModeId, Token};
use crate::syntax::ast::{self, Header, Parameter};

pub struct OwnLexer<'a> {
    header: &'a Header,
    grammar: &'a Grammar,
    names: &'a Names,
    declared: &'a ast::OwnLexer,
    /// The type of its tokens for a signature, where no lifetime may be left out.
    pub ty: TokenStream,
    /// What it names in place of those that were, as a generic parameter.
    pub lifetime: Option<TokenStream>,
}

impl<'a> OwnLexer<'a> {
    pub fn new(header: &'a Header, grammar: &'a Grammar, names: &'a Names) -> Option<Self> {
        let declared = header.lexer.as_ref()?;
        let mut lifetime = None;
        let ty = with_named_lifetimes(declared.ty.clone(), &mut lifetime);
        Some(Self { header, grammar, names, declared, ty, lifetime })
    }

    /// Whether the parameter is for the lexer alone. The rules are not given it, so the lexer may take or drain it.
    pub fn keeps(&self, parameter: &Parameter) -> bool {
        self.uses(&parameter.name) && !self.rules_use(&parameter.name)
    }

    /// Whether it has to finish before the rules begin, since one parameter may not be lent to both at once.
    pub fn shares_parameter(&self) -> bool {
        self.header.parameters.iter().any(|parameter| self.uses(&parameter.name) && !self.keeps(parameter))
    }

    fn uses(&self, name: &Ident) -> bool {
        let closure = &self.declared.closure;
        let is_hidden = matches!(syn::parse2(closure.clone()), Ok(syn::ExprClosure { inputs, .. })
            if inputs.iter().any(|input| input.to_token_stream().into_iter().next().is_some_and(|first| *name == first.to_string())));
        mentions(closure, name) && !is_hidden
    }

    fn rules_use(&self, name: &Ident) -> bool {
        let Grammar { alternatives, rules, lexicon, .. } = self.grammar;
        let actions = alternatives.iter().filter_map(|it| it.action.as_deref());
        let values = lexicon.tokens.iter().filter_map(|it| Some(&it.lexed.as_ref()?.value.as_ref()?.1));
        let guards = alternatives.iter().filter_map(|it| it.guard.as_ref());
        let stand_ins = rules.iter().filter_map(|it| it.attributes.recover.as_ref());
        actions.chain(values).any(|block| mentions(&block.stream(), name))
            || guards.chain(stand_ins).any(|rust| mentions(&rust.code, name))
    }

    /// Whether the type of its tokens can be named without the grammar's generic types and constants.
    fn has_plain_type(&self) -> bool {
        let patterns = self.grammar.lexicon.tokens.iter().filter_map(|token| token.lexed.as_ref());
        let code: Vec<&TokenStream> = patterns.map(|lexed| &*lexed.pattern.code).chain([&self.ty]).collect();
        !self.header.generics.names.iter().any(|name| code.iter().any(|code| mentions(code, name)))
    }

    /// Whether it can run with nothing but a text.
    fn stands_alone(&self) -> bool {
        let parameters = self.header.parameters.iter().map(|parameter| &parameter.name);
        self.has_plain_type() && !parameters.chain(&self.header.generics.names).any(|name| self.uses(name))
    }

    /// An expression that calls the closure on `src`, and gives the runtime's `Reader`.
    pub fn reader(&self) -> TokenStream {
        let ast::OwnLexer { ty, closure, .. } = self.declared;
        let (src, error, module) = (local("src"), local("error"), &self.names.module);
        let types = &self.header.generics.names;
        let turbofish = (!self.has_plain_type()).then(|| quote!(::<#(#types),*>));
        quote! {
            __ll1::read::<self::#module::Language, _, _>(
                #src,
                __ll1::run_lexer::<_, #ty, _, _>(#src, #closure),
                __sort #turbofish,
                |#error| {
                    use __ll1::{WithWords as _, WithoutWords as _};
                    (&__ll1::Said(#error)).__ll1_words()
                },
            )
        }
    }

    /// `generics` makes the list of a function, from some of the grammar's own and more.
    pub fn code(&self, generics: impl Fn(bool, Option<TokenStream>) -> TokenStream) -> TokenStream {
        let Self { ty, grammar, names, .. } = self;
        let [token, payload, kind] = ["token", "payload", "kind"].map(local);
        let is_plain = self.has_plain_type();
        let label = syn::Lifetime::new("'sorted", Span::mixed_site());
        let lexicon = &grammar.lexicon;
        let arms = lexicon.by_priority(ModeId::MAIN).into_iter().filter_map(|id| {
            let (name, Token { lexed, attributes: given, .. }) = (&names.tokens[id], &lexicon.tokens[id]);
            let (pattern, can_bind) = sorting_pattern(lexed.as_ref()?);
            let allows = attributes(&given.allows.metas);
            let rebuilt = lexed.as_ref()?.value.as_ref().and_then(|_| self.rebuilt(&pattern)).map(|rebuilt| {
                quote! {
                    #allows #pattern if !::core::mem::needs_drop::<#ty>() => {
                        *#payload = ::core::option::Option::Some(#rebuilt);
                        return __tokens::#name;
                    }
                }
            });
            // A guard leaves before the pattern can move anything out of the token.
            Some(match can_bind {
                true => quote!(#rebuilt #allows #pattern if if true { break #label __tokens::#name } else { false } => ::core::unreachable!(),),
                false => quote!(#allows #pattern => __tokens::#name,),
            })
        });
        let has_value = |token: &Token| token.value_type().is_some();
        let kept = lexicon
            .tokens
            .entries()
            .filter(|(_, it)| has_value(it) || it.soft.is_some_and(|name| has_value(&lexicon.tokens[name])));
        let kept = kept.map(|(id, _)| &names.tokens[id]);
        let (own_generics, bounds) = (
            generics(!is_plain, self.lifetime.clone()),
            self.header.generics.where_clause.as_ref().filter(|_| !is_plain),
        );
        let tape = self.stands_alone().then(|| {
            let (generics, src, text, reader) =
                (generics(false, None), local("src"), &names.text, self.reader());
            quote! {
                #[inline]
                fn __tape #generics (#src: &'src #text) -> ::core::option::Option<__ll1::Box<__ll1::Tape>> {
                    ::core::option::Option::Some(#reader.into_tape())
                }
            }
        });
        quote! {
            #[inline(always)]
            fn __sort #own_generics (#token: #ty, #payload: &mut ::core::option::Option<#ty>) -> __ll1::Terminal #bounds {
                let #kind = #label: {
                    match #token {
                        #(#arms)*
                        _ => __tokens::UNMATCHED,
                    }
                };
                match #kind {
                    #(__tokens::#kept => *#payload = ::core::option::Option::Some(#token),)*
                    _ => {}
                }
                #kind
            }

            #tape
        }
    }

    /// For a pattern such as `Tok::Name(text)`, the same token made of its fields. To copy a token whole, just after
    /// the lexer has written it in pieces, stalls the processor.
    fn rebuilt(&self, pattern: &TokenStream) -> Option<TokenStream> {
        let syn::Pat::TupleStruct(variant) = syn::Pat::parse_single.parse2(pattern.clone()).ok()? else {
            return None;
        };
        let (ty, path) = (syn::parse2::<syn::TypePath>(self.declared.ty.clone()).ok()?, variant.path);
        // Through a reference or an alias of one, the fields would be only borrowed.
        let is_own = path.segments.iter().nth_back(1)?.ident == ty.path.segments.last()?.ident;
        let fields = variant.elems.iter().map(|field| syn::parse2::<Ident>(field.to_token_stream()).ok());
        let fields = fields.collect::<Option<Vec<_>>>()?;
        is_own.then(|| quote!(#path(#(__ll1::field(#fields)),*)))
    }

    /// Its part of the grammar's `Language`.
    pub fn language_items(&self) -> TokenStream {
        let text = &self.names.text;
        let tape = self.stands_alone().then(|| {
            quote! {
                #[inline]
                fn tape(__text: &#text) -> ::core::option::Option<__ll1::Box<__ll1::Tape>> {
                    __tape(__text)
                }
            }
        });
        quote!(const HAS_OWN_LEXER: ::core::primitive::bool = true; #tape)
    }
}

/// The pattern, and whether it might bind anything. What the value uses is ours here, so no lint calls it unused.
fn sorting_pattern(lexed: &Lexed) -> (TokenStream, bool) {
    let mut can_bind = false;
    let pattern = map_trees((*lexed.pattern.code).clone(), &mut |tree, [_, after]| {
        let is_in_path = is_sign(after, ':') || matches!(after, Some(TokenTree::Group(_)));
        match tree {
            TokenTree::Ident(ident)
                if ident != "_" && !is_in_path && !ident.to_string().starts_with(char::is_uppercase) =>
            {
                can_bind = true;
                let mut ident = ident.clone();
                if lexed.value.is_some() {
                    ident.set_span(Span::call_site().located_at(ident.span()));
                }
                ident.into_token_stream()
            }
            _ => tree.to_token_stream(),
        }
    });
    (pattern, can_bind)
}

fn with_named_lifetimes(ty: TokenStream, lifetime: &mut Option<TokenStream>) -> TokenStream {
    map_trees(ty, &mut |tree, [before, after]| {
        let mut name = || lifetime.insert(quote!('__token)).clone();
        match tree {
            TokenTree::Punct(punct) if punct.as_char() == '&' && !is_sign(after, '\'') => {
                let name = name();
                quote!(& #name)
            }
            TokenTree::Ident(ident) if ident == "_" && is_sign(before, '\'') => {
                name().into_iter().skip(1).collect()
            }
            _ => tree.to_token_stream(),
        }
    })
}

/// Replaces each tree that is no group, however deep. It is shown with its two neighbours.
fn map_trees(
    code: TokenStream,
    map: &mut dyn FnMut(&TokenTree, [Option<&TokenTree>; 2]) -> TokenStream,
) -> TokenStream {
    let trees: Vec<TokenTree> = code.into_iter().collect();
    let mapped = trees.iter().enumerate().map(|(index, tree)| match tree {
        TokenTree::Group(group) => {
            let mut mapped = Group::new(group.delimiter(), map_trees(group.stream(), map));
            mapped.set_span(group.span());
            mapped.into_token_stream()
        }
        _ => map(tree, [index.checked_sub(1).map(|before| &trees[before]), trees.get(index + 1)]),
    });
    mapped.collect()
}

fn is_sign(tree: Option<&TokenTree>, sign: char) -> bool {
    matches!(tree, Some(TokenTree::Punct(punct)) if punct.as_char() == sign)
}
