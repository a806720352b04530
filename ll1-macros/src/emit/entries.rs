//! `parse_R`, `recover_R`, `tree_R`, `prefix_R` and `stream_R`.

use fnv::FnvHashSet;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use super::names::{Names, local};
use super::own_lexer::OwnLexer;
use super::quoting::{attributes, hidden, number, stub};
use super::reports;
use super::rules::{Purpose, Signatures, Tuning};
use crate::bnf::TokenSet;
use crate::resolve::{Making, Rule, RuleId};

pub struct Entries<'a> {
    pub signatures: Signatures<'a>,
    pub tuning: &'a Tuning,
    pub is_stub: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Entry {
    Parse,
    Recover,
    Tree,
    Prefix,
}

impl Entry {
    fn verb(self) -> &'static str {
        match self {
            Self::Parse => "parse",
            Self::Recover => "recover",
            Self::Tree => "tree",
            Self::Prefix => "prefix",
        }
    }
}

/// An entry point's private name, and the `use` item that gives it its public one.
fn naming(verb: &str, rule: &Rule) -> (Ident, TokenStream) {
    let (span, hidden) = (Span::call_site().located_at(rule.name.place.first), hidden(&rule.attributes.docs));
    let public = format_ident!("{verb}_{}", &*rule.name.text, span = span);
    let private = format_ident!("__{public}", span = span);
    let export = quote!(#hidden pub use super::#private as #public;);
    (private, export)
}

impl Entries<'_> {
    /// The functions, and their `use` items.
    pub fn code(&self) -> (TokenStream, TokenStream) {
        let (mut functions, mut exports, mut names) = (TokenStream::new(), TokenStream::new(), Vec::new());
        let (Signatures { grammar, names: Names { runtime, .. }, .. }, mut seen) =
            (self.signatures, FnvHashSet::default());
        for (id, rule) in
            grammar.rules.entries().filter(|(_, rule)| rule.is_public && seen.insert(rule.title.clone()))
        {
            if let Making::Stream(item) = rule.making {
                let (private, export) = naming("stream", &grammar.rules[item]);
                let message = "a stream needs the feature `std` of `ll1-runtime`\nhelp: turn that on, or remove this attribute";
                let (stream, refusal) =
                    (self.stream(id, item, &private), reports::error(rule.name.place, message));
                functions.extend(quote!(#runtime::__private::if_std! { { #stream } else { #refusal } }));
                exports.extend(quote!(#runtime::__private::if_std! { { #export } else {} }));
                continue;
            }
            for entry in [Entry::Parse, Entry::Recover, Entry::Tree]
                .into_iter()
                .chain(rule.attributes.prefix.map(|_| Entry::Prefix))
            {
                let (private, export) = naming(entry.verb(), rule);
                functions.extend(self.entry(entry, id, &private));
                exports.extend(export);
                names.push(private);
            }
        }
        if !self.signatures.are_generic() {
            // What only an uncalled entry point uses is not the user's dead code.
            functions.extend(quote!(const _: () = { #(let _ = #names;)* };));
        }
        (functions, exports)
    }

    /// An expression for the outcome of a rule's function, where the `context` can come after it.
    fn call(&self, id: RuleId, purpose: Purpose, context: &TokenSet) -> TokenStream {
        let Self { signatures, tuning, .. } = *self;
        let purpose = if purpose == Purpose::Values { tuning.purpose(id.into()) } else { purpose };
        let floor = signatures.takes_floor(id.into()).then(|| quote!(__ll1::Level::LOOSEST));
        let follow = signatures.bits.takes_follow(id.into()).then(|| {
            let wanted = signatures.bits.wanted(context);
            quote!(__ll1::#wanted)
        });
        let sink = (purpose == Purpose::Values && tuning.takes_sink(id.into()))
            .then(|| quote!(::core::convert::identity));
        let (p, call) = (
            local("p"),
            signatures.call(&signatures.name(id.into(), purpose), purpose, [floor, follow, sink]),
        );
        if purpose == Purpose::Values { call } else { quote!({ #call; __ll1::outcome(#p) }) }
    }

    fn entry(&self, entry: Entry, id: RuleId, name: &Ident) -> TokenStream {
        let Self { signatures, is_stub, .. } = *self;
        let Names { runtime, text, module, .. } = signatures.names;
        let ty = signatures.rule_type(id);
        let rule = &signatures.grammar.rules[id];
        let language = quote!(self::#module::Language);
        let (src, p, index) = (local("src"), local("p"), number(id.0));
        let context = signatures.bits.sequels.entry(id.into());
        let [call, nodes] = [Purpose::Values, Purpose::Walk].map(|purpose| self.call(id, purpose, &context));
        let start = quote!(__ll1::Nonterminal(#index));
        let is_machine_enough = entry == Entry::Recover
            && self.tuning.purpose(id.into()) == Purpose::Walk
            && !self.has_guards()
            && !signatures.analysis.looks_far();
        let needs_values = entry != Entry::Tree && !is_machine_enough || self.has_guards();
        let (input, reader) = (local("input"), signatures.own_lexer.map(OwnLexer::reader));
        let finds_end = entry == Entry::Prefix && !signatures.analysis.stops_by_itself();
        let is_live = matches!(entry, Entry::Parse | Entry::Prefix)
            && !finds_end
            && !signatures.looks_ahead
            && signatures.own_lexer.is_some_and(|lexer| !lexer.shares_parameter());
        let read = match reader {
            None => quote!(#src),
            Some(reader) if is_live => reader,
            Some(reader) if needs_values => quote!(#reader.with_payloads()),
            Some(reader) => quote!(#reader.without_payloads()),
        };
        let parse = match signatures.is_guided || finds_end {
            _ if is_live => quote!(parse_live::<#language, _, _, _>),
            true => quote!(parse_guided::<#language, _, _>),
            false => quote!(parse::<#language, _, _>),
        };
        let (doc, result, body) = match entry {
            Entry::Parse => (
                " Parses all of the input as `{}`.\n\n # Errors\n\n Stops at the first syntax error, failed action, or nesting that is too deep.",
                quote!(::core::result::Result<#ty, #runtime::Error>),
                quote!(__ll1::#parse(#input, #start, |#p| #call)),
            ),
            Entry::Prefix => {
                let with_rest = match finds_end {
                    true => quote!(#p.up_to_misfit(#start, |#p| #call)),
                    false => quote!(#p.with_rest(|#p| #call)),
                };
                (
                    " Parses the input as `{}` for as long as its tokens fit, and also gives the text after the last of those.\n\n # Errors\n\n Fails if the rule cannot end there, if an action fails, or at nesting that is too deep.",
                    quote!(::core::result::Result<(#ty, &'src #text), #runtime::Error>),
                    quote!(__ll1::#parse(#input, #start, |#p| #with_rest)),
                )
            }
            Entry::Recover => (
                " Parses all of the input as `{}`, repairing it where need be, and reports every error.",
                quote!(#runtime::Recovered<#ty>),
                match is_machine_enough {
                    true => quote!(__ll1::recover_by_machine::<#language, _>(#input, #start)),
                    false => quote!(__ll1::recover::<#language, _, _>(#input, #start, |#p| #call)),
                },
            ),
            Entry::Tree => (
                " The lossless syntax tree of the input as `{}`, whatever errors it has.",
                quote!(#runtime::Tree<'src, #language>),
                if signatures.is_guided && self.has_guards() {
                    quote!(__ll1::guided_tree::<#language>(#src, #start, || __ll1::ask_guards::<#language, _, _>(#input, #start, |#p| #call), |#p| #nodes))
                } else if signatures.is_guided {
                    quote!(__ll1::guided_tree::<#language>(#src, #start, || __ll1::repair::<#language, _>(#input, #start), |#p| #nodes))
                } else {
                    quote!(__ll1::tree::<#language>(#input, #start, |#p| #nodes))
                },
            ),
        };
        let doc = doc.replace("{}", &rule.name.text);
        let own_docs = (entry == Entry::Parse && !rule.attributes.docs.text.is_empty()).then(|| {
            let docs = attributes(&rule.attributes.docs.text);
            quote!(#docs #[doc = ""])
        });
        // An inline function is compiled only by the crates that call it.
        let inline = (entry != Entry::Parse).then(|| quote!(#[inline]));
        let body = if is_stub { stub() } else { quote!(let #input = #read; #body) };
        let unused = signatures.use_of_parameters();
        let (generics, parameters, bounds) =
            (signatures.generics(), signatures.entry_parameters(), &signatures.header.generics.where_clause);
        let (hidden, allows) = (hidden(&rule.attributes.docs), attributes(&rule.attributes.allows.metas));
        quote! {
            #own_docs
            #[doc = #doc]
            #hidden
            #allows
            #inline
            pub fn #name #generics (#src: &'src #text, #parameters) -> #result #bounds {
                #unused
                #body
            }
        }
    }

    /// A function and a type of one name. `all` is the `R*` of the `item`.
    fn stream(&self, all: RuleId, item: RuleId, name: &Ident) -> TokenStream {
        let Self { signatures, is_stub, .. } = *self;
        let (Signatures { grammar, analysis, bits, .. }, Names { runtime, module, .. }) =
            (signatures, signatures.names);
        let (rule, ty) = (&grammar.rules[item], signatures.rule_type(item));
        let (p, reader) = (local("p"), local("reader"));
        let (new, next) = if is_stub {
            (stub(), stub())
        } else {
            let (to_loop, repeat) = analysis.bnf.calls(all.into())[0];
            let (to_item, _) = analysis.bnf.calls(repeat)[0];
            let context =
                bits.sequels.after(to_item).of(&bits.sequels.after(to_loop).of(&TokenSet::default()));
            let call = self.call(item, Purpose::Values, &context);
            let next =
                if signatures.is_guided || analysis.looks_far() { quote!(next_guided) } else { quote!(next) };
            let (all, repeat, max) =
                (number(all.0), number(repeat.0), rule.attributes.stream.map_or(0, |(max, _)| max));
            let items = quote!(__ll1::Items { all: __ll1::Nonterminal(#all), repeat: __ll1::Nonterminal(#repeat), max: #max });
            (
                quote!(#name { items: __ll1::Stream::new(#reader, #items) }),
                quote!(__ll1::Stream::#next(&mut self.items, |#p| #call)),
            )
        };
        let unused = signatures.use_of_parameters();
        let title = format!("stream_{}", rule.name.text);
        let type_doc = format!(" What the function `{title}` gives.");
        let doc = format!(
            " Parses one `{}` after another from a reader, which needs no buffer of its own.",
            rule.name.text
        );
        let (generics, parameters, bounds) =
            (signatures.generics(), signatures.entry_parameters(), &signatures.header.generics.where_clause);
        let (hidden, allows) = (hidden(&rule.attributes.docs), attributes(&rule.attributes.allows.metas));
        quote! {
            #[doc = #doc]
            #hidden
            pub fn #name<__R: __ll1::Read>(#reader: __R) -> #name<__R> {
                #new
            }

            #[doc = #type_doc]
            #hidden
            pub struct #name<__R> {
                items: __ll1::Stream<self::#module::Language, __R>,
            }

            impl<__R: __ll1::Read> #name<__R> {
                /// The next item, which may borrow from the stream until this is called again. After an error there is none.
                #allows
                pub fn next #generics (&'src mut self, #parameters) -> ::core::option::Option<::core::result::Result<#ty, #runtime::Error>> #bounds {
                    #unused
                    #next
                }
            }

            impl<__R> ::core::fmt::Debug for #name<__R> {
                fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    ::core::fmt::Formatter::write_str(__f, #title)
                }
            }
        }
    }

    fn has_guards(&self) -> bool {
        self.signatures.grammar.alternatives.iter().any(|alternative| alternative.guard.is_some())
    }
}
