//! `dirs sample` has an interchange for every message, and `dirs show --html` a page for every guide.

use crate::mutation::GUIDES;
use crate::{shared, succeed, text};

const SIZES: [&[&str]; 3] = [&["--smallest"], &[], &["--fullest"]];

/// One without code lists, one with collisions, and one with interactive messages.
#[test]
#[ignore = "needs the reference material"]
fn every_message_has_a_sample() {
    for release in ["d93a", "d96a", "d24a"].map(|name| shared(&format!("untdid/{name}.zip"))) {
        let names = edifact_dirs::Directory::open(&release).unwrap().message_names().unwrap();
        let sample = |(name, size): (&String, &&[&str])| {
            succeed(&[&["dirs", "sample", &release, name], *size].concat(), b"")
        };
        let all: Vec<u8> = names.iter().zip(SIZES.iter().cycle()).flat_map(sample).collect();
        succeed(&["validate", "--strict", "--allow", "no-code-lists", "--dir", &release], &all);
    }
}

#[test]
#[ignore = "needs the reference material"]
fn every_guide_has_samples_and_a_page() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let profile = file.path().to_str().unwrap();
    for [name, message, release] in GUIDES {
        let (guide, release) =
            (shared(&format!("guides/{name}.xml")), shared(&format!("{release}.zip")));
        succeed(&["dirs", "import", "--out", profile, &guide], b"");
        let run = |command, options: &[&str]| {
            succeed(
                &[&["dirs", command, &release, message, "--profile", profile], options].concat(),
                b"",
            )
        };
        let samples = SIZES.map(|size| run("sample", size));
        succeed(
            &["validate", "--strict", "--dir", &release, "--profile", profile],
            &samples.concat(),
        );

        let xml = std::fs::read_to_string(guide).unwrap();
        let count = |tag: &str| xml.matches(&format!("<S_{tag}")).count();
        let body = count("") - count("UNA") - count("UNB") - count("UNZ");
        assert_eq!(text(&samples[2]).lines().count() - 2, body, "the fullest of {name}");
        let page = text(&run("show", &["--html"]));
        assert_eq!(page.matches("<section").count(), count(""), "{name}");
        assert_eq!(page.matches("<code>").count(), count("") - count("UNA"), "{name}");
    }
}
