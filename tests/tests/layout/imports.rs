//! Which files of a crate name items of which others, by `use` or by path. A method call names no file.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Item, UseTree, Visibility};

type Path = Vec<String>;

/// Gives the text of a file, by its path below `src`.
type Reader<'a> = &'a dyn Fn(&str) -> Option<String>;

/// For each file, the others that define what it names.
pub struct Imports(pub BTreeMap<String, BTreeSet<String>>);

#[derive(Default)]
struct Module {
    file: String,
    defined: HashSet<String>,
    imported: HashMap<String, Path>,
    globs: Vec<Path>,
    /// Every path in it, but for those that it only re-exports.
    named: Vec<Path>,
}

enum Target<'a> {
    Module(Path),
    ItemOf(&'a Module),
}

/// By their paths from the crate's root.
#[derive(Default)]
struct Modules(HashMap<Path, Module>);

impl Imports {
    pub fn read(reader: Reader<'_>) -> Self {
        let mut modules = Modules::default();
        modules.add_file(Vec::new(), &["lib.rs".into()], reader);
        let mut files: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
        for (at, module) in &modules.0 {
            let imported = files.entry(module.file.clone()).or_default();
            for path in &module.named {
                if let Some(Target::ItemOf(owner)) = modules.resolve(at, path, &mut Vec::new()) {
                    imported.extend((owner.file != module.file).then(|| owner.file.clone()));
                }
            }
        }
        Self(files)
    }

    /// Files that each import the next. The last is the first again.
    pub fn circle(&self) -> Option<Vec<&str>> {
        let mut cleared = HashSet::new();
        self.0.keys().find_map(|file| self.circle_from(file, &mut Vec::new(), &mut cleared))
    }

    fn circle_from<'a>(
        &'a self,
        file: &'a str,
        way: &mut Vec<&'a str>,
        cleared: &mut HashSet<&'a str>,
    ) -> Option<Vec<&'a str>> {
        if let Some(start) = way.iter().position(|&earlier| earlier == file) {
            return Some([&way[start..], &[file]].concat());
        }
        if !cleared.insert(file) {
            return None;
        }
        way.push(file);
        let circle = self.0[file].iter().find_map(|next| self.circle_from(next, way, cleared));
        way.pop();
        circle
    }
}

impl Modules {
    fn add_file(&mut self, at: Path, candidates: &[String], reader: Reader<'_>) {
        let found = candidates.iter().find_map(|file| Some((file, reader(file)?)));
        let (file, text) = found.unwrap_or_else(|| panic!("none of {candidates:?} exists"));
        self.add(at, file, syn::parse_file(&text).unwrap().items, reader);
    }

    fn add(&mut self, at: Path, file: &str, items: Vec<Item>, reader: Reader<'_>) {
        let mut module = Module { file: file.into(), ..Module::default() };
        for item in items {
            match item {
                Item::Mod(child) => {
                    let path = [&at[..], &[child.ident.to_string()]].concat();
                    let stem = path.join("/");
                    match child.content {
                        Some((_, items)) => self.add(path, file, items, reader),
                        None => {
                            self.add_file(path, &[format!("{stem}.rs"), format!("{stem}/mod.rs")], reader)
                        }
                    }
                }
                Item::Use(item) => module.import(&item.tree, &[], !matches!(item.vis, Visibility::Inherited)),
                item => {
                    module.defined.extend(names_defined_by(&item));
                    module.note_paths(item.into_token_stream());
                }
            }
        }
        self.0.insert(at, module);
    }

    /// `open` has the look-ups that are under way, since globs can lead round in a circle.
    fn resolve(&self, at: &Path, path: &[String], open: &mut Vec<(Path, String)>) -> Option<Target<'_>> {
        let mut module = at.clone();
        for (index, segment) in path.iter().enumerate() {
            let child = [&module[..], std::slice::from_ref(segment)].concat();
            match &**segment {
                "crate" => module.clear(),
                "super" => _ = module.pop(),
                "self" => {}
                // A function can have the name of a module, and only the end of a path can mean the function.
                _ if index + 1 < path.len() && self.0.contains_key(&child) => module = child,
                name => match self.look_up(&module, name, open) {
                    Some(Target::Module(inner)) => module = inner,
                    None if self.0.contains_key(&child) => module = child,
                    item => return item,
                },
            }
        }
        Some(Target::Module(module))
    }

    fn look_up(&self, at: &Path, name: &str, open: &mut Vec<(Path, String)>) -> Option<Target<'_>> {
        let (module, key) = (&self.0[at], (at.clone(), name.into()));
        if module.defined.contains(name) {
            return Some(Target::ItemOf(module));
        }
        if open.contains(&key) {
            return None;
        }
        open.push(key);
        let through_globs = module.globs.iter().map(|glob| [&glob[..], &[name.into()]].concat());
        let mut paths = module.imported.get(name).cloned().into_iter().chain(through_globs);
        let found = paths.find_map(|path| self.resolve(at, &path, open));
        open.pop();
        found
    }
}

impl Module {
    fn import(&mut self, tree: &UseTree, prefix: &[String], is_export: bool) {
        let joined = |ident: &syn::Ident| [prefix, &[ident.to_string()]].concat();
        let (name, path) = match tree {
            UseTree::Path(path) => return self.import(&path.tree, &joined(&path.ident), is_export),
            UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.import(tree, prefix, is_export));
            }
            UseTree::Glob(_) => return self.globs.push(prefix.to_vec()),
            UseTree::Name(leaf) if leaf.ident == "self" => {
                (prefix[prefix.len() - 1].clone(), prefix.to_vec())
            }
            UseTree::Name(leaf) => (leaf.ident.to_string(), joined(&leaf.ident)),
            UseTree::Rename(leaf) => (leaf.rename.to_string(), joined(&leaf.ident)),
        };
        self.named.extend((!is_export).then(|| path.clone()));
        self.imported.insert(name, path);
    }

    fn note_paths(&mut self, tokens: TokenStream) {
        let trees: Vec<TokenTree> = tokens.into_iter().collect();
        let mut rest = &trees[..];
        while let [first, after @ ..] = rest {
            rest = match (first, after) {
                // A field or a method, and the Rust that a macro writes, are not this crate's paths.
                (dot, [TokenTree::Ident(_), after @ ..]) if is(dot, ".") => after,
                (dot, [second, after @ ..]) if is(dot, ".") && is(second, ".") => after,
                (name, [bang, _, after @ ..])
                    if is(bang, "!") && (is(name, "quote") || is(name, "quote_spanned")) =>
                {
                    after
                }
                (keyword, _)
                    if is(keyword, "use")
                        && let Some((tree, after)) = use_tree(after) =>
                {
                    self.import(&tree, &[], false);
                    after
                }
                (TokenTree::Ident(_), _) => self.note_path(rest),
                (TokenTree::Group(group), _) => {
                    self.note_paths(group.stream());
                    after
                }
                _ => after,
            };
        }
    }

    /// Notes the path that the trees begin with, and gives what follows it.
    fn note_path<'a>(&mut self, trees: &'a [TokenTree]) -> &'a [TokenTree] {
        let (mut path, mut rest) = (vec![trees[0].to_string()], &trees[1..]);
        while let [colon, second, TokenTree::Ident(segment), after @ ..] = rest
            && is(colon, ":")
            && is(second, ":")
        {
            path.push(segment.to_string());
            rest = after;
        }
        self.named.push(path);
        rest
    }
}

fn is(tree: &TokenTree, text: &str) -> bool {
    !matches!(tree, TokenTree::Group(_)) && tree.to_string() == text
}

/// What follows the keyword `use`, and what follows its `;`.
fn use_tree(trees: &[TokenTree]) -> Option<(UseTree, &[TokenTree])> {
    let end = trees.iter().position(|tree| is(tree, ";"))?;
    Some((syn::parse2(trees[..end].iter().cloned().collect()).ok()?, &trees[end + 1..]))
}

fn names_defined_by(item: &Item) -> Vec<String> {
    let name = match item {
        Item::Const(item) => &item.ident,
        Item::Enum(item) => &item.ident,
        Item::Fn(item) => &item.sig.ident,
        Item::Static(item) => &item.ident,
        Item::Struct(item) => &item.ident,
        Item::Trait(item) => &item.ident,
        Item::Type(item) => &item.ident,
        Item::Macro(syn::ItemMacro { ident: Some(name), .. }) => name,
        // A call such as `ids! { RuleId }` is taken to define the words in it.
        Item::Macro(call) => {
            let words =
                call.mac.tokens.clone().into_iter().filter(|tree| matches!(tree, TokenTree::Ident(_)));
            return words.map(|word| word.to_string()).collect();
        }
        _ => return Vec::new(),
    };
    vec![name.to_string()]
}
