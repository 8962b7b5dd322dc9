//! Which files of a crate use which.
//!
//! A file uses another if it names something that the other defines. A name is followed through
//! re-exports to its definition, so `mod x; pub use x::Y;` is no use by itself. Nor is a
//! method call, since only the compiler knows where that leads. Tests are left out.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Item, Visibility};

/// The segments of a path, as in `super::a::B`.
type Names = Vec<String>;

/// For each file, by its path below `src`, the other files that it uses.
pub(super) type Uses = BTreeMap<String, BTreeSet<String>>;

#[derive(Default)]
struct Module {
    file: String,
    defined: BTreeSet<String>,
    /// The paths of `use` items, each with the name that it gets here, or `*`.
    imported: Vec<(String, Names)>,
    /// The paths in its code and in its private `use` items.
    named: BTreeSet<Names>,
}

/// What a path leads to.
enum Target {
    Module(Names),
    /// Something that this module defines.
    Item(Names),
}

/// The modules of a crate, by their paths from its root.
#[derive(Default)]
struct Crate(BTreeMap<Names, Module>);

pub(super) fn of_crate(src: &Path) -> Uses {
    let mut modules = Crate::default();
    modules.read(src, &[], if src.join("lib.rs").exists() { "lib.rs" } else { "main.rs" });
    let mut uses = Uses::new();
    for (place, module) in &modules.0 {
        let used = module.named.iter().flat_map(|path| modules.resolve(place, path, 0));
        let files = used.filter_map(|target| match target {
            Target::Item(home) => Some(modules.0[&home].file.clone()),
            Target::Module(_) => None,
        });
        let others = files.filter(|file| *file != module.file);
        uses.entry(module.file.clone()).or_default().extend(others);
    }
    uses
}

impl Crate {
    fn read(&mut self, src: &Path, place: &[String], file: &str) {
        let text = fs::read_to_string(src.join(file)).unwrap();
        self.add(src, place, file, &syn::parse_file(&text).unwrap().items);
    }

    fn add(&mut self, src: &Path, place: &[String], file: &str, items: &[Item]) {
        let mut module = Module { file: file.to_owned(), ..Module::default() };
        for item in items.iter().filter(|item| !is_for_tests(item)) {
            match item {
                Item::Mod(child) => {
                    let place = [place, &[child.ident.to_string()]].concat();
                    let stem = place.join("/");
                    match &child.content {
                        Some((_, items)) => self.add(src, &place, file, items),
                        None if src.join(format!("{stem}.rs")).exists() => {
                            self.read(src, &place, &format!("{stem}.rs"));
                        }
                        None => self.read(src, &place, &format!("{stem}/mod.rs")),
                    }
                }
                Item::Use(import) => {
                    let paths = paths_in(import.tree.to_token_stream());
                    if matches!(import.vis, Visibility::Inherited) {
                        module.named.extend(paths.iter().map(|(_, path)| path.clone()));
                    }
                    module.imported.extend(paths);
                }
                _ => {
                    module.defined.extend(name_of(item).map(ToString::to_string));
                    let paths = paths_in(item.to_token_stream());
                    module.named.extend(paths.into_iter().map(|(_, path)| path));
                }
            }
        }
        self.0.insert(place.to_vec(), module);
    }

    /// Where `path` leads from the module at `place`. A function and a module may share a name.
    fn resolve(&self, place: &[String], path: &[String], depth: usize) -> Vec<Target> {
        let Some((first, rest)) = path.split_first() else {
            return vec![Target::Module(place.to_vec())];
        };
        let mut targets = match first.as_str() {
            "crate" => vec![Target::Module(Vec::new())],
            "self" => vec![Target::Module(place.to_vec())],
            "super" => vec![Target::Module(place[..place.len().saturating_sub(1)].to_vec())],
            "*" => vec![Target::Item(place.to_vec())],
            name => self.look_up(place, name, depth),
        };
        if !rest.is_empty() && targets.iter().any(|it| matches!(it, Target::Module(_))) {
            targets.retain(|it| matches!(it, Target::Module(_)));
        }
        let onward = targets.into_iter().flat_map(|target| match target {
            Target::Module(inner) => self.resolve(&inner, rest, depth),
            item @ Target::Item(_) => vec![item],
        });
        onward.collect()
    }

    fn look_up(&self, place: &[String], name: &str, depth: usize) -> Vec<Target> {
        let (module, child) = (&self.0[place], [place, &[name.to_owned()]].concat());
        let mut found = Vec::new();
        found.extend(self.0.contains_key(&child).then_some(Target::Module(child)));
        found.extend(module.defined.contains(name).then(|| Target::Item(place.to_vec())));
        // `use a::a;` leads back to itself.
        if depth > 4 {
            return found;
        }
        for (_, path) in module.imported.iter().filter(|(alias, _)| alias == name) {
            found.extend(self.resolve(place, path, depth + 1));
        }
        if found.is_empty() {
            for (_, glob) in module.imported.iter().filter(|(alias, _)| alias == "*") {
                let path = [&glob[..glob.len() - 1], &[name.to_owned()]].concat();
                found.extend(self.resolve(place, &path, depth + 1));
            }
        }
        found
    }
}

fn is_for_tests(item: &Item) -> bool {
    let tokens: Vec<_> = item.to_token_stream().into_iter().collect();
    let mut attributes = tokens.chunks(2).take_while(|pair| is_mark(pair.first(), '#'));
    attributes.any(|pair| pair[1].to_string().replace(' ', "") == "[cfg(test)]")
}

fn name_of(item: &Item) -> Option<&syn::Ident> {
    match item {
        Item::Const(it) => Some(&it.ident),
        Item::Enum(it) => Some(&it.ident),
        Item::Fn(it) => Some(&it.sig.ident),
        Item::Macro(it) => it.ident.as_ref(),
        Item::Static(it) => Some(&it.ident),
        Item::Struct(it) => Some(&it.ident),
        Item::Trait(it) => Some(&it.ident),
        Item::Type(it) => Some(&it.ident),
        Item::Union(it) => Some(&it.ident),
        _ => None,
    }
}

/// The paths among some tokens, each with the name that a `use` would give it.
///
/// Tokens serve better than syntax here, since they include the arguments of macros.
fn paths_in(tokens: TokenStream) -> Vec<(String, Names)> {
    let (tokens, mut paths, mut at) = (Vec::from_iter(tokens), Vec::new(), 0);
    while let Some(token) = tokens.get(at) {
        match token {
            TokenTree::Group(group) => paths.extend(paths_in(group.stream())),
            TokenTree::Ident(_) if begins_path(&tokens, at) => {
                at += path_at(&tokens[at..], &[], &mut paths) - 1;
            }
            _ => {}
        }
        at += 1;
    }
    paths
}

/// Not so for a field, a method, a function that is being defined, or a macro's `$crate`.
fn begins_path(tokens: &[TokenTree], at: usize) -> bool {
    let before = |steps| at.checked_sub(steps).map(|at| &tokens[at]);
    let is_member = is_mark(before(1), '.') && !is_mark(before(2), '.');
    let is_label = is_mark(tokens.get(at + 1), ':') && !has_colons(&tokens[at + 1..]);
    let goes_on = at >= 2 && has_colons(&tokens[at - 2..]);
    let is_defined = before(1).is_some_and(|it| it.to_string() == "fn");
    !(is_member || is_label || goes_on || is_defined || is_mark(before(1), '$'))
}

/// Takes the path or the `use` tree that `tokens` begin with, and says how many it has.
fn path_at(tokens: &[TokenTree], prefix: &[String], paths: &mut Vec<(String, Names)>) -> usize {
    let name = match tokens.first() {
        Some(TokenTree::Group(tree)) if tree.delimiter() == Delimiter::Brace => {
            for branch in Vec::from_iter(tree.stream()).split(|it| is_mark(Some(it), ',')) {
                path_at(branch, prefix, paths);
            }
            return 1;
        }
        Some(TokenTree::Ident(name)) => name.to_string(),
        star if is_mark(star, '*') => "*".to_owned(),
        // What follows is no segment, as in `parse::<u8>`.
        _ => {
            paths.extend(prefix.last().map(|last| (last.clone(), prefix.to_vec())));
            return 0;
        }
    };
    let is_prefix = name == "self" && !prefix.is_empty();
    let path = if is_prefix { prefix.to_vec() } else { [prefix, &[name]].concat() };
    if has_colons(&tokens[1..]) {
        return 3 + path_at(&tokens[3..], &path, paths);
    }
    let alias = match &tokens[1..] {
        [word, alias, ..] if word.to_string() == "as" => alias.to_string(),
        _ => path[path.len() - 1].clone(),
    };
    paths.push((alias, path));
    1
}

fn is_mark(token: Option<&TokenTree>, mark: char) -> bool {
    matches!(token, Some(TokenTree::Punct(it)) if it.as_char() == mark)
}

fn has_colons(tokens: &[TokenTree]) -> bool {
    let is_joint = matches!(tokens, [TokenTree::Punct(it), ..] if it.spacing() == Spacing::Joint);
    is_joint && is_mark(tokens.first(), ':') && is_mark(tokens.get(1), ':')
}
