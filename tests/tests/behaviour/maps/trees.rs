//! Setting values in a tree by their paths, and writing it again.

use edifact_runtime::tree::Tree;
use edifact_runtime::{Reader, Scope, WriteOptions, Writer};

use super::{BODY, directories, header, message, options};
use edifact_runtime::map::Map;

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
        ("NAD[BY]/RFF[VA]/1154", "", "RFF+VA:BE01'", ""),
        ("LIN[7140=541]/PIA/C212[7143=IN]/7140", "", "+B1:IN", ""),
        ("MOA[1, 2]/5025", "2", "-7.50'", "-7.50'MOA+2'"),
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

/// Writes each tree of one interchange under its own header, once `change` has seen it.
fn again(input: &[u8], change: impl Fn(&mut Tree)) -> String {
    let mut writer = None;
    for mut tree in Reader::with_options(input, &options()).trees().map(Result::unwrap) {
        let header = tree.header(Scope::Interchange).unwrap();
        let writer = writer.get_or_insert_with(|| {
            Writer::with_segment(Vec::new(), header, &WriteOptions::new()).unwrap()
        });
        change(&mut tree);
        writer.write_tree(&tree).unwrap();
    }
    writer.unwrap().finish().unwrap().into_iter().map(char::from).collect()
}

const GROUPED: &str = "UNA:+,? 'UNB+UNOC:3+ME+YOU+260309:0800+R1'UNG+INVOIC+A+B+260309:0800+G1+ZZ+1:2'\
    UNH+1+INVOIC:1:2:ZZ'BGM+380+gr?ün 'DTM+137:'LIN+01'QTY+47:1,5'UNS+S'MOA+86:07,50'UNT+0008+1'UNE+1+G1'\
    UNG+INVOIC+A+B+260309:0800+G2+ZZ+1:2'UNH+1+INVOIC:1:2:ZZ'BGM+380'DTM+137'UNS+S'UNT+5+1'UNE+01+G2'UNZ+002+R1'";

fn latin_1(text: &str) -> Vec<u8> {
    text.chars().map(|c| u8::try_from(c).unwrap()).collect()
}

#[test]
fn a_tree_that_is_not_changed_gives_the_same_bytes() {
    for input in [
        GROUPED.to_owned(),
        format!("{GROUPED}\n"),
        GROUPED.replace('\'', "'\r\n"),
        GROUPED.replace("UNA:+,? '", ""),
        GROUPED.replace(':', "|").replace('\'', "~"),
        GROUPED.replace("BGM+380+", "BGM+3\n80+"),
    ] {
        assert_eq!(again(&latin_1(&input), |_| {}), input);
    }
}

#[test]
fn what_is_changed_gets_the_line_ends_and_the_decimal_mark_of_the_rest() {
    for input in
        [GROUPED.replace('\'', "'\n"), GROUPED.replace("UNA:+,? '", "").replace('\'', "'\n")]
    {
        let changed = again(&latin_1(&input), |tree| {
            if tree.get("BGM/1004").unwrap().is_some() {
                tree.set("MOA[79]/5004", "2.5")
                    .and_then(|()| tree.set("LIN/QTY/6060", "3.5"))
                    .unwrap();
            }
        });
        assert_eq!(changed, input.replace("1,5", "3,5").replace("UNT+0008", "MOA+79:2,5'\nUNT+9"));
    }
}

#[test]
fn under_another_header_all_numbers_have_that_writers_mark() {
    let tree =
        Reader::with_options(&latin_1(GROUPED)[..], &options()).trees().next().unwrap().unwrap();
    let mut writer = Writer::new(Vec::new(), &header().syntax("UNOW", 4).test(true)).unwrap();
    writer.write_tree(&tree).unwrap();
    let text = String::from_utf8(writer.finish().unwrap()).unwrap();
    assert!(
        text.starts_with("UNB") && text.contains("LIN+1'QTY+47:1.5'UNS+S'MOA+86:7.50'UNT+8+1'UNZ"),
        "{text}"
    );
}

#[test]
fn a_qualifier_chooses_among_the_repeats_of_a_data_element() {
    let (table, directories) =
        (tempfile::NamedTempFile::new().unwrap(), edifact_runtime::Directories::new());
    std::fs::write(
        &table,
        include_str!("../../../edi/sale-2.txt")
            .replace("C506  DETAILS   M  1", "C506  DETAILS   M  3"),
    )
    .unwrap();
    directories.add(&table).unwrap();
    let (input, options) = (
        message(2, &BODY.replace("RFF+VA:BE01", "RFF+ON:1*VA:2")),
        edifact_runtime::ReadOptions::new().directories(directories).bare_messages(4),
    );
    let mut tree =
        Reader::with_options(input.as_bytes(), &options).trees().next().unwrap().unwrap();
    assert_eq!(tree.get("NAD/RFF[1153=VA]/1154").unwrap().unwrap(), "2");
    let rows = Map::parse("m", "MESSAGE INVOIC\nr NAD/RFF[VA]\n n 1154\n m RFF/1154").unwrap();
    assert_eq!(super::to_json(&rows, &input, &options).0, r#"{"r":{"n":"2","m":"2"}}"#);
    tree.set("NAD/RFF[VA]/1154", "3").unwrap();
    assert!(tree.to_text().unwrap().contains("RFF+ON:1*VA:3'"));
    for (line, faults) in [("[VA]/1154 codes 2", 0), ("[ON]/1154 codes 2", 1), ("/1154 codes 3", 1)]
    {
        let profile = format!("MESSAGE INVOIC\nNAD/RFF{line}");
        let profile = edifact_dirs::Profile::parse("test.profile", profile).unwrap();
        let found = tests::findings(&input, &options.clone().profile(profile.into()));
        let is_of_profile = |rule: &&str| *rule == "profile-code";
        assert_eq!(
            tests::rules(&found).into_iter().filter(is_of_profile).count(),
            faults,
            "{line}"
        );
    }
}
