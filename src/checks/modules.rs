//! Which module uses which. A path is followed through re-exports to the file that defines it.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{TokenStream, TokenTree};
use syn::{Item, UseTree, visit::Visit};

use super::source::SourceFile;

/// Such as `["domain", "book"]`.
pub type Path = Vec<String>;

#[derive(Default)]
struct Module {
    defines: BTreeSet<String>,
    imports: BTreeMap<String, Path>,
    /// The children whose names it re-exports with `*`.
    globs: Vec<String>,
    mentions: Vec<Path>,
}

pub struct Modules(BTreeMap<Path, Module>);

impl Modules {
    pub fn of(files: &[SourceFile]) -> Self {
        let mut modules = BTreeMap::new();
        for file in files {
            let parts = file.path.trim_end_matches(".rs").split('/');
            let path = parts.filter(|part| !["mod", "lib"].contains(part)).map(String::from).collect();
            let mut module = Module::default();
            module.visit_file(&syn::parse_file(&file.text).unwrap());
            modules.insert(path, module);
        }
        Self(modules)
    }

    /// Each pair of a module and another that it uses.
    pub fn uses(&self) -> BTreeSet<(Path, Path)> {
        let mut pairs = BTreeSet::new();
        for (user, module) in &self.0 {
            let used = module.mentions.iter().filter_map(|path| self.resolve(user, path));
            pairs.extend(used.filter(|used| used != user).map(|used| (user.clone(), used)));
        }
        pairs
    }

    /// Each pair of a module and a top folder that it names. What a folder re-exports counts as its own.
    pub fn folders_named(&self) -> BTreeSet<(Path, String)> {
        let mut pairs = BTreeSet::new();
        for (user, module) in &self.0 {
            for path in &module.mentions {
                let ups = path.iter().take_while(|part| *part == "super").count();
                let from_root = if path[0] == "crate" { Some(1) } else { (ups == user.len()).then_some(ups) };
                pairs.extend(
                    from_root.and_then(|place| path.get(place)).map(|folder| (user.clone(), folder.clone())),
                );
            }
        }
        pairs
    }

    /// `None` for a path that leads out of the crate.
    fn resolve(&self, from: &[String], path: &[String]) -> Option<Path> {
        let Some((name, rest)) = path.split_first() else { return Some(from.to_vec()) };
        let module = self.0.get(from)?;
        let child = |name: &str| [from, &[name.to_owned()]].concat();
        match name.as_str() {
            "crate" => self.resolve(&[], rest),
            "super" => self.resolve(from.split_last()?.1, rest),
            "self" => self.resolve(from, rest),
            _ if self.0.contains_key(&child(name)) => self.resolve(&child(name), rest),
            _ => match module.imports.get(name) {
                Some(import) if import[0] == *name => None,
                Some(import) => self.resolve(from, &[import, rest].concat()),
                None if module.defines.contains(name) => Some(from.to_vec()),
                None => module.globs.iter().find_map(|glob| self.resolve(&child(glob), path)),
            },
        }
    }
}

impl Module {
    fn import(&mut self, mut path: Path, tree: &UseTree) {
        match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                self.import(path, &step.tree);
            }
            UseTree::Group(group) => {
                for item in &group.items {
                    self.import(path.clone(), item);
                }
            }
            UseTree::Glob(_) => {
                self.globs.extend(path.last().cloned());
                self.mentions.push(path);
            }
            UseTree::Name(syn::UseName { ident }) | UseTree::Rename(syn::UseRename { ident, .. }) => {
                if ident != "self" {
                    path.push(ident.to_string());
                }
                self.imports.insert(path[path.len() - 1].clone(), path.clone());
                self.mentions.push(path);
            }
        }
    }
}

impl Visit<'_> for Module {
    fn visit_item(&mut self, item: &Item) {
        match item {
            Item::Use(import) => self.import(Path::new(), &import.tree),
            // A macro may define any name that it is given.
            Item::Macro(call) => self.defines.extend(names(call.mac.tokens.clone())),
            Item::Fn(function) => self.defines.extend([function.sig.ident.to_string()]),
            Item::Const(syn::ItemConst { ident, .. })
            | Item::Enum(syn::ItemEnum { ident, .. })
            | Item::Static(syn::ItemStatic { ident, .. })
            | Item::Struct(syn::ItemStruct { ident, .. })
            | Item::Trait(syn::ItemTrait { ident, .. })
            | Item::Type(syn::ItemType { ident, .. }) => self.defines.extend([ident.to_string()]),
            _ => {}
        }
        syn::visit::visit_item(self, item);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.mentions.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        }
        syn::visit::visit_path(self, path);
    }
}

fn names(tokens: TokenStream) -> Vec<String> {
    let names = tokens.into_iter().flat_map(|token| match token {
        TokenTree::Ident(name) => vec![name.to_string()],
        TokenTree::Group(group) => names(group.stream()),
        TokenTree::Punct(_) | TokenTree::Literal(_) => Vec::new(),
    });
    names.collect()
}
