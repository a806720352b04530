//! The lexer: logos for each mode, with shortcuts before it and the special kinds of token after it.

mod keywords;
mod shortcut;
mod states;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use regex_syntax::hir::{Capture, Hir, HirKind, Repetition};

pub use keywords::host_of;
use keywords::{KeywordLookup, Keywords};
use shortcut::BlankRun;

use super::names::Names;
use super::quoting::{attributes, number};
use crate::ids::IdVec;
use crate::resolve::automaton::Automaton;
use crate::resolve::{Form, Lexicon, ModeId, TerminalId, automaton_of, matcher};

/// How much of an automaton is searched to learn what can come of some text.
pub const MAX_SEARCH: usize = 2_000;

/// The lexer of one mode.
struct ModeCode {
    items: TokenStream,
    /// An expression for the next lexeme.
    lexeme: TokenStream,
    /// One for an `Option` of it, which needs no call.
    quick_lexeme: TokenStream,
}

pub struct Lexer<'a> {
    lexicon: &'a Lexicon,
    names: &'a Names,
    /// The trivia that the parser passes over by itself.
    blanks: Option<BlankRun>,
}

impl<'a> Lexer<'a> {
    pub fn new(lexicon: &'a Lexicon, names: &'a Names) -> Self {
        let lexer = Self { lexicon, names, blanks: None };
        Self { blanks: lexer.blank_run(), ..lexer }
    }

    pub fn has_blanks(&self) -> bool {
        self.blanks.is_some()
    }

    /// The module `__lexer`, and the scanners beside it.
    pub fn code(&self) -> TokenStream {
        let (lexicon, text) = (self.lexicon, &self.names.text);
        let modes: Vec<ModeCode> = lexicon.modes.ids().map(|mode| self.mode(mode)).collect();
        let mut items: TokenStream = modes.iter().map(|mode| mode.items.clone()).collect();
        let mut lexeme = by_mode(modes.iter().map(|mode| &mode.lexeme));
        let quick_lexeme = by_mode(modes.iter().map(|mode| &mode.quick_lexeme));
        let anchored: Vec<TerminalId> = lexicon
            .by_priority(ModeId::MAIN)
            .into_iter()
            .filter(|&id| lexicon.tokens[id].is_anchored())
            .collect();
        if !anchored.is_empty() {
            items.extend(self.anchored(&anchored));
            lexeme = quote! {{
                let lexeme = #lexeme;
                if start <= 3 && start == content_start(bytes) { at_start(text, start, lexeme) } else { lexeme }
            }};
        }
        let before_dispatch = self.before_dispatch();
        let (forms, scanners, finish) = self.special_tokens();
        let bytes = if lexicon.is_bytes { quote!(text) } else { quote!(text.as_bytes()) };
        quote! {
            #scanners

            mod __lexer {
                use super::__ll1::*;
                use super::__tokens as tokens;
                use ::core::prelude::v1::*;
                use ::core::primitive::{u8, u16, usize};

                pub fn lex(text: &#text, start: usize, state: &mut LexState) -> Lexeme {
                    let bytes = #bytes;
                    if start >= bytes.len() {
                        return Lexeme(Terminal::END, start);
                    }
                    let lexeme = #lexeme;
                    #finish
                }

                #[inline(always)]
                pub fn lex_quickly(bytes: &[u8], start: usize, state: &LexState, likely: Kinds) -> Option<Lexeme> {
                    #quick_lexeme
                }

                #before_dispatch
                #items
                #forms
            }
        }
    }

    /// What the parser tries before it calls `lex`: blanks, and punctuation of one byte.
    fn before_dispatch(&self) -> TokenStream {
        let lexicon = self.lexicon;
        let mut punctuation = [0; 256];
        for (byte, id) in self.only_automaton().into_iter().flat_map(shortcut::whole_bytes) {
            if self.finishing_steps(id).is_empty() && !lexicon.is_trivia(id) {
                punctuation[usize::from(byte)] = u8::try_from(id.0).unwrap_or(0);
            }
        }
        let punctuation = Literal::byte_string(&punctuation);
        let blanks = self
            .blanks
            .as_ref()
            .map_or_else(|| quote!(Lexeme(Terminal::END, start)), |run| run.code(&self.constant(run.token)));
        quote! {
            pub const PUNCTUATION: &[u8; 256] = #punctuation;

            #[inline(always)]
            pub fn blanks(bytes: &[u8], start: usize) -> Lexeme {
                #blanks
            }
        }
    }

    /// That of `main`, unless there are other modes.
    fn only_automaton(&self) -> Option<&Automaton> {
        let lexicon = self.lexicon;
        lexicon.modes[ModeId::MAIN].automaton.as_ref().filter(|_| !lexicon.has_modes())
    }

    fn blank_run(&self) -> Option<BlankRun> {
        let run = shortcut::blank_run(self.only_automaton()?)?;
        (self.finishing_steps(run.token).is_empty() && self.lexicon.is_trivia(run.token)).then_some(run)
    }

    fn constant(&self, id: TerminalId) -> TokenStream {
        let name = &self.names.tokens[id];
        quote!(tokens::#name)
    }

    fn mode(&self, mode: ModeId) -> ModeCode {
        let lexicon = self.lexicon;
        let mut tokens = lexicon.by_priority(mode);
        tokens.retain(|&id| !lexicon.tokens[id].is_anchored());
        let Some(whole) = lexicon.modes[mode].automaton.as_ref().filter(|_| !tokens.is_empty()) else {
            let lexeme = quote!(Lexeme(Terminal::ERROR, bytes.len()));
            return ModeCode { items: TokenStream::new(), lexeme, quick_lexeme: quote!(None) };
        };
        let mut keywords: IdVec<TerminalId, Vec<TerminalId>> = lexicon.tokens.parallel(Vec::new());
        tokens.retain(|&id| host_of(lexicon, whole, id).map(|host| keywords[host].push(id)).is_none());
        let reduced =
            keywords.iter().any(|words| !words.is_empty()).then(|| automaton_of(lexicon, &tokens)).flatten();
        let automaton = reduced.as_ref().unwrap_or(whole);

        let name = &*lexicon.modes[mode].name;
        let (by_logos, unrolled) = (format_ident!("by_logos_in_{name}"), format_ident!("unrolled_in_{name}"));
        let mut items = self.logos(&by_logos, &tokens);
        items.extend(shortcut::unrolled(&unrolled, automaton, lexicon.is_bytes, &|id| self.constant(id)));
        let is_special = |&id: &TerminalId| !self.finishing_steps(id).is_empty();
        let (mut refinements, mut quick_refinements) = (TokenStream::new(), TokenStream::new());
        for &pattern in &tokens {
            let (kind, words) = (self.constant(pattern), &keywords[pattern]);
            let mut refined = self.contest(automaton, pattern, &tokens);
            let is_slow = refined.is_some() || is_special(&pattern);
            if is_slow {
                quick_refinements.extend(quote!(#kind => None,));
            }
            if !words.is_empty() {
                let KeywordLookup { items: functions, exact, quick } =
                    Keywords { lexicon, names: self.names, constant: &|id| self.constant(id) }
                        .lookup(pattern, words);
                items.extend(functions);
                refined = Some(match refined {
                    Some(contest) => {
                        quote!(match #exact { #kind => #contest, keyword => Lexeme(keyword, lexeme.1) })
                    }
                    None => quote!(Lexeme(#exact, lexeme.1)),
                });
                let special = words.iter().copied().filter(is_special).map(|id| self.constant(id));
                quick_refinements.extend((!is_slow).then(
                    || quote!(#kind => match #quick? { #(#special => None,)* kind => Some(Lexeme(kind, lexeme.1)) },),
                ));
            }
            refinements.extend(refined.map(|refined| quote!(#kind => #refined,)));
        }
        let lexeme = quote! {{
            let lexeme = match #unrolled(bytes, start, Kinds::ALL) { Some(lexeme) => lexeme, None => #by_logos(text, start) };
            match lexeme.0 { #refinements _ => lexeme }
        }};
        let quick_lexeme = quote! {{
            let lexeme = #unrolled(bytes, start, likely)?;
            match lexeme.0 { #quick_refinements _ => Some(lexeme) }
        }};
        ModeCode { items, lexeme, quick_lexeme }
    }

    /// Lets the delimited tokens whose openers a pattern can swallow compete with its `lexeme`.
    fn contest(
        &self,
        automaton: &Automaton,
        pattern: TerminalId,
        tokens: &[TerminalId],
    ) -> Option<TokenStream> {
        let rivals = tokens.iter().rev().filter(|&&rival| self.can_swallow_opener(automaton, pattern, rival));
        rivals.fold(None, |otherwise, &rival| {
            let (form, rival) = (self.form_name(rival), self.constant(rival));
            let otherwise = otherwise.unwrap_or_else(|| quote!(lexeme));
            Some(quote!(match #form.outruns(bytes, start, lexeme.1) { Some(body) => Lexeme(#rival, body), None => #otherwise }))
        })
    }

    /// Whether a pattern can match more than a delimited token's opener, which then competes by its whole length.
    fn can_swallow_opener(&self, automaton: &Automaton, pattern: TerminalId, delimited: TerminalId) -> bool {
        let tokens = &self.lexicon.tokens;
        let (Form::Pattern { .. }, Form::Delimited { opener, .. }) =
            (&tokens[pattern].form, &tokens[delimited].form)
        else {
            return false;
        };
        automaton.states_after(opener, tokens[delimited].ignore_case).iter().any(|&opened| {
            let mut later = automaton.reachable(opened, u8::MAX).enumerate();
            later
                .any(|(count, (state, _))| count > MAX_SEARCH || automaton.accepted(state).contains(&pattern))
        })
    }

    /// A function that runs logos on `tokens`, which are in order of priority.
    fn logos(&self, function: &Ident, tokens: &[TerminalId]) -> TokenStream {
        let (lexicon, runtime, text) = (self.lexicon, &self.names.runtime, &self.names.text);
        let variants = tokens.iter().enumerate().map(|(rank, &id)| {
            let (name, pattern) =
                (&self.names.tokens[id], printable(matcher(&lexicon.tokens[id])).to_string());
            let (priority, id) = (number(tokens.len() - rank), number(id.0));
            quote!(#[regex(#pattern, priority = #priority, allow_greedy = true)] #name = #id)
        });
        let utf8 = !lexicon.is_bytes;
        quote! {
            #[inline(never)]
            fn #function(text: &#text, start: usize) -> Lexeme {
                #[derive(#runtime::__private::logos::Logos)]
                #[logos(crate = #runtime::__private::logos, utf8 = #utf8)]
                enum Kind { #(#variants),* }

                let mut lexer = logos::Lexer::<Kind>::new(&text[start..]);
                let kind = match ::core::iter::Iterator::next(&mut lexer) {
                    Some(::core::result::Result::Ok(kind)) => Terminal(kind as u16),
                    _ => Terminal::ERROR,
                };
                Lexeme(kind, start + lexer.span().end)
            }
        }
    }

    /// Lets the patterns that begin with `\A` compete with what the others have matched.
    fn anchored(&self, anchored: &[TerminalId]) -> TokenStream {
        let text = &self.names.text;
        let logos = self.logos(&format_ident!("anchored"), anchored);
        let by_priority = self.lexicon.by_priority(ModeId::MAIN).into_iter().map(|id| self.constant(id));
        quote! {
            #logos

            #[cold]
            fn at_start(text: &#text, start: usize, other: Lexeme) -> Lexeme {
                best_of(anchored(text, start), other, &[#(#by_priority),*])
            }
        }
    }

    fn form_name(&self, id: TerminalId) -> Ident {
        format_ident!("{}_FORM", self.names.tokens[id])
    }

    /// What makes a token's `lexeme` whole, once its pattern or opener has matched.
    fn finishing_steps(&self, id: TerminalId) -> Vec<TokenStream> {
        let (token, mut steps) = (&self.lexicon.tokens[id], Vec::new());
        if let Form::Delimited { .. } = token.form {
            let form = self.form_name(id);
            steps.push(quote!(state.close(bytes, lexeme, &#form)));
        }
        if token.attributes.scan.is_some() {
            let scanner = self.scanner_name(id);
            steps.push(quote!(state.scan(text, start, lexeme, super::#scanner)));
        }
        steps.extend(token.attributes.pop.map(|_| quote!(state.pop(lexeme))));
        steps.extend(
            token.push.map(|mode| number(mode.0)).map(|mode| quote!(state.push(lexeme, Mode(#mode)))),
        );
        steps
    }

    fn scanner_name(&self, id: TerminalId) -> Ident {
        format_ident!("__SCAN_{}", self.names.tokens[id])
    }

    /// The forms of delimited tokens, the scanners, and the expression that finishes a lexeme.
    fn special_tokens(&self) -> (TokenStream, TokenStream, TokenStream) {
        let (mut forms, mut scanners, mut arms) =
            (TokenStream::new(), TokenStream::new(), TokenStream::new());
        let text = &self.names.text;
        for (id, token) in self.lexicon.tokens.entries() {
            if let Form::Delimited { opener, closer } = &token.form {
                let (name, nested, ignore_case) =
                    (self.form_name(id), token.attributes.nested.is_some(), token.ignore_case);
                forms.extend(quote!(const #name: Delimited = Delimited { opener: #opener, closer: #closer, nested: #nested, ignore_case: #ignore_case };));
            }
            if let Some(scan) = &token.attributes.scan {
                // It stands beside the rules, where the user's path means what the user thinks.
                let (name, path) = (self.scanner_name(id), &*scan.code);
                let allows = attributes(&token.attributes.allows.metas);
                scanners.extend(quote!(#allows const #name: fn(&#text, &#text) -> ::core::option::Option<::core::primitive::usize> = #path;));
            }
            if let Some((last, earlier)) = self.finishing_steps(id).split_last() {
                let kind = self.constant(id);
                arms.extend(quote!(#kind => { #(let lexeme = #earlier;)* #last }));
            }
        }
        (forms, scanners, quote!(match lexeme.0 { #arms _ => lexeme }))
    }
}

/// Takes an expression for each mode, and chooses by the current one.
fn by_mode<'a>(mut expressions: impl Iterator<Item = &'a TokenStream>) -> TokenStream {
    let main = expressions.next();
    let others: TokenStream =
        expressions.zip((1..).map(number)).map(|(other, mode)| quote!(#mode => #other,)).collect();
    if others.is_empty() { quote!(#main) } else { quote!(match state.mode().0 { #others _ => #main }) }
}

/// regex-syntax prints `(?:a+)?` as `a+?`, which means something else, so such an inner repetition gets a group.
fn printable(hir: Hir) -> Hir {
    let inner = |sub: Box<Hir>| Box::new(printable(*sub));
    match hir.into_kind() {
        HirKind::Repetition(repetition) => {
            let mut sub = inner(repetition.sub);
            if matches!(sub.kind(), HirKind::Repetition(_)) {
                sub = Box::new(Hir::capture(Capture { index: 1, name: None, sub }));
            }
            Hir::repetition(Repetition { sub, ..repetition })
        }
        HirKind::Capture(capture) => Hir::capture(Capture { sub: inner(capture.sub), ..capture }),
        HirKind::Concat(parts) => Hir::concat(parts.into_iter().map(printable).collect()),
        HirKind::Alternation(parts) => Hir::alternation(parts.into_iter().map(printable).collect()),
        HirKind::Class(class) => Hir::class(class),
        HirKind::Literal(literal) => Hir::literal(literal.0),
        HirKind::Look(look) => Hir::look(look),
        HirKind::Empty => Hir::empty(),
    }
}
