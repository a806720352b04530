//! Declared tokens, and those that literals in rules declare.

use std::rc::Rc;

use super::ids::{ModeId, TerminalId};
use super::model::{Form, LayoutRole, Lexicon, Mode, Name, Token};
use super::names::{Names, RESERVED_TOKEN_KINDS, Symbol};
use super::notation::without_needless_spaces;
use super::pattern::{self, Parts};
use crate::ids::IdVec;
use crate::report::{Lint, Place, Report, Reports};
use crate::syntax::TokenAttributes;
use crate::syntax::ast::{self, File, Text, TokenDeclaration};

pub struct Tokens {
    significant: IdVec<TerminalId, Token>,
    /// These get their ids last, once the rules have added their literals.
    trivia: Vec<Token>,
    modes: IdVec<ModeId, Mode>,
    is_bytes: bool,
    literals_ignore_case: bool,
    all_are_contextual: bool,
    has_own_lexer: bool,
    header: Place,
}

impl Token {
    fn plain(form: Form, place: Place) -> Self {
        Self {
            name: None,
            attributes: TokenAttributes::default(),
            form,
            role: None,
            lexed: None,
            mode: ModeId::MAIN,
            ignore_case: false,
            is_written_as_text: false,
            soft: None,
            push: None,
            text_place: place,
            is_contextual: false,
            overlaps: Vec::new(),
            needs_word_end: false,
            beaten_by: Vec::new(),
        }
    }

    pub(super) fn is_literal(&self, text: &str) -> bool {
        match &self.form {
            Form::Literal(own) => {
                own == text || self.ignore_case && own.to_lowercase() == text.to_lowercase()
            }
            _ => false,
        }
    }
}

impl Mode {
    fn new(name: Rc<str>, place: Place) -> Self {
        Self { name, place, automaton: None, at_start: None }
    }
}

impl Tokens {
    pub(super) fn declare(file: &File, names: &mut Names, reports: &mut Reports) -> Self {
        let header = file.header.name.place;
        let mut tokens = Self {
            significant: [TerminalId::END, TerminalId::ERROR]
                .map(|_| Token::plain(Form::Special, header))
                .into_iter()
                .collect(),
            trivia: Vec::new(),
            modes: [Mode::new("main".into(), header)].into_iter().collect(),
            is_bytes: file.header.attributes.bytes.is_some(),
            literals_ignore_case: file.header.attributes.ignore_case.is_some(),
            all_are_contextual: file.header.attributes.contextual.is_some() && file.header.lexer.is_none(),
            has_own_lexer: file.header.lexer.is_some(),
            header,
        };
        for mode in &file.modes {
            if &*mode.text == "main" {
                reports.error(mode.place, "`main` is the mode of the tokens that stand outside every mode");
            } else if tokens.mode(&mode.text).is_some() {
                reports.error(mode.place, format!("the mode `{}` is declared twice", mode.text));
            } else {
                tokens.modes.add(Mode::new(mode.text.clone(), mode.place));
            }
        }
        let parts = Parts::declare(file, reports);
        names.parts = file.patterns.iter().map(|part| part.name.text.clone()).collect();
        names.left_out = file.left_out.clone();
        for declaration in &file.tokens {
            let mut token = tokens.token(declaration, &parts, reports);
            let symbol = if declaration.is_trivia {
                Symbol::Trivia
            } else {
                Symbol::Token(tokens.significant.next_id())
            };
            if token
                .name
                .as_ref()
                .is_some_and(|name| !names.declare(name, symbol, RESERVED_TOKEN_KINDS, reports))
            {
                token.form = Form::Special;
            }
            if declaration.is_trivia {
                tokens.trivia.push(token);
            } else {
                tokens.significant.add(token);
            }
        }
        parts.warn_of_unused(reports);
        for id in tokens.significant.ids() {
            tokens.significant[id].soft = tokens.soft_target(id, names, reports);
        }
        tokens
    }

    fn mode(&self, name: &str) -> Option<ModeId> {
        self.modes.ids().find(|&id| &*self.modes[id].name == name)
    }

    fn token(&self, declaration: &TokenDeclaration, parts: &Parts<'_>, reports: &mut Reports) -> Token {
        let attributes = &declaration.attributes;
        let is_pattern = matches!(declaration.form, Some(ast::Form::Pattern(_)));
        let ignore_case = attributes.ignore_case.is_some() || self.literals_ignore_case && !is_pattern;
        let mode = declaration.mode.as_ref().and_then(|mode| self.mode(&mode.text)).unwrap_or(ModeId::MAIN);
        let (form, text_place) = match &declaration.form {
            None => (Ok(Form::Special), declaration.place),
            Some(ast::Form::Literal(text)) => (not_empty(text).map(Form::Literal), text.place),
            Some(ast::Form::Pattern(text)) => {
                let form = pattern::compile(text, parts, self.is_bytes, ignore_case);
                (form.or_else(|report| report.map_or(Ok(Form::Special), Err)), text.place)
            }
            Some(ast::Form::Delimited(opener, closer)) => {
                (delimited(opener, closer, attributes), opener.place.to(closer.place))
            }
            &Some(ast::Form::Layout(LayoutRole::Newline, place)) => {
                let line_end = Text { value: r"\r\n|\r|\n".into(), place };
                (Ok(pattern::compile(&line_end, parts, self.is_bytes, false).unwrap_or(Form::Special)), place)
            }
            &Some(ast::Form::Layout(role, place)) => (Ok(Form::Opaque(role.keyword().into())), place),
            Some(ast::Form::Lexed) => {
                declaration.lexed.as_ref().map_or((Ok(Form::Special), declaration.place), |it| {
                    (Ok(Form::Opaque(without_needless_spaces(it.pattern.code.to_string()))), it.pattern.place)
                })
            }
        };
        let role = match declaration.form {
            Some(ast::Form::Layout(role, _)) => Some(role),
            _ => None,
        };
        let token = Token {
            name: declaration.name.clone(),
            attributes: attributes.clone(),
            role,
            lexed: declaration.lexed.clone(),
            mode,
            ignore_case,
            is_written_as_text: declaration.name.is_none() && !declaration.is_trivia,
            push: attributes.push.as_ref().and_then(|name| reports.take(self.pushed_mode(name))),
            is_contextual: (self.all_are_contextual || attributes.contextual.is_some())
                && !declaration.is_trivia
                && role.is_none(),
            ..Token::plain(reports.take(form).unwrap_or(Form::Special), text_place)
        };
        if !self.has_own_lexer && role.is_none() {
            check_attributes(&token, declaration.is_trivia, reports);
        }
        token
    }

    fn pushed_mode(&self, name: &Name) -> Result<ModeId, Report> {
        self.mode(&name.text).ok_or_else(|| {
            Report::error(name.place, format!("there is no mode called `{}`", name.text))
                .suggest(&name.text, self.modes.iter().map(|mode| &*mode.name))
        })
    }

    fn soft_target(&self, keyword: TerminalId, names: &Names, reports: &mut Reports) -> Option<TerminalId> {
        let name = self.significant[keyword].attributes.soft.as_ref()?;
        let is_pattern = |id| {
            matches!(self.significant[id].form, Form::Pattern { .. } | Form::Opaque(_) | Form::Special)
                && self.significant[id].role.is_none()
        };
        match names.get(&name.text) {
            Some(Symbol::Token(id)) if is_pattern(id) => return Some(id).filter(|&id| id != keyword),
            Some(_) => {
                reports.error(name.place, "a soft keyword stands in for a pattern token, such as a name")
            }
            None => reports.add(names.undefined(name, "token", &[])),
        }
        None
    }

    /// A token that nothing else can clash with, to stand in for something in error.
    pub(super) fn stand_in(&mut self, name: Option<&Name>, place: Place) -> TerminalId {
        self.significant.add(Token { name: name.cloned(), ..Token::plain(Form::Special, place) })
    }

    pub(super) fn get(&self, id: TerminalId) -> &Token {
        &self.significant[id]
    }

    /// Refuses a `~` that matches nothing. Every literal must have been declared.
    pub(super) fn check_others(&self, excluded: &[TerminalId], place: Place) -> Result<(), Report> {
        let others = || self.significant.entries().filter(|(id, _)| !excluded.contains(id));
        if others().any(|(_, token)| token.counts_as_any()) {
            return Ok(());
        }
        Err(Report::error(place, "there is no token for this to match").help(
            match others().any(|(_, token)| token.is_contextual) {
                true => "`~` matches no contextual token, so write those out, or declare one that is not",
                false => "`~` matches tokens, not characters, so declare one such as `token OTHER = r\".\";`",
            },
        ))
    }

    /// The token that a literal in a rule means.
    pub(super) fn literal(&mut self, text: &Text) -> Result<TerminalId, Report> {
        let value = not_empty(text).map_err(|report| report.help("write `()` to match nothing"))?;
        let mut same: Vec<TerminalId> =
            self.significant.ids().filter(|&id| self.significant[id].is_literal(&value)).collect();
        // A second declaration in one mode is reported where it stands, unless the first is contextual.
        same.dedup_by(|&mut second, &mut first| {
            let first = &self.significant[first];
            first.mode == self.significant[second].mode && (!first.is_contextual || first.name.is_none())
        });
        match same[..] {
            [only] => {
                self.significant[only].is_written_as_text = true;
                Ok(only)
            }
            [] if self.trivia.iter().any(|token| token.mode == ModeId::MAIN && token.is_literal(&value)) => {
                Err(Report::error(text.place, format!("`{value:?}` is skipped, so no rule can see it")))
            }
            [] if self.has_own_lexer => Err(Report::error(text.place, format!("no token is `{value:?}`"))
                .help(format!("say which of the lexer's tokens it is: `token {value:?} as Tok::Variant;`"))),
            [] => {
                let token = Token {
                    ignore_case: self.literals_ignore_case,
                    is_written_as_text: true,
                    is_contextual: self.all_are_contextual,
                    ..Token::plain(Form::Literal(value), text.place)
                };
                Ok(self.significant.add(token))
            }
            _ => Err(self.declared_often(text, &same)),
        }
    }

    fn declared_often(&self, text: &Text, same: &[TerminalId]) -> Report {
        let tokens = || same.iter().map(|&id| &self.significant[id]);
        let names: Option<Vec<String>> =
            tokens().map(|token| token.name.as_ref().map(|name| format!("`{}`", name.text))).collect();
        let is_one_mode = tokens().all(|token| token.mode == self.significant[same[0]].mode);
        let subject = if is_one_mode { "token is" } else { "mode declares" };
        Report::error(text.place, format!("more than one {subject} `{:?}`", text.value)).help(match names {
            Some(names) => format!("write {}", crate::report::join(&names, "or")),
            None => "give each a name, and write that".into(),
        })
    }

    pub(super) fn finish(mut self, file: &File) -> Lexicon {
        let width = self.significant.len();
        let byte_order_mark = Token::plain(Form::Special, self.header);
        for token in [byte_order_mark].into_iter().chain(self.trivia) {
            self.significant.add(token);
        }
        let parts =
            file.patterns.iter().filter_map(|it| Some((it.name.text.clone(), it.text.clone()?.value)));
        Lexicon {
            tokens: self.significant,
            width,
            modes: self.modes,
            is_bytes: self.is_bytes,
            parts: parts.collect(),
            layout: None,
            has_own_lexer: self.has_own_lexer,
        }
    }
}

fn not_empty(text: &Text) -> Result<String, Report> {
    if text.value.is_empty() {
        Err(Report::error(text.place, "a token cannot be empty"))
    } else {
        Ok(text.value.clone())
    }
}

fn delimited(opener: &Text, closer: &Text, attributes: &TokenAttributes) -> Result<Form, Report> {
    if let Some(nested) = attributes.nested.filter(|_| opener.value.starts_with(&closer.value)) {
        return Err(Report::error(
            nested,
            "this token cannot nest, since its opener would be read as its closer",
        ));
    }
    Ok(Form::Delimited { opener: not_empty(opener)?, closer: not_empty(closer)? })
}

fn check_attributes(token: &Token, is_trivia: bool, reports: &mut Reports) {
    let Token { attributes, form, .. } = token;
    if matches!(form, Form::Special) {
        return;
    }
    if let Some((_, place)) = attributes.joined {
        reports.error(place, "`#[joined]` goes on the token that is `newline`");
    }
    let is_delimited = matches!(form, Form::Delimited { .. });
    if let Some(place) = attributes.nested.filter(|_| !is_delimited) {
        reports.error(place, "`#[nested]` goes on a token of the form `\"opener\" .. \"closer\"`");
    }
    if let Some(scan) = attributes.scan.as_ref().filter(|_| is_delimited) {
        reports.error(scan.place, "a token ends at its closer or where its scanner says, not both");
    }
    let can_be_soft = matches!(form, Form::Literal(_)) && !is_trivia && attributes.scan.is_none();
    if let Some(soft) = attributes.soft.as_ref().filter(|_| !can_be_soft) {
        reports.error(soft.place, "only a token that is literal text can be a soft keyword");
    }
    if let Some(place) = attributes.contextual.filter(|_| is_trivia) {
        let report =
            Report::error(place, "trivia cannot be contextual, since no rule says where it can come");
        reports.add(report.help("make it a `token`, and write it in the rules; or skip it only in a `mode`"));
    }
    if token.is_anchored() && token.mode != ModeId::MAIN {
        reports.error(token.text_place, "the input begins in `main`, so `\\A` can match in no other mode");
    }
    let has_case = |text: &str| text.to_lowercase() != text.to_uppercase();
    let is_caseless = match form {
        Form::Literal(text) => !has_case(text),
        Form::Delimited { opener, closer } => !has_case(opener) && !has_case(closer),
        _ => false,
    };
    // Others in its list may have letters.
    let is_listed = token.name.is_none() && !is_trivia;
    if let Some(place) = attributes.ignore_case.filter(|_| is_caseless && !is_listed) {
        reports.warn(
            Lint::NoEffect,
            place,
            "`#[ignore_case]` has no effect, since this token has no letters",
        );
    }
}
