//! Crates outside the workspace, built from the UN's own zips as a user's would be.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use tempfile::TempDir;

use crate::{corpus, shared, succeed, text};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// A crate that knows the runtime as `runtime`, and has D96A and D01B under `edi/`.
pub(crate) fn project(name: &str, runtime: &str, files: &[(&str, &str)]) -> TempDir {
    let (folder, root) = (tempfile::tempdir().unwrap(), root().display());
    let manifest = format!(
        r#"package = {{ name = "{name}", edition = "2024" }}
        profile.dev = {{ debug = false, incremental = false }}
        lints.rust.warnings = "deny"
        [dependencies]
        {runtime} = {{ package = "edifact-runtime", path = '{root}/edifact-runtime', features = ["directories", "jiff", "rust_decimal"] }}
        jiff = {{ version = "*", default-features = false }}
        rust_decimal = {{ version = "*", default-features = false }}
        [build-dependencies]
        edifact-dirs.path = '{root}/edifact-dirs'"#
    );
    for subfolder in ["edi", "src/bin"] {
        fs::create_dir_all(folder.path().join(subfolder)).unwrap();
    }
    for (path, content) in files.iter().chain(&[("Cargo.toml", &*manifest)]) {
        fs::write(folder.path().join(path), content).unwrap();
    }
    for zip in ["d96a.zip", "d01b.zip"] {
        fs::copy(shared(&format!("untdid/{zip}")), folder.path().join("edi").join(zip)).unwrap();
    }
    fs::copy(self::root().join("Cargo.lock"), folder.path().join("Cargo.lock")).unwrap();
    folder
}

fn run_cargo(project: &TempDir, arguments: &[&str]) -> Output {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("outside");
    let mut command = Command::new(env!("CARGO"));
    command.args(arguments).current_dir(project).env("CARGO_TARGET_DIR", target).output().unwrap()
}

#[track_caller]
pub(crate) fn cargo(project: &TempDir, arguments: &[&str]) -> String {
    let output = run_cargo(project, arguments);
    assert!(output.status.success(), "{:.6000}", text(&output.stderr));
    text(&output.stdout)
}

#[test]
#[ignore = "needs the reference material"]
fn all_of_d24a_compiles_without_a_warning() {
    let source = text(&succeed(&["generate", "--dir", &shared("untdid/d24a.zip")], b""));
    cargo(&project("whole", "edifact-runtime", &[("src/lib.rs", &source)]), &["check", "--quiet"]);
}

#[test]
#[ignore = "needs the reference material"]
fn all_of_d96a_compiles_without_a_warning() {
    let source = r#"edi::directory!("edi/d96a.zip");"#;
    cargo(&project("whole-by-macro", "edi", &[("src/lib.rs", source)]), &["check", "--quiet"]);
}

#[test]
#[ignore = "needs the reference material"]
fn editing_a_table_rebuilds_the_crate() {
    let table = fs::read_to_string(root().join("tests/compatibility/0.1/packing.txt")).unwrap();
    let source =
        r#"edi::directory!("edi/packing.txt"); pub const KIND: codes::Kind = codes::Kind::PALLET;"#;
    let project = project("edited", "edi", &[("edi/packing.txt", &table), ("src/lib.rs", source)]);
    cargo(&project, &["check", "--quiet"]);
    fs::write(project.path().join("edi/packing.txt"), table.replace("Pallet", "Barrel")).unwrap();
    let errors = text(&run_cargo(&project, &["check", "--quiet"]).stderr);
    assert!(errors.contains("`PALLET`"), "{errors}");
}

#[test]
#[ignore = "needs the reference material"]
fn typed_reading_and_checking_agree_on_the_corpus() {
    let (mut files, mut kinds) = (Vec::new(), Vec::new());
    for path in corpus::files() {
        let segments = tests::segments(&fs::read(&path).unwrap());
        let headers: Vec<_> =
            segments.iter().filter(|segment| segment.starts_with("UNH")).collect();
        let kind = |header: &&String| {
            Some(header.split_once(":D:96A:UN")?.0.rsplit('+').next()?.to_owned())
        };
        if let Some(more) =
            headers.iter().map(kind).collect::<Option<Vec<_>>>().filter(|more| !more.is_empty())
        {
            kinds.extend(more.into_iter().map(|kind| format!(".message({kind:?})")));
            files.push(path.to_str().unwrap().to_owned());
        }
    }
    assert!(files.len() >= 10, "only {} files of D96A", files.len());
    let script = format!(
        r#"fn main() {{ edifact_dirs::Generator::new("edi/d96a.zip"){}.runtime("::edi").build("d96a.rs").unwrap() }}"#,
        kinds.concat()
    );
    let project = project(
        "agreement",
        "edi",
        &[("build.rs", &script), ("src/main.rs", include_str!("outside/agreement.rs"))],
    );
    let arguments: Vec<&str> =
        ["run", "--quiet", "--"].into_iter().chain(files.iter().map(String::as_str)).collect();
    assert_eq!(cargo(&project, &arguments), format!("{} agree\n", files.len()));
}

/// The examples that need a release are marked `ignore` for rustdoc, and compiled here.
#[test]
#[ignore = "needs the reference material"]
fn the_manuals_examples_with_a_release_compile() {
    let pages = root().join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut source = "#![allow(unused)]\n".to_owned();
    for page in pages
        .chain([root().join("README.md")])
        .filter(|page| page.extension().is_some_and(|it| it == "md"))
    {
        for example in fs::read_to_string(page).unwrap().split("```rust,ignore\n").skip(1) {
            let example = example.split("```").next().unwrap();
            source += &format!(
                "const _: fn() -> Result<(), Box<dyn std::error::Error>> = || {{\n{example}\nOk(())\n}};\n"
            );
        }
    }
    assert!(source.contains("d96a.zip"));
    cargo(&project("manual", "edifact-runtime", &[("src/lib.rs", &source)]), &["check", "--quiet"]);
}
