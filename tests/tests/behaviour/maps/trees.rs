//! Setting values in a tree by their paths.

use edifact_runtime::Reader;
use edifact_runtime::tree::Tree;

use super::{BODY, directories, message, options};

fn tree(release: u8) -> Tree {
    Reader::with_options(message(release, BODY).as_bytes(), &options())
        .trees()
        .next()
        .unwrap()
        .unwrap()
}

#[test]
fn setting_changes_a_value_or_adds_what_it_needs() {
    for (path, value, old, new) in [
        ("BGM/1004", "A+B", "IN-1", "A?+B"),
        ("DTM[137]", "2026-04-01", "20260308", "20260401"),
        ("DTM[137]", "2026-04-01T08:00", "20260308:102", "202604010800:203"),
        ("NAD[SU]/RFF[VA]/1154", "DE02", "BE01'", "BE01'NAD+SU'RFF+VA:DE02'"),
        ("NAD[BY]/3036@last", "", ":Gate 2", ""),
        ("CUX/C504[2]/6345", "EUR", "BE01'", "BE01'CUX+2:EUR'"),
        ("LIN[7140=541]/PIA/C212[7143=IN]/7140", "B2", "B1", "B2"),
        ("NAD[IV]/3039", "", "BE01", "BE01"),
    ] {
        for release in [1, 2] {
            let mut tree = tree(release);
            tree.set(path, value).unwrap();
            assert_eq!(
                tree.to_text().unwrap(),
                message(release, &BODY.replace(old, new)),
                "{path}"
            );
        }
    }
}

#[test]
fn a_refusal_changes_nothing() {
    for (path, value, cause) in [
        ("LIN/7140", "1", "LIN occurs 2 times"),
        ("NAD[BY]/3036", "A", "it has 2 values"),
        ("NAD[SU]/RFF[VA]/DTM[1]", "soon", "is not a date"),
        ("/UNB/0004", "A", "give it to the writer"),
        ("LOC/3225 | none", "A", "this release has no place"),
        ("BGM/1005", "A", "the nearest path that works is `BGM/1004`"),
    ] {
        let mut tree = tree(1);
        let error = tree.set(path, value).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
        assert_eq!(tree.to_text().unwrap(), message(1, BODY));
    }
    assert!(tree(1).get("LIN/7140").unwrap_err().to_string().contains("has 2 values"));
}

#[test]
fn paths_go_on_from_a_group_or_a_segment_alike() {
    for release in [1, 2] {
        let mut tree = tree(release);
        tree.each_mut("LIN/QTY[47]")
            .unwrap()
            .into_iter()
            .for_each(|it| it.set("6411", "PCE").unwrap());
        let units = tree
            .each("LIN")
            .unwrap()
            .into_iter()
            .map(|line| line.get("QTY/6411").unwrap().unwrap());
        assert_eq!(units.collect::<Vec<_>>(), ["PCE", "PCE"]);
    }
}

#[test]
fn a_message_is_built_from_nothing() {
    let mut tree = Tree::new(directories().spec("INVOIC", "1:2").unwrap());
    for (path, value) in
        [("UNS/0081", "S"), ("DTM[137]", "2026-03-08"), ("UNH/0057", "EAN008"), ("BGM/1001", "380")]
    {
        tree.set(path, value).unwrap();
    }
    assert_eq!(tree.to_text().unwrap(), message(2, "BGM+380'DTM+137:20260308:102'UNS+S'"));
}
