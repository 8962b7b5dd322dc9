//! No file of a crate depends on itself by way of others. Between crates, Cargo sees to that.

mod uses;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use uses::Uses;

const CRATES: [&str; 6] = [
    "edifact-cli",
    "edifact-core",
    "edifact-derive",
    "edifact-dirs",
    "edifact-python",
    "edifact-runtime",
];

/// The files that `start` uses, directly or not.
fn reached<'u>(uses: &'u Uses, start: &str) -> BTreeSet<&'u str> {
    let (mut seen, mut open) = (BTreeSet::new(), Vec::from_iter(&uses[start]));
    while let Some(file) = open.pop() {
        if seen.insert(file.as_str()) {
            open.extend(&uses[file]);
        }
    }
    seen
}

/// Each set of files that all depend on each other, with their uses of one another.
fn circles(src: &Path) -> BTreeSet<Uses> {
    let uses = uses::of_crate(src);
    let reach: BTreeMap<_, _> = uses.keys().map(|it| (it.as_str(), reached(&uses, it))).collect();
    let circle_of = |file: &String| -> Uses {
        let mut members = reach[file.as_str()].clone();
        members.retain(|other| reach[other].contains(file.as_str()));
        let inside = |member: &str| {
            uses[member].iter().filter(|used| members.contains(used.as_str())).cloned().collect()
        };
        members.iter().map(|member| (member.to_string(), inside(member))).collect()
    };
    uses.keys().map(circle_of).filter(|circle| !circle.is_empty()).collect()
}

#[test]
fn files_form_no_circle() {
    let mut report = String::new();
    for name in CRATES {
        for circle in circles(&Path::new("..").join(name).join("src")) {
            report += &format!("a circle in {name}:\n");
            report.extend(circle.iter().map(|(file, used)| format!("  {file} uses {used:?}\n")));
        }
    }
    assert!(report.is_empty(), "{report}");
}

/// The circles of a small crate in which `a/deep.rs` has this text. `b.rs` uses that file.
fn planted(deep: &str) -> Vec<String> {
    let src = tempfile::tempdir().unwrap();
    fs::create_dir(src.path().join("a")).unwrap();
    for (file, text) in [
        (
            "lib.rs",
            "mod a; mod b; pub use b::{B as Renamed, make}; pub mod all { pub use crate::b::*; }",
        ),
        ("a/mod.rs", "mod deep; mod near; pub use deep::Deep; pub use near::Near; pub struct A;"),
        ("a/near.rs", "pub struct Near; pub struct Far; impl Near { fn new() {} }"),
        ("a/deep.rs", &format!("pub struct Deep; {deep}")),
        ("b.rs", "use crate::a::Deep; pub struct B(Deep); pub fn make<T>() {}"),
    ] {
        fs::write(src.path().join(file), text).unwrap();
    }
    circles(src.path()).iter().flat_map(|circle| circle.keys().cloned()).collect()
}

#[test]
fn a_planted_circle_is_found() {
    for deep in [
        "use crate::b::B;",
        "use crate::{a::{self, Near}, b::{B as Other}};",
        "use super::super::b::B;",
        "use crate::Renamed;",
        "use crate::all::B;",
        "use crate::b::*;",
        "use crate::b::{self}; fn f(_: b::B) {}",
        "pub use crate::b::B; impl B {}",
        "fn f() { use crate::{b::B}; }",
        "fn f() { crate::make::<u8>() }",
        "fn f() { assert!(matches!(0, crate::b::B(_))) }",
        "mod inner { struct S { b: super::super::super::b::B } }",
    ] {
        assert_eq!(planted(deep), ["a/deep.rs", "b.rs"], "{deep}");
    }
}

#[test]
fn re_exports_and_tests_make_no_circle() {
    for deep in [
        "use super::{A, Near};",
        "pub use crate::b::B;",
        "pub use crate::make; fn f(it: Deep) { it.make() }",
        "/// See [`crate::b::B`].\n pub(crate) fn f() {}",
        "#[cfg(test)] mod tests { use crate::b::B; }",
    ] {
        assert_eq!(planted(deep), [""; 0], "{deep}");
    }
}
