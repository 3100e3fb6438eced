//! No files of `src` import each other in a circle, so each can be read after those that it uses.
//!
//! A file imports another when one of its paths leads, through any re-exports, to an item that the
//! other defines. Declaring a module and re-exporting an item are not imports. Test code is skipped.
//! A method call is not a path, so it counts only through the type that it is called on.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::{Path, PathBuf};

use proc_macro2::{TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{Attribute, Item, UseTree, Visibility};

/// The segments of a path. Those of a module are counted from the crate's root.
type Segments = Vec<String>;
type Imports = BTreeMap<PathBuf, BTreeSet<PathBuf>>;

#[derive(Default)]
struct Module {
    file: PathBuf,
    defined: BTreeSet<String>,
    /// The names that `use` brings in, each with its path.
    aliases: BTreeMap<String, Segments>,
    /// Every path in the module's code.
    paths: Vec<Segments>,
}

fn is_for_tests(attributes: &[Attribute]) -> bool {
    let mut lists = attributes.iter().filter_map(|it| it.meta.require_list().ok());
    lists.any(|list| list.path.is_ident("cfg") && list.tokens.to_string() == "test")
}

impl Module {
    fn add_use(&mut self, tree: &UseTree, prefix: &[String], is_import: bool) {
        let extended = |name: &syn::Ident| [prefix, &[name.to_string()]].concat();
        let (mut path, rename) = match tree {
            UseTree::Path(it) => return self.add_use(&it.tree, &extended(&it.ident), is_import),
            UseTree::Group(it) => {
                return it.items.iter().for_each(|tree| self.add_use(tree, prefix, is_import));
            }
            UseTree::Glob(_) => return self.paths.push([prefix, &["*".to_owned()]].concat()),
            UseTree::Name(it) => (extended(&it.ident), None),
            UseTree::Rename(it) => (extended(&it.ident), Some(it.rename.to_string())),
        };
        path.pop_if(|last| last == "self");
        self.paths.extend(is_import.then(|| path.clone()));
        self.aliases.insert(rename.unwrap_or_else(|| path[path.len() - 1].clone()), path);
    }
}

impl Visit<'_> for Module {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        if !is_for_tests(&item.attrs) {
            self.add_use(&item.tree, &[], matches!(item.vis, Visibility::Inherited));
        }
    }

    fn visit_item_fn(&mut self, function: &syn::ItemFn) {
        if !is_for_tests(&function.attrs) {
            visit::visit_item_fn(self, function);
        }
    }

    fn visit_impl_item_fn(&mut self, method: &syn::ImplItemFn) {
        if !is_for_tests(&method.attrs) {
            visit::visit_impl_item_fn(self, method);
        }
    }

    /// The path in `pub(in crate::compact)` names a module, even if a function has its name too.
    fn visit_visibility(&mut self, _: &Visibility) {}

    fn visit_field(&mut self, field: &syn::Field) {
        if !is_for_tests(&field.attrs) {
            visit::visit_field(self, field);
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.paths.push(path.segments.iter().map(|it| it.ident.to_string()).collect());
        visit::visit_path(self, path);
    }

    /// A macro's arguments are not parsed, so their paths are picked from the tokens.
    fn visit_token_stream(&mut self, tokens: &TokenStream) {
        let mut before = String::new();
        for token in tokens.clone() {
            match (&token, self.paths.last_mut()) {
                (TokenTree::Punct(mark), _) => before.push(mark.as_char()),
                (TokenTree::Group(group), _) => self.visit_token_stream(&group.stream()),
                (TokenTree::Ident(name), Some(path)) if before == "::" => {
                    path.push(name.to_string());
                }
                (TokenTree::Ident(name), _) if before != "." => {
                    self.paths.push(vec![name.to_string()]);
                }
                _ => {}
            }
            if !matches!(token, TokenTree::Punct(_)) {
                before.clear();
            }
        }
    }
}

struct Crate {
    folder: PathBuf,
    modules: BTreeMap<Segments, Module>,
}

impl Crate {
    fn read(root: &Path) -> Self {
        let mut this = Self { folder: root.parent().unwrap().to_owned(), modules: BTreeMap::new() };
        this.add_file(&[], root);
        this
    }

    fn add_file(&mut self, at: &[String], file: &Path) {
        let syntax = syn::parse_file(&std::fs::read_to_string(file).unwrap()).unwrap();
        self.add_module(at, file, &syntax.items);
    }

    fn add_module(&mut self, at: &[String], file: &Path, items: &[Item]) {
        let mut module = Module { file: file.to_owned(), ..Module::default() };
        for item in items {
            let name = match item {
                Item::Mod(child) if is_for_tests(&child.attrs) => continue,
                Item::Mod(child) => {
                    let at = [at, &[child.ident.to_string()]].concat();
                    let stem = self.folder.join(at.join("/"));
                    match &child.content {
                        Some((_, items)) => self.add_module(&at, file, items),
                        None if stem.join("mod.rs").exists() => {
                            self.add_file(&at, &stem.join("mod.rs"));
                        }
                        None => self.add_file(&at, &stem.with_extension("rs")),
                    }
                    continue;
                }
                Item::Const(it) => Some(&it.ident),
                Item::Enum(it) => Some(&it.ident),
                Item::Fn(it) => Some(&it.sig.ident),
                Item::Static(it) => Some(&it.ident),
                Item::Struct(it) => Some(&it.ident),
                Item::Trait(it) => Some(&it.ident),
                Item::Type(it) => Some(&it.ident),
                _ => None,
            };
            module.defined.extend(name.map(ToString::to_string));
            module.visit_item(item);
        }
        self.modules.insert(at.to_vec(), module);
    }

    /// The file that defines what `path` names in the module `at`. There is none for a local
    /// variable, a module, or an item of another crate.
    fn resolve(&self, at: &[String], path: &[String]) -> Option<&PathBuf> {
        let (first, rest) = path.split_first()?;
        let module = &self.modules[at];
        let child = [at, &path[..1]].concat();
        match first.as_str() {
            "crate" => self.resolve(&[], rest),
            "self" => self.resolve(at, rest),
            "super" => self.resolve(&at[..at.len().saturating_sub(1)], rest),
            // A module and a function may share a name. Only the module has a path below it.
            _ if !rest.is_empty() && self.modules.contains_key(&child) => {
                self.resolve(&child, rest)
            }
            _ if first == "*" || module.defined.contains(first) => Some(&module.file),
            _ => {
                let alias = module.aliases.get(first)?;
                let is_outside = alias[0] == *first && !self.modules.contains_key(&child);
                if is_outside { None } else { self.resolve(at, &[alias, rest].concat()) }
            }
        }
    }

    fn imports(&self) -> Imports {
        let mut imports = Imports::new();
        for (at, module) in &self.modules {
            let files = module.paths.iter().filter_map(|path| self.resolve(at, path));
            let others = files.filter(|&file| *file != module.file).cloned();
            imports.entry(module.file.clone()).or_default().extend(others);
        }
        imports
    }

    /// The shortest circle through each file that lies on one.
    fn circles(&self) -> Vec<String> {
        let imports = self.imports();
        let name = |file: &PathBuf| file.strip_prefix(&self.folder).unwrap().display().to_string();
        let mut circles = BTreeSet::new();
        for mut circle in imports.keys().filter_map(|file| shortest_circle(&imports, file)) {
            let first = (0..circle.len()).min_by_key(|&index| circle[index]).unwrap();
            circle.rotate_left(first);
            circle.push(circle[0]);
            circles.insert(circle.into_iter().map(name).collect::<Vec<_>>().join(" -> "));
        }
        circles.into_iter().collect()
    }
}

/// A breadth-first search from `start` back to itself.
fn shortest_circle<'a>(imports: &'a Imports, start: &'a PathBuf) -> Option<Vec<&'a PathBuf>> {
    let mut seen = BTreeSet::new();
    let mut chains = VecDeque::from([vec![start]]);
    while let Some(chain) = chains.pop_front() {
        for next in &imports[chain[chain.len() - 1]] {
            if next == start {
                return Some(chain);
            }
            if seen.insert(next) {
                chains.push_back([&chain[..], &[next]].concat());
            }
        }
    }
    None
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let roots = ["lib.rs", "bin/mvatpg/main.rs"].map(|root| Crate::read(&source.join(root)));
    let circles: Vec<_> = roots.iter().flat_map(Crate::circles).collect();
    assert!(circles.is_empty(), "import circles:\n{}", circles.join("\n"));
}

#[test]
fn a_circle_is_found_however_it_is_written() {
    let folder = tempfile::tempdir().unwrap();
    let circles_with = |b: &str| {
        let root = "mod a; mod b; pub use a::A; pub use b::B;";
        for (name, text) in [("lib.rs", root), ("a.rs", "pub struct A(crate::B);"), ("b.rs", b)] {
            std::fs::write(folder.path().join(name), text).unwrap();
        }
        Crate::read(&folder.path().join("lib.rs")).circles()
    };
    for import in [
        "use crate::A;",
        "use super::a::{A as Other};",
        "use crate::a::*;",
        "use crate::a; fn f(_: a::A) {}",
        "pub use crate::A; fn f(_: A) {}",
        "fn f() { dbg!(crate::A::new()); }",
    ] {
        assert_eq!(circles_with(&format!("pub struct B; {import}")), ["a.rs -> b.rs -> a.rs"]);
    }
    for other in [
        "pub use crate::A;",
        "#[cfg(test)] mod tests { use crate::A; }",
        "#[cfg(test)] fn f(_: crate::A) {}",
    ] {
        assert!(circles_with(&format!("pub struct B; {other}")).is_empty(), "{other}");
    }
}
