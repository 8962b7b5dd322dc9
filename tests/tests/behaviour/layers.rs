//! The compiler keeps the outputs away from the engine's insides. This keeps imports free of circles.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

fn source(path: &Path) -> String {
    match fs::read_dir(path) {
        Ok(entries) => entries.map(|entry| source(&entry.unwrap().path())).collect(),
        Err(_) => fs::read_to_string(path).unwrap(),
    }
}

/// The modules at the top of a crate that each of them names in its code.
fn imports(folder: &str) -> BTreeMap<String, BTreeSet<String>> {
    let modules = fs::read_dir(format!("../{folder}/src")).unwrap().map(|entry| {
        let path = entry.unwrap().path();
        let (name, text) = (path.file_stem().unwrap().to_str().unwrap().to_owned(), source(&path));
        let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
        let used = code
            .flat_map(|line| line.split("crate::").skip(1))
            .map(|rest| rest.chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect())
            .filter(|used| *used != name);
        (name.clone(), used.collect())
    });
    modules.collect()
}

#[test]
fn modules_form_no_circle() {
    for folder in ["edifact-core", "edifact-dirs", "edifact-runtime"] {
        let mut left = imports(folder);
        assert!(left.values().any(|used| !used.is_empty()));
        while let Some(lowest) =
            left.keys().find(|name| left[*name].iter().all(|used| !left.contains_key(used)))
        {
            left.remove(&lowest.clone());
        }
        assert!(left.is_empty(), "{folder}: {left:#?}");
    }
}
