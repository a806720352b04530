//! The `pattern` declarations, and their use as `(?&NAME)`.

use std::cell::{Cell, RefCell};

use regex_syntax::ast::{self, Ast, GroupKind};

use super::invalid;
use super::tree::{self, Flags, MAX_NESTING, PART, children, children_mut};
use crate::report::{Lint, Report, Reports};
use crate::syntax::ast::{File, PatternDeclaration, Text};

/// Of a pattern with its parts written out. Each use of a part can double its size.
const MAX_NODES: usize = 100_000;

pub struct Parts<'a> {
    file: &'a File,
    parts: Vec<Part<'a>>,
}

struct Part<'a> {
    declaration: &'a PatternDeclaration,
    /// With its own parts written out. `None` until then, and if it is in error.
    tree: RefCell<Option<Ast>>,
    is_used: Cell<bool>,
}

impl<'a> Parts<'a> {
    pub fn declare(file: &'a File, reports: &mut Reports) -> Self {
        let mut parts = Self { file, parts: Vec::new() };
        for declaration in &file.patterns {
            let name = &declaration.name;
            match parts.find(&name.text) {
                Some(first) => reports.add(
                    Report::error(name.place, format!("the pattern `{}` is declared twice", name.text))
                        .also(parts.parts[first].declaration.name.place, "its first declaration"),
                ),
                None => parts.parts.push(Part { declaration, tree: None.into(), is_used: false.into() }),
            }
        }
        let mut is_begun = vec![false; parts.parts.len()];
        (0..parts.parts.len()).for_each(|index| parts.build(index, &mut is_begun, &mut Vec::new(), reports));
        parts
    }

    fn find(&self, name: &str) -> Option<usize> {
        self.parts.iter().position(|part| &*part.declaration.name.text == name)
    }

    /// Builds a part after those that it uses. `users` are waiting for it.
    fn build(&self, index: usize, is_begun: &mut [bool], users: &mut Vec<usize>, reports: &mut Reports) {
        let Part { declaration: PatternDeclaration { name, text, .. }, tree, .. } = &self.parts[index];
        if users.contains(&index) {
            let report = Report::error(name.place, format!("the pattern `{}` uses itself", name.text));
            return reports
                .add(report.help("a pattern cannot nest; a rule can, and so can a `#[nested]` token"));
        }
        let Some(text) = text.as_ref().filter(|_| !std::mem::replace(&mut is_begun[index], true)) else {
            return;
        };
        if users.len() > MAX_NESTING as usize {
            return reports.add(too_large(text));
        }
        let mut used = Vec::new();
        tree::parse(&text.value).iter().for_each(|ast| self.list_uses(ast, &mut used));
        users.push(index);
        used.into_iter().for_each(|used| self.build(used, is_begun, users, reports));
        users.pop();
        let is_bytes = self.file.header.attributes.bytes.is_some();
        let flags = Flags { is_bytes, is_unicode: !is_bytes, ignore_case: false };
        let checked = self.expand(text).and_then(|ast| match flags.translate(&ast) {
            Ok(_) => Ok(ast),
            // It may be meant for a place with `(?u)`, and each use is checked anyway.
            Err(_) if is_bytes && (Flags { is_unicode: true, ..flags }).translate(&ast).is_ok() => Ok(ast),
            Err(error) => Err(Some(invalid::meaning(text, &error, is_bytes))),
        });
        match checked {
            Ok(ast) => *tree.borrow_mut() = Some(ast),
            Err(report) => report.into_iter().for_each(|report| reports.add(report)),
        }
    }

    fn list_uses(&self, ast: &Ast, used: &mut Vec<usize>) {
        used.extend(part_name(ast).and_then(|name| self.find(name)));
        children(ast).iter().for_each(|child| self.list_uses(child, used));
    }

    /// The tree of a pattern, with its parts written out. The error is `None` if a part has already had one.
    pub(super) fn expand(&self, text: &Text) -> Result<Ast, Option<Report>> {
        let mut ast = tree::parse(&text.value).map_err(|error| invalid::syntax(text, &error))?;
        self.write_out(&mut ast, text, 0, &mut 0)?;
        Ok(ast)
    }

    fn write_out(
        &self,
        ast: &mut Ast,
        text: &Text,
        depth: u32,
        size: &mut usize,
    ) -> Result<(), Option<Report>> {
        *size += 1;
        if depth > 2 * MAX_NESTING || *size > MAX_NODES + text.value.len() {
            return Err(Some(too_large(text)));
        }
        if let Some(name) = part_name(ast) {
            let part = &self.parts[self.find(name).ok_or_else(|| self.undefined(name, text))?];
            part.is_used.set(true);
            let (span, inner) = (*ast.span(), part.tree.borrow().clone().ok_or(None)?);
            let kind = GroupKind::NonCapturing(ast::Flags { span, items: Vec::new() });
            *ast = Ast::group(ast::Group { span, kind, ast: inner.into() });
        }
        children_mut(ast).iter_mut().try_for_each(|child| self.write_out(child, text, depth + 1, size))
    }

    fn undefined(&self, name: &str, text: &Text) -> Report {
        let report = Report::error(text.place, format!("there is no pattern called `{name}`"));
        if self.file.tokens.iter().filter_map(|token| token.name.as_ref()).any(|token| &*token.text == name) {
            return report.help(format!(
                "`{name}` is a token; declare `pattern {name} = r\"…\";` too, and write the token as `r\"(?&{name})\"`"
            ));
        }
        report.suggest(name, self.parts.iter().map(|part| &*part.declaration.name.text))
    }

    pub fn warn_of_unused(&self, reports: &mut Reports) {
        for Part { declaration: PatternDeclaration { attributes, name, .. }, is_used, .. } in &self.parts {
            let is_allowed =
                attributes.allows.covers_unused || self.file.header.attributes.allows.covers_unused;
            if !is_used.get() && !is_allowed && !reports.has_errors() {
                reports.warn(Lint::Unused, name.place, format!("no pattern has `(?&{})`", name.text));
            }
        }
    }
}

fn part_name(ast: &Ast) -> Option<&str> {
    let Ast::Group(group) = ast else { return None };
    let GroupKind::CaptureName { name, .. } = &group.kind else { return None };
    name.name.strip_prefix(PART)
}

fn too_large(text: &Text) -> Report {
    Report::error(text.place, "with its parts written out, this pattern is too large or nests too deeply")
        .help("match something simpler, and check the rest in an action")
}
