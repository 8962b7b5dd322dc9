//! The parts of the manual that come from the product. `INSTA_UPDATE=always` renews them.

use std::fs;

use edifact_dirs::Directory;
use edifact_runtime::Rule;

fn assert_current(path: &str, renewed: impl FnOnce(&str) -> String) {
    let text = fs::read_to_string(path).unwrap();
    let renewed = renewed(&text);
    if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
        fs::write(path, renewed).unwrap();
    } else {
        assert!(text == renewed, "{path} is stale");
    }
}

#[test]
fn every_rule_is_listed() {
    let row = |rule: &Rule| {
        let cells = [rule.description(), rule.remedy()].map(|cell| cell.replace('*', "\\*"));
        format!("| `{rule}` | {} | {} |\n", rule.severity(), cells.join(" | "))
    };
    assert_current("../docs/rules.md", |text| {
        let (start, end) = (text.find("---|\n").unwrap() + 5, text.find("\n## ").unwrap());
        [&text[..start], &Rule::ALL.iter().map(row).collect::<String>(), &text[end..]].concat()
    });
}

#[test]
fn the_picture_is_the_diagram() {
    let diagram = Directory::open("example-guide").unwrap().diagram("INVOIC", None).unwrap();
    assert_current("../docs/invoic.svg", |_| diagram);
}

#[test]
fn the_files_that_are_shown_are_those_tested() {
    for (page, file) in [
        ("tables", "edi/packing.txt"),
        ("profiles", "edi/partner.profile"),
        ("paths", "edi/invoice.map"),
    ] {
        let page = fs::read_to_string(format!("../docs/{page}.md")).unwrap();
        assert!(page.contains(&fs::read_to_string(file).unwrap()), "{file}");
    }
}
